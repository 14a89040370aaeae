"""Finds the cells that give a wanted column: under its heading, or beside its tag in a log."""

from dataclasses import dataclass, replace

from pyorchestrator.errors import Page, nearest_name, see
from pyorchestrator.series.logs import TAG_WORDS, UNIT_WORDS, VALUE_WORDS, place_of
from pyorchestrator.series.phrases import fold
from pyorchestrator.series.samples.headings import closeness, loose, split_heading
from pyorchestrator.series.samples.marks import marks_of
from pyorchestrator.series.samples.table import SampleTable
from pyorchestrator.series.samples.wanted import ColumnError, Wanted
from pyorchestrator.series.tables import Cell
from pyorchestrator.series.tables.sheet import cell_text, quoted, quoted_list

MOST_LISTED = 30

_SITE_WORDS = (
    "stream",
    "site",
    "location",
    "station",
    "samplepoint",
    "samplingpoint",
    "tank",
    "reactor",
    "bottle",
)


@dataclass(frozen=True)
class ColumnSelection:
    """Where a wanted column's samples are. Each place is that of a column in the file."""

    index: int  # among the wanted
    wanted: Wanted
    heading: str
    place: int
    unit: str  # as the heading or the row of units has it
    conditions: dict[int, str]  # the text that a row must have at a place
    tag_place: int | None  # in a log, whose rows count if they have the wanted tag
    unit_place: int | None  # in a log, where each row has its unit
    status_places: list[int]
    sign_places: list[int]  # where a `<` may stand apart from its number
    site_place: int | None  # says where a row's sample was taken, and no condition asks

    @property
    def places(self) -> set[int]:
        marks = (*self.status_places, *self.sign_places)
        optional = (self.tag_place, self.unit_place, self.site_place)
        return {self.place, *self.conditions, *marks, *(place for place in optional if place is not None)}

    def error(self, message: str) -> ColumnError:
        return ColumnError(self.index, message)


def find_selection(index: int, wanted: Wanted, table: SampleTable) -> ColumnSelection:
    tag_place, value_place = place_of(TAG_WORDS, table.words), place_of(VALUE_WORDS, table.words)
    place = _closest(index, wanted, table)
    if place is not None:
        tag_place = None  # it has a column, so it is not a log's tag
    elif tag_place is not None and value_place is not None:
        place = value_place
    else:
        raise ColumnError(index, _no_column(wanted.column, table))
    heading = table.headings[place]
    conditions = {_condition_place(index, name, table): str(text) for name, text in wanted.where.items()}
    return ColumnSelection(
        index,
        wanted,
        heading.text,
        place,
        heading.unit or split_heading(heading.text, wanted)[1],
        conditions,
        tag_place,
        _unit_place(place, value_place, table),
        *marks_of(place, table),
        None if conditions else place_of(_SITE_WORDS, table.words),
    )


def selected(
    selection: ColumnSelection, table: SampleTable, cells: dict[int, list[Cell]]
) -> tuple[ColumnSelection, list[int]]:
    """Return the rows that meet the selection's conditions. In a log, its tag becomes its heading."""
    rows = list(range(len(cells[selection.place])))
    if selection.tag_place is not None:
        tags = [cell_text(cell) for cell in cells[selection.tag_place]]
        tag = _closest_tag(selection, list(dict.fromkeys(tags)), table)
        rows = [row for row in rows if tags[row] == tag]
        selection = replace(
            selection, heading=tag, unit=split_heading(tag, selection.wanted)[1] or selection.unit
        )
    for place, text in selection.conditions.items():
        found = list(dict.fromkeys(cell_text(cells[place][row]) for row in rows))
        fitting = {cell for cell in found if _plain(cell) == _plain(text)}
        if not fitting:
            others = " that fits the rest" if len(rows) < len(cells[place]) else ""
            fault = f"no row of {table.name}{others} has {quoted(text)} under"
            raise selection.error(
                f"{fault} {quoted(table.headings[place].text)}. {_offer(text, found, 'It has')}"
            )
        rows = [row for row in rows if cell_text(cells[place][row]) in fitting]
    return selection, rows


def _plain(text: str) -> str:
    return loose(text).casefold().rstrip(".,;:*")


def _best_places(scores: list[int]) -> list[int]:
    """Return the places of the highest score, unless that is 0."""
    best = max(scores, default=0)
    return [place for place, score in enumerate(scores) if score and score == best]


def _closest(index: int, wanted: Wanted, table: SampleTable) -> int | None:
    scores = [
        closeness(wanted, heading.text, heading.unit) if heading.text else 0 for heading in table.headings
    ]
    places = _best_places(scores)
    if len(places) > 1:
        texts = [table.headings[place].text for place in places]
        numbers = " and ".join(str(place + 1) for place in places)
        fix = "Write the whole heading." if len(set(texts)) > 1 else "Give each its own heading."
        fault = f"{quoted(wanted.column)} could be columns {numbers} of {table.name}: {quoted_list(texts)}"
        raise ColumnError(index, f"{fault}. {fix}")
    return places[0] if places else None


def _closest_tag(selection: ColumnSelection, tags: list[str], table: SampleTable) -> str:
    column = selection.wanted.column
    scores = [closeness(selection.wanted, tag, "") for tag in tags]
    best = [tags[place] for place in _best_places(scores)]
    if not best:
        offer = _offer(column, tags, "Its tags are")
        raise selection.error(
            f"{table.name} has no column and no tag {quoted(column)}. {offer} {see(Page.FIT_FILES)}"
        )
    if len(best) > 1:
        raise selection.error(f"{quoted(column)} could be the tags {quoted_list(best)}. Write the whole tag.")
    return best[0]


def _condition_place(index: int, name: str, table: SampleTable) -> int:
    if (place := _closest(index, Wanted(name, ""), table)) is None:
        raise ColumnError(index, _no_column(name, table))
    return place


def _no_column(name: str, table: SampleTable) -> str:
    texts = [heading.text for heading in table.headings]
    return (
        f"{table.name} has no column {quoted(name)}. {_offer(name, texts, 'Its columns are')} "
        f"{see(Page.FIT_FILES)}"
    )


def _offer(name: str, texts: list[str], opening: str) -> str:
    labels = {split_heading(text, None)[0]: text for text in texts if text}
    nearest = nearest_name(name, labels)
    meant = labels[nearest] if nearest else next((text for text in texts if fold(name) in fold(text)), "")
    listing = f"{opening} {quoted_list([text for text in texts if text] or [''], MOST_LISTED)}."
    return f"Did you mean {meant!r}? {listing}" if meant else listing


def _unit_place(place: int, value_place: int | None, table: SampleTable) -> int | None:
    """A column of units serves a log's values, or else the column just before it."""
    if place + 1 < len(table.headings) and fold(table.headings[place + 1].text) in UNIT_WORDS:
        return place + 1
    return place_of(UNIT_WORDS, table.words) if place == value_place else None
