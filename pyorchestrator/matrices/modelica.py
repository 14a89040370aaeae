"""Writes a matrix as a Modelica package."""

import html
import textwrap
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

from pyorchestrator.chemistry import Expression, symbol, to_modelica, total
from pyorchestrator.chemistry.notation import format_number
from pyorchestrator.chemistry.speciation import PH_RANGE
from pyorchestrator.matrices.diffusion import diffusion_in_water
from pyorchestrator.matrices.matrix import Matrix, Parameter, Variable
from pyorchestrator.matrices.names import (
    HYDROGEN,
    PH,
    TEMPERATURE,
    coefficient_name,
    transfer_name,
    used_name,
)
from pyorchestrator.units.notation import modelica_unit

_WIDTH = 110
# An FMU cannot set a parameter that is bound to another, so this value stands for "not set".
UNSET = -1.0


def kinetics_package(matrix: Matrix, within: str = "Plantwide.Kinetics") -> str:
    """Return the text of `<within>.<matrix.package>`. It needs no other class."""
    body = [*_constants(matrix), *_gas_constants(matrix), *_acid_base_constants(matrix), ""]
    body += [*_net_charge(matrix), *_reactions(matrix), "", *_film_reactions(matrix)]
    body += documentation(_about(matrix), matrix.source)
    lines = [
        f"within {within}".strip() + ";",
        "// Generated from a matrix file. Change the matrix, not this text.",
        f"package {matrix.package}{described(matrix.title)}",
        *indent(body),
        f"end {matrix.package};",
    ]
    return "\n".join(lines) + "\n"


def modelica_string(text: str) -> str:
    """Quote a user's text, on one line."""
    printable = " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())
    # Parsers disagree on a backslash before the closing quote, so neither character is escaped.
    return '"' + printable.replace("\\", "/").replace('"', "'") + '"'


def documentation(paragraphs: Iterable[str], source: str = "") -> list[str]:
    """Return the annotation that documents a class. Its texts are plain, and may be a user's."""

    def paragraph(text: str) -> list[str]:
        escaped = html.escape(modelica_string(text)[1:-1], quote=False)
        return textwrap.wrap(f"<p>{escaped}</p>", _WIDTH - 8, break_long_words=False, break_on_hyphens=False)

    lines = [line for text in paragraphs for line in paragraph(text)]
    if source:
        lines += ["<h4>Source</h4>", *paragraph(source)]
    return ['annotation (Documentation(info="<html>', *indent(lines), '</html>"));']


def parameter_declaration(
    name: str, parameter: Parameter, prefix: str = "parameter", with_unit: bool = True
) -> list[str]:
    start = parameter.value if prefix == "input" else None
    bounds = {"min": parameter.minimum, "max": parameter.maximum, "start": start}
    attributes = _attributes(parameter.unit if with_unit else "", bounds)
    declared = f"{prefix} Real {name}{attributes} = {format_number(parameter.value)}"
    return wrap(declared, f"{described(parameter.description, parameter.unit)};")


def as_declared(parameter: Parameter) -> Parameter:
    """Return a parameter with the default and the limits that it has in Modelica."""
    if not parameter.formula:
        return parameter
    description = f"{parameter.description}; at {UNSET:g} it follows {', '.join(parameter.formula.names)}"
    return replace(parameter, value=UNSET, minimum=UNSET, description=description.removeprefix("; "))


def _about(matrix: Matrix) -> Iterator[str]:
    yield (
        "A Petersen matrix, for use as the Medium of a unit. The model Reactions holds its rates and "
        "parameters. Each component is a constant, which gives its position in an array of concentrations."
    )
    components = (f"{component.name} [{component.unit}]" for component in matrix.components)
    yield f"The components are, in order: {', '.join(components)}."
    yield from matrix.notes


def _constants(matrix: Matrix) -> Iterator[str]:
    components = matrix.components
    yield f'constant Integer n = {len(components)} "Number of components";'
    yield f'constant Integer nProcesses = {len(matrix.processes)} "Number of processes";'
    for index, component in enumerate(components, 1):
        description = described(component.description, component.unit)
        yield f"constant Integer {component.name} = {index}{description};"
    for name, meaning, values in (
        ("particulate", "1 for what settles", [float(entry.particulate) for entry in components]),
        ("solids", "g TSS per unit", [entry.solids for entry in components]),
        ("oxygen", "Units per g O2 dissolved", [matrix.oxygen.get(name, 0) for name in matrix.names]),
        ("start", "An inoculated cold start", [entry.start for entry in components]),
        ("nominal", "Order of magnitude", [entry.nominal for entry in components]),
        ("diffusionInWater", "At 25 degC, m2/d", [diffusion_in_water(matrix, entry) for entry in components]),
    ):
        yield from _constant_array(f"{name}[n]", values, meaning)


def _gas_constants(matrix: Matrix) -> Iterator[str]:
    if not (gases := matrix.gases):
        return
    yield f'constant Integer nGases = {len(gases)} "Number of gases";'
    for index, gas in enumerate(gases, 1):
        yield f"constant Integer {gas.name} = {index}{described(matrix.component(gas.name).description)};"
    for name, meaning, values in (
        ("airPressure", "In the air, bar", [matrix.inputs[gas.pressure].value for gas in gases]),
        ("perKilomole", "Units in a kmol", [gas.per_kilomole for gas in gases]),
        ("isMethane", "1 for methane", [float(gas.formula == "CH4") for gas in gases]),
    ):
        yield from _constant_array(f"{name}[nGases]", values, meaning)


def _acid_base_constants(matrix: Matrix) -> Iterator[str]:
    """Write what a unit needs to move the pH, or to strip a species, whatever the components' units."""
    if not matrix.acid_base:
        return
    composition = matrix.composition()
    for name, quantity in (("gramsCOD", "COD"), ("gramsCarbon", "C")):
        if quantity in composition:
            yield from _constant_array(f"{name}[n]", composition[quantity].tolist(), f"g {quantity} per unit")
    for name, kind, charge in (("strongBase", "base", 1), ("strongAcid", "acid", -1)):
        amounts = dict.fromkeys(matrix.names, 0.0)
        for ion, effect in matrix.acid_base.closing.items():
            amount = charge / float(effect.evaluate(matrix.values()))
            if amount > 0 or matrix.component(ion).signed:
                amounts[ion] = amount
                break
        yield from _constant_array(f"{name}[n]", amounts.values(), f"Units per mol of a strong {kind}")


def _constant_array(name: str, values: Iterable[float], meaning: str) -> list[str]:
    return wrap(f"constant Real {name} = {{{', '.join(map(format_number, values))}}}", f' "{meaning}";')


def _net_charge(matrix: Matrix) -> Iterator[str]:
    if not matrix.acid_base:
        return
    yield 'function netCharge "Sum of all charges at a given pH, in mol/m3"'
    yield from (f"  input Real {name};" for name in _charge_arguments(matrix))
    yield from ("  output Real charge;", "protected", f"  Real {HYDROGEN};", "algorithm")
    yield f"  {HYDROGEN} := {to_modelica(matrix.variables[HYDROGEN].expression)};"
    yield from indent(wrap(f"charge := {to_modelica(matrix.acid_base.net_charge)}"))
    # Inlined, OpenModelica tries for ever to solve the balance for the pH symbolically.
    about = 'Documentation(info="<html><p>The pH is the value at which this sum is zero.</p></html>")'
    yield from ("  annotation(Inline=false,", f"    {about});", "end netCharge;", "")


def _charge_arguments(matrix: Matrix) -> list[str]:
    return [PH, *matrix.variables[PH].expression.names]


def _reactions(matrix: Matrix) -> Iterator[str]:
    rates = {process.name: f"rho[{index}]" for index, process in enumerate(matrix.processes, 1)}
    spelling = rates | {name: f"conc[{name}]" for name in matrix.names}
    variables = {name: entry for name, entry in matrix.variables.items() if name not in rates}
    spelling |= {gas.pressure: f"p_gas[{gas.name}]" for gas in matrix.gases}
    spelling |= {name: used_name(name) for name in matrix.formulas}
    production = {f"r[{name}]": _production(matrix, name) for name in matrix.names}
    production |= {f"r_gas[{gas.name}]": _production(matrix, gas.name) for gas in matrix.gases}
    needed = matrix.dependencies(name for entry in production.values() for name in entry.names)
    needed |= matrix.dependencies([*matrix.variables, *matrix.declaration.get("variables", {})])

    declarations = [*_parameter_declarations(matrix), *_inputs_and_outputs(matrix)]
    declarations.append('Real conc[n] "Concentrations as the rates see them";')
    for name, entry in variables.items():
        declarations.append(_variable_declaration(matrix, name, entry))
    for name, entry in matrix.constants.items():
        if name in needed:
            text = f"final parameter Real {name} = {to_modelica(entry.expression, spelling)}"
            declarations += wrap(text, f"{described(entry.description, entry.unit)};")

    yield 'model Reactions "Rates of the processes, and what they produce"'
    yield from indent(declarations)
    yield "equation"
    yield from indent(_equations(matrix, variables, production, spelling))
    yield from indent(documentation(_about_reactions(matrix)))
    yield "end Reactions;"


def _parameter_declarations(matrix: Matrix) -> Iterator[str]:
    # A unit check takes all of `conc` to have one unit, so the rarer ones stand in descriptions alone.
    units = [modelica_unit(component.unit) for component in matrix.components]
    rarer = set(units) - {max(units, key=units.count)}
    for name, parameter in matrix.parameters.items():
        with_unit = modelica_unit(parameter.unit) not in rarer
        yield from parameter_declaration(name, as_declared(parameter), with_unit=with_unit)
    for name, formula in matrix.formulas.items():
        choice = f"if {name} < 0 then {to_modelica(formula)} else {name}"
        yield from wrap(f"final parameter Real {used_name(name)} = {choice}")


def _inputs_and_outputs(matrix: Matrix) -> Iterator[str]:
    yield 'input Real c[n] "Concentrations";'
    yield 'input Real T(unit="degC") "Temperature";'
    pressures = {gas.pressure for gas in matrix.gases}
    for name, parameter in matrix.inputs.items():
        if name not in pressures:
            yield from parameter_declaration(name, parameter, "input")
    if matrix.gases:
        yield 'input Real p_gas[nGases](each unit="bar") = airPressure "Partial pressures";'
        yield 'output Real r_gas[nGases] "Release of each gas, per m3 of liquid and day";'
    yield 'output Real rho[nProcesses] "Process rates, per day";'
    yield 'output Real r[n] "Net production of each component, per day";'
    yield 'output Real r_air[n] "Uptake of each dissolved gas from the air, per unit of kLa";'


def _film_reactions(matrix: Matrix) -> Iterator[str]:
    """Only the package knows the names of the parameters, so no unit could hand them on to its layers."""
    shared = ", ".join(f"each {name}={name}" for name in (TEMPERATURE, *matrix.parameters))
    yield 'model FilmReactions "The reactions in a liquid and in a film, with the same parameters"'
    yield "  extends Reactions;"
    yield '  parameter Integer nFilmLayers = 1 "Number of layers";'
    yield from indent(wrap(f"Reactions filmLayers[nFilmLayers]({shared})"))
    yield from indent(
        documentation(["The unit gives the concentrations c of the liquid, and of each layer."])
    )
    yield "end FilmReactions;"


def _about_reactions(matrix: Matrix) -> Iterator[str]:
    yield (
        "rho holds the rate of each process. The production r of a component is the sum of those rates, "
        "each times its stoichiometric coefficient. The rates take a negative concentration as zero, "
        "unless the component has a sign, as a net charge has."
    )
    if matrix.dissolved:
        yield "An open tank adds r_air, times its kLa for oxygen, and so strips the dissolved gases."
    if matrix.acid_base:
        yield "Acids and bases are at equilibrium, so the pH follows from the concentrations at once."


def _variable_declaration(matrix: Matrix, name: str, variable: Variable) -> str:
    bounds: dict[str, float | None] = {}
    if name == PH and matrix.acid_base:
        bounds = {"start": matrix.acid_base.start, "min": PH_RANGE[0], "max": PH_RANGE[1]}
    return f"Real {name}{_attributes('', bounds)}{described(variable.description, variable.unit)};"


def _equations(
    matrix: Matrix,
    variables: Mapping[str, Variable],
    production: Mapping[str, Expression],
    spelling: Mapping[str, str],
) -> Iterator[str]:
    yield "for i in 1:n loop"
    signed = " or ".join(f"i == {component.name}" for component in matrix.components if component.signed)
    if signed:
        yield f"  conc[i] = if {signed} then c[i] else max(c[i], 0);"
    else:
        yield "  conc[i] = max(c[i], 0);"
    yield from ("end for;", "")
    for name, variable in variables.items():
        if name == PH and matrix.acid_base:
            arguments = ", ".join(spelling.get(used, used) for used in _charge_arguments(matrix))
            yield from wrap(f"0 = netCharge({arguments})")
        else:
            yield from wrap(f"{name} = {to_modelica(variable.expression, spelling)}")
    if variables:
        yield ""
    for process in matrix.processes:
        equation = f"{spelling[process.name]} = {to_modelica(process.rate, spelling)}"
        yield from wrap(equation, f"{described(process.description or process.name)};")
    yield ""
    for name, rate in production.items():
        yield from wrap(f"{name} = {to_modelica(rate, spelling)}")
    transfers = {gas.name: transfer_name(gas.name) for gas in matrix.dissolved}
    listed = ", ".join(transfers.get(name, "0") for name in matrix.names)
    yield from wrap(f"r_air = {{{listed}}}" if transfers else "r_air = zeros(n)")


def _production(matrix: Matrix, component: str) -> Expression:
    terms = []
    for process in matrix.processes:
        if coefficient := process.stoichiometry.get(component):
            short = not coefficient.operands or not (-coefficient).operands
            factor = coefficient if short else symbol(coefficient_name(process.name, component))
            terms.append(factor * symbol(process.name))
    return total(terms)


def _attributes(unit: str, numbers: Mapping[str, float | None]) -> str:
    parts = [f'unit="{standard}"'] if (standard := modelica_unit(unit)) else []
    parts += [f"{key}={format_number(value)}" for key, value in numbers.items() if value is not None]
    return f"({', '.join(parts)})" if parts else ""


def described(description: str, unit: str = "") -> str:
    text = f"{description} [{unit}]" if unit not in ("", "1", "-") else description
    return f" {modelica_string(text)}" if text else ""


def wrap(code: str, ending: str = ";") -> list[str]:
    lines = textwrap.wrap(
        code, _WIDTH - 8, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )
    if len(lines[-1] + ending) > _WIDTH and ending != ";":
        return [*lines, f" {ending}"]
    return [*lines[:-1], lines[-1] + ending]


def indent(lines: Iterable[str]) -> list[str]:
    return [f"  {line}" if line else line for line in lines]
