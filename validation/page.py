"""Writes the validation page of the docs."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from validation.cases import Case, Cause, Place
from validation.rows import Row, Value, Verdict
from validation.tables import COUNT_HEADINGS, DIGITS, HEADINGS, Cells, count_cells, row_cells

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "validation.md"
PAGE_COMPILER = "embedded"
INTRODUCTION = Path(__file__).with_name("introduction.md")

Tables = Mapping[Place, Sequence[Row]]


def validation_page(cases: Mapping[str, Case], tables: Tables) -> str:
    # All that the page says follows from the digits that it shows, so it can be checked without a run.
    tables = {
        place: [replace(row, worst=_rounded(row.worst)) for row in rows] for place, rows in tables.items()
    }
    counts = count_cells([row for rows in tables.values() for row in rows])
    introduction = INTRODUCTION.read_text(encoding="utf-8").format(
        compiler=PAGE_COMPILER,
        counts=_table(COUNT_HEADINGS, "lrrrrr", counts),
        misses=_table(("Case", "Known miss", "Rows", "Cause"), "llrl", _miss_cells(cases)),
    )
    blocks = [introduction]
    for name, case in cases.items():
        blocks += [f"## {case.title}", case.source]
        for cause in case.causes.values():
            blocks += [f"### {cause.title}", cause.text if cause.traced else f"Cause unknown. {cause.text}"]
        for key, run in case.runs.items():
            if rows := tables[name, key]:
                lines = [_linked_cells(row, case) for row in rows]
                blocks += [f"### {run.title}", run.note, _table(HEADINGS, "lrrlrrl", lines)]
    return "\n\n".join(block.strip() for block in blocks if block) + "\n"


def _rounded(value: Value) -> Value:
    ours, theirs = (float(f"{number:.{DIGITS}g}") for number in (value.ours, value.theirs))
    return Value(ours, theirs if value.check.reference == "own-run" else value.theirs, value.check)


def _table(headings: Cells, alignment: str, lines: Iterable[Cells]) -> str:
    rule = tuple("---:" if side == "r" else "---" for side in alignment)
    return "\n".join(f"| {' | '.join(line)} |" for line in (headings, rule, *lines))


def _link(text: str, cause: Cause) -> str:
    anchor = re.sub(r"[^\w -]", "", cause.title).lower().replace(" ", "-")
    return f"[{text}](#{anchor})"


def _linked_cells(row: Row, case: Case) -> Cells:
    *cells, result = row_cells(row)
    if row.worst.verdict is Verdict.KNOWN_MISS and (miss := row.worst.check.miss):
        cause = case.causes[miss.cause]
        result = f"**{result}**: {_link(miss.cause if cause.traced else 'cause unknown', cause)}"
    return *cells, result


def _miss_cells(cases: Mapping[str, Case]) -> Iterable[Cells]:
    for case in cases.values():
        checks = [check for run in case.runs.values() for check in run.checks.values()]
        counts = Counter(check.miss.cause for check in checks if check.miss)
        for key, cause in case.causes.items():
            yield (
                case.title,
                _link(cause.title, cause),
                str(counts[key]),
                "traced" if cause.traced else "unknown",
            )
