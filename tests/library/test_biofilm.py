"""The biofilm against closed forms, in a small matrix, and its conservation in ASM1."""

import numpy as np
import pytest

import pyorchestrator as po
from pyorchestrator.matrices.diffusion import diffusion_in_water
from tests.support.models import compile_model, read, simulate, start
from tests.support.plants import write
from tests.support.units import feed

MODEL = "Reactors.BiofilmReactor"
THICKNESS, DENSITY = 400e-6, 20_000

# X takes up S at first order without growing. X_N has no solids, as ASM1's X_ND.
MATRIX = """
format = 1

[components]
S = { unit = "g COD/m3", start = 10 }
X = { unit = "g COD/m3", particulate = true, solids = 1, start = 100 }
X_N = { unit = "g N/m3", particulate = true, start = 5 }

[parameters]
k = 0.01
b = 0

[processes.uptake]
rate = "k*S*X"
stoichiometry = { S = -1 }

[processes.decay]
rate = "b*X"
stoichiometry = { X = -1 }

[checks.lost]
when = ["X < 10"]
warning = "the organisms are lost."
"""
PLANT = f"""
[protocol]
start = "cold"
tolerance = 1e-7

[sources.influent]
matrix = "film.toml"
constant = {{ Q = 100000, T = 20, S = 10 }}

[units.tank]
model = "{MODEL}"
inlet = "influent"
max_thickness = {THICKNESS}
density = {DENSITY}
boundary_layer = 50e-6
diffusion = {{ S = 1.5e-4 }}
attachment = 0

[streams]
effluent = "tank"

[signals]
S = "tank.S"
flux = "tank.flux.S"
deepest = "tank.profile[4].S"
thickness = "tank.thickness"
X = "tank.attached.X"
X_N = "tank.attached.X_N"
"""


@pytest.fixture
def model(tmp_path):
    write(tmp_path, MATRIX, "film.toml")
    return po.load(write(tmp_path, PLANT))


def after(model, days, changes):
    return model.with_parameters(changes).run(days).signals.iloc[-1]


def flux_error(model, k, changes):
    in_water = 1.5e-4 * 1.025 ** (20 - 25)
    in_film, rate = 0.8 * in_water, k * DENSITY
    uptake = np.sqrt(rate * in_film) * np.tanh(THICKNESS * np.sqrt(rate / in_film))
    end = after(model, 1, changes)
    return abs(end["flux"] / (end["S"] / (50e-6 / in_water + 1 / uptake)) - 1)


@pytest.mark.parametrize(("k", "changes"), [(0.01, {}), (0.1, {"film.k": 0.1}), (0.5, {"tank.k": 0.5})])
def test_first_order_flux_with_the_parameters_of_the_matrix_the_plant_or_the_unit(model, k, changes):
    assert flux_error(model, k, changes) < 0.02


def test_twice_the_layers_leave_a_quarter_of_the_error(model):
    coarse, fine = (flux_error(model, 0.5, {"film.k": 0.5, "tank.nLayers": count}) for count in (4, 8))
    assert coarse / fine == pytest.approx(4, rel=0.15)


def test_a_decaying_film_shrinks_and_keeps_what_has_no_solids(model):
    end = after(model, 2, {"film.b": 0.5})
    assert end["thickness"] == pytest.approx(THICKNESS * np.exp(-1), rel=1e-4)
    assert end["X_N"] == pytest.approx(0.05 * DENSITY * THICKNESS, rel=1e-4)


def test_a_film_may_starve_to_nothing(model):
    result = model.with_parameters({"film.b": 5}).run(10)
    end = result.signals.iloc[-1]
    assert (end["X"], end["flux"], end["deepest"]) == pytest.approx((0, 0, 10), abs=1e-4)
    assert any("the organisms are lost" in warning for warning in result.summary["warnings"])


def test_organisms_in_the_film_are_not_lost(model):
    result = model.steady()
    assert result.summary["streams"]["effluent"]["X"] < 1e-3
    assert result.summary["warnings"] == []


def test_erosion_takes_all_particulates_alike(model):
    end = after(model, 5, {"tank.erosion": 500})
    assert end["thickness"] == pytest.approx(THICKNESS / (1 + 500 * THICKNESS * 5), rel=1e-4)
    assert end["X_N"] / end["X"] == pytest.approx(0.05, rel=1e-4)


def test_bare_carriers_take_up_what_attaches(model):
    changes = {"tank.start_share": 0, "tank.attachment": 0.02, "influent.X": 100, "influent.Q": 1e8}
    assert after(model, 2, changes)["X"] == pytest.approx(0.02 * 100 * 2, rel=1e-3)


def test_mixed_liquor_does_not_swell_the_film(model):
    end = after(model, 1, {"tank.attachment": 1, "influent.X": 5000})
    assert end["thickness"] == pytest.approx(THICKNESS, rel=0.011)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("specific_area = 2500", "the film does not fit into the carriers"),
        ("filling = 1\ndisplacement = 0.75", "less than a tenth of the tank"),
        ("filling = 50", "at most 1"),
    ],
)
def test_a_size_that_cannot_work_is_refused_with_its_line(tmp_path, line, message):
    write(tmp_path, MATRIX, "film.toml")
    with pytest.raises(po.InputError, match=rf"works\.toml:\d+.*{message}"):
        po.load(write(tmp_path, PLANT.replace("attachment = 0", line)))


def test_diffusion_is_listed_by_component(model):
    assert model.parameters().loc["tank.diffusion.S", "value"] == 1.5e-4


def test_diffusion_of_a_particulate_or_of_an_unknown_name_is_refused(model):
    with pytest.raises(po.InputError, match=r"tank\.diffusion\.X.*diffusion is for solubles"):
        after(model, 0.1, {"tank.diffusion.X": 1e-4})
    with pytest.raises(po.InputError, match=r"diffusion\.S'"):
        model.with_parameters({"tank.diffusion.SS": 1e-4})


@pytest.mark.parametrize("seed", range(4))
def test_inert_solids_in_the_film_and_the_liquid_are_kept_in_a_closed_tank(seed):
    random = np.random.default_rng(seed)
    values = feed(MODEL, flow=0) | {
        "kLa": random.uniform(0, 300),
        "max_thickness": random.uniform(50e-6, 1e-3),
        "attachment": random.uniform(0, 0.1),
        "erosion": random.uniform(0, 500),
        "start_share": random.uniform(0, 1),
    }
    rows = simulate(compile_model(MODEL), values, 20, ["held[3]", "profile"], steps=4, tolerance=1e-6)
    assert rows["held[3]"] == pytest.approx(rows["held[3]"][0], rel=1e-9)
    assert rows["profile"].reshape(-1, 13)[:, 2:7].min() > -1e-3


def test_the_tank_counts_the_solids_of_its_film():
    tank = start(compile_model(MODEL), feed(MODEL))
    film, liquid = 250_000 * 200e-6, 1000 * (1 - 0.5 * 0.15) - 250_000 * 200e-6
    assert read(tank, "attached_solids") == pytest.approx(40 * film)
    assert read(tank, "solids") == pytest.approx(40 * film + liquid * read(tank, "TSS") / 1000)


@pytest.mark.parametrize("given", ["{ X = 1e-4 }", "1e-4", "[1e-4, 1e-4, 0]"])
def test_diffusion_of_a_particulate_is_refused_at_its_line(tmp_path, given):
    write(tmp_path, MATRIX, "film.toml")
    text = PLANT.replace("{ S = 1.5e-4 }", given)
    line = text.split("\n").index(f"diffusion = {given}") + 1
    with pytest.raises(po.InputError, match=rf"\.toml:{line}: .*X is particulate"):
        po.load(write(tmp_path, text))


def test_diffusion_follows_from_the_formula():
    matrix = po.load_matrix("asm2d-n2o")
    expected = {"S_O2": 2e-4, "S_NH4": 1.7e-4, "S_NO2": 1.65e-4, "S_PO4": 0.66e-4, "S_F": 1e-4, "X_PP": 0}
    assert {name: diffusion_in_water(matrix, matrix.component(name)) for name in expected} == expected
