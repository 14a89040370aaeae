"""Writes an interface as a Modelica model, from the same equations that the converter runs."""

from collections.abc import Iterator

from pyorchestrator.cbim.interface import BALANCE, TRIAL, Interface, in_order
from pyorchestrator.chemistry import QUANTITIES, Expression, symbol, to_modelica
from pyorchestrator.chemistry.notation import format_number
from pyorchestrator.chemistry.speciation import PH_RANGE, hydrogen_at
from pyorchestrator.matrices.modelica import described, documentation, indent, parameter_declaration, wrap
from pyorchestrator.matrices.names import PH, TEMPERATURE, valid_name

_FLOW = symbol("inlet.Q")


def interface_model(interface: Interface, class_name: str) -> str:
    """Return the text of `Plantwide.Interfaces.<class_name>`."""
    equations = _equations(interface)
    needed = in_order((name for entry in equations.values() for name in entry.names), interface.definitions)
    spelling = _spelling(interface, needed)
    constants = {*interface.parameters, *interface.inherited}
    declarations, body = [], []
    for name in needed:
        variable, local = interface.definitions[name], spelling[name]
        expression, ending = variable.expression, f"{described(variable.description, variable.unit)};"
        if expression.kind == BALANCE:
            net_charge, start = expression.operands
            low, high = map(format_number, PH_RANGE)
            declarations.append(
                f"Real {local}(start={format_number(start.value)}, min={low}, max={high}){ending}"
            )
            hydrogen = hydrogen_at(symbol(PH))
            residual = net_charge.substitute({TRIAL: hydrogen})
            declarations += _net_charge(residual)
            body += wrap(f"0 = netCharge({', '.join(spelling.get(used, used) for used in residual.names)})")
            continue
        constant = constants.issuperset(expression.names)
        if constant:
            constants.add(name)
        prefix = "final parameter " if constant else ""
        declarations += wrap(f"{prefix}Real {local} = {to_modelica(expression, spelling)}", ending)
    for target, expression in equations.items():
        body += wrap(f"{target} = {to_modelica(expression, spelling)}")
    lines = [
        "within Plantwide.Interfaces;",
        "// Generated from an interface file. Change the declaration, not this text.",
        f"model {class_name}{described(interface.title)}",
        *indent(_public(interface)),
        *(["protected", *indent(declarations)] if declarations else []),
        "equation",
        *indent(body),
        *indent(documentation(_about(interface), interface.source)),
        f"end {class_name};",
    ]
    return "\n".join(lines) + "\n"


def _about(interface: Interface) -> Iterator[str]:
    yield (
        f"Turns a stream of {interface.origin.package} into one of {interface.destination.package}, by the "
        "continuity-based interfacing method (CBIM). It has no volume, and does not change the flow."
    )
    yield (
        "Each transformation turns a component of the feed into components of the outlet. Compensation "
        f"closes its balances of {', '.join(interface.quantities)}."
    )
    if interface.dropped:
        yield f"These components are not passed on: {', '.join(interface.dropped)}."
    yield from interface.notes


def _net_charge(residual: Expression) -> Iterator[str]:
    """Write the charge balance as a function. As an equation, OpenModelica tries for ever to solve it."""
    arguments = {name: f"x{position}" for position, name in enumerate(residual.names, 1)}
    yield "function netCharge"
    yield from (f"  input Real {argument}{described(name)};" for name, argument in arguments.items())
    yield from ("  output Real charge;", "algorithm")
    yield from indent(wrap(f"charge := {to_modelica(residual, arguments)}"))
    yield from ("  annotation(Inline=false);", "end netCharge;")


def _public(interface: Interface) -> Iterator[str]:
    yield "extends Plantwide.Icons.Converter;"
    yield f"Ports.Inlet inlet(n=Kinetics.{interface.origin.package}.n)"
    yield "  annotation (Placement(transformation(extent={{-110,-10},{-90,10}})));"
    yield f"Ports.Outlet outlet(n=Kinetics.{interface.destination.package}.n)"
    yield "  annotation (Placement(transformation(extent={{90,-10},{110,10}})));"
    for name, parameter in interface.parameters.items():
        yield from parameter_declaration(name, parameter)
    for name, (matrix, original) in interface.inherited.items():
        yield from parameter_declaration(name, (matrix.parameters | matrix.inputs)[original])
    for name, signal in interface.signals.items():
        meaning = described(signal.description, signal.unit)
        yield f"input Real {name}(start={format_number(signal.value)}){meaning};"
    for array, size, meaning in (
        ("declared", len(QUANTITIES), f"What is added per day, of {', '.join(QUANTITIES)}"),
        ("declared_gas", len(QUANTITIES), "The part of that which comes or goes as a gas"),
        (
            "compensation",
            len(interface.terms),
            f"What is compensated per day, of {', '.join(interface.terms)}",
        ),
        ("watched", len(interface.results.watched), "Rates and concentrations that should not be negative"),
    ):
        if size:
            yield f'Real {array}[{size}] "{meaning}";'


def _equations(interface: Interface) -> dict[str, Expression]:
    results, package = interface.results, interface.destination.package
    equations = {"outlet.Q": _FLOW, "outlet.T": results.temperature}
    equations |= {f"outlet.c[Kinetics.{package}.{name}]": entry for name, entry in results.outlet.items()}
    for array, entries in (
        ("declared", [_FLOW * entry for entry in results.declared.values()]),
        ("declared_gas", [_FLOW * entry for entry in results.declared_gas.values()]),
        ("compensation", [_FLOW * entry for entry in results.compensation.values()]),
        ("watched", [watch.expression for watch in results.watched]),
    ):
        equations |= {f"{array}[{index}]": entry for index, entry in enumerate(entries, 1)}
    return equations


def _spelling(interface: Interface, definitions: list[str]) -> dict[str, str]:
    """Keep the user's names, and give each of ours a Modelica name that is still free."""
    spelling = {
        name: f"inlet.c[Kinetics.{interface.origin.package}.{name}]" for name in interface.origin.names
    }
    spelling |= {TEMPERATURE: "inlet.T"} | {name: name for name in definitions if "." not in name}
    taken = {*spelling.values(), *interface.parameters, *interface.inherited, *interface.signals}
    for name in definitions:
        if name not in spelling:
            local = valid_name(name)
            while local in taken:
                local += "_"
            spelling[name] = local
            taken.add(local)
    return spelling
