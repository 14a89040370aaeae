#include "sparse.h"

enum { PLAIN = -1, PIVOT = -2 };

static void add_up(const int *next, const double *values, double *x) {
    for (int sums = *next++; sums > 0; sums--) {
        const int target = next[0], scale = next[1], *end = next + 3 + 2 * next[2];
        double sum = x[target];
        for (next += 3; next < end; next += 2) sum += values[next[0]] * x[next[1]];
        x[target] = scale == PLAIN ? sum : scale == PIVOT ? -1 / sum : sum * values[scale];
    }
}

void sparse_factorise(const SparsePlan *plan, double *values) {
    if (plan->factorise)
        plan->factorise(values);
    else
        add_up(plan->factorisation, values, values);
}

void sparse_solve(const SparsePlan *plan, const double *values, double *x) {
    if (plan->solve)
        plan->solve(values, x);
    else
        add_up(plan->substitution, values, x);
}
