"""Translates a Modelica class to C, with the facts that a model description needs."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

import jinja2

from pyorchestrator.compiler.embedded.aliases import take_starts_from_aliases
from pyorchestrator.compiler.embedded.causalize import causalize
from pyorchestrator.compiler.embedded.exposure import Exposed, expose
from pyorchestrator.compiler.embedded.flat import FlatModel, advising_openmodelica
from pyorchestrator.compiler.embedded.flatten import flatten
from pyorchestrator.compiler.embedded.initial import initial_system
from pyorchestrator.compiler.embedded.program import Program
from pyorchestrator.compiler.embedded.routines import c_number
from pyorchestrator.compiler.embedded.unrolling import unroll
from pyorchestrator.files import digest
from pyorchestrator.modelica.instance import find_model
from pyorchestrator.modelica.library import Library
from pyorchestrator.units.notation import base_unit

TOLERANCE = 1e-5  # where the importing tool gives none


@dataclass(frozen=True)
class Experiment:
    """What an importing tool is advised to run. Times are in seconds."""

    stop: float = 86400
    step: float = 900
    tolerance: float = TOLERANCE


@dataclass(frozen=True)
class Translation:
    identifier: str
    description: str
    guid: str
    source: str  # model.c
    variables: list[Exposed]
    experiment: Experiment
    indicators: int  # of state events

    @property
    def units(self) -> dict[str, dict[str, float] | None]:
        names = {
            str(variable.attributes["unit"]) for variable in self.variables if "unit" in variable.attributes
        }
        return {name: base_unit(name) for name in sorted(names)}

    @property
    def outputs(self) -> list[int]:
        return [
            reference for reference, variable in enumerate(self.variables) if variable.causality == "output"
        ]

    @property
    def derivatives(self) -> list[int]:
        return [
            reference
            for reference, variable in enumerate(self.variables)
            if variable.derivative_of is not None
        ]

    @property
    def initial_unknowns(self) -> list[int]:
        states = (self.variables[reference].derivative_of for reference in self.derivatives)
        wanted = {*self.outputs, *self.derivatives, *states}
        return [
            reference
            for reference, variable in enumerate(self.variables)
            if variable.causality == "calculatedParameter"
            or (reference in wanted and variable.initial != "exact")
        ]


def translate(library: Library, name: str) -> Translation:
    with advising_openmodelica():  # our parser may refuse what omc reads
        model_class = find_model(library, name)
    return translate_flat(flatten(model_class), model_class.definition.name, Experiment(), {})


@advising_openmodelica()
def translate_flat(
    flat: FlatModel, identifier: str, experiment: Experiment, names: Mapping[str, str]
) -> Translation:
    """`names` has what the FMU calls a variable, where that is not its Modelica name."""
    causal = causalize(flat)
    initial = initial_system(flat)
    take_starts_from_aliases(flat, initial.values)
    program = Program(causal, initial)
    variables = expose(program)
    for variable in variables:  # a state comes before its derivative
        state = None if variable.derivative_of is None else variables[variable.derivative_of]
        variable.name = f"der({state.name})" if state else names.get(variable.name, variable.name)
    sources = program.sources()
    guid = digest(*sources, repr(variables))
    source = template("model.c.jinja").render(
        identifier=identifier,
        guid=guid,
        tolerance=experiment.tolerance,
        program=program,
        sources=sources,
        unrolled=unroll(program.plan),
        variables=variables,
        targets={
            "start": [program.slots[variable.name] for variable in program.dependent],
            "calculation": [program.slots[variable.name] for variable in program.calculated],
            "reset": [program.slots[state] for state in flat.resets],
        },
    )
    indicators = program.spans["indicators"].count
    return Translation(identifier, flat.description, guid, source, variables, experiment, indicators)


def template(name: str) -> jinja2.Template:
    return _environment().get_template(name)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("pyorchestrator.compiler.embedded"),
        autoescape=lambda name: not (name or "").endswith(".c.jinja"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
    )
    environment.filters["numbers"] = lambda values: ",".join([*map(c_number, values), "0"])
    environment.filters["integers"] = lambda values: ",".join([*map(str, values), "0"])
    environment.filters["string"] = _c_string
    return environment


@cache
def _c_string(text: str) -> str:
    plain = range(ord(" "), ord("~") + 1)
    characters = (
        chr(byte) if byte in plain and chr(byte) not in '"\\?' else f"\\{byte:03o}" for byte in text.encode()
    )
    return '"' + "".join(characters) + '"'
