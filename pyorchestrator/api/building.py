"""Compiles plants' groups, or single models, without running them."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from pyorchestrator.api.kinds import is_model_name
from pyorchestrator.compiler import BuiltFmu, Order, build_fmus
from pyorchestrator.errors import InputError, suggest
from pyorchestrator.files import shipped_names
from pyorchestrator.master.assembly import order_for, wrap
from pyorchestrator.matrices.names import valid_name
from pyorchestrator.modelica.instance import model_names
from pyorchestrator.modelica.library import ROOT, Library, package_at, package_name
from pyorchestrator.modelica.outline import outline, unit_models
from pyorchestrator.plant import Plant, load_plant
from pyorchestrator.plant.partition import divide
from pyorchestrator.plant.single import single_unit
from pyorchestrator.plant.wrapper import Wrapper
from pyorchestrator.progress import Progress, quietly


def everything_shipped() -> list[str]:
    return [name.removeprefix(f"{ROOT}.") for name in unit_models(Library())] + shipped_names("plants")


def build(
    names: Sequence[str],
    packages: Sequence[Path] = (),
    partition: str = "groups",
    compiler: str = "auto",
    progress: Progress = quietly,
) -> dict[Path, BuiltFmu]:
    """Return the FMUs by the relative paths to store them under. With `packages`, `names` are classes."""
    library = Library(tuple(map(package_at, packages)))
    if packages and not names:
        raise InputError(f"name the class to build. {suggest('', _user_models(library))}")
    orders: dict[Path, Order] = {}
    for name in names or everything_shipped():
        if packages:
            orders[Path(f"{name}.fmu")] = _class_order(library, name, compiler)
        elif is_model_name(name):
            orders[Path(f"{name}.fmu")] = _unit_order(single_unit(name), name, compiler)
        else:
            orders |= _plant_orders(load_plant(name), partition, compiler)
    return dict(zip(orders, build_fmus(list(orders.values()), progress), strict=True))


def _plant_orders(plant: Plant, partition: str, compiler: str) -> Iterator[tuple[Path, Order]]:
    for part in divide(plant, partition):
        if part.is_compiled:
            order = order_for(plant, part, wrap(plant, part), compiler)
            yield (
                Path(plant.name, f"{valid_name(part.name)}.fmu"),
                replace(order, label=f"{plant.name}/{part.name}"),
            )


def _unit_order(plant: Plant, name: str, compiler: str) -> Order:
    wrapper = Wrapper(plant, name, list(plant.units.values()), as_unit=True, travels=True)
    return Order(wrapper.library, wrapper.class_name, compiler, name)


def _class_order(library: Library, name: str, compiler: str) -> Order:
    """A unit gets the named ports that the library's units get. Any other class is compiled as it stands."""
    roots = [package_name(package) for package in library.packages]
    if name.partition(".")[0] not in roots or not all(map(str.isidentifier, name.split("."))):
        raise InputError(
            f"'{name}' is not a class of {' or '.join(roots)}. Give its full name, which starts with "
            f"the name of its file or folder. {suggest(name, _user_models(library))}"
        )
    with suppress(InputError):  # it is no unit, and the compiler is the judge of what is wrong with it
        if outline(library, name).ports:
            return _unit_order(single_unit(name, packages=library.packages), name, compiler)
    return Order(library, name, compiler, name)


def _user_models(library: Library) -> list[str]:
    return [name for name in model_names(library) if not name.startswith(f"{ROOT}.")]
