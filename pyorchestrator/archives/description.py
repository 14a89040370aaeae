"""Reads an FMU's model description with FMPy, after mending the slips that exporters are known to make."""

import hashlib
import io
import itertools
import math
import re
import zipfile
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from pyorchestrator.archives.fmu import (
    CO_SIMULATION,
    MODEL_EXCHANGE,
    ContinuousState,
    Fmu,
    Kind,
    Sources,
    Value,
    Variable,
    scalar_names,
)
from pyorchestrator.archives.screening import open_archive
from pyorchestrator.errors import InputError
from pyorchestrator.files import cached_value, digest, note_use, source_digest

MOST_SCALARS = 1_000_000
DESCRIPTION, BUILD = "modelDescription.xml", "sources/buildDescription.xml"
_ELEMENTS = {CO_SIMULATION: "CoSimulation", MODEL_EXCHANGE: "ModelExchange"}
_BASES = ("kg", "m", "s", "A", "K", "mol", "cd")
_TRUE = ("true", "1")


def read_fmu(path: Path, parameters: Mapping[str, object] = {}) -> Fmu:
    """Describe a user's FMU. Those of `parameters` that are structural give its arrays their sizes."""
    note_use(path)
    return describe_fmu(path, parameters)


def describe_fmu(path: Path, parameters: Mapping[str, object] = {}) -> Fmu:
    with open_archive(path), path.open("rb") as file:
        content = hashlib.file_digest(file, "sha256").hexdigest()[:24]
    sizes = {name: value for name, value in parameters.items() if type(value) is int}
    key = digest(content, repr(sizes), source_digest("archives"))
    found = cached_value("descriptions", key, lambda: _describe(path, content, sizes), is_frozen=True)
    return replace(found, path=path.absolute())


def departures(path: Path) -> list[str]:
    """Return where an FMU's description departs from the standard."""
    from fmpy import read_model_description

    try:
        read_model_description(_packed(_documents(path)), validate=True, validate_model_structure=True)
    except Exception as error:
        return list(map(str, getattr(error, "problems", [error])))
    return []


def _documents(path: Path) -> dict[str, Any]:
    with open_archive(path) as archive:
        return {name: archive.read_xml(name) for name in (DESCRIPTION, *{BUILD} & archive.entries.keys())}


def _packed(documents: Mapping[str, Any]) -> io.BytesIO:
    from lxml import etree

    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for name, root in documents.items():
            archive.writestr(name, etree.tostring(root))
    return packed


def _parse(path: Path, documents: Mapping[str, Any], parameters: Mapping[str, object]) -> Any:
    from fmpy import read_model_description

    root = documents[DESCRIPTION]
    version = root.get("fmiVersion", "")
    if not re.fullmatch(r"[23]\.\d+(\.\d+)?", version):
        raise InputError(f"is for FMI version '{version}'. Export it for FMI 2.0 or 3.0.", path)
    root.set("fmiVersion", version[0] + ".0")
    _mend(root, parameters)
    try:
        return read_model_description(_packed(documents), validate=False)
    except Exception as error:  # FMPy raises whatever a faulty description leads to
        raise InputError(f"has a faulty model description ({error!r}). Export it again.", path) from None


def _mend(root: Any, parameters: Mapping[str, object]) -> None:
    types = {each.get("name") for each in root.iterfind("TypeDefinitions/*") if each.tag != "ClockType"}
    for element in root.iterfind("ModelVariables//*[@declaredType]"):
        if element.get("declaredType") not in types:
            del element.attrib["declaredType"]
    for variable in root.iterfind("ModelVariables/*"):
        causality = variable.get("causality", "local")
        if causality in ("parameter", "input") or variable.get("variability") == "constant":
            variable.set("initial", "exact")
        elif variable.get("initial") is None and causality != "structuralParameter":
            variable.set("initial", "calculated")
        if causality == "structuralParameter" and variable.get("name") in parameters:
            variable.set("start", str(parameters[variable.get("name")]))
    for unknown in root.iterfind("ModelStructure//*[@dependencies]"):
        unknown.set("dependencies", " ".join(unknown.get("dependencies").split()))


def _describe(path: Path, content: str, sizes: Mapping[str, int]) -> Fmu:
    documents = _documents(path)
    root, description = documents[DESCRIPTION], _parse(path, documents, sizes)
    relative = root.xpath(
        "ModelVariables/*[descendant-or-self::*/@relativeQuantity[.='true' or .='1']]/@name"
    )
    for variable in description.modelVariables:  # FMPy reads it from a declared type only
        variable.relativeQuantity = variable.name in relative
    with open_archive(path) as archive:
        files = list(archive.entries)
    if sum(math.prod(map(abs, each.shape or ())) for each in description.modelVariables) > MOST_SCALARS:
        raise InputError(f"has more than the limit of {MOST_SCALARS:,} scalar variables.", path)
    elements = {kind: root.find(tag) for kind, tag in _ELEMENTS.items()}
    kinds = {kind: _kind(each, description, files) for kind, each in elements.items() if each is not None}
    if not kinds:
        raise InputError("offers neither co-simulation nor model exchange. Export it for one of them.", path)
    if any(not re.fullmatch(r"\w[\w.+ -]*", kind.identifier) for kind in kinds.values()):
        raise InputError("has a modelIdentifier that cannot name a file. Export it again.", path)
    follows = {
        each.variable.valueReference: frozenset(known.valueReference for known in each.dependencies)
        for each in description.outputs
        if each.dependencies is not None
    }
    variables = [scalar for each in description.modelVariables for scalar in _scalars(each, follows)]
    experiment = {key: value for each in root.iterfind("DefaultExperiment") for key, value in each.items()}
    return Fmu(
        path=path,
        digest=content,
        version=int(description.fmiVersion[0]),
        name=description.modelName or path.stem,
        tool=description.generationTool or "",
        description=description.description or "",
        token=description.guid or "",
        kinds=kinds,
        binaries=[name for name in files if re.fullmatch(r"binaries/[^/]+/[^/]+\.(so|dll|dylib)", name)],
        variables={each.name: each for each in variables},
        units=unit_definitions(root.iterfind("UnitDefinitions/Unit")),
        experiment={key: number for key, text in experiment.items() if (number := _number(text)) is not None},
        time_unit=next((each.unit for each in variables if each.causality == "independent"), ""),
        states=_states(description),
        indicators=sum(len(_names(entry.variable)) for entry in description.eventIndicators)
        or description.numberOfEventIndicators
        or 0,
        log_categories=[category.get("name", "") for category in root.iterfind("LogCategories/Category")],
        aliases={alias.get("name"): alias.getparent().get("name") for alias in root.iterfind(".//Alias")},
        hidden_at_start=_hidden_at_start(description) if description.fmiVersion == "2.0" else frozenset(),
    )


def _hidden_at_start(description: Any) -> frozenset[str]:
    """FMI 2.0 shows only outputs and initial unknowns then, by any of their names. FMI 3.0 shows all."""
    shown = [variable for variable in description.modelVariables if variable.causality == "output"]
    shown += [entry.variable for entry in description.initialUnknowns]
    addresses = {(variable.type, variable.valueReference) for variable in shown}
    return frozenset(
        variable.name
        for variable in description.modelVariables
        if (variable.type, variable.valueReference) not in addresses
    )


def unit_definitions(units: Iterator[Any]) -> dict[str, dict[str, float]]:
    """Read the `Unit` elements, which FMI and SSP share."""
    return {
        unit.get("name"): {"factor": 1.0}
        | {key: value for key in (*_BASES, "factor", "offset") if (value := _number(base.get(key)))}
        for unit in units
        for base in unit.iterfind("{*}BaseUnit")
    }


def _kind(element: Any, description: Any, files: list[str]) -> Kind:
    identifier = element.get("modelIdentifier", "")
    builds = description.buildConfigurations
    build = next(
        (each for each in builds if each.modelIdentifier == identifier), builds[0] if builds else None
    )
    sets = build.sourceFileSets if build else []
    listed = [name for each in sets for name in each.sourceFiles]
    if not any(name.startswith("sources/") for name in files):  # some vendors strip them, and keep the list
        listed = []
    unlisted = [name.removeprefix("sources/") for name in files if re.fullmatch(r"sources/[^/]+\.c", name)]
    definitions = [
        each.name + (f"={each.value}" if each.value else "")
        for own in sets
        for each in own.preprocessorDefinitions
        if not each.optional
    ]
    return Kind(
        identifier=identifier,
        capabilities=[name for name, value in element.items() if value == "true"],
        sources=Sources(listed or (["all.c"] if "all.c" in unlisted else unlisted), definitions),
        has_variable_step=element.get("canHandleVariableCommunicationStepSize") in _TRUE,
        internal_step=_number(element.get("fixedInternalStepSize")),
    )


def _scalars(variable: Any, follows: Mapping[int, frozenset[int]]) -> Iterator[Variable]:
    if variable.type in ("Binary", "Clock"):
        return

    def attribute(name: str) -> Any:
        return getattr(variable, name, None) or getattr(variable.declaredType, name, None)

    names = _names(variable)
    starts = [variable.start] if variable.type == "String" else (variable.start or "").split()
    for index, name in enumerate(names):
        yield Variable(
            name=name,
            reference=variable.valueReference,
            type=variable.type,
            causality="local" if variable.alias and variable.causality == "input" else variable.causality,
            variability=variable.variability,
            is_settable=variable.initial in ("exact", "approx") and variable.variability != "constant",
            unit=attribute("unit") or "",
            start=_start(variable.type, starts[index % len(starts)]) if starts else None,
            description=variable.description or "",
            minimum=_number(attribute("min")),
            maximum=_number(attribute("max")),
            follows=follows.get(variable.valueReference) if variable.causality == "output" else None,
            index=index,
            size=len(names),
            is_difference=attribute("relativeQuantity") in (True, *_TRUE),
            items=tuple((item.name, int(item.value)) for item in getattr(variable.declaredType, "items", ())),
        )


def _names(variable: Any) -> list[str]:
    return scalar_names(variable.name, *variable.shape or ())


def _states(description: Any) -> list[ContinuousState]:
    rates = [entry for entry in description.derivatives if entry.variable.derivative]
    positions, count = {}, itertools.count()
    for rate in rates:
        positions[rate.variable.derivative] = [next(count) for _ in _names(rate.variable.derivative)]
    states = []
    for rate in rates:
        state, needs = rate.variable.derivative, None
        if rate.dependencies is not None:
            needs = tuple(position for known in rate.dependencies for position in positions.get(known, ()))
        nominal = abs(_number(state.nominal or getattr(state.declaredType, "nominal", None)) or 1.0)
        is_unbounded = state.unbounded in (True, *_TRUE)
        states += [ContinuousState(name, nominal, is_unbounded, needs) for name in _names(state)]
    return states


def _start(kind: str, text: str) -> Value | None:
    return text if kind == "String" else text in _TRUE if kind == "Boolean" else _number(text)


def _number(text: object) -> float | None:
    try:
        number = float(str(text))
    except ValueError:
        return None
    return number if math.isfinite(number) else None
