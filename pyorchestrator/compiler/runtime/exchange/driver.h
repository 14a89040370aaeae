/* Integrates any model-exchange FMU. A function that returns false has left the reason in `problem`,
   or else the FMU has logged it. */
#ifndef DRIVER_H
#define DRIVER_H

#include "calls.h"
#include "rosenbrock.h"

/* Filled by fmi/exchange.py, which owns the arrays. */
typedef struct {
    int states, indicators, inputs, colours;
    const unsigned *input_references; /* of the continuous inputs, in rising order */
    const double *nominal;            /* as declared; infinity leaves a state out of the error control */
    const int *colour;                /* of each column, or -1; the columns of a colour share no row */
    const int *colour_ends;           /* the plan's nonzeros come colour by colour */
    SparsePlan plan;
} Layout;

typedef struct {
    Layout layout;
    Fmu fmu;
    Integrator integrator;
    System system;
    double tolerance;

    double time;       /* at which the present call of the integrator began */
    double input_time; /* at which `inputs` hold */
    double next_event;
    double *inputs, *input_slopes, *moved_inputs;
    bool ramping;        /* some input has a slope */
    bool inputs_changed; /* since the indicators were read */
    bool in_event_mode;

    double step_start; /* of the step being tried, from `time` */
    double horizon;    /* the length of the present call of the integrator */
    double *before, *drift, *slope, *jacobian, *trend, *nominal, *rates, *point;
    int jacobian_age; /* in steps; negative when there is none */
    int rejections;   /* of the step being tried */

    double *indicators, *indicators_now;
    double crossing;   /* the time to integrate to again, after a step went past an event; or infinity */
    double resolution; /* of the event being sought, or 0 */

    const char *problem;
    int culprit;    /* a state, or -1 */
    bool has_ended; /* the FMU has asked to end the simulation */
} Driver;

/* In system.c. `time` counts from driver->time. */
void driver_connect_integrator(Driver *driver);
bool driver_move(Driver *driver, double time, double *y);

/* In events.c. */
bool driver_fail(Driver *driver, const char *problem);
bool driver_interrupt(Driver *driver);
/* Finish the event that is under way, or that a jump of the inputs has caused. */
bool driver_settle(Driver *driver);
/* Take a step's end as the integrator's `accept` does, unless an event lies within the step. */
bool driver_complete_step(Driver *driver, double time, double h, double *y);
bool driver_advance(Driver *driver, double end);

#endif
