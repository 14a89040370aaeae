"""The page that documents a matrix (Alex et al. 2005, figures 4 and 5)."""

from collections.abc import Iterable, Mapping, Sequence

from markupsafe import Markup

from pyorchestrator.chemistry import Expression, number, symbol
from pyorchestrator.chemistry.collection import collect_terms
from pyorchestrator.matrices import Matrix, Parameter, Process, Variable
from pyorchestrator.matrices.balances import DRAWS, SPREAD, Balance, check_balances, quantity_unit
from pyorchestrator.matrices.matrix import Check
from pyorchestrator.matrices.names import PH, coefficient_name, content_name, saturation_name, transfer_name
from pyorchestrator.report.formulas import typeset
from pyorchestrator.report.page import render_page
from pyorchestrator.report.text import Cell, table

LONGEST_IN_A_CELL = 24  # nodes of a formula; a longer one is listed under the matrix


def matrix_page(matrix: Matrix) -> str:
    """Return the Petersen matrix, the composition, the parameters and the balances as one offline page."""
    balances = check_balances(matrix)
    declared = {name for key in ("variables", "derived") for name in matrix.declaration.get(key, {})}
    definitions = matrix.constants | matrix.variables
    return render_page(
        "matrix.html",
        matrix.title,
        matrix=matrix,
        components=_components(matrix),
        petersen=_petersen(matrix),
        long_coefficients=_long_coefficients(matrix),
        rates=table(
            ["Process", "Rate, per m³ and day"],
            [[_label(process), typeset(process.rate)] for process in matrix.processes],
        ),
        variables=_definitions({name: entry for name, entry in definitions.items() if name in declared}),
        derived=_definitions({name: entry for name, entry in matrix.derived.items() if name != PH}),
        checks=check_table(matrix.checks.values()),
        gases=_gases(matrix),
        transfers=_definitions(
            {
                name: definitions[name]
                for gas in matrix.dissolved
                for name in (saturation_name(gas.name), transfer_name(gas.name))
            }
        ),
        species=_species(matrix),
        net_charge=typeset(matrix.acid_base.net_charge) if matrix.acid_base else "",
        composition=_composition(matrix),
        contents=_definitions(_content_formulas(matrix)),
        parameters=parameter_table(matrix.parameters),
        inputs=parameter_table(matrix.inputs),
        faults=sum(balance.is_fault for balance in balances),
        findings=_findings(balances),
        balances={quantity: _terms(matrix, quantity, balances) for quantity in matrix.conserved},
        draws=DRAWS,
        spread=SPREAD,
    )


def check_table(checks: Iterable[Check]) -> Markup:
    rows: list[list[Cell]] = [
        [" and ".join(condition.text for condition in check.conditions), check.warning] for check in checks
    ]
    return table(["A run warns where", "Warning"], rows) if rows else Markup()


def parameter_table(parameters: Mapping[str, Parameter]) -> Markup:
    rows: list[list[Cell]] = [
        [
            typeset(name),
            Markup("<code>{}</code>").format(name),
            parameter.value,
            parameter.unit,
            parameter.description,
            parameter.source,
            ", ".join(parameter.formula.names) if parameter.formula else "",
        ]
        for name, parameter in parameters.items()
    ]
    return _table(["Symbol", "Name", "Value", "Unit", "Description", "Source", "Follows"], rows, 5)


def _table(head: Sequence[str], rows: Sequence[Sequence[Cell]], digits: int = 4) -> Markup:
    """Lay out a table without its empty columns, and nothing for no rows."""
    kept = [index for index in range(len(head)) if any(row[index] != "" for row in rows)]
    if not kept:
        return Markup()
    return table([head[index] for index in kept], [[row[index] for index in kept] for row in rows], digits)


def _label(process: Process) -> str:
    return Markup('<span title="{}">{}</span>').format(process.name, process.description or process.name)


def _components(matrix: Matrix) -> Markup:
    rows: list[list[Cell]] = []
    for component in matrix.components + matrix.untracked:
        formula = matrix.declaration["components"][component.name].get("formula", "")
        kind = "particulate" if component.particulate else "soluble"
        rows.append(
            [
                typeset(component.name),
                component.description,
                component.unit,
                formula if isinstance(formula, str) else "",
                kind if component.name in matrix.names else "not tracked",
                component.start,
            ]
        )
    return _table(["Component", "Description", "Unit", "Formula", "Kind", "Start"], rows)


def _coefficient(matrix: Matrix, process: Process, component: str) -> Expression:
    """Return a coefficient in the names that the file declares."""
    made = {
        content_name(key, component.name)
        for component in matrix.components + matrix.untracked
        for key in component.content
    }
    made |= {coefficient_name(process.name, name) for name in process.stoichiometry}
    coefficient = process.stoichiometry[component]
    while used := made.intersection(coefficient.names):
        meanings = {name: matrix.constants[name].expression for name in used}
        written_out = collect_terms(coefficient.substitute(meanings))
        if written_out.size > LONGEST_IN_A_CELL:
            break
        coefficient = written_out
    return coefficient


def _petersen(matrix: Matrix) -> Markup:
    values = matrix.values()
    names = [component.name for component in matrix.components + matrix.untracked]

    def cell(process: Process, name: str) -> str:
        if name not in process.stoichiometry:
            return ""
        coefficient = _coefficient(matrix, process, name)
        value = typeset(number(float(f"{coefficient.evaluate(values):.5g}")))
        if coefficient.size > LONGEST_IN_A_CELL:
            text = value
        elif coefficient.operands or coefficient.names:
            text = Markup("{}<small>{}</small>").format(typeset(coefficient), value)
        else:
            text = typeset(coefficient)
        return Markup('<div class="{}">{}</div>').format("solved" if name in process.solved else "", text)

    rows = [[_label(process), *(cell(process, name) for name in names)] for process in matrix.processes]
    return _table(["Process", *map(typeset, names)], rows)


def _long_coefficients(matrix: Matrix) -> Markup:
    """List each coefficient that its cell does not write out, or that another one refers to."""
    shown = {
        coefficient_name(process.name, name): _coefficient(matrix, process, name)
        for process in matrix.processes
        for name in process.stoichiometry
    }
    used = {name for coefficient in shown.values() for name in coefficient.names}
    listed = {name: entry for name, entry in shown.items() if entry.size > LONGEST_IN_A_CELL or name in used}
    return _definitions({name: Variable(entry) for name, entry in listed.items()})


def _definitions(variables: Mapping[str, Variable]) -> Markup:
    rows = [
        [typeset(name), typeset(variable.expression), variable.unit, variable.description]
        for name, variable in variables.items()
    ]
    return _table(["Name", "Formula", "Unit", "Description"], rows)


def _gases(matrix: Matrix) -> Markup:
    heads = {
        "relative_diffusion": "Diffusion, relative to oxygen",
        "solubility": "Solubility at 25 °C, kmol/(m³·bar)",
        "temperature_dependence": "Its temperature dependence, K",
        "air_fraction": "Share of the air",
    }
    values = matrix.values()
    rows = [
        [typeset(gas.name), *(gas.properties[key].evaluate(values) for key in heads)]
        for gas in matrix.dissolved
    ]
    return _table(["Gas", *heads.values()], rows)


def _species(matrix: Matrix) -> Markup:
    def listed(entries: Iterable[Expression]) -> Markup:
        return Markup(", ").join(map(typeset, entries))

    rows = [
        [
            typeset(component.name),
            listed(symbol(species.name) for species in component.species),
            listed(component.acidity),
        ]
        for component in matrix.components + matrix.untracked
        if component.species
    ]
    return _table(["Component", "Species, from the most protonated", "Acidity constants"], rows)


def _composition(matrix: Matrix) -> Markup:
    values = matrix.values()
    rows = [
        [
            typeset(component.name),
            component.unit.rpartition("/")[0] + ("/L" if component.unit[-1] in "Ll" else ""),
        ]
        + [
            component.content[key].evaluate(values) or "" if key in component.content else ""
            for key in matrix.quantities
        ]
        for component in matrix.components + matrix.untracked
    ]
    units = [quantity_unit(quantity).removeprefix("of ") for quantity in matrix.quantities]
    return _table(["Component", "In one", *units], rows, 5)


def _content_formulas(matrix: Matrix) -> dict[str, Variable]:
    return {
        content_name(quantity, component.name): Variable(content)
        for component in matrix.components + matrix.untracked
        for quantity, content in component.content.items()
        if content.names and quantity in matrix.conserved
    }


def _findings(balances: Sequence[Balance]) -> Markup:
    marked = Markup('<span class="{}">{}</span>')
    rows = [
        [balance.process, balance.quantity, marked.format("bad" if balance.is_fault else "", balance.finding)]
        for balance in balances
        if balance.finding
    ]
    return _table(["Process", "Quantity", "Finding, per unit of its rate"], rows)


def _terms(matrix: Matrix, quantity: str, balances: Sequence[Balance]) -> Markup:
    names = [component.name for component in matrix.components + matrix.untracked]
    gaps = [balance.gap for balance in balances if balance.quantity == quantity]
    terms = matrix.balance_terms([quantity])[quantity].round(12).tolist()
    rows = [
        [_label(process), *(term or "" for term in row), gap]
        for process, row, gap in zip(matrix.processes, terms, gaps, strict=True)
    ]
    return _table(["Process", *map(typeset, names), "Sum"], rows, 5)
