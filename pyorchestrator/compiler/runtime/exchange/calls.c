/* Calls an FMU's model-exchange functions through their pointers, and notes their statuses. */
#include "calls.h"

#include <math.h>

#include "fmi2FunctionTypes.h"
#include "fmi3FunctionTypes.h"

/* Both versions number their statuses alike. */
static bool went_well(Fmu *fmu, int status) {
    fmu->statuses |= 1 << (status < fmi2OK || status > fmi2Fatal ? fmi2Error : status);
    return status == fmi2OK || status == fmi2Warning;
}

#define CALL(name, function, ...) \
    (!(fmu->statuses & 1 << fmi2Fatal) && went_well(fmu, (int)((name##TYPE *)fmu->functions[function])(__VA_ARGS__)))

bool call_set_time(Fmu *fmu, double time) { return CALL(fmi2SetTime, SET_TIME, fmu->component, time); }

bool call_with_vector(Fmu *fmu, int function, double *values, int count) {
    return !count || CALL(fmi2GetDerivatives, function, fmu->component, values, (size_t)count);
}

bool call_with_references(Fmu *fmu, int function, const unsigned *references, double *values, int count) {
    const size_t size = (size_t)count;
    if (fmu->version == 2) return CALL(fmi2GetReal, function, fmu->component, references, size, values);
    return !count || CALL(fmi3GetFloat64, function, fmu->component, references, size, values, size);
}

bool call_to_enter(Fmu *fmu, int function) { return CALL(fmi2EnterEventMode, function, fmu->component); }

bool call_update_discrete_states(Fmu *fmu, Verdict *verdict) {
    if (fmu->version == 2) {
        fmi2EventInfo info = {0};
        const bool done = CALL(fmi2NewDiscreteStates, UPDATE_DISCRETE_STATES, fmu->component, &info);
        *verdict = (Verdict){info.newDiscreteStatesNeeded, info.terminateSimulation,
                             info.nextEventTimeDefined ? info.nextEventTime : INFINITY};
        return done;
    }
    bool nominals_changed, states_changed, is_timed = false;
    *verdict = (Verdict){0};
    const bool done = CALL(fmi3UpdateDiscreteStates, UPDATE_DISCRETE_STATES, fmu->component, &verdict->again,
                           &verdict->terminate, &nominals_changed, &states_changed, &is_timed, &verdict->next_time);
    if (!is_timed) verdict->next_time = INFINITY;
    return done;
}

bool call_complete_step(Fmu *fmu, Verdict *verdict) {
    *verdict = (Verdict){0};
    if (fmu->version == 3)
        return CALL(fmi3CompletedIntegratorStep, COMPLETE_STEP, fmu->component, true, &verdict->again, &verdict->terminate);
    fmi2Boolean again = fmi2False, terminate = fmi2False;
    const bool done = CALL(fmi2CompletedIntegratorStep, COMPLETE_STEP, fmu->component, fmi2True, &again, &terminate);
    verdict->again = again;
    verdict->terminate = terminate;
    return done;
}
