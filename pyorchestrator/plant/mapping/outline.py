"""What a plant file can see of a foreign unit: the model that it replaces, and the FMU's own variables."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from pyorchestrator.archives.fmu import Variable
from pyorchestrator.errors import InputError
from pyorchestrator.modelica.outline import Entry, Outline, Port
from pyorchestrator.plant.flowsheet import OUTLET, Unit
from pyorchestrator.plant.foreign import Foreign
from pyorchestrator.plant.mapping.names import OWN_PREFIX, Finder, folded

# The outputs that the indices add up, with the units that they must have.
COUNTED = dict.fromkeys(("aeration_energy", "pumping_energy", "mixing_energy", "heating_energy"), "kW.h/d")
COUNTED |= {"methane": "kg/d", "carbon": "kg/d", "acid": "m3/d", "base": "m3/d", "solids": "kg"}
INLET = "inlet"
USUAL = "ASM1"  # the kinetics package of a port that neither the plant file nor an inflow gives one


def foreign_outline(unit: Unit, built_in: Outline | None, keys: Collection[str]) -> Outline:
    """`keys` are those of the unit's table."""
    assert unit.foreign
    foreign = unit.foreign
    if built_in and (foreign.options.inlets is not None or foreign.options.outlets is not None):
        kind = "model" if unit.model else "interface"
        raise InputError(
            f"'{unit.name}' keeps the ports of its {kind}. To give it others, leave '{kind}' out, or add "
            f'remove = ["units.{unit.name}.{kind}"] at the top of the file.'
        )
    if built_in:
        return _widened(built_in, foreign)
    return _standalone(foreign, unit.matrix.package if unit.matrix else USUAL, keys)


def _port_names(foreign: Foreign, keys: Collection[str]) -> tuple[list[str], list[str]]:
    """Return the inlets and the outlets: as stated, as the mapping has them, or as the FMU names them."""
    options, finder = foreign.options, Finder(foreign.fmu)
    mentioned = {key.partition(".")[0] for key in options.variables}
    inlets = [INLET] if INLET in mentioned else finder.ports("input")
    outlets = [OUTLET] if OUTLET in mentioned else finder.ports("output")
    is_fed = INLET in keys and not finder.guess([INLET]) and INLET not in foreign.fmu.arrays
    if is_fed and not inlets and options.inlets is None:  # its names are yet to be made out
        inlets, outlets = [INLET], outlets or [OUTLET]
    return (
        inlets if options.inlets is None else list(options.inlets),
        outlets if options.outlets is None else list(options.outlets),
    )


def _standalone(foreign: Foreign, medium: str, keys: Collection[str]) -> Outline:
    """Describe an FMU that replaces no model. Ports that name no matrix have the package `medium`."""
    inlets, outlets = _port_names(foreign, keys)
    ports = {name: Port(name not in outlets, foreign.packages.get(name, medium)) for name in inlets + outlets}
    is_generic = bool(ports.keys() - foreign.packages.keys())
    contents = medium if is_generic else next((port.package for port in reversed(ports.values())), None)
    found = Outline(foreign.fmu.description or foreign.fmu.name, contents, is_generic, ports=ports)
    found.entries = dict(_entries(foreign, found))
    return found


def _widened(outline: Outline, foreign: Foreign) -> Outline:
    """Add the FMU's variables to those of the model that it replaces."""
    foreign.inherited = set(outline.entries)
    added = {
        name: replace(entry, kind="variable") if entry.kind == "output" and name not in COUNTED else entry
        for name, entry in _entries(foreign, outline)
        if name not in outline.entries and entry.type == "Real"
    }
    return replace(outline, entries=outline.entries | added)


def _entries(foreign: Foreign, outline: Outline) -> Iterator[tuple[str, Entry]]:
    fmu = foreign.fmu
    starts = tuple(f"{folded(port)}_" for port in outline.ports)
    elements = {element.name for array in fmu.arrays.values() for element in array}
    named = {
        name: [variable] for name, variable in fmu.variables.items() if name not in elements
    } | fmu.arrays
    given = {key: pairing for key, pairing in foreign.options.variables.items() if pairing.name in named}
    sources = {name.removeprefix(OWN_PREFIX): name for name in reversed(named)}
    sources = dict(reversed(sources.items())) | {key: str(pairing.name) for key, pairing in given.items()}
    for key, pairing in foreign.options.variables.items():
        if pairing.name in elements:
            named[str(pairing.name)], sources[key] = [fmu.variables[str(pairing.name)]], str(pairing.name)
    for name, source in sources.items():
        first = named[source][0]
        is_port = name in outline.ports or folded(name).startswith(starts)
        if first.is_number and first.causality != "independent" and not (is_port and not first.is_parameter):
            foreign.shown[name] = first
            yield name, _entry(named[source], source in fmu.arrays, name, foreign)


def _entry(variables: list[Variable], is_array: bool, name: str, foreign: Foreign) -> Entry:
    variable = variables[0]
    shape = (len(variables),) if is_array else ()
    pairing = foreign.options.variables.get(name)
    kind = variable.causality if variable.causality in ("parameter", "input", "output") else "variable"
    fmu_unit = (pairing and pairing.unit) or variable.unit
    unit = (pairing and pairing.plant_unit) or (kind == "output" and COUNTED.get(name)) or fmu_unit
    is_flag = kind == "parameter" and variable.type == "Boolean" and not shape
    starts = [element.start for element in variables]
    start = starts if is_array else variable.start
    default = start if unit == fmu_unit else None
    return Entry(
        kind, "Boolean" if is_flag else "Real", shape, default, unit, description=variable.description
    )
