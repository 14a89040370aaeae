"""Makes a feed of a source's constants, which may be components, totals or a pH, set by several files."""

import numpy as np

from pyorchestrator.errors import InputError, Page, see
from pyorchestrator.series.influent.division import AGREEMENT, Division
from pyorchestrator.series.influent.phosphate import supply_phosphate
from pyorchestrator.series.influent.setup import USUAL_TEMPERATURE, Feed, Setup
from pyorchestrator.series.influent.totals import divide_totals
from pyorchestrator.series.words import NITRATE, NITRITE, TIME

RIVALS = (("COD", "BOD5"), ("TKN", "TN"))  # the one that is set later replaces the other
PH_AGREEMENT = 0.05  # between a pH and the ions that are given beside it


class ConstantError(InputError):
    """The constant `key` cannot have its effect."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


def resolve_constants(setup: Setup, rest: Feed | None = None) -> Division:
    """Divide the totals among a source's constants into components.

    `rest` has the values that the constants leave out, and a component that is in neither is zero.
    With no `rest`, such components stay open for a file to give.
    """
    matrix = setup.matrix
    known = [name for name in setup.vocabulary.targets if name not in (TIME, NITRITE) or name in matrix.names]
    for name in setup.constants:
        if name not in known:
            advice = setup.vocabulary.advice(name, known)
            raise ConstantError(
                name, f"'{name}' is not part of an influent of {matrix.name}. {advice} {see(Page.INFLUENTS)}"
            )
    given = {name: np.array([float(value)]) for name, value in setup.constants.items()}
    for name in _superseded(setup):
        del given[name]
    inherited = {name: given.pop(name) for name in _yielding(setup, given)}
    if "pH" in given:
        for ion in setup.governed("pH"):
            inherited.pop(ion, None)
    unspecified = {} if rest is None else zero_components(setup)
    work = divide_totals(Division(setup, given, (rest or {}) | inherited, inherited, unspecified, AGREEMENT))
    work.feed = inherited | work.feed
    if not rest:
        supply_phosphate(work, {})
    if work.conflicts:
        reason = work.conflicts[0].reason
        latest = max(setup.totals_in(given), key=lambda name: _rank(setup, name))
        raise ConstantError(latest, f"in the constant influent, {reason}. Correct the values.")
    for total in setup.totals_in(given):
        if total not in work.used and (rest is not None or _is_decided(work, total)):
            _refuse_idle(work, total)
    _refuse_idle_ph(work)
    return work


def constant_influent(setup: Setup, rest: np.ndarray | None = None) -> tuple[np.ndarray, Division]:
    """Return Q, T and the components. Those left out come from `rest`, in that order, or else are zero."""
    others = {} if rest is None else dict(zip(setup.feed_names, rest[:, np.newaxis], strict=True))
    work = resolve_constants(setup, others)
    if lacking := [name for name in ("Q", "T") if name not in work.known]:
        raise InputError(f"the constant influent has no {' and no '.join(lacking)}. Add it.")
    feed = {name: work.known[name] for name in wanted_columns(setup, work.feed, {})}
    return assemble(setup, feed, 1)[0], work


def zero_components(setup: Setup) -> Feed:
    return {name: np.zeros(1) for name in setup.matrix.names}


def wanted_columns(setup: Setup, feed: Feed, fallback: Feed) -> list[str]:
    """Name what makes up the feed: with a pH, the ions that close the charge balance need not be given."""
    names = list(setup.feed_names)
    closing = set(setup.governed("pH")) - feed.keys()
    if "pH" not in feed and "pH" in fallback:
        closing -= fallback.keys()
    if closing and "pH" in fallback | feed:
        return [name for name in names if name not in closing] + ["pH"]
    return names


def assemble(setup: Setup, feed: Feed, rows: int) -> np.ndarray:
    given = {name: column for name, column in feed.items() if name not in ("Q", "T")}
    whole = feed | setup.matrix.complete(given, feed["T"], setup.parameters)
    values = np.empty((rows, len(setup.feed_names)))
    for index, name in enumerate(setup.feed_names):
        values[:, index] = whole[name]
    return values


def _rank(setup: Setup, name: str) -> int:
    return setup.ranks.get(name, 0)


def _summaries(setup: Setup, feed: Feed | dict[str, float]) -> list[str]:
    """Return the totals and the pH in a feed, which all stand for components."""
    has_ph = "pH" in feed and "pH" not in setup.matrix.names
    return setup.totals_in(feed) + (["pH"] if has_ph else [])


def _superseded(setup: Setup) -> set[str]:
    """Return the totals that later settings replace."""
    constants, found = dict(setup.constants), set()
    summaries = _summaries(setup, constants)
    for pair in RIVALS:
        if set(pair) <= set(summaries) and _rank(setup, pair[0]) != _rank(setup, pair[1]):
            found.add(min(pair, key=lambda name: _rank(setup, name)))
    for name in summaries:
        rank, governed = _rank(setup, name), setup.governed(name)
        only_repeats = all(part in constants and _rank(setup, part) >= rank for part in governed)
        parts = setup.matrix.names if name == "pH" else setup.weights.get(name, ())
        if governed and only_repeats and any(_rank(setup, other) > rank for other in (*parts, *summaries)):
            found.add(name)
    return found


def _yielding(setup: Setup, given: Feed) -> list[str]:
    """Return the components that give way to a total that is set after them."""
    names = {
        part
        for name in _summaries(setup, given)
        for part in setup.governed(name)
        if part in given and _rank(setup, part) < _rank(setup, name)
    }
    if not (fractions := setup.fractions):
        return sorted(names)
    # Without the component that takes the rest, there is no whole to scale: the others are measured parts.
    if fractions.rest not in given and given.keys() & {"COD", "BOD5"}:
        names -= set(fractions.organic)
    for nutrient in fractions.nutrients:
        if nutrient.rest not in given:
            names -= {*nutrient.components, setup.vocabulary.substances.get(NITRATE)}
    return sorted(names)


def _is_decided(work: Division, total: str) -> bool:
    return work.setup.weights.get(total, {}).keys() <= work.feed.keys()


def _refuse_idle(work: Division, total: str) -> None:
    setup = work.setup
    opening = f"{total} = {work.feed[total][0]:g} would do nothing"
    if total not in setup.weights:
        raise ConstantError(total, f"{opening}, as {setup.matrix.name} has no {total}. Set its components.")
    if not (means := work.disagreement(total)):
        return
    parts = [name for name in setup.governed(total) if name in setup.constants]
    if parts:
        cause = f"{', '.join(parts)} beside it give {means[0]:.4g}"
        fix = "Remove the total, or those components."
    elif others := [name for name in setup.totals_in(work.feed) if name in work.used]:
        cause = f"{', '.join(others)} and the fractions already give {means[0]:.4g}"
        fix = "Remove one of them."
    else:
        cause, fix = "nothing says how it divides", f"Give the components of {setup.matrix.name}."
    raise ConstantError(total, f"{opening}, as {cause}. {fix}")


def _refuse_idle_ph(work: Division) -> None:
    setup, ions = work.setup, work.setup.governed("pH")
    if "pH" not in _summaries(setup, work.feed) or not set(ions) <= work.feed.keys():
        return
    known = zero_components(setup) | work.known
    concentrations = np.concatenate([known[name] for name in setup.matrix.names])
    of_ions = setup.matrix.derive(
        "pH", concentrations, known.get("T", [USUAL_TEMPERATURE])[0], setup.parameters
    )
    if abs(of_ions - work.feed["pH"][0]) > PH_AGREEMENT:
        cause = f"{' and '.join(ions) or 'the components'} beside it give {float(of_ions):.3g}"
        raise ConstantError(
            "pH", f"pH = {work.feed['pH'][0]:g} would do nothing, as {cause}. Remove the one or the other."
        )
