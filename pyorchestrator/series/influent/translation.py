"""Reads a file in the components of one matrix for a source of another, keeping its COD and nitrogen."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np

from pyorchestrator.errors import InputError
from pyorchestrator.series.influent.division import Division
from pyorchestrator.series.influent.fractions import Fractions
from pyorchestrator.series.influent.setup import Feed, Setup
from pyorchestrator.series.measurements import Measurements, read_names
from pyorchestrator.series.names import Vocabulary
from pyorchestrator.series.options import skip_flag
from pyorchestrator.series.phrases import fold
from pyorchestrator.series.tables.sheet import quoted
from pyorchestrator.series.units import conversion
from pyorchestrator.series.words import AMMONIUM, READY_COD


@dataclass(frozen=True)
class Translation:
    origin: Setup
    theirs: Fractions
    setup: Setup
    ours: Fractions

    @cached_property
    def organic_nitrogen(self) -> list[str]:
        nitrogen = self.theirs.nutrient("TKN")
        return [name for name in nitrogen.components if name != nitrogen.ion] if nitrogen else []

    @cached_property
    def routes(self) -> dict[str, dict[str, float]]:
        """Where each of the origin's components goes, in shares. Its organic nitrogen goes with the TKN."""
        substances = self.setup.vocabulary.substances
        routes = {
            name: {substances[substance]: 1.0} if substance in substances else {}
            for substance, name in self.origin.vocabulary.substances.items()
        }
        autotrophs = _autotrophs(self.origin), _autotrophs(self.setup)
        return routes | {name: self._organic_route(name, *autotrophs) for name in self.theirs.organic}

    @cached_property
    def vocabulary(self) -> Vocabulary:
        """The origin's columns, and those of the source's matrix that they do not give, such as TP."""
        reached = {name for route in self.routes.values() for name in route}
        return self.origin.vocabulary.joined(self.setup.vocabulary, reached)

    def is_needed(self, path: Path) -> bool:
        """Tell whether the file is in the origin's components. A name such as S_NH is no proof."""
        native, main = {*self.setup.matrix.names, *self.setup.matrix.derived}, set(self.theirs.main)
        if native >= {*main, *self.organic_nitrogen}:
            return False
        words = read_names(path, self.vocabulary, self.setup.options)
        foreign = {name for name in self.origin.matrix.names if name in words and name not in native}
        has_symbols = any(words[name] in (fold(name), "") for name in foreign)
        return bool(foreign & set(self.organic_nitrogen)) or (has_symbols and main <= words.keys())

    def translated(self, file: Measurements, path: Path) -> tuple[Measurements, Feed]:
        """Return the file under the source's names, and the TKN that its components hold, if it is whole."""
        given = {name: file.bridged(column) for name, column in file.columns.items()}
        has_nitrogen = bool(given.keys() & set(self.organic_nitrogen))
        self._refuse_a_part(file, has_nitrogen, path)
        for total in self.origin.totals_in(given):
            if total in self.origin.weights and (has_nitrogen or not self.theirs.nutrient(total)):
                self._refuse_disagreement(total, given, file, path)
                del given[total]
        columns: Feed = {}
        origins: dict[str, str] = {}
        for name in given:
            if name in self.organic_nitrogen:
                continue
            route = self.routes.get(name, {name: 1.0})
            for goal, share in route.items():
                columns[goal] = columns.get(goal, 0.0) + share * self._factor(name, goal, path) * given[name]
                origins.setdefault(goal, name)
            if not route and given[name].any():
                lost = f"{quoted(file.headings[name])} is left out"
                file.findings.warnings.append(f"{lost}, as {self.setup.matrix.name} has nothing like it.")
        file.findings.notes.append(self._note(given, has_nitrogen))
        headings = {goal: file.headings[name] for goal, name in origins.items()}
        units = {goal: file.units[name] for goal, name in origins.items()}
        totals = {"TKN": self.origin.sum_of("TKN", given)} if has_nitrogen else {}
        return replace(file, columns=columns, headings=headings, units=units), totals

    def _organic_route(self, name: str, their_autotrophs: set[str], autotrophs: set[str]) -> dict[str, float]:
        """Matter stays inert or degradable, and dissolved or particulate, as far as the matrix allows."""
        theirs, ours = self.theirs.table, self.ours.table
        if name in theirs.substrate and ours.substrate:
            return {self.setup.vocabulary.substances[READY_COD]: 1.0}
        kind: Mapping[str, float] = {}
        if name in theirs.inert:
            kind = ours.inert
        elif name in theirs.biomass:
            kind = ours.biomass
        is_particulate = self.origin.matrix.component(name).particulate
        alike = [other for other in kind if self.setup.matrix.component(other).particulate == is_particulate]
        if name in their_autotrophs:
            alike = [other for other in alike if other in autotrophs] or alike
        if name in alike:
            return {name: 1.0}
        shares = {other: kind[other] for other in alike if kind[other]}
        shares = shares or dict.fromkeys(alike or [ours.rest], 1.0)
        return {other: share / sum(shares.values()) for other, share in shares.items()}

    def _factor(self, name: str, goal: str, path: Path) -> float:
        unit = self.vocabulary.targets[name].unit
        try:
            return conversion(unit, self.setup.vocabulary.targets[goal])[0]
        except ValueError as error:
            raise InputError(
                f"its {name} in {unit} {error}. Give {goal} a formula in the matrix.", path
            ) from None

    def _refuse_a_part(self, file: Measurements, has_nitrogen: bool, path: Path) -> None:
        """Refuse organic nitrogen without the organic matter in which the source's matrix holds it."""
        model, ammonium = self.origin.matrix.name, self.origin.vocabulary.substances[AMMONIUM]
        needed = list(self.theirs.main)
        if has_nitrogen:
            needed += [ammonium, *self.organic_nitrogen]
        lacking = [name for name in needed if name not in file.columns]
        if has_nitrogen and not self.ours.nutrient("TKN"):
            cause = f"{self.setup.matrix.name} does not say how it divides a TKN. Add that to its [influent]"
        elif lacking:
            cause = (
                f"{self.setup.matrix.name} can take that only with {', '.join(lacking)} beside it. Add them"
            )
        else:
            return
        headings = [file.headings[name] for name in self.organic_nitrogen if name in file.columns]
        leave_out = " ".join(skip_flag(heading) for heading in headings)
        raise InputError(f"has the organic nitrogen of {model}, and {cause}, or add {leave_out}.", path)

    def _refuse_disagreement(self, total: str, given: Feed, file: Measurements, path: Path) -> None:
        if against := Division(self.origin, given, {}).contradiction(total):
            raise idle_total(file.headings[total], against, path)

    def _note(self, given: Feed, has_nitrogen: bool) -> str:
        members = {READY_COD: " and ".join(self.ours.table.substrate)}
        moves = [
            f"{name} as {' and '.join(members.get(goal, goal) for goal in route)}"
            for name, route in self.routes.items()
            if route and list(route) != [name] and np.any(given.get(name, 0))
        ]
        kept = "COD and TKN are" if has_nitrogen else "COD is"
        note = f"it is in the components of {self.origin.matrix.name}, and its {kept} kept"
        return f"{note} in those of {self.setup.matrix.name}" + (f": {', '.join(moves)}." if moves else ".")


def find_translation(path: Path, setup: Setup) -> Translation | None:
    if not (setup.fractions and setup.usual and (origin := setup.usual()).fractions):
        return None
    translation = Translation(origin, origin.fractions, setup, setup.fractions)
    return translation if translation.is_needed(path) else None


def _autotrophs(setup: Setup) -> set[str]:
    """Return the organic matter that some process makes without using any."""
    organic, found = setup.weights["COD"], set()
    for row in setup.matrix.stoichiometry():
        changes = {
            name: change for name, change in zip(setup.matrix.names, row, strict=True) if name in organic
        }
        if min(changes.values()) >= 0:
            found |= {name for name, change in changes.items() if change > 0}
    return found


def idle_total(heading: str, against: str, path: Path) -> InputError:
    fault = f"{quoted(heading)} would do nothing, as the components beside it give {against}"
    return InputError(f"{fault}. Remove the components, or the total with {skip_flag(heading)}.", path)
