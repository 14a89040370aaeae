"""The names that a matrix may use. They reach Modelica, C and SBML unchanged."""

import re

TEMPERATURE = "T"
PH = "pH"
HYDROGEN = "S_H"  # 10^-pH, in mol/L

SBML_ENDINGS = (".sbml", ".xml")
TABLE_ENDINGS = (".csv", ".tsv", ".txt", ".xlsx")

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,63}")
_MODELICA = """algorithm and annotation block break class connect connector constant constrainedby der
discrete each else elseif elsewhen encapsulated end enumeration equation expandable extends external false
final flow for function if import impure in initial inner input loop model not operator or outer output
package parameter partial protected public pure record redeclare replaceable return stream then true type
when while within Real Integer Boolean String time exp log log10 sqrt abs min max sin cos tanh"""
_GENERATED = """n nProcesses particulate solids oxygen start nominal Reactions Plantwide
c conc i rho r netCharge charge Q T nGases airPressure perKilomole isMethane p_gas r_gas r_air
gramsCOD gramsCarbon strongBase strongAcid diffusionInWater FilmReactions nFilmLayers filmLayers"""
RESERVED = frozenset(f"{_MODELICA} {_GENERATED}".split())


def name_fault(name: str) -> str | None:
    """Say why `name` cannot be used, if it cannot."""
    if not _NAME.fullmatch(name):
        return (
            f"'{name[:80]}' is not a valid name. Use a letter, then up to 63 letters, digits or underscores."
        )
    return f"the name '{name}' is reserved. Choose another, such as '{name}_'." if name in RESERVED else None


def valid_name(text: str) -> str:
    """Turn a name from another tool or a file name into one that a matrix may use."""
    name = re.sub(r"[^A-Za-z0-9_]+", "_", text)
    name = (name if name[:1].isalpha() else f"x{name}")[:60]
    return f"{name}_" if name in RESERVED else name


def unused_name(wanted: str, taken: set[str]) -> str:
    """Return `wanted`, numbered if it is in `taken`, and add it there."""
    name, repeat = wanted, 1
    while name in taken:
        repeat += 1
        name = f"{wanted}_{repeat}"
    taken.add(name)
    return name


def coefficient_name(process: str, component: str) -> str:
    return f"nu_{process}_{component}"


def content_name(quantity: str, component: str) -> str:
    return f"content_{quantity}_{component}"


def used_name(parameter: str) -> str:
    """Name the value in use of a parameter that follows others: its formula, or what it is set to."""
    return f"{parameter}_used"


def saturation_name(gas: str) -> str:
    return f"saturation_{gas}"


def transfer_name(gas: str) -> str:
    return f"transfer_{gas}"


def production_name(quantity: str) -> str:
    return f"net_{quantity}"
