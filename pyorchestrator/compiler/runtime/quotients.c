#include "quotients.h"

#include <math.h>
#include <stdlib.h>

#define RELATIVE_SHIFT 6e-6 /* the cube root of the rounding error, which suits a central difference */
#define TIME_SHIFT 1e-3     /* s */

/* During initialisation, a parameter would move the start values too. */
static bool needs_quotient(const Instance *instance, unsigned known) {
    if (known >= (unsigned)model.variable_count || !instance->initialised) return false;
    return model.variables[known].origin == PARAMETER || model.variables[known].origin == TIME;
}

/* The switches stay as they are. */
static void shift_to(Instance *instance, int slot, double value) {
    instance->v[slot] = value;
    model.set_up(instance->v);
    instance->fresh = BETWEEN_EVENTS;
}

static bool add_quotients(Instance *instance, const Variable *known, double seed, const unsigned *unknowns, size_t count,
                          double *work, double *result) {
    const double value = instance->v[known->slot];
    const double shift = known->origin == TIME ? TIME_SHIFT : RELATIVE_SHIFT * (value ? fabs(value) : 1);
    const double high = value + shift, low = value - shift;
    double *above = work, *below = work + count;
    shift_to(instance, known->slot, high);
    bool succeeded = instance_get(instance, unknowns, count, above);
    shift_to(instance, known->slot, low);
    succeeded = succeeded && instance_get(instance, unknowns, count, below);
    shift_to(instance, known->slot, value);
    for (size_t k = 0; succeeded && k < count; k++) result[k] += seed * (above[k] - below[k]) / (high - low);
    return succeeded;
}

bool directional_derivative(Instance *instance, const unsigned *unknowns, size_t unknown_count, const unsigned *knowns,
                            size_t known_count, const double *seed, double *result) {
    unsigned *exact = calloc(known_count + 1, sizeof *exact);
    double *work = calloc(known_count + 2 * unknown_count + 1, sizeof *work); /* their seeds, and later the quotients */
    bool succeeded = (exact && work) || instance_fail(instance, "out of memory");
    size_t count = 0;
    for (size_t k = 0; succeeded && k < known_count; k++)
        if (!needs_quotient(instance, knowns[k])) exact[count] = knowns[k], work[count++] = seed[k];
    succeeded = succeeded && instance_differentiate(instance, unknowns, unknown_count, exact, count, work, result);
    for (size_t k = 0; succeeded && k < known_count; k++)
        if (seed[k] && needs_quotient(instance, knowns[k]))
            succeeded = add_quotients(instance, model.variables + knowns[k], seed[k], unknowns, unknown_count, work, result);
    free(exact), free(work);
    return succeeded;
}
