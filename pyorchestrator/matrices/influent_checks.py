"""Holds an `[influent]` table against its matrix, and finds one for a copy of ASM1 that has none."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache

import numpy as np

from pyorchestrator.documents import Keys, read_document
from pyorchestrator.errors import suggest
from pyorchestrator.files import locate
from pyorchestrator.matrices.influent import REST, InfluentTable
from pyorchestrator.matrices.matrix import Matrix
from pyorchestrator.matrices.scope import Scope

USUAL_MATRIX = "asm1"  # the one that influents are most often written in

_TEMPERATURE = 15.0  # degC; no total depends on it
_ROUNDING = 1e-12

Faults = Iterator[tuple[Keys, str]]


def with_checked_influent(matrix: Matrix, scope: Scope) -> Matrix:
    """Refuse a faulty table that the file itself has. Drop one that is inherited and does not fit."""
    table = matrix.influent or _usual_table()
    fault = next(_faults(table, matrix), None)
    if fault is None:
        return replace(matrix, influent=table)
    if matrix.influent and scope.document.line(["influent"]):
        raise scope.error(("influent", *fault[0]), fault[1])
    declaration = {key: value for key, value in matrix.declaration.items() if key != "influent"}
    return replace(matrix, influent=None, declaration=declaration)


@cache
def _usual_table() -> InfluentTable:
    return InfluentTable(**read_document(locate(USUAL_MATRIX, "matrices", "matrix")).data["influent"])


def _faults(table: InfluentTable, matrix: Matrix) -> Faults:
    """Each step relies on those before it, so only the first fault counts."""
    organic: list[tuple[Keys, str]] = [
        (("rest",), table.rest),
        *_entries(table, "inert", "substrate", "biomass"),
    ]
    yield from _naming_faults([*organic, *_entries(table, "TKN", "TP", "otherwise")], matrix)
    for total, key in (("COD", "rest"), ("TKN", "TKN"), ("TP", "TP")):
        if getattr(table, key) and total not in matrix.derived:
            yield (key,), f"the matrix has no {total} to divide. Add {total} under [derived]."
    for keys, name in organic:
        is_empty = not (table.inert | table.substrate | table.biomass).get(name, 1)
        if not (
            _counts(name, "COD", matrix)
            or (is_empty and matrix.default_content(matrix.component(name), "COD") > 0)
        ):
            yield keys, f"{name} does not count in the COD. Name organic matter."
    for name in table.substrate:
        if matrix.component(name).particulate:
            yield ("substrate", name), "is particulate. Name only dissolved, readily degradable matter."
    if (whole := sum((table.inert | table.substrate | table.biomass).values())) > 1 + _ROUNDING:
        yield (), f"the shares of the COD add up to {whole:g}. Keep it within 1."
    yield from _nutrient_faults("TKN", table.TKN, matrix)
    yield from _nutrient_faults("TP", table.TP, matrix)
    if table.TP and table.P_to_N is None:
        yield ("TP",), "needs P_to_N beside it: the g of phosphate P for each g of ammonium N, such as 0.2."
    if table.P_to_N is not None and not table.TP:
        yield ("P_to_N",), "would do nothing without TP beside it. Add that, or leave it out."


def _entries(table: InfluentTable, *keys: str) -> list[tuple[Keys, str]]:
    return [((key, name), name) for key in keys for name in getattr(table, key)]


def _naming_faults(entries: list[tuple[Keys, str]], matrix: Matrix) -> Faults:
    places: dict[str, Keys] = {}
    for keys, name in entries:
        if name not in matrix.names:
            yield keys, f"'{name}' is no tracked component. {suggest(name, matrix.names)}"
        if places.setdefault(name, keys) != keys:
            yield keys, f"{name} stands under '{places[name][0]}' too. Keep one."


def _nutrient_faults(total: str, entries: Mapping[str, float | str], matrix: Matrix) -> Faults:
    for name in entries:
        if not _counts(name, total, matrix) or _counts(name, "COD", matrix):
            yield (total, name), f"must count in the {total}, and not in the COD. Name another component."
    if entries and list(entries.values()).count(REST) != 1:
        yield (total,), f'exactly one component must be "{REST}".'
    # The share of an ion is one of the total. The others divide what is left.
    shares = [
        share
        for name, share in entries.items()
        if not matrix.default_content(matrix.component(name), "charge")
    ]
    if (whole := sum(share for share in shares if not isinstance(share, str))) > 1 + _ROUNDING:
        yield (total,), f"the shares add up to {whole:g}. Keep it within 1."


def _counts(name: str, total: str, matrix: Matrix) -> bool:
    return bool(matrix.derive(total, np.array(matrix.names) == name, _TEMPERATURE) > _ROUNDING)
