"""Finds the faults of a plant's `[evaluation]` table before anything is compiled or run."""

import math

from pyorchestrator.evaluation.emissions import N2O, emitters
from pyorchestrator.evaluation.greenhouse import greenhouse_indices
from pyorchestrator.evaluation.indices import INDEX_UNITS, TOTALS
from pyorchestrator.evaluation.settings import Settings, fault, read_settings, require
from pyorchestrator.master.record import stream_columns
from pyorchestrator.plant import Plant


def check_evaluation(plant: Plant) -> None:
    """Raise an `InputError` for a stream, signal, column or scheme that the plant does not have."""
    settings = read_settings(plant)
    _check_streams(plant, settings)
    _check_loops(plant, settings)
    _check_costs(plant, settings)
    if "gwp_N2O" in settings.greenhouse.model_fields_set and not emitters(N2O, plant):
        message = "gwp_N2O has no effect, as no matrix of this plant emits N2O. Use one such as asm2d-n2o."
        raise fault(plant, ["greenhouse", "gwp_N2O"], message)


def uncounted_outflows(plant: Plant) -> list[str]:
    """Tell of streams that leave the plant and count in no index, for want of the usual name."""
    settings, receivers = read_settings(plant), plant.receivers
    counted = [plant.streams.get(name) for name in (settings.effluent, *settings.sludge)]
    names = [
        f"'{name}'"
        for name, stream in plant.streams.items()
        if stream not in receivers and stream not in counted and {"BOD5", "TSS"} <= set(_columns(plant, name))
    ]

    def warning(usual: str, effect: str, setting: str) -> str:
        return (
            f"no stream is named '{usual}', so {effect}. If it is {' or '.join(names)}, "
            f"add {setting} under [evaluation]."
        )

    warnings, stated = [], settings.model_fields_set
    lacks_effluent = settings.effluent not in plant.streams
    if names and lacks_effluent and "effluent" not in stated:
        effect = "there is no EQI, and no limit is judged"
        warnings.append(warning(settings.effluent, effect, 'effluent = "NAME"'))
    may_be_sludge = names[1:] if lacks_effluent else names  # one of them would be the effluent
    if may_be_sludge and "sludge" not in stated and settings.sludge[0] not in plant.streams:
        effect = "SP and the cost index count no sludge that leaves"
        warnings.append(warning(settings.sludge[0], effect, 'sludge = ["NAME"]'))
    return warnings


def _columns(plant: Plant, stream: str) -> list[str]:
    return list(stream_columns(plant.streams[stream].matrix)) if stream in plant.streams else []


def _check_streams(plant: Plant, settings: Settings) -> None:
    for key in settings.model_fields_set & {"influent", "effluent", "sludge", "bypasses"}:
        given = getattr(settings, key)
        for name in [given] if isinstance(given, str) else given:
            require(plant, [key], name, plant.streams, "one of the plant's [streams]")
    for name in settings.uncounted_solids:
        require(plant, ["uncounted_solids"], name, plant.units, "one of the plant's units")
    effluent = _columns(plant, settings.effluent)
    if settings.limits and not effluent:
        raise fault(plant, ["limits"], "limits need an effluent. Name its stream with 'effluent'.")
    for name in settings.limits:
        require(plant, ["limits", name], name, effluent, "a quantity of the effluent")
    either = dict.fromkeys(effluent + _columns(plant, settings.influent))
    for name in settings.weights:
        require(plant, ["weights", name], name, either, "a quantity of the influent or the effluent")


def _check_loops(plant: Plant, settings: Settings) -> None:
    for name, loop in settings.loops.items():
        for key, signal in loop:
            keys = ["loops", name, key]
            if isinstance(signal, str):
                require(plant, keys, signal, plant.signals, "one of the plant's [signals]")
            elif type(signal) not in (int, float) or not math.isfinite(signal):
                raise fault(plant, keys, f"the set point of '{name}' must be a signal's name or a number.")


def _check_costs(plant: Plant, settings: Settings) -> None:
    known = [*TOTALS, "SP", *plant.signals, *greenhouse_indices(plant, settings)]
    known += [f"{unit}.N2O" for unit in emitters(N2O, plant)]
    for index, stream in (("IQI", settings.influent), ("EQI", settings.effluent)):
        if stream in plant.streams and settings.weights_for(plant.streams[stream].matrix):
            known.append(index)
    known += [f"{stream}.{column}" for stream in plant.streams for column in _columns(plant, stream)]
    for unit in plant.units.values():
        known += [f"{unit.name}.{key}" for key in (*unit.outline.having("output"), *unit.values)]
    for name, scheme in settings.schemes().items():
        if name in INDEX_UNITS or name in TOTALS:
            raise fault(plant, ["costs", name], f"'{name}' is already an index. Give the cost another name.")
        used = {symbol for formula in scheme.formulas.values() for symbol in formula.names}
        for factor in settings.costs[name].factors if name in settings.costs else ():
            require(plant, ["costs", name, "factors", factor], factor, sorted(used), f"used by '{name}'")
        for part in scheme.parts:
            for need in scheme.needs(part):
                require(plant, ["costs", name, "parts", part], need, known, "a quantity of this plant")
        known.append(name)
