/* LU factorisation of a fixed sparsity pattern, by a plan that compiler/sparse.py makes and explains. */
#ifndef SPARSE_H
#define SPARSE_H

typedef struct {
    int size;     /* rows */
    int nonzeros; /* entries of the pattern; fill-in follows them */
    int entries;  /* with fill-in */
    const int *row, *column; /* of each nonzero */
    const int *diagonal;     /* the entry on each row's diagonal */
    /* The number of sums, and then each as (target, scale, number of terms) and its terms as (entry, source). */
    const int *factorisation, *substitution;
    /* The same two lists as straight-line code, or NULL. */
    void (*factorise)(double *values);
    void (*solve)(const double *values, double *x);
} SparsePlan;

/* `values` are those of -A, with zeros for the fill-in. Factorise them in place, which leaves the inverses of the
   pivots on the diagonal. There is no pivoting: a singular matrix gives non-finite solutions. */
void sparse_factorise(const SparsePlan *plan, double *values);

/* Replace the right-hand side b, given in `x`, by the solution of A x = b. */
void sparse_solve(const SparsePlan *plan, const double *values, double *x);

#endif
