"""`process` in summary.json: the figures that docs/reference/process-figures.md defines."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from pyorchestrator.evaluation.greenhouse import electricity
from pyorchestrator.evaluation.settings import read_settings
from pyorchestrator.evaluation.tanks import (
    Contents,
    contents_of,
    derived_load,
    flow_of,
    held_oxygen,
    oxygen_uptake,
    solids_load,
)
from pyorchestrator.master import Record
from pyorchestrator.master.contents import GRAMS_PER_KILOGRAM
from pyorchestrator.plant.flowsheet import OUTLET, Pin, Unit
from pyorchestrator.plant.probes import shows
from pyorchestrator.plant.sludge import (
    Sludge,
    activated_sludge,
    is_separator,
    is_tank,
    settling_area,
    sludge_stages,
)
from pyorchestrator.plant.treatment import raw_factors, sources_feeding

HOURS_PER_DAY = 24
LEAST_FLOW = 1e-9  # of what a tank holds, per day; less is rounding
LEAST_REMOVAL = 0.001  # of the nitrogen that enters; less may be what the tanks have stored

UNITS = {
    "SRT": "d",
    "aerobic_SRT": "d",
    "SRT_with_biofilm": "d",
    "F_M": "kg BOD5/(kg TSS.d)",
    "MLSS": "g/m3",
    "HRT": "h",
    "energy_per_m3": "kWh/m3",
    "energy_per_kg_N": "kWh/kg N",
    "volume": "m3",
    "DO": "g/m3",
    "aerated_DO": "g/m3",
    "OUR": "g O2/(m3.h)",
    "attached_solids": "kg",
    "overflow_rate": "m/h",
    "solids_loading": "kg/(m2.h)",
    "blanket": "m",
    "highest_blanket": "m",
}

Figures = dict[str, float]


class ProcessFigures:
    """`stages` has the figures of each sludge, by its separator. What is not defined gets a note instead."""

    def __init__(self, record: Record, indices: Mapping[str, float]) -> None:
        self._record, plant = record, record.plant
        self._notes: list[str] = []
        self._tanks = [unit for unit in plant.units.values() if is_tank(unit)]
        self._contents = {tank.name: found for tank in self._tanks if (found := contents_of(record, tank))}
        self._note_unseen_tanks()
        stages, self._whole = sludge_stages(plant), activated_sludge(plant)
        self.stages = {stage.name: self._of_sludge(stage) for stage in stages}
        self._has_one_sludge = all(self._whole and stage.units == self._whole.units for stage in stages)
        self._overall = self._of_whole_sludge() | self._energy(indices)
        self._by_tank = {
            tank.name: self._of_tank(tank) for tank in self._tanks if tank.name in self._contents
        }

    def summary(self) -> dict[str, Any]:
        units = self._record.plant.units.values()
        counted = self._whole.tanks if self._whole and "MLSS" in self._overall else ()
        return {
            **self._overall,
            "sludge_tanks": [tank.name for tank in counted],
            "stages": {} if self._has_one_sludge else self.stages,
            "tanks": self._by_tank,
            "settlers": {unit.name: self._of_settler(unit, area) for unit in units if (area := _area(unit))},
            "units": dict(UNITS),
            "notes": list(dict.fromkeys(self._notes)),
        }

    def _note_unseen_tanks(self) -> None:
        for tank in self._tanks:
            if tank.name not in self._contents:
                self._notes.append(
                    f"the process figures leave out '{tank.name}', as it shows no volume or contents."
                    if self._record.probes
                    else "the tanks have no process figures, as the resumed checkpoint has no samples of "
                    "them. Use --start in place of --resume."
                )

    def _of_whole_sludge(self) -> Figures:
        if not self._whole:
            self._notes.append("there is no SRT or F/M, as the water line has no activated sludge tank.")
            return {}
        if len({tank.matrix for tank in self._whole.tanks}) > 1 and not self._whole.separators:
            self._notes.append(
                "there is no SRT or F/M, as the tanks have different matrices and share no sludge."
            )
            return {}
        if len(self.stages.keys() & {unit.name for unit in self._whole.separators}) > 1:
            self._notes.append("the plant has several sludges. Its SRT and F/M are those of all together.")
        return self._of_sludge(self._whole)

    def _of_sludge(self, sludge: Sludge) -> Figures:
        unseen = [*sludge.unknown, *(tank for tank in sludge.tanks if tank.name not in self._contents)]
        if unseen:
            self._notes.append(f"there is no SRT or F/M, as the sludge in '{unseen[0].name}' is not known.")
            return {}
        contents = [self._contents[tank.name] for tank in sludge.tanks]
        volume, solids = sum(part.volume for part in contents), sum(part.suspended for part in contents)
        figures = self._ages(sludge, contents)
        solids_fed = solids if self._is_kept(sludge) else solids + sum(part.attached for part in contents)
        if (food := self._food(sludge)) is not None and solids_fed > 0:
            figures["F_M"] = food / solids_fed
        figures["MLSS"] = GRAMS_PER_KILOGRAM * solids / volume
        return figures | _retention(volume, sum(flow_of(self._record, feed) for feed in sludge.feeds))

    def _is_kept(self, sludge: Sludge) -> bool:
        """Tell whether a separator keeps any of it. A return line may be there, and carry nothing."""
        outlets = (stream for unit in sludge.separators for stream in unit.outlets.values())
        returns = (stream for stream in outlets if stream not in sludge.outflows)
        return any(map(is_tank, sludge.separators)) or any(
            flow_of(self._record, line) > 0 for line in returns
        )

    def _ages(self, sludge: Sludge, contents: list[Contents]) -> Figures:
        leaving = sum(solids_load(self._record, stream) for stream in sludge.outflows)
        held = sum(part.suspended for part in contents)
        aerobic = sum(part.aerobic_suspended for part in contents)
        attached = sum(part.attached for part in contents)
        if leaving <= LEAST_FLOW * (held + attached):
            self._notes.append(f"there is no SRT, as no solids leave '{sludge.name}'.")
            return {}
        if attached and not self._is_kept(sludge):
            self._notes.append("no sludge is returned to the tanks, so the SRT and F/M count their biofilm.")
            held, aerobic = held + attached, aerobic + sum(part.aerobic_attached for part in contents)
        ages = {"SRT": held / leaving, "aerobic_SRT": aerobic / leaving}
        if attached and self._is_kept(sludge):
            ages["SRT_with_biofilm"] = (held + attached) / leaving
        return ages

    def _food(self, sludge: Sludge) -> float | None:
        """Return the kg BOD5/d that the sludge is fed. A dose counts as a part of the largest feed."""
        record = self._record
        if lacking := [feed.matrix.name for feed in sludge.feeds if "BOD5" not in feed.matrix.derived]:
            self._notes.append(f"there is no F/M, as {lacking[0]} defines no BOD5.")
            return None
        food = 0.0
        largest = max(sludge.feeds, key=lambda feed: flow_of(record, feed), default=None)
        for feed in sludge.feeds:
            dosing = [unit for unit in sludge.units if feed is largest and unit.matrix is feed.matrix]
            dosed = sum(record.rates.get(Pin(unit.name, "dosed"), 0.0) for unit in dosing)
            food += raw_factors(record.plant, feed).get("BOD5", 1) * derived_load(record, feed, "BOD5", dosed)
        return food

    def _of_tank(self, tank: Unit) -> Figures:
        contents = self._contents[tank.name]
        volume = contents.volume
        figures = {
            "volume": volume,
            "MLSS": GRAMS_PER_KILOGRAM * contents.suspended / volume,
            "DO": contents.oxygen,
        }
        if (held := held_oxygen(self._record, tank)) and not math.isclose(held.active, 1, rel_tol=1e-6):
            figures["aerated_DO"] = held.reached
        if (uptake := oxygen_uptake(self._record, tank)) is None:
            self._notes.append(
                f"'{tank.name}' has no OUR, as it does not show the turnover of its processes."
            )
        else:
            figures["OUR"] = GRAMS_PER_KILOGRAM * uptake / (volume * HOURS_PER_DAY)
        figures |= _retention(volume, sum(flow_of(self._record, feed) for feed in tank.inlets.values()))
        if "HRT" not in figures:
            self._notes.append(f"'{tank.name}' has no HRT, as nothing flows into it.")
        if contents.attached:
            figures["attached_solids"] = contents.attached
        return figures

    def _of_settler(self, settler: Unit, area: float) -> Figures:
        record = self._record
        overflow = flow_of(record, settler.outlets[OUTLET])
        solids = sum(solids_load(record, feed) for feed in settler.inlets.values())
        figures = {
            "overflow_rate": overflow / (area * HOURS_PER_DAY),
            "solids_loading": solids / (area * HOURS_PER_DAY),
        }
        if (blanket := record.probe(settler.name, "blanket")) is not None:
            heights = blanket[record.in_window]
            figures |= {"blanket": float(np.mean(heights)), "highest_blanket": float(np.max(heights))}
        return figures

    def _energy(self, indices: Mapping[str, float]) -> Figures:
        record, plant = self._record, self._record.plant
        silent = [tank.name for tank in self._tanks if tank.foreign and not shows(tank, "aeration_energy")]
        if silent:
            self._notes.append(
                f"there is no energy per m3, as '{silent[0]}' does not show its aeration_energy."
            )
            return {}
        if not (energy := electricity(indices)):
            return {}
        effluent = plant.streams.get(read_settings(plant).effluent)
        sources = sources_feeding(plant, [effluent.unit] if effluent else [])
        influents = [plant.streams[name] for name in sources]
        if effluent is None or (flow := sum(flow_of(record, stream) for stream in influents)) <= 0:
            self._notes.append(
                "there is no energy per m3 or per kg N, as no water flows to a named effluent."
            )
            return {}
        figures = {"energy_per_m3": energy / flow}
        if lacking := [end.matrix.name for end in (*influents, effluent) if "TN" not in end.matrix.derived]:
            self._notes.append(f"there is no energy per kg N, as {lacking[0]} defines no TN.")
            return figures
        entering = sum(derived_load(record, stream, "TN") for stream in influents)
        if (removed := entering - derived_load(record, effluent, "TN")) > LEAST_REMOVAL * entering:
            return figures | {"energy_per_kg_N": energy / removed}
        self._notes.append("there is no energy per kg N, as the plant removes no nitrogen.")
        return figures


def _retention(volume: float, flow: float) -> Figures:
    return {"HRT": HOURS_PER_DAY * volume / flow} if flow > LEAST_FLOW * volume else {}


def _area(unit: Unit) -> float:
    """Return the surface in m2 of a settler whose overflow is known, and 0 for any other unit."""
    is_hidden = unit.foreign and not shows(unit, "area")
    return settling_area(unit) if is_separator(unit) and OUTLET in unit.outlets and not is_hidden else 0
