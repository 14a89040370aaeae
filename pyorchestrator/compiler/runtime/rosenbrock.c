#include "rosenbrock.h"

#include <math.h>
#include <string.h>

#define SMALLEST_STEP 1e-10 /* s */
#define MOST_STEPS 500000   /* in one call */
#define NEGLIGIBLE 1e-150   /* what washes out must not reach the denormal numbers, which are slow */
#define SAFETY 0.9
#define MOST_GROWTH 6.0
#define MOST_SHRINKAGE 0.2
#define STRETCH 1.1 /* of a step, to save a short one at the end */

/* Compiled twice, and chosen at loading. AVX takes four states at a time, with the same results to the last bit. */
#if defined(__x86_64__) && defined(__GLIBC__) && __GNUC__ >= 8 && !defined(__clang__)
#define ALSO_WITH_AVX __attribute__((target_clones("avx", "default")))
#else
#define ALSO_WITH_AVX
#endif

typedef struct {
    double *u1, *u2, *u3, *u4, *point, *errors, *matrix;
} Stages;

size_t rosenbrock_work(const SparsePlan *plan) { return 6 * (size_t)plan->size + (size_t)plan->entries + 1; }

const char *rosenbrock_reason(Outcome outcome) {
    switch (outcome) {
        case NOT_FINITE: return "its rate of change is not finite";
        case STEP_TOO_SMALL: return "it grows without bound, or leaves the range in which the equations hold";
        case TOO_MANY_STEPS: return "it changes too fast to follow";
        default: return "";
    }
}

static double finite_or_zero(double value) { return isfinite(value) ? value : 0; }

static void factorise(const System *system, double h, bool drop_infinite, double *matrix) {
    const SparsePlan *plan = system->plan;
    memcpy(matrix, system->jacobian, (size_t)plan->nonzeros * sizeof(double));
    /* A slope can be infinite where the function is not, as that of sqrt(x) at 0. */
    for (int k = 0; drop_infinite && k < plan->nonzeros; k++) matrix[k] = finite_or_zero(matrix[k]);
    memset(matrix + plan->nonzeros, 0, (size_t)(plan->entries - plan->nonzeros) * sizeof(double));
    for (int i = 0; i < system->states; i++) matrix[plan->diagonal[i]] -= 2 / h;
    sparse_factorise(plan, matrix);
}

/* Try a step, and leave its end in stages->point and its error in stages->u4. Return f near that end, or NULL. */
ALSO_WITH_AVX
static const double *attempt(const System *system, const Stages *stages, double time, double h, bool drop_infinite) {
    const SparsePlan *plan = system->plan;
    const int n = system->states, size = plan->size;
    const double *f = system->slope, *y = system->y, rate = 1 / h;
    double *restrict u1 = stages->u1, *restrict u2 = stages->u2, *restrict u3 = stages->u3;
    double *restrict u4 = stages->u4, *restrict point = stages->point;

    factorise(system, h, drop_infinite, stages->matrix);
    /* The diagonal holds the pivots' inverses. An infinite slope would hold its state still, with no error. */
    for (int i = 0; i < size; i++)
        if (stages->matrix[plan->diagonal[i]] == 0) return NULL;
    for (int i = 0; i < size; i++) u1[i] = 0.5 * h * system->trend[i];
    for (int i = 0; drop_infinite && i < size; i++) u1[i] = finite_or_zero(u1[i]);
    for (int i = 0; i < size; i++) u2[i] = 3 * u1[i];
    for (int i = 0; i < n; i++) u1[i] += f[i];
    sparse_solve(plan, stages->matrix, u1);
    for (int i = 0; i < n; i++) u2[i] += f[i] + 4 * rate * u1[i];
    sparse_solve(plan, stages->matrix, u2);

    for (int i = 0; i < size; i++) point[i] = y[i] + 2 * u1[i];
    if (!(f = system->evaluate(system->context, 3, time + h, point))) return NULL;
    for (int i = 0; i < n; i++) u3[i] = f[i] + rate * (u1[i] - u2[i]);
    for (int i = n; i < size; i++) u3[i] = u4[i] = 0;
    sparse_solve(plan, stages->matrix, u3);

    for (int i = 0; i < size; i++) point[i] += u3[i];
    if (!(f = system->evaluate(system->context, 4, time + h, point))) return NULL;
    for (int i = 0; i < n; i++) u4[i] = f[i] + rate * (u1[i] - u2[i] - 8.0 / 3 * u3[i]);
    sparse_solve(plan, stages->matrix, u4);
    for (int i = 0; i < size; i++) point[i] += u4[i];
    return f;
}

/* Rates see a negative concentration as zero. A stiff state that runs out is then mirrored from y to -y, and the
   method's own estimate sees no error. So a fall below zero counts as one, unless the final rate accounts for it. */
static double overshoot(double after, double final_change) { return fmin(final_change, 0) - after; }

/* Just above 0, the slope of sqrt(x) is so steep that the method takes x for stiff, and hardly moves it. A
   stiff state's rate would then have changed. So a rate that stays, and was not followed, counts as an error. */
static double stall(double first_change, double final_change, double change) {
    const double due = fabs(first_change), unfollowed = fabs(change) < 0.1 * due ? due : 0;
    return fabs(final_change - first_change) < 0.01 * due ? unfollowed : 0;
}

static double size_of(double before, double after, double nominal) {
    return (fabs(before) > fabs(after) ? fabs(before) : fabs(after)) + 0.1 * nominal;
}

/* The root of the mean square. A fall below zero is not thinned out by the other states, since nothing mends it.
   The first loop has no branch and no sum, so that the compiler takes several states at a time. */
ALSO_WITH_AVX
static double error_norm(const System *system, const Stages *stages, const double *final_rates, double h,
                         double tolerance) {
    const double *before = system->y, *after = stages->point, *first_rates = system->slope, *nominal = system->nominal;
    double *restrict errors = stages->errors, squares = 0, deepest = 0;
    for (int i = 0, n = system->states; i < n; i++)
        errors[i] = (fabs(stages->u4[i]) + stall(h * first_rates[i], h * final_rates[i], after[i] - before[i])) /
                    size_of(before[i], after[i], nominal[i]);
    for (int i = 0; i < system->states; i++) {
        squares += errors[i] * errors[i];
        if (after[i] < 0 && before[i] >= 0)
            deepest = fmax(deepest, overshoot(after[i], h * final_rates[i]) / size_of(before[i], after[i], nominal[i]));
    }
    return system->states ? (sqrt(squares / system->states) + deepest) / tolerance : 0;
}

/* The state that changes fastest for its size, or the first whose rate is not finite. */
static int fastest_state(const System *system) {
    int fastest = 0;
    double most = 0;
    for (int i = 0; i < system->states; i++) {
        const double speed = fabs(system->slope[i]) / (fabs(system->y[i]) + system->nominal[i]);
        if (!isfinite(system->slope[i])) return i;
        if (speed > most) most = speed, fastest = i;
    }
    return fastest;
}

static Outcome fail(Integrator *integrator, const System *system, Outcome outcome) {
    integrator->culprit = fastest_state(system);
    return isfinite(system->slope[integrator->culprit]) ? outcome : NOT_FINITE;
}

Outcome rosenbrock_advance(Integrator *integrator, const System *system, double duration) {
    const int size = system->plan->size;
    double *const work = integrator->work;
    const Stages stages = {work,            work + size,     work + 2 * size, work + 3 * size,
                           work + 4 * size, work + 5 * size, work + 6 * size};

    integrator->elapsed = 0;
    for (int steps = 0; integrator->elapsed < duration; steps++) {
        const double time = integrator->elapsed, remaining = duration - time;
        double h, longest = INFINITY;
        if (!system->linearise(system->context, time, system->y)) return STOPPED;
        if (steps > MOST_STEPS) return fail(integrator, system, TOO_MANY_STEPS);
        for (bool drop_infinite = false, was_rejected = false;;) {
            h = remaining / ceil(remaining / (STRETCH * integrator->step));
            if (h > longest) h = longest;
            const double *rates = attempt(system, &stages, time, h, drop_infinite);
            const double error = rates ? error_norm(system, &stages, rates, h, integrator->tolerance) : NAN;
            if (system->shorten && isfinite(error) && (longest = system->shorten(system->context, time, h, stages.point)) < h)
                continue;
            const double factor = isfinite(error) ? SAFETY / cbrt(error + 1e-30) : 0;
            if (error <= 1) {
                /* A step that the end of the interval cut short says little about a longer one. */
                integrator->step = fmin(h * factor, fmax(was_rejected ? h : h * MOST_GROWTH, integrator->step));
                break;
            }
            /* A second rejection tells of a kink, where the error falls more slowly than `factor` assumes. */
            if (drop_infinite || isfinite(error)) {
                integrator->step = h * (was_rejected ? MOST_SHRINKAGE : fmax(factor, MOST_SHRINKAGE));
                was_rejected = true;
            }
            drop_infinite = drop_infinite || !isfinite(error);
            if (integrator->step < SMALLEST_STEP) return fail(integrator, system, STEP_TOO_SMALL);
            if (system->reject && !system->reject(system->context)) return STOPPED;
        }
        for (int i = 0; i < size; i++) {
            stages.u1[i] = (5 * stages.u1[i] - stages.u2[i] - stages.u3[i]) * (1.0 / 6) + 0.5 * stages.u4[i];
            system->y[i] = fabs(stages.point[i]) < NEGLIGIBLE ? 0 : stages.point[i];
        }
        integrator->elapsed = h == remaining ? duration : time + h;
        if (!system->accept(system->context, integrator->elapsed, h, system->y, stages.u1)) return STOPPED;
    }
    return REACHED;
}
