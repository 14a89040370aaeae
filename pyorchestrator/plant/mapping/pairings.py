"""Spreads the entries of `[units.NAME.foreign.variables]` over single variables."""

from collections.abc import Iterator

from pyorchestrator.archives.fmu import Fmu
from pyorchestrator.errors import InputError, Page, suggest
from pyorchestrator.plant.flowsheet import Unit
from pyorchestrator.plant.foreign import Pairing
from pyorchestrator.plant.variables import elements, variable_names


def port_parts(unit: Unit, port: str) -> dict[str, str]:
    """Map Q, T and the components of a port to their Modelica names."""
    names = {name: f"{port}.c[{index}]" for index, name in enumerate(unit.ports[port].names, 1)}
    return {"Q": f"{port}.Q", "T": f"{port}.T"} | names


def derived_parts(unit: Unit, port: str) -> dict[str, str]:
    """An inlet can also give an FMU what its matrix derives, such as TSS."""
    return {name: f"{port}.{name}" for name in unit.ports[port].derived} if port in unit.inlets else {}


def breadth(unit: Unit, key: str) -> int:
    """Rank an entry, so that one for a single variable overrules one for its port."""
    if key in unit.ports:
        return 0
    return 1 if key.endswith(".c") else 2


def spread(unit: Unit, fmu: Fmu, key: str, pairing: Pairing) -> Iterator[tuple[str, Pairing]]:
    """Yield the Modelica name of each variable that an entry covers, with an entry for it alone."""
    port, entry = key.removesuffix(".c"), unit.outline.entries.get(key)
    if port in unit.ports:
        parts = port_parts(unit, port)
        usual = list(parts)[0 if port == key else 2 :]
        parts |= derived_parts(unit, port)
        for part, name in _members(fmu, pairing, usual, [*parts, *unit.ports[port].derived]):
            if part in parts:
                update = {"name": name} | ({"unit": None, "factor": None} if part in ("Q", "T") else {})
                yield parts[part], pairing.model_copy(update=update)
    elif entry and entry.shape:
        names = elements(key, entry)
        labels = unit.matrix.names if unit.matrix and len(unit.matrix.names) == len(names) else names
        for label, name in _members(fmu, pairing, list(labels), list(labels)):
            yield names[labels.index(label)], pairing.model_copy(update={"name": name})
    else:
        known = variable_names(unit)
        known |= {local: local for port in unit.inlets for local in derived_parts(unit, port).values()}
        if key not in known:
            if pairing.name and pairing.name not in fmu.variables and pairing.name not in fmu.arrays:
                raise InputError(
                    f"{fmu.path.name} has no variable '{pairing.name}'. "
                    + suggest(pairing.name, fmu.variables)
                )
            raise InputError(
                f"'{unit.name}' has no port or variable '{key}'. "
                f"{suggest(key, [*unit.ports, *known], Page.IMPORT_FMUS)}"
            )
        yield known[key], pairing


def _members(fmu: Fmu, pairing: Pairing, usual: list[str], known: list[str]) -> list[tuple[str, str | None]]:
    """Pair the parts of a port or array with the FMU's array elements, or with a pattern's matches."""
    name, parts = pairing.name, pairing.order or usual
    if stranger := next((part for part in parts if part and part not in known), None):
        raise InputError(f"'order' has the unknown name '{stranger}'. {suggest(stranger, known)}")
    if name is None:
        return [(part, None) for part in parts if part]
    if array := fmu.arrays.get(name):
        if len(array) != len(parts):
            raise InputError(
                f"'{name}' has {len(array)} elements, and {len(parts)} are expected: {', '.join(parts)}. "
                "Say what it holds with 'order'."
            )
        return [(part, element.name) for part, element in zip(parts, array, strict=True) if part]
    pattern = name if "{}" in name else name + ".{}"
    names = [(part, pattern.replace("{}", part)) for part in known]
    found: list[tuple[str, str | None]] = [
        (part, variable)
        for part, variable in names
        if variable in fmu.variables and (part in parts or part not in ("Q", "T"))
    ]
    if not found:
        raise InputError(
            f"{fmu.path.name} has no array '{name}', and no variable like '{names[0][1]}'. "
            + suggest(name, [*fmu.arrays, *fmu.variables])
        )
    return found
