"""Writes a sparse plan out as straight-line C, which runs faster than its tables."""

from pyorchestrator.compiler.embedded.parts import c_function
from pyorchestrator.compiler.sparse import PIVOT, PLAIN, SparsePlan, Sum, sums_in

MOST_OPERATIONS = 100_000  # past this the code outgrows the processor's cache, and the compiler's patience
STATEMENTS_PER_PART = 100


def unroll(plan: SparsePlan) -> str | None:
    """Return the functions `plan_factorise` and `plan_solve`, unless the plan is too large."""
    if (len(plan.factorisation) + len(plan.substitution)) // 2 > MOST_OPERATIONS:
        return None
    fill_in = set(range(plan.nonzeros, plan.entries)).difference(plan.diagonal)
    factorise = [_statement(step, "a", step.target in fill_in) for step in sums_in(plan.factorisation)]
    solve = [_statement(step, "x", False) for step in sums_in(plan.substitution)]
    factorise_source = c_function("plan_factorise", "double *a", "a", _parts(factorise))
    solve_source = c_function("plan_solve", "const double *a, double *x", "a, x", _parts(solve))
    return factorise_source + solve_source


def _statement(step: Sum, array: str, starts_at_zero: bool) -> str:
    target = f"{array}[{step.target}]"
    terms = [f"a[{entry}]*{array}[{source}]" for entry, source in step.terms]
    if not starts_at_zero:
        terms.insert(1, target)  # second, where it needs no register of its own
    total = "+".join(terms)
    if step.scale == PLAIN:
        return f"{target}={total};"
    if step.scale == PIVOT:
        return f"{target}=-1/({total});"
    return f"{target}=({total})*a[{step.scale}];"


def _parts(statements: list[str]) -> list[list[str]]:
    firsts = range(0, len(statements), STATEMENTS_PER_PART)
    return [statements[first : first + STATEMENTS_PER_PART] for first in firsts]
