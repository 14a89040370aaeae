/* One instance of the model, whatever the version of FMI. A function that returns false has left the
   reason in `message`. */
#ifndef INSTANCE_H
#define INSTANCE_H

#include <stdbool.h>
#include <stddef.h>

#include "model.h"
#include "rosenbrock.h"

/* What is up to date in v. */
enum { SET_UP = 1, SETTLED = 2, SOLVED = 4, RATES = 8, OUTPUTS = 16, LOCALS = 32, INDICATORS = 64 };
#define BETWEEN_EVENTS (SET_UP | SETTLED) /* what stays when time and states move */

/* An indicator during one step. */
typedef struct {
    double first, slope; /* at the start of the step */
    double slack;        /* a step this short may cross it; 0 for the least */
    double chatter;      /* the least slack, while each flip points straight back */
    double overshoot;    /* how far the last step went past zero */
    bool is_stuck;       /* the last step was too short to move it */
} Watch;

/* A limiter at the start of a step. */
typedef struct {
    int side;        /* of its band */
    bool has_jumped; /* over the band, in the last step */
} Limiter;

typedef struct {
    double *v;
    unsigned fresh;
    bool initialised;
    bool has_news;    /* something was set or has flipped, which a when-equation may be waiting for */
    bool is_holding;  /* in model exchange, the switches hold still until the next event */
    Integrator integrator;
    System system;
    double *newton_work, *first_inputs, *partial_sums, *probe, *switches_before;
    Watch *watches;
    Limiter *limiters;
    double share; /* of the last trial step that the limiters allow */
    double bend; /* the indicators' largest in the last trial step, as a share of what is allowed */
    int flipped; /* the indicator that has ended the integration, or -1 */
    double first_time; /* of the interval being integrated */
    char message[512];
} Instance;

bool instance_create(Instance *instance);
void instance_free(Instance *instance);
void instance_reset(Instance *instance);
bool instance_fail(Instance *instance, const char *format, ...);

bool instance_set(Instance *instance, const unsigned *references, size_t count, const double *values);
bool instance_get(Instance *instance, const unsigned *references, size_t count, double *values);
/* The slopes hold for the next call of instance_advance. */
bool instance_set_slopes(Instance *instance, const unsigned *references, size_t count, const double *slopes);
void instance_set_time(Instance *instance, double time);
void instance_set_states(Instance *instance, const double *states);

/* Bring the parts of v that are `wanted` up to date. */
bool instance_refresh(Instance *instance, unsigned wanted);
/* Give what has not been set its start value, where that follows the parameters. */
void instance_take_starts(Instance *instance);
bool instance_initialise(Instance *instance);
bool instance_check(Instance *instance);

size_t instance_state_size(void);
void instance_save(const Instance *instance, void *state);
void instance_restore(Instance *instance, const void *state);

/* In events.c. */
bool instance_start_up(Instance *instance);
bool instance_settle_switches(Instance *instance);
/* Handle the events that are due, and give the time of the next, or infinity. */
bool instance_handle_events(Instance *instance, double *next);
/* At the end of a step. A scheduled event there is left for the next, but for its leading switches. */
bool instance_end_step(Instance *instance);

/* In watching.c. */
void watch_begin(Instance *instance, double time, const double *y);
double watch_shorten(Instance *instance, double time, double h, double *y);
void watch_accept(Instance *instance, double h);

/* In limiters.c. The first follows model.linearise, and the second the rates at stage 3 of a step. */
void limiters_begin(Instance *instance);
double limiters_share(Instance *instance);

/* In blame.c. Fail with the first variable that is not finite, or else with `reason` and the one at `slot`. */
bool instance_blame(Instance *instance, int slot, const char *reason);

/* In stepping.c. `time` counts from `first_time`. */
void instance_move_to(Instance *instance, double time, const double *y);
void instance_connect_integrator(Instance *instance);
bool instance_advance(Instance *instance, double end);

/* In sensitivity.c. */
bool instance_differentiate(Instance *instance, const unsigned *unknowns, size_t unknown_count,
                            const unsigned *knowns, size_t known_count, const double *seed, double *result);

static inline bool within(Span span, int slot) { return slot >= span.first && slot < span.first + span.count; }

#endif
