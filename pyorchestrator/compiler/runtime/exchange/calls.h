/* The model-exchange functions of an FMU, alike for FMI 2.0 and 3.0. Each returns false on failure. */
#ifndef CALLS_H
#define CALLS_H

#include <stdbool.h>

/* In the order of _FUNCTIONS in fmi/exchange.py. */
enum {
    SET_TIME, SET_STATES, GET_STATES, GET_RATES, GET_NOMINALS, GET_INDICATORS, SET_REALS, GET_REALS,
    ENTER_EVENT_MODE, UPDATE_DISCRETE_STATES, ENTER_CONTINUOUS_MODE, COMPLETE_STEP, FUNCTION_COUNT
};

typedef struct {
    int version;
    void *component;
    int statuses; /* a bit for each that a function has returned */
    void (*functions[FUNCTION_COUNT])(void);
} Fmu;

typedef struct {
    bool again, terminate;
    double next_time; /* infinity if there is none */
} Verdict;

bool call_set_time(Fmu *fmu, double time);
bool call_with_vector(Fmu *fmu, int function, double *values, int count);
bool call_with_references(Fmu *fmu, int function, const unsigned *references, double *values, int count);
bool call_to_enter(Fmu *fmu, int function);
bool call_update_discrete_states(Fmu *fmu, Verdict *verdict);
/* `again` tells that the FMU asks for an event. */
bool call_complete_step(Fmu *fmu, Verdict *verdict);

#endif
