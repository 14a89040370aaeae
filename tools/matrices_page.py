"""Writes the page of the shipped matrices from their files."""

from collections.abc import Iterator, Mapping

from pyorchestrator.files import shipped_names
from pyorchestrator.matrices import Matrix, load_matrix
from pyorchestrator.matrices.matrix import Parameter
from tools.markdown import escaped, filled, table

INTRODUCTION = """# Shipped matrices

A matrix is a biokinetic model, such as ASM1. This page lists the components, derived quantities, processes
and parameters of each one that ships. [Matrices](matrices.md) describes the file format.
`make docs` writes this page from the files in `matrices/`.

To change a parameter, write `--set asm1.mu_A=0.6`, or put it under `[kinetics.asm1]` in a plant file.
To see a model's rates and its Petersen matrix, run `plantwide export asm1 --out asm1.html`."""


def matrices_page() -> str:
    matrices = {name: load_matrix(name) for name in shipped_names("matrices")}
    contents = [
        (
            f"[`{name}`](#{name})",
            escaped(matrix.title),
            str(len(matrix.components)),
            str(len(matrix.processes)),
        )
        for name, matrix in matrices.items()
    ]
    blocks = [INTRODUCTION, table([("Matrix", "Model", "Components", "Processes"), *contents])]
    for name, matrix in matrices.items():
        blocks += [f"## `{name}`", filled(escaped(f"{matrix.title}. Source: {matrix.source.rstrip('.')}."))]
        for title, (head, *rows) in _tables(matrix).items():
            if rows:
                cells = [(f"`{row[0]}`", *map(escaped, row[1:])) for row in rows]
                blocks += [f"### {title} of `{name}`", table([head, *cells])]
    return "\n\n".join(blocks) + "\n"


def _tables(matrix: Matrix) -> dict[str, list[tuple[str, ...]]]:
    """Return each table by its title, with its head as the first row."""
    components = [(entry.name, entry.unit, entry.description) for entry in matrix.components]
    components += [
        (entry.name, entry.unit, f"{entry.description} (in the balances only, and not in streams)")
        for entry in matrix.untracked
    ]
    derived = [(name, entry.unit, entry.description) for name, entry in matrix.derived.items()]
    processes = [(process.name, process.description) for process in matrix.processes]
    return {
        "Components": [("Component", "Unit", "Meaning"), *components],
        "Derived quantities": [("Quantity", "Unit", "Meaning"), *derived],
        "Processes": [("Process", "Meaning"), *processes],
        "Parameters": [("Parameter", "Value", "Unit", "Meaning"), *_value_rows(matrix.parameters)],
        "Inputs": [("Input", "Default", "Unit", "Meaning"), *_value_rows(matrix.inputs)],
    }


def _value_rows(parameters: Mapping[str, Parameter]) -> Iterator[tuple[str, ...]]:
    for name, parameter in parameters.items():
        meaning = parameter.description
        if parameter.formula:
            meaning += f" (follows {' and '.join(parameter.formula.names)} until it is set)"
        yield name, f"{parameter.value:.8g}", parameter.unit, meaning
