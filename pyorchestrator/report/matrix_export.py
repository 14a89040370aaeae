"""Writes a matrix in the form that a file's ending asks for."""

from pathlib import Path

from pyorchestrator.errors import InputError
from pyorchestrator.files import write_whole
from pyorchestrator.matrices import kinetics_package, load_matrix
from pyorchestrator.matrices.names import SBML_ENDINGS


def export_matrix(name_or_path: str | Path, out: str | Path) -> Path:
    """Write a biokinetic model for another tool or for reading, and return the file's path.

    Args:
        name_or_path: A matrix, as for `load_matrix`.
        out: The file to write. Its ending chooses the form: SBML (`.sbml`, `.xml`), a page (`.html`),
            Modelica (`.mo`) or a matrix file (`.toml`).
    """
    matrix, path = load_matrix(name_or_path), Path(out)
    ending = path.suffix.lower()
    if path.resolve() == matrix.path.resolve():
        raise InputError("is the matrix itself. Write to another file.", path)
    if ending in SBML_ENDINGS:
        from pyorchestrator.matrices.sbml import to_sbml

        text = to_sbml(matrix)
    elif ending == ".html":
        from pyorchestrator.report.matrix_page import matrix_page

        text = matrix_page(matrix)
    elif ending == ".toml":
        from pyorchestrator.matrices.toml import to_toml

        text = to_toml(matrix)
    elif ending == ".mo":
        text = kinetics_package(matrix, within="")
    else:
        raise InputError(
            "a matrix is exported as .sbml, .html, .mo or .toml. Use one of these endings.", path
        )
    write_whole(path, text)
    return path
