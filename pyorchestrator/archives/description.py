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
_SI_BASES = ("kg", "m", "s", "A", "K", "mol", "cd")
_TRUE = ("true", "1")  # XML has both spellings
# The attributes of an interface that are not Boolean, and so are no capability when they are 1.
_NOT_FLAGS = (
    "modelIdentifier",
    "maxOutputDerivativeOrder",
    "recommendedIntermediateInputSmoothness",
    "fixedInternalStepSize",
)


def read_fmu(path: Path, parameters: Mapping[str, object] = {}) -> Fmu:
    """Describe a user's FMU. Those of `parameters` that are structural give its arrays their sizes."""
    note_use(path)
    return describe_fmu(path, parameters)


def describe_fmu(path: Path, parameters: Mapping[str, object] = {}) -> Fmu:
    """As `read_fmu`, but the file is not noted as one of the run's inputs."""
    with open_archive(path), path.open("rb") as file:
        content_hash = hashlib.file_digest(file, "sha256").hexdigest()[:24]
    sizes = {name: value for name, value in parameters.items() if type(value) is int}
    key = digest(content_hash, repr(sizes), source_digest("archives"))
    found = cached_value("descriptions", key, lambda: _describe(path, content_hash, sizes), is_frozen=True)
    return replace(found, path=path.absolute())


def departures(path: Path) -> list[str]:
    """Return where an FMU's description departs from the standard."""
    from fmpy import read_model_description

    try:
        read_model_description(_zipped(_documents(path)), validate=True, validate_model_structure=True)
    except Exception as error:
        return list(map(str, getattr(error, "problems", [error])))
    return []


def _documents(path: Path) -> dict[str, Any]:
    with open_archive(path) as archive:
        names = [DESCRIPTION, BUILD] if BUILD in archive.entries else [DESCRIPTION]
        return {name: archive.read_xml(name) for name in names}


def _zipped(documents: Mapping[str, Any]) -> io.BytesIO:
    """Return the documents as an archive, which is what FMPy reads."""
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
    _mend_slips(root, parameters)
    try:
        return read_model_description(_zipped(documents), validate=False)
    except Exception as error:  # FMPy raises whatever a faulty description leads to
        raise InputError(f"has a faulty model description ({error!r}). Export it again.", path) from None


def _mend_slips(root: Any, parameters: Mapping[str, object]) -> None:
    types = {
        definition.get("name")
        for definition in root.iterfind("TypeDefinitions/*")
        if definition.tag != "ClockType"
    }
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


def _describe(path: Path, content_hash: str, sizes: Mapping[str, int]) -> Fmu:
    documents = _documents(path)
    root, description = documents[DESCRIPTION], _parse(path, documents, sizes)
    _mark_relative_quantities(root, description)
    with open_archive(path) as archive:
        files = list(archive.entries)
    scalar_count = sum(math.prod(map(abs, variable.shape or ())) for variable in description.modelVariables)
    if scalar_count > MOST_SCALARS:
        raise InputError(f"has more than the limit of {MOST_SCALARS:,} scalar variables.", path)
    kinds = _offered_kinds(path, root, description, files)
    follows = {
        output.variable.valueReference: frozenset(known.valueReference for known in output.dependencies)
        for output in description.outputs
        if output.dependencies is not None
    }
    variables = [scalar for variable in description.modelVariables for scalar in _scalars(variable, follows)]
    experiment = {
        key: text for element in root.iterfind("DefaultExperiment") for key, text in element.items()
    }
    indicators = sum(len(_names(entry.variable)) for entry in description.eventIndicators)
    return Fmu(
        path=path,
        digest=content_hash,
        version=int(description.fmiVersion[0]),
        name=description.modelName or path.stem,
        tool=description.generationTool or "",
        description=description.description or "",
        token=description.guid or "",
        kinds=kinds,
        binaries=[name for name in files if re.fullmatch(r"binaries/[^/]+/[^/]+\.(so|dll|dylib)", name)],
        variables={variable.name: variable for variable in variables},
        units=unit_definitions(root.iterfind("UnitDefinitions/Unit")),
        experiment={key: number for key, text in experiment.items() if (number := _number(text)) is not None},
        time_unit=next((variable.unit for variable in variables if variable.causality == "independent"), ""),
        states=_states(description),
        indicators=indicators or description.numberOfEventIndicators or 0,
        log_categories=[category.get("name", "") for category in root.iterfind("LogCategories/Category")],
        aliases={alias.get("name"): alias.getparent().get("name") for alias in root.iterfind(".//Alias")},
        hidden_at_start=_hidden_at_start(description) if description.fmiVersion == "2.0" else frozenset(),
    )


def _mark_relative_quantities(root: Any, description: Any) -> None:
    """FMPy reads `relativeQuantity` from a declared type only, and not from the variable itself."""
    relative = root.xpath(
        "ModelVariables/*[descendant-or-self::*/@relativeQuantity[.='true' or .='1']]/@name"
    )
    for variable in description.modelVariables:
        variable.relativeQuantity = variable.name in relative


def _offered_kinds(path: Path, root: Any, description: Any, files: list[str]) -> dict[str, Kind]:
    kinds = {}
    for name, tag in _ELEMENTS.items():
        if (element := root.find(tag)) is not None:
            kinds[name] = _kind(element, description, files)
    if not kinds:
        raise InputError("offers neither co-simulation nor model exchange. Export it for one of them.", path)
    if any(not re.fullmatch(r"\w[\w.+ -]*", kind.identifier) for kind in kinds.values()):
        raise InputError("has a modelIdentifier that cannot name a file. Export it again.", path)
    return kinds


def _hidden_at_start(description: Any) -> frozenset[str]:
    """In initialization mode, FMI 2.0 shows only outputs and initial unknowns, by any of their names."""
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
        | {key: value for key in (*_SI_BASES, "factor", "offset") if (value := _number(base.get(key)))}
        for unit in units
        for base in unit.iterfind("{*}BaseUnit")
    }


def _sources(identifier: str, builds: list[Any], files: list[str]) -> Sources:
    """Return the files that the build configuration lists, or else the C files in sources/."""
    candidates = [build for build in builds if build.modelIdentifier == identifier] or builds
    file_sets = candidates[0].sourceFileSets if candidates else []
    definitions = [
        f"{definition.name}={definition.value}" if definition.value else definition.name
        for file_set in file_sets
        for definition in file_set.preprocessorDefinitions
        if not definition.optional
    ]
    listed = [name for file_set in file_sets for name in file_set.sourceFiles]
    # Some vendors strip the sources, and keep their list.
    if listed and any(name.startswith("sources/") for name in files):
        return Sources(listed, definitions)
    present = [name.removeprefix("sources/") for name in files if re.fullmatch(r"sources/[^/]+\.c", name)]
    return Sources(["all.c"] if "all.c" in present else present, definitions)


def _kind(element: Any, description: Any, files: list[str]) -> Kind:
    identifier = element.get("modelIdentifier", "")
    return Kind(
        identifier=identifier,
        capabilities=[name for name, value in element.items() if value in _TRUE and name not in _NOT_FLAGS],
        sources=_sources(identifier, description.buildConfigurations, files),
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
    if kind == "String":
        return text
    if kind == "Boolean":
        return text in _TRUE
    return _number(text)


def _number(text: object) -> float | None:
    try:
        number = float(str(text))
    except ValueError:
        return None
    return number if math.isfinite(number) else None
