"""The fractions that hold for a source: its matrix's `[influent]` table, with those that the user states."""

from collections.abc import Mapping
from dataclasses import dataclass

from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.series.influent.model import Biokinetics, Characterization
from pyorchestrator.series.words import AMMONIUM, PHOSPHATE

SOLIDS = "solids"  # g of measured TSS per g of particulate COD
P_TO_N = "P_to_N"  # g of phosphate P per g of ammonium N
ROUNDING = 1e-12


class FractionError(InputError):
    """`keys` lead from a source's `read` table to the fault."""

    def __init__(self, keys: tuple[str, ...], message: str) -> None:
        super().__init__(f"{'.'.join(keys)}: {message}")
        self.keys = keys


@dataclass(frozen=True)
class Nutrient:
    """Where the nitrogen or the phosphorus goes that the organic matter does not hold."""

    totals: tuple[str, ...]  # the first is the one that is divided
    element: str
    word: str
    substance: str
    ion: str | None  # the component that is this substance
    shares: dict[str, float]  # of the total for the ion, and of the remainder for the others
    rest: str

    @property
    def components(self) -> list[str]:
        return [*self.shares, self.rest]

    @property
    def organic_shares(self) -> dict[str, float]:
        return {name: share for name, share in self.shares.items() if name != self.ion}

    @property
    def is_bound(self) -> bool:
        """Tell whether its organic part is only a fixed content of the organic matter."""
        return self.rest == self.ion

    @property
    def pattern(self) -> dict[str, float]:
        organic = 1 - self.shares.get(self.ion or "", 0)
        shares = self.organic_shares | {self.rest: 1 - sum(self.organic_shares.values())}
        return self.shares | {name: share * organic for name, share in shares.items()}


@dataclass(frozen=True)
class Fractions:
    table: Characterization
    stated: Mapping[str, float]
    shares: dict[str, float]  # of the COD
    nutrients: list[Nutrient]

    @property
    def rest(self) -> str:
        return self.table.rest

    @property
    def organic(self) -> list[str]:
        return [*self.shares, self.rest]

    @property
    def main(self) -> list[str]:
        """The organic components that a usual sewage has."""
        defaults = _default_shares(self.table)
        return [name for name in self.organic if defaults.get(name, 1)]

    @property
    def pattern(self) -> dict[str, float]:
        """The proportions among the organic components, and among those of each nutrient."""
        pattern = self.shares | {self.rest: max(1 - sum(self.shares.values()), 0)}
        for nutrient in self.nutrients:
            pattern |= nutrient.pattern
        return pattern

    def value(self, name: str) -> float | None:
        """Return a share as it is stated or as the matrix has it."""
        shares = [self.stated, self.shares, *(nutrient.shares for nutrient in self.nutrients)]
        return next((group[name] for group in shares if name in group), None)

    def nutrient(self, total: str) -> Nutrient | None:
        return next((nutrient for nutrient in self.nutrients if total in nutrient.totals), None)


def choose_fractions(
    matrix: Biokinetics, substances: Mapping[str, str], stated: Mapping[str, float]
) -> Fractions | None:
    if not (table := matrix.influent):
        return None
    defaults = _default_shares(table)
    shares = {name: stated.get(name, defaults[name]) for name in matrix.names if name in defaults}
    nutrients = []
    for entries, totals, element, word, substance in (
        (table.TKN, ("TKN", "TN"), "N", "nitrogen", AMMONIUM),
        (table.TP, ("TP",), "P", "phosphorus", PHOSPHATE),
    ):
        parts = {
            name: stated.get(name, share) for name, share in entries.items() if not isinstance(share, str)
        }
        ion = substances.get(substance) if substances.get(substance) in entries else None
        for rest in entries.keys() - parts.keys():
            nutrients.append(Nutrient(totals, element, word, substance, ion, parts, rest))
    fractions = Fractions(table, stated, shares, nutrients)
    _refuse_faults(fractions, matrix.name)
    return fractions


def _default_shares(table: Characterization) -> dict[str, float]:
    return {**table.inert, **table.substrate, **table.biomass}


def _refuse_faults(fractions: Fractions, model: str) -> None:
    shares = [*fractions.shares, *(name for nutrient in fractions.nutrients for name in nutrient.shares)]
    known = [*shares, SOLIDS]
    if fractions.table.TP:
        known.append(P_TO_N)
    rests = [fractions.rest, *(nutrient.rest for nutrient in fractions.nutrients)]
    for name, value in fractions.stated.items():
        keys = ("fractions", name)
        if name in rests:
            raise FractionError(keys, f"has no share, as it takes the rest. Choose from: {', '.join(known)}.")
        if name not in known:
            raise FractionError(keys, f"is no fraction of {model}. {suggest(name, known, Page.INFLUENTS)}")
        if name in shares and value > 1:
            raise FractionError(keys, "is a share, so it must be from 0 to 1.")
        if name == SOLIDS and value == 0:
            raise FractionError(keys, "must be above 0.")
    for group in (fractions.shares, *(nutrient.organic_shares for nutrient in fractions.nutrients)):
        if (whole := sum(group.values())) > 1 + ROUNDING:
            message = f"the shares of {', '.join(group)} add up to {whole:g}. Keep it within 1."
            raise FractionError(("fractions",), message)
