"""The page of a sweep."""

import math
from itertools import islice

from markupsafe import Markup

from pyorchestrator.report.page import render_page
from pyorchestrator.report.text import MISSING, Cell, table
from pyorchestrator.studies.sweep.outcomes import Outcomes
from pyorchestrator.studies.sweep.plots import (
    describe_point,
    output_charts,
    output_title,
    scenario_title,
    sensitivity_charts,
)
from pyorchestrator.studies.sweep.study import Case, Study

MOST_CHARTS = 48
MOST_ROWS = 200


def sweep_page(result: Outcomes) -> str:
    study = result.study
    charts = list(islice(output_charts(result), MOST_CHARTS + 1))
    messages = {"Failed cases": result.failures, "Warnings": result.warnings, "Notes": result.notes}
    return render_page(
        "sweep.html",
        study.title,
        result=result,
        study=study,
        paragraphs=study.paragraphs,
        results=_by_scenario(result) if len(study.points) == 1 else _by_case(result),
        charts=charts[:MOST_CHARTS],
        more_charts=len(charts) > MOST_CHARTS,
        sensitivity=list(islice(sensitivity_charts(result), MOST_CHARTS)),
        published=_published(result),
        messages={title: _messages(result, texts) for title, texts in messages.items() if texts},
        most_rows=MOST_ROWS,
    )


def case_title(study: Study, case: Case) -> str:
    parts = scenario_title(study, case.scenario), describe_point(study, case.point)
    return ", ".join(filter(None, parts)) or ("The plant as it is" if case.point else "Plantwide")


def _by_scenario(result: Outcomes) -> Markup:
    study = result.study
    rows = [[output_title(study, name), *values.tolist()] for name, values in result.outputs.items()]
    return table(["", *(case_title(study, case) for case in result.cases)], rows)


def _by_case(result: Outcomes) -> Markup:
    study = result.study
    scenario = ["Scenario"] if len(study.scenarios) > 1 else []
    rows: list[list[Cell]] = [
        [str(case.index + 1), *(scenario_title(study, case.scenario) for _ in scenario)]
        + [str(value).lower() if isinstance(value, bool) else value for value in case.point]
        + [float(values[case.index]) for values in result.outputs.values()]
        for case in result.cases[:MOST_ROWS]
    ]
    outputs = [output_title(study, name) for name in result.outputs]
    return table(["Case", *scenario, *study.file.parameters, *outputs], rows)


def _published(result: Outcomes) -> dict[tuple[str, str], Markup]:
    """Return a table for each case and source."""
    study = result.study
    groups: dict[tuple[int, str, str], list[list[Cell]]] = {}
    for entry in study.references:
        ours = float(result.outputs[entry.output][entry.case])
        share = (ours - entry.value) / abs(entry.value) if entry.value else math.nan
        difference = f"{100 * share:+,.1f} %" if math.isfinite(share) else MISSING
        theirs = f"{entry.value:,.10g}"  # with the digits that were printed: 0.89, and not 0.8900
        row: list[Cell] = [output_title(study, entry.output), ours, theirs, difference]
        groups.setdefault((entry.case, entry.label, entry.source), []).append(row)
    return {
        (_heading(result, case, label), source): table(
            ["", "Plantwide", label[:1].upper() + label[1:], "Difference"], rows
        )
        for (case, label, source), rows in groups.items()
    }


def _heading(result: Outcomes, case: int, label: str) -> str:
    if len(result.cases) == 1:
        return label[:1].upper() + label[1:]
    title = case_title(result.study, result.cases[case])
    return title if label == "published" else f"{title} ({label})"


def _messages(result: Outcomes, texts: dict[int, str]) -> Markup:
    cases: dict[str, list[int]] = {}
    for index, text in texts.items():
        cases.setdefault(text, []).append(index)
    rows = []
    for text, (first, *others) in islice(cases.items(), MOST_ROWS):
        title = case_title(result.study, result.cases[first])
        rows.append([f"{title}, and {len(others)} more" if others else title, text])
    return table(["Case", "Message"], rows)
