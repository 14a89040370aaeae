import os

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from pyorchestrator.compiler.openmodelica.installation import find_omc

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# Hypothesis also draws the constants of whichever of our modules are imported, and has no setting against
# that. A test's examples would then depend on the tests that ran before it.
if hasattr(providers, "_local_constants"):
    providers._get_local_constants = lambda: providers._local_constants

# Tests that need OpenModelica ask for it by name.
os.environ.setdefault("PLANTWIDE_COMPILER", "embedded")


def pytest_runtest_setup(item):
    if item.get_closest_marker("openmodelica") and not find_omc():
        pytest.skip("OpenModelica is not installed; `make test-openmodelica` installs it")
