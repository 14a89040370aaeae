"""The loads of an FMU that has no meters, from weighted samples."""

import numpy as np

from pyorchestrator.fmi.calls import FmuError
from pyorchestrator.master.component import Array
from pyorchestrator.master.layout import Layout, carve, joined

ROUNDING = 1e-6  # relative; an FMU may reckon in single precision
LEAST_FLOW = 1e-3  # m3/d, against which a flow is judged while nothing flows in


class Estimates:
    """A sample has the rates of the layout's loads, or a port's Q, T and c. `sums` are the integrals."""

    def __init__(self, layout: Layout) -> None:
        self.sums = np.zeros(len(joined(layout.loads)))
        (self.by_pin,) = carve(self.sums, layout.loads)
        (columns,) = carve(np.arange(len(self.sums)), layout.loads)
        self._inflows = [int(columns[port][0]) for port in layout.inlets]
        self._outflows = {port.name: int(columns[port][0]) for port in layout.outlets}
        ports = [columns[port] for port in layout.inlets | layout.outlets]
        self._carried = np.array([column for port in ports for column in port[1:]], int)
        self._carriers = np.array([port[0] for port in ports for _ in port[1:]], int)

    def add(self, samples: Array, weights: list[float], days: float) -> None:
        for sample in samples.tolist():
            inflow = max(LEAST_FLOW, sum(sample[column] for column in self._inflows))
            for port, column in self._outflows.items():
                if (flow := sample[column]) < -ROUNDING * inflow:
                    raise FmuError(f"it sends a negative flow through '{port}': {flow:.6g} m3/d")
        rates = samples.copy()
        rates[:, self._carried] *= samples[:, self._carriers]
        self.sums += np.dot(weights, rates) * days
