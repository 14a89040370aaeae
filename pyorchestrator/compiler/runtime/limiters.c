/* Stops a limiter, min(a, max(b, x)), from chattering. Outside its band the Jacobian knows nothing of a
   controller's gain. If the band is narrower than the tolerance, steps could jump back and forth over it for ever.
   So a step that would jump straight back is cut to end just inside. */
#include <math.h>

#include "instance.h"

#define DEPTH 0.01 /* of the band; deeper in, the rates would change enough to throw the step out again */

/* Return 1 above the band, -1 below it, and 0 within. */
static int side_of(const double *limits, double x) {
    return (x > limits[0] && x > limits[1]) - (x < limits[0] && x < limits[1]);
}

void limiters_begin(Instance *instance) {
    const double *limits = instance->v + model.limits.first, *first = instance->v + model.first_limited.first;
    for (int k = 0; k < model.limited.count; k++) {
        const int side = side_of(limits + 2 * k, first[k]);
        instance->limiters[k] = (Limiter){.side = side, .has_jumped = side * instance->limiters[k].side < 0};
    }
}

double limiters_share(Instance *instance) {
    const double *v = instance->v, *first = v + model.first_limited.first, *now = v + model.limited.first;
    double share = 1;
    for (int k = 0; k < model.limited.count; k++) {
        Limiter *limiter = instance->limiters + k;
        const double *limits = v + model.limits.first + 2 * k;
        if (!limiter->has_jumped || side_of(limits, now[k]) != -limiter->side) continue;
        const double inside = fabs(limits[0] - limits[1]) * DEPTH;
        const double outside = fmin(fabs(first[k] - limits[0]), fabs(first[k] - limits[1]));
        const double reach = (outside + inside) / fabs(now[k] - first[k]);
        if (reach > 0) share = fmin(share, reach);
        limiter->has_jumped = false;
    }
    return share;
}
