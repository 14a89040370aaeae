"""Units as people write them in a heading, in any case: `MGD`, `m^3 per day`, `deg. F`."""

import re

from pyorchestrator.units.notation import TIMES, by_spelling, parse_unit, typed
from pyorchestrator.units.symbols import Measure

_VOLUMES = by_spelling(
    {
        "m3": "m3 cum cbm kl",
        "l": "l dm3 litre litres liter liters",
        "Ml": "megalitre 1000m3",
        "ml": "millilitre",
        "gal": "gal",
        "Mgal": "mgal",
        "ft3": "ft3",
    }
)
_TEMPERATURES = by_spelling(
    {"degC": "c degc celsius degcelsius", "K": "k degk kelvin", "degF": "f degf fahrenheit degfahrenheit"}
)
_SHORT = {
    "mgd": "mgal/d", "mld": "megalitre/d", "gpm": "gal/min", "gpd": "gal/d", "cfs": "ft3/s", "lps": "l/s",
    "ls": "l/s", "m3d": "m3/d", "m3h": "m3/h", "m3s": "m3/s", "ppm": "mg/l", "mgl": "mg/l", "gm3": "g/m3",
    "cmd": "m3/d", "cmh": "m3/h", "cms": "m3/s", "lpm": "l/min",
}  # fmt: skip


def plain_spelling(text: str) -> str:
    """Bring the ways to write a unit to one: `m³ d⁻¹` and `m^3 per day` become `m3/d` and `m3/day`."""
    unit = re.sub(r"^M[Ll](?=[/ .])", "megalitre", typed(text).strip())
    unit = re.sub(r"^m[Ll](?=[/ .])", "millilitre", unit)
    unit = re.sub(r"^mM$", "mmol/l", unit).lower()  # only these three depend on their case
    unit = unit.replace("milligram", "mg").replace("gram", "g").replace("gs ", "g ")
    unit = re.sub(r"[ ._]per[ ._]|(?<=[3gl])_(?=(?:d|h|s|l|m3)$)", "/", unit)
    unit = re.sub(r"[ .*·⋅]+([a-z]+)-1", r"/\1", unit)
    unit = re.sub(r"[ .*·⋅]*m-3", "/m3", unit)
    unit = re.sub(r"°|degrees?|^o(?=[cf]$)", "deg", unit)
    unit = re.sub(r"[\s._*()\[\]{}+-]", "", unit)
    return _SHORT.get(unit, unit)


def informal_unit(text: str) -> Measure | None:
    """Read a unit of time, temperature or flow. Any other word of a heading gives None."""
    unit = plain_spelling(text)
    volume, _, time = unit.partition("/")
    if volume in _VOLUMES and time in TIMES:
        return parse_unit(f"{_VOLUMES[volume]}/{time}")
    return parse_unit(TIMES.get(unit) or _TEMPERATURES.get(unit, ""))
