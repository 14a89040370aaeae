"""Step 4 of the method: the rates that use up the feed, the outlet, and what the interface declares."""

from collections.abc import Collection, Iterator, Mapping, Sequence

from pyorchestrator.cbim.compositions import Compositions
from pyorchestrator.cbim.interface import (
    DESTINATION,
    ORIGIN,
    OUTSIDE,
    Amounts,
    Participant,
    Results,
    Transformation,
    Watch,
)
from pyorchestrator.cbim.workspace import Workspace
from pyorchestrator.chemistry import QUANTITIES, Content, Expression, call, number, symbol, total
from pyorchestrator.errors import InputError
from pyorchestrator.graphs import cyclic_blocks
from pyorchestrator.matrices import Variable
from pyorchestrator.matrices.conservation import solve_unknowns

MAX_CIRCLE = 6  # transformations that draw on each other's sources

_LEAST_GAIN = 1e-9  # of what a repair lifts, for a unit of its source
_NOISE = 1e-6  # of a component's nominal value: less is the integrator's rounding
_MARGIN = 1e-13  # keeps a repaired concentration from rounding to just below zero
_FEED = "the feed"


def derive_results(
    transformations: Sequence[Transformation], repairs: Sequence[Transformation], compositions: Compositions
) -> Results:
    space = compositions.space
    destination = space.matrices[DESTINATION]
    _define_rates(transformations, space)
    made = {}
    for participant in compositions.balanced:
        if participant.side != ORIGIN:
            makers = [row for row in transformations if participant in row.coefficients]
            amount = total(row.coefficients[participant] * row.rate for row in makers)
            made[participant] = space.name(f"made.{participant}", amount)
    added = _read_added(compositions)
    amounts = {participant: amount + added.get(participant, 0) for participant, amount in made.items()}
    for repair in repairs:
        amounts = _repair(repair, amounts, space)
    for participant, amount in _closing_ions(amounts, compositions).items():
        added[participant] = added.get(participant, number(0)) + amount
        amounts[participant] += amount
    amounts = {participant: space.name(f"out.{participant}", entry) for participant, entry in amounts.items()}
    outlet = {name: amounts[Participant(DESTINATION, name)] for name in destination.names}
    gaps = {
        quantity: total(row.gaps[quantity] * row.rate for row in transformations)
        for quantity, shares in space.file.compensation.items()
        if shares
    }
    return Results(
        outlet=outlet,
        temperature=space.parse(space.file.temperature, "temperature"),
        compensation={quantity: gap for quantity, gap in gaps.items() if not gap.equals(0)},
        declared=_declared(amounts, added, compositions, compositions.balanced),
        declared_gas=_declared(amounts, added, compositions, compositions.gases()),
        added={participant.name: amount for participant, amount in added.items()},
        outside={entry.name: amount for entry, amount in amounts.items() if entry.side == OUTSIDE},
        watched=tuple(_watched(transformations, outlet, space)),
    )


def _watched(
    transformations: Sequence[Transformation], outlet: Mapping[str, Expression], space: Workspace
) -> Iterator[Watch]:
    """Yield the rates and the outlet's concentrations that could fall below zero, and should not."""
    for row in transformations:
        if space.definitions[row.rate.name].expression != symbol(row.name):
            nominal = space.matrices[ORIGIN].component(row.name).nominal
            yield Watch(f"the rate of transformation {row.name}", row.rate, -_NOISE * nominal)
    for component in space.matrices[DESTINATION].components:
        if not component.signed and not outlet[component.name].equals(0):
            yield Watch(component.name, outlet[component.name], -_NOISE * component.nominal)


def _define_rates(transformations: Sequence[Transformation], space: Workspace) -> None:
    """Solve eq. 6.7 of Volcke (2006): together, the transformations consume exactly the feed."""
    uses: dict[str, dict[str, Expression]] = {row.name: {} for row in transformations}
    for row in transformations:
        for participant, coefficient in row.coefficients.items():
            if participant.side == ORIGIN and participant.name not in uses:
                message = f"draws on {participant.name}, which is dropped. Give that a transformation."
                raise space.error(row.keys, message)
            if participant.side == ORIGIN:
                uses[participant.name][row.name] = coefficient
    rates = {row.name: row.rate for row in transformations} | {_FEED: number(1)}
    for block in cyclic_blocks(uses):
        keys, names = ("transformations", block[0]), ", ".join(block)
        if len(block) > MAX_CIRCLE:
            raise space.error(
                keys, f"{names} draw on each other, and the limit is {MAX_CIRCLE}. Break the circle."
            )
        try:
            balances = {f"of {name}": uses[name] | {_FEED: symbol(name)} for name in block}
            solved = solve_unknowns(balances, rates, block, space.values)
        except InputError:
            message = (
                f"is singular: the transformations of {names} are not independent, so the feed does not "
                "determine their rates. Let each consume something that the others do not."
            )
            raise space.error(keys, message) from None
        for name, rate in solved.items():
            space.definitions[rates[name].name] = Variable(rate, description=f"Amount of {name} transformed")


def _read_added(compositions: Compositions) -> Amounts:
    """Return the values for what the origin lacks, as far as the destination tracks it."""
    space, added = compositions.space, {}
    for name, text in space.file.added.items():
        participant = compositions.find(name, ("added", name), DESTINATION, OUTSIDE)
        if participant.side == DESTINATION:
            added[participant] = space.name(f"added.{name}", space.parse(text, "added", name))
    return added


def _repair(repair: Transformation, amounts: Amounts, space: Workspace) -> Amounts:
    """Run a repair until what it lifts is zero, or until its source runs out."""
    assert repair.lifts
    gain = repair.coefficients[repair.lifts]
    # A parameter may leave the source with nothing to give, and the repair must then leave it alone.
    helps = call("min", gain * gain / _LEAST_GAIN**2, 1)
    rate = call("max", -amounts[repair.lifts], 0) * (helps * (1 + _MARGIN) / call("max", gain, _LEAST_GAIN))
    if repair.source.side == DESTINATION:
        rate = call("min", rate, call("max", amounts[repair.source], 0) * (1 - _MARGIN))
    when = space.parse(space.file.repairs[repair.name].when, *repair.keys, "when")
    space.definitions[repair.rate.name] = Variable(when * rate, description=f"Repair of {repair.lifts.name}")
    return amounts | {
        entry: space.name(f"after.{repair.rate.name}.{entry}", amounts[entry] + coefficient * repair.rate)
        for entry, coefficient in repair.coefficients.items()
    }


def _closing_ions(amounts: Amounts, compositions: Compositions) -> Amounts:
    """Return the strong ions that make the outlet neutral at the pH, once the protons have joined it."""
    space, keys = compositions.space, ("protons",)
    destination = space.matrices[DESTINATION]
    if space.file.protons is None:
        return {}
    protons = compositions.find(space.file.protons, keys, OUTSIDE)
    if not destination.acid_base or not destination.acid_base.closing:
        raise space.error(keys, f"{destination.name} has no 'closing' ions to take them up. Remove this key.")
    outlet = {name: amounts[Participant(DESTINATION, name)] for name in destination.names}
    excess = space.borrow(DESTINATION, destination.acid_base.net_charge, **outlet)
    excess += amounts[protons] * compositions.balanced[protons]["charge"]
    ions: Amounts = {}
    for name, effect in destination.acid_base.closing.items():
        ion, excess = Participant(DESTINATION, name), space.name(f"excess.{name}", excess)
        charge = space.borrow(DESTINATION, effect)
        needed = -excess / charge
        ions[ion] = space.name(
            f"closing.{name}", needed if destination.component(name).signed else call("max", needed, 0)
        )
        excess += charge * ions[ion]
    return ions


def _declared(
    amounts: Amounts,
    added: Mapping[Participant, Expression],
    compositions: Compositions,
    participants: Collection[Participant],
) -> Content:
    """Add up every source and sink, and where a matrix counts a component otherwise than the interface does.

    This is never taken as outlet minus inlet, so a fault in the transformations shows in the ledger.
    """
    balanced, counted, dropped = compositions.balanced, compositions.counted, compositions.space.file.dropped

    def entry(participant: Participant, quantity: str) -> Expression:
        content = balanced[participant][quantity]
        if participant.side == OUTSIDE:
            return -content * amounts[participant]
        as_counted = counted[participant][quantity]
        if participant.side == ORIGIN and participant.name in dropped:
            return -as_counted * symbol(participant.name)
        recount = number(0) if as_counted == content else as_counted - content
        if participant.side == ORIGIN:
            return -recount * symbol(participant.name)
        return recount * amounts[participant] + content * added.get(participant, 0)

    return {
        quantity: total(entry(participant, quantity) for participant in participants)
        for quantity in QUANTITIES
    }
