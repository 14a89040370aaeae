"""Tailors a model, and completes it with what follows from its compositions."""

import shlex
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from pyorchestrator.chemistry.composition import ELEMENTS
from pyorchestrator.documents import Document, Keys
from pyorchestrator.errors import InputError
from pyorchestrator.files import write_whole
from pyorchestrator.matrices.assembly import build_matrix
from pyorchestrator.matrices.matrix import Matrix
from pyorchestrator.matrices.names import PH
from pyorchestrator.matrices.schema import MAX_COMPONENTS, MAX_PROCESSES
from pyorchestrator.matrices.tailoring.catalogue import Catalogue, read_catalogue
from pyorchestrator.matrices.tailoring.declaration import Tables, declare
from pyorchestrator.matrices.tailoring.selection import Selection, select
from pyorchestrator.matrices.toml import to_toml

START_PH = 7.2
START_TEMPERATURE = 20.0  # degC
_ROUNDING = 1e-12


@dataclass(frozen=True)
class TailoredModel:
    """`notices` tell of transformations that use what their condition lacks."""

    selection: Selection
    matrix: Matrix
    notices: tuple[str, ...]

    def save(self, path: str | Path) -> None:
        """Write the matrix file, which a plant file can name as its `matrix`."""
        target = Path(path)
        if target.suffix != ".toml":
            raise InputError("a tailored model is a matrix file. Give a name that ends in .toml.", target)
        write_whole(target, to_toml(build_matrix(Document(target, "", self.matrix.declaration))))


def tailor(
    *processes: str, adding: Sequence[str] = (), without: Sequence[str] = (), lists: Sequence[str | Path] = ()
) -> TailoredModel:
    """Build one biokinetic model for a whole plant, as in `tailor("AS-C", "digestion")`.

    The result has the `matrix`, and its `save(path)` writes the matrix file.

    Args:
        processes: The plant's treatment processes, by the names that `plantwide tailor` takes.
        adding: Further conditions or components, such as `"anoxic"`.
        without: Conditions or transformations to leave out.
        lists: Files that extend the list of transformations.
    """
    catalogue = read_catalogue([Path(path) for path in lists])
    selection = select(catalogue, processes, adding, without)
    options = [f"--with={name}" for name in adding] + [f"--without={name}" for name in without]
    options += [f"--list={Path(path).name}" for path in lists]
    command = shlex.join(["plantwide", "tailor", *processes, *options])
    tables = declare(catalogue, selection) | {"notes": [f"Written by: {command}"]}
    if len(tables["processes"]) > MAX_PROCESSES or len(tables["components"]) > MAX_COMPONENTS:
        limits = f"{MAX_PROCESSES} transformations or {MAX_COMPONENTS} components"
        raise InputError(f"the selection passes the limit of {limits}. Leave some out.")
    # Potassium, iron and the like are conserved too. Only the compositions show which of them occur.
    bare = _build(
        tables | {"processes": {"none": {"rate": 0, "stoichiometry": {}}}, "derived": {}, "checks": {}},
        catalogue,
    )
    _add_compositions(tables, bare)
    _drop_idle_source_sinks(tables, _build(tables, catalogue), catalogue)
    matrix = _build(tables, catalogue)
    return TailoredModel(selection, matrix, tuple(_notices(matrix, catalogue)))


@dataclass(frozen=True)
class _Draft(Document):
    """A matrix that has no file yet. Its faults are those of the list's entries."""

    catalogue: Catalogue

    def error(self, keys: Keys, message: str) -> InputError:
        section, name, *rest = (*keys, "", "")
        if section == "processes" and name in self.catalogue.transformations:
            section, name = "transformations", self.catalogue.transformations[str(name)].key
            message = message.replace("processes.", "transformations.", 1)
        elif section == "components" and name in self.catalogue.tables.equilibria:
            section = "equilibria"
        return self.catalogue.layers.error([key for key in (section, name, *rest) if key != ""], message)


def _build(tables: Tables, catalogue: Catalogue) -> Matrix:
    return build_matrix(_Draft(Path("tailored.toml"), "", tables, catalogue))


def _add_compositions(tables: Tables, matrix: Matrix) -> None:
    """Add the other conserved elements, the solids, and protons for a neutral start."""
    contents = matrix.composition()
    transformed = {name for process in tables["processes"].values() for name in process["stoichiometry"]}
    held = {element for name in transformed for element in matrix.component(name).content}
    others = [element for element in ELEMENTS if element in held and element not in tables["conserved"]]
    tables["conserved"] += others
    tables["solve_from"] += others

    mass = np.sum([contents[element] for element in ELEMENTS if element in contents], axis=0)
    for component, grams in zip(matrix.components, mass, strict=True):
        if component.particulate:
            tables["components"][component.name]["solids"] = float(f"{grams:.4g}")

    protons = tables["acid_base"]["protons"]
    start = {component.name: component.start for component in matrix.components if component.name != protons}
    neutral = matrix.complete(start | {PH: START_PH}, START_TEMPERATURE)[protons]
    tables["components"][protons]["start"] = round(float(neutral), 3)


def _drop_idle_source_sinks(tables: Tables, matrix: Matrix, catalogue: Catalogue) -> None:
    """Remove each coefficient that is zero whatever the parameters, so that it is exactly zero.

    Parameters moved at random tell those from the ones that are zero only at the defaults.
    """
    random = np.random.default_rng(0)
    moved = {
        name: (entry.value or 0.1) * random.uniform(0.8, 0.95) for name, entry in matrix.parameters.items()
    }
    for quantity, terms in matrix.balance_terms(tables["solve_from"], moved).items():
        for process, row in zip(matrix.processes, terms, strict=True):
            if abs(row.sum()) > _ROUNDING * max(1, np.abs(row).sum()):
                keys = ("transformations", catalogue.transformations[process.name].key, "stoichiometry")
                message = f'{quantity} is not conserved. Write "?" for a component that holds it.'
                raise catalogue.error(keys, message)
    for process, row in zip(matrix.processes, matrix.stoichiometry(moved), strict=True):
        for name in catalogue.source_sinks:
            if abs(row[matrix.names.index(name)]) < _ROUNDING * np.abs(row).max():
                del tables["processes"][process.name]["stoichiometry"][name]


def _notices(matrix: Matrix, catalogue: Catalogue) -> Iterator[str]:
    values = matrix.values()
    for process in matrix.processes:
        condition = catalogue.transformations[process.name].entry.condition
        if not condition:
            continue
        for name in catalogue.tables.conditions[condition].lacks:
            coefficient = process.stoichiometry[name].evaluate(values) if name in process.solved else 0
            if abs(coefficient) > _ROUNDING:
                yield (
                    f"{process.name} is {condition}, yet its balances give it {coefficient:+.3g} {name}."
                    " Check that its coefficients conserve COD."
                )
