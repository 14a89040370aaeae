"""The matrices and Modelica classes that one plant draws on."""

from functools import cached_property
from pathlib import Path

from pyorchestrator.cbim import Interface
from pyorchestrator.errors import InputError
from pyorchestrator.files import shipped, shipped_names
from pyorchestrator.matrices import Matrix, kinetics_package, load_matrix
from pyorchestrator.modelica.library import ROOT, Library, package_name
from pyorchestrator.modelica.outline import Entry, Outline, Port


class Catalogue:
    """Add every matrix that the plant names before the library is first used."""

    def __init__(self, packages: tuple[Path, ...] = ()) -> None:
        self.packages = packages
        self.matrices: dict[str, Matrix] = {}  # by Modelica package

    def add(self, matrix: Matrix) -> Matrix:
        known = self.matrices.setdefault(matrix.package, matrix)
        if known is not matrix:
            raise InputError(
                f"{matrix.path} and {known.path} are both the package {matrix.package}. "
                "Use one of them throughout, or give one another 'package'."
            )
        return matrix

    def matrix_of(self, package: str) -> Matrix:
        if package not in self.matrices:
            # Loading takes time, so try the likeliest name first.
            names = sorted(shipped_names("matrices"), key=lambda name: name != package.lower())
            for matrix in map(load_matrix, names):
                if matrix.package == package:
                    return self.add(matrix)
            raise InputError(f"no matrix has the package {package}. Name its file as the unit's 'matrix'.")
        return self.matrices[package]

    @cached_property
    def library(self) -> Library:
        generated = {
            f"{ROOT}.Kinetics.{matrix.package}": kinetics_package(matrix)
            for matrix in self.matrices.values()
            if matrix.path.parent != shipped("matrices")
        }
        return Library(self.packages, generated)

    def full_name(self, model: str) -> str:
        roots = (ROOT, "Modelica", *map(package_name, self.packages))
        return model if model.partition(".")[0] in roots else f"{ROOT}.{model}"


def interface_outline(interface: Interface) -> Outline:
    ports = {
        "inlet": Port(True, interface.origin.package),
        "outlet": Port(False, interface.destination.package),
    }
    entries = {}
    for kind, table in (("parameter", interface.parameters), ("input", interface.signals)):
        for name, declared in table.items():
            limits = declared.minimum, declared.maximum
            entries[name] = Entry(
                kind, "Real", (), declared.value, declared.unit, *limits, declared.description
            )
    for index, term in enumerate(interface.terms, 1):
        entries[f"compensation[{index}]"] = Entry("variable", unit="mol/d" if term == "charge" else "g/d")
    return Outline(interface.title, ports=ports, entries=entries)
