"""MaBoSS's simulations, its settings under any name, its mutations and its schedules."""

import pickle
import warnings

import pytest

import colomoto_modules as cm
from tests.cli.running import run

LATCH = "node A { logic = A; }\nnode B { logic = B | A; }\n"
RATED = "node A { rate_up = $on; rate_down = 0; }\nnode B { logic = A; }\n"


def files(folder, **texts):
    for name, text in texts.items():
        (folder / name.replace("_dot_", ".")).write_text(text)
    return [folder / name.replace("_dot_", ".") for name in texts]


@pytest.fixture(params=["pyMaBoSS", "cMaBoSS"])
def knockout(request, tmp_path):
    """A starts on and is knocked out, so B never turns on."""
    maboss = pytest.importorskip("maboss")
    paths = files(tmp_path, m_dot_bnd=LATCH, m_dot_cfg="A.istate = 1;\nB.istate = 0;\n")
    if request.param == "pyMaBoSS":
        simulation = maboss.load(*map(str, paths), command="true")
        simulation.mutate("A", "OFF")
    else:
        simulation = maboss.load(*map(str, paths), cmaboss=True)
        simulation.mutate("A", "OFF", simple=False)
    return simulation


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_mutation_of_a_simulation_acts_at_once(knockout, tmp_path):
    network = cm.load(knockout)
    [start] = network.initial_states.values()
    assert start == {"A": 1, "B": 0}
    cm.save(network, tmp_path / "saved.json")
    for copy in network, cm.restore(tmp_path / "saved.json"), pickle.loads(pickle.dumps(network)):
        for method in "exact", "sample":
            table = cm.fates(copy, start, ["B"], method=method)
            assert table[["B", "probability"]].values.tolist() == [[0, 1]]
    assert cm.fates(network, start, ["B"], fix={"A": 1})["B"].tolist() == [1]
    table = cm.screen(network, [{}], ["B"], start=start)
    assert table[["B", "probability"]].values.tolist() == [[0, 1], [1, 0]]


def test_reachable_from_warns_of_what_only_a_late_mutation_reaches(knockout):
    with pytest.warns(UserWarning, match="mutation"):
        assert cm.solve(knockout, reachable_from={"A": 1, "B": 0}).count() == 2


def test_the_inner_object_of_cmaboss():
    cmaboss = pytest.importorskip("cmaboss")
    simulation = cmaboss.MaBoSSSim(network_str=LATCH, config_str="A.istate = 1;")
    assert cm.solve(simulation).count() == 3


def test_settings_of_another_name(tmp_path):
    network, settings = files(tmp_path, cell_dot_bnd=RATED, conf_dot_cfg="$on = 1; B.istate = 1;")
    for path in network, settings:
        with pytest.warns(UserWarning, match="the folder's only one"):
            assert cm.load(path).initial_states == {"conf": {"B": 1}}
    [off] = files(tmp_path, off_dot_cfg="$on = 0; A.istate = 0;")
    with pytest.raises(cm.ModelError, match="cfg="):
        cm.load(network)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert cm.solve(cm.load(network, cfg=settings)).count() == 1
        both = cm.load(network, cfg=[settings, off])
    assert cm.solve(both).count() == 2
    assert both.initial_states["off"] == {"A": 0, "B": 1}
    assert run("count", network, "--cfg", off).out.split()[0] == "2"


def test_cfg_goes_only_with_maboss(tmp_path):
    network, settings = files(tmp_path, m_dot_bnet="a, a", m_dot_cfg="$on = 1;")
    for source in network, {"a": "a"}, cm.load(network):
        with pytest.raises(cm.ModelError, match="only with"):
            cm.load(source, cfg=settings)


def test_a_schedule_is_never_dropped_in_silence(tmp_path):
    network, own, _ = files(
        tmp_path,
        m_dot_bnd=LATCH,
        m_dot_cfg="A.schedule = 5: 1, 7.5: 0.25;",
        m_pulse_dot_cfg="A.istate = 0; B.schedule = 1: 0;",
    )
    with pytest.warns(UserWarning, match="the schedule of 'A'"):
        loaded = cm.load(network)
    assert loaded.extras.schedule == {"A": {5: 1, 7.5: 0.25}}
    with pytest.warns(UserWarning, match="the schedule of m_pulse"):
        assert loaded.initial_states == {"m_pulse": {"A": 0}}
    own.write_text("A.schedule = 5: 2;")
    with pytest.warns(UserWarning, match="line 1: its schedule is left out"):
        cm.load(network)


def test_the_only_settings_are_taken_for_their_start_too(tmp_path):
    network, _ = files(tmp_path, m_dot_bnd=LATCH, other_dot_cfg="A.istate = 1;")
    with pytest.warns(UserWarning, match="the folder's only one"):
        assert cm.load(network).initial_states == {"other": {"A": 1}}
    files(tmp_path, other_dot_bnd=LATCH)
    assert cm.load(network).initial_states == {}


def test_an_edit_that_keeps_a_mutation_keeps_it_at_once(knockout):
    network = cm.load(knockout)
    assert cm.fates(network.edit(network.rules), {"A": 1, "B": 0}, ["B"])["B"].tolist() == [0]
