"""A plant with every name resolved: its sources, units, streams and signals."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pyorchestrator.cbim import Interface
from pyorchestrator.documents import Keys
from pyorchestrator.errors import InputError
from pyorchestrator.matrices import Matrix
from pyorchestrator.modelica.library import ROOT, Library
from pyorchestrator.modelica.outline import Outline
from pyorchestrator.plant.declaration import Declaration
from pyorchestrator.plant.foreign import Foreign
from pyorchestrator.plant.schema import GroupTable, LogTable, Protocol
from pyorchestrator.series.influent import InfluentOptions

OUTLET = "outlet"  # the port that a unit's name alone stands for
LOGGED = "u"  # the input of a Control.Logged, which its file feeds


@dataclass(frozen=True)
class Pin:
    """A port or a variable of a unit, by its Modelica name."""

    unit: str
    name: str
    label: str = field(default="", compare=False)  # as the user wrote it

    def __str__(self) -> str:
        return self.label or f"{self.unit}.{self.name}"


@dataclass(frozen=True)
class Stream:
    """What leaves an outlet, of a unit or of a source."""

    unit: str
    port: str
    matrix: Matrix = field(compare=False)

    @property
    def pin(self) -> Pin:
        return Pin(self.unit, self.port)

    def __str__(self) -> str:
        return self.unit if self.port == OUTLET else f"{self.unit}.{self.port}"


@dataclass(frozen=True)
class Source:
    name: str
    matrix: Matrix
    file: Path | None
    repeat: bool
    constant: dict[str, float]
    read: InfluentOptions


@dataclass(frozen=True)
class Log:
    """The column of a file that a `Control.Logged` gives."""

    file: Path
    table: LogTable


@dataclass(frozen=True)
class Hold:
    """A `DO`, `SRT` or `MLSS` as the file gives it."""

    input: str  # of its unit, which its controller sets
    set_point: Any
    limit: Any  # of that input


@dataclass
class Unit:
    name: str
    model: str | None  # the full name of its Modelica class
    interface: Interface | None
    outline: Outline
    group: str | None = None  # None for an interface that the master applies
    matrix: Matrix | None = None  # of its contents and kinetics
    ports: dict[str, Matrix] = field(default_factory=dict)  # an array's elements one by one, as `inlet[2]`
    inlets: dict[str, Stream] = field(default_factory=dict)
    structure: dict[str, int | bool] = field(default_factory=dict)  # parameters that are compiled in
    values: dict[str, float] = field(default_factory=dict)  # parameters and inputs that the file sets
    wires: dict[str, Pin] = field(default_factory=dict)  # inputs that follow another variable
    start: dict[str, float] = field(default_factory=dict)
    foreign: Foreign | None = None  # the FMU that runs in place of its model
    holds: dict[str, Hold] = field(default_factory=dict)
    held_keys: set[str] = field(default_factory=set)  # keys of its table that are no model settings
    log: Log | None = None
    serves: str | None = None  # for the controller of a hold, which has no table: the unit that has the hold

    @property
    def label(self) -> str:
        """Say what it is, for a table or a drawing."""
        if self.foreign:
            return f"FMU {self.foreign.fmu.path.name}"
        if self.log:
            return f"log of {self.log.table.column}"
        return (
            f"interface {self.interface.name}" if self.interface else str(self.model).removeprefix(f"{ROOT}.")
        )

    @property
    def is_users_model(self) -> bool:
        return bool(self.model and not self.foreign and not self.model.startswith(f"{ROOT}."))

    @property
    def interface_values(self) -> dict[str, float]:
        """Those of `values` that are parameters of its interface."""
        known = self.interface.parameters if self.interface else ()
        return {name: value for name, value in self.values.items() if name in known}

    @property
    def outlets(self) -> dict[str, Stream]:
        ports = self.outline.ports.items()
        return {name: Stream(self.name, name, self.ports[name]) for name, port in ports if not port.is_inlet}


@dataclass(frozen=True)
class Plant:
    declaration: Declaration
    library: Library
    sources: dict[str, Source]
    units: dict[str, Unit]
    streams: dict[str, Stream]  # those that are recorded: the sources, and the named ones
    signals: dict[str, Pin]
    kinetics: dict[str, dict[str, float]]  # plant-wide parameters, by the name of the matrix
    is_long_run: bool = False  # as after a long time, when timers that begin late are running too

    @property
    def path(self) -> Path:
        return self.declaration.documents[0].path

    @property
    def name(self) -> str:
        """The name of its file, or of its folder if the file is just plant.toml."""
        if self.path.stem == "plant" and (folder := self.path.resolve().parent.name):
            return folder
        return self.path.stem

    @property
    def title(self) -> str:
        return self.declaration.tables.title or self.name

    @property
    def protocol(self) -> Protocol:
        return self.declaration.tables.protocol

    @property
    def influent(self) -> Path | None:
        """The protocol's influent file. It gives way to a file that the first source has been given since."""
        keys, rank = ("protocol", "influent"), self.declaration.rank
        if not self.protocol.influent:
            return None
        first = next(iter(self.sources.values()), None)
        if first and first.file and rank(("sources", first.name, "file")) > rank(keys):
            return None
        return self.declaration.folder(keys) / self.protocol.influent

    @property
    def evaluation(self) -> dict[str, Any]:
        return self.declaration.tables.evaluation

    @property
    def receivers(self) -> dict[Stream, Pin]:
        """The inlet that each stream enters. A stream that has none leaves the plant."""
        units = self.units.values()
        return {stream: Pin(unit.name, port) for unit in units for port, stream in unit.inlets.items()}

    @property
    def stream_names(self) -> dict[Stream, str]:
        """The first name of each stream that has any."""
        return {stream: name for name, stream in reversed(self.streams.items())}

    @property
    def logged(self) -> list[Pin]:
        """The inputs that follow a column of a file."""
        return [Pin(name, LOGGED) for name, unit in self.units.items() if unit.log]

    def wires_from(self, sender: Unit) -> list[Pin]:
        """Return those of its variables that an input follows."""
        wires = (wire for unit in self.units.values() for wire in unit.wires.values())
        return [wire for wire in wires if wire.unit == sender.name]

    def group_settings(self, group: str | None) -> GroupTable:
        return self.declaration.tables.groups.get(group or "", GroupTable())

    def kinetic_parameters(self, matrix: Matrix, unit: Unit | None = None) -> dict[str, float]:
        """Return the parameters of a matrix that differ from its own, plant-wide or in one unit."""
        values = unit.values.items() if unit else ()
        local = {key.removeprefix("kinetics."): value for key, value in values if key.startswith("kinetics.")}
        return self.kinetics.get(matrix.name, {}) | local

    def raw_factors(self, matrix: Matrix) -> dict[str, float]:
        """Return the factor on each derived quantity in raw sewage. `raw_bod` replaces that of BOD5."""
        if "raw_bod" in self.evaluation and "BOD5" in matrix.derived:
            return matrix.raw_factors | {"BOD5": self.evaluation["raw_bod"]}
        return matrix.raw_factors

    def error(self, keys: Keys, message: str) -> InputError:
        return self.declaration.error(keys, message)
