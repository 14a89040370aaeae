"""What a plant says of its sources: their constants, the order in which those were set, and a likely flow."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from functools import partial

from pyorchestrator.errors import InputError
from pyorchestrator.matrices import load_matrix
from pyorchestrator.matrices.influent_checks import USUAL_MATRIX
from pyorchestrator.plant.flowsheet import Plant, Source, Unit
from pyorchestrator.plant.sludge import settling_area
from pyorchestrator.plant.treatment import downstream
from pyorchestrator.series.influent import Setup
from pyorchestrator.series.influent.constants import ConstantError
from pyorchestrator.series.influent.fractions import FractionError

# A secondary settler takes 5 to 40 m3/d for each m2. A flow in m3/h for m3/d gives less than the first.
OVERFLOW_RATES = (1.5, 500)  # m/d


def source_setup(plant: Plant, source: Source) -> Setup:
    ranks = {
        key: plant.declaration.rank(["sources", source.name, "constant", key]) for key in source.constant
    }
    parameters, raw = plant.kinetic_parameters(source.matrix), plant.raw_factors(source.matrix)
    usual = partial(usual_setup, plant.kinetics.get(USUAL_MATRIX))
    return Setup(source.matrix, source.constant, source.read, parameters, ranks, raw, usual)


def usual_setup(parameters: Mapping[str, float] | None = None) -> Setup:
    """Return the matrix whose files a source of any other can take."""
    return Setup(load_matrix(USUAL_MATRIX), parameters=parameters)


@contextmanager
def placing_constants(plant: Plant, source: Source) -> Iterator[None]:
    """Point at the constant or the fraction that is at fault, or else at their table."""
    keys = ("sources", source.name, "constant")
    try:
        yield
    except ConstantError as error:
        raise plant.error([*keys, error.key], str(error)) from None
    except FractionError as error:
        raise plant.error(["sources", source.name, "read", *error.keys], f"read.{error}") from None
    except InputError as error:
        if error.file:
            raise
        raise plant.error(keys, str(error)) from None


def settler_doubt(plant: Plant, flows: Mapping[str, float]) -> str | None:
    """Warn if the sources' mean flows are out of all proportion to the settlers that they feed."""
    settlers = {
        name: {unit for unit in downstream(plant, [name]) if _area(plant.units[unit])} for name in flows
    }
    feeding = [name for name in flows if settlers[name]]
    flow = sum(flows[name] for name in feeding)
    area = sum(_area(plant.units[unit]) for unit in set[str]().union(*settlers.values()))
    if not flow or OVERFLOW_RATES[0] < flow / area < OVERFLOW_RATES[1]:
        return None
    return (
        f"the flow of {', '.join(feeding)}, {flow:.4g} m3/d, gives {area:g} m2 of settler an overflow rate of"
        f" {flow / area:.2g} m/d, where 5 to 40 is usual. Its unit may be another than m3/d, such as m3/h."
    )


def _area(unit: Unit) -> float:
    """Return a secondary settler's surface in m2, and 0 for any other unit."""
    return settling_area(unit) if "Q_return" in unit.outline.entries else 0
