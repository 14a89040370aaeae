/* The arithmetic of a stream link, for master/links.py, which has the equations. Times are in days. */
#include <math.h>
#include <stdbool.h>
#include <string.h>

#include "fmi2Functions.h"

/* Each array has the flow or volume first. As _Arrays in master/links.py. */
typedef struct Link {
    const double *outlet, *sent, *floor, *nominal;
    double *inlet, *given;
    double rounding, least_share, usual_deviation, most_excess;
    double step, span, lead; /* from the start to the end and to t_h, and from t_s to t_h */
    int size;
    struct Link *next; /* one that is delivered with it, and takes its times */
} Link;

/* Too little water has no concentration, so the receiver gets none of it yet. */
static bool is_dry(Link *link, double volume) {
    if (volume > 0 && volume > link->rounding * link->sent[0]) return false;
    memcpy(link->inlet, link->outlet, (size_t)link->size * sizeof(double));
    link->inlet[0] = 0;
    return true;
}

static void hand_over(Link *link, double step) {
    const double volume = link->sent[0] - link->given[0];
    if (is_dry(link, volume)) return;
    link->inlet[0] = volume / step;
    for (int i = 1; i < link->size; i++) link->inlet[i] = (link->sent[i] - link->given[i]) / volume;
    memcpy(link->given, link->sent, (size_t)link->size * sizeof(double));
}

static double at_least(double value, double least) { return value < least ? least : value; }
static double at_most(double value, double most) { return value > most ? most : value; }

static void predict(Link *link, double step, double span, double lead) {
    const double *outlet = link->outlet, flow = at_least(outlet[0], 0), expected = flow * lead;
    const double volume = at_least(expected + (link->sent[0] - link->given[0]), link->least_share * flow * span);
    if (is_dry(link, volume)) return;
    const bool is_unusual = fabs(volume - expected) > link->usual_deviation * expected;
    const double passed = volume * (step / span);
    for (int i = 1; i < link->size; i++) {
        const double ceiling = is_unusual ? link->most_excess * (fabs(outlet[i]) + link->nominal[i]) : INFINITY;
        const double floor = at_least(at_most(link->floor[i], 2 * outlet[i]), -ceiling);
        const double load = link->sent[i] - link->given[i] + expected * outlet[i];
        link->inlet[i] = at_most(at_least(load / volume, floor), ceiling);
        link->given[i] += link->inlet[i] * passed;
    }
    link->inlet[0] = volume / span;
    link->given[0] += passed;
}

FMI2_Export void link_hand_over(Link *first) {
    for (Link *link = first; link; link = link->next) hand_over(link, first->step);
}

FMI2_Export void link_predict(Link *first) {
    for (Link *link = first; link; link = link->next) predict(link, first->step, first->span, first->lead);
}

static double load_of(const Link *link, const double *weights, const double *stream) {
    double sum = weights[0];
    for (int i = 1; i < link->size; i++) sum += weights[i] * stream[i];
    return stream[0] * sum;
}

/* For master/accuracy.py. Each row of `weights` makes a load of a stream. Return the largest root mean square
   of the gap between the inlet's load and those of `outlets`, relative to the larger of it and `least`. */
FMI2_Export double link_misplaced(const Link *link, const double *weights, const double *least, int loads,
                                  const double *outlets, int count) {
    double largest = 0;
    for (int row = 0; row < loads; row++, weights += link->size) {
        const double held = load_of(link, weights, link->inlet), size = at_least(fabs(held), least[row]);
        double squares = 0;
        for (int k = 0; k < count; k++) {
            const double gap = (load_of(link, weights, outlets + k * link->size) - held) / size;
            squares += gap * gap;
        }
        largest = at_least(squares, largest);
    }
    return sqrt(largest / count);
}
