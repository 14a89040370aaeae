"""Orders the components so that the values that must be predicted are few, and change slowly."""

from pyorchestrator.graphs import cyclic_blocks
from pyorchestrator.master.links import Link, Network, StreamLink
from pyorchestrator.master.runner import Runner
from pyorchestrator.plant.flowsheet import OUTLET

ONWARD_COST = 10  # of predicting a stream that carries the influent on; any other link costs 1 to 2

Depth = tuple[int, int]  # the side streams, and all streams, on the way from the influent


def put_in_order(network: Network, main_source: str | None = None) -> Network:
    needs: dict[Runner, list[Runner]] = {runner: [] for runner in network.runners}
    costs: dict[tuple[Runner, Runner], float] = {}  # of running the second before the first
    depths = _depths(network, main_source)
    for link in network.links:
        needs[link.receiver].append(link.sender)
        costs[link.sender, link.receiver] = costs.get((link.sender, link.receiver), 0) + _cost(link, depths)
    runners = [runner for block in cyclic_blocks(needs) for runner in _sifted(block, costs)]
    return Network(
        runners, sorted(network.links, key=lambda link: runners.index(link.receiver)), network.sources
    )


def _depths(network: Network, main_source: str | None) -> dict[Runner, Depth]:
    """Find each runner's place along the main flow. A step feed or a second influent is no short cut."""
    streams, depths = network.streams, dict[Runner, Depth]()
    main = [source.receiver for source in network.sources if source.name == main_source]
    fed = [source.receiver for source in network.sources if source.is_stream]
    reached = {runner: (int(runner not in main), 0) for runner in fed}
    while waiting := [runner for runner in reached if runner not in depths]:
        nearest = min(waiting, key=reached.__getitem__)
        turns, length = depths[nearest] = reached[nearest]
        for link in (link for link in streams if link.sender is nearest):
            depth = (turns if link.stream.port == OUTLET else turns + 1, length + 1)
            reached[link.receiver] = min(depth, reached.get(link.receiver, depth))
    return depths


def _cost(link: Link, depths: dict[Runner, Depth]) -> float:
    """It is harder to predict what carries the influent on, or follows an input at once, than a state."""
    if not link.sender.units:  # in a loop, an SSP's elements keep the order that their author gave them
        return 0
    follows = link.sender.component.ports.feedthrough
    scalars = [(link.origin, position) for position in range(len(link.outlet))]
    is_onward = isinstance(link, StreamLink) and depths.get(link.sender, ()) < depths.get(link.receiver, ())
    cuts_group = link.sender.is_foreign or link.receiver.is_foreign
    # A group that follows the source has its outflow up to date. A lone mixer lags by its other inflows.
    lags = cuts_group or not link.sender.followed or len(link.sender.units) == 1
    cost = 1 + sum(bool(follows.get(scalar)) for scalar in scalars) / len(scalars)
    return cost + ONWARD_COST if is_onward and lags else cost


def _sifted(block: list[Runner], costs: dict[tuple[Runner, Runner], float]) -> list[Runner]:
    """Start from the plant file's order, and move one runner at a time to where it costs least."""
    order, improved = list(block), True
    while improved:
        improved = False
        for runner in block:
            others = [other for other in order if other is not runner]
            totals = [0.0]
            for other in others:
                totals.append(totals[-1] + costs.get((runner, other), 0) - costs.get((other, runner), 0))
            if min(totals) < totals[order.index(runner)] - 1e-9:
                others.insert(totals.index(min(totals)), runner)
                order, improved = others, True
    return order
