/* FMI 2.0, model exchange and co-simulation, over an Instance. All variables are Real. */
#include "fmi2Functions.h"

typedef fmi2Status Status;
typedef fmi2CallbackLogger Logger;
#define OK fmi2OK
#define DISCARD fmi2Discard
#define ERROR fmi2Error

#include "component.h"

static void log_error(const Component *component) {
    char format[2 * sizeof component->instance.message], *end = format;
    for (const char *next = component->instance.message; *next; *end++ = *next++)
        if (*next == '%' || *next == '#') *end++ = *next; /* both are special to the logger */
    *end = '\0';
    component->logger(component->environment, component->name, fmi2Error, "logStatusError", format);
}

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }
const char *fmi2GetVersion(void) { return fmi2Version; }

fmi2Status fmi2SetDebugLogging(fmi2Component c, fmi2Boolean on, size_t count, const fmi2String categories[]) {
    return c ? fmi2OK : fmi2Error;
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions *callbacks, fmi2Boolean visible, fmi2Boolean logging) {
    return instantiate(name, guid, type == fmi2ModelExchange ? EVENT : STEPPING, callbacks ? callbacks->logger : NULL,
                       callbacks ? callbacks->componentEnvironment : NULL);
}

void fmi2FreeInstance(fmi2Component c) { free_component(c); }

fmi2Status fmi2SetupExperiment(fmi2Component c, fmi2Boolean has_tolerance, fmi2Real tolerance, fmi2Real start,
                               fmi2Boolean has_stop, fmi2Real stop) {
    return set_up_experiment(c, has_tolerance, tolerance, start, has_stop, stop);
}

fmi2Status fmi2EnterInitializationMode(fmi2Component c) { return change_mode(c, INSTANTIATED, INITIALISING); }
fmi2Status fmi2ExitInitializationMode(fmi2Component c) { return exit_initialisation(c); }
fmi2Status fmi2Terminate(fmi2Component c) { return change_mode(c, ANY, TERMINATED); }
fmi2Status fmi2Reset(fmi2Component c) { return reset(c); }

fmi2Status fmi2GetReal(fmi2Component c, const fmi2ValueReference references[], size_t count, fmi2Real values[]) {
    IN_MODES(ANY);
    return report(component, instance_get(instance, references, count, values));
}

fmi2Status fmi2SetReal(fmi2Component c, const fmi2ValueReference references[], size_t count, const fmi2Real values[]) {
    IN_MODES(WRITABLE);
    return report(component, instance_set(instance, references, count, values));
}

#define ABSENT_TYPE(Type)                                                                                          \
    fmi2Status fmi2Get##Type(fmi2Component c, const fmi2ValueReference r[], size_t count, fmi2##Type values[]) {   \
        return require(c, count == 0, "there are no " #Type " variables");                                         \
    }                                                                                                              \
    fmi2Status fmi2Set##Type(fmi2Component c, const fmi2ValueReference r[], size_t count, const fmi2##Type v[]) {  \
        return require(c, count == 0, "there are no " #Type " variables");                                         \
    }
ABSENT_TYPE(Integer)
ABSENT_TYPE(Boolean)
ABSENT_TYPE(String)

fmi2Status fmi2GetFMUstate(fmi2Component c, fmi2FMUstate *state) { return save_state(c, state); }
fmi2Status fmi2SetFMUstate(fmi2Component c, fmi2FMUstate state) { return restore_state(c, state); }
fmi2Status fmi2FreeFMUstate(fmi2Component c, fmi2FMUstate *state) { return free_state(state); }

fmi2Status fmi2SerializedFMUstateSize(fmi2Component c, fmi2FMUstate state, size_t *size) {
    *size = saved_size();
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component c, fmi2FMUstate state, fmi2Byte bytes[], size_t size) {
    return serialise_state(c, state, bytes, size);
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component c, const fmi2Byte bytes[], size_t size, fmi2FMUstate *state) {
    return deserialise_state(c, bytes, size, state);
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, const fmi2ValueReference unknowns[], size_t unknown_count,
                                        const fmi2ValueReference knowns[], size_t known_count,
                                        const fmi2Real seed[], fmi2Real result[]) {
    return differentiate(c, unknowns, unknown_count, knowns, known_count, seed, result);
}

/* Model exchange */

fmi2Status fmi2EnterEventMode(fmi2Component c) { return change_mode(c, EVENT | CONTINUOUS, EVENT); }
fmi2Status fmi2EnterContinuousTimeMode(fmi2Component c) { return change_mode(c, EVENT, CONTINUOUS); }

fmi2Status fmi2NewDiscreteStates(fmi2Component c, fmi2EventInfo *info) {
    *info = (fmi2EventInfo){.valuesOfContinuousStatesChanged = model.resets.count > 0};
    const fmi2Status status = update_discrete_states(c, &info->nextEventTime);
    info->nextEventTimeDefined = isfinite(info->nextEventTime) != 0;
    return status;
}

fmi2Status fmi2CompletedIntegratorStep(fmi2Component c, fmi2Boolean final, fmi2Boolean *event, fmi2Boolean *terminate) {
    *event = *terminate = fmi2False;
    return complete_step(c);
}

fmi2Status fmi2SetTime(fmi2Component c, fmi2Real time) { return set_time(c, time); }

fmi2Status fmi2SetContinuousStates(fmi2Component c, const fmi2Real states[], size_t count) {
    return set_states(c, states, count);
}

fmi2Status fmi2GetDerivatives(fmi2Component c, fmi2Real rates[], size_t count) {
    return copy_states(c, RATES, model.rates.first, rates, count);
}

fmi2Status fmi2GetContinuousStates(fmi2Component c, fmi2Real states[], size_t count) {
    return copy_states(c, SETTLED, model.states.first, states, count);
}

fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component c, fmi2Real nominals[], size_t count) {
    return copy_states(c, SET_UP, model.nominals.first, nominals, count);
}

fmi2Status fmi2GetEventIndicators(fmi2Component c, fmi2Real indicators[], size_t count) {
    return copy_indicators(c, indicators, count);
}

/* Co-simulation */

fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference references[], size_t count,
                                       const fmi2Integer orders[], const fmi2Real values[]) {
    IN_MODES(INSTANTIATED | INITIALISING | STEPPING);
    for (size_t k = 0; k < count; k++)
        if (orders[k] == 1 && !instance_set_slopes(instance, references + k, 1, values + k)) return report(component, false);
    return fmi2OK;
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, const fmi2ValueReference references[], size_t count,
                                        const fmi2Integer orders[], fmi2Real values[]) {
    return require(c, count == 0, "there are no output derivatives");
}

fmi2Status fmi2DoStep(fmi2Component c, fmi2Real time, fmi2Real step, fmi2Boolean final) {
    return do_step(c, time, step);
}

fmi2Status fmi2CancelStep(fmi2Component c) { return require(c, false, "no step is pending"); }

fmi2Status fmi2GetRealStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Real *value) {
    IN_MODES(ANY);
    *value = instance->v[model.time.first];
    return kind == fmi2LastSuccessfulTime ? fmi2OK : fmi2Discard;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Boolean *value) {
    *value = fmi2False;
    return kind == fmi2Terminated ? fmi2OK : fmi2Discard;
}

fmi2Status fmi2GetStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Status *value) { return fmi2Discard; }
fmi2Status fmi2GetIntegerStatus(fmi2Component c, const fmi2StatusKind kind, fmi2Integer *value) { return fmi2Discard; }
fmi2Status fmi2GetStringStatus(fmi2Component c, const fmi2StatusKind kind, fmi2String *value) { return fmi2Discard; }
