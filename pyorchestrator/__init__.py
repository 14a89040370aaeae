"""Plant-wide simulation of wastewater treatment. The names in `__all__` are the public API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from pyorchestrator.errors import BuildError, InputError, PlantwideError, SimulationError

if TYPE_CHECKING:
    from pyorchestrator.api.export import export
    from pyorchestrator.api.model import Model, load
    from pyorchestrator.api.result import Result
    from pyorchestrator.api.simulation import Controller, Simulation
    from pyorchestrator.api.system import SystemResult, run_ssp
    from pyorchestrator.matrices.balances import check_balances
    from pyorchestrator.matrices.loading import load_matrix
    from pyorchestrator.matrices.tailoring import tailor
    from pyorchestrator.report.matrix_export import export_matrix
    from pyorchestrator.studies.equilibria import equilibria
    from pyorchestrator.studies.fit.call import fit
    from pyorchestrator.studies.fit.results import FitResult
    from pyorchestrator.studies.sweep.results import SweepResult
    from pyorchestrator.studies.sweep.running import sweep

# Each is imported on first use, so that the command starts quickly.
_HOMES = {
    "Controller": "api.simulation",
    "FitResult": "studies.fit.results",
    "Model": "api.model",
    "Result": "api.result",
    "Simulation": "api.simulation",
    "SweepResult": "studies.sweep.results",
    "SystemResult": "api.system",
    "check_balances": "matrices.balances",
    "equilibria": "studies.equilibria",
    "export": "api.export",
    "export_matrix": "report.matrix_export",
    "fit": "studies.fit.call",
    "load": "api.model",
    "load_matrix": "matrices.loading",
    "run_ssp": "api.system",
    "sweep": "studies.sweep.running",
    "tailor": "matrices.tailoring",
}

__all__ = [
    "BuildError",
    "Controller",
    "FitResult",
    "InputError",
    "Model",
    "PlantwideError",
    "Result",
    "Simulation",
    "SimulationError",
    "SweepResult",
    "SystemResult",
    "check_balances",
    "equilibria",
    "export",
    "export_matrix",
    "fit",
    "load",
    "load_matrix",
    "run_ssp",
    "sweep",
    "tailor",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
