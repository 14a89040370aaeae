"""Reads a file into dated columns in their targets' units, and keeps them in the cache."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np

from pyorchestrator.errors import InputError
from pyorchestrator.files import cached, digest, source_digest
from pyorchestrator.series.cells import Cells, read_cells
from pyorchestrator.series.columns import Columns, choose_columns, renamed
from pyorchestrator.series.findings import Fault, Findings
from pyorchestrator.series.layout import Layout, choose_sheet, find_layout, sheet_note
from pyorchestrator.series.logs import widened
from pyorchestrator.series.names import Vocabulary
from pyorchestrator.series.options import ReadOptions
from pyorchestrator.series.tables import Sheet, read_sheets
from pyorchestrator.series.tables.reader import read_bytes
from pyorchestrator.series.tables.sheet import quoted
from pyorchestrator.series.timeline import in_order_of_time
from pyorchestrator.series.vetting import Vetting

SMALLEST_CACHED = 20_000  # bytes


@dataclass(frozen=True)
class Measurements:
    """A gap or a bad cell is NaN. Add faults of your own to `findings`, and then call its `settle`."""

    days: np.ndarray  # rising from 0
    lines: np.ndarray  # each day's row in the file
    columns: dict[str, np.ndarray]
    findings: Findings
    origin: float  # day 0, in days of the calendar or else of the file
    is_dated: bool
    sheet: str
    headings: dict[str, str]  # of each column, as the file has it
    units: dict[str, str]  # of each column, as the file or the options have it; empty where neither does
    unread: dict[str, str]  # headings that are left out and may matter, each with the name it has to do with
    digest: str

    @property
    def start(self) -> float | None:
        """Day 0 in days of the calendar, where the file has dates."""
        return self.origin if self.is_dated else None

    def bridged(self, values: np.ndarray, gaps: np.ndarray | None = None) -> np.ndarray:
        """Return a column with straight lines over the rows `gaps`, or else over its NaNs."""
        gaps = np.isnan(values) if gaps is None else gaps
        return np.interp(self.days, self.days[~gaps], values[~gaps]) if gaps.any() else values


def read_measurements(path: Path, vocabulary: Vocabulary, options: ReadOptions) -> Measurements:
    content = read_bytes(path)
    if len(content) < SMALLEST_CACHED:
        return _parse(path, content, vocabulary, options)
    key = _key(content, vocabulary, options)
    return _load(cached("series", key, lambda into: _store(_parse(path, content, vocabulary, options), into)))


def read_names(path: Path, vocabulary: Vocabulary, options: ReadOptions) -> dict[str, str]:
    """Return the names of a file's columns, each with its word. There are none if the header is faulty."""
    content = read_bytes(path)

    def names() -> dict[str, str]:
        try:
            _, layout, _ = _open(path, content, vocabulary, options)
            return {heading.name: heading.word for heading in renamed(layout, vocabulary, options)}
        except InputError:
            return {}

    if len(content) < SMALLEST_CACHED:
        return names()
    key = digest(_key(content, vocabulary, options), "names")
    folder = cached(
        "series", key, lambda into: (into / "names.json").write_text(json.dumps(names()), "utf-8")
    )
    return dict(json.loads((folder / "names.json").read_bytes()))


def _key(content: bytes, vocabulary: Vocabulary, options: ReadOptions) -> str:
    return digest(
        content,
        options.model_dump_json(include=set(ReadOptions.model_fields)),
        repr((vocabulary.targets, sorted(vocabulary.derived), vocabulary.yielding)),
        repr((vocabulary.substances, vocabulary.aliases)),
        source_digest("units", "series"),
    )


def _store(file: Measurements, folder: Path) -> None:
    for place, column in enumerate((file.days, file.lines, *file.columns.values())):
        np.save(folder / f"{place}.npy", column)
    about = {key: value for key, value in vars(file).items() if key not in ("days", "lines", "columns")}
    (folder / "about.json").write_text(json.dumps(about | {"findings": asdict(file.findings)}), "utf-8")


def _load(folder: Path) -> Measurements:
    about = json.loads((folder / "about.json").read_bytes())
    days, lines, *columns = (
        np.asarray(np.load(folder / f"{place}.npy", mmap_mode="r"))
        for place in range(2 + len(about["headings"]))
    )
    told = about.pop("findings")
    findings = Findings([Fault(*fault) for fault in told.pop("faults")], **told)
    return Measurements(
        np.array(days), lines, dict(zip(about["headings"], columns, strict=True)), findings, **about
    )


def _open(
    path: Path, content: bytes, vocabulary: Vocabulary, options: ReadOptions
) -> tuple[int, Layout, ReadOptions]:
    """Return the count of tables, the layout of the one that is read, and the options for that."""
    sheets = read_sheets(path, options.sheet, options.encoding, content)
    sheet = choose_sheet(sheets, vocabulary, options)
    if not options.columns and (log := widened(sheet, vocabulary)):
        sheet, options = log, options.model_copy(update={"sort": True})  # a log may go tag by tag
    return len(sheets), find_layout(sheet, vocabulary, options), options


def _parse(path: Path, content: bytes, vocabulary: Vocabulary, options: ReadOptions) -> Measurements:
    tables, layout, options = _open(path, content, vocabulary, options)
    sheet, findings = layout.sheet, Findings(notes=list(layout.notes))
    if tables > 1:
        findings.notes.append(sheet_note(sheet, tables))
    columns = choose_columns(layout, vocabulary, options, findings)
    for column in columns.values.values():
        column.conversion(layout)  # a wrong unit shows before a long file is read
    cells = read_cells(layout, columns, options, findings)
    _drop_incomplete(cells, columns, findings)
    days, origin, is_dated, lines, raw = in_order_of_time(cells, columns, layout, options, findings)
    vetting = Vetting(layout, vocabulary, options, lines, findings)
    values = {name: vetting.vetted(column, raw.pop(name)) for name, column in columns.values.items()}
    findings.idle |= idle_options(sheet, options, is_dated)
    headings = {name: column.heading.text for name, column in columns.values.items()}
    units = {name: column.heading.unit for name, column in columns.values.items()}
    return Measurements(
        days,
        lines,
        values,
        findings,
        origin,
        is_dated,
        sheet.name,
        headings,
        units,
        columns.unread,
        digest(content),
    )


def _drop_incomplete(cells: Cells, columns: Columns, findings: Findings) -> None:
    for name, column in list(columns.values.items()):
        if column.target.is_minor and not (cells.values[name] >= 0).all():
            del cells.values[name], columns.values[name]
            findings.faults = [fault for fault in findings.faults if fault.name != name]
            findings.notes.append(f"{quoted(column.heading.text)} is left out, as some rows have no value.")


def idle_options(sheet: Sheet, options: ReadOptions, is_dated: bool) -> dict[str, str]:
    idle = {}
    if options.sheet is not None and sheet.kind == "text":
        idle["sheet"] = "is text, which has no sheets"
    if options.encoding and sheet.kind in ("workbook", "matlab"):
        idle["encoding"] = "is not text"
    if options.decimal and sheet.kind == "matlab":
        idle["decimal"] = "is not text"
    if options.dates and not is_dated:
        idle["dates"] = "has no dates"
    return idle
