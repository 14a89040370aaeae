"""The C runtime and its sparse solver."""

import ctypes
import subprocess

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pyorchestrator import BuildError
from pyorchestrator.compiler.embedded import unrolling
from pyorchestrator.compiler.sparse import plan_factorisation
from pyorchestrator.compiler.toolchain import RUNTIME, c_compiler, fmi_headers, link_library
from pyorchestrator.graphs import cyclic_blocks
from tests.support.models import compile_text, read, start


def random_system(size, density, seed):
    random = np.random.default_rng(seed)
    matrix = random.normal(size=(size, size)) * (random.random((size, size)) < density) + 2 * size * np.eye(
        size
    )
    places = [(int(row), int(column)) for row, column in zip(*np.nonzero(matrix), strict=True)]
    plan = plan_factorisation(size, places)
    values = np.zeros(plan.entries)
    values[: len(places)] = [-matrix[place] for place in places]
    return matrix, plan, values, random.normal(size=size)


def test_it_compiles_without_warnings():
    strict = ["-std=c99", "-Wall", "-Wextra", "-Wno-unused-parameter", "-Werror", "-fsyntax-only"]
    command = [*c_compiler(), *strict, f"-I{RUNTIME}", f"-I{fmi_headers()}", *map(str, RUNTIME.rglob("*.c"))]
    finished = subprocess.run(command, capture_output=True, text=True)
    assert (finished.returncode, finished.stderr) == (0, "")


@settings(max_examples=8)
@given(st.integers(1, 25), st.floats(0.02, 0.4), st.integers(0, 1000))
def test_the_unrolled_solver_agrees_with_lapack(tmp_path_factory, size, density, seed):
    matrix, plan, values, right = random_system(size, density, seed)
    folder = tmp_path_factory.mktemp("solver")
    entry = '__attribute__((visibility("default")))'
    entry += " void run(double *a, double *x) { plan_factorise(a); plan_solve(a, x); }"
    (folder / "solver.c").write_text(f'#include "model.h"\n{unrolling.unroll(plan)}{entry}')
    link_library([], folder / "solver.so", folder / "solver.c")
    solution = right.copy()
    ctypes.CDLL(str(folder / "solver.so")).run(
        *(each.ctypes.data_as(ctypes.c_void_p) for each in (values, solution))
    )
    np.testing.assert_allclose(solution, np.linalg.solve(matrix, right), atol=1e-13)


def test_a_model_too_large_to_unroll_runs_on_the_tables(monkeypatch):
    monkeypatch.setattr(unrolling, "MOST_OPERATIONS", 0)
    ring = (
        "model Model Real x[3](start={3, 0, 0}); equation der(x) = 1e6*({x[3], x[1], x[2]} - x); end Model;"
    )
    instance = start(compile_text(ring))
    instance.step(0, 1)
    np.testing.assert_allclose(read(instance, "x"), 1, rtol=1e-9)


@given(st.lists(st.tuples(st.integers(0, 7), st.integers(0, 7)), max_size=20))
def test_cyclic_blocks_are_the_mutually_reachable_sets_in_order(edges):
    reach = np.eye(8)
    for node, needed in edges:
        reach[node, needed] = 1
    reach = np.linalg.matrix_power(reach, 8) > 0
    blocks = cyclic_blocks({node: [needed for each, needed in edges if each == node] for node in range(8)})
    rank = np.array([next(k for k, block in enumerate(blocks) if node in block) for node in range(8)])
    assert np.array_equal(rank[:, None] == rank, reach & reach.T)
    assert all(rank[needed] <= rank[node] for node, needed in edges)


def test_a_missing_c_compiler_is_named(monkeypatch):
    monkeypatch.setenv("CC", "no-such-compiler")
    with pytest.raises(BuildError, match="'no-such-compiler' cannot be run"):
        compile_text("model Model Real unbuilt = 1; end Model;")


def test_a_stiff_state_that_runs_out_stops_at_zero():
    # With the rate cut at zero, one long step of the method would end at minus the start.
    text = """model Oxygen
      input Real supply(start=1e3);
      Real c(start=1e-2, fixed=true, nominal=1e-2);
    equation
      der(c) = supply - 1e5*max(c, 0);
    end Oxygen;"""
    instance = start(compile_text(text, "Oxygen"), tolerance=1e-4)
    instance.step(0, 900)
    instance.set({"supply": 0})
    instance.step(900, 900)
    assert instance.get(["c"]) == pytest.approx(0, abs=1e-6)


@pytest.mark.parametrize("gain", [1e3, 1e4, 1e5])
def test_a_high_gain_controller_does_not_chatter_among_many_quiet_states(gain):
    # The quiet states thin out the error of the oxygen, whose steps may then be wider than the band.
    text = """model Aerated
      parameter Real gain = 1;
      Real oxygen(start=0, fixed=true);
      Real quiet[250](each start=1, each fixed=true);
      Real air = min(4, max(0, gain*(1.5 - oxygen)));
      Real energy(start=0, fixed=true, unbounded=true);
    equation
      der(oxygen) = 0.025*(air - 1);
      der(quiet) = zeros(250);
      der(energy) = air^2;
    end Aerated;"""
    instance = start(compile_text(text, "Aerated"), {"gain": gain}, tolerance=1e-3)
    instance.step(0, 3600)
    # 20 s at full air bring the oxygen to its set point, where an air of 1 holds it.
    assert read(instance, "energy") == pytest.approx(20 * 4**2 + 3580, rel=0.01)


def test_a_state_that_runs_out_stays_within_its_tolerance_of_zero_among_many_quiet_states():
    text = """model Anoxic
      Real oxygen(start=1.5, fixed=true, nominal=0.3);
      Real quiet[250](each start=1, each fixed=true);
    equation
      der(oxygen) = -0.025*max(oxygen, 0)/(max(oxygen, 0) + 0.9);
      der(quiet) = zeros(250);
    end Anoxic;"""
    instance = start(compile_text(text, "Anoxic"), tolerance=1e-3)
    instance.step(0, 3600)
    assert read(instance, "oxygen") == pytest.approx(0, abs=1e-3 * 0.1 * 0.3)
