/* The start and the events: switches, discrete variables and resets are updated until they agree. */
#include <math.h>
#include <string.h>

#include "instance.h"
#include "newton.h"

#define MOST_PASSES (100 + model.discretes.count + model.switches.count)
#define INSTANT_MARGIN (2 * EVENT_TOLERANCE) /* just before or after an instant */
#define MOST_ROUNDS 1000 /* of one event, each with new values of pre() */

/* Copy `source` to `target`, and return whether that changed anything. A NaN equals a NaN here. */
static bool copy_span(double *v, Span target, Span source) {
    bool changed = false;
    for (int k = 0; k < target.count; k++) {
        const double old = v[target.first + k], new = v[source.first + k];
        changed |= old != new && (old == old || new == new);
        v[target.first + k] = new;
    }
    return changed;
}

static bool is_given(const double *v, int slot) { return v[model.given.first + slot - model.states.first] != 0; }

/* Update the switches, and perhaps the discrete variables, until they stand still. An implicit equation
   may have no solution on the way there. Whoever needs the solution finds out if it has none at the end. */
static bool iterate(Instance *instance, bool with_discretes) {
    double *v = instance->v;
    instance->fresh &= BETWEEN_EVENTS;
    for (int pass = 0; pass < MOST_PASSES; pass++) {
        if (model.events_need_solution) newton_solve(v, instance->newton_work);
        model.update(v);
        const bool has_switched = copy_span(v, model.switches, model.switched);
        if (!(with_discretes && copy_span(v, model.discretes, model.updated)) && !has_switched) return true;
    }
    model.watch(v);
    model.update(v);
    for (int k = 0; k < model.indicators.count; k++)
        if (v[model.indicators.first + k] < 0)
            return instance_fail(instance, "the relation at %s is neither true nor false: its equations have no solution",
                                 model.indicator_places[k]);
    return instance_fail(instance, "its discrete variables have no values that agree with each other");
}

bool instance_settle_switches(Instance *instance) { return !model.switches.count || iterate(instance, false); }

/* Apply the initial equations to whatever has not been given a value. */
static bool calculate(Instance *instance) {
    double *v = instance->v, *before = instance->switches_before;
    const size_t bytes = (size_t)model.switches.count * sizeof(double);
    bool is_needed = false;
    for (int k = 0; k < model.calculated.count; k++) {
        const int slot = model.calculation_targets[k];
        is_needed |= !is_given(v, slot) && !within(model.implicit, slot);
    }
    for (int pass = 0; is_needed && pass < MOST_PASSES; pass++) {
        const char *unsolved = newton_solve_initial(v, instance->newton_work);
        model.calculate(v);
        for (int k = 0; k < model.calculated.count; k++)
            if (!is_given(v, model.calculation_targets[k])) v[model.calculation_targets[k]] = v[model.calculated.first + k];
        memcpy(before, v + model.switches.first, bytes);
        if (!instance_settle_switches(instance)) return false;
        if (!memcmp(before, v + model.switches.first, bytes)) return !unsolved || instance_fail(instance, "%s", unsolved);
    }
    return !is_needed || instance_fail(instance, "its initial equations have no solution that agrees with its relations");
}

/* This may run several times, as values are set, so each run begins from the start values. */
bool instance_start_up(Instance *instance) {
    double *v = instance->v;
    const double time = v[model.time.first];
    /* A run that goes on from a saved state has yet to handle the events at this instant. */
    bool goes_on = time != 0;
    for (int slot = model.discretes.first; within(model.discretes, slot); slot++) {
        goes_on |= is_given(v, slot);
        if (!is_given(v, slot)) v[slot] = model.start[slot];
    }
    instance_take_starts(instance);
    v[model.clock.first] = v[model.previous_clock.first] = time - INSTANT_MARGIN;
    v[model.lagging_time.first] = v[model.leading_time.first] = goes_on ? time - INSTANT_MARGIN : time;
    copy_span(v, model.previous, model.discretes);
    if (model.calculated.count) {
        instance_settle_switches(instance); /* a first guess, which need not agree with itself */
        if (!calculate(instance)) return false;
        copy_span(v, model.previous, model.discretes);
    }
    if ((model.discretes.count || model.switches.count) && !iterate(instance, true)) return false;
    copy_span(v, model.previous, model.discretes);
    v[model.lagging_time.first] = time - INSTANT_MARGIN;
    v[model.leading_time.first] = time;
    instance->has_news = true;
    return instance_settle_switches(instance);
}

static bool fire(Instance *instance) {
    double *v = instance->v;
    instance->has_news = false;
    for (int round = 0; round < MOST_ROUNDS; round++) {
        if (model.recalled.count) {
            if (!instance_refresh(instance, SOLVED)) return false;
            model.recall(v);
            copy_span(v, model.recalled, model.left_limits);
        }
        if (!iterate(instance, true)) return false;
        if (model.resets.count || model.event_holds.count) {
            if (!instance_refresh(instance, SOLVED)) return false;
            model.reset(v);
        }
        for (int k = 0; k < model.event_holds.count; k++)
            if (!v[model.event_holds.first + k]) return instance_fail(instance, "%s", model.assertions[model.holds.count + k]);
        for (int k = 0; k < model.resets.count; k++) v[model.reset_targets[k]] = v[model.resets.first + k];
        instance->fresh &= BETWEEN_EVENTS;
        v[model.previous_clock.first] = v[model.clock.first];
        if (!copy_span(v, model.previous, model.discretes)) return true;
    }
    return instance_fail(instance, "its when-equations keep firing each other at one instant");
}

/* A second event at one instant does not go back. */
static void advance_clock(double *v, Span clock, double time) { v[clock.first] = fmax(v[clock.first], time); }

/* Fire what happens at this instant, and then what a strict relation such as time > 5 adds just after it. */
static bool pass_instant(Instance *instance) {
    double *v = instance->v;
    const double time = v[model.time.first];
    v[model.clock.first] = time;
    advance_clock(v, model.lagging_time, time);
    advance_clock(v, model.leading_time, time);
    if (!fire(instance)) return false;
    advance_clock(v, model.lagging_time, time + INSTANT_MARGIN);
    advance_clock(v, model.leading_time, time + INSTANT_MARGIN);
    if (!model.switches.count) return true;
    if (model.events_need_solution) newton_solve(v, instance->newton_work);
    model.update(v);
    return !copy_span(v, model.switches, model.switched) || fire(instance);
}

static bool is_due(double *v) {
    model.schedule(v);
    return v[model.next_event.first] <= v[model.time.first] + EVENT_TOLERANCE;
}

bool instance_handle_events(Instance *instance, double *next) {
    double *v = instance->v;
    if (!instance_refresh(instance, SETTLED)) return false;
    if (is_due(v) || instance->has_news) {
        if (!pass_instant(instance)) return false;
        model.schedule(v);
    }
    *next = v[model.next_event.first];
    return *next > v[model.time.first] || instance_fail(instance, "the interval of a sample(), mod() or floor() is too short");
}

bool instance_end_step(Instance *instance) {
    double *v = instance->v;
    if (instance->has_news && !(is_due(v) ? fire(instance) : pass_instant(instance))) return false;
    if (model.has_leading_switches && is_due(v)) {
        advance_clock(v, model.leading_time, v[model.time.first]);
        instance->fresh &= SET_UP;
        instance->has_news = true;
    }
    return true;
}
