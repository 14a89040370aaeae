"""Translates an SBML model into the tables of a matrix file."""

import math
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from pyorchestrator.chemistry import Expression, number, symbol, to_modelica
from pyorchestrator.errors import InputError
from pyorchestrator.graphs import cyclic_blocks
from pyorchestrator.matrices.names import PH, TEMPERATURE, name_fault, unused_name, valid_name
from pyorchestrator.matrices.sbml import units
from pyorchestrator.matrices.sbml.annotations import annotation
from pyorchestrator.matrices.sbml.formulas import from_tree
from pyorchestrator.units.notation import parse_concentration_unit, seconds_in

UNSTATED_UNIT = "g/m3"


class SbmlImport:
    """`data` has the tables, with every coefficient as the file writes it.

    An export also writes out what Plantwide works out itself. Those formulas are in `generated`, and the
    components whose coefficients were solved are in `solved`.
    """

    def __init__(self, model: Any, path: Path) -> None:
        self.model, self.path = model, path
        self.data: dict[str, Any] = defaultdict(dict)
        self.notes: list[str] = []
        self.generated: dict[str, Expression] = {}
        self.solved: dict[str, list[str]] = {}
        self.taken: set[str] = set()
        self.names: dict[str, str] = {}  # by SBML's id
        self.meanings: dict[str, Expression] = {}  # by SBML's id
        self.initial: dict[str, Expression] = {}  # by name: the value at the start of the SBML's run
        with self._at(model):
            role, keys = annotation(model)
            self.is_foreign = not role
            self.tank = model.getCompartment(model.getSpecies(0).getCompartment())
            self.volume = _size(self.tank)
            self.per_day = self._time_units_per_day()
        self._choose_names()
        self._parameters()
        self._species()
        self._reactions()
        if not self.data["components"]:
            raise InputError("rules define all its species. Give a reaction model.", path)
        self._resolve_starts()
        notes = [*keys.get("notes", []), *dict.fromkeys(self.notes)]
        title = model.getName() or model.getId()
        self.data = {"format": 1, "title": title, **keys, **({"notes": notes} if notes else {}), **self.data}

    @contextmanager
    def _at(self, element: Any) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            what = f"{element.getElementName()} '{element.getId()}'"
            raise InputError(f"{what}: {error}", self.path, element.getLine()) from None

    def _time_units_per_day(self) -> float:
        identifier = units.default_unit(self.model, "time")
        seconds, powers = units.measure(self.model, identifier)
        if not powers:
            self.notes.append("The SBML states no unit of time. Its rates are taken as per day.")
            return 1.0
        if powers != {"s": 1}:
            raise InputError(f"'{identifier}' is not a unit of time. Correct the model's time units.")
        if not math.isclose(seconds, seconds_in("d")):
            self.notes.append(f"The SBML's unit of time is {seconds:g} s. Its parameters stay in that unit.")
        return seconds_in("d") / seconds

    def _choose_names(self) -> None:
        model = self.model
        elements = [*model.getListOfSpecies(), *model.getListOfParameters(), *model.getListOfReactions()]
        self.taken = {element.getId() for element in elements}
        self.meanings = {entry.getId(): number(_size(entry)) for entry in model.getListOfCompartments()}
        for element in elements:
            identifier = name = element.getId()
            with self._at(element):
                if identifier in self.meanings:
                    raise InputError("its id is used twice. Rename one.")
                role = annotation(element)[0]
            if role == "temperature":
                name = TEMPERATURE
            elif role != "generated" and name_fault(name):
                name = unused_name(valid_name(name), self.taken)
                self.notes.append(f"The SBML's '{identifier}' is named '{name}' here.")
            self.names[identifier], self.meanings[identifier] = name, self._unit_of(element) * symbol(name)
        for reaction in model.getListOfReactions():
            for reference, _ in _participants(reaction):
                if reference.isSetId() and self._defining(reference.getId()) is None:
                    self.meanings[reference.getId()] = number(_stoichiometry(reference))

    def _unit_of(self, element: Any) -> float:
        """Return what an id stands for in SBML's formulas, per unit of what its name stands for here."""
        if element.getElementName() == "reaction":
            return self.volume / self.per_day
        amount = self.model.getSpecies(element.getId()) is not None and element.getHasOnlySubstanceUnits()
        return self.volume if amount else 1.0

    def _defining(self, identifier: str) -> Any:
        return self.model.getAssignmentRule(identifier) or self.model.getInitialAssignment(identifier)

    def _formula(self, holder: Any) -> Expression:
        return from_tree(holder.getMath(), self.model, self.meanings)

    def _parameters(self) -> None:
        for parameter in self.model.getListOfParameters():
            with self._at(parameter):
                name, (role, keys) = self.names[parameter.getId()], annotation(parameter)
                definition = self._defining(parameter.getId())
                table = self._described(parameter, role) | keys
                self.initial[name] = self._formula(definition) if definition else _value(parameter, keys)
                if role == "acid_base":
                    self.data["acid_base"] = keys
                    balance = next((rule for rule in self.model.getListOfRules() if rule.isAlgebraic()), None)
                    self.generated[PH] = self._formula(balance) if balance else number(math.nan)
                elif role == "generated" or (role == "temperature" and definition):
                    self.generated[name] = self.initial[name]
                elif definition and role == "parameter" and self._follows(definition):
                    self.data["parameters"][name] = table | {"value": to_modelica(self.initial[name])}
                elif definition and self._stays_true(definition):
                    table = {key: table[key] for key in ("description", "unit", "raw") if key in table}
                    section = "derived" if role == "derived" else "variables"
                    self.data[section][name] = {"expression": to_modelica(self.initial[name]), **table}
                elif role != "temperature":
                    self.data["inputs" if role == "input" else "parameters"][name] = table

    def _follows(self, definition: Any) -> bool:
        return definition.getElementName() == "initialAssignment" and bool(self._formula(definition).names)

    def _stays_true(self, definition: Any) -> bool:
        """An initial assignment holds for good if it uses only constant parameters."""
        if definition.getElementName() != "initialAssignment":
            return True
        constant = {
            self.names[parameter.getId()]
            for parameter in self.model.getListOfParameters()
            if parameter.getConstant()
        }
        return constant.issuperset(self._formula(definition).names)

    def _described(self, element: Any, role: str) -> dict[str, Any]:
        name = element.getName()
        table = {"description": name} if name and (role or name != element.getId()) else {}
        if not role and element.getElementName() in ("parameter", "localParameter") and element.isSetUnits():
            table["unit"] = units.unit_label(self.model, element.getUnits())
        return table

    def _species(self) -> None:
        for species in self.model.getListOfSpecies():
            with self._at(species):
                identifier, (role, keys) = species.getId(), annotation(species)
                name, table = self.names[identifier], self._described(species, role)
                if definition := self._defining(identifier):
                    self.initial[name] = self._formula(definition) / self._unit_of(species)
                elif species.isSetInitialAmount():
                    self.initial[name] = number(species.getInitialAmount() / self.volume)
                else:
                    stated = species.getInitialConcentration() if species.isSetInitialConcentration() else 0
                    self.initial[name] = _exact(stated, keys.get("start"))
                if self.model.getAssignmentRule(identifier):
                    self.data["variables"][name] = {"expression": to_modelica(self.initial[name]), **table}
                    continue
                keys.pop("composition", None)
                table |= keys | {"unit": self._concentration_unit(species, keys.get("unit"))}
                if rule := self.model.getRateRule(identifier):
                    rate = self.per_day / self._unit_of(species) * self._formula(rule)
                    process = {"rate": to_modelica(rate), "stoichiometry": {name: "1"}}
                    self.data["processes"][unused_name(valid_name(f"change_of_{name}"), self.taken)] = process
                elif species.getBoundaryCondition() or species.getConstant():
                    table["tracked"] = False
                self.data["components"][name] = table

    def _concentration_unit(self, species: Any, annotated: str | None) -> str:
        substance = species.getSubstanceUnits() or units.default_unit(self.model, "substance")
        volume = self.tank.getUnits() or units.default_unit(self.model, "volume")
        unit = units.concentration_unit(self.model, substance, volume)
        if unit and annotated:
            ours, theirs = parse_concentration_unit(annotated), parse_concentration_unit(unit)
            return annotated if ours.molar == theirs.molar and math.isclose(ours.size, theirs.size) else unit
        if not (unit or annotated):
            self.notes.append(f"Where the SBML states no unit of concentration, it is {UNSTATED_UNIT}.")
        return unit or annotated or UNSTATED_UNIT

    def _reactions(self) -> None:
        for reaction in self.model.getListOfReactions():
            with self._at(reaction):
                name, (role, keys) = self.names[reaction.getId()], annotation(reaction)
                law, local = reaction.getKineticLaw(), {}
                for parameter in map(law.getParameter, range(law.getNumParameters())):
                    unique = unused_name(valid_name(f"{name}_{parameter.getId()}"), self.taken)
                    local[parameter.getId()] = symbol(unique)
                    self.initial[unique] = _value(parameter, {})
                    self.data["parameters"][unique] = self._described(parameter, "")
                rate = from_tree(law.getMath(), self.model, self.meanings | local) / self._unit_of(reaction)
                self.initial[name], self.solved[name] = rate, keys.pop("solved", [])
                row = {key: to_modelica(entry) for key, entry in self._row(reaction).items()}
                table = {"rate": to_modelica(rate), "stoichiometry": row}
                self.data["processes"][name] = self._described(reaction, role) | table | keys

    def _row(self, reaction: Any) -> dict[str, Expression]:
        row: dict[str, Expression] = {}
        for reference, sign in _participants(reaction):
            identifier = reference.getSpecies()
            if (species := self.model.getSpecies(identifier)) is None:
                raise InputError(f"'{identifier}' is not a species. Declare it.")
            if self.model.getRule(identifier):
                continue
            holder = reference.getStoichiometryMath() or self._defining(reference.getId() or " ")
            amount = self._formula(holder) if holder else number(_stoichiometry(reference))
            if factor := species.getConversionFactor() or self.model.getConversionFactor():
                amount = amount * self.meanings.get(factor, symbol(factor))
            name = self.names[identifier]
            row[name] = row.get(name, number(0)) + sign * amount
        return row

    def _resolve_starts(self) -> None:
        values = _evaluate(self.initial)
        for section, key in (("parameters", "value"), ("inputs", "value"), ("components", "start")):
            for name, table in self.data.get(section, {}).items():
                if not math.isfinite(values.get(name, math.nan)):
                    raise InputError(f"'{name}' has no finite initial value. Give it one.", self.path)
                if not isinstance(table.get(key), str):  # a parameter that follows others keeps its formula
                    table[key] = values[name]
        if self.is_foreign:
            _set_scales(self.data["components"])


def _set_scales(components: dict[str, dict[str, Any]]) -> None:
    """The integrator's absolute tolerance follows `nominal`, and a foreign model may count in millionths."""
    smallest = min((abs(table["start"]) for table in components.values() if table["start"]), default=1.0)
    for table in components.values():
        table["nominal"] = min(abs(table["start"]) or smallest, 1.0)
        if table["start"] < 0:
            table["signed"] = True


def _evaluate(formulas: dict[str, Expression]) -> dict[str, float]:
    """Return the values of all formulas but those that depend on themselves."""
    values: dict[str, float] = {}
    for name, *_ in cyclic_blocks({name: formula.names for name, formula in formulas.items()}):
        if all(used in values for used in formulas[name].names):
            values[name] = float(formulas[name].evaluate(values))
    return values


def _participants(reaction: Any) -> list[tuple[Any, int]]:
    sides = (reaction.getListOfReactants(), -1), (reaction.getListOfProducts(), 1)
    return [(reference, sign) for references, sign in sides for reference in references]


def _stoichiometry(reference: Any) -> float:
    stated = reference.getStoichiometry() / (reference.getDenominator() or 1)
    return 1.0 if math.isnan(stated) else stated


def _size(compartment: Any) -> float:
    size = compartment.getSize() if compartment is not None and compartment.isSetSize() else 1.0
    if compartment is None or not 0 < size < math.inf:
        raise InputError("its compartment is missing, or has no positive size. Correct it.")
    return size


def _value(parameter: Any, keys: dict[str, Any]) -> Expression:
    return _exact(parameter.getValue() if parameter.isSetValue() else math.nan, keys.get("value"))


def _exact(written: float, annotated: float | None) -> Expression:
    """libsbml writes 15 digits. The annotation has the rest, unless the value has been changed since."""
    return number(
        annotated if annotated is not None and f"{annotated:.15g}" == f"{written:.15g}" else written
    )
