"""Warns of values that suggest another unit than the one they are read in."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from pyorchestrator.series.influent.division import Division
from pyorchestrator.series.influent.setup import Feed, Setup
from pyorchestrator.series.measurements import Measurements
from pyorchestrator.series.options import flag
from pyorchestrator.series.units import conversion
from pyorchestrator.series.words import ALKALINITY, INORGANIC_CARBON, METHANE, PHOSPHATE

# How far a mean may lie from the plant's own, as a factor: without a unit, and with one.
FLOW_RATIOS = (5, 15)  # US gpm for m3/d gives 5.5, and m3/h gives 24
CONCENTRATION_RATIOS = (10, 100)
FITTING_RATIO = 3  # within which another unit explains a flow
FLOW_UNITS = ("m3/h", "L/s", "ML/d", "MGD", "gpm", "m3/s", "gpd", "L/d")

HOTTEST = 42  # degC, for anything but a digester's feed
HOTTEST_DIGESTED = 65
MOST_ALKALINITY = 25  # mol/m3, beside the two for each mol of ammonium that reject water may have
LEAST_ALKALINITY = 0.1
# In g/m3:
SEWAGE = {"COD": 100, "N": 5, "P": 1}  # a plant's own influent is no yardstick below these
LEAST = {"COD": 2, "BOD5": 0.5}
LEAST_NUTRIENT = {"N": 0.1, "P": 0.05}  # in sewage
MOST_COD = 2e6  # pure methanol has 1.2e6
MOST_DISSOLVED = 1e4  # of a nutrient or inorganic carbon; urine has less


@dataclass(frozen=True)
class UnitDoubts:
    """`means` has what is given. `usual` has the plant's own flow, components and totals, where known."""

    setup: Setup
    means: Mapping[str, float]
    usual: Mapping[str, float]
    units: Mapping[str, str] | None = None  # as a file states them, or empty; None for constants

    def __iter__(self) -> Iterator[tuple[str, str]]:
        """Yield each doubtful name with its warning."""
        for name, mean in self.means.items():
            if mean > 0 and (doubt := self._doubt(name, mean)):
                yield name, self._warning(name, *doubt)

    def _warning(self, name: str, reason: str, likely: list[str]) -> str:
        model_unit, stated = self.setup.vocabulary.targets[name].unit, self._stated(name)
        warning = f"{name} is {self.means[name]:.5g} {model_unit}, {reason}."
        if stated:
            return f"{warning} Correct its unit, or confirm it with {flag(f'units.{name}={stated}')}."
        if likely:
            warning += f" Its unit may be {' or '.join(likely)}."
        if self.units is None:
            return f"{warning} Give a constant in {model_unit}."
        choices = " or ".join(flag(f"units.{name}={unit}") for unit in (*likely[:1], model_unit))
        return f"{warning} To settle it, add {choices}."

    def _stated(self, name: str) -> str:
        return (self.units or {}).get(name, "")

    def _doubt(self, name: str, mean: float) -> tuple[str, list[str]] | None:
        substances = self.setup.vocabulary.substances
        if name == "Q":
            return self._flow(mean)
        if name == "T":
            hottest = HOTTEST_DIGESTED if METHANE in substances else HOTTEST
            return ("which is hot for wastewater", ["degF"]) if mean > hottest else None
        if name == substances.get(ALKALINITY):
            return self._alkalinity(name, mean)
        if name == substances.get(INORGANIC_CARBON) and self._grams(name, "C") > MOST_DISSOLVED:
            return "which is more than wastewater holds", ["mg C/L", "mmol/L"]
        if name == self.setup.ammonium or name in ("TKN", "TN"):
            return self._nutrient(name, mean, "N")
        if name in (substances.get(PHOSPHATE), "TP"):
            return self._nutrient(name, mean, "P")
        return self._organic(name, mean) if name in ("COD", "BOD5", "TSS") else None

    def _flow(self, mean: float) -> tuple[str, list[str]] | None:
        if not self._is_far("Q", FLOW_RATIOS):
            return None
        usual, target = self.usual["Q"], self.setup.vocabulary.targets["Q"]
        ratios = {unit: mean * conversion(unit, target)[0] / usual for unit in FLOW_UNITS}
        fitting = [unit for unit, ratio in ratios.items() if 1 / FITTING_RATIO < ratio < FITTING_RATIO]
        return f"against the plant's {usual:g}", fitting

    def _alkalinity(self, name: str, mean: float) -> tuple[str, list[str]] | None:
        if self.setup.vocabulary.targets[name].unit != "mol/m3":
            return None
        nitrogen = max(self._grams(other, "N") for other in (self.setup.ammonium or "TKN", "TKN", "TN"))
        if mean > MOST_ALKALINITY + 2 * nitrogen / 14:
            return "where sewage has 3 to 15", ["g C/m3", "mg CaCO3/L", "mg HCO3/L"]
        return ("where sewage has 3 to 15", ["kmol/m3"]) if mean < LEAST_ALKALINITY else None

    def _nutrient(self, name: str, mean: float, element: str) -> tuple[str, list[str]] | None:
        grams, unit = self._grams(name, element), f"mg {element}/L"
        if grams > MOST_DISSOLVED:
            return "which is more than wastewater holds", [unit]
        if self.usual.get(name, 0) * grams / mean >= SEWAGE[element] and (doubt := self._unusual(name, unit)):
            return doubt
        if grams < LEAST_NUTRIENT[element] and self._grams("COD", "COD") > SEWAGE["COD"]:
            return "which is next to nothing beside the COD", ["kg/m3"]
        return None

    def _organic(self, name: str, mean: float) -> tuple[str, list[str]] | None:
        if mean > MOST_COD:
            return "which is more than a liquid holds", []
        if mean < LEAST.get(name, 0):
            return "which is less than clean water has", ["kg/m3"]
        return self._unusual(name, "mg/L") if self.usual.get("COD", 0) >= SEWAGE["COD"] else None

    def _unusual(self, name: str, laboratory_unit: str) -> tuple[str, list[str]] | None:
        if not self._is_far(name, CONCENTRATION_RATIOS):
            return None
        reason = f"against the plant's {self.usual[name]:.4g}"
        if not self.setup.vocabulary.targets[name].unit.startswith("g"):
            return reason, [laboratory_unit]
        if self.means[name] > self.usual[name]:
            return f"{reason}. If it is a load in kg/d, divide it by the flow", []
        return reason, ["kg/m3"]

    def _is_far(self, name: str, ratios: tuple[float, float]) -> bool:
        usual, most = self.usual.get(name), ratios[1] if self._stated(name) else ratios[0]
        return bool(usual and not 1 / most < self.means[name] / usual < most)

    def _grams(self, name: str, quantity: str) -> float:
        value = self.means.get(name, self.usual.get(name, 0))
        return value * self.setup.vocabulary.targets[name].content.get(quantity, 0)


def file_doubts(setup: Setup, file: Measurements, work: Division, constants: Feed) -> set[str]:
    """Add a file's warnings to its findings. Return the names that are doubted, or whose unit is stated."""
    stated = {setup.vocabulary.read(text).name for text in setup.options.units}
    stated |= {name for name, heading in file.headings.items() if heading in setup.options.units}
    means = {name: float(work.feed[name].mean()) for name in file.columns if name in work.feed}
    nutrients = setup.fractions.nutrients if setup.fractions else []
    for nutrient in nutrients:
        if nutrient.is_bound and nutrient.rest in file.columns:  # a total may have replaced it
            means[nutrient.rest] = float(np.nanmean(file.columns[nutrient.rest]))
    usual = _with_totals(setup, constants)
    doubts = {name: text for name, text in UnitDoubts(setup, means, usual, file.units) if name not in stated}
    organic = [name for name in setup.governed("COD") if name in file.columns]
    if organic and "COD" not in means and not stated & set(organic):
        cod = float(setup.sum_of("COD", work.known).mean())
        if _components_are_odd(cod, usual.get("COD", 0)):
            doubts["COD"] = _odd_components(setup, cod, organic[0])
    file.findings.warnings += doubts.values()
    return stated | doubts.keys()


def constant_doubts(setup: Setup) -> list[str]:
    """Warn of a source's constants. A total is compared with the components that it scales."""
    means = {name: float(value) for name, value in setup.constants.items()}
    components = {name: np.array([value]) for name, value in means.items() if name in setup.matrix.names}
    usual = _with_totals(setup, components)
    warnings = [text for _, text in UnitDoubts(setup, means, usual)]
    if "COD" not in means and _components_are_odd(usual.get("COD", 0), 0):
        warnings.append(_odd_components(setup, usual["COD"], setup.governed("COD")[0]))
    return warnings


def _with_totals(setup: Setup, feed: Feed) -> dict[str, float]:
    totals = {total: setup.sum_of(total, feed) for total in setup.weights}
    return {name: float(column.mean()) for name, column in (feed | totals).items()}


def _components_are_odd(cod: float, usual: float) -> bool:
    most = CONCENTRATION_RATIOS[1]
    return cod > MOST_COD or (cod > 0 and usual >= SEWAGE["COD"] and not 1 / most < cod / usual < most)


def _odd_components(setup: Setup, cod: float, example: str) -> str:
    unit = setup.matrix.component(example).unit
    return (
        f"the components make a COD of {cod:.4g} g/m3, which suggests another unit."
        f" {setup.matrix.name} has {example} in {unit}."
    )
