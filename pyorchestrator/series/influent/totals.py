"""Gives measured totals their effect: by a matrix's fractions, or by scaling the components of a source."""

import numpy as np

from pyorchestrator.series.influent.division import AGREEMENT, Division
from pyorchestrator.series.influent.fractionation import Fractionation
from pyorchestrator.series.influent.fractions import SOLIDS, Fractions, Nutrient
from pyorchestrator.series.influent.nutrients import divide_nutrients
from pyorchestrator.series.influent.setup import ORGANIC_TOTALS, Feed
from pyorchestrator.series.words import READY_COD

TRACE = 1.0  # g/m3; less organic matter than this is a seed of biomass, and no composition to scale


def divide_totals(work: Division) -> Division:
    setup, fractions, given = work.setup, work.setup.fractions, set(work.feed)
    totals = [name for name in setup.totals_in(work.feed) if name in setup.weights]
    organic = Fractionation(work, fractions) if fractions else None
    if READY_COD in totals:
        _scale(work, READY_COD)
    if organic and _divides_cod(work, organic.fractions, totals):
        organic.divide()
        work.count_as_sewage()
    else:
        for total in totals:
            if total in ORGANIC_TOTALS and total != READY_COD:
                _scale(work, total)
    if organic:
        # Beside all of its components, a total only checks them.
        is_whole = given >= set(organic.fractions.main)
        nutrients = [
            nutrient
            for nutrient in organic.fractions.nutrients
            if set(nutrient.totals) & set(totals) and _is_open(work, nutrient, is_whole)
        ]
        divide_nutrients(organic, nutrients)
    for total in totals:
        if total not in {*ORGANIC_TOTALS, *work.used, *work.spare}:
            _scale(work, total)
    return work


def _divides_cod(work: Division, fractions: Fractions, totals: list[str]) -> bool:
    stated = fractions.stated.keys() & {*fractions.shares, SOLIDS}
    if fractions.rest in work.feed or (fractions.rest in work.inherited and not stated):
        return False
    return any(fractions.rest in work.setup.weights[total] for total in {"COD", "BOD5"} & set(totals))


def _is_open(work: Division, nutrient: Nutrient, has_organic_matter: bool) -> bool:
    if nutrient.rest in work.feed:
        return nutrient.is_bound and not has_organic_matter
    is_stated = bool(work.setup.options.fractions.keys() & nutrient.shares.keys())
    return nutrient.rest not in work.inherited or is_stated or nutrient.is_bound


def _scale(work: Division, total: str) -> None:
    """Scale the components of a total that are not given by one factor, so that they add up to it."""
    setup, given = work.setup, work.feed[total]
    names = [name for name in setup.governed(total) if name not in work.feed]
    if not (pattern := _pattern(work, total, names)):
        return
    fixed = {name: column for name, column in work.known.items() if name not in names}
    rest = given - setup.sum_of(total, fixed)
    work.object_to(rest < -AGREEMENT * given, f"the {total} is less than the parts of it that are fixed")
    factor = np.maximum(rest, 0) / setup.sum_of(total, pattern)
    work.feed |= {name: factor * pattern.get(name, 0.0) for name in names}
    work.used.add(total)
    scaled = [name for name, column in pattern.items() if column.any()]
    manner = ", in fixed proportions" if len(scaled) > 1 else ""
    work.notes.append(f"the {total} sets {', '.join(scaled)}{manner}.")


def _pattern(work: Division, total: str, names: list[str]) -> Feed:
    """Return the proportions of the open components: the source's own, or else the matrix's usual ones."""
    setup = work.setup
    of_source = {name: work.background[name] for name in names if name in work.background}
    is_overruled = total == READY_COD and setup.options.fractions.keys() & set(names)
    if setup.sum_of(total, of_source).min() > (TRACE if total in ORGANIC_TOTALS else 0) and not is_overruled:
        return of_source
    shares = setup.fractions.pattern if setup.fractions else {}
    usual = {name: np.array([shares[name] / _size(work, total, name)]) for name in names if name in shares}
    if setup.sum_of(total, usual).min() > 0:
        work.used |= {f"fractions.{name}" for name in usual}
        return usual
    is_single = len(names) == 1 and names[0] in setup.weights[total] and total not in ORGANIC_TOTALS
    return {names[0]: np.ones(1)} if is_single else {}


def _size(work: Division, total: str, name: str) -> float:
    """Return the grams in a unit of a component, of what its share measures."""
    return work.setup.weights["COD" if total in ORGANIC_TOTALS else total].get(name, 1.0)
