"""Feeds, and small interfaces, for tests."""

import numpy as np

from pyorchestrator.cbim import Converter, load_interface
from pyorchestrator.cbim.tabulation import as_data
from pyorchestrator.files import shipped


def feed(matrix, **concentrations):
    assert set(concentrations) <= set(matrix.names)
    return np.array([float(concentrations.get(name, 0)) for name in matrix.names])


def sample_feed(interface):
    return feed(interface.origin, **{name: interface.sample[name] for name in interface.origin.names})


def convert(name, concentrations, parameters=None, T=35, **inputs):
    """Return the outlet by component, and the whole conversion."""
    interface = load_interface(name)
    conversion = Converter(interface, parameters).convert(feed(interface.origin, **concentrations), T, inputs)
    return dict(zip(interface.destination.names, conversion.c, strict=True)), conversion


def rows(name, **given):
    """Return {source: (origin's coefficients, destination's)}."""
    interface = load_interface(name)
    listed = as_data(interface, interface.values(given))["transformations"]
    return {row["source"]: (row["origin"], row["destination"]) for row in listed}


def altered(folder, name, old, new):
    """Write a shipped interface with one piece of its text replaced, and return the path."""
    text = (shipped("interfaces") / f"{name}.toml").read_text()
    assert text.count(old) == 1
    (folder / "mine.toml").write_text(text.replace(old, new))
    return folder / "mine.toml"
