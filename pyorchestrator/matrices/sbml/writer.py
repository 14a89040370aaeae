"""Writes a matrix as an SBML Level 3 model of a closed batch of 1 m3, with time in days."""

from collections.abc import Mapping
from typing import Any

import libsbml

from pyorchestrator.chemistry import Expression, call, parse_expression, symbol
from pyorchestrator.matrices.matrix import Component, Matrix, Process
from pyorchestrator.matrices.names import PH, TEMPERATURE, unused_name
from pyorchestrator.matrices.sbml.annotations import annotate, xml_text
from pyorchestrator.matrices.sbml.formulas import to_tree
from pyorchestrator.matrices.sbml.units import define_amount, define_unit
from pyorchestrator.units.notation import parse_concentration_unit

BATCH_TEMPERATURE = 15.0  # degC, at which a tank starts


def to_sbml(matrix: Matrix) -> str:
    document = libsbml.SBMLDocument(3, 2)
    _Writer(matrix, document.createModel()).write()
    return libsbml.writeSBMLToString(document)


class _Writer:
    def __init__(self, matrix: Matrix, model: Any) -> None:
        self.matrix, self.model, self.declaration = matrix, model, matrix.declaration
        self.definitions = matrix.constants | matrix.variables | matrix.derived
        self.taken = {*self.definitions, *matrix.names, *matrix.parameters, *matrix.inputs, TEMPERATURE}
        self.tank = unused_name("tank", self.taken)
        self.values = matrix.values()
        # In SBML a reaction's id is its rate in the whole compartment.
        self.per_volume = {
            process.name: symbol(process.name) / symbol(self.tank) for process in matrix.processes
        }

    def write(self) -> None:
        self._model()
        for name in self.declaration["components"]:
            self._species(self.matrix.component(name))
        self._parameters()
        self._rules()
        for process in self.matrix.processes:
            self._reaction(process)

    def _model(self) -> None:
        model, declaration = self.model, self.declaration
        model.setId(unused_name(self.matrix.package, self.taken))
        model.setName(xml_text(self.matrix.title))
        model.setTimeUnits(define_unit(model, "d"))
        model.setVolumeUnits(define_unit(model, "m3"))
        model.setSubstanceUnits("gram")
        model.setExtentUnits("gram")
        kept = ("source", "notes", "conserved", "solve_from", "oxygen", "checks", "evaluation", "influent")
        keys = {key: declaration[key] for key in kept if key in declaration}
        annotate(model, "matrix", {"package": self.matrix.package, **keys})
        tank = model.createCompartment()
        tank.setId(self.tank)
        tank.setSpatialDimensions(3)
        tank.setSize(1)
        tank.setConstant(True)
        tank.setUnits(model.getVolumeUnits())

    def _species(self, component: Component) -> None:
        species, unit = self.model.createSpecies(), parse_concentration_unit(component.unit)
        fixed = component.name not in self.matrix.names
        self._name(species, component.name, component.description)
        species.setCompartment(self.tank)
        species.setInitialConcentration(component.start)
        species.setSubstanceUnits(define_amount(self.model, unit))
        species.setHasOnlySubstanceUnits(False)
        species.setBoundaryCondition(fixed)
        species.setConstant(fixed)
        composition = {key: float(entry.evaluate(self.values)) for key, entry in component.content.items()}
        keys = _beyond_sbml(self.declaration["components"][component.name], "start", "tracked")
        annotate(species, "component", keys | {"composition": composition})

    def _parameters(self) -> None:
        temperature = self._parameter(TEMPERATURE, "degC", "Temperature, in degC", BATCH_TEMPERATURE)
        annotate(temperature, "temperature", {})
        for role, parameters in (("parameter", self.matrix.parameters), ("input", self.matrix.inputs)):
            for name, entry in parameters.items():
                element = self._parameter(name, entry.unit, entry.description, entry.value)
                table = self.declaration[f"{role}s"][name]
                keys = table if isinstance(table, dict) else {"value": table}
                annotate(element, role, _beyond_sbml(keys, "value"))
                if entry.formula:
                    self._assign(name, parse_expression(keys["value"]))

    def _rules(self) -> None:
        matrix = self.matrix
        roles = dict.fromkeys(self.declaration.get("variables", {}), "variable")
        roles |= dict.fromkeys(self.declaration.get("derived", {}), "derived")
        rows = (entry for process in matrix.processes for entry in process.stoichiometry.values())
        used = [name for entry in rows for name in entry.names]
        needed = matrix.dependencies([*roles, *matrix.variables, *matrix.derived, *used])
        elsewhere = {*self.per_volume, *(component.name for component in matrix.untracked)}
        for name in (*roles, *(name for name in self.definitions if name in needed - elsewhere - set(roles))):
            entry = self.definitions[name]
            element = self._parameter(name, entry.unit, entry.description, None)
            if name == PH and matrix.acid_base:
                element.setValue(matrix.acid_base.start)
                annotate(element, "acid_base", self.declaration.get("acid_base", {}))
                self.model.createAlgebraicRule().setMath(self._tree(matrix.acid_base.net_charge))
                continue
            keys = {"unit": entry.unit, "raw": matrix.raw_factors.get(name)}
            annotate(
                element, roles.get(name, "generated"), {key: value for key, value in keys.items() if value}
            )
            rule = self.model.createAssignmentRule()
            rule.setVariable(name)
            rule.setMath(self._tree(entry.expression))

    def _reaction(self, process: Process) -> None:
        reaction = self.model.createReaction()
        self._name(reaction, process.name, process.description)
        reaction.setReversible(False)
        keys = _beyond_sbml(self.declaration["processes"][process.name], "rate", "stoichiometry")
        if process.solved:
            keys["solved"] = list(process.solved)
        annotate(reaction, "process", keys)
        for name, coefficient in process.stoichiometry.items():
            consumed = coefficient.evaluate(self.values) < 0
            reference = reaction.createReactant() if consumed else reaction.createProduct()
            amount = -coefficient if consumed else coefficient
            reference.setSpecies(name)
            reference.setConstant(True)
            reference.setStoichiometry(float(amount.evaluate(self.values)))
            if not amount.equals(float(f"{amount.value:.15g}")):
                reference.setId(unused_name(f"{process.name}_{name}", self.taken))
                self._assign(reference.getId(), amount)
        for name in process.rate.names:
            if name in self.declaration["components"] and name not in process.stoichiometry:
                reaction.createModifier().setSpecies(name)
        reaction.createKineticLaw().setMath(self._tree(call("*", symbol(self.tank), process.rate)))

    def _assign(self, identifier: str, expression: Expression) -> None:
        assignment = self.model.createInitialAssignment()
        assignment.setSymbol(identifier)
        assignment.setMath(self._tree(expression))

    def _parameter(self, name: str, unit: str, description: str, value: float | None) -> Any:
        parameter = self.model.createParameter()
        self._name(parameter, name, description)
        parameter.setConstant(value is not None)
        if value is not None:
            parameter.setValue(value)
        if identifier := define_unit(self.model, unit):
            parameter.setUnits(identifier)
        return parameter

    def _tree(self, expression: Expression) -> Any:
        return to_tree(expression.substitute(self.per_volume))

    @staticmethod
    def _name(element: Any, name: str, description: str) -> None:
        element.setId(name)
        if description:
            element.setName(xml_text(description))


def _beyond_sbml(table: Mapping[str, Any], *in_sbml: str) -> dict[str, Any]:
    """Return the keys for the annotation. A number stays in it if libsbml, at 15 digits, would round it."""
    return {
        key: value
        for key, value in table.items()
        if key not in ("description", *in_sbml) or (type(value) is float and float(f"{value:.15g}") != value)
    }
