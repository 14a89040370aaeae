"""Converts a column of any quantity to the unit of the variable that it measures."""

import re

from pyorchestrator.errors import InputError
from pyorchestrator.series import words
from pyorchestrator.series.samples.wanted import Wanted
from pyorchestrator.series.units import Target, basis_ratio, content_of, conversion, is_unit, measures
from pyorchestrator.units.informal import informal_unit, plain_spelling
from pyorchestrator.units.notation import parse_concentration_unit, parse_unit, typed
from pyorchestrator.units.symbols import Measure

NO_UNIT = ("", "-", "1", "[-]", "(-)")

# What a variable is measured as, where its unit does not say.
_BASES = {
    "N": (
        *("TKN", "TN", "S_ND", "X_ND"),
        *words.USUAL_NAMES[words.AMMONIUM],
        *words.USUAL_NAMES[words.NITRATE],
        *words.USUAL_NAMES[words.NITRITE],
    ),
    "P": ("TP", *words.USUAL_NAMES[words.PHOSPHATE]),
    "C": words.USUAL_NAMES[words.INORGANIC_CARBON],
    "O2": ("DO", "aerated_DO", "COD", "BOD5", *words.USUAL_NAMES[words.OXYGEN]),
    "TSS": ("TSS", "MLSS"),
}
_SPELLINGS = {"ppb": "ug/L", "uM": "umol/L", "vol%": "%", "vol-%": "%", "Vol.-%": "%", "% v/v": "%"}
# Units that nothing converts. They are known so that their numbers are not taken for another unit's.
_FOREIGN = ("NTU", "FNU", "FTU", "mV", "mA", "ppmv", "ppt", "SU", "rpm", "Hz", "scfm", "cfm")
_NORMAL_VOLUME = re.compile(r"^N ?(?=(?:m3|m?[lL])\b)")
_SUBSTANCE = re.compile(r"[a-zA-Z]+3? ([A-Z][\w+-]*)")


def is_any_unit(text: str) -> bool:
    spelt = _spelt(text)
    return is_unit(text) or spelt in _FOREIGN or (spelt not in NO_UNIT and _measure(text) is not None)


def is_normal_volume(text: str) -> bool:
    return bool(_NORMAL_VOLUME.match(_unbracketed(text).replace("_", " ")))


def is_alkalinity(wanted: Wanted) -> bool:
    return "alk" in wanted.variable.lower() or wanted.variable.upper() in ("S_HCO3", "S_HCO", "HCO3")


def is_concentration(wanted: Wanted) -> bool:
    return _target(wanted) is not None


def converts(text: str, wanted: Wanted) -> bool:
    try:
        factor_and_offset(text, wanted)
    except ValueError:
        return False
    return True


def factor_and_offset(text: str, wanted: Wanted) -> tuple[float, float]:
    """Convert from the unit `text` to the wanted one. A ValueError's text follows "the unit … of …"."""
    if not wanted.unit or not text or wanted.variable == "pH" or _spelt(text) == _spelt(wanted.unit):
        return 1.0, 0.0
    if text in NO_UNIT and wanted.unit != "%":
        return 1.0, 0.0
    text = _SPELLINGS.get(_unbracketed(text), text)
    if (target := _target(wanted)) and target.content and is_unit(text):
        return conversion(text, target)
    measure, goal = _measure(text), _measure(wanted.unit)
    if not measure and target:
        return conversion(text, target)
    if not measure:
        raise ValueError(f"is not known to convert to {wanted.unit}")
    if not goal or measure.powers != goal.powers:
        raise ValueError(f"cannot be converted to {wanted.unit}")
    factor, offset = measure.to(goal)
    return factor * _weighing(text, wanted), offset


def _target(wanted: Wanted) -> Target | None:
    try:
        amount = parse_concentration_unit(wanted.unit)
    except InputError:
        return None
    content = content_of(amount, _basis(wanted))
    if is_alkalinity(wanted) and amount.molar:  # as bicarbonate
        content = content_of(amount, "C") | {"charge": amount.size}
    name = f"the variable {wanted.variable}".rstrip()
    return Target(name, wanted.unit, content)


def _basis(wanted: Wanted) -> str:
    usual = next((basis for basis, names in _BASES.items() if wanted.variable in names), "")
    return _substance(wanted.unit) or usual


def _weighing(text: str, wanted: Wanted) -> float:
    """Return the factor between two ways to weigh one thing, as from `kg NH4/d` to `kg N/d`."""
    given, goal = _substance(text), _basis(wanted)
    quantity, formula = measures(given)
    if not given or given.lower() == goal.lower() or not (goal or formula or quantity == "charge"):
        return 1.0
    if not goal or quantity != measures(goal)[0]:
        raise ValueError(f"is measured as {given}, unlike {wanted.unit}")
    return 1.0 if "mol" in text else basis_ratio(f"g {given}", f"g {goal}")


def _substance(text: str) -> str:
    match = _SUBSTANCE.match(_spelt(text))
    return match[1] if match and not parse_unit(match[1]) else ""


def _measure(text: str) -> Measure | None:
    spelt = _spelt(text)
    return parse_unit(spelt) or informal_unit(spelt) or _loosely(spelt)


def _loosely(text: str) -> Measure | None:
    """Read `KG/D` or `kg per day`. Without its case, a single symbol could be any word."""
    plain = plain_spelling(text)
    return parse_unit(plain) if "/" in plain else None


def _unbracketed(text: str) -> str:
    return re.sub(r"^\[(.*)\]$|^\(([^()]*)\)$", r"\1\2", typed(text).strip())


def _spelt(text: str) -> str:
    """Write `NmL_CH4` as `mL CH4`, and `kgN/d` as `kg N/d`."""
    bare = _unbracketed(text)
    bare = _NORMAL_VOLUME.sub("", re.sub(r"_(?=[A-Z]\w)", " ", _SPELLINGS.get(bare, bare)))
    return re.sub(r"^([kmu]?g|m[lL]|m3)(?=[A-Z])(?!L\b)", r"\1 ", bare)
