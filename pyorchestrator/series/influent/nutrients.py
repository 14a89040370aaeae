"""Divides measured nitrogen and phosphorus: organic matter holds its part, and the rest is placed."""

import math
from dataclasses import dataclass

import numpy as np

from pyorchestrator.series.influent.division import ROUNDING, Division
from pyorchestrator.series.influent.fractionation import Fractionation
from pyorchestrator.series.influent.fractions import Nutrient
from pyorchestrator.series.options import flag
from pyorchestrator.series.words import NITRATE, PHOSPHATE

UNNOTICED = 1e-3  # of a total; the rounding of a file's numbers


def divide_nutrients(organic: Fractionation, nutrients: list[Nutrient]) -> None:
    """The organic matter is settled for all nutrients first, since it holds some of each."""
    balances = [NutrientBalance(organic, nutrient) for nutrient in nutrients]
    rooms = [balance.room() for balance in balances]
    for balance, room in zip(balances, rooms, strict=True):
        if not balance.nutrient.is_bound:
            balance.shrink_organic_matter(room)
    for balance, room in zip(balances, rooms, strict=True):
        balance.place(room)


@dataclass
class NutrientBalance:
    organic: Fractionation
    nutrient: Nutrient

    def __post_init__(self) -> None:
        self.work: Division = self.organic.work
        self.total = self.nutrient.totals[0]
        self.measured = next(total for total in self.nutrient.totals if total in self.work.feed)
        self.weights = self.work.setup.weights[self.total]
        self._unshrunk: np.ndarray | float = 0.0  # what the organic matter held before it gave way

    def room(self) -> np.ndarray:
        """Return what is left of the total for the organic matter, and for the components that are open."""
        work, feed, nutrient, ion = self.work, self.work.feed, self.nutrient, self.nutrient.ion
        work.used.add(self.measured)
        whole = self._kjeldahl() if "TN" in nutrient.totals else feed[self.total]
        if ion in nutrient.shares and ion not in feed:
            feed[ion] = nutrient.shares[ion] * np.maximum(whole, 0) / self.weights[ion]
            work.used.add(f"fractions.{ion}")
            share = f"{nutrient.shares[ion]:g} of the {self.total}"
            work.notes.append(f"{nutrient.substance} is taken as {share} (fractions.{ion}).")
        given = {name: feed[name] for name in nutrient.components if name in feed}
        reason = f"the {self.measured} is less than the {nutrient.substance} and the other parts of it"
        fix = "Correct them."
        if nutrient.substance == PHOSPHATE:
            fix = f"Correct them. For phosphate as the ion's mass, add {flag(f'units.{ion}=mg PO4/L')}."
        work.object_to(
            whole - work.setup.sum_of(self.total, given) < -ROUNDING * feed[self.measured], reason, fix
        )
        given.pop(nutrient.rest, None)
        return np.maximum(whole - work.setup.sum_of(self.total, given), 0)

    def shrink_organic_matter(self, room: np.ndarray) -> None:
        """Biomass and inerts give way where they would hold more than there is."""
        work, bound, nutrient = self.work, self._bound(), self.nutrient
        excess = np.maximum(bound - room, 0)
        if not (short := excess > ROUNDING * bound).any():
            return
        self._unshrunk = bound
        relief = self.organic.relieve(self.total, excess)
        reason = (
            f"the {self.measured} less the {nutrient.substance} is below the {nutrient.word} in the biomass"
            " and the inerts"
        )
        work.object_to(excess - relief > ROUNDING * bound, reason, "Correct it, or give the COD beside it.")
        if (short := work.sound(short)).any():
            work.notes.append(
                f"in {short.sum()} of {short.size} rows the {self.measured} is too low for the biomass and"
                f" the inerts. There, part of their COD counts as {self.organic.fractions.rest}."
            )

    def place(self, room: np.ndarray) -> None:
        work, feed, nutrient = self.work, self.work.feed, self.nutrient
        bound = self._bound()
        free = room - bound
        rounding = ROUNDING * (np.maximum(bound, self._unshrunk) + feed[self.measured])
        if (short := work.sound(free < -rounding)).any():
            reason = f"the {self.measured} is less than the {nutrient.word} that the organic matter holds"
            if setting := self._fitting_content(np.where(short, free, 0), is_mean=False):
                reason += f", unless that is lowered as with {setting}"
            work.object_to(short, reason, "Correct the values, or lower the content.")
        shares = {name: share for name, share in nutrient.organic_shares.items() if name not in feed}
        work.used |= {f"fractions.{name}" for name in shares}
        measured_ion = feed.get(nutrient.rest)
        for name, share in (shares | {nutrient.rest: 1 - sum(shares.values())}).items():
            feed[name] = share * np.maximum(free, 0) / self.weights[name]
        if measured_ion is not None:
            self._tell_of_misfit(measured_ion)
        elif nutrient.is_bound:
            work.notes.append(f"{nutrient.rest} is what the organic matter leaves of the {self.measured}.")

    def _kjeldahl(self) -> np.ndarray:
        """TN less nitrate serves where there is no TKN. Beside a TKN, it gives the nitrate."""
        work, feed, setup = self.work, self.work.feed, self.work.setup
        work.spare.add("TN")
        nitrate = setup.vocabulary.substances.get(NITRATE)
        if nitrate and {"TKN", "TN"} <= feed.keys() and nitrate not in feed:
            work.used.add("TN")
            fix = f"Correct them, or add {flag('rename.TN=-')}."
            work.object_to(feed["TN"] < feed["TKN"], "TN is less than TKN", fix)
            others = {
                name: column for name, column in work.known.items() if name not in (nitrate, *self.weights)
            }
            oxidised = feed["TN"] - feed["TKN"] - (setup.sum_of("TN", others) if "TN" in setup.weights else 0)
            feed[nitrate] = np.maximum(oxidised, 0) / setup.weights.get("TN", {}).get(nitrate, 1.0)
        if "TKN" in feed:
            return feed["TKN"]
        return feed["TN"] - setup.sum_of("TN", work.known) + setup.sum_of("TKN", work.known)

    def _bound(self) -> np.ndarray:
        known = {
            name: column for name, column in self.work.known.items() if name not in self.nutrient.components
        }
        return self.work.setup.sum_of(self.total, known)

    def _tell_of_misfit(self, measured: np.ndarray) -> None:
        """Report how far the ion has moved from its measured value, so that the measured total is kept."""
        work, ion = self.work, self.nutrient.rest
        moved = self.weights[ion] * (work.feed[ion] - measured)
        moved = np.where(work.sound(np.ones(moved.shape, bool)), moved, 0)
        whole = work.mean(work.feed[self.measured])
        if np.abs(moved).max() <= UNNOTICED * whole:
            return
        text = (
            f"the {self.measured} is kept, so {ion} is what the organic matter leaves of it:"
            f" {work.mean(work.feed[ion]):.4g}, against the given {work.mean(measured):.4g}"
        )
        if moved.size > 1:
            text += f" on average, and up to {np.abs(moved).max() / self.weights[ion]:.3g} off in a row"
        text += f". {work.setup.matrix.name} fixes the {self.nutrient.word} in its organic matter."
        if abs(work.mean(moved)) > UNNOTICED * whole:
            setting = self._fitting_content(moved, is_mean=True)
            text += f" Both fit with {setting}." if setting else " Change that content, or the fractions."
        (work.warnings if work.mean(np.abs(moved)) > work.leeway * whole else work.notes).append(text)

    def _fitting_content(self, change: np.ndarray, is_mean: bool) -> str:
        """Name parameters with which the organic matter holds `change` more: on average, or in every row.

        That of the rest is tried first. If it cannot do it alone, all are scaled by one factor.
        """
        work, setup, known = self.work, self.work.setup, self.work.known
        values = setup.matrix.values(setup.parameters)
        contents = {}  # the parameter that is a component's content
        for name in self.weights.keys() & known.keys():
            content = setup.matrix.component(name).content.get(self.nutrient.element)
            if content and len(content.names) == 1 and not content.operands:
                contents[name] = content.names[0]
        in_use = [contents[name] for name in setup.matrix.names if name in contents and known[name].any()]
        for chosen in ([contents.get(self.organic.fractions.rest, "")], list(dict.fromkeys(in_use))):
            holders = {name: known[name] for name, parameter in contents.items() if parameter in chosen}
            held, wanted = np.broadcast_arrays(setup.sum_of(self.total, holders), change)
            if is_mean:
                held, wanted = np.array([work.mean(held)]), np.array([work.mean(wanted)])
            if (held + wanted >= 0).all() and held.any():
                factor = 1 + float((wanted[held > 0] / held[held > 0]).min())
                return " ".join(
                    f"--set {setup.matrix.name}.{name}={_rounded_down(factor * values[name]):g}"
                    for name in chosen
                )
        return ""


def _rounded_down(value: float) -> float:
    """To three digits, so that a limit still holds."""
    scale = 10 ** (2 - math.floor(math.log10(value))) if value > 0 else 1
    return float(math.floor(value * scale + ROUNDING) / scale)
