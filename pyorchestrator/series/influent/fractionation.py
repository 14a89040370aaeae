"""Divides a measured COD or BOD5 into a matrix's organic components, with the soluble COD or the TSS."""

from dataclasses import dataclass, field

import numpy as np

from pyorchestrator.series.influent.division import ROUNDING, Division
from pyorchestrator.series.influent.fractions import SOLIDS, Fractions
from pyorchestrator.series.influent.setup import Feed
from pyorchestrator.series.words import SOLUBLE_COD


@dataclass
class Fractionation:
    work: Division
    fractions: Fractions
    assumed: list[str] = field(default_factory=list)  # components that are shares of the COD

    def divide(self) -> None:
        work, feed, shares, rest = self.work, self.work.feed, self.fractions.shares, self.fractions.rest
        self.assumed = [name for name in shares if name not in feed]
        # What the table does not name keeps its own value, and is not divided.
        added = {name: column for name, column in work.known.items() if name not in self.fractions.organic}
        measured = "COD" if "COD" in feed else "BOD5"
        amount = feed[measured] - work.setup.sum_of(measured, added)
        cod = amount if measured == "COD" else self._cod_of(amount)
        work.used.add(measured)
        for name in self.assumed:
            self._set_cod(name, shares[name] * np.maximum(cod, 0))
        self._fit_substrate(cod, added, is_estimate=measured == "BOD5")
        left = amount - work.setup.sum_of(measured, {name: feed[name] for name in shares})
        fix = "Correct them, or lower the fractions."
        work.object_to(left < -ROUNDING * np.abs(amount), f"the {measured} is less than its components", fix)
        feed[rest] = np.maximum(left, 0) / work.setup.weights[measured][rest]
        work.used |= {f"fractions.{name}" for name in self.assumed}
        work.spare |= {"TSS", SOLUBLE_COD}
        listed = ", ".join(f"{name} {shares[name]:g}" for name in self.assumed if shares[name])
        setting = f"fractions.{self._inert or next(iter(shares), SOLIDS)}"
        change = f"To change them, set {setting} and the like in the source's 'read' table."
        work.notes.append(f"the COD is divided by the fractions {listed}, and {rest} is the rest. {change}")

    def relieve(self, total: str, excess: np.ndarray) -> np.ndarray:
        """Move assumed particulate COD to the rest, until the feed holds `excess` less of a nutrient total.

        Return the most by which that can lower the total.
        """
        rest = self.fractions.rest
        gains = {
            name: self._per_cod(total, name) - self._kept(name) * self._per_cod(total, rest)
            for name in self.assumed
            if self._is_particulate(name) and self._per_cod(total, name) > self._per_cod(total, rest)
        }
        relief = sum((gain * self._cod(name) for name, gain in gains.items()), 0 * excess)
        moved = np.minimum(np.divide(excess, relief, out=np.zeros_like(relief), where=relief > 0), 1)
        for name in gains:
            self._make_degradable(name, moved * self._cod(name))
        return relief

    @property
    def _inert(self) -> str | None:
        """The main one of the inert particles."""
        inert = self.fractions.table.inert
        return max(filter(self._is_particulate, inert), key=inert.__getitem__, default=None)

    def _is_particulate(self, name: str) -> bool:
        return self.work.setup.matrix.component(name).particulate

    def _is_open(self, name: str | None) -> bool:
        return name in self.assumed and name not in self.fractions.stated

    def _size(self, name: str) -> float:
        """Return the g of COD in a unit of a component."""
        return self.work.setup.weights["COD"].get(name, 1.0)

    def _cod(self, name: str) -> np.ndarray:
        return self._size(name) * self.work.feed[name]

    def _set_cod(self, name: str, cod: np.ndarray) -> None:
        self.work.feed[name] = cod / self._size(name)

    def _per_cod(self, total: str, name: str) -> float:
        if total == "TSS" and SOLIDS in self.fractions.stated:
            return self.fractions.stated[SOLIDS] if self._is_particulate(name) else 0.0
        return self.work.setup.weights.get(total, {}).get(name, 0.0) / self._size(name)

    def _cod_of(self, bod: np.ndarray) -> np.ndarray:
        """Return the COD whose components have this BOD5."""
        work, shares = self.work, self.fractions.shares
        of_rest = self._per_cod("BOD5", self.fractions.rest)
        beyond_rest = {name: self._per_cod("BOD5", name) - of_rest for name in shares}
        per_cod = of_rest + sum(beyond_rest[name] * shares[name] for name in self.assumed)
        given = sum(beyond_rest[name] * self._cod(name) for name in shares if name not in self.assumed)
        work.object_to(np.full(bod.shape, per_cod < ROUNDING), "the fractions leave no BOD5", "Lower them.")
        per_cod = max(per_cod, ROUNDING)
        work.notes.append(
            f"there is no COD, so it is taken as {1 / per_cod:.3g} times the BOD5. That follows from the"
            f" fractions, and from {of_rest:.3g} g of BOD5 for each g of degradable COD in raw sewage."
        )
        return (bod - given) / per_cod

    def _fit_substrate(self, cod: np.ndarray, added: Feed, is_estimate: bool) -> None:
        """Scale the substrates so that the soluble COD, or else the solids, come out as measured."""
        work, feed, shares, rest = self.work, self.work.feed, self.fractions.shares, self.fractions.rest
        substrates = [name for name in self.fractions.table.substrate if self._is_open(name) and shares[name]]
        if not substrates or not self._is_particulate(rest):
            return
        others = {name: self._cod(name) for name in shares if name not in substrates}
        most = cod - sum(others.values())
        if SOLUBLE_COD in feed:
            measured = SOLUBLE_COD
            wanted = feed[measured] - work.setup.sum_of(
                measured, added | {name: feed[name] for name in others}
            )
        elif "TSS" in feed and self._per_cod("TSS", rest):
            measured = "TSS"
            solids = feed[measured] - work.setup.sum_of(measured, added)
            solids = solids - sum(self._per_cod("TSS", name) * part for name, part in others.items())
            wanted = most - solids / self._per_cod("TSS", rest)
            work.used.add(f"fractions.{SOLIDS}")
            if is_estimate:
                wanted = wanted + self._make_inert(sum(map(self._cod, substrates)) - wanted)
        else:
            return
        fitted = np.clip(wanted, 0, np.maximum(most, 0))
        for name in substrates:
            self._set_cod(name, fitted * shares[name] / sum(shares[name] for name in substrates))
            self.assumed.remove(name)
        work.used.add(measured)
        self._tell_of_fit(substrates, measured, np.abs(fitted - wanted) > ROUNDING * cod)

    def _tell_of_fit(self, substrates: list[str], measured: str, misses: np.ndarray) -> None:
        notes, names = self.work.notes, " and ".join(substrates)
        verb = "follow" if len(substrates) > 1 else "follows"
        notes.append(f"{names} {verb} from the COD and the {measured}.")
        if misses.any():
            note = f"in {misses.sum()} of {misses.size} rows the {measured} does not fit the fractions."
            note += f" There the COD is kept, and {' + '.join(substrates)} or {self.fractions.rest} is zero."
            if measured == "TSS":
                note += f" For solids with much mineral matter, raise fractions.{SOLIDS}."
            notes.append(note)

    def _make_inert(self, surplus: np.ndarray) -> np.ndarray:
        """Count the solids that the BOD5 does not account for as inert.

        `surplus` is the COD that they would have as the rest. Return how much of it was taken.
        """
        inert, surplus = self._inert, np.maximum(surplus, 0)
        if not (inert and self._is_open(inert) and self._per_cod("TSS", inert) and surplus.any()):
            return 0 * surplus
        as_inert = surplus * self._per_cod("TSS", self.fractions.rest) / self._per_cod("TSS", inert)
        self._set_cod(inert, self._cod(inert) + as_inert)
        rows = f"{np.count_nonzero(surplus)} of {surplus.size} rows"
        self.work.notes.append(
            f"in {rows} the TSS is high for the BOD5. There, the surplus counts as {inert}."
        )
        return surplus

    def _kept(self, name: str) -> float:
        """Return the COD of the rest that replaces 1 g COD of a component, at the measured COD or BOD5."""
        measured = "BOD5" if "BOD5" in self.work.used else "COD"
        return self._per_cod(measured, name) / self._per_cod(measured, self.fractions.rest)

    def _make_degradable(self, name: str, cod: np.ndarray) -> None:
        """Move COD to the rest. Where some is dropped to keep the BOD5, substrate makes up the solids."""
        rest, gain = self.fractions.rest, cod * self._kept(name)
        self._set_cod(name, np.maximum(self._cod(name) - cod, 0))
        if "TSS" in self.work.used:
            for substrate in self.fractions.table.substrate:
                shift = np.minimum(cod - gain, self._cod(substrate))
                self._set_cod(substrate, self._cod(substrate) - shift)
                gain = gain + shift
        self._set_cod(rest, self._cod(rest) + gain)
