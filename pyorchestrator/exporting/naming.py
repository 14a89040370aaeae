"""Gives an exported FMU's variables the names that plant files use: `tank5.kLa`, `tank4.S_O`, `asm1.mu_A`."""

from collections.abc import Collection, Iterator

from pyorchestrator.exporting.model import ExportedModel
from pyorchestrator.matrices.names import unused_name, valid_name
from pyorchestrator.plant import Pin
from pyorchestrator.plant.variables import written_names


def boundary_names(model: ExportedModel) -> dict[str, str]:
    """Return the FMU's name for each port variable, input and output of the Modelica model."""
    ports = [name for names in (*model.inlets.values(), *model.outlets.values()) for name in names]
    names, taken = {name: name for name in ports}, {"time", *ports}
    signals = {
        pin: name if name.isascii() and name.isidentifier() else valid_name(name)
        for name, pin in model.plant.signals.items()
        if not model.as_unit
    }
    for pin, name in model.inputs.items():
        names[name] = unused_name(_spelling(model, pin), taken)
    for pin, name in model.outputs.items():
        preferred = signals.get(pin) or _spelling(model, pin)
        names[name] = unused_name(name if preferred in taken else preferred, taken)
    return names


def friendly_names(model: ExportedModel, variables: Collection[str]) -> tuple[dict[str, str], set[str]]:
    """Return a distinct name for each of the flat model's variables, and those that only repeat another."""
    names = boundary_names(model)
    taken, preferred, repeats = {"time", *names.values()}, dict(_preferred_names(model, variables)), set()
    for name in variables:
        if name in names or name not in preferred:
            continue
        if preferred[name] in taken:
            repeats.add(name)
            names[name] = unused_name(f"inner_{name}" if name in taken else name, taken)
        else:
            names[name] = unused_name(preferred[name], taken)
    return names, repeats


def _preferred_names(model: ExportedModel, variables: Collection[str]) -> Iterator[tuple[str, str]]:
    owners: dict[str, tuple[str, dict[str, str]]] = {
        record: (f"{valid_name(matrix)}.", {}) for matrix, record in model.records.items()
    }
    for unit, instance in model.instances.items():
        owners[instance] = "" if model.as_unit else f"{instance}.", written_names(model.units[unit])
    for name in variables:
        owner, _, local = name.partition(".")
        if owner in owners:
            prefix, written = owners[owner]
            yield name, prefix + written.get(local, local)


def _spelling(model: ExportedModel, pin: Pin) -> str:
    written = written_names(model.units[pin.unit]).get(pin.name, pin.name)
    return written if model.as_unit else f"{model.instances[pin.unit]}.{written}"
