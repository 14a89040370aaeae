"""Compiles an exported model into an FMU that stands on its own."""

import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, replace
from importlib import metadata

from lxml import etree

from pyorchestrator.archives.description import DESCRIPTION
from pyorchestrator.archives.fmu import scalar_names
from pyorchestrator.compiler import build_fmu
from pyorchestrator.compiler.embedded.archive import portable_files, zipped
from pyorchestrator.compiler.embedded.flat import FlatModel
from pyorchestrator.compiler.embedded.flatten import flatten
from pyorchestrator.compiler.embedded.translation import TOLERANCE, Experiment, translate_flat
from pyorchestrator.errors import InputError
from pyorchestrator.exporting.model import ExportedModel
from pyorchestrator.exporting.naming import friendly_names
from pyorchestrator.exporting.page import documentation
from pyorchestrator.exporting.platforms import binaries
from pyorchestrator.exporting.selection import Selection
from pyorchestrator.master.clock import DAY, MINUTE, SECOND
from pyorchestrator.modelica.instance import find_model
from pyorchestrator.plant import Pin
from pyorchestrator.plant.mapping.pairings import port_parts
from pyorchestrator.plant.partition import named_compiler
from pyorchestrator.progress import Progress
from pyorchestrator.units.notation import modelica_unit


@dataclass(frozen=True)
class Format:
    fmi: int = 2
    platforms: Sequence[str] = ()
    compiler: str = "embedded"

    def __post_init__(self) -> None:
        if self.compiler == "openmodelica" and (self.fmi != 2 or self.platforms):
            raise InputError(
                "OpenModelica's FMUs are for FMI 2.0 and this machine only. Leave out --fmi and --platform, "
                "or use the embedded compiler."
            )


def experiment(selection: Selection) -> Experiment:
    """An importing tool's solver is not ours, so the tolerance is never looser than the usual one."""
    protocol = selection.plant.protocol
    groups = [selection.plant.group_settings(unit.group) for unit in selection.units]
    minutes = min(group.step or protocol.step for group in groups)
    tolerance = min(TOLERANCE, *(group.tolerance or protocol.tolerance for group in groups))
    days = protocol.days or 1
    return Experiment(stop=DAY // SECOND * days, step=MINUTE // SECOND * minutes, tolerance=tolerance)


def xml_safe(text: str) -> str:
    """Return text that XML can hold."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]+", " ", text)


def fmu_bytes(model: ExportedModel, form: Format, progress: Progress) -> bytes:
    form = replace(form, compiler=named_compiler(model.plant, model.units.values()) or form.compiler)
    progress(f"Translating {model.selection.name}", 0, 1)
    files = _embedded(model, form, progress) if form.compiler == "embedded" else _openmodelica(model)
    files["documentation/index.html"] = documentation(model, files, form.compiler).encode()
    if licence := metadata.distribution("plantwide").read_text("licenses/LICENSE"):
        files["documentation/licenses/license.txt"] = licence.encode()
    return zipped(files)


def _embedded(model: ExportedModel, form: Format, progress: Progress) -> dict[str, bytes]:
    flat = flatten(find_model(model.library, model.class_name))
    for name, value in model.unwritten.items():
        flat.variables[name].attributes["start"] = value
    _describe_components(model, flat)
    names, repeats = friendly_names(model, flat.variables)
    for name, variable in flat.variables.items():
        variable.is_protected |= name in repeats
        variable.description = xml_safe(variable.description)
    translation = translate_flat(flat, model.class_name, experiment(model.selection), names)
    translation = replace(translation, description=xml_safe(model.selection.title))
    if form.fmi == 2:  # time, the last, is optional there, and FMI Library logs an error for it
        translation = replace(translation, variables=translation.variables[:-1])
    return portable_files(translation, form.fmi) | binaries(translation, form.fmi, form.platforms, progress)


def _describe_components(model: ExportedModel, flat: FlatModel) -> None:
    """A model declares its concentrations as one array. Give each element its own unit and meaning."""
    for unit in model.units.values():
        arrays = []
        for port, matrix in unit.ports.items():
            _flow, _temperature, *concentrations = port_parts(unit, port).values()
            arrays.append((matrix, concentrations))
        if unit.matrix:
            arrays.append((unit.matrix, scalar_names("c", len(unit.matrix.names))))
        for matrix, elements in arrays:
            for component, local in zip(matrix.components, elements, strict=True):
                pin = Pin(unit.name, local)
                for name in (model.variable(pin), model.outputs.get(pin, "")):
                    if variable := flat.variables.get(name):
                        variable.description = f"{component.description} [{component.unit}]"
                        variable.attributes["unit"] = modelica_unit(component.unit)


def _openmodelica(model: ExportedModel) -> dict[str, bytes]:
    """Return the files of OpenModelica's FMU. Its binary goes by value references, so names can change."""
    with zipfile.ZipFile(build_fmu(model.library, model.class_name, "openmodelica").path) as archive:
        files = {entry.filename: archive.read(entry) for entry in archive.infolist() if not entry.is_dir()}
    root, advice = etree.fromstring(files[DESCRIPTION]), experiment(model.selection)
    variables = {element.get("name"): element for element in root.iterfind("ModelVariables/ScalarVariable")}
    names, _ = friendly_names(model, variables)
    for name, variable in variables.items():
        state = re.fullmatch(r"der\((.*)\)", name)
        variable.set("name", f"der({names.get(state[1], state[1])})" if state else names.get(name, name))
    root.set("description", xml_safe(model.selection.title))
    root.find("DefaultExperiment").attrib.update({"stopTime": str(advice.stop), "stepSize": str(advice.step)})
    return files | {DESCRIPTION: etree.tostring(root, encoding="UTF-8", xml_declaration=True)}
