/* The state machine that FMI 2.0 and 3.0 share. The file that includes this has defined the types Status
   and Logger and the values OK, DISCARD and ERROR, and goes on to define log_error. */
#ifndef COMPONENT_H
#define COMPONENT_H

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "instance.h"
#include "quotients.h"

typedef enum {
    INSTANTIATED = 1, INITIALISING = 2, EVENT = 4, CONTINUOUS = 8, STEPPING = 16, TERMINATED = 32, FAILED = 64
} Mode;
#define WRITABLE (INSTANTIATED | INITIALISING | EVENT | CONTINUOUS | STEPPING)
#define ANY (WRITABLE | TERMINATED | FAILED)
#define STATE_COUNT ((size_t)(model.states.count + model.quadratures.count))

typedef struct {
    Instance instance;
    Mode mode;
    Mode running; /* what follows initialisation: EVENT for model exchange, STEPPING for co-simulation */
    double stop;  /* the importer's stop time, or infinity */
    Logger logger;
    void *environment;
    char name[256];
} Component;

typedef struct {
    char guid[32];
    double mode; /* a double, to keep what follows aligned */
    char state[];
} Saved;

static void log_error(const Component *component);

static Status report(Component *component, bool succeeded) {
    if (succeeded) return OK;
    if (component->logger) log_error(component);
    component->mode = FAILED;
    return ERROR;
}

static Status refuse_in_this_mode(Component *component) {
    static const char *const moments[] = {
        [INSTANTIATED] = "before initialisation", [INITIALISING] = "during initialisation",
        [EVENT] = "in event mode",                [CONTINUOUS] = "in continuous-time mode",
        [STEPPING] = "between steps",             [TERMINATED] = "after termination",
        [FAILED] = "after an error"};
    return report(component, instance_fail(&component->instance, "this call is not allowed %s", moments[component->mode]));
}

/* Opens a function that may be called in `modes`, and names its `component` and `instance`. */
#define IN_MODES(modes)                          \
    Component *component = c;                    \
    if (!component) return ERROR;                \
    Instance *instance = &component->instance;   \
    if (!(component->mode & (modes))) return refuse_in_this_mode(component)

static Status change_mode(void *c, int from, Mode to) {
    IN_MODES(from);
    component->mode = to;
    instance->is_holding = to == CONTINUOUS;
    return OK;
}

static Status require(void *c, bool condition, const char *otherwise) {
    IN_MODES(ANY);
    return report(component, condition || instance_fail(instance, "%s", otherwise));
}

static void free_component(void *c) {
    if (c) instance_free(&((Component *)c)->instance);
    free(c);
}

static Component *instantiate(const char *name, const char *guid, Mode running, Logger logger, void *environment) {
    Component *component = calloc(1, sizeof *component);
    if (!component || !instance_create(&component->instance)) return free(component), NULL;
    component->mode = INSTANTIATED;
    component->running = running;
    component->stop = INFINITY;
    component->logger = logger;
    component->environment = environment;
    strncpy(component->name, name ? name : "", sizeof component->name - 1);
    if (require(component, guid && !strcmp(guid, model.guid), "the GUID is not this binary's") == OK) return component;
    free_component(component);
    return NULL;
}

static Status set_up_experiment(void *c, bool has_tolerance, double tolerance, double start, bool has_stop, double stop) {
    IN_MODES(INSTANTIATED);
    component->stop = has_stop ? stop : INFINITY;
    if (has_tolerance && tolerance > 0) instance->integrator.tolerance = tolerance;
    instance_set_time(instance, start);
    return OK;
}

/* An importer that adds up its steps may pass the stop time by rounding. */
static bool is_in_time(Component *component, double time) {
    return time <= component->stop + EVENT_TOLERANCE + 1e-9 * fabs(time) ||
           instance_fail(&component->instance, "%.10g s lies past the stop time of %.10g s", time, component->stop);
}

static Status exit_initialisation(void *c) {
    IN_MODES(INITIALISING);
    component->mode = component->running;
    return report(component, instance_initialise(instance));
}

static Status reset(void *c) {
    IN_MODES(ANY);
    instance_reset(instance);
    component->mode = INSTANTIATED;
    component->stop = INFINITY;
    return OK;
}

static size_t saved_size(void) { return sizeof(Saved) + instance_state_size(); }

static Status save_state(void *c, void **state) {
    IN_MODES(ANY);
    if (!*state && !(*state = calloc(1, saved_size()))) return require(c, false, "out of memory");
    Saved *saved = *state;
    strncpy(saved->guid, model.guid, sizeof saved->guid - 1);
    saved->mode = component->mode;
    instance_save(instance, saved->state);
    return OK;
}

static Status restore_state(void *c, const Saved *state) {
    IN_MODES(ANY);
    if (!state) return require(c, false, "the state is missing");
    component->mode = (Mode)state->mode;
    instance->is_holding = component->mode == CONTINUOUS;
    instance_restore(instance, state->state);
    return OK;
}

static Status free_state(void **state) {
    if (state) free(*state), *state = NULL;
    return OK;
}

static Status serialise_state(void *c, const Saved *state, void *bytes, size_t size) {
    if (!state || size < saved_size()) return require(c, false, "the state is missing, or its buffer is too small");
    memcpy(bytes, state, saved_size());
    return OK;
}

static Status deserialise_state(void *c, const void *bytes, size_t size, void **state) {
    if (size != saved_size() || strncmp(bytes, model.guid, sizeof((Saved *)0)->guid - 1))
        return require(c, false, "the state is not this model's");
    if (!(*state = malloc(size))) return require(c, false, "out of memory");
    memcpy(*state, bytes, size);
    return OK;
}

/* A solver may try a point past the stop time and interpolate back, so only a completed step is held to it. */
static Status set_time(void *c, double time) {
    IN_MODES(WRITABLE & ~STEPPING);
    instance_set_time(instance, time);
    return OK;
}

static Status set_states(void *c, const double *states, size_t count) {
    IN_MODES(EVENT | CONTINUOUS);
    if (count != STATE_COUNT) return require(c, false, "the number of states is wrong");
    instance_set_states(instance, states);
    return OK;
}

static Status copy_states(void *c, unsigned wanted, int first, double *target, size_t count) {
    IN_MODES(ANY);
    if (count != STATE_COUNT) return require(c, false, "the number of states is wrong");
    /* A solver's trial point may have no solution; it can then try a shorter step. */
    if (!instance_refresh(instance, wanted)) return DISCARD;
    memcpy(target, instance->v + first, count * sizeof(double));
    return OK;
}

static Status copy_indicators(void *c, double *target, size_t count) {
    IN_MODES(ANY);
    if (count != (size_t)model.indicators.count) return require(c, false, "the number of event indicators is wrong");
    if (count && !instance_refresh(instance, INDICATORS)) return DISCARD;
    if (count) memcpy(target, instance->v + model.indicators.first, count * sizeof(double));
    return OK;
}

static Status complete_step(void *c) {
    IN_MODES(CONTINUOUS);
    return report(component, is_in_time(component, instance->v[model.time.first]) && instance_check(instance));
}

/* The importer has seen an event of any kind. */
static Status update_discrete_states(void *c, double *next) {
    IN_MODES(EVENT);
    instance->has_news = true;
    return report(component, is_in_time(component, instance->v[model.time.first]) && instance_handle_events(instance, next));
}

static Status do_step(void *c, double time, double step) {
    IN_MODES(STEPPING);
    if (!isfinite(time + step) || step < 0 || fabs(time - instance->v[model.time.first]) > EVENT_TOLERANCE * (1 + fabs(time)))
        return require(c, false, "a step must go forward from the end of the last one");
    return report(component, is_in_time(component, time + step) && instance_advance(instance, time + step));
}

static Status differentiate(void *c, const unsigned *unknowns, size_t unknown_count, const unsigned *knowns,
                            size_t known_count, const double *seed, double *result) {
    IN_MODES(ANY & ~INSTANTIATED);
    return report(component, directional_derivative(instance, unknowns, unknown_count, knowns, known_count, seed, result));
}

#endif
