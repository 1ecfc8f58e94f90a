"""Our MaBoSS files, as we, the real cMaBoSS and pyMaBoSS's parser read them."""

import math

import pytest

import colomoto_modules as cm
from colomoto_modules.network.expression import ALWAYS
from colomoto_modules.network.model import UNIT_RATE, Extras, Presets
from tests.adapters.writers.comparing import assert_same_rules, export
from tests.adapters.writers.samples import BOOLEAN, with_presets, with_timing
from tests.display.odd_names import odd_network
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


def test_cmaboss_follows_a_joint_start(tmp_path):
    (tmp_path / "j.bnd").write_text("node P { logic = P; }\nnode Q { logic = P & Q; }\n")
    (tmp_path / "j.cfg").write_text("[P, Q].istate = 3 [1, 0], 6 [0, 1], 1 [1, 1];")
    network = cm.load(tmp_path / "j.bnd")
    assert_cmaboss_agrees(network, network.initial_states["j"], tmp_path)


def test_cmaboss_opens_a_model_whose_names_are_its_keywords(tmp_path):
    network = cm.load("Single_Expression, custom_pop_output\ncustom_pop_output, !NODE")
    network.extras = Extras(Presets({"start": dict.fromkeys(network.variables, 0)}))
    assert "are rewritten" in export(network, tmp_path / "m.bnd")[0]
    simulation = peer("maboss").load(str(tmp_path / "m.bnd"), cmaboss=True)
    assert cm.load(simulation).rules["x_Single_Expression"] == "x_custom_pop_output"


def test_the_settings_outlive_an_edit_and_a_saved_file(tmp_path):
    (tmp_path / "s.bnd").write_text(
        "node A { logic = !B; }\nnode B { logic = A; }\nnode C { logic = A; }"
    )
    (tmp_path / "s.cfg").write_text(
        "$end = 4; max_time = 2 * $end; use_physrandgen = FALSE; seed_pseudorandom = 7;\n"
        "A.is_internal = TRUE; B.refstate = 1; C.is_internal = 1;"
    )
    cm.save(cm.load(tmp_path / "s.bnd").edit({"C": None, "B": "!A"}), tmp_path / "s.json")
    network = cm.restore(tmp_path / "s.json")
    assert export(network, tmp_path / "m.bnd") == []
    assert (
        (tmp_path / "m.cfg")
        .read_text()
        .endswith(
            "max_time = 8;\nuse_physrandgen = FALSE;\nseed_pseudorandom = 7;\n"
            "A.is_internal = TRUE;\nB.refstate = 1;\n"
        )
    )
    [loss] = export(network, tmp_path / "m.sbml")
    assert "settings are dropped: 'max_time'" in loss
    simulation = peer("maboss").load(str(tmp_path / "m.bnd"), command="true")
    assert (simulation.param["max_time"], simulation.network.get_output()) == (8, ["B"])


def test_what_no_export_keeps_gets_a_warning(tmp_path):
    nodes = 'node A { description = "A kinase"; logic = $drug ? 0 : A; }'
    (tmp_path / "s.cfg").write_text("$drug = 0; custom_pop_output = A + 1;")
    [loss] = export(cm.load(nodes, cfg=tmp_path / "s.cfg"), tmp_path / "m.bnd")
    assert all(word in loss for word in ("descriptions", "$drug", "custom_pop_output"))


def test_constant_rates_are_given_as_rates_takes_them(tmp_path):
    network = with_timing(tmp_path, schedule="").edit({"B": {1: "A", 2: "U"}})
    with pytest.warns(UserWarning, match="left out, as a rate is not one .*: A$"):
        rates = network.rates
    assert rates == {"B": (1, 0.25), "C": (1, 1), "U": (1, 1), "M": (1e308, 1)}
    courses = (cm.timecourse(network, {}, ["A", "B"], 1, rates=r) for r in (rates, "model"))
    assert next(courses).equals(next(courses))
