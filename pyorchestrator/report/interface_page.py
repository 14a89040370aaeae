"""The page that documents an interface, in the four steps of its method."""

from collections.abc import Sequence

from markupsafe import Markup

from pyorchestrator.cbim import Converter, Interface
from pyorchestrator.cbim.balances import feed_balances
from pyorchestrator.cbim.interface import DESTINATION, ORIGIN, OUTSIDE, Participant, Transformation, Values
from pyorchestrator.cbim.tabulation import coefficients, outside_species, participants, sample_ph
from pyorchestrator.chemistry import Expression, parse_expression
from pyorchestrator.matrices.balances import quantity_unit
from pyorchestrator.matrices.names import PH, TEMPERATURE
from pyorchestrator.report.formulas import typeset
from pyorchestrator.report.matrix_page import check_table, parameter_table
from pyorchestrator.report.page import render_page
from pyorchestrator.report.text import Cell, table

PH_VALUES = (6.0, 6.5, 7.0, 7.5, 8.0, 8.5)


def interface_page(interface: Interface) -> str:
    """Return the compositions, transformations, parameters and balances as one offline page."""
    values, rows = interface.values(), interface.transformations
    present = participants(rows, interface, values)
    feed = [values[name] for name in interface.origin.names]
    variables = interface.document.data.get("variables", {})
    added = interface.document.data.get("added", {})
    return render_page(
        "interface.html",
        interface.title,
        interface=interface,
        ph=sample_ph(interface, values),
        temperature=values[TEMPERATURE],
        composition={
            f"Origin: {interface.origin.title}": _composition(_side(interface, ORIGIN), interface, values),
            f"Destination: {interface.destination.title}": _composition(
                _side(interface, DESTINATION), interface, values
            ),
            "Not passed on": _composition(outside_species(interface, values), interface, values),
        },
        shares=_shares(rows),
        variables=_formulas({name: interface.definitions[name].expression for name in variables}),
        origin=_matrix(rows, [entry for entry in present if entry.side == ORIGIN], values),
        destination=_matrix(rows, [entry for entry in present if entry.side != ORIGIN], values),
        by_ph=_by_ph(interface),
        added=_formulas({name: parse_expression(formula) for name, formula in added.items()}),
        repairs=_matrix(interface.repairs, participants(interface.repairs, interface, values), values),
        checks=check_table(interface.checks),
        parameters=parameter_table(interface.parameters),
        inputs=parameter_table(interface.signals),
        feed=_stream(interface, ORIGIN, feed),
        outlet=_stream(interface, DESTINATION, list(map(values.of, interface.results.outlet.values()))),
        negatives=Converter(interface).convert(feed, values[TEMPERATURE]).negatives,
        balances=_balances(interface, values),
    )


def _balances(interface: Interface, values: Values) -> Markup:
    rows: list[list[Cell]] = []
    for quantity, balance in feed_balances(interface, values).items():
        terms = balance.feed, balance.added, balance.dropped, balance.outside, balance.outlet, balance.gap
        rows.append([f"{quantity_unit(quantity)}/m³", *terms])
    return table(["Quantity", "In", "Added", "Dropped", "Not passed on", "Out", "Gap"], rows, 7)


def _side(interface: Interface, side: str) -> list[Participant]:
    return [entry for entry in interface.contents if entry.side == side]


def _name(participant: Participant) -> Markup:
    name = typeset(participant.name)
    return Markup("[{}]").format(name) if participant.side == OUTSIDE else name


def _composition(listed: Sequence[Participant], interface: Interface, values: Values) -> Markup:
    rows: list[list[Cell]] = []
    for entry in listed:
        contents = (values.of(interface.contents[entry][quantity]) for quantity in interface.quantities)
        rows.append(
            [_name(entry), interface.units[entry], *(round(content, 12) or "" for content in contents)]
        )
    return (
        table(["Component", "Unit", *map(quantity_unit, interface.quantities)], rows, 5) if rows else Markup()
    )


def _shares(rows: Sequence[Transformation]) -> Markup:
    lines = [
        [typeset(row.name), _name(entry), typeset(share)]
        for row in rows
        for entry, share in row.shares.items()
    ]
    return table(["Transformation", "Component", "Share"], lines) if lines else Markup()


def _formulas(formulas: dict[str, Expression]) -> Markup:
    lines = [[typeset(name), typeset(formula)] for name, formula in formulas.items()]
    return table(["Name", "Formula"], lines) if lines else Markup()


def _matrix(rows: Sequence[Transformation], columns: Sequence[Participant], values: Values) -> Markup:
    lines: list[list[Cell]] = []
    for row in rows:
        numbers = coefficients(row, values)
        label = Markup("{} lifts {}").format(row.name, _name(row.lifts)) if row.lifts else typeset(row.name)
        lines.append([label, *(numbers.get(column, "") for column in columns)])
    return table(["", *map(_name, columns)], lines, 5) if lines else Markup()


def _by_ph(interface: Interface) -> Markup:
    """List the coefficients that move with the pH."""
    across = [interface.values({PH: ph}) for ph in PH_VALUES]
    lines: list[list[Cell]] = []
    for row in interface.transformations:
        numbers = [coefficients(row, values) for values in across]
        for entry in row.coefficients:
            series = [at_ph.get(entry, 0.0) for at_ph in numbers]
            if max(series) - min(series) > 1e-9 * max(map(abs, series)):
                lines.append([typeset(row.name), _name(entry), *series])
    return (
        table(["Transformation", "Component", *(f"pH {ph:g}" for ph in PH_VALUES)], lines)
        if lines
        else Markup()
    )


def _stream(interface: Interface, side: str, concentrations: Sequence[float]) -> Markup:
    pairs = zip(_side(interface, side), concentrations, strict=True)
    return table(
        ["Component", "Value", "Unit"],
        [[_name(entry), value, interface.units[entry]] for entry, value in pairs if value],
        5,
    )
