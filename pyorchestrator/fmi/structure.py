"""What the model-exchange driver needs to know of an FMU: its states, and a plan for their Jacobian."""

import math
from collections import defaultdict
from dataclasses import dataclass

from pyorchestrator.archives.fmu import ContinuousState, Fmu, Variable
from pyorchestrator.compiler.sparse import SparsePlan, plan_factorisation
from pyorchestrator.errors import InputError
from pyorchestrator.files import cached_value, digest, source_digest

MOST_DEPENDENCIES = 60_000  # between states; planning a dense LU of this size takes seconds


@dataclass(frozen=True)
class Structure:
    version: int  # of FMI: 2 or 3
    states: list[str]  # in the FMU's order
    nominals: list[float]  # as declared; infinity leaves a state out of the error control
    indicators: int
    inputs: list[int]  # value references of the continuous scalar inputs, in rising order
    colour: list[int]  # of each column of the Jacobian, or -1 if it is empty
    colour_ends: list[int]  # the plan's nonzeros come colour by colour
    plan: SparsePlan


def read_structure(fmu: Fmu) -> Structure:
    key = digest(fmu.digest, repr([state.name for state in fmu.states]), source_digest("fmi", "compiler"))
    return cached_value("exchange", key, lambda: _plan(fmu))


def is_meter(name: str) -> bool:
    return name.rpartition("[")[0].endswith("_meter.total")


def _plan(fmu: Fmu) -> Structure:
    count = len(fmu.states)
    if sum(count if state.needs is None else len(state.needs) for state in fmu.states) > MOST_DEPENDENCIES:
        raise InputError(
            f"its {count} states declare more than {MOST_DEPENDENCIES} dependencies on each other. "
            "Export it with its sparsity, or for co-simulation.",
            fmu.path,
        )
    rows: dict[int, set[int]] = defaultdict(set)  # of each column
    for row, state in enumerate(fmu.states):
        for column in range(count) if state.needs is None else state.needs:
            rows[column].add(row)
    colour, nonzeros, ends = [-1] * count, [], []
    for number, columns in enumerate(_colours(rows)):
        for column in columns:
            colour[column] = number
            nonzeros += [(row, column) for row in sorted(rows[column])]
        ends.append(len(nonzeros))
    return Structure(
        version=fmu.version,
        states=[state.name for state in fmu.states],
        nominals=[
            math.inf if position not in rows and _is_total(state) else state.nominal
            for position, state in enumerate(fmu.states)
        ],
        indicators=fmu.indicators,
        inputs=sorted({variable.reference for variable in fmu.having("input") if is_smooth(variable)}),
        colour=colour,
        colour_ends=ends,
        plan=plan_factorisation(count, nonzeros),
    )


def is_smooth(variable: Variable) -> bool:
    """Tell whether it is an input that may change without an event, and so may follow a slope."""
    is_scalar = variable.size == 1 and variable.type in ("Real", "Float64")
    return is_scalar and variable.causality == "input" and variable.variability == "continuous"


def _is_total(state: ContinuousState) -> bool:
    """Tell whether a state only adds up a load. OpenModelica drops `unbounded`, so our meters go by name."""
    return state.is_unbounded or is_meter(state.name)


def _colours(rows: dict[int, set[int]]) -> list[list[int]]:
    """Group columns that share no row, so that one evaluation gives them all. The fullest go first."""
    groups: list[tuple[list[int], set[int]]] = []  # the columns of a colour, and the rows that they fill
    for column in sorted(rows, key=lambda column: (-len(rows[column]), column)):
        for columns, filled in groups:
            if filled.isdisjoint(rows[column]):
                columns.append(column)
                filled.update(rows[column])
                break
        else:
            groups.append(([column], set(rows[column])))
    return [columns for columns, _ in groups]
