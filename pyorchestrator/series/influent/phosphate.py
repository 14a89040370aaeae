"""Gives a sewage phosphate where neither it nor the TP is measured."""

import numpy as np

from pyorchestrator.series.influent.division import Division
from pyorchestrator.series.influent.fractions import P_TO_N
from pyorchestrator.series.influent.setup import Feed
from pyorchestrator.series.words import AMMONIUM, PHOSPHATE


def supply_phosphate(work: Division, pattern: Feed) -> None:
    """Make phosphate follow ammonium: in the stated ratio, in that of `pattern`, or else in the matrix's."""
    setup, fractions, substances = work.setup, work.setup.fractions, work.setup.vocabulary.substances
    phosphate, ammonium = substances.get(PHOSPHATE, ""), substances.get(AMMONIUM, "")
    if not (fractions and fractions.table.P_to_N is not None and phosphate and ammonium in work.known):
        return
    if work.feed.keys() & {"TP", phosphate}:
        return
    sizes = setup.weights.get("TKN", {}).get(ammonium, 1.0) / setup.weights["TP"][phosphate]
    if P_TO_N in fractions.stated:
        ratio, told, origin = fractions.stated[P_TO_N], work.notes, f" (fractions.{P_TO_N})."
        work.used.add(f"fractions.{P_TO_N}")
    elif setup.constants.keys() & {"TP", phosphate}:
        if phosphate not in pattern or not np.any(pattern.get(ammonium, 0)):
            return  # the constant stands in
        ratio, told = float(pattern[phosphate][0] / pattern[ammonium][0]) / sizes, work.notes
        origin = f", as in the plant's constants. To change that, set fractions.{P_TO_N}."
    elif work.is_sewage:
        ratio, told = fractions.table.P_to_N, work.warnings
        origin = f", which is a guess. Give TP or {phosphate}, or set fractions.{P_TO_N}."
    else:
        return
    work.background = {name: np.zeros(1) for name in fractions.table.TP} | work.background
    work.supplied[phosphate] = work.background[phosphate] = ratio * sizes * work.known[ammonium]
    told.append(f"no phosphorus is given, so {phosphate} is {ratio:.3g} g P for each g of ammonium N{origin}")
