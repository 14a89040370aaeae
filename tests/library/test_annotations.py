"""The library can be read and drawn in a Modelica tool, and docs/reference/units.md says what it says."""

import shutil

import pytest

from pyorchestrator.modelica.instance import model_names
from pyorchestrator.modelica.library import Library
from tools.annotations import Classes
from tools.markdown import to_markdown
from tools.units_page import FOLDER, UnitsPage


def undocumented(classes):
    for found in classes.values():
        if found.is_short and found.kind != "connector":
            # A type's description says all, and a renamed package has the text of the original.
            if found.kind == "type" and not found.description:
                yield f"{found.name} has no description"
        elif not found.description or not found.documentation:
            yield f"{found.name} has no documentation"


def undrawn(classes):
    for found in classes.values():
        is_drawn = found.kind in ("model", "block", "connector") and ".Kinetics." not in found.name
        has_icon = any("Icon" in ancestor.annotation for ancestor in classes.lineage(found))
        if is_drawn and not found.is_partial and not has_icon:
            yield f"{found.name} has no icon"
        is_example = found.name.startswith("Plantwide.Examples.") and found.kind == "model"
        if is_example and "experiment" not in found.annotation:
            yield f"{found.name} has no experiment"
        needing_a_place = ("connector", "model", "block") if is_example else ("connector",)
        for component in found.components:
            kind = classes.find(component.type, found)
            if kind and kind.kind in needing_a_place and "Placement" not in component.annotation:
                yield f"{found.name}.{component.name} has no placement"
        if not all("Line" in annotation for annotation in found.connections):
            yield f"{found.name} has a connection without a line"


def faults(folder):
    classes = Classes(folder)
    return [*undocumented(classes), *undrawn(classes)]


def test_every_class_is_documented_and_can_be_drawn():
    assert faults(FOLDER) == []


def test_the_reader_sees_the_models_that_the_compiler_sees():
    complete = {
        found.name
        for found in Classes(FOLDER).values()
        if found.kind in ("model", "block") and not found.is_partial and ".Kinetics." not in found.name
    }
    assert complete == set(model_names(Library()))


@pytest.mark.parametrize(
    ("file", "old", "new", "fault"),
    [
        ("Hydraulics/Pump", "Documentation(", "Other(", "Hydraulics.Pump has no documentation"),
        ("Kinetics/ASM1", "Documentation(", "Other(", "Kinetics.ASM1.Reactions has no documentation"),
        ("Hydraulics/Mixer", "extends Icons.Junction;", "", "Hydraulics.Mixer has no icon"),
        ("Control/PI", "Placement(", "Other(", "Control.PI.set_point has no placement"),
        ("Examples/BSM1", "Placement(", "Other(", "Examples.BSM1.influent has no placement"),
        ("Examples/BSM1", "Line(", "Other(", "Examples.BSM1 has a connection without a line"),
        ("Examples/BSM1", "experiment(", "Other(", "Examples.BSM1 has no experiment"),
    ],
)
def test_a_missing_annotation_is_noticed(tmp_path, file, old, new, fault):
    copy = shutil.copytree(FOLDER, tmp_path / "Plantwide")
    changed = copy / f"{file}.mo"
    changed.write_text(changed.read_text().replace(old, new, 1))
    assert faults(copy) == [f"Plantwide.{fault}"]


def test_all_documentation_is_well_formed_and_its_links_lead_somewhere():
    classes = Classes(FOLDER)
    page = UnitsPage(classes)
    for found in classes.values():
        if found.documentation:
            assert to_markdown(found.documentation, 3, page.address_of), found.name
