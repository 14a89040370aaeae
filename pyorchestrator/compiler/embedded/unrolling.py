"""Writes a sparse plan out as straight-line C, which runs faster than its tables."""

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
    return _function("plan_factorise", "double *a", "a", factorise) + _function(
        "plan_solve", "const double *restrict a, double *restrict x", "a, x", solve
    )


def _statement(step: Sum, array: str, starts_at_zero: bool) -> str:
    target = f"{array}[{step.target}]"
    terms = [f"a[{entry}]*{array}[{source}]" for entry, source in step.terms]
    if not starts_at_zero:
        terms.insert(1, target)  # second, where it needs no register of its own
    form = {PLAIN: "{}", PIVOT: "-1/({})"}.get(step.scale, f"({{}})*a[{step.scale}]")
    return f"{target}={form.format('+'.join(terms))};"


def _function(name: str, parameters: str, arguments: str, statements: list[str]) -> str:
    firsts = range(0, len(statements), STATEMENTS_PER_PART)
    bodies = ("\n".join(statements[first : first + STATEMENTS_PER_PART]) for first in firsts)
    parts = "".join(f"PART {name}_{k}({parameters}) {{\n{body}\n}}\n" for k, body in enumerate(bodies))
    calls = "".join(f" {name}_{k}({arguments});" for k in range(len(firsts)))
    return f"{parts}static void {name}({parameters}) {{{calls} }}\n"
