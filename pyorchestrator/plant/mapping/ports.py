"""Ties the parts of a foreign unit's ports: Q, T and the components."""

from pyorchestrator.errors import InputError
from pyorchestrator.plant.mapping.pairings import derived_parts, port_parts
from pyorchestrator.plant.mapping.proposal import sure_names
from pyorchestrator.plant.mapping.ties import Binder, listed
from pyorchestrator.series.influent.vocabulary import influent_vocabulary
from pyorchestrator.series.units import Target


def tie_ports(binder: Binder) -> None:
    unit = binder.unit
    for port in unit.ports:
        _tie_parts(binder, port)
    assumed = [port for port in unit.ports if _missing(binder, port)]
    for port in assumed:
        _assume_names(binder, port)
        _tie_parts(binder, port)
    if assumed and not (binder.foreign.fmu.time_unit or binder.foreign.options.clock):
        binder.assume(f"{binder.file} is taken to count seconds. If not, set {unit.name}.foreign.clock")
    for port in unit.outlets:
        _fill_outlet(binder, port)


def _tie_parts(binder: Binder, port: str) -> None:
    unit, matrix = binder.unit, binder.unit.ports[port]
    targets = influent_vocabulary(matrix).targets
    causalities = ("input",) if port in unit.inlets else ()
    for part, local in port_parts(unit, port).items():
        if not (binder.pairing(local).absent or _is_constant(binder, port, local)):
            binder.tie(local, [f"{port}.{part}", local], causalities, targets[part])
    for part, local in derived_parts(unit, port).items():
        binder.tie(
            local, [local], causalities, targets.get(part) or Target(part, matrix.derived[part].unit, {})
        )


def _is_constant(binder: Binder, port: str, local: str) -> bool:
    return port not in binder.unit.inlets and binder.pairing(local).constant is not None


def _untied(binder: Binder, port: str) -> dict[str, str]:
    parts = port_parts(binder.unit, port)
    return {part: local for part, local in parts.items() if local not in binder.foreign.ties}


def _missing(binder: Binder, port: str) -> list[str]:
    """Return the parts that the FMU lacks, and that the port cannot do without."""
    untied = _untied(binder, port).items()
    if port in binder.unit.inlets:
        return [part for part, local in untied if part != "T" and not binder.pairing(local).absent]
    return [
        part
        for part, local in untied
        if not (_is_constant(binder, port, local) or _source(binder, part, local))
    ]


def _source(binder: Binder, part: str, local: str) -> str | None:
    """Return the part of the only inlet that an outlet passes on, where its FMU has none."""
    unit = binder.unit
    is_obvious = part == "T" or (part == "Q" and len(unit.outlets) == 1)
    if len(unit.inlets) == 1 and (is_obvious or binder.pairing(local).absent):
        return port_parts(unit, next(iter(unit.inlets))).get(part)
    return None


def _fill_outlet(binder: Binder, port: str) -> None:
    for part, local in _untied(binder, port).items():
        if (constant := binder.pairing(local).constant) is not None:
            binder.foreign.constants[local] = constant
        elif source := _source(binder, part, local):
            binder.foreign.passed[local] = source


def _assume_names(binder: Binder, port: str) -> None:
    """Pair what a port lacks as `plantwide check` would propose, or refuse the port."""
    unit, ties, missing = binder.unit, binder.foreign.ties, _missing(binder, port)
    is_inlet = port in unit.inlets
    if len(unit.inlets if is_inlet else unit.outlets) > 1:  # other names do not tell which is which
        raise _refusal(binder, port)

    parts = port_parts(unit, port) | derived_parts(unit, port)
    untied = {
        part: local
        for part, local in parts.items()
        if not (local in ties or binder.pairing(local).absent or _is_constant(binder, port, local))
    }
    try:
        names = sure_names(binder.foreign.fmu, unit.ports[port], is_inlet, untied.keys())
    except InputError as doubt:
        raise _refusal(binder, port, f" {doubt}") from None

    tied = {part: ties[local].variable.name for part, local in parts.items() if local in ties}
    overruled = [part for part, name in tied.items() if names.get(part, name) != name]
    found = {part: names[part] for part in untied if part in names}
    is_another_stream = len(overruled) >= len(missing) or set(found.values()) & set(tied.values())
    if is_another_stream or not found.keys() >= set(missing):
        raise _refusal(binder, port)
    for part, name in found.items():
        binder.pairings[parts[part]] = binder.pairing(parts[part]).model_copy(update={"name": name})
    pairs = [f"{name} for {part}" for part, name in found.items()]
    binder.assume(f"{binder.file} has other names for '{port}', and is taken to have {listed(pairs)}")


def _refusal(binder: Binder, port: str, doubt: str = "") -> InputError:
    missing, side = _missing(binder, port), "input" if port in binder.unit.inlets else "output"
    return binder.error(
        f"{binder.file} has no {side} for {listed(missing)} of '{binder.unit.name}.{port}'.{doubt} "
        f'Name them under {binder.table}, as in "{port}.{missing[0]}" = "<its name>". '
        f"`plantwide check {binder.file}` proposes a mapping."
    )
