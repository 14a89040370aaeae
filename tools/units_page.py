"""Writes the page of the units from the library's annotations and declarations."""

import re
from collections.abc import Iterator

from pyorchestrator.files import shipped
from pyorchestrator.modelica.library import ROOT, Library
from pyorchestrator.modelica.outline import Entry, outline
from tools.annotations import Class, Classes
from tools.markdown import anchor, table, to_markdown

FOLDER = shipped("modelica") / ROOT

INTRODUCTION = """# Units

These are the models of the Modelica library, `modelica/Plantwide`, as a plant file names them:
`model = "Reactors.StirredTank"`. `make docs` writes this page from the library's own documentation,
so change the text there. The kinetic parameters belong to the [matrices](matrices.md)."""

SECTIONS = (
    "UsersGuide.Conventions",
    "Reactors",
    "Separators",
    "Hydraulics",
    "Converters",
    "Control",
    "UsersGuide.Operation",
    "UsersGuide.Conservation",
    "UsersGuide.Differences",
    "UsersGuide.Drawing",
    "Examples",
)

_KINDS = ("parameter", "input", "output", "variable")
_FOR_THE_LEDGER = {
    "held",
    "gas",
    "dosed",
    "dosedWater",
    "turnover",
    "leak",
    "leakHeld",
    "converted",
    "countedNitrogen",
}
_UNLIMITED = 1e30


def units_page() -> str:
    return UnitsPage(Classes(FOLDER)).text()


class UnitsPage:
    def __init__(self, classes: Classes) -> None:
        self.classes = classes
        self.sections = [classes[f"{ROOT}.{name}"] for name in SECTIONS]
        self.shown = {entry.name for section in self.sections for entry in (section, *section.members)}

    def text(self) -> str:
        blocks = [INTRODUCTION]
        for section in self.sections:
            blocks += self._documentation(section, 2)
            if section.members:
                blocks.append(self._contents(section))
            for member in section.members:
                blocks += self._documentation(member, 3)
                if _is_unit(member):
                    blocks += self._declarations(member)
        return "\n\n".join(blocks).replace("degC", "°C") + "\n"

    def address_of(self, name: str) -> str:
        """Link to a class's section, or else to its source."""
        found = self.classes[name]
        if name in self.shown:
            return f"#{anchor(_title(found))}"
        return f"../../modelica/{found.file.relative_to(FOLDER.parent).as_posix()}"

    def _link(self, target: Class) -> str:
        return f"[`{_title(target)}`]({self.address_of(target.name)})"

    def _documentation(self, documented: Class, level: int) -> list[str]:
        heading = f"{'#' * level} {_title(documented)}"
        return [heading, *to_markdown(documented.documentation, level + 1, self.address_of)]

    def _contents(self, package: Class) -> str:
        rows = [(self._link(member), member.description) for member in package.members]
        return table([("Class", "What it is"), *rows])

    def _declarations(self, unit: Class) -> Iterator[str]:
        """A unit that extends another shows only what it changes."""
        rows = _rows(unit)
        bases = [base for base in self.classes.lineage(unit) if base is not unit and _is_unit(base)]
        inherited = _rows(bases[-1]) if bases else []
        rows = [row for row in rows if row not in inherited]
        yield "#### Settings and variables"
        if bases:
            yield f"As for {self._link(bases[-1])}{', except for these:' if rows else '.'}"
        elif ports := outline(Library(), unit.name).ports:
            names = (
                f"`{name}` (a list)" if port.size_setting else f"`{name}`" for name, port in ports.items()
            )
            yield f"The ports are {', '.join(names)}."
        if rows:
            yield table([("Name", "Kind", "Default", "Unit", "Meaning"), *rows])


def _is_unit(candidate: Class) -> bool:
    is_complete = candidate.kind in ("model", "block") and not candidate.is_partial
    return is_complete and "experiment" not in candidate.annotation


def _title(documented: Class) -> str:
    is_guide = "DocumentationClass" in documented.annotation
    return documented.description if is_guide else documented.name.rpartition(".")[2]


def _rows(unit: Class) -> list[tuple[str, ...]]:
    entries = outline(Library(), unit.name).entries
    return [
        (f"`{name}`", kind, _default(entry), _unit(entry), entry.description)
        for kind in _KINDS
        for name, entry in entries.items()
        if entry.kind == kind and _is_listed(name, entry)
    ]


def _is_listed(name: str, entry: Entry) -> bool:
    if "." in name:  # of a part
        return entry.kind == "parameter" and not name.startswith("kinetics.")
    return name not in _FOR_THE_LEDGER


def _default(entry: Entry) -> str:
    value = entry.default
    if entry.kind not in ("parameter", "input") or value is None:
        return ""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, list):
        return "by component" if entry.is_by_component else ", ".join(f"{item:.10g}" for item in value)
    return "no limit" if abs(value) == _UNLIMITED else f"{value:.10g}"


def _unit(entry: Entry) -> str:
    return "" if entry.unit == "1" else re.sub(r"\(kW\.h\)|kW\.h", "kWh", entry.unit).replace(".", " ")
