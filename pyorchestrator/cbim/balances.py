"""Checks an interface with numbers: each transformation by itself, and a whole feed."""

import math
from dataclasses import dataclass

from pyorchestrator.cbim.interface import (
    DESTINATION,
    ORIGIN,
    OUTSIDE,
    Amounts,
    Interface,
    Participant,
    Transformation,
    Values,
)
from pyorchestrator.chemistry import symbol
from pyorchestrator.errors import InputError

_OPEN = 1e-9  # of the terms of a balance
_ROUNDING = 1e-13  # of a transformation's largest term


@dataclass(frozen=True)
class FeedBalance:
    """One quantity in a cubic metre. `size` adds up all terms, those of the transformations too, unsigned."""

    feed: float
    added: float
    dropped: float
    outside: float
    outlet: float
    size: float

    @property
    def gap(self) -> float:
        return self.feed + self.added - self.dropped - self.outside - self.outlet

    @property
    def relative_gap(self) -> float:
        return abs(self.gap) / self.size if self.size else 0.0


def feed_balances(interface: Interface, values: Values) -> dict[str, FeedBalance]:
    """Return the totals in and out for the feed in `values`, by the interface's own compositions."""
    results = interface.results
    flows = [
        {Participant(ORIGIN, name): symbol(name) for name in interface.origin.names},
        {Participant(DESTINATION, name): amount for name, amount in results.added.items()},
        {Participant(ORIGIN, name): symbol(name) for name in interface.dropped},
        {Participant(OUTSIDE, name): amount for name, amount in results.outside.items()},
        {Participant(DESTINATION, name): amount for name, amount in results.outlet.items()},
    ]
    balances = {}
    for quantity in interface.quantities:
        terms = [_terms(flow, quantity, interface, values) for flow in flows]
        feed, added, dropped, outside, outlet = map(math.fsum, terms)
        size = sum(abs(term) for part in terms for term in part) + sum(
            abs(values.of(row.rate)) * sum(map(abs, _terms(row.coefficients, quantity, interface, values)))
            for row in interface.transformations
        )
        balances[quantity] = FeedBalance(feed, added, dropped, outside, outlet, size)
    return balances


def check_transformations(interface: Interface, values: Values) -> None:
    """Refuse a transformation or repair that has no finite coefficients or leaves a balance open."""
    for row in (*interface.transformations, *interface.repairs):
        for participant, share in row.shares.items():
            if values.of(share) < -_OPEN:
                message = f"the share of {participant.name} is {values.of(share):g}. Make it zero or more."
                raise _error(interface, row, message)
        for participant, coefficient in row.coefficients.items():
            if not math.isfinite(values.of(coefficient)):
                message = (
                    f"is singular: its coefficient of {participant.name} is not finite. Check its shares."
                )
                raise _error(interface, row, message)
        terms = {
            quantity: _terms(row.coefficients, quantity, interface, values)
            for quantity in interface.quantities
        }
        largest = max((abs(term) for part in terms.values() for term in part), default=0.0)
        for quantity, part in terms.items():
            gap = math.fsum(part)
            if not abs(gap) <= _OPEN * sum(map(abs, part)) + _ROUNDING * largest:
                message = (
                    f"leaves {quantity} open by {gap:.4g} for each {interface.units[row.source]} of "
                    f"{row.source.name}. Make its shares add up to 1, or give {quantity} a compensation."
                )
                raise _error(interface, row, message)
        if row.lifts and values.of(row.coefficients[row.lifts]) < -_ROUNDING * largest:
            raise _error(interface, row, f"does not raise {row.lifts.name}. Turn it round, or remove it.")
    for row in interface.transformations:
        if not math.isfinite(values.of(row.rate)):
            raise _error(
                interface, row, "is singular: the feed does not determine its rate. Check its shares."
            )


def _terms(amounts: Amounts, quantity: str, interface: Interface, values: Values) -> list[float]:
    return [values.of(entry) * values.of(interface.contents[key][quantity]) for key, entry in amounts.items()]


def _error(interface: Interface, row: Transformation, message: str) -> InputError:
    return interface.document.error(row.keys, f"{row.keys[0]}.{row.name}: {message}")
