"""Checks an equilibria file against its model, and runs every analysis that it asks for."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path

import orjson

from pyorchestrator.chemistry import Expression, parse_expression
from pyorchestrator.compiler import build_fmu
from pyorchestrator.documents import Document, Keys, placing, read_document
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import locate, write_whole
from pyorchestrator.plant.catalogue import Catalogue
from pyorchestrator.studies.equilibria.contraction import contraction_test
from pyorchestrator.studies.equilibria.definition import Definition, Values
from pyorchestrator.studies.equilibria.diagram import operating_diagram
from pyorchestrator.studies.equilibria.page import render
from pyorchestrator.studies.equilibria.portrait import trajectories
from pyorchestrator.studies.equilibria.search import find_equilibria
from pyorchestrator.studies.equilibria.survey import Point, Survey, VariantFindings
from pyorchestrator.studies.equilibria.system import System, model_exchange

FOLDER = "plants/studies/equilibria"
SECONDS_PER_DAY = 86400


class Analysis(Survey):
    def save(self, folder: str | Path) -> None:
        """Write `equilibria.html` and `equilibria.json`."""
        page, summary = render(self), orjson.dumps(self.summary())
        write_whole(Path(folder) / "equilibria.html", page)
        write_whole(Path(folder) / "equilibria.json", summary)


def equilibria(
    name: str | Path,
    parameters: Mapping[str, float] | None = None,
    compiler: str = "auto",
    announce: Callable[[str], object] = lambda _: None,
) -> Analysis:
    """Find the equilibria of a small model and their stability.

    The result's `summary()` returns them as a dictionary, and its `save(folder)` writes the page with the
    diagrams.

    Args:
        name: An equilibria file, or the shipped `"nitrification"`.
        parameters: Values that take the place of the file's.
        compiler: The Modelica compiler, as for `Model.run`.
        announce: A function that is given a line of text as each variant begins, such as `print`.
    """
    given = dict(parameters or {})
    with checked(name, given, compiler) as (document, definition, system, others):

        def with_given(values: Values) -> Values:
            return {parameter: given.get(parameter, value) for parameter, value in values.items()}

        criteria = []
        if definition.contraction:
            system.set(definition.set | definition.contraction.set | given)
            with _blaming(document, "contraction"):
                criteria = contraction_test(system, definition.contraction)
        variants = {}
        for title, variant in definition.variants.items():
            announce(f"Analysing {title or definition.model}...")
            values = definition.set | variant.set | given
            variants[title] = _study(system, definition, values, map(with_given, variant.points), others)
        labels = {name: system.label(name) for name in (*system.states, *system.settable)}
        return Analysis(definition, labels, system.held, variants, criteria)


@contextmanager
def checked(
    name: str | Path, given: Values, compiler: str
) -> Iterator[tuple[Document, Definition, System, dict[str, Expression]]]:
    """Open a file's model, and check the file against it. The last item holds the portrait's formulas."""
    document = read_document(locate(name, FOLDER, "equilibria file"))
    definition = document.validate(Definition)
    with _blaming(document, "model"):
        path = _fmu(definition, document.path.parent, compiler)
    with model_exchange(path) as instance:
        with _blaming(document, "states"):
            day = SECONDS_PER_DAY if definition.clock == "s" else 1
            system = System(instance, definition.states, day)
        for parameter, value in given.items():
            system.check_value(parameter, value)
        _check_values(document, definition, system)
        yield document, definition, system, _check_names(document, definition, system)


def _study(
    system: System,
    definition: Definition,
    values: Values,
    places: Iterator[Values],
    others: Mapping[str, Expression],
) -> VariantFindings:
    points: list[Point] = []
    for place in places:
        if any(place == point.values for point in points):
            continue
        system.set(values | place)
        found = find_equilibria(system, definition.kinds)
        plane = definition.portrait
        points.append(
            Point(place, found, trajectories(system, plane.x, plane.y, others, found) if plane else [])
        )
    system.set(values)
    diagram = operating_diagram(system, definition.diagram, definition.kinds) if definition.diagram else None
    return VariantFindings(values, points, diagram)


def _fmu(definition: Definition, base: Path, compiler: str) -> Path:
    packages = tuple((base / package).absolute() for package in definition.packages)
    path = (base / definition.model).absolute()
    is_file = path.suffix in (".fmu", ".mo")
    for place in (*packages, path) if is_file else packages:
        if not os.path.exists(place):  # noqa: PTH110  Path.exists raises on an overlong name
            raise InputError(f"there is no file '{place}'. Give its path from this file's folder.")
    if path.suffix == ".fmu":
        return path
    catalogue = Catalogue((*packages, path) if is_file else packages)
    name = catalogue.full_name(path.stem if is_file else definition.model)
    return build_fmu(catalogue.library, name, compiler).path


def _blaming(document: Document, *keys: str | int) -> AbstractContextManager[None]:
    return placing(document.error, keys)


def _check_values(document: Document, definition: Definition, system: System) -> None:
    tables: list[tuple[Keys, Values]] = [(["set"], definition.set)]
    for title, variant in definition.variants.items():
        tables.append((["variants", title, "set"], variant.set))
        tables += [(["variants", title, "points"], point) for point in variant.points]
    if diagram := definition.diagram:
        for key, axis in (("x", diagram.x), ("y", diagram.y)):
            tables += [(["diagram", key], {axis.parameter: end}) for end in axis.range]
    if test := definition.contraction:
        tables.append((["contraction", "set"], test.set))
        tables += [(["contraction", "dilution"], {test.dilution: end}) for end in test.range]
    for keys, values in tables:
        for name, value in values.items():
            with _blaming(document, *keys, name):
                system.check_value(name, value)


def _check_names(document: Document, definition: Definition, system: System) -> dict[str, Expression]:
    """Check every name of a state or variable, and return the portrait's formulas."""
    states: list[tuple[Keys, str]] = []
    variables: list[tuple[Keys, str]] = [
        (["kinds", index, "variable"], kind.variable)
        for index, kind in enumerate(definition.kinds)
        if kind.variable
    ]
    others = {}
    if plane := definition.portrait:
        states += [(["portrait", "x"], plane.x), (["portrait", "y"], plane.y)]
        for state, source in plane.others.items():
            keys = ["portrait", "others", state]
            with _blaming(document, *keys):
                others[state] = parse_expression(source)
            states.append((keys, state))
            variables += [(keys, name) for name in others[state].names]
    if test := definition.contraction:
        states += [(["contraction", "bounds"], name) for name in test.bounds]
        states += [(["contraction", "reduced_to"], name) for name in test.reduced_to]
        variables += [(["contraction", "bounds"], name) for name in test.bounds.values()]
        variables += [(["contraction", "rates"], name) for name in test.rates]
    for place, name in states:
        if name not in system.states:
            raise document.error(
                place, f"'{name}' is not listed under [states]. {suggest(name, system.states)}"
            )
    for place, name in variables:
        with _blaming(document, *place):
            system.check_variable(name)
    return others
