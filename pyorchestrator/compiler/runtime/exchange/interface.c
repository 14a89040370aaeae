/* What fmi/exchange.py calls. Setting, getting and stepping look like FMI 2.0 co-simulation. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "driver.h"
#include "fmi2Functions.h"

static fmi2Status status(bool succeeded) { return succeeded ? fmi2OK : fmi2Error; }

FMI2_Export Driver *exchange_create(const Layout *layout, int version, void (*const *functions)(void)) {
    Driver *driver = calloc(1, sizeof *driver);
    if (!driver) return NULL;
    const size_t n = (size_t)layout->states, inputs = (size_t)layout->inputs, indicators = (size_t)layout->indicators;
    const struct { double **array; size_t length; } parts[] = {
        {&driver->integrator.work, rosenbrock_work(&layout->plan)},
        {&driver->jacobian, (size_t)layout->plan.nonzeros},
        {&driver->system.y, n}, {&driver->before, n}, {&driver->drift, n}, {&driver->slope, n},
        {&driver->trend, n}, {&driver->nominal, n}, {&driver->rates, n}, {&driver->point, n},
        {&driver->inputs, inputs}, {&driver->input_slopes, inputs}, {&driver->moved_inputs, inputs},
        {&driver->indicators, indicators}, {&driver->indicators_now, indicators}};
    const size_t count = sizeof parts / sizeof *parts;
    size_t total = 0;
    for (size_t k = 0; k < count; k++) total += parts[k].length;
    double *next = calloc(total, sizeof(double));
    if (!next) return free(driver), NULL;
    for (size_t k = 0; k < count; next += parts[k++].length) *parts[k].array = next;
    driver->layout = *layout;
    driver->fmu.version = version;
    driver->culprit = -1;
    memcpy(driver->fmu.functions, functions, sizeof driver->fmu.functions);
    driver_connect_integrator(driver);
    return driver;
}

FMI2_Export void exchange_free(Driver *driver) {
    free(driver->integrator.work);
    free(driver);
}

FMI2_Export fmi2Status exchange_begin(Driver *driver, void *component, double time, double tolerance) {
    const Layout *layout = &driver->layout;
    driver->fmu.component = component;
    driver->time = time;
    driver->tolerance = tolerance;
    driver->integrator.step = driver->resolution = 0;
    driver->crossing = INFINITY;
    driver->jacobian_age = driver->culprit = -1;
    driver->problem = NULL;
    driver->ramping = driver->has_ended = false;
    driver->in_event_mode = true;
    memset(driver->drift, 0, (size_t)layout->states * sizeof(double));
    memset(driver->input_slopes, 0, (size_t)layout->inputs * sizeof(double));
    return status(driver_settle(driver) &&
                  call_with_references(&driver->fmu, GET_REALS, layout->input_references, driver->inputs, layout->inputs));
}

FMI2_Export fmi2Status exchange_interrupt(Driver *driver) { return status(driver_interrupt(driver)); }
FMI2_Export fmi2Status exchange_settle(Driver *driver) { return status(driver_settle(driver)); }

FMI2_Export fmi2Status exchange_set_states(Driver *driver, const int *positions, size_t count, const double *values) {
    if (!driver_settle(driver)) return fmi2Error;
    for (size_t k = 0; k < count; k++) driver->system.y[positions[k]] = values[k];
    driver->jacobian_age = -1;
    driver->inputs_changed = true;
    return status(driver_move(driver, 0, driver->system.y));
}

FMI2_Export const char *exchange_problem(const Driver *driver, int *culprit, int *has_ended) {
    *has_ended = driver->has_ended;
    *culprit = driver->culprit;
    return driver->problem;
}

/* Return the statuses since the last call of this, one bit for each. A fatal one stays. */
FMI2_Export int exchange_statuses(Driver *driver) {
    const int statuses = driver->fmu.statuses;
    driver->fmu.statuses &= 1 << fmi2Fatal;
    return statuses;
}

static int compare(const void *first, const void *second) {
    const unsigned one = *(const unsigned *)first, other = *(const unsigned *)second;
    return (one > other) - (one < other);
}

/* Return the position of a continuous input, or -1. */
static long find_input(const Layout *layout, const unsigned *reference) {
    const unsigned *found = bsearch(reference, layout->input_references, (size_t)layout->inputs, sizeof *found, compare);
    return found ? (long)(found - layout->input_references) : -1;
}

fmi2Status fmi2SetReal(fmi2Component c, const fmi2ValueReference references[], size_t count, const fmi2Real values[]) {
    Driver *driver = c;
    for (size_t k = 0; k < count; k++) {
        const long input = find_input(&driver->layout, references + k);
        if (!isfinite(values[k])) return status(driver_fail(driver, "an input is set to a value that is not finite"));
        if (input >= 0) driver->inputs[input] = values[k];
        else if (!driver_interrupt(driver)) return fmi2Error;
    }
    driver->inputs_changed = true;
    return status(call_with_references(&driver->fmu, SET_REALS, references, (double *)values, (int)count));
}

fmi2Status fmi2GetReal(fmi2Component c, const fmi2ValueReference references[], size_t count, fmi2Real values[]) {
    Driver *driver = c;
    return status(driver_settle(driver) && call_with_references(&driver->fmu, GET_REALS, references, values, (int)count));
}

/* A discrete input takes no slope. */
fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference references[], size_t count,
                                       const fmi2Integer orders[], const fmi2Real values[]) {
    Driver *driver = c;
    for (size_t k = 0; k < count; k++) {
        const long input = find_input(&driver->layout, references + k);
        if (input < 0) continue;
        driver->input_slopes[input] = values[k];
        driver->ramping = driver->ramping || values[k] != 0;
    }
    return fmi2OK;
}

/* An event that is scheduled for the end of the step is left for the next one, as in our own FMUs. */
fmi2Status fmi2DoStep(fmi2Component c, fmi2Real time, fmi2Real step, fmi2Boolean final) {
    return status(driver_advance(c, time + step));
}
