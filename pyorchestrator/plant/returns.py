"""Finds the liquors that a plant's sludge line returns to its water line."""

from pyorchestrator.plant.flowsheet import Plant, Stream
from pyorchestrator.plant.treatment import downstream

SLUDGE_PORTS = ("underflow", "waste_sludge", "return_sludge")


def returned_liquors(plant: Plant) -> dict[str, Stream]:
    """Return each liquor by its name under [streams], or else by that of its outlet.

    The water line is what the influent reaches through no sludge port. The sludge line begins at each
    separator outside it, so return sludge is no liquor, and a thickener's overflow is.
    """
    influent = plant.evaluation.get("influent", "influent")
    sources = [influent] if influent in plant.sources else list(plant.sources)
    water_line = downstream(plant, sources, lambda stream: stream.port not in SLUDGE_PORTS)
    separators = [
        name
        for name, unit in plant.units.items()
        if name not in water_line and unit.outlets.keys() & set(SLUDGE_PORTS)
    ]
    receivers = plant.receivers
    beyond = downstream(plant, separators, lambda stream: receivers[stream].unit not in water_line)
    sludge_line = {*separators, *beyond}
    names = plant.stream_names
    return {
        names.get(stream, str(stream)): stream
        for stream, inlet in receivers.items()
        if stream.unit in sludge_line and inlet.unit in water_line
    }
