/* The FMU as a System for the integrator, with a Jacobian by differences that serves several steps. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "driver.h"

#define NUDGE 1e-7      /* of a state, relative to its size */
#define TIME_NUDGE 1e-3 /* relative to the step; a smaller one magnifies the noise of implicit equations */

bool driver_move(Driver *driver, double time, double *y) {
    const Layout *layout = &driver->layout;
    Fmu *fmu = &driver->fmu;
    if (!call_set_time(fmu, driver->time + time)) return false;
    if (driver->ramping) {
        const double since = driver->time - driver->input_time + time;
        for (int i = 0; i < layout->inputs; i++)
            driver->moved_inputs[i] = driver->inputs[i] + since * driver->input_slopes[i];
        if (!call_with_references(fmu, SET_REALS, layout->input_references, driver->moved_inputs, layout->inputs))
            return false;
    }
    return call_with_vector(fmu, SET_STATES, y, layout->states);
}

static bool rates_at(Driver *driver, double time, double *y, double *rates) {
    return driver_move(driver, time, y) && call_with_vector(&driver->fmu, GET_RATES, rates, driver->layout.states);
}

static bool differentiate_colour(Driver *driver, int colour, double direction) {
    const Layout *layout = &driver->layout;
    const double *y = driver->before;
    for (int i = 0; i < layout->states; i++) {
        const double scale = fabs(y[i]) + 0.1 * driver->nominal[i];
        driver->point[i] = y[i] + (layout->colour[i] == colour ? direction * NUDGE * scale : 0);
    }
    if (!rates_at(driver, driver->step_start, driver->point, driver->rates)) return false;
    for (int k = colour ? layout->colour_ends[colour - 1] : 0; k < layout->colour_ends[colour]; k++) {
        const int row = layout->plan.row[k], column = layout->plan.column[k];
        driver->jacobian[k] = (driver->rates[row] - driver->slope[row]) / (driver->point[column] - y[column]);
    }
    return true;
}

static bool renew_jacobian(Driver *driver) {
    driver->jacobian_age = 0;
    for (int colour = 0; colour < driver->layout.colours; colour++)
        if (!differentiate_colour(driver, colour, 1) && !differentiate_colour(driver, colour, -1)) return false;
    return true;
}

/* The trend is measured along the drift of the last step, less what the Jacobian makes of that drift.
   So it also takes up the error of an old Jacobian in the direction in which the solution moves. */
static void renew_trend(Driver *driver) {
    const SparsePlan *plan = &driver->layout.plan;
    const double now = driver->time + driver->step_start, h = fmin(driver->integrator.step, driver->horizon);
    const double nudge = (now + fmax(TIME_NUDGE * h, 4 * DBL_EPSILON * fabs(now))) - now;
    for (int i = 0; i < plan->size; i++) driver->point[i] = driver->before[i] + nudge * driver->drift[i];
    if (!rates_at(driver, driver->step_start + nudge, driver->point, driver->rates)) {
        memset(driver->trend, 0, (size_t)plan->size * sizeof(double));
        return;
    }
    for (int i = 0; i < plan->size; i++) driver->trend[i] = (driver->rates[i] - driver->slope[i]) / nudge;
    for (int k = 0; k < plan->nonzeros; k++)
        driver->trend[plan->row[k]] -= driver->jacobian[k] * driver->drift[plan->column[k]];
}

static bool linearise(void *context, double time, double *y) {
    Driver *driver = context;
    driver->step_start = time;
    driver->rejections = 0;
    memcpy(driver->before, y, (size_t)driver->layout.states * sizeof(double));
    /* The FMU is already there. */
    if (!call_with_vector(&driver->fmu, GET_RATES, driver->slope, driver->layout.states)) return false;
    /* A renewal takes one evaluation for each colour, so at this age it costs one for each step. */
    const bool is_old = driver->jacobian_age < 0 || ++driver->jacobian_age >= driver->layout.colours;
    if (is_old && !renew_jacobian(driver)) return false;
    renew_trend(driver);
    return true;
}

static bool reject(void *context) {
    Driver *driver = context;
    /* Most rejections come from kinks in the equations, which a new Jacobian does not help. */
    if (++driver->rejections < 3) return true;
    if (driver->jacobian_age > 0 && !renew_jacobian(driver)) return false;
    renew_trend(driver);
    return true;
}

static const double *evaluate(void *context, int stage, double time, double *y) {
    Driver *driver = context;
    return rates_at(driver, time, y, driver->rates) ? driver->rates : NULL;
}

static bool accept(void *context, double time, double h, double *y, const double *blend) {
    Driver *driver = context;
    for (int i = 0; i < driver->layout.states; i++) {
        driver->drift[i] = (y[i] - driver->before[i]) / h;
        /* Rates have a kink where a concentration runs out. With the stiff side's slopes it would fall on. */
        if (y[i] < 0 && driver->before[i] >= 0 && driver->layout.colour[i] >= 0) driver->jacobian_age = -1;
    }
    return driver_complete_step(driver, time, h, y);
}

void driver_connect_integrator(Driver *driver) {
    driver->system = (System){.context = driver,
                              .states = driver->layout.states,
                              .plan = &driver->layout.plan,
                              .nominal = driver->nominal,
                              .y = driver->system.y,
                              .linearise = linearise,
                              .slope = driver->slope,
                              .jacobian = driver->jacobian,
                              .trend = driver->trend,
                              .evaluate = evaluate,
                              .reject = reject,
                              .accept = accept};
}
