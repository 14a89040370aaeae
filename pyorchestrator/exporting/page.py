"""The documentation page inside an exported FMU. Its tables come from the FMU's own description."""

from collections.abc import Mapping

from lxml import etree

from pyorchestrator.exporting.model import ExportedModel
from pyorchestrator.files import VERSION
from pyorchestrator.report.flowsheet import flowsheet
from pyorchestrator.report.page import render_page
from pyorchestrator.report.text import Cell, unit_text

Rows = list[list[Cell]]


def documentation(model: ExportedModel, files: Mapping[str, bytes], compiler: str) -> str:
    root = etree.fromstring(files["modelDescription.xml"])
    variables = [_attributes(element) for element in root.iterfind("ModelVariables/*")]
    rates = {variable["name"] for variable in variables if "derivative" in variable}
    sections: dict[str, dict[str, Rows]] = {kind: {} for kind in ("input", "output", "parameter", "state")}
    for variable in variables:
        name, unit, meaning = variable["name"], variable.get("unit", ""), variable.get("description", "")
        if meaning.endswith("]") and " [" in meaning:  # the unit as the field writes it, such as g N/m3
            meaning, _, unit = meaning[:-1].rpartition(" [")
        kind = "state" if f"der({name})" in rates else variable.get("causality", "")
        if kind in sections:
            start = [] if kind == "output" else [_number(variable.get("start"))]
            owner = name.partition(".")[0] if "." in name else ""
            sections[kind].setdefault(owner, []).append([name, *start, unit_text(unit), meaning])
    selection, plant = model.selection, model.plant
    is_whole = len(selection.units) == len(plant.units) and not selection.as_unit
    return render_page(
        "fmu.html",
        selection.title,
        fmi=root.get("fmiVersion"),
        version=VERSION,
        is_embedded=compiler == "embedded",
        is_steady=model.start.is_steady,
        notes=model.start.notes,
        experiment=root.find("DefaultExperiment").attrib,
        platforms=sorted({path.split("/")[1] for path in files if path.startswith("binaries/")}),
        flowsheet=flowsheet(plant) if is_whole else "",
        units=[[unit.name, unit.label, unit.outline.description] for unit in selection.units],
        sections=sections,
    )


def _attributes(variable: etree._Element) -> dict[str, str]:
    """FMI 2.0 keeps the start value and the unit in a child element, and FMI 3.0 in the variable itself."""
    attributes = dict(variable.attrib)
    if len(variable):
        attributes.update(variable[0].attrib)
    return attributes


def _number(text: str | None) -> Cell:
    try:
        return None if text is None else float(text)
    except ValueError:  # a Boolean or a String
        return text
