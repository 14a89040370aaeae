"""Tells of an interface that drops or adds what the effluent is judged by."""

from collections.abc import Iterator

from pyorchestrator.chemistry.composition import in_words
from pyorchestrator.evaluation.settings import read_settings
from pyorchestrator.master import Record
from pyorchestrator.master.contents import KILOGRAMS_PER_GRAM
from pyorchestrator.matrices.totals import SUMS, TOTALS
from pyorchestrator.plant.flowsheet import Plant, Stream
from pyorchestrator.plant.treatment import downstream

NOTICEABLE = 0.01  # of the plant's influent load


def conversion_warnings(record: Record) -> list[str]:
    """Warn of the interfaces whose water reaches the effluent."""
    return [
        f"{finding} Its water reaches the effluent, which then looks better or worse than it is. "
        "Use interfaces and matrices that carry it through."
        for finding, reaches_effluent in _findings(record)
        if reaches_effluent
    ]


def conversion_notes(record: Record) -> list[str]:
    return [
        f"{finding} The ledger declares it, and its water does not reach the effluent."
        for finding, reaches_effluent in _findings(record)
        if not reaches_effluent
    ]


def _findings(record: Record) -> Iterator[tuple[str, bool]]:
    """What leaves as a gas has a real fate, so only the ledger's `declared` counts."""
    plant, settings = record.plant, read_settings(record.plant)
    if (effluent := plant.streams.get(settings.effluent)) is None:
        return
    weights = settings.weights_for(effluent.matrix)
    judged = {*settings.limits_for(effluent.matrix), *(name for name in weights if weights[name])}
    quantities = dict.fromkeys(SUMS[whole] for total, whole in TOTALS.items() if total in judged)
    interfaces = [unit.name for unit in plant.units.values() if unit.interface]
    # A river that the plant discharges to is a source too, and must not hide a loss.
    sources = [name for name in plant.sources if _reaches(plant, name, effluent)]
    for quantity in (quantity for quantity in quantities if quantity in record.ledger):
        table = record.ledger[quantity]
        amounts = {name: table["units"][name]["declared"] for name in interfaces}
        if not any(amounts.values()):
            continue
        influent = sum(_load(record, source, quantity) for source in sources)
        for name, declared in amounts.items():
            if abs(declared) > NOTICEABLE * influent > 0:
                finding = (
                    f"interface '{name}' {'adds' if declared > 0 else 'drops'} {abs(declared):.3g} "
                    f"{table['unit']} of {in_words(quantity)}, which is "
                    f"{100 * abs(declared) / influent:.1f} % of the influent's."
                )
                yield finding, _reaches(plant, name, effluent)


def _reaches(plant: Plant, name: str, effluent: Stream) -> bool:
    return effluent.unit in {name, *downstream(plant, [name])}


def _load(record: Record, source: str, quantity: str) -> float:
    """Return a source's mean load in kg/d. Its oxygen and nitrate do not lower its COD."""
    series = record.streams[source]
    contents = series.matrix.composition(record.plant.kinetic_parameters(series.matrix))[quantity]
    means = [series.mean(name, record.in_window) for name in series.matrix.names]
    return float(contents.clip(min=0) @ means) * series.mean("Q", record.in_window) * KILOGRAMS_PER_GRAM
