"""Opens an SBML file, and refuses by name what a matrix cannot represent."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.parsers import expat

import libsbml

from pyorchestrator.documents import read_text
from pyorchestrator.errors import InputError
from pyorchestrator.matrices.sbml.annotations import annotation
from pyorchestrator.matrices.schema import MAX_COMPONENTS, MAX_NAMED, MAX_PROCESSES

MAX_NESTING = 300
MAX_ELEMENTS_IN_A_FORMULA = 5000
MOST_LISTED = 10  # refused parts in one message


def open_sbml(path: Path) -> Any:
    """Return libsbml's document of a model that is a set of reactions in one well-mixed volume."""
    text = read_text(path)
    _screen_xml(text, path)
    # The text is decoded already, so whatever encoding it declares no longer holds.
    body = text.partition("?>")[2] if text.startswith("<?xml") else text
    document = libsbml.readSBMLFromString(f'<?xml version="1.0" encoding="UTF-8"?>{body}')
    for error in map(document.getError, range(document.getNumErrors())):
        if error.getSeverity() >= libsbml.LIBSBML_SEV_ERROR:
            reason = " ".join(error.getMessage().split("Reference:")[0].split())
            raise InputError(f"is not valid SBML: {reason[:400]}", path, error.getLine() or None)
    model = document.getModel()
    if model is None or not model.getNumSpecies():
        raise InputError("holds no model with species. Give an SBML reaction model.", path)
    for count, limit, what in (
        (model.getNumSpecies(), MAX_COMPONENTS, "species"),
        (model.getNumReactions(), MAX_PROCESSES, "reactions"),
        (model.getNumParameters(), 3 * MAX_NAMED, "parameters"),
    ):
        if count > limit:
            raise InputError(f"has {count} {what}, past the limit of {limit}. Reduce the model.", path)
    if refused := list(_beyond_a_matrix(model)):
        listed = "; ".join(what for _, what in refused[:MOST_LISTED])
        if len(refused) > MOST_LISTED:
            listed += "; …"
        message = f"a Petersen matrix cannot represent {listed}. Take that out, or write it in Modelica."
        raise InputError(message, path, refused[0][0].getLine())
    return document


def _screen_xml(text: str, path: Path) -> None:
    """libsbml recurses without a limit, so the size of what it reads is checked first."""
    parser = expat.ParserCreate("utf-8", namespace_separator=" ")
    open_elements: list[str] = []
    in_formula = 0

    def refuse(message: str) -> None:
        raise InputError(message, path, parser.CurrentLineNumber)

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal in_formula
        tag = name.rpartition(" ")[2]
        if not open_elements:
            if tag != "sbml":
                refuse(f"is XML with <{tag}> at its root, and not SBML. Give an SBML file.")
            for key, value in attributes.items():
                if key.endswith(" required") and value in ("true", "1"):
                    package = key.split(" ")[0]
                    refuse(f"needs the SBML package {package}, which is not read. Flatten it to core SBML.")
        open_elements.append(tag)
        in_formula = in_formula + 1 if "math" in open_elements[:-1] else 0
        if len(open_elements) > MAX_NESTING:
            refuse(f"nests deeper than the limit of {MAX_NESTING} levels. Flatten it.")
        if max(in_formula, len(attributes.get("formula", ""))) > MAX_ELEMENTS_IN_A_FORMULA:
            refuse(f"has a formula past the limit of {MAX_ELEMENTS_IN_A_FORMULA} elements. Split it.")

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _name: open_elements.pop()
    parser.StartDoctypeDeclHandler = lambda *_: refuse("has a DOCTYPE, which SBML does not use. Remove it.")
    try:
        parser.Parse(text.encode(), True)
    except expat.ExpatError as error:
        raise InputError(f"is not valid XML: {expat.ErrorString(error.code)}.", path, error.lineno) from None


def _beyond_a_matrix(model: Any) -> Iterator[tuple[Any, str]]:
    for event in model.getListOfEvents():
        yield event, f"the event '{event.getId() or event.getName()}'"
    compartments = list(dict.fromkeys(species.getCompartment() for species in model.getListOfSpecies()))
    if len(compartments) > 1:
        yield model.getSpecies(0), f"species in several compartments ({', '.join(compartments)})"
    for compartment in model.getListOfCompartments():
        name = compartment.getId()
        if model.getRule(name) or model.getInitialAssignment(name):
            yield compartment, f"the calculated size of the compartment '{name}'"
        if compartment.isSetSpatialDimensions() and compartment.getSpatialDimensionsAsDouble() != 3:
            yield compartment, f"the compartment '{name}', which is not a volume"
    charge_balances = sum(annotation(entry)[0] == "acid_base" for entry in model.getListOfParameters())
    for rule in [rule for rule in model.getListOfRules() if rule.isAlgebraic()][charge_balances:]:
        yield rule, f"the algebraic rule 0 = {str(libsbml.formulaToL3String(rule.getMath()))[:60]}"
    for rule in model.getListOfRules():
        if rule.isRate() and model.getSpecies(rule.getVariable()) is None:
            yield rule, f"the rate rule of '{rule.getVariable()}', which is not a species"
    for reaction in model.getListOfReactions():
        if reaction.getFast():
            yield reaction, f"the fast reaction '{reaction.getId()}'"
        if not reaction.isSetKineticLaw():
            yield reaction, f"the reaction '{reaction.getId()}', which has no kinetic law"
