/* FMI 3.0, model exchange and co-simulation, over an Instance. All variables are scalars of Float64. */
#include "fmi3Functions.h"

typedef fmi3Status Status;
typedef fmi3LogMessageCallback Logger;
#define OK fmi3OK
#define DISCARD fmi3Discard
#define ERROR fmi3Error

#include "component.h"

#define ONE_EACH "every variable has exactly one value"

typedef const fmi3ValueReference *References;

static void log_error(const Component *component) {
    component->logger(component->environment, fmi3Error, "logStatusError", component->instance.message);
}

const char *fmi3GetVersion(void) { return fmi3Version; }

fmi3Status fmi3SetDebugLogging(fmi3Instance c, fmi3Boolean on, size_t count, const fmi3String categories[]) {
    return c ? fmi3OK : fmi3Error;
}

fmi3Instance fmi3InstantiateModelExchange(fmi3String name, fmi3String token, fmi3String resources, fmi3Boolean visible,
                                          fmi3Boolean logging, fmi3InstanceEnvironment environment, Logger logger) {
    return instantiate(name, token, EVENT, logger, environment);
}

fmi3Instance fmi3InstantiateCoSimulation(fmi3String name, fmi3String token, fmi3String resources, fmi3Boolean visible,
                                         fmi3Boolean logging, fmi3Boolean uses_event_mode, fmi3Boolean may_return_early,
                                         References intermediates, size_t count, fmi3InstanceEnvironment environment,
                                         Logger logger, fmi3IntermediateUpdateCallback update) {
    Component *component = instantiate(name, token, STEPPING, logger, environment);
    if (require(component, !uses_event_mode, "co-simulation has no event mode") == fmi3OK) return component;
    free_component(component);
    return NULL;
}

fmi3Instance fmi3InstantiateScheduledExecution(fmi3String name, fmi3String token, fmi3String resources,
                                               fmi3Boolean visible, fmi3Boolean logging,
                                               fmi3InstanceEnvironment environment, Logger logger,
                                               fmi3ClockUpdateCallback update, fmi3LockPreemptionCallback lock,
                                               fmi3UnlockPreemptionCallback unlock) {
    if (logger) logger(environment, fmi3Error, "logStatusError", "there is no scheduled execution");
    return NULL;
}

fmi3Status fmi3EnterInitializationMode(fmi3Instance c, fmi3Boolean has_tolerance, fmi3Float64 tolerance,
                                       fmi3Float64 start, fmi3Boolean has_stop, fmi3Float64 stop) {
    if (set_up_experiment(c, has_tolerance, tolerance, start, has_stop, stop) != fmi3OK) return fmi3Error;
    return change_mode(c, INSTANTIATED, INITIALISING);
}

fmi3Status fmi3ExitInitializationMode(fmi3Instance c) { return exit_initialisation(c); }
fmi3Status fmi3Terminate(fmi3Instance c) { return change_mode(c, ANY, TERMINATED); }
fmi3Status fmi3Reset(fmi3Instance c) { return reset(c); }
void fmi3FreeInstance(fmi3Instance c) { free_component(c); }

fmi3Status fmi3GetFloat64(fmi3Instance c, References references, size_t count, fmi3Float64 values[], size_t size) {
    IN_MODES(ANY);
    if (count != size) return require(c, false, ONE_EACH);
    return report(component, instance_get(instance, references, count, values));
}

fmi3Status fmi3SetFloat64(fmi3Instance c, References references, size_t count, const fmi3Float64 values[], size_t size) {
    IN_MODES(WRITABLE);
    if (count != size) return require(c, false, ONE_EACH);
    return report(component, instance_set(instance, references, count, values));
}

fmi3Status fmi3GetFMUState(fmi3Instance c, fmi3FMUState *state) { return save_state(c, state); }
fmi3Status fmi3SetFMUState(fmi3Instance c, fmi3FMUState state) { return restore_state(c, state); }
fmi3Status fmi3FreeFMUState(fmi3Instance c, fmi3FMUState *state) { return free_state(state); }
fmi3Status fmi3SerializedFMUStateSize(fmi3Instance c, fmi3FMUState state, size_t *size) { return *size = saved_size(), fmi3OK; }

fmi3Status fmi3SerializeFMUState(fmi3Instance c, fmi3FMUState state, fmi3Byte bytes[], size_t size) {
    return serialise_state(c, state, bytes, size);
}

fmi3Status fmi3DeserializeFMUState(fmi3Instance c, const fmi3Byte bytes[], size_t size, fmi3FMUState *state) {
    return deserialise_state(c, bytes, size, state);
}

fmi3Status fmi3GetDirectionalDerivative(fmi3Instance c, References unknowns, size_t unknown_count, References knowns,
                                        size_t known_count, const fmi3Float64 seed[], size_t seed_size,
                                        fmi3Float64 result[], size_t result_size) {
    if (known_count != seed_size || unknown_count != result_size) return require(c, false, ONE_EACH);
    return differentiate(c, unknowns, unknown_count, knowns, known_count, seed, result);
}

/* Model exchange */

fmi3Status fmi3EnterEventMode(fmi3Instance c) { return change_mode(c, EVENT | CONTINUOUS, EVENT); }
fmi3Status fmi3EnterContinuousTimeMode(fmi3Instance c) { return change_mode(c, EVENT, CONTINUOUS); }
fmi3Status fmi3SetTime(fmi3Instance c, fmi3Float64 time) { return set_time(c, time); }
fmi3Status fmi3GetNumberOfContinuousStates(fmi3Instance c, size_t *count) { return *count = STATE_COUNT, fmi3OK; }
fmi3Status fmi3GetNumberOfEventIndicators(fmi3Instance c, size_t *count) {
    return *count = (size_t)model.indicators.count, fmi3OK;
}

fmi3Status fmi3UpdateDiscreteStates(fmi3Instance c, fmi3Boolean *again, fmi3Boolean *terminate, fmi3Boolean *new_nominals,
                                    fmi3Boolean *new_states, fmi3Boolean *has_next, fmi3Float64 *next) {
    *again = *terminate = *new_nominals = fmi3False;
    *new_states = model.resets.count > 0;
    const fmi3Status status = update_discrete_states(c, next);
    *has_next = status == fmi3OK && isfinite(*next);
    return status;
}

fmi3Status fmi3GetEventIndicators(fmi3Instance c, fmi3Float64 indicators[], size_t count) {
    return copy_indicators(c, indicators, count);
}

fmi3Status fmi3CompletedIntegratorStep(fmi3Instance c, fmi3Boolean final, fmi3Boolean *event, fmi3Boolean *terminate) {
    *event = *terminate = fmi3False;
    return complete_step(c);
}

fmi3Status fmi3SetContinuousStates(fmi3Instance c, const fmi3Float64 x[], size_t count) { return set_states(c, x, count); }

#define STATE_GETTER(Name, wanted, span)                                          \
    fmi3Status fmi3Get##Name(fmi3Instance c, fmi3Float64 values[], size_t count) { \
        return copy_states(c, wanted, model.span.first, values, count);           \
    }
STATE_GETTER(ContinuousStates, SETTLED, states)
STATE_GETTER(ContinuousStateDerivatives, RATES, rates)
STATE_GETTER(NominalsOfContinuousStates, SET_UP, nominals)

/* Co-simulation */

fmi3Status fmi3DoStep(fmi3Instance c, fmi3Float64 time, fmi3Float64 step, fmi3Boolean final, fmi3Boolean *event,
                      fmi3Boolean *terminate, fmi3Boolean *returned_early, fmi3Float64 *reached) {
    const fmi3Status status = do_step(c, time, step);
    *event = *terminate = *returned_early = fmi3False;
    *reached = c ? ((Component *)c)->instance.v[model.time.first] : time;
    return status;
}

/* What the model lacks. Asking for none of it is no error. */

#define NONE(function, what, ...) \
    fmi3Status function(fmi3Instance c, __VA_ARGS__) { return require(c, count == 0, "there are no " what); }
#define ABSENT_TYPE(Type)                                                                                 \
    NONE(fmi3Get##Type, #Type " variables", References r, size_t count, fmi3##Type values[], size_t size) \
    NONE(fmi3Set##Type, #Type " variables", References r, size_t count, const fmi3##Type values[], size_t size)
ABSENT_TYPE(Float32) ABSENT_TYPE(Boolean) ABSENT_TYPE(String)
ABSENT_TYPE(Int8) ABSENT_TYPE(Int16) ABSENT_TYPE(Int32) ABSENT_TYPE(Int64)
ABSENT_TYPE(UInt8) ABSENT_TYPE(UInt16) ABSENT_TYPE(UInt32) ABSENT_TYPE(UInt64)
NONE(fmi3GetBinary, "Binary variables", References r, size_t count, size_t sizes[], fmi3Binary values[], size_t size)
NONE(fmi3SetBinary, "Binary variables", References r, size_t count, const size_t sizes[], const fmi3Binary v[], size_t size)
NONE(fmi3GetOutputDerivatives, "output derivatives", References r, size_t count, const fmi3Int32 orders[], fmi3Float64 v[], size_t size)
NONE(fmi3GetClock, "clocks", References r, size_t count, fmi3Clock values[])
NONE(fmi3SetClock, "clocks", References r, size_t count, const fmi3Clock values[])
NONE(fmi3GetIntervalDecimal, "clocks", References r, size_t count, fmi3Float64 intervals[], fmi3IntervalQualifier q[])
NONE(fmi3SetIntervalDecimal, "clocks", References r, size_t count, const fmi3Float64 intervals[])
NONE(fmi3GetIntervalFraction, "clocks", References r, size_t count, fmi3UInt64 above[], fmi3UInt64 below[], fmi3IntervalQualifier q[])
NONE(fmi3SetIntervalFraction, "clocks", References r, size_t count, const fmi3UInt64 above[], const fmi3UInt64 below[])
NONE(fmi3GetShiftDecimal, "clocks", References r, size_t count, fmi3Float64 shifts[])
NONE(fmi3SetShiftDecimal, "clocks", References r, size_t count, const fmi3Float64 shifts[])
NONE(fmi3GetShiftFraction, "clocks", References r, size_t count, fmi3UInt64 above[], fmi3UInt64 below[])
NONE(fmi3SetShiftFraction, "clocks", References r, size_t count, const fmi3UInt64 above[], const fmi3UInt64 below[])

#define UNSUPPORTED(function, ...) \
    fmi3Status function(__VA_ARGS__) { return require(c, false, #function " is not supported"); }
UNSUPPORTED(fmi3EnterConfigurationMode, fmi3Instance c)
UNSUPPORTED(fmi3ExitConfigurationMode, fmi3Instance c)
UNSUPPORTED(fmi3EvaluateDiscreteStates, fmi3Instance c)
UNSUPPORTED(fmi3EnterStepMode, fmi3Instance c)
UNSUPPORTED(fmi3ActivateModelPartition, fmi3Instance c, fmi3ValueReference clock, fmi3Float64 time)
UNSUPPORTED(fmi3GetNumberOfVariableDependencies, fmi3Instance c, fmi3ValueReference reference, size_t *count)
UNSUPPORTED(fmi3GetVariableDependencies, fmi3Instance c, fmi3ValueReference reference, size_t own_elements[],
            fmi3ValueReference knowns[], size_t their_elements[], fmi3DependencyKind kinds[], size_t count)
UNSUPPORTED(fmi3GetAdjointDerivative, fmi3Instance c, References unknowns, size_t unknown_count, References knowns,
            size_t known_count, const fmi3Float64 seed[], size_t seed_size, fmi3Float64 result[], size_t result_size)
