/* Compiled into each FMU, for fmi/built.py. Other tools do not call it, and see a plain FMU.

   A unit's assertions hold for the plant as a whole, but not while the master is still working out the
   flows at the start, nor at an integrator's trial points. So they count only at the ends of steps and at
   events, as in the embedded compiler's FMUs. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "simulation_data.h"
#include "meta/meta_modelica.h"
#include "simulation/solver/model_help.h"
#include "util/omc_error.h"
#include "fmi2Functions.h"
#include "fmi-export/fmu2_model_interface.h"

#define START 1e-3 /* s; events this soon after the initialisation belong to the start */

static _Thread_local char last_message[2048];

/* In place of printing it. */
static void keep_message(int type, int stream, FILE_INFO place, int indent, char *text, int subline, const int *equations) {
    if (place.filename && place.lineStart)
        snprintf(last_message, sizeof last_message, "%s:%d: %s", place.filename, place.lineStart, text);
    else
        snprintf(last_message, sizeof last_message, "%s", text);
}

static void keep_log(void *environment, fmi2String name, fmi2Status status, fmi2String category, fmi2String format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(last_message, sizeof last_message, format, arguments);
    va_end(arguments);
}

FMI2_Export char *plantwide_message(void) { return last_message; }

FMI2_Export fmi2Component plantwide_instantiate(fmi2String name, fmi2String guid, fmi2String resources) {
    static const fmi2CallbackFunctions callbacks = {keep_log, calloc, free, NULL, NULL};
    messageFunction = keep_message;
    return fmi2Instantiate(name, fmi2ModelExchange, guid, resources, &callbacks, fmi2False, fmi2False);
}

/* Call this after instantiation and after each reset. */
FMI2_Export fmi2Status plantwide_prepare(ModelInstance *instance) {
    const fmi2String errors = "logStatusError";
    instance->fmuData->simulationInfo->noThrowAsserts = 1;
    last_message[0] = '\0';
    return fmi2SetDebugLogging(instance, fmi2True, 1, &errors);
}

/* Take the present values as those since the last event. Relations, floor() and the conditions of
   when-equations follow them, but nothing fires: a condition that was true already has no edge. */
FMI2_Export fmi2Status plantwide_remember(ModelInstance *instance) {
    static const char condition[] = "$whenCondition";
    DATA *data = instance->fmuData;
    threadData_t *threadData = instance->threadData;
    volatile fmi2Status status = fmi2Error;
    storePreValues(data);
    for (long i = 0; i < data->modelData->nVariablesBoolean; i++)
        if (!strncmp(data->modelData->booleanVarsData[i].info.name, condition, sizeof condition - 1))
            data->simulationInfo->booleanVarsPre[i] = 1;
    const MemPoolState pool = omc_util_get_pool_state();
    MMC_TRY_INTERNAL(simulationJumpBuffer)
    data->callback->functionDAE(data, threadData);
    status = fmi2OK;
    MMC_CATCH_INTERNAL(simulationJumpBuffer)
    omc_util_restore_pool_state(pool);
    updateRelationsPre(data);
    storeRelations(data);
    storePreValues(data);
    instance->_need_update = 1;
    return status;
}

/* The states lead the real variables, and their derivatives follow. The standard's calls would check and log
   each of them, and copy all variables twice. */
FMI2_Export fmi2Status plantwide_fmi2SetContinuousStates(ModelInstance *instance, const double *states, size_t count) {
    memcpy(instance->fmuData->localData[0]->realVars, states, count * sizeof(double));
    instance->_need_update = 1;
    return fmi2OK;
}

FMI2_Export fmi2Status plantwide_fmi2GetDerivatives(ModelInstance *instance, double *rates, size_t count) {
    DATA *data = instance->fmuData;
    threadData_t *threadData = instance->threadData;
    if (instance->_need_update) {
        const MemPoolState pool = omc_util_get_pool_state();
        MMC_TRY_INTERNAL(simulationJumpBuffer)
        data->callback->functionODE(data, threadData);
        instance->_need_update = 0;
        MMC_CATCH_INTERNAL(simulationJumpBuffer)
        omc_util_restore_pool_state(pool);
        if (instance->_need_update) return fmi2Error;
    }
    memcpy(rates, data->localData[0]->realVars + count, count * sizeof(double));
    return fmi2OK;
}

FMI2_Export fmi2Status plantwide_fmi2CompletedIntegratorStep(ModelInstance *instance, fmi2Boolean final,
                                                             fmi2Boolean *event, fmi2Boolean *terminate) {
    const size_t states = (size_t)instance->fmuData->modelData->nStates;
    SIMULATION_INFO *simulation = instance->fmuData->simulationInfo;
    simulation->noThrowAsserts = 0;
    instance->_need_update = 1;
    /* The FMU's own function takes what the derivatives depend on as up to date. */
    fmi2Status status = states ? fmi2GetDerivatives(instance, instance->states_der, states) : fmi2OK;
    if (status == fmi2OK) status = fmi2CompletedIntegratorStep(instance, final, event, terminate);
    /* One has failed since the last step. If it is on parameters, only an event evaluates it again. */
    if (simulation->needToReThrow) *event = fmi2True;
    simulation->needToReThrow = 0;
    simulation->noThrowAsserts = 1;
    return status;
}

FMI2_Export fmi2Status plantwide_fmi2NewDiscreteStates(ModelInstance *instance, fmi2EventInfo *info) {
    DATA *data = instance->fmuData;
    data->simulationInfo->noThrowAsserts = data->localData[0]->timeValue < instance->startTime + START;
    const fmi2Status status = fmi2NewDiscreteStates(instance, info);
    data->simulationInfo->noThrowAsserts = 1;
    return status;
}
