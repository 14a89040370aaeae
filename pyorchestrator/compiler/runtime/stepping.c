/* Co-simulation: the model as a System for the integrator, advanced from event to event. */
#include <math.h>
#include <string.h>

#include "instance.h"
#include "newton.h"

#define MOST_CROSSINGS 1000000 /* in one call */

void instance_move_to(Instance *instance, double time, const double *y) {
    double *v = instance->v;
    v[model.time.first] = instance->first_time + time;
    for (int i = 0; i < model.inputs.count; i++)
        v[model.inputs.first + i] = instance->first_inputs[i] + time * v[model.input_slopes.first + i];
    memcpy(v + model.states.first, y, (size_t)model.states.count * sizeof(double));
    memcpy(v + model.implicit.first, y + model.states.count, (size_t)model.implicit.count * sizeof(double));
    instance->fresh = BETWEEN_EVENTS;
}

static void take_implicit(const Instance *instance, double *y) {
    memcpy(y + model.states.count, instance->v + model.implicit.first, (size_t)model.implicit.count * sizeof(double));
}

static bool linearise(void *context, double time, double *y) {
    Instance *instance = context;
    if (!instance_refresh(instance, SOLVED)) return false;
    memcpy(y, instance->v + model.states.first, (size_t)model.states.count * sizeof(double));
    take_implicit(instance, y);
    model.linearise(instance->v);
    limiters_begin(instance);
    if (model.indicators.count) watch_begin(instance, time, y);
    return true;
}

static const double *evaluate(void *context, int stage, double time, double *y) {
    Instance *instance = context;
    double *v = instance->v, *restrict sums = instance->partial_sums;
    const double *first = v + model.slopes.first + model.states.count, *now = v + model.rates.first + model.states.count;
    instance_move_to(instance, time, y);
    if (newton_solve(v, instance->newton_work)) return NULL;
    take_implicit(instance, y);
    model.differentiate(v);
    if (stage == 3) {
        for (int i = 0; i < model.quadratures.count; i++) sums[i] = 2.0 / 3 * first[i] - 1.0 / 6 * now[i];
        instance->share = limiters_share(instance);
    }
    return v + model.rates.first;
}

static double shorten(void *context, double time, double h, double *y) {
    Instance *instance = context;
    return instance->share == 1 && model.indicators.count ? watch_shorten(instance, time, h, y) : instance->share * h;
}

static bool accept(void *context, double time, double h, double *y, const double *blend) {
    Instance *instance = context;
    double *v = instance->v, *restrict totals = v + model.quadratures.first;
    const double *last = v + model.rates.first + model.states.count, *changes = v + model.quadrature_changes.first;
    memcpy(v + model.seeds.first, blend, (size_t)model.seeds.count * sizeof(double));
    v[model.time_seed.first] = h / 6;
    model.follow_quadratures(v);
    for (int i = 0; i < model.quadratures.count; i++) {
        const double change = changes[i] - changes[i] == 0 ? changes[i] : 0; /* 0 if not finite, as in the Jacobian */
        totals[i] += h * (instance->partial_sums[i] + 0.5 * last[i] + change);
    }
    instance_move_to(instance, time, y);
    if (model.indicators.count) watch_accept(instance, h);
    /* Just past a crossing, an assertion may fail that the event is about to mend. */
    return instance->flipped < 0 && instance_check(instance);
}

void instance_connect_integrator(Instance *instance) {
    const double *v = instance->v;
    instance->system = (System){.context = instance,
                                .states = model.states.count,
                                .plan = &model.plan,
                                .nominal = v + model.nominals.first,
                                .y = instance->system.y,
                                .linearise = linearise,
                                .slope = v + model.slopes.first,
                                .jacobian = v + model.jacobian.first,
                                .trend = v + model.trend.first,
                                .evaluate = evaluate,
                                .shorten = shorten,
                                .accept = accept};
}

/* Look for the cause just ahead of where the integrator stopped. A failed assertion is preferred as the message. */
static bool explain_failure(Instance *instance, Outcome outcome) {
    const Integrator *integrator = &instance->integrator;
    const double ahead = outcome == STEP_TOO_SMALL ? EVENT_TOLERANCE : 0, *rates = instance->system.slope;
    for (int i = 0; i < model.plan.size; i++)
        instance->probe[i] = instance->system.y[i] + (ahead && i < model.states.count ? ahead * rates[i] : 0);
    instance_move_to(instance, integrator->elapsed + ahead, instance->probe);
    if (instance_refresh(instance, SOLVED))
        instance_blame(instance, model.states.first + integrator->culprit, rosenbrock_reason(outcome));
    instance_move_to(instance, integrator->elapsed, instance->system.y);
    instance_check(instance);
    return false;
}

static bool integrate(Instance *instance, double end) {
    double *v = instance->v;
    Integrator *integrator = &instance->integrator;
    instance->first_time = v[model.time.first];
    memcpy(instance->first_inputs, v + model.inputs.first, (size_t)model.inputs.count * sizeof(double));
    integrator->step = v[model.solver_step.first];
    instance->flipped = -1;
    const Outcome outcome = rosenbrock_advance(integrator, &instance->system, end - instance->first_time);
    if (outcome == STOPPED && instance->flipped < 0) return false;
    if (outcome != STOPPED && outcome != REACHED) return explain_failure(instance, outcome);
    v[model.solver_step.first] = integrator->step;
    if (integrator->elapsed == end - instance->first_time) v[model.time.first] = end;
    return true;
}

bool instance_advance(Instance *instance, double end) {
    double *v = instance->v, next;
    for (int k = 0; k < model.indicators.count; k++) instance->watches[k] = (Watch){0};
    for (int k = 0; k < model.limited.count; k++) instance->limiters[k] = (Limiter){0};
    for (int crossings = 0; v[model.time.first] < end;) {
        if (!instance_handle_events(instance, &next)) return false;
        if (!integrate(instance, next < end - EVENT_TOLERANCE ? next : end)) return false;
        if (instance->flipped >= 0 && ++crossings > MOST_CROSSINGS)
            return instance_fail(instance, "the relation at %s switches back and forth without end; give it a hysteresis",
                                 model.indicator_places[instance->flipped]);
    }
    memset(v + model.input_slopes.first, 0, (size_t)model.input_slopes.count * sizeof(double));
    return instance_end_step(instance);
}
