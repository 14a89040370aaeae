"""Ties one of a unit's variables to one of its FMU's. `local` is always the former's Modelica name."""

from contextlib import AbstractContextManager

from pyorchestrator.archives.fmu import Variable
from pyorchestrator.errors import InputError, Page, see
from pyorchestrator.plant.flowsheet import Plant, Unit
from pyorchestrator.plant.foreign import Pairing, Tie
from pyorchestrator.plant.mapping.conversion import convert
from pyorchestrator.plant.mapping.names import Finder
from pyorchestrator.plant.mapping.pairings import breadth, spread
from pyorchestrator.plant.variables import unit_of, written_names
from pyorchestrator.series.units import Target

MOST_NAMED = 6  # in one message


class Binder:
    """A foreign unit while it is being joined. It fills in the unit's `Foreign`."""

    def __init__(self, plant: Plant, unit: Unit) -> None:
        assert unit.foreign
        self.plant, self.unit, self.foreign = plant, unit, unit.foreign
        self.file = unit.foreign.fmu.path.name
        self.table = f"[units.{unit.name}.foreign.variables]"
        self.finder = Finder(unit.foreign.fmu)
        self.pairings: dict[str, Pairing] = {}
        self._keys: dict[str, str] = {}  # in the table, of each pairing
        self._written = written_names(unit)
        stated = unit.foreign.options.variables
        for key in sorted(stated, key=lambda key: breadth(unit, key)):
            with self._at_entry(key):
                for local, pairing in spread(unit, unit.foreign.fmu, key, stated[key]):
                    self.pairings[local], self._keys[local] = pairing, key

    def pairing(self, local: str) -> Pairing:
        return self.pairings.get(local) or Pairing()

    def written(self, local: str) -> str:
        return self._written.get(local, local)

    def tie(
        self, local: str, names: list[str], causalities: tuple[str, ...], target: Target | None = None
    ) -> bool:
        """Tie it to the variable that the mapping names, or else to one of `names`, if there is one.

        The variable must have one of `causalities`, if any are given. `target` is for a part of a stream.
        """
        if local in self.foreign.ties:
            return True
        pairing = self.pairing(local)
        with self._at_entry(self._keys.get(local)):
            variable = (
                self.finder.stated(pairing.name) if pairing.name else self.finder.guess(names, causalities)
            )
            if variable is None or pairing.absent:
                return False
            if causalities and variable.causality not in causalities:
                raise InputError(f"'{variable.name}' is no input of {self.file}, so the plant cannot set it.")
            factor, offset = self._scale(local, variable, target)
        self.foreign.ties[local] = Tie(variable, factor, offset + pairing.offset)
        return True

    def _scale(self, local: str, variable: Variable, target: Target | None) -> tuple[float, float]:
        pairing = self.pairing(local)
        if pairing.factor == 0:
            raise InputError("'factor' cannot be 0. Give an outlet a 'constant' instead.")
        if pairing.factor is not None:
            return pairing.factor, 0.0
        origin = pairing.unit or variable.unit
        goal = target.unit if target else self.plant_unit(local)
        is_difference = variable.is_difference and not target  # a stream's temperature is never one
        try:
            return convert(origin, goal, self.foreign.fmu.units, target, is_difference=is_difference)
        except InputError as error:
            raise InputError(
                f"'{variable.name}' of {self.file}: {error}. "
                f"Give it a 'unit' or a 'factor' under {self.table}. "
                f"{see(Page.IMPORT_FMUS)}"
            ) from None

    def plant_unit(self, local: str) -> str:
        """A model's input keeps its unit. One that only the FMU has takes that of its wire."""
        unit, wire = self.unit, self.unit.wires.get(local)
        declared = unit_of(unit, local)
        wired = unit_of(self.plant.units[wire.unit], wire.name) if wire else ""
        usual = (declared or wired) if unit.model or unit.interface else (wired or declared)
        return self.pairing(local).plant_unit or usual

    def at(self, *keys: str) -> AbstractContextManager[None]:
        return self.plant.declaration.at("units", self.unit.name, *keys)

    def _at_entry(self, key: str | None) -> AbstractContextManager[None]:
        """Place a fault at the mapping's entry, whose key may be written with or without quotes."""
        if not key:
            return self.at("fmu")
        table = self.plant.declaration.data["units"][self.unit.name]["foreign"]["variables"]
        return self.at("foreign", "variables", *([key] if key in table else key.split(".")))

    def error(self, message: str, key: str = "fmu") -> InputError:
        return self.plant.error(["units", self.unit.name, key], message)

    def warn(self, text: str, names: list[str]) -> None:
        if names:
            self.foreign.warnings.append(f"'{self.unit.name}': {self.file} {text.format(listed(names))}.")

    def assume(self, text: str) -> None:
        self.foreign.assumptions.append(f"'{self.unit.name}': {text}.")


def listed(names: list[str]) -> str:
    shown = ", ".join(names[:MOST_NAMED])
    return f"{shown} and {len(names) - MOST_NAMED} more" if len(names) > MOST_NAMED else shown
