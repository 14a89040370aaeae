"""Builds a `Matrix` from a matrix file, and refuses a faulty one."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from pyorchestrator.chemistry import QUANTITIES, Expression, number, symbol, total
from pyorchestrator.chemistry.inequalities import parse_inequality
from pyorchestrator.documents import Document, Keys
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.matrices import names
from pyorchestrator.matrices.acid_base import read_acid_base
from pyorchestrator.matrices.components import oxygen_per_gram, read_component
from pyorchestrator.matrices.conservation import solve_unknowns
from pyorchestrator.matrices.dissolved import check_ranges, read_dissolved
from pyorchestrator.matrices.gases import read_gases
from pyorchestrator.matrices.influent_checks import with_checked_influent
from pyorchestrator.matrices.matrix import (
    Check,
    Component,
    DissolvedGas,
    Matrix,
    Parameter,
    Process,
    Variable,
)
from pyorchestrator.matrices.parameters import read_parameters
from pyorchestrator.matrices.schema import UNKNOWN, CheckTable, EvaluationTable, MatrixFile, VariableTable
from pyorchestrator.matrices.scope import Scope
from pyorchestrator.matrices.totals import SUMS, component_sums
from pyorchestrator.units.notation import parse_concentration_unit


def build_matrix(document: Document) -> Matrix:
    file, scope = document.validate(MatrixFile), Scope(document)
    package = file.package or names.valid_name(document.path.stem[:1].upper() + document.path.stem[1:])
    if fault := names.name_fault(package):
        raise scope.error(["package"], fault)
    parameters = read_parameters("parameters", file.parameters, scope)
    inputs = read_parameters("inputs", file.inputs, scope)
    components = [read_component(name, table, scope) for name, table in file.components.items()]
    tracked = [component for component in components if file.components[component.name].tracked]
    untracked = [component for component in components if not file.components[component.name].tracked]
    if not tracked:
        raise scope.error(["components"], "none is tracked. Track at least one.")
    for component in untracked:
        fixed = Variable(number(component.start), component.unit, component.description)
        scope.define(component.name, fixed, scope.places[component.name])
    for name, variable in read_variables("variables", file.variables, scope).items():
        scope.define(name, variable, scope.places[name])
    present = tracked + [component for component in untracked if component.start]
    acid_base = read_acid_base(file.acid_base, present, scope)
    quantities = _known_quantities(file, tracked, scope)
    oxygen = _find_oxygen(file, tracked, scope)
    dissolved = read_dissolved(file, components, oxygen, scope)

    processes = _read_processes(file, components, parameters, scope)
    _define_net_production(quantities, components, processes, scope)
    derived = _read_derived(file, tracked, scope)
    sums = SUMS.keys() - scope.places.keys()  # a file's own name comes first
    scope.check_uses(sums)
    known = {names.TEMPERATURE, *parameters, *inputs, *file.components, *scope.definitions, *derived}
    checks = {name: _read_check(name, table, known, scope) for name, table in file.checks.items()}
    _refuse_uses_of_derived(derived, sums, scope)
    definitions = scope.ordered(scope.definitions)
    values = _evaluate_constants(definitions, parameters, scope, {process.name for process in processes})
    _check_constants(processes, dissolved, values, scope)
    written_out = {
        name: entry for name, entry in component_sums(tracked, processes, values).items() if name in sums
    }
    derived = {
        name: replace(entry, expression=entry.expression.substitute(written_out))
        for name, entry in derived.items()
    }
    if acid_base:
        derived[names.PH] = definitions[names.PH]
    _check_evaluation(file.evaluation, [*(component.name for component in tracked), *derived], scope)
    matrix = Matrix(
        name=document.path.stem,
        package=package,
        path=document.path,
        title=file.title or document.path.stem,
        source=file.source,
        notes=tuple(file.notes),
        declaration=document.data,
        components=tuple(tracked),
        untracked=tuple(untracked),
        gases=read_gases(file, scope),
        dissolved=dissolved,
        parameters=parameters,
        inputs=inputs,
        constants={name: entry for name, entry in definitions.items() if name in values},
        variables={name: entry for name, entry in definitions.items() if name not in values},
        processes=tuple(processes),
        derived=derived,
        raw_factors={name: table.raw for name, table in file.derived.items() if table.raw},
        checks=checks,
        weights=file.evaluation.weights,
        limits=file.evaluation.limits,
        influent=file.influent,
        conserved=tuple(dict.fromkeys(file.conserved)),
        quantities=quantities,
        acid_base=acid_base,
        oxygen=oxygen,
    )
    return with_checked_influent(matrix, scope)


def read_variables(section: str, tables: Mapping[str, VariableTable], scope: Scope) -> dict[str, Variable]:
    for name in tables:
        scope.declare(name, (section, name))
    return {
        name: Variable(scope.parse(table.expression, section, name), table.unit, table.description)
        for name, table in tables.items()
    }


def _read_derived(file: MatrixFile, tracked: Sequence[Component], scope: Scope) -> dict[str, Variable]:
    derived = read_variables("derived", file.derived, scope)
    if "TSS" not in scope.places:
        scope.declare("TSS", ("derived", "TSS"))
        solids = total(component.solids * symbol(component.name) for component in tracked)
        derived = {"TSS": Variable(solids, "g/m3", "Total suspended solids")} | derived
    return scope.ordered(derived)


def _refuse_uses_of_derived(derived: Mapping[str, Variable], sums: set[str], scope: Scope) -> None:
    """Derived quantities and sums are worked out from a run's results, so no rate can use them."""
    for name, variable in scope.definitions.items():
        if used := derived.keys() & variable.expression.names:
            message = f"uses the derived quantity '{min(used)}'. Move that one to [variables]."
            raise scope.error(scope.places[name], message)
        if used := sums & set(variable.expression.names):
            raise scope.error(scope.places[name], f"uses '{min(used)}', which serves only under [derived].")


def _check_constants(
    processes: Sequence[Process], dissolved: Sequence[DissolvedGas], values: Mapping[str, float], scope: Scope
) -> None:
    """Coefficients, gaps and the properties of gases may depend on parameters only."""
    for process in processes:
        for key, entries in (("stoichiometry", process.stoichiometry), ("gaps", process.gaps)):
            for name, entry in entries.items():
                _require_constant(entry, values, ("processes", process.name, key, name), scope)
    for gas in dissolved:
        for key, entry in gas.properties.items():
            _require_constant(entry, values, ("components", gas.name, "gas", key), scope)
        check_ranges(gas, values, scope)


def _read_check(name: str, table: CheckTable, known: set[str], scope: Scope) -> Check:
    with scope.at("checks", name, "when"):
        conditions = tuple(map(parse_inequality, table.when))
        for condition in conditions:
            for used in condition.names:
                if used not in known:
                    raise InputError(
                        f"'{used}' is not defined. {suggest(used, sorted(known), Page.MATRICES)}"
                    )
    return Check(conditions, table.warning, table.downstream)


def _check_evaluation(table: EvaluationTable, columns: Sequence[str], scope: Scope) -> None:
    for key, entries in table:
        for name in entries:
            if name not in columns:
                message = f"is no tracked component or derived quantity. {suggest(name, columns)}"
                raise scope.error(("evaluation", key, name), message)


def _known_quantities(file: MatrixFile, tracked: Sequence[Component], scope: Scope) -> tuple[str, ...]:
    """An element counts if it is conserved or every component has it. A user's own quantity always counts."""
    stated = dict.fromkeys(quantity for component in tracked for quantity in component.content)
    for quantity in file.conserved:
        if quantity not in stated:
            raise scope.error(["conserved"], f"no component holds '{quantity}'. {suggest(quantity, stated)}")
    standard = [
        quantity
        for quantity in QUANTITIES
        if quantity in file.conserved or all(quantity in component.content for component in tracked)
    ]
    return (*standard, *(quantity for quantity in stated if quantity not in QUANTITIES))


def _read_processes(
    file: MatrixFile, components: Sequence[Component], parameters: dict[str, Parameter], scope: Scope
) -> list[Process]:
    named = [_name_contents(component, scope) for component in components]
    for name, table in file.processes.items():
        scope.declare(name, ("processes", name))
        scope.define(name, Variable(scope.parse(table.rate, "processes", name, "rate")), ("processes", name))
    values = _evaluate_constants(scope.ordered(scope.definitions), parameters, scope, set(file.processes))
    for component in components:
        for entry in (*component.substance.values(), *component.content.values()):
            _require_constant(entry, values, ("components", component.name), scope)
    balances: dict[str, dict[str, Expression]] = {}
    for component in named:
        for quantity, content in component.content.items():
            balances.setdefault(quantity, {})[component.name] = content
    return [_read_process(name, file, balances, values, scope) for name in file.processes]


def _name_contents(component: Component, scope: Scope) -> Component:
    """Give each long content a name, which keeps the solved coefficients short."""
    content = dict(component.content)
    for quantity, entry in component.content.items():
        if entry.operands:
            name = names.content_name(quantity, component.name)
            variable = Variable(entry, description=f"{quantity} in a unit of {component.name}")
            scope.define(name, variable, ("components", component.name))
            content[quantity] = symbol(name)
    return replace(component, content=content)


def _read_process(
    name: str,
    file: MatrixFile,
    balances: Mapping[str, Mapping[str, Expression]],
    values: Mapping[str, float],
    scope: Scope,
) -> Process:
    table, keys = file.processes[name], ("processes", name, "stoichiometry")
    row: dict[str, Expression] = {}
    for component, text in table.stoichiometry.items():
        if component not in file.components:
            raise scope.error(
                keys,
                f"'{component}' is not a component. {suggest(component, file.components, Page.MATRICES)}",
            )
        unknown = symbol(names.coefficient_name(name, component))
        row[component] = unknown if text == UNKNOWN else scope.parse(text, *keys, component)
    unknowns = tuple(component for component, text in table.stoichiometry.items() if text == UNKNOWN)
    quantities = next(
        given for given in (table.solve_from, file.solve_from, file.conserved) if given is not None
    )
    for quantity in quantities:
        if quantity not in balances:
            raise scope.error(keys[:2], f"no component holds '{quantity}'. {suggest(quantity, balances)}")
    short = {
        key: symbol(names.coefficient_name(name, key)) if entry.operands else entry
        for key, entry in row.items()
    }
    with scope.at(*keys):
        row |= solve_unknowns({key: balances[key] for key in quantities}, short, unknowns, values)
    for component, coefficient in row.items():
        scope.define(names.coefficient_name(name, component), Variable(coefficient), (*keys, component))
    gaps = {key: scope.parse(text, *keys[:2], "gaps", key) for key, text in table.gaps.items()}
    return Process(name, table.description, scope.definitions[name].expression, row, unknowns, gaps)


def _define_net_production(
    quantities: Sequence[str], components: Sequence[Component], processes: Sequence[Process], scope: Scope
) -> None:
    """Define `net_<quantity>`, what all processes together create per m3 and day, where it is used."""
    used = {name for _, expression in scope.uses for name in expression.names} - scope.places.keys()
    for quantity in quantities:
        if (name := names.production_name(quantity)) not in used:
            continue
        contents = {entry.name: entry.content.get(quantity, number(0)) for entry in components}
        for process in processes:
            terms = (
                contents[key] * symbol(names.coefficient_name(process.name, key))
                for key in process.stoichiometry
            )
            scope.define(f"{name}_{process.name}", Variable(total(terms)), ("processes", process.name))
        rate = total(symbol(f"{name}_{process.name}") * symbol(process.name) for process in processes)
        scope.define(name, Variable(rate, description=f"Net production of {quantity}"), ("processes",))


def _evaluate_constants(
    definitions: Mapping[str, Variable], parameters: Mapping[str, Parameter], scope: Scope, rates: set[str]
) -> dict[str, float]:
    """Return the nominal value of each parameter, and of each definition that uses only those."""
    values = {name: parameter.value for name, parameter in parameters.items()}
    for name, variable in definitions.items():
        solved = scope.places[name] == ("acid_base",)
        if name not in rates and not solved and all(used in values for used in variable.expression.names):
            values[name] = float(variable.expression.evaluate(values))
            if not math.isfinite(values[name]):
                message = (
                    f"is {values[name]} with the default parameters. Check its divisions and logarithms."
                )
                raise scope.error(scope.places[name], message)
    return values


def _require_constant(expression: Expression, values: Mapping[str, float], keys: Keys, scope: Scope) -> None:
    for name in expression.names:
        if name not in scope.places:
            raise scope.error(keys, f"'{name}' is not defined. {suggest(name, scope.places, Page.MATRICES)}")
        if name not in values:
            raise scope.error(
                keys, f"may use only parameters, and '{name}' varies. Move that part to a rate."
            )


def _basis(component: Component) -> str:
    return parse_concentration_unit(component.unit).basis


def _find_oxygen(file: MatrixFile, tracked: Sequence[Component], scope: Scope) -> dict[str, float]:
    by_name = {component.name: component for component in tracked}
    if file.oxygen is None:
        found = [
            component
            for component in tracked
            if "O2" in (file.components[component.name].formula, _basis(component))
        ]
        return {component.name: oxygen_per_gram(component) for component in found[:1]}
    if file.oxygen not in by_name:
        raise scope.error(
            ["oxygen"], f"'{file.oxygen}' is not a tracked component. {suggest(file.oxygen, by_name)}"
        )
    return {file.oxygen: oxygen_per_gram(by_name[file.oxygen])}
