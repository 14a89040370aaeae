"""Reads the one-line settings `DO`, `SRT` and `MLSS`, and settles which of rival settings counts."""

from typing import Any

from pyorchestrator.modelica.outline import Outline
from pyorchestrator.plant.declaration import Declaration
from pyorchestrator.plant.flowsheet import Hold, Unit
from pyorchestrator.plant.settings import flattened, settable

OXYGEN = "DO"
UNITS = {OXYGEN: "g/m3", "SRT": "d", "MLSS": "g/m3"}
MEANINGS = {
    OXYGEN: "Dissolved oxygen to hold, by the aeration",
    "SRT": "Sludge age to hold, by the waste flow",
    "MLSS": "Mean suspended solids of the tanks to hold, by the waste flow",
}
AERATIONS = ("kLa", "Q_air", "air")
LIMIT = "_max"  # after the name of the input that a hold sets


def _waste_input(outline: Outline) -> str | None:
    """Return the input that sets the flow of the unit's waste sludge, or of its only pump."""
    pumped = list(outline.pumps.values())
    if "Q_waste" in outline.having("input"):
        return "Q_waste"
    return pumped[0] if len(pumped) == 1 else None


def possible_holds(outline: Outline) -> dict[str, list[str]]:
    """Return the inputs that each hold may set. A model's own setting of that name keeps its meaning."""
    inputs, taken = outline.having("input"), settable(outline)
    wasting = [name] if (name := _waste_input(outline)) else []
    drives = {OXYGEN: [name for name in AERATIONS if name in inputs], "SRT": wasting, "MLSS": wasting}
    return {key: names for key, names in drives.items() if not {key, f"kinetics.{key}"} & taken.keys()}


def read_holds(declaration: Declaration, unit: Unit) -> None:
    """Fill in `unit.holds`, and `unit.held_keys` with the keys that are no settings of its model."""
    given = declaration.tables.units[unit.name].model_extra or {}
    possible = possible_holds(unit.outline)
    for key in given.keys() - {*settable(unit.outline), *unit.outline.ports}:
        if f"kinetics.{key}" not in unit.outline.entries and (fault := _near_miss(key, given, possible)):
            raise declaration.error(["units", unit.name, key], fault)
    for keys in ([OXYGEN], ["SRT", "MLSS"]):
        if asked := [key for key in keys if key in given and key in possible]:
            _read_hold(declaration, unit, asked, possible[asked[0]])


def _read_hold(declaration: Declaration, unit: Unit, asked: list[str], inputs: list[str]) -> None:
    """Of the holds that are `asked` for and the `inputs` that they would set, the one set last counts."""
    if not inputs:
        raise declaration.error(["units", unit.name, asked[0]], _misplaced(unit, asked[0]))
    given = declaration.tables.units[unit.name].model_extra or {}
    ranks = {keys[0]: 0 for keys, _ in flattened(given)}
    for keys, _ in flattened(given):  # a table such as `diffusers` counts by its latest key
        ranks[keys[0]] = max(ranks[keys[0]], declaration.rank(["units", unit.name, *keys]))
    rivals = [*asked, *(name for name in inputs if name in given)]
    limits = [name + LIMIT for name in inputs if name + LIMIT in given.keys() - settable(unit.outline).keys()]
    replaced = [key for key in rivals if ranks[key] <= max(ranks[hold] for hold in asked)]
    unit.held_keys |= {*limits, *replaced}

    # A later file, or --set, replaces what is inherited. Within one of them, a hold can have no rival.
    latest_rank = max(ranks[key] for key in rivals)
    latest, *others = (key for key in rivals if ranks[key] == latest_rank)
    if latest in asked and others:
        job = "aeration" if latest == OXYGEN else "waste flow"
        message = f"{latest} and {others[0]} both set the {job} of '{unit.name}'. Leave one of them out."
        raise declaration.error(["units", unit.name, latest], message)
    reason = f"{latest} is given"
    if latest in asked:
        driven = _driven(inputs, given, ranks)
        limit = given[driven + LIMIT] if driven + LIMIT in limits else None
        unit.holds[latest] = Hold(driven, given[latest], limit)
        limits, reason = [key for key in limits if key != driven + LIMIT], f"{latest} sets {driven}"
    for key in limits:
        if ranks[key] >= ranks[latest]:
            raise declaration.error(["units", unit.name, key], f"{key} has no effect, as {reason}.")


def _near_miss(key: str, given: dict[str, Any], possible: dict[str, list[str]]) -> str | None:
    if key != key.upper() and possible.get(key.upper()):
        return f"write {key.upper()} in capitals."
    holds = [hold for hold, inputs in possible.items() if key in (name + LIMIT for name in inputs)]
    if holds and not given.keys() & holds:
        return f"{key} only limits what {' or '.join(holds)} sets. Give that too, or leave {key} out."
    return None


def _driven(inputs: list[str], given: dict[str, Any], ranks: dict[str, int]) -> str:
    """Return the input that a hold sets: the one that the latest key points to, or else the first.

    A key points to an input by giving it or its limit. Any key of the diffusers points to Q_air.
    """
    signs = {key: key.removesuffix(LIMIT) for key in given if given[key]}
    signs |= {key: "Q_air" for key in given if key.partition(".")[0] == "diffusers"}
    named = [key for key, name in signs.items() if name in inputs]
    latest = max(named, key=lambda key: (ranks[key], signs[key] == "Q_air"), default="")
    return signs.get(latest, inputs[0])


def _misplaced(unit: Unit, key: str) -> str:
    if key == OXYGEN:
        return f"'{unit.name}' has no aeration by which to hold a DO. Put DO on a tank."
    return (
        f"'{unit.name}' has no waste flow by which to hold an {key}. Put {key} on the settler, membrane, "
        "batch reactor or Hydraulics.Pump that wastes the sludge."
    )
