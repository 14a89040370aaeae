"""Ties a foreign unit's ports, signals and parameters to its FMU, and finds what does not fit."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from pyorchestrator.archives.fmu import Variable
from pyorchestrator.chemistry import QUANTITIES
from pyorchestrator.errors import InputError
from pyorchestrator.modelica.outline import Entry
from pyorchestrator.plant.accounts import INTERFACE_RATES
from pyorchestrator.plant.flowsheet import OUTLET, Plant, Unit
from pyorchestrator.plant.foreign import Pairing, Tie
from pyorchestrator.plant.mapping.conversion import convert
from pyorchestrator.plant.mapping.names import Finder
from pyorchestrator.plant.mapping.outline import COUNTED
from pyorchestrator.plant.mapping.pairings import breadth, derived_parts, port_parts, spread
from pyorchestrator.plant.mapping.values import checked_value, own_values
from pyorchestrator.plant.variables import elements, unit_of, variable_names, written_names
from pyorchestrator.series.influent.vocabulary import influent_vocabulary
from pyorchestrator.series.units import Target

MOST_NAMED = 6  # in one message
_GIVEN = ("input", "parameter")


def bind_foreign_units(plant: Plant) -> None:
    """From here on, a unit that replaces an interface is no longer one."""
    units = [unit for unit in plant.units.values() if unit.foreign]
    for unit in units:
        _adopt_units(plant, unit)
    for unit in units:
        _Binder(plant, unit).bind()
    for unit in units:
        unit.interface = None


def _adopt_units(plant: Plant, unit: Unit) -> None:
    """Give an FMU's own output the unit of the input that it is wired to. Built-in inputs count most."""
    assert unit.foreign
    for other in sorted(plant.units.values(), key=lambda each: not each.foreign):
        for name, wire in other.wires.items():
            whole = wire.name if wire.name in unit.outline.entries else wire.name.partition("[")[0]
            pairing, entry = unit.foreign.options.variables.get(whole), unit.outline.entries.get(whole)
            is_free = not (
                unit.model or unit.interface or whole in COUNTED or (pairing and pairing.plant_unit)
            )
            if wire.unit == unit.name and entry and is_free and (wanted := unit_of(other, name)):
                unit.outline.entries[whole] = replace(entry, unit=wanted)


class _Binder:
    def __init__(self, plant: Plant, unit: Unit) -> None:
        assert unit.foreign
        self.plant, self.unit, self.foreign = plant, unit, unit.foreign
        self.finder, self.file = Finder(unit.foreign.fmu), unit.foreign.fmu.path.name
        self.written = written_names(unit)
        self.pairings: dict[str, tuple[str, Pairing]] = {}  # with the key that gave each
        stated = unit.foreign.options.variables
        for key in sorted(stated, key=lambda key: breadth(unit, key)):
            with self._at(*self._place_of(key)):
                for local, pairing in spread(unit, unit.foreign.fmu, key, stated[key]):
                    self.pairings[local] = key, pairing

    def bind(self) -> None:
        unit, foreign = self.unit, self.foreign
        for port in unit.ports:
            self._bind_port(port)
        self._bind_variables()
        self._pass_values()
        with self._at("foreign", "parameters"):
            foreign.values |= own_values(foreign.fmu, foreign.options.parameters)
        counted = [
            name for name in unit.outline.having("output") if name in COUNTED and name not in foreign.ties
        ]
        self._note("has no {}, so the indices leave that out", counted)
        driven = [local for local in foreign.ties if local.rpartition(".")[0] in unit.inlets] + list(
            unit.wires
        )
        known = {foreign.ties[local].variable.name for local in driven} | foreign.values.keys()
        idle = [each.name for each in foreign.fmu.having("input") if each.name not in known]
        self._note("keeps the start value of the input {}, which nothing sets", idle)

    @contextmanager
    def _at(self, *keys: str) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise self.plant.error(["units", self.unit.name, *keys], str(error)) from None

    def _place_of(self, key: str) -> tuple[str, ...]:
        """Return the keys of a mapping's entry, which may be written with or without quotes."""
        if not key:
            return ("fmu",)
        table = self.plant.declaration.data["units"][self.unit.name]["foreign"]["variables"]
        return "foreign", "variables", *([key] if key in table else key.split("."))

    def _bind_port(self, port: str) -> None:
        unit, foreign, is_inlet = self.unit, self.foreign, port in self.unit.inlets
        targets, missing = influent_vocabulary(unit.ports[port]).targets, []
        causalities = ("input",) if is_inlet else ()
        for part, local in port_parts(unit, port).items():
            pairing = self.pairings.get(local, ("", Pairing()))[1]
            if pairing.constant is not None and not is_inlet:
                foreign.constants[local] = pairing.constant
            elif not pairing.absent and self._tie(
                local, [f"{port}.{part}", local], causalities, targets[part]
            ):
                continue
            elif is_inlet:
                missing += [part] * (not pairing.absent and part != "T")
            elif source := self._source_of(part, pairing.absent):
                foreign.passed[local] = source
            else:
                missing.append(part)
        if missing:
            raise self.plant.error(
                ["units", unit.name, "fmu"],
                f"{self.file} has no {'input' if is_inlet else 'output'} for {_listed(missing)} of "
                f"'{unit.name}.{port}'. Name them under [units.{unit.name}.foreign.variables], as in "
                f'"{port}.{missing[0]}" = "<its name>". `plantwide check {self.file}` proposes a mapping.',
            )
        for part, local in derived_parts(unit, port).items():
            target = targets.get(part) or Target(part, unit.ports[port].derived[part].unit, {})
            self._tie(local, [local], causalities, target)

    def _source_of(self, part: str, is_absent: bool) -> str | None:
        """Return the part of the only inlet that an outlet passes on, where its FMU has none."""
        unit = self.unit
        is_obvious = part == "T" or (part == "Q" and len(unit.outlets) == 1)
        if len(unit.inlets) != 1 or not (is_absent or is_obvious):
            return None
        return port_parts(unit, next(iter(unit.inlets))).get(part)

    def _bind_variables(self) -> None:
        """Tie what the FMU has of the unit's other variables. Only those that the plant uses must fit."""
        unit, foreign = self.unit, self.foreign
        wires = [wire for other in self.plant.units.values() for wire in other.wires.values()]
        read = {pin.name: pin for pin in (*wires, *self.plant.signals.values()) if pin.unit == unit.name}
        needed = {*read, *unit.wires, *unit.values, *unit.start, *self.pairings, *COUNTED}
        taken = {tie.variable.name for tie in foreign.ties.values()}
        entries = unit.outline.entries | (
            dict.fromkeys(INTERFACE_RATES, Entry("", shape=(len(QUANTITIES),))) if unit.interface else {}
        )
        spellings: dict[str, list[str]] = {}
        for written, local in variable_names(unit).items():
            spellings.setdefault(local, []).append(written)
        for whole, entry in entries.items():
            for index, local in enumerate(elements(whole, entry)):
                array = foreign.fmu.arrays.get(whole, [])
                names = (
                    [array[index].name] if entry.shape and len(array) == len(elements(whole, entry)) else []
                )
                names += spellings.get(local, [local])
                with suppress(*[InputError] * (local not in needed)):
                    self._tie(local, names, _GIVEN if entry.kind in _GIVEN else ())
                tie = foreign.ties.get(local)
                if tie and tie.variable.name in taken and entry.kind == "input":
                    del foreign.ties[local]  # a stream drives it
        if unit.matrix and unit.ports.get(OUTLET) is unit.matrix and "c" in entries:
            for local in elements("c", entries["c"]):  # a mixed tank holds what leaves it
                if local not in foreign.ties and (tie := foreign.ties.get(f"{OUTLET}.{local}")):
                    foreign.ties[local] = tie
        for local in [*read, *unit.wires]:
            is_port = local.rpartition(".")[0] in unit.ports
            if not is_port and not self._tie(local, [local], _GIVEN if local in unit.wires else ()):
                name = self.written.get(local, local)
                raise self.plant.error(
                    ["units", unit.name, "fmu"],
                    f"the plant {'sets' if local in unit.wires else 'reads'} '{unit.name}.{name}', and "
                    f'{self.file} has no such variable. Add "{name}" = "<its name>" under '
                    f"[units.{unit.name}.foreign.variables].",
                )
            if local in unit.wires and not _can_follow(foreign.ties[local].variable):
                message = (
                    f"'{foreign.ties[local].variable.name}' is fixed in {self.file}, so no signal can set it."
                )
                raise self.plant.error(["units", unit.name, local], message)

    def _tie(
        self, local: str, names: list[str], causalities: tuple[str, ...], target: Target | None = None
    ) -> bool:
        if local in self.foreign.ties:
            return True
        key, pairing = self.pairings.get(local, ("", Pairing()))
        with self._at(*self._place_of(key)):
            variable = (
                self.finder.stated(pairing.name) if pairing.name else self.finder.guess(names, causalities)
            )
            if variable is None or pairing.absent:
                return False
            if causalities and variable.causality not in causalities:
                raise InputError(f"'{variable.name}' is no input of {self.file}, so the plant cannot set it.")
            if pairing.factor == 0:
                raise InputError("'factor' cannot be 0. Give an outlet a 'constant' instead.")
            if pairing.factor is not None:
                self.foreign.ties[local] = Tie(variable, pairing.factor, pairing.offset)
                return True
            goal = target.unit if target else self._plant_unit(local, pairing)
            try:
                factor, offset = convert(pairing.unit or variable.unit, goal, self.foreign.fmu.units, target)
            except InputError as error:
                raise InputError(
                    f"'{variable.name}' of {self.file}: {error}. Give it a 'unit' or a 'factor' under "
                    f"[units.{self.unit.name}.foreign.variables]."
                ) from None
        self.foreign.ties[local] = Tie(variable, factor, offset + pairing.offset)
        return True

    def _plant_unit(self, local: str, pairing: Pairing) -> str:
        unit, wire = self.unit, self.unit.wires.get(local)
        own, wired = unit_of(unit, local), unit_of(self.plant.units[wire.unit], wire.name) if wire else ""
        return pairing.plant_unit or (own or wired if unit.model or unit.interface else wired or own)

    def _pass_values(self) -> None:
        unit, foreign, lost = self.unit, self.foreign, []
        sizes = {port.size_setting for port in unit.outline.ports.values()}
        shared = self.plant.kinetic_parameters(unit.matrix) if unit.matrix else {}
        values = {f"kinetics.{name}": value for name, value in shared.items()}
        values = {name: value for name, value in values.items() if name in unit.outline.entries}
        if unit.matrix:  # the FMU need not know that one parameter follows another
            moved = unit.matrix.followers(self.plant.kinetic_parameters(unit.matrix, unit))
            values |= {local: moved[name] for name in moved if (local := f"kinetics.{name}") in foreign.ties}
        values |= {name: value for name, value in unit.structure.items() if name not in sizes}
        if unit.interface:
            own = {name: value for name, value in unit.values.items() if name in unit.interface.parameters}
            wanted = unit.interface.parameter_values(own, self.plant.kinetics)
            values |= {name: value for name, value in wanted.items() if name in foreign.ties}
        for local, value in (values | unit.values | unit.start).items():
            if (tie := foreign.ties.get(local)) and tie.variable.is_settable:
                with self._at(*local.split(".")):
                    foreign.values[tie.variable.name] = checked_value(tie.variable, tie.to_fmu(value))
            else:
                lost.append(self.written.get(local, local))
        self._note("cannot take {} from the plant file, and keeps its own value", lost)

    def _note(self, text: str, names: list[str]) -> None:
        if names:
            self.foreign.notes.append(f"'{self.unit.name}': {self.file} {text.format(_listed(names))}.")


def _can_follow(variable: Variable) -> bool:
    return variable.causality == "input" or variable.variability == "tunable"


def _listed(names: list[str]) -> str:
    more = f" and {len(names) - MOST_NAMED} more" * (len(names) > MOST_NAMED)
    return ", ".join(names[:MOST_NAMED]) + more
