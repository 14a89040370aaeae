/* An instance's memory, its variables by value reference, and which of its results are up to date. */
#include "instance.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "newton.h"

#define BYTES(count) ((size_t)(count) * sizeof(double))

bool instance_create(Instance *instance) {
    const size_t lengths[] = {(size_t)model.slots,        rosenbrock_work(&model.plan),
                              (size_t)model.plan.size,    newton_work(),
                              (size_t)model.inputs.count, (size_t)model.quadratures.count,
                              (size_t)model.plan.size,    (size_t)model.switches.count};
    double **const arrays[] = {&instance->v,           &instance->integrator.work, &instance->system.y,
                               &instance->newton_work, &instance->first_inputs,    &instance->partial_sums,
                               &instance->probe,       &instance->switches_before};
    size_t total = 0;
    for (size_t k = 0; k < sizeof lengths / sizeof *lengths; k++) total += lengths[k];
    double *next = instance->v = calloc(total, sizeof(double));
    instance->limiters = calloc((size_t)model.limited.count + 1, sizeof(Limiter));
    instance->watches = calloc((size_t)model.indicators.count + 1, sizeof(Watch));
    if (!next || !instance->limiters || !instance->watches) return instance_free(instance), false;
    for (size_t k = 0; k < sizeof lengths / sizeof *lengths; next += lengths[k++]) *arrays[k] = next;
    instance_connect_integrator(instance);
    instance_reset(instance);
    return true;
}

void instance_free(Instance *instance) { free(instance->v), free(instance->limiters), free(instance->watches); }

void instance_reset(Instance *instance) {
    memcpy(instance->v, model.start, BYTES(model.stored));
    instance->fresh = 0;
    instance->initialised = instance->is_holding = false;
    instance->integrator.tolerance = model.tolerance;
    instance_set_time(instance, 0);
}

bool instance_fail(Instance *instance, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(instance->message, sizeof instance->message, format, arguments);
    va_end(arguments);
    return false;
}

static const Variable *find(Instance *instance, unsigned reference) {
    if (reference < (unsigned)model.variable_count) return model.variables + reference;
    instance_fail(instance, "there is no variable with the value reference %u", reference);
    return NULL;
}

static void note_change(Instance *instance, Origin origin) {
    const bool may_switch = origin != INPUT || model.indicators.count || !instance->initialised;
    instance->fresh &= origin == PARAMETER ? 0 : may_switch && !instance->is_holding ? SET_UP : BETWEEN_EVENTS;
    instance->has_news |= may_switch;
}

bool instance_set(Instance *instance, const unsigned *references, size_t count, const double *values) {
    for (size_t k = 0; k < count; k++) {
        const Variable *variable = find(instance, references[k]);
        if (!variable) return false;
        if (variable->origin > MEMORY) return instance_fail(instance, "%s: it cannot be set", variable->name);
        if (!isfinite(values[k])) return instance_fail(instance, "%s: it is set to %g", variable->name, values[k]);
        const int position = variable->slot - model.states.first;
        if (position >= 0 && position < model.given.count) instance->v[model.given.first + position] = 1;
        if (instance->v[variable->slot] != values[k] || !instance->initialised) note_change(instance, variable->origin);
        instance->v[variable->slot] = values[k];
    }
    return true;
}

bool instance_get(Instance *instance, const unsigned *references, size_t count, double *values) {
    static const unsigned needs[] = {[PARAMETER] = 0,     [INPUT] = 0,    [MEMORY] = SETTLED, [TIME] = 0,
                                     [CONSTANT] = SETTLED, [RATE] = RATES, [OUTPUT] = OUTPUTS, [LOCAL] = LOCALS,
                                     [INDICATOR] = INDICATORS};
    for (size_t k = 0; k < count; k++) {
        const Variable *variable = find(instance, references[k]);
        if (!variable) return false;
        const unsigned wanted = within(model.implicit, variable->slot) ? SOLVED : needs[variable->origin];
        if (wanted & ~instance->fresh && !instance_refresh(instance, wanted)) return false;
        values[k] = instance->v[variable->slot];
        if (!isfinite(values[k])) return instance_blame(instance, variable->slot, "its value is not finite");
    }
    return true;
}

bool instance_set_slopes(Instance *instance, const unsigned *references, size_t count, const double *slopes) {
    for (size_t k = 0; k < count; k++) {
        const Variable *variable = find(instance, references[k]);
        if (!variable) return false;
        if (variable->origin != INPUT) return instance_fail(instance, "%s: it is not an input", variable->name);
        instance->v[variable->slot - model.inputs.first + model.input_slopes.first] = slopes[k];
    }
    return true;
}

void instance_set_time(Instance *instance, double time) {
    instance->v[model.time.first] = time;
    instance->fresh &= instance->initialised ? BETWEEN_EVENTS : SET_UP;
}

void instance_set_states(Instance *instance, const double *states) {
    memcpy(instance->v + model.states.first, states, BYTES(model.states.count + model.quadratures.count));
    instance->fresh &= BETWEEN_EVENTS;
}

void instance_take_starts(Instance *instance) {
    double *v = instance->v;
    for (int i = 0; i < model.starts.count; i++)
        if (!v[model.given.first + model.start_targets[i] - model.states.first]) v[model.start_targets[i]] = v[model.starts.first + i];
}

bool instance_refresh(Instance *instance, unsigned wanted) {
    wanted |= SET_UP | (wanted > SET_UP ? SETTLED : 0) | (wanted > BETWEEN_EVENTS ? SOLVED : 0);
    if (!(instance->fresh & SET_UP)) model.set_up(instance->v), instance->fresh = SET_UP;
    if (wanted & SETTLED & ~instance->fresh) {
        if (!(instance->initialised ? instance_settle_switches(instance) : instance_start_up(instance))) return false;
        instance->fresh = BETWEEN_EVENTS;
    }
    const unsigned stale = wanted & ~instance->fresh;
    const char *unsolved = stale & SOLVED ? newton_solve(instance->v, instance->newton_work) : NULL;
    if (unsolved) return instance_fail(instance, "%s", unsolved);
    if (stale & RATES) model.differentiate(instance->v);
    if (stale & OUTPUTS) model.outputs(instance->v);
    if (stale & LOCALS) model.locals(instance->v);
    if (stale & INDICATORS) model.watch(instance->v);
    for (int k = 0; stale & INDICATORS && k < model.indicators.count; k++) /* as in a branch that is not taken */
        if (!isfinite(instance->v[model.indicators.first + k])) instance->v[model.indicators.first + k] = 1;
    instance->fresh |= stale;
    return true;
}

bool instance_initialise(Instance *instance) {
    return instance->initialised = instance_refresh(instance, SETTLED);
}

bool instance_check(Instance *instance) {
    if (!instance_refresh(instance, SOLVED)) return false;
    model.check(instance->v);
    for (int k = 0; k < model.holds.count; k++)
        if (!instance->v[model.holds.first + k]) return instance_fail(instance, "%s", model.assertions[k]);
    return true;
}

size_t instance_state_size(void) { return BYTES(model.stored + 2); }

void instance_save(const Instance *instance, void *state) {
    const double settings[] = {instance->integrator.tolerance, instance->initialised};
    memcpy(state, settings, sizeof settings);
    memcpy((char *)state + sizeof settings, instance->v, BYTES(model.stored));
}

void instance_restore(Instance *instance, const void *state) {
    double settings[2];
    memcpy(settings, state, sizeof settings);
    memcpy(instance->v, (const char *)state + sizeof settings, BYTES(model.stored));
    instance->integrator.tolerance = settings[0];
    instance->initialised = settings[1] != 0;
    instance->has_news = true;
    instance->fresh = 0;
}
