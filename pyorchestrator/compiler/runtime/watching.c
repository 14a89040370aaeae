/* Finds state events. A step that would cross an indicator is cut to end just before it, until what is left
   is within the indicator's slack. The slack grows while a relation chatters, so that it is in the end left to
   the error control. A step must also be short enough to follow the indicator's bends, or else it could cross
   twice. */
#include <math.h>

#include "instance.h"
#include "newton.h"

#define LEAST_SLACK 1e-4 /* of the step, times the tolerance */
#define ROUNDING 1e-14   /* of the time */
#define MOST_SLACK 1e9   /* s */
#define SLACK_GROWTH 4
#define NEAR 100         /* a cut to so many slacks widens the slack, and a longer step takes it back */
#define APPROACH 0.999   /* of the way to a crossing */
#define PROBE 1e-7       /* of the step, for the slopes */
#define NOISE 1e-7       /* of what a relation compares: a gap that stays below this has no course to follow */

static const double *indicators_at(Instance *instance, double time, const double *y) {
    instance_move_to(instance, time, y);
    if (model.events_need_solution) newton_solve(instance->v, instance->newton_work);
    model.watch(instance->v);
    return instance->v + model.indicators.first;
}

static double rounding(const Instance *instance, double time) {
    return ROUNDING * (fabs(instance->first_time) + time + 1);
}

static double least_slack(const Instance *instance, const Watch *watch, double time) {
    const Integrator *integrator = &instance->integrator;
    return fmax(watch->chatter, LEAST_SLACK * integrator->tolerance * integrator->step + rounding(instance, time));
}

void watch_begin(Instance *instance, double time, const double *y) {
    const double *rates = instance->v + model.slopes.first;
    const double probe = PROBE * instance->integrator.step + 1e3 * rounding(instance, time);
    for (int i = 0; i < model.plan.size; i++) instance->probe[i] = y[i] + (i < model.states.count ? probe * rates[i] : 0);
    const double *values = indicators_at(instance, time + probe, instance->probe);
    for (int k = 0; k < model.indicators.count; k++) instance->watches[k].slope = values[k];
    values = indicators_at(instance, time, y);
    for (int k = 0; k < model.indicators.count; k++) {
        Watch *watch = instance->watches + k;
        watch->first = values[k];
        watch->slope = (watch->slope - values[k]) / probe;
        if (watch->overshoot > 0) {
            const bool points_back = watch->slope < 0 && watch->first < 2 * watch->overshoot;
            watch->chatter = points_back ? fmin(SLACK_GROWTH * least_slack(instance, watch, time), MOST_SLACK) : 0;
        }
    }
}

/* How far the indicator leaves its tangent, against what would keep a parabola from dipping below zero. */
static double bend_of(const Watch *watch, double last, double h) {
    const double allowed = fmax(0.25 * (fabs(watch->first) + fabs(last)), 0.5 * h * fabs(watch->slope));
    const double bend = fabs(last - watch->first - h * watch->slope) / allowed;
    return isfinite(bend) ? bend : 0;
}

/* By the tangent if that reaches zero within the step, since a switch in the rates spoils the step's end. */
static double time_to_crossing(const Watch *watch, double last, double h) {
    const double by_tangent = -watch->first / watch->slope, by_chord = h * watch->first / (watch->first - last);
    return by_tangent >= 0 && by_tangent < h ? by_tangent : watch->slope <= 0 && by_chord >= 0 && by_chord <= h ? by_chord : h / 2;
}

double watch_shorten(Instance *instance, double time, double h, double *y) {
    const double *values = indicators_at(instance, time + h, y), *sizes = instance->v + model.compared_sizes.first;
    double shortest = h;
    instance->bend = 0;
    for (int k = 0; k < model.indicators.count; k++) {
        Watch *watch = instance->watches + k;
        const double slack = fmax(watch->slack, least_slack(instance, watch, time));
        const double bend = bend_of(watch, values[k], h);
        double cut;
        if (h <= 2 * slack || fmax(fabs(watch->first), fabs(values[k])) < NOISE * sizes[k]) continue;
        if (values[k] < 0 || watch->first + h * watch->slope < 0) { /* at a kink, it may turn back */
            const double distance = time_to_crossing(watch, values[k], h);
            /* With a bend, the tangent may not point at the first crossing. */
            const double reach = bend > 1 ? fmin(distance, h / 2) : distance;
            cut = reach > slack ? APPROACH * reach : reach + slack;
        } else if (bend > 1) {
            cut = h * fmax(0.1, 0.7 / sqrt(bend));
        } else {
            instance->bend = fmax(instance->bend, bend);
            continue;
        }
        if (cut < NEAR * slack || watch->is_stuck) watch->slack = SLACK_GROWTH * slack;
        shortest = fmin(shortest, cut);
    }
    return shortest;
}

/* v is at the end of the step, and its indicators are those of the last call of watch_shorten. */
void watch_accept(Instance *instance, double h) {
    const double *values = instance->v + model.indicators.first;
    Integrator *integrator = &instance->integrator;
    for (int k = 0; k < model.indicators.count; k++) {
        Watch *watch = instance->watches + k;
        watch->is_stuck = values[k] == watch->first;
        watch->overshoot = -values[k];
        if (h > NEAR * watch->slack && !watch->is_stuck) watch->slack = 0;
        if (values[k] < 0) instance->flipped = k, instance->has_news = true;
    }
    if (instance->bend > 1e-3) integrator->step = fmin(integrator->step, h * 0.9 / sqrt(instance->bend));
}
