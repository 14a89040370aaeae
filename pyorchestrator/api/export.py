"""Writes a plant, some of its units, a model or an interface for another tool."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pyorchestrator.api.kinds import kind_of
from pyorchestrator.api.model import Model
from pyorchestrator.compiler.building import choose_compiler
from pyorchestrator.errors import InputError
from pyorchestrator.exporting.fmu import Format, fmu_bytes
from pyorchestrator.exporting.inputs import input_table
from pyorchestrator.exporting.model import ExportedModel
from pyorchestrator.exporting.modelica import modelica_text
from pyorchestrator.exporting.platforms import read_platforms
from pyorchestrator.exporting.selection import lone_plant, select
from pyorchestrator.exporting.ssp import ssp_package
from pyorchestrator.exporting.start import StartingPoint
from pyorchestrator.files import write_whole
from pyorchestrator.master.feeds import Feeds
from pyorchestrator.matrices.names import valid_name
from pyorchestrator.plant import Plant, change_plant, load_plant
from pyorchestrator.plant.single import UNIT
from pyorchestrator.progress import Progress, quietly

# The options that each ending takes, besides those for the plant's values and influent.
OPTIONS = {
    ".fmu": ("--unit", "--group", "--input", "--output", "--fmi", "--platform"),
    ".ssp": ("--partition", "--input", "--output", "--platform"),
    ".mo": ("--unit", "--group", "--input", "--output"),
    ".csv": ("--days",),
}
_FMI = {"2": 2, "2.0": 2, "3": 3, "3.0": 3}


def export(
    what: Model | str | Path,
    out: str | Path,
    *,
    units: str | Sequence[str] = (),
    group: str | None = None,
    parameters: Mapping[str, Any] | None = None,
    inputs: str | Sequence[str] = (),
    outputs: str | Sequence[str] = (),
    influent: str | Path | None = None,
    read: Sequence[str] = (),
    fmi: int | str = 2,
    platforms: str | Sequence[str] = (),
    compiler: str = "auto",
    partition: str = "groups",
    days: float | None = None,
    progress: Progress | None = None,
) -> list[str]:
    """Write a plant, a unit model or an interface for another tool, and return the warnings and notes.

    Args:
        what: A `Model`, a plant or an interface by its name or file, or a unit model such as
            `"Reactors.StirredTank"`.
        out: The file to write. Its ending chooses the form: one FMU (`.fmu`), connected FMUs (`.ssp`),
            Modelica (`.mo`), or the plant's influent (`.csv`).
        units: Export only these units of the plant.
        group: Export only this group of the plant.
        parameters: Values to change first, as for `Model.with_parameters`.
        inputs: Constant signals that become inputs, such as `"tank5.kLa"`.
        outputs: Variables that become further outputs, such as `"tank5.S_O"`.
        influent: An influent file. The export starts from the steady state on its mean.
        read: Settings for reading the influent file, such as `["units.Q=L/s"]`.
        fmi: The FMI version of an `.fmu`, 2 or 3.
        platforms: Further platforms to add binaries for: `"win64"`, `"darwin64"`, `"linux64"` or `"all"`.
        compiler: The Modelica compiler. `"auto"` takes the embedded one wherever that is enough, since only
            its FMUs have sources, other platforms and exact saved states.
        partition: How an `.ssp` is divided into FMUs: `"groups"`, `"units"` or `"fused"`.
        days: The length of a `.csv` in days.
        progress: A function `progress(stage, done, total)`, which is called as the work goes on.
    """
    out, progress = Path(out), progress or quietly
    units, inputs, outputs, platforms = map(_as_list, (units, inputs, outputs, platforms))
    if str(fmi) not in _FMI:
        raise InputError(f"--fmi {fmi}: give 2 or 3.")
    form, ending = Format(_FMI[str(fmi)], read_platforms(platforms)), out.suffix.lower()
    given = {"--unit": units, "--group": group, "--input": inputs, "--output": outputs, "--days": days}
    given |= {"--fmi": form.fmi != 2, "--platform": platforms, "--partition": partition != "groups"}
    _check_options(out, [option for option, value in given.items() if value])
    compiler = compiler if compiler == "auto" else choose_compiler(compiler)
    form = replace(form, compiler=compiler)

    plant, is_lone = _plant(what, parameters or {})
    if is_lone and not units:
        units = [UNIT]
    selection = select(plant, units, group, inputs, outputs)
    if is_lone:
        selection = replace(selection, name=plant.name, title=plant.title)
    feeds = Feeds(plant, Path(influent) if influent else None, read)
    if ending == ".csv":
        write_whole(out, input_table(feeds, days))
        return feeds.warnings + feeds.notes
    if ending != ".ssp" and (foreign := next((unit for unit in selection.units if unit.foreign), None)):
        message = f"'{foreign.name}' is an FMU already, and cannot become part of another. Export an .ssp."
        raise plant.error(["units", foreign.name, "fmu"], message)

    start = StartingPoint(feeds, compiler, progress)
    if ending == ".mo":
        model = ExportedModel(selection, start)
        write_whole(out, modelica_text(model, valid_name(out.stem)))
        return start.notes + _modelica_notes(model, out)
    form = replace(form, compiler=start.compiler if compiler == "auto" else compiler)
    if ending == ".ssp":
        package, notes = ssp_package(selection, partition, start, form, progress)
        write_whole(out, package)
        return start.notes + notes
    write_whole(out, fmu_bytes(ExportedModel(selection, start), form, progress))
    return start.notes


def _as_list(names: str | Sequence[str]) -> Sequence[str]:
    return [names] if isinstance(names, str) else names


def _check_options(out: Path, given: Sequence[str]) -> None:
    if (ending := out.suffix.lower()) not in OPTIONS:
        raise InputError(f"give it one of the endings {', '.join(OPTIONS)}.", out)
    for option in given:
        if option not in OPTIONS[ending]:
            fitting = " and ".join(other for other, options in OPTIONS.items() if option in options)
            raise InputError(f"{option} is only for {fitting}. Leave it out.", out)
    if out.is_dir():
        raise InputError("is a folder. Name a file.", out)


def _plant(what: Model | str | Path, parameters: Mapping[str, Any]) -> tuple[Plant, bool]:
    """Return the plant, and whether it only serves to hold one model or interface."""
    if isinstance(what, Model):
        return change_plant(what.plant, parameters), False
    match kind := kind_of(str(what)):
        case "plant":
            return change_plant(load_plant(what), parameters), False
        case "model":
            return lone_plant(str(what), None, parameters), True
        case "interface":
            return lone_plant(None, str(what), parameters), True
        case "modelica":
            raise InputError(
                "list it under 'packages' in a plant file, and export its unit with --unit.", what
            )
    raise InputError(
        f"is no plant, model or interface. A file of the kind '{kind}' cannot be exported.", what
    )


def _modelica_notes(model: ExportedModel, out: Path) -> list[str]:
    package = valid_name(out.stem)
    notes = [f"The model is {package}.{model.class_name}."]
    if package != out.stem:
        notes.append(f"Some tools want the file to have the name of its package: {package}.mo.")
    if lost := dict.fromkeys(name.partition(".")[0] for name in model.unwritten):
        notes.append(f"Some inner variables of {', '.join(lost)} keep their models' own start values.")
    return notes
