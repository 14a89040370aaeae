"""Opens a file of measurements: its sheet, its headings, and the cells of the columns that are needed."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice
from pathlib import Path

import numpy as np

from pyorchestrator.errors import suggest
from pyorchestrator.series.cells import fix_for_slipped
from pyorchestrator.series.findings import MOST_NOTED, Fault, Findings, name_rows
from pyorchestrator.series.layout import (
    ROWS_SEARCHED,
    Layout,
    count_known,
    find_layout,
    is_comment,
    sheet_note,
    top_rows,
)
from pyorchestrator.series.names import Heading
from pyorchestrator.series.options import SKIP, ReadOptions, flag
from pyorchestrator.series.phrases import fold
from pyorchestrator.series.samples.headings import SampleVocabulary, loose, split_heading
from pyorchestrator.series.samples.limits import split_limit
from pyorchestrator.series.samples.wanted import OptionError
from pyorchestrator.series.tables import Cell, Row, Sheet, read_sheets
from pyorchestrator.series.tables.numbers import is_number
from pyorchestrator.series.tables.sheet import cell_text, quoted_list
from pyorchestrator.series.words import TIME


@dataclass(frozen=True)
class SampleTable:
    layout: Layout
    headings: list[Heading]  # as the options rename them; the text is empty for one that is left out

    @property
    def name(self) -> str:
        sheet = self.layout.sheet
        return f"sheet '{sheet.name}' of {sheet.path.name}" if sheet.name else sheet.path.name

    @cached_property
    def words(self) -> list[str]:
        """Each heading without its unit, case or punctuation."""
        return [fold(split_heading(heading.text, None)[0]) for heading in self.headings]

    @cached_property
    def _top(self) -> list[Row]:
        return list(islice(self.rows(), ROWS_SEARCHED))

    def first_cells(self, place: int) -> list[Cell]:
        """Return enough of a column's cells to tell what it holds, without the empty ones."""
        return [row.cells[place] for row in self._top if row.cells[place] != ""]

    def is_renamed(self, place: int) -> bool:
        return self.headings[place].text != self.layout.headings[place].text

    def has_only_numbers(self, place: int) -> bool:
        return all(is_number(row.cells[place]) for row in self._top)

    def has_numbers(self, place: int) -> bool:
        return any(is_number(split_limit(cell)[1]) for cell in self.first_cells(place))

    def rows(self, comments: list[int] | None = None) -> Iterator[Row]:
        """Yield the rows of data, padded to the header's width. `comments` collects commented-out ones."""
        layout = self.layout
        for row in layout.sheet.rows():
            if is_comment(row):
                if comments is not None and row.line > layout.line and any(map(is_number, row.cells)):
                    comments.append(row.line)
            elif row.line >= layout.first.line and row.cells not in layout.preamble:
                yield row.padded(len(self.headings))

    def columns(
        self, places: Collection[int], findings: Findings
    ) -> tuple[np.ndarray, dict[int, list[Cell]]]:
        """Return the rows' numbers, and the cells at each of `places`."""
        lines, columns = [], {place: list[Cell]() for place in places}
        comments: list[int] = []
        for row in self.rows(comments):
            if fix := self._fix_for_slipped(row, max(places)):
                count = sum(cell != "" for cell in row.cells) if row.cells[-1] == "" else len(row.cells)
                findings.add(Fault([row.line], f"has {count} cells for {len(self.headings)} columns", fix))
                continue
            lines.append(row.line)
            for place, cells in columns.items():
                cells.append(row.cells[place])
        if comments:
            findings.notes.append(f"left out, as comments: {name_rows(comments, MOST_NOTED)}.")
        return np.array(lines, int), columns

    def _fix_for_slipped(self, row: Row, last: int) -> str:
        """A remark to the right of the `last` column that is read may hold the separator."""
        width = len(self.headings)
        if len(row.cells) == width and row.cells[-1] != "":
            return ""
        if len(row.cells) > width and last < width - 1 and not any(map(is_number, row.cells[last + 1 :])):
            return ""
        filled = [cell for cell in row.cells if cell != ""] if len(row.cells) == width else row.cells
        return fix_for_slipped(Row(row.line, filled), self.layout) if any(map(is_number, filled)) else ""


def open_table(
    path: Path, vocabulary: SampleVocabulary, options: ReadOptions, findings: Findings
) -> SampleTable:
    sheets = read_sheets(path, options.sheet, options.encoding)
    headers = [_header(sheet, vocabulary, options) for sheet in sheets]
    place = _choose(sheets, headers, vocabulary, options)
    sheet, header = sheets[place], headers[place]
    if len(sheets) > 1:
        findings.notes.append(sheet_note(sheet, len(sheets)))
    if header:
        header = Row(header.line, [cell_text(cell) for cell in header.cells])
    layout = find_layout(sheet, vocabulary, options, header)
    return SampleTable(layout, _renamed(layout, options))


def _header(sheet: Sheet, vocabulary: SampleVocabulary, options: ReadOptions) -> Row | None:
    """Take the first row with the most known names, and of those with only one, the widest."""

    def score(row: Row) -> tuple[int, int]:
        known = count_known(row.cells, vocabulary, options)
        return known, len(row.cells) if known == 1 else 0

    rows = [row for row in top_rows(sheet) if not vocabulary.is_value(row.cells[0])]
    best = max(rows, key=score, default=None)
    return best if best and score(best)[0] and not options.columns else None


def _choose(
    sheets: Sequence[Sheet], headers: Sequence[Row | None], vocabulary: SampleVocabulary, options: ReadOptions
) -> int:
    """Take the sheet with the most wanted columns, or else the one with the most known names."""
    scores = []
    for header in headers:
        texts = [options.rename.get(text, text) for text in map(cell_text, header.cells)] if header else []
        wanted = sum(map(vocabulary.is_wanted, texts))
        scores.append((wanted, 0 if wanted else count_known(texts, vocabulary, options)))
    best = [place for place, score in enumerate(scores) if score == max(scores)]
    if len(best) > 1:
        names = quoted_list([sheets[place].name for place in best])
        choice = flag(f"sheet={sheets[best[0]].name}")
        raise replace(sheets[0], name="").error(
            f"each of the sheets {names} could hold the measurements. Choose, as in {choice}."
        )
    return best[0]


def _renamed(layout: Layout, options: ReadOptions) -> list[Heading]:
    headings = [heading._replace(text="") if heading.text == SKIP else heading for heading in layout.headings]
    texts = [heading.text for heading in headings]
    for old, new in options.rename.items():
        places = [place for place, text in enumerate(texts) if loose(text) == loose(old)] or [
            place for place, text in enumerate(texts) if loose(split_heading(text, None)[0]) == loose(old)
        ]
        if not places:
            advice = suggest(old, filter(None, texts)).rstrip(".")
            raise OptionError(f"rename.{old}", f"{layout.sheet.path.name} has no such column ({advice})")
        was = headings[places[-1]]
        unit = split_heading(new, None)[1] or was.unit
        headings[places[-1]] = Heading("" if new == SKIP else new, TIME if new == TIME else "", unit, "")
    return headings
