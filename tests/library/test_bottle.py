"""`Reactors.Bottle` against closed forms."""

import numpy as np
import pytest

import pyorchestrator as po
from tests.support.openmodelica import needs_omc
from tests.support.plants import write

BOTTLE = """
[protocol]
start = "cold"
days = 60
interval = 1440

[sources.nothing]
matrix = "adm1"
constant = { Q = 0, T = 37 }

[units.bottle]
model = "Reactors.Bottle"
inlet = "nothing"

[streams]
liquid = "bottle"

[signals]
methane = "bottle.methane_volume"
vented = "bottle.standard_methane"
mass = "bottle.methane"
pressure = "bottle.pressure"
nitrogen = "bottle.flushing_gas"
"""
GROUPS = ("su", "aa", "fa", "c4", "pro", "ac", "h2")
NO_GROWTH = {f"adm1.{name}": 0 for group in GROUPS for name in (f"Y_{group}", f"k_dec_X{group}")}
PER_COD = 22414 / 64  # mL of methane in 1 g


@pytest.fixture
def bottle(tmp_path):
    return po.load(write(tmp_path, BOTTLE))


def net_methane(model, settings, held, **options):
    """Return the mL beyond the blank's, with the methane that the liquid's `held` g COD/m3 stand for."""
    volumes = []
    for changes in (settings, settings | {"bottle.substrate": 0}):
        result = model.with_parameters(changes).run(**options)
        volumes.append(
            (result.signals["methane"] + PER_COD * 4e-4 * held(result.streams["liquid"])).to_numpy()
        )
    return volumes[0] - volumes[1]


@pytest.mark.parametrize("compiler", ["embedded", pytest.param("openmodelica", marks=needs_omc)])
def test_without_growth_cellulose_gives_buswells_volume(bottle, compiler):
    """C6H10O5 + H2O = 3 CH4 + 3 CO2, and 162.14 g/mol."""
    settings = NO_GROWTH | {"bottle.substrate": 2}
    net = net_methane(bottle, settings, lambda liquid: 1000 * liquid["S_ch4"], compiler=compiler)
    assert net[-1] == pytest.approx(2 * 3 * 22414 / 162.14, rel=1e-3)


@pytest.mark.parametrize("compiler", ["embedded", pytest.param("openmodelica", marks=needs_omc)])
def test_the_cod_is_released_at_its_two_rates_after_the_lag(bottle, compiler):
    given = {"substrate": 1, "substrate_COD": 1.5, "degradable": 0.8, "protein": 0.3, "lipid": 0.2}
    given |= {"k_substrate": 0.05, "slow": 0.25, "k_slow": 0.01, "lag": 1.4}
    settings = {f"bottle.{name}": value for name, value in given.items()}
    net = net_methane(bottle, settings, lambda liquid: liquid["COD"], compiler=compiler)
    days = np.maximum(0, np.arange(61) - 1.4)
    released = 1.5 * 0.8 * (1 - 0.75 * np.exp(-0.05 * days) - 0.25 * np.exp(-0.01 * days))
    assert net == pytest.approx(PER_COD * released, rel=1e-3, abs=1e-6)


def test_a_bottle_is_a_digester_on_a_small_scale(bottle):
    small = bottle.with_parameters({"bottle.substrate": 4.7}).run()
    sizes = {"bottle.substrate": 4.7e6, "bottle.V": 400, "bottle.V_gas": 200, "bottle.k_p": 1e6}
    large = bottle.with_parameters(sizes).run()
    signals = small.signals
    assert not small.warnings
    assert signals["methane"].to_numpy() == pytest.approx(large.signals["methane"] / 1e6, rel=1e-3)
    assert signals["pressure"].to_numpy() == pytest.approx(1.013, abs=0.002)
    assert signals["nitrogen"].iloc[-1] < 1e-3
    assert signals["vented"].to_numpy() == pytest.approx(signals["mass"] / 16 * 22.414)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"protocol.start": "steady"}, "a steady start would use up the contents of 'bottle'"),
        ({"protocol.warm_up": [{"days": 1}]}, "a warm-up would use up the contents of 'bottle'"),
        ({"bottle.protein": 0.7, "bottle.lipid": 0.4}, "must not add up to more than 1"),
    ],
)
def test_what_cannot_work_is_refused(bottle, settings, message):
    with pytest.raises(po.InputError, match=message):
        bottle.with_parameters(settings)


def test_it_has_no_steady_state(bottle):
    for ask in (bottle.steady, lambda: bottle.run(start="influent")):
        with pytest.raises(po.InputError, match="'bottle' is a batch test"):
            ask()


def test_it_is_exported_on_its_own(tmp_path):
    po.export("Reactors.Bottle", tmp_path / "Test.mo", parameters={"substrate": 3})
    assert "substrate=3" in (tmp_path / "Test.mo").read_text()
