/* Advances the FMU from event to event: those it schedules, those its indicators show, those it asks for. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "driver.h"

#define MOST_ROUNDS 1000     /* of one event */
#define MOST_EVENTS 100000   /* unscheduled ones, in one call */
#define EVENT_RESOLUTION 1e-8 /* relative to the step that found the event */
#define FIRST_STEP 1e-3      /* relative to the first interval */

/* Times closer than this are one instant. */
static double time_rounding(double time) { return 64 * DBL_EPSILON * fabs(time); }

bool driver_fail(Driver *driver, const char *problem) {
    driver->problem = problem;
    return false;
}

static bool goes_on(Driver *driver, const Verdict *verdict) {
    driver->has_ended = verdict->terminate;
    return !verdict->terminate;
}

static bool read_indicators(Driver *driver, double *indicators) {
    const unsigned none = 0;
    /* OpenModelica's FMUs update what the indicators depend on only when asked for variables. */
    return !driver->layout.indicators ||
           (call_with_references(&driver->fmu, GET_REALS, &none, indicators, 0) &&
            call_with_vector(&driver->fmu, GET_INDICATORS, indicators, driver->layout.indicators));
}

static bool has_crossed(const Driver *driver) {
    for (int i = 0; i < driver->layout.indicators; i++)
        if ((driver->indicators[i] > 0) != (driver->indicators_now[i] > 0)) return true;
    return false;
}

bool driver_interrupt(Driver *driver) {
    if (!driver->in_event_mode && !call_to_enter(&driver->fmu, ENTER_EVENT_MODE)) return false;
    return driver->in_event_mode = true;
}

static bool read_states(Driver *driver) {
    const Layout *layout = &driver->layout;
    int watched = 0;
    if (!call_with_vector(&driver->fmu, GET_STATES, driver->system.y, layout->states)) return false;
    if (!call_with_vector(&driver->fmu, GET_NOMINALS, driver->nominal, layout->states)) return false;
    for (int i = 0; i < layout->states; i++) {
        const double given = driver->nominal[i];
        watched += isfinite(layout->nominal[i]) != 0;
        /* OpenModelica's FMUs answer 1, whatever they declare. */
        if (isinf(layout->nominal[i]) || given == 1 || !(given > 0)) driver->nominal[i] = layout->nominal[i];
    }
    /* The integrator averages its error over all states, watched or not. */
    driver->integrator.tolerance = driver->tolerance * (watched ? sqrt((double)watched / layout->states) : 1);
    return true;
}

bool driver_settle(Driver *driver) {
    if (driver->inputs_changed && !driver->in_event_mode) {
        if (!read_indicators(driver, driver->indicators_now)) return false;
        if (has_crossed(driver) && !driver_interrupt(driver)) return false;
    }
    driver->inputs_changed = false;
    if (!driver->in_event_mode) return true;
    Verdict verdict = {.again = true};
    for (int round = 0; verdict.again; round++) {
        if (round == MOST_ROUNDS) return driver_fail(driver, "its discrete variables do not settle at an event");
        if (!call_update_discrete_states(&driver->fmu, &verdict) || !goes_on(driver, &verdict)) return false;
    }
    driver->next_event = verdict.next_time;
    driver->in_event_mode = false;
    return call_to_enter(&driver->fmu, ENTER_CONTINUOUS_MODE) && read_states(driver) &&
           driver_move(driver, 0, driver->system.y) && read_indicators(driver, driver->indicators);
}

/* Bisect for the time into the step just after the first crossing. The states follow the parabola with the
   step's ends and first slope: a guess is enough, since the integrator goes there again. */
static bool find_crossing(Driver *driver, double h, double *after) {
    double early = 0;
    for (*after = h; *after - early > 0.5 * driver->resolution;) {
        const double middle = 0.5 * (early + *after);
        for (int i = 0; i < driver->layout.states; i++) {
            const double chord = driver->drift[i] * middle;
            const double bow = (driver->slope[i] - driver->drift[i]) * middle * (1 - middle / h);
            /* A stiff state's slope says nothing about its path. */
            driver->point[i] = driver->before[i] + chord + (fabs(bow) <= fabs(chord) ? bow : 0);
        }
        if (!driver_move(driver, driver->step_start + middle, driver->point)) return false;
        if (!read_indicators(driver, driver->indicators_now)) return false;
        *(has_crossed(driver) ? after : &early) = middle;
    }
    return true;
}

bool driver_complete_step(Driver *driver, double time, double h, double *y) {
    if (!driver_move(driver, time, y) || !read_indicators(driver, driver->indicators_now)) return false;
    const bool crossed = has_crossed(driver);
    if (crossed) {
        double after;
        if (!driver->resolution) driver->resolution = EVENT_RESOLUTION * h + time_rounding(driver->time + time);
        if (!find_crossing(driver, h, &after)) return false;
        if (after < h - driver->resolution) {
            driver->crossing = driver->time + driver->step_start + after;
            return false;
        }
        if (!driver_move(driver, time, y)) return false;
    }
    Verdict verdict;
    /* Just past a crossing, an assertion may fail that the event is about to mend. */
    if ((!call_complete_step(&driver->fmu, &verdict) && !crossed) || !goes_on(driver, &verdict)) return false;
    if (!crossed && !verdict.again) return true;
    driver->resolution = 0;
    driver->jacobian_age = -1;
    driver_interrupt(driver);
    return false;
}

/* Integrate to `end`, or to an event, or to the last step before a crossing. */
static bool integrate(Driver *driver, double end) {
    Integrator *integrator = &driver->integrator;
    const bool is_retaken = driver->crossing <= end;
    const double step = integrator->step;
    end = fmin(end, driver->crossing);
    driver->crossing = INFINITY;
    driver->horizon = end - driver->time;
    const Outcome outcome = rosenbrock_advance(integrator, &driver->system, driver->horizon);
    if (is_retaken) integrator->step = step;
    if (isfinite(driver->crossing)) {
        driver->time += driver->step_start;
        memcpy(driver->system.y, driver->before, (size_t)driver->layout.states * sizeof(double));
        return driver_move(driver, 0, driver->system.y);
    }
    driver->time = integrator->elapsed == driver->horizon ? end : driver->time + integrator->elapsed;
    if (outcome == REACHED || outcome == STOPPED) return outcome == REACHED || driver->in_event_mode;
    driver->culprit = driver->layout.states ? integrator->culprit : -1;
    return driver_fail(driver, rosenbrock_reason(outcome));
}

static bool handle_scheduled_event(Driver *driver) {
    for (int round = 0; driver->next_event <= driver->time + time_rounding(driver->time); round++) {
        if (round == MOST_ROUNDS) return driver_fail(driver, "it schedules an event that does not lie ahead");
        driver->time = fmax(driver->time, driver->next_event);
        if (!call_set_time(&driver->fmu, driver->time) || !driver_interrupt(driver) || !driver_settle(driver)) return false;
    }
    return true;
}

bool driver_advance(Driver *driver, double end) {
    driver->input_time = driver->time;
    if (!driver->integrator.step) driver->integrator.step = FIRST_STEP * (end - driver->time);
    for (int events = 0; driver->time < end - time_rounding(end);) {
        if (!driver_settle(driver) || !handle_scheduled_event(driver)) return false;
        if (!integrate(driver, driver->next_event < end - time_rounding(end) ? driver->next_event : end)) return false;
        if (driver->in_event_mode && ++events > MOST_EVENTS)
            return driver_fail(driver, "it switches back and forth without end; give the switch a hysteresis");
    }
    if (!driver_settle(driver)) return false;
    for (int i = 0; i < driver->layout.inputs; i++) {
        driver->inputs[i] += (driver->time - driver->input_time) * driver->input_slopes[i];
        driver->input_slopes[i] = 0;
    }
    driver->ramping = false;
    return true;
}
