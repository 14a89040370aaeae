/* Directional derivatives, from the same linearisation that the integrator uses. */
#include <string.h>

#include "instance.h"

static bool set_seeds(Instance *instance, const unsigned *knowns, size_t count, const double *seed) {
    double *v = instance->v;
    memset(v + model.seeds.first, 0, (size_t)model.seeds.count * sizeof(double));
    memset(v + model.input_slopes.first, 0, (size_t)model.input_slopes.count * sizeof(double));
    for (size_t k = 0; k < count; k++) {
        const int slot = knowns[k] < (unsigned)model.variable_count ? model.variables[knowns[k]].slot : -1;
        if (within(model.states, slot))
            v[model.seeds.first + slot - model.states.first] = seed[k];
        else if (within(model.inputs, slot))
            v[model.input_slopes.first + slot - model.inputs.first] = seed[k];
        else if (!within(model.quadratures, slot))
            return instance_fail(instance, "value reference %u is neither a state nor an input", knowns[k]);
    }
    return true;
}

/* Find how the algebraic unknowns follow the seeds, and leave the states' rates in `changes`. */
static void propagate(Instance *instance, double *changes, double *matrix) {
    const SparsePlan *plan = &model.plan;
    const int states = model.states.count;
    double *v = instance->v, *seeds = v + model.seeds.first;
    const double *jacobian = v + model.jacobian.first, *trend = v + model.trend.first;

    v[model.time_slope.first] = 0;
    model.linearise(v);
    memset(matrix, 0, (size_t)plan->entries * sizeof(double));
    for (int k = 0; k < plan->nonzeros; k++) matrix[k] = plan->row[k] < states ? 0 : jacobian[k];
    for (int i = 0; i < states; i++) matrix[plan->diagonal[i]] = -1, changes[i] = trend[i];
    for (int i = states; i < plan->size; i++) seeds[i] = trend[i];
    sparse_factorise(plan, matrix);
    sparse_solve(plan, matrix, seeds);
    for (int k = 0; k < plan->nonzeros; k++)
        if (plan->row[k] < states) changes[plan->row[k]] += jacobian[k] * seeds[plan->column[k]];
    v[model.time_seed.first] = 1;
    model.follow_quadratures(v);
    model.follow_outputs(v);
    v[model.time_slope.first] = 1;
}

static bool collect(Instance *instance, const unsigned *unknowns, size_t count, const double *changes, double *result) {
    for (size_t k = 0; k < count; k++) {
        const Variable *variable = unknowns[k] < (unsigned)model.variable_count ? model.variables + unknowns[k] : NULL;
        if (!variable || (variable->output < 0 && !within(model.rates, variable->slot)))
            return instance_fail(instance, "value reference %u is neither a derivative nor an output", unknowns[k]);
        const int row = variable->slot - model.rates.first;
        result[k] = variable->output >= 0      ? instance->v[model.output_changes.first + variable->output]
                    : row < model.states.count ? changes[row]
                                               : instance->v[model.quadrature_changes.first + row - model.states.count];
    }
    return true;
}

bool instance_differentiate(Instance *instance, const unsigned *unknowns, size_t unknown_count,
                            const unsigned *knowns, size_t known_count, const double *seed, double *result) {
    double *changes = instance->integrator.work, *slopes = instance->v + model.input_slopes.first;
    const size_t slope_bytes = (size_t)model.input_slopes.count * sizeof(double);
    if (!instance_refresh(instance, SOLVED)) return false;
    memcpy(instance->first_inputs, slopes, slope_bytes);
    const bool has_seeds = set_seeds(instance, knowns, known_count, seed);
    if (has_seeds) propagate(instance, changes, changes + model.plan.size);
    memcpy(slopes, instance->first_inputs, slope_bytes);
    return has_seeds && collect(instance, unknowns, unknown_count, changes, result);
}
