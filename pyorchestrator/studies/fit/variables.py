"""Finds what a measured variable means in a plant, and has a run record it."""

import re
from dataclasses import dataclass, field

from pyorchestrator.chemistry import Expression, parse_expression
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.master.component import Array
from pyorchestrator.master.record import Record, stream_columns
from pyorchestrator.plant import Plant
from pyorchestrator.plant.flowsheet import OUTLET
from pyorchestrator.plant.variables import find_variable, split_name, unit_of, variable_names
from pyorchestrator.report.curves import column_curve

_OPERATORS = set("+-*/^(")


@dataclass(frozen=True)
class Tap:
    """A column of a recorded stream, or else a recorded signal."""

    stream: str | None
    name: str

    def read(self, record: Record) -> Array:
        return (
            column_curve(record, self.stream, self.name).values if self.stream else record.signals[self.name]
        )


@dataclass(frozen=True)
class Variable:
    """A formula over taps, which mostly is one tap alone."""

    formula: Expression
    taps: dict[str, Tap]
    unit: str = ""  # empty for a formula
    short_name: str = ""  # such as S_NH, which tells the substance
    stream: str | None = None  # the one whose flow weighs a composite of it

    def read(self, record: Record) -> Array:
        values: Array = self.formula.evaluate({name: tap.read(record) for name, tap in self.taps.items()})
        return values


@dataclass
class Recorder:
    """`settings` collects the streams and signals that the plant does not record yet."""

    plant: Plant
    settings: dict[str, str] = field(default_factory=dict)

    def variable(self, text: str) -> Variable:
        try:
            return self._named(text)
        except InputError:
            if _OPERATORS.isdisjoint(self._without_owner(text)):
                raise
        for owner in (*self.plant.units, *self.plant.streams):
            is_plain = all(part.isidentifier() for part in owner.split("."))
            if not is_plain and re.search(rf"(?<![\w.]){re.escape(owner)}\.", text):
                raise InputError(
                    f"a formula cannot use the name '{owner}'. Give the variable a plain name, as in "
                    f'set = {{ signals.probe = "{owner}.VARIABLE" }}, and use that.'
                )
        formula = parse_expression(text)
        if not formula.names:
            raise InputError('the formula has no variable. Name one, such as "effluent.S_NH".')
        parts = [self._named(name) for name in formula.names]
        taps = {name: tap for part in parts for name, tap in part.taps.items()}
        streams = {part.stream for part in parts}
        return Variable(formula, taps, stream=streams.pop() if len(streams) == 1 else None)

    def _without_owner(self, text: str) -> str:
        """A unit's name may have a dash in it."""
        parts = split_name(text, [*self.plant.units, *self.plant.streams])
        return parts[1] if parts else text

    def _named(self, text: str) -> Variable:
        tap, unit, stream = self._find(text)
        formula = Expression("name", name=text)
        return Variable(formula, {text: tap}, unit, text.rpartition(".")[2], stream)

    def _find(self, text: str) -> tuple[Tap, str, str | None]:
        """Return the tap, its unit, and the stream that carries it."""
        plant = self.plant
        stream, column = split_name(text, plant.streams) or ("", "")
        columns = stream_columns(plant.streams[stream].matrix) if stream else {}
        if column in columns:
            return Tap(stream, column), columns[column], stream
        try:
            pin = plant.signals.get(text) or find_variable(plant, text)
        except InputError:
            return self._derived(text, stream)
        unit = plant.units[pin.unit]
        port = pin.name.rpartition(".")[0]
        port = port if port in unit.ports else OUTLET
        carrier = self._record("streams", f"{unit.name}.{port}") if port in unit.outlets else None
        signal = text if text in plant.signals else self._record("signals", text)
        return Tap(None, signal), unit_of(unit, pin.name), carrier

    def _derived(self, text: str, stream: str) -> tuple[Tap, str, str]:
        """Find what a matrix derives at a unit's outlet, as in `tank3.TN` or `settler.waste_sludge.TSS`."""
        plant = self.plant
        owner, rest = split_name(text, plant.units) or ("", "")
        if not owner and stream:
            column, columns = text[len(stream) + 1 :], stream_columns(plant.streams[stream].matrix)
            if not column:
                raise InputError(f"name a column of the stream too, as in {stream}.{[*columns][-1]}.")
            raise InputError(
                f"the stream '{stream}' has no '{column}'. {suggest(column, columns, Page.SHIPPED_MATRICES)}"
            )
        if not owner:
            owner, known = text.partition(".")[0], [*plant.streams, *plant.units, *plant.signals]
            if having := [name for name in plant.streams if self._has(name, text)]:
                example = "effluent" if "effluent" in having else having[-1]
                raise InputError(f"say where '{text}' is measured, as in \"{example}.{text}\".")
            raise InputError(
                f"'{owner}' is not a stream, a unit or a signal. {suggest(owner, known, Page.FIT_FILES)}"
            )
        unit = plant.units[owner]
        port, _, column = rest.rpartition(".")
        if (feed := unit.inlets.get(port)) and column in stream_columns(feed.matrix):
            sender = feed.unit if feed.unit in plant.sources else str(feed.pin)
            raise InputError(f'measure it where that inlet comes from, as "{sender}.{column}".')
        outlet = unit.outlets.get(port or OUTLET)
        columns = stream_columns(outlet.matrix) if outlet else {}
        if column not in columns or (not port and rest in unit.outline.entries):
            if not rest or rest in unit.outline.entries:
                find_variable(plant, text)  # which says what is missing
            known = [*variable_names(unit), *columns]
            raise InputError(f"'{owner}' has no variable '{rest}'. {suggest(rest, known, Page.UNITS)}")
        name = self._record("streams", f"{owner}.{port or OUTLET}")
        return Tap(name, column), columns[column], name

    def _has(self, stream: str, column: str) -> bool:
        return column in stream_columns(self.plant.streams[stream].matrix)

    def _record(self, table: str, text: str) -> str:
        """Return the name under which `text` is recorded."""
        for key, known in self.settings.items():
            if key.startswith(table) and known == text:
                return key.partition(".")[2]
        name = f"measured {len(self.settings) + 1}"
        self.settings[f"{table}.{name}"] = text
        return name
