"""Reads a Petersen table from CSV, TSV or xlsx, with the tables of components and parameters beside it."""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path
from typing import Any

from pyorchestrator.chemistry import QUANTITIES, parse_expression
from pyorchestrator.documents import Document
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.matrices.cells import (
    PROPERTIES,
    TYPESET,
    WITH_UNIT,
    formula_in,
    key_of,
    text_of,
    typed_cell,
)
from pyorchestrator.matrices.names import TABLE_ENDINGS, TEMPERATURE, unused_name, valid_name
from pyorchestrator.matrices.schema import MAX_NAMED, UNKNOWN, ParameterTable
from pyorchestrator.series.tables import Cell, Row, Sheet, read_sheets
from pyorchestrator.series.tables.numbers import is_number
from pyorchestrator.series.tables.sheet import quoted

SIDE_TABLES = ("components", "parameters")

_RATE = re.compile(r"((process|reaction) )?(rates?|kinetics|rho|ρ)\b.*", re.IGNORECASE)
_REMARK = re.compile(r"(description|note|comment|remark|source|reference)s?", re.IGNORECASE)

Tables = dict[str, Any]


def is_petersen_table(path: Path) -> bool:
    """Tell a Petersen table from a time series: its rows hold formulas over its column headings."""
    rows = list(islice(_matrix_sheet(read_sheets(path)).rows(), 20))
    headings = {str(cell).split(" ")[0] for row in rows[:3] for cell in row.cells[1:]}
    return any(
        isinstance(cell, str)
        and "*" in cell.translate(TYPESET)
        and headings & set(re.findall(r"[A-Za-z]\w*", cell))
        for row in rows
        for cell in row.cells[2:]
    )


def read_petersen(path: Path) -> Document:
    """Return a table as the tables of a matrix file. They may be incomplete, for a file to extend."""
    sheets = read_sheets(path)
    data: Tables = {"format": 1, "conserved": [], "components": defaultdict(dict), "processes": {}}
    _read_matrix(_matrix_sheet(sheets), data)
    for kind, read in zip(SIDE_TABLES, (_read_components, _read_parameters), strict=True):
        if sheet := _side_table(path, sheets, kind):
            read(sheet, data)
    data["components"] = {
        name: {"particulate": name.startswith("X"), **table} for name, table in data["components"].items()
    }
    return Document(path, "", data)


def require_complete(document: Document) -> None:
    """Say in one message all that a table lacks to stand alone."""
    data, stem = document.data, document.path.stem
    formulas = [entry["expression"] for entry in data.get("variables", {}).values()]
    formulas += [text for entry in data["components"].values() for text in entry.get("content", {}).values()]
    formulas += [
        text for row in data["processes"].values() for text in (*row["stoichiometry"].values(), row["rate"])
    ]
    known = {TEMPERATURE}.union(
        *(data.get(key, {}) for key in ("components", "parameters", "variables", "processes"))
    )
    used = dict.fromkeys(
        name for text in formulas if text != UNKNOWN for name in parse_expression(text).names
    )
    needs = []
    if missing := [name for name, table in data["components"].items() if "unit" not in table]:
        needs.append(f"a unit for {', '.join(missing)}, in {stem}_components.csv (name, unit, COD, N, …)")
    if missing := [name for name in used if name not in known]:
        needs.append(f"a value for {', '.join(missing)}, in {stem}_parameters.csv (name, value)")
    if needs:
        raise InputError(
            f"needs {' and '.join(needs)}. Sheets named 'components' and 'parameters' serve too, "
            f'as does a matrix file with extends = "{document.path.name}".',
            document.path,
        )


def _matrix_sheet(sheets: list[Sheet]) -> Sheet:
    return next((sheet for sheet in sheets if sheet.name.strip().lower() not in SIDE_TABLES), sheets[0])


def _side_table(path: Path, sheets: list[Sheet], kind: str) -> Sheet | None:
    files = [path.with_name(f"{path.stem}{mark}{kind}{ending}") for mark in "_-" for ending in TABLE_ENDINGS]
    found = [sheet for sheet in sheets if sheet.name.strip().lower() == kind]
    found += [read_sheets(file)[0] for file in files if file.is_file()]
    if len(found) > 1:
        raise InputError(
            f"has its {kind} in {found[0].path.name} and in {found[1].path.name}. Keep one.", path
        )
    return found[0] if found else None


def _split(sheet: Sheet) -> tuple[Row, list[Row]]:
    """Return the headings and the rows under them. A title, a comment or a subheading has one cell."""
    rows = list(islice(sheet.rows(), MAX_NAMED + 1))
    if len(rows) > MAX_NAMED:
        raise sheet.error(f"is past the limit of {MAX_NAMED} rows for a model's table. Split it.")
    rows = [row for row in rows if len(row.cells) > 1 and not re.match(r"#\s*\S", text_of(row.cells[0]))]
    if len(rows) < 2:
        raise sheet.error("needs a row of headings, and a row under it.")
    headings = [text_of(cell) for cell in rows[0].cells[1:] if cell != ""]
    if repeated := [name for index, name in enumerate(headings) if name in headings[:index]]:
        raise sheet.error(f"has two columns '{repeated[0]}'. Keep one.", rows[0].line)
    return rows[0], rows[1:]


def _read_matrix(sheet: Sheet, data: Tables) -> None:
    head, rows = _split(sheet)
    headings = [*map(text_of, head.cells)]
    first, rate = _label_and_rate_places(headings, rows)
    columns = {}
    for index, heading in enumerate(headings):
        if index > first and index != rate and heading and not _REMARK.fullmatch(heading):
            match = WITH_UNIT.fullmatch(heading)
            columns[index] = match[1] if match else heading
            data["components"][columns[index]] = {"unit": match[2]} if match else {}
    headed = {first, rate, *(index for index, heading in enumerate(headings) if heading)}
    taken = set(data["components"])
    for row in rows:
        cells = {index: cell for index, cell in enumerate(row.cells) if cell not in ("", "-", "–")}
        label = text_of(cells.get(first, ""))
        given = {name: cells[index] for index, name in columns.items() if index in cells}
        if cells.keys() - headed:
            raise sheet.error(f"'{label}' has a cell under no heading. Check its separators.", row.line)
        if rate not in cells and key_of(label) in (*QUANTITIES, *PROPERTIES):
            for name in columns.values():
                _set_property(data, name, key_of(label), given.get(name, ""), sheet, row)
            continue
        if rate not in cells:
            raise sheet.error(f"'{label}' has no rate. Give one in a column 'rate'.", row.line)
        name = valid_name(label or "process")
        if label and name in data["processes"]:
            raise sheet.error(f"the process '{label}' stands twice. Rename one.", row.line)
        described = [
            cell
            for index, cell in cells.items()
            if index != rate and headings[index].lower() == "description"
        ]
        description = label if label != name else ""
        if described:
            description = text_of(described[0])
        coefficients = {key: formula_in(cell, key, sheet, row) for key, cell in given.items()}
        data["processes"][unused_name(name, taken)] = {
            "description": description,
            "rate": formula_in(cells[rate], "rate", sheet, row),
            "stoichiometry": {key: text for key, text in coefficients.items() if text != "0"},
        }


def _label_and_rate_places(headings: list[str], rows: list[Row]) -> tuple[int, int]:
    """Return the columns of the processes' names and rates. Without rates, that is past the last one."""
    numbered = headings[0].lower() in ("j", "#", "no", "no.") or all(is_number(row.cells[0]) for row in rows)
    label = 1 if numbered and headings[1].lower() in ("", "name", "process", "processes", "reaction") else 0
    rates = [index for index, text in enumerate(headings) if index > label and _RATE.fullmatch(text)]
    return label, rates[0] if rates else len(headings)


def _records(sheet: Sheet) -> Iterator[tuple[Row, str, dict[str, Cell]]]:
    """Yield each row with its name, and its other cells by their keys."""
    head, rows = _split(sheet)
    keys, seen = [key_of(text_of(cell)) for cell in head.cells[1:]], set()
    for row in rows:
        name, *cells = row.padded(len(head.cells)).cells
        if name in seen:
            raise sheet.error(f"{quoted(name)} stands twice. Keep one.", row.line)
        if any(cell != "" and not key for key, cell in zip_longest(keys, cells)):
            raise sheet.error(f"{quoted(name)} has a cell under no heading. Check its separators.", row.line)
        seen.add(name)
        yield row, text_of(name), {key: cell for key, cell in zip(keys, cells, strict=False) if key}


def _read_components(sheet: Sheet, data: Tables) -> None:
    for row, name, cells in _records(sheet):
        for key, cell in cells.items():
            _set_property(data, name, key, cell, sheet, row)


def _set_property(data: Tables, name: str, key: str, cell: Cell, sheet: Sheet, row: Row) -> None:
    """Any key that a component's table does not have is a conserved quantity."""
    table, conserved = data["components"][name], key not in PROPERTIES
    if conserved and key not in data["conserved"]:
        data["conserved"].append(key)
    if cell == "" and key == "particulate":
        table[key] = False
    elif cell != "" and conserved:
        table.setdefault("content", {})[key] = formula_in(cell, key, sheet, row)
    elif cell != "" and key != "source":
        table[key] = typed_cell(cell, key, sheet, row)


def _read_parameters(sheet: Sheet, data: Tables) -> None:
    for row, name, cells in _records(sheet):
        for key in cells:
            if key not in ParameterTable.model_fields:
                raise sheet.error(
                    f"has a column '{key}'. {suggest(key, ParameterTable.model_fields, Page.MODEL_EXCHANGE)}"
                )
        if cells.get("value", "") == "":
            raise sheet.error(f"'{name}' has no value. Give one in a column 'value'.", row.line)
        text = formula_in(cells.pop("value"), name, sheet, row)
        table: Tables = {key: typed_cell(cell, key, sheet, row) for key, cell in cells.items() if cell != ""}
        if text == UNKNOWN or parse_expression(text).names:
            kept = {key: table[key] for key in ("unit", "description") if key in table}
            data.setdefault("variables", {})[name] = {"expression": text} | kept
        else:
            value = float(parse_expression(text).evaluate({}))
            data.setdefault("parameters", {})[name] = {"value": value} | table
