"""Finds the columns that qualify another: a sensor's status, or a laboratory's `<` in a cell of its own."""

import re

from pyorchestrator.series.logs import VALUE_WORDS
from pyorchestrator.series.phrases import fold
from pyorchestrator.series.samples.table import SampleTable
from pyorchestrator.series.words import ROLES, TIME

_STATUS = re.compile("|".join([*ROLES["status"].split(), "remarkcode"]))
_NO_SUBJECT = re.compile(r"(?:data|value|result|sample|opc|lab)?(?:code|notation)?\d*")


def marks_of(place: int, table: SampleTable) -> tuple[list[int], list[int]]:
    """Return the places of a column's statuses, and those where its `<` may stand."""
    subjects = {
        other: _STATUS.sub("", word) for other, word in enumerate(table.words) if _STATUS.search(word)
    }
    subjects.pop(place, None)
    bare = [other for other, subject in subjects.items() if _NO_SUBJECT.fullmatch(subject)]
    named = [
        other
        for other in subjects
        if other not in bare and _is_status_of(other, subjects[other], place, table)
    ]
    if table.words[place] in VALUE_WORDS and table.words.count(table.words[place]) == 1:
        statuses = signs = bare
    elif bare and not any(_holds_values(other, table) for other in range(bare[0])):
        # Statuses lead their values. A single one is that of the whole row.
        signs = [other for other in bare if other == place - 1]
        statuses = bare if len(bare) == 1 else signs
    else:  # each is that of the columns between it and the one before
        statuses = [other for other in bare if other > place][:1]
        signs = [other for other in statuses if other == place + 1]
    before = [place - 1] if place and place - 1 not in subjects else []
    return [*named, *statuses], [*named, *signs, *before]


def _is_status_of(status: int, subject: str, place: int, table: SampleTable) -> bool:
    """Beside `NH4-N effluent`, it is enough to write `NH4 status`."""
    if subject in (table.words[place], fold(table.headings[place].text)):
        return True
    neighbours = [other for other in (status - 1, status + 1) if 0 <= other < len(table.words)]
    owner = next((other for other in neighbours if table.words[other].startswith(subject)), None)
    return owner == place and subject not in table.words


def _holds_values(place: int, table: SampleTable) -> bool:
    return table.headings[place].name != TIME and table.has_numbers(place)
