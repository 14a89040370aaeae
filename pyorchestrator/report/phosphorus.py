"""Tells where the phosphorus goes, on a page and in words."""

from markupsafe import Markup

from pyorchestrator.master.contents import matrices_of
from pyorchestrator.matrices import Matrix
from pyorchestrator.plant import Plant
from pyorchestrator.report.charts import bar_chart
from pyorchestrator.report.terms import Account, amount, entering, other_fates, with_shares
from pyorchestrator.report.text import Summary, number

WORTH_A_WORD = 0.01


def phosphorus_charts(summary: Summary, plant: Plant) -> list[Markup]:
    if not (account := _account(summary)):
        return []
    fates = {
        f"{stream}: {_form(form, plant.streams[stream].matrix)}": load
        for stream, forms in account["forms"].items()
        for form, load in forms.items()
    }
    fates |= {"declared by interfaces": -amount(account, "declared")} | other_fates(account)
    matrices = {matrix.name: matrix for matrix in matrices_of(plant)}
    bound = {
        f"{_form(form, matrices[name])}, in {name}": load
        for name, forms in account["bound"].items()
        for form, load in forms.items()
    }
    charts = (
        (
            "Where phosphorus goes",
            fates,
            f"{number(entering(account))} kg/d enter with the influent and by dosing.",
        ),
        (
            "Phosphorus that the reactors bind",
            bound,
            "The net amount in all reactors of a matrix. What they release is negative.",
        ),
        (
            "Phosphorus that the sludge line returns",
            account["returns"],
            "The water line has to remove it again.",
        ),
    )
    return [
        bar_chart(f"{title}, kg/d", {"": shown}, note)
        for title, loads, note in charts
        if (shown := with_shares(loads, entering(account)))
    ]


def phosphorus_in_words(summary: Summary, plant: Plant) -> list[str]:
    if not (account := _account(summary)):
        return []
    least, fates = WORTH_A_WORD * entering(account), []
    for stream, forms in account["forms"].items():
        matrix = plant.streams[stream].matrix
        solids = [
            f"{number(load, 3)} as {_form(form, matrix)}"
            for form, load in forms.items()
            if form in matrix.names and load > least
        ]
        detail = f" ({', '.join(solids)})" if solids else ""
        fates.append(f"{number(account['outflows'][stream], 3)} with {stream}{detail}")
    lines = [f"Phosphorus, kg/d: {number(entering(account), 3)} enter. Out go {', '.join(fates)}."]
    if returns := [f"{number(load, 3)} with {stream}" for stream, load in account["returns"].items()]:
        lines.append(f"The sludge line returns {', '.join(returns)}.")
    return lines


def _account(summary: Summary) -> Account | None:
    account = summary["ledger"].get("P", {})
    return account if account.get("forms") and entering(account) > 0 else None


def _form(form: str, matrix: Matrix) -> str:
    """Name a component by its description, up to the first comma."""
    if form not in matrix.names:
        return form.replace("_", " ")
    text = matrix.component(form).description.partition(",")[0]
    return text[:1].lower() + text[1:] if text[1:2].islower() else text or form
