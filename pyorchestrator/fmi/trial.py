"""Tries a few steps of an FMU's default experiment, with its inputs at their start values."""

from dataclasses import dataclass

import numpy as np

from pyorchestrator.archives.fmu import Fmu
from pyorchestrator.errors import InputError, SimulationError
from pyorchestrator.fmi.calls import Ended, FmuError
from pyorchestrator.fmi.isolation import Host
from pyorchestrator.fmi.pacing import Pacer

STEPS = 3
USUAL_STEP = 0.01  # in the FMU's unit of time: short if that is seconds, and about 15 minutes if it is days


@dataclass(frozen=True)
class TrialRun:
    step: float  # in the FMU's unit of time
    warnings: list[str]


def try_steps(fmu: Fmu, kind: str) -> TrialRun:
    start, tolerance = fmu.experiment.get("startTime", 0.0), fmu.experiment.get("tolerance")
    advised = fmu.kinds[kind].internal_step or fmu.experiment.get("stepSize", 0)
    step = advised if advised > 0 else USUAL_STEP
    outputs = [variable.name for variable in fmu.having("output")]
    pacer = Pacer(fmu, kind, 1.0, step, origin=start)
    try:
        with Host(fmu, kind) as host:
            instance = host.instance
            instance.connect([], outputs, pacer.fixed_step)
            instance.initialise(start, tolerance, {})
            try:
                rows = instance.advance(
                    np.zeros(0), [pacer.stop(step * (number + 1)) for number in range(STEPS)]
                )
            except Ended:
                rows = instance.get(outputs)[np.newaxis]
        if not (is_finite := np.isfinite(rows[-1])).all():
            raise FmuError(f"its variable '{outputs[is_finite.argmin()]}' is not finite")
    except SimulationError as error:
        reason = str(error).rstrip(".")
        raise InputError(
            f"fails as {kind}, with its inputs at their start values: {reason}.", fmu.path
        ) from None
    return TrialRun(step, host.warnings())
