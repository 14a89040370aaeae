"""Finds the FMU's variable behind one of the plant's names."""

import re
from collections.abc import Iterable

from pyorchestrator.archives.fmu import Fmu, Variable
from pyorchestrator.errors import InputError, Page, suggest

OWN_PREFIX = "unit."  # of the model inside an FMU that we have built from one unit


def folded(name: str) -> str:
    """Make `inlet[2].Q` and `inlet_2_Q` the same."""
    return re.sub(r"\W+", "_", name).strip("_")


class Finder:
    def __init__(self, fmu: Fmu) -> None:
        self.fmu = fmu
        self._folded: dict[str, list[Variable]] = {}
        for name, variable in fmu.variables.items():
            if variable.is_number:
                self._folded.setdefault(folded(name), []).append(variable)

    def guess(self, names: Iterable[str], causalities: tuple[str, ...] = ()) -> Variable | None:
        """Return the first variable by one of `names`, with one of `causalities` if any are given."""
        spellings = [prefix + name for name in names for prefix in ("", OWN_PREFIX)]
        for name in spellings:
            alike = self._folded.get(folded(name), ())
            for variable in sorted(alike, key=lambda other: other.name != name):  # the exact name first
                if not causalities or variable.causality in causalities:
                    return variable
        return None

    def stated(self, name: str) -> Variable:
        if name in self.fmu.arrays:
            first = self.fmu.arrays[name][0].name
            raise InputError(
                f"'{name}' is an array in {self.fmu.path.name}. Name one element, as in {first}."
            )
        if (variable := self.fmu.variables.get(name)) and variable.is_number:
            return variable
        known = [other.name for other in self.fmu.variables.values() if other.is_number]
        raise InputError(
            f"{self.fmu.path.name} has no numeric variable '{name}'. {suggest(name, known, Page.IMPORT_FMUS)}"
        )

    def ports(self, causality: str) -> list[str]:
        """Return the names of the ports that the FMU's own names suggest: whatever comes before a `Q`."""
        flows = (re.fullmatch(r"(.+)[._]Q", variable.name) for variable in self.fmu.having(causality))
        names = [variable.name for variable in self.fmu.having(causality)]
        return [
            flow[1]
            for flow in flows
            if flow and sum(name.startswith(flow[0].removesuffix("Q")) for name in names) > 1
        ]
