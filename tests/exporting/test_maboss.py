"""Our MaBoSS files, as we, the real cMaBoSS and pyMaBoSS's parser read them."""

import math

import pytest

import colomoto_modules as cm
from colomoto_modules.network.model import UNIT_RATE, Extras
from colomoto_modules.network.multivalued import ALWAYS
from tests.display.odd_names import odd_network
from tests.exporting.comparing import assert_same_rules, export
from tests.exporting.samples import BOOLEAN, with_presets, with_timing
from tests.validation.peers import peer

pytestmark = pytest.mark.filterwarnings("ignore:.*schedule", "ignore:The inplace keyword")

RUNS = 4000


def assert_cmaboss_agrees(network, start, folder):
    """On the chance of each node at some times."""
    export(network, folder / "m.bnd")
    names, tick, windows = list(network.variables), 0.02, [0, 50, 175, 290]
    simulation = peer("maboss").load(str(folder / "m.bnd"), cmaboss=True)
    simulation.update_parameters(sample_count=RUNS, max_time=6, time_tick=tick, thread_count=1)
    theirs = simulation.run().get_nodes_probtraj().reindex(columns=names, fill_value=0)
    ours = cm.timecourse(network, start, names, [(k + 0.5) * tick for k in windows]).probability
    expected = theirs.to_numpy()[windows].ravel()
    assert ours.to_numpy() == pytest.approx(expected, abs=2.5 / RUNS**0.5)


def test_rates_start_mutation_and_schedule_come_back(tmp_path):
    network = with_timing(tmp_path)
    assert export(network, tmp_path / "m.bnd") == []
    copy = cm.load(tmp_path / "m.bnd")
    assert copy.initial_states == {"m": {"A": 0, "U": 0, "B": 0.7}}
    assert (copy.extras.mutations, copy.extras.schedule) == ({"M": 1}, {"U": {2: 1, 4.5: 0.25}})
    ours, again = (cm.timecourse(n, {}, list("ABCU"), [1, 3, 5]) for n in (network, copy))
    assert again.probability.to_numpy() == pytest.approx(ours.probability.to_numpy(), abs=1e-9)


def test_cmaboss_follows_the_rates_start_mutation_and_schedule(tmp_path):
    network = with_timing(tmp_path)
    assert_cmaboss_agrees(network, network.initial_states["timed"], tmp_path)


@pytest.mark.parametrize("start", [{}, {"x": "1..2", "u": 1}])
def test_cmaboss_starts_at_a_level(start, tmp_path):
    assert_cmaboss_agrees(with_presets({"start": start}, {}), start, tmp_path)


def test_pymaboss_parses_it_all(tmp_path, capsys):
    maboss = peer("maboss")
    for network in cm.load(BOOLEAN), odd_network(), with_presets({}), with_timing(tmp_path):
        export(network, tmp_path / "m.bnd")
        simulation = maboss.load(str(tmp_path / "m.bnd"), command="true")
        assert_same_rules(network, cm.load(simulation))
    assert simulation.mutationTypes == {"M": "ON"}
    assert cm.load(simulation).extras.schedule == network.extras.schedule
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("name", ["m.cfg", "m.bnd.cfg"])
def test_the_path_of_the_settings_means_the_same_pair(name, tmp_path):
    cm.load(BOOLEAN).export(tmp_path / name)
    assert {path.name for path in tmp_path.iterdir()} == {"m.bnd", name}
    assert_same_rules(cm.load(BOOLEAN), cm.load(tmp_path / name))


def test_rates_that_cannot_be_written(tmp_path):
    network = cm.load("a, !a")
    network.extras = Extras(unequal_rates=True)
    assert "every rate is written as 1" in export(network, tmp_path / "m.bnd")[0]
    network.extras = Extras(rates={"a": (((math.inf, ALWAYS),), UNIT_RATE)})
    with pytest.raises(cm.ModelError, match="a rate of 'a' is infinite"):
        network.export(tmp_path / "m.bnd")
