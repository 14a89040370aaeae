import pytest

from pyorchestrator.compiler import build_fmu
from pyorchestrator.fmi.built import open_built
from pyorchestrator.modelica.library import Library

needs_omc = pytest.mark.openmodelica


def instance_of(name, compiler="openmodelica", text=None):
    """Open a library class, or the class that `text` defines."""
    built = build_fmu(Library(generated={name: text} if text else {}), name, compiler)
    return open_built(built.path, built.compiler)
