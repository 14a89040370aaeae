"""Reads a plant, and finds every fault in it that can be found without compiling."""

from collections.abc import Mapping
from datetime import date
from numbers import Real
from pathlib import Path
from typing import Any

from pyorchestrator.archives.description import read_fmu
from pyorchestrator.cbim import load_interface
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.files import locate
from pyorchestrator.matrices import Matrix, load_matrix
from pyorchestrator.modelica.library import package_at
from pyorchestrator.modelica.outline import Outline, outline
from pyorchestrator.plant import connections, settings, values
from pyorchestrator.plant.aeration import check_aeration
from pyorchestrator.plant.bottles import check_bottles
from pyorchestrator.plant.catalogue import Catalogue, interface_outline
from pyorchestrator.plant.declaration import Change, Declaration, read_declaration
from pyorchestrator.plant.flowsheet import OUTLET, Plant, Source, Stream, Unit
from pyorchestrator.plant.foreign import Foreign
from pyorchestrator.plant.hold_controllers import add_hold_controllers
from pyorchestrator.plant.holds import read_holds
from pyorchestrator.plant.logs import check_log, read_log
from pyorchestrator.plant.mapping.binding import bind_foreign_units
from pyorchestrator.plant.mapping.outline import foreign_outline
from pyorchestrator.plant.positions import default_positions
from pyorchestrator.plant.schema import SourceTable, UnitTable
from pyorchestrator.plant.sizes import check_sizes
from pyorchestrator.plant.variables import find_variable, split_name

_TABLES = ("protocol", "groups", "evaluation", "sources", "streams", "signals")  # that a change may name


def load_plant(name_or_path: str | Path) -> Plant:
    return resolve(read_declaration(locate(name_or_path, "plants", "plant")))


def change_plant(plant: Plant, changes: Mapping[str, Any]) -> Plant:
    """Set `unit.parameter`, `matrix.parameter`, `source.component`, or a key such as `protocol.step`."""
    declaration = plant.declaration
    matrices = {matrix.name for unit in plant.units.values() for matrix in unit.ports.values()}
    owners: dict[str, tuple[str, ...]] = {name: (name,) for name in _TABLES}
    owners |= {name: ("kinetics", name) for name in sorted(matrices)}
    owners |= {name: ("sources", name, "constant") for name in plant.sources}
    owners |= {name: ("units", name) for name, unit in plant.units.items() if not unit.serves}
    owners |= {".".join(keys): keys for keys in owners.values() if keys[0] in ("units", "kinetics")}
    for name, value in changes.items():
        owner, rest = split_name(name, owners) or (name.partition(".")[0], "")
        if owner not in owners:
            raise InputError(
                f"{name}: '{owner}' is not a unit, source or matrix. "
                f"{suggest(owner, owners, Page.PLANT_FILES)}"
            )
        if not rest:
            raise InputError(f"{name}: name a parameter too, as in {name}.V.")
        if owners[owner][-1] == "constant" and rest.partition(".")[0] in SourceTable.model_fields:
            raise InputError(f"{name}: that is a key of the source's table. Write sources.{name}.")
        if owners[owner][-1] == "constant" and rest.startswith("fractions."):
            raise InputError(f"{name}: fractions are in the table 'read'. Write sources.{owner}.read.{rest}.")
        declaration = declaration.changed(Change(name, (*owners[owner], *rest.split(".")), _plain(value)))
    return resolve(declaration)


def _plain(value: Any) -> Any:
    """Turn what Python, NumPy and pandas hand over into what a plant file could hold."""
    value = value.tolist() if hasattr(value, "tolist") else value
    if isinstance(value, list | tuple):
        return list(map(_plain, value))
    if isinstance(value, dict):
        return {key: _plain(member) for key, member in value.items()}
    if isinstance(value, Real) and not isinstance(value, int):
        return float(value)
    return str(value) if isinstance(value, Path | date) else value


def resolve(declaration: Declaration) -> Plant:
    return _Resolver(declaration).plant()


class _Resolver:
    def __init__(self, declaration: Declaration) -> None:
        self.declaration, self.tables = declaration, declaration.tables
        self.catalogue = Catalogue(tuple(map(self._package, self.tables.packages)))
        self.sources = {name: self._source(name, table) for name, table in self.tables.sources.items()}
        self.units = {name: self._unit(name, table) for name, table in self.tables.units.items()}

    def plant(self) -> Plant:
        for unit in self.units.values():
            with self.declaration.at("units", unit.name, "model"):
                unit.outline = self._outline(unit)
            read_log(self.declaration, unit)
            read_holds(self.declaration, unit)
        upstream = {name: self._upstream(unit) for name, unit in self.units.items()}
        connections.spread_matrices(self.sources, self.units, upstream, self._specialise)
        for name, unit in self.units.items():
            unit.inlets = {port: self._stream(outlet) for port, outlet in upstream[name].items()}
        streams, library, kinetics = self._recorded_streams(), self.catalogue.library, self.tables.kinetics
        plant = Plant(self.declaration, library, self.sources, self.units, streams, {}, kinetics)
        connections.check_streams(plant)
        for unit in self.units.values():
            values.set_values(plant, unit)
        add_hold_controllers(plant)
        self._add_signals(plant)
        connections.check_wires(plant)
        connections.assign_groups(self.units, self.declaration)
        bind_foreign_units(plant)
        values.check_kinetics(plant, self.catalogue.matrices.values())
        for unit in self.units.values():
            check_sizes(plant, unit)
            check_aeration(plant, unit)
            check_log(plant, unit)
        check_bottles(plant)
        values.check_interfaces(plant)
        values.check_sources_and_window(plant)
        return plant

    def _recorded_streams(self) -> dict[str, Stream]:
        streams = {name: Stream(name, OUTLET, source.matrix) for name, source in self.sources.items()}
        for name, text in self.tables.streams.items():
            with self.declaration.at("streams", name):
                stream = self._stream(connections.find_outlet(text, self.sources, self.units))
                if streams.setdefault(name, stream) != stream:
                    raise InputError(f"'{name}' is already the name of a source. Choose another.")
        return streams

    def _add_signals(self, plant: Plant) -> None:
        for name, unit in self.units.items():
            if unit.interface and not unit.foreign:
                for term in unit.interface.recorded_terms:
                    signal = f"{name}.compensation.{term}"
                    plant.signals[signal] = find_variable(plant, signal)
        for name, text in self.tables.signals.items():
            with self.declaration.at("signals", name):
                plant.signals[name] = find_variable(plant, text)

    def _package(self, text: str) -> Path:
        with self.declaration.at("packages"):
            return package_at(text, self.declaration.folder(["packages"]))

    def _matrix(self, text: str, *keys: str) -> Matrix:
        with self.declaration.at(*keys):
            return self.catalogue.add(load_matrix(text, self.declaration.folder(keys)))

    def _source(self, name: str, table: SourceTable) -> Source:
        matrix = self._matrix(table.matrix, "sources", name, "matrix")
        file = self.declaration.folder(["sources", name, "file"]) / table.file if table.file else None
        return Source(name, matrix, file, table.repeat, table.constant, table.read)

    def _unit(self, name: str, table: UnitTable) -> Unit:
        unit = Unit(name, table.model and self.catalogue.full_name(table.model), None, Outline(), table.group)
        with self.declaration.at("units", name):
            if name in self.sources or not name:
                raise InputError(f"'{name}' cannot name a unit: it is empty, or names a source.")
            if bool(table.model) == bool(table.interface) and (table.model or not table.fmu):
                raise InputError(f"the unit '{name}' needs either 'model' or 'interface', or an 'fmu'.")
        if table.fmu:
            path = self.declaration.folder(["units", name, "fmu"]) / table.fmu
            unit.foreign = Foreign(read_fmu(path, table.foreign.parameters), table.foreign)
            for side in ("inlets", "outlets"):
                for port, text in (getattr(table.foreign, side) or {}).items():
                    if text:
                        matrix = self._matrix(text, "units", name, "foreign", side)
                        unit.foreign.packages[port] = matrix.package
        if table.matrix:
            unit.matrix = self._matrix(table.matrix, "units", name, "matrix")
        if table.interface:
            with self.declaration.at("units", name, "interface"):
                unit.interface = load_interface(
                    table.interface, self.declaration.folder(["units", name, "interface"])
                )
                self.catalogue.add(unit.interface.origin)
                self.catalogue.add(unit.interface.destination)
        return unit

    def _outline(self, unit: Unit) -> Outline:
        built_in = self._built_in_outline(unit) if unit.model or unit.interface else None
        keys = self.tables.units[unit.name].model_extra or {}
        return foreign_outline(unit, built_in, keys) if unit.foreign or not built_in else built_in

    def _built_in_outline(self, unit: Unit) -> Outline:
        if unit.interface:
            return interface_outline(unit.interface)
        medium = unit.matrix.package if unit.matrix and unit.outline.is_generic else None
        try:
            return outline(self.catalogue.library, str(unit.model), medium, unit.structure)
        except InputError as error:
            if not unit.matrix or medium in (None, unit.outline.medium):
                raise
            raise InputError(
                f"{unit.model} does not work with the matrix {unit.matrix.name}. Choose another model, or a "
                f"matrix like {unit.outline.medium}. The cause is at {error}"
            ) from None

    def _upstream(self, unit: Unit) -> connections.Upstream:
        given, found = self.tables.units[unit.name].model_extra or {}, {}
        for name, port in unit.outline.ports.items():
            if port.is_inlet and not given.get(name):
                # A misspelt key is the likelier fault, so look for one first.
                for keys, _ in values.given_settings(self.declaration, unit):
                    with self.declaration.at("units", unit.name, *keys):
                        settings.find_setting(unit, ".".join(keys))
                message = (
                    f"the port '{name}' of '{unit.name}' is not connected. Add {name} = \"<unit upstream>\"."
                )
                raise self.declaration.error(["units", unit.name], message)
            if port.is_inlet:
                with self.declaration.at("units", unit.name, name):
                    texts = given[name] if isinstance(given[name], list) else [given[name]]
                    if port.size_setting:
                        unit.structure[port.size_setting] = len(texts)
                    elif len(texts) > 1:
                        raise InputError(f"'{name}' takes one stream. Join several in a Hydraulics.Mixer.")
                    for index, text in enumerate(texts, 1):
                        element = f"{name}[{index}]" if port.size_setting else name
                        found[element] = connections.find_outlet(text, self.sources, self.units)
        return found

    def _stream(self, outlet: tuple[str, str]) -> Stream:
        return connections.stream_at(outlet, self.sources, self.units)

    def _specialise(self, unit: Unit, inflow: Matrix | None) -> None:
        with self.declaration.at("units", unit.name, "matrix"):
            medium = unit.outline.medium
            if unit.matrix and not unit.outline.is_generic and medium not in (None, unit.matrix.package):
                raise InputError(f"{unit.model} always has the matrix {medium}. Leave 'matrix' out.")
            if unit.matrix and (missing := connections.lacking(unit, unit.matrix)):
                raise InputError(
                    f"{unit.model} needs {', '.join(missing)}, which {unit.matrix.name} lacks. "
                    f"Choose a matrix like {medium}."
                )
            if medium:
                fits = inflow and unit.outline.is_generic and not connections.lacking(unit, inflow)
                unit.matrix = unit.matrix or (inflow if fits else None) or self.catalogue.matrix_of(medium)
        for keys, value in values.given_settings(self.declaration, unit):
            entry = settings.settable(unit.outline).get(".".join(keys))
            if entry and entry.type != "Real":
                with self.declaration.at("units", unit.name, *keys):
                    number = settings.structural_value(unit, keys[-1], entry, value)
                    if (counted := unit.structure.setdefault(".".join(keys), number)) != number:
                        raise InputError(f"{keys[-1]} is {counted}, the number of inlets. Leave it out.")
        with self.declaration.at("units", unit.name, "model"):
            unit.structure |= default_positions(unit)
            unit.outline = self._outline(unit)
            for name, port in unit.outline.ports.items():
                count = unit.structure[port.size_setting] if port.size_setting else 0
                names = [f"{name}[{index + 1}]" for index in range(count)] or [name]
                unit.ports |= dict.fromkeys(names, self.catalogue.matrix_of(port.package))
