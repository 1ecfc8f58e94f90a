"""The named states and mutants of a file, as users get them."""

import io
import pickle

import pytest

import colomoto_modules as cm
from colomoto_modules.network.mutant import read_mutant
from colomoto_modules.network.start import read_start
from tests.adapters.formats.samples import TEXTS, ginml, node, zipped


def zginml(**files):
    files["regulatoryGraph.ginml"] = ginml(node("a"), node("p", 3), node("u", more="input='true'"))
    return cm.load(io.BytesIO(zipped({f"GINsim-data/{k}": v for k, v in files.items()})))


def change(target, low, high, more=""):
    return f"<change target='{target}' min='{low}' max='{high}' {more}/>"


def test_ginsim_states():
    states = [("s", "a;1 p;2;1"), ("s", "a;0;1 p;3"), ("", ""), ("gap", "p;0;2"), ("old", "z;1")]
    listed = "".join(f"<initialState name='{k}' value='{v}'/>" for k, v in states)
    network = zginml(initialState=f"<states><input name='s' value='u;0'/>{listed}</states>")
    with pytest.warns(UserWarning, match=r"'gap': .* not a range\n  'old': 'z' is not a node"):
        assert network.initial_states == {
            "s": {"a": 1, "p": "1..2"},
            "s (2)": {"p": 3},
            "unnamed": {},
            "s (3)": {"u": 0},
        }


@pytest.mark.parametrize(
    "form", ["<c><listOfPerturbations>{}</listOfPerturbations></c>", "<l>{}</l>"]
)
def test_ginsim_mutants(form):
    mutants = {
        "double": change("a", 1, 1) + change("p", 0, 0, "condition=''") + "<annotation/>",
        "range": change("p", 1, 3) + change("p", 0, 2),
        "timed": change("a", 0, 0, "condition='u'"),
        "edge": change("a", 0, 0) + "<regulatorChange regulator='u' target='a' value='0'/>",
        "clash": change("a", 0, 0) + change("a", 1, 1),
    }
    listed = "".join(f"<mutant name='{k}'>{v}</mutant>" for k, v in mutants.items())
    network = pickle.loads(pickle.dumps(zginml(mutant=form.format(listed))))
    with pytest.warns(UserWarning, match=r"(?s)'timed'.*while 'u'.*'clash'") as caught:
        found = network.mutants
    assert caught[0].filename == __file__
    # No rule reads this edge, so holding it has no effect.
    assert found == {"double": {"a": 1, "p": 0}, "range": {"p": "1..2"}, "edge": {"a": 0}}
    assert {a.pattern["a"] for a in cm.solve(network, fix=found["double"])} == {1}


def test_a_damaged_list_does_not_stop_the_model():
    network = zginml(mutant="<l>\n<mutant")
    with pytest.warns(UserWarning, match="mutant, line 2: this is not valid XML"):
        assert network.mutants == network.initial_states == {}


def test_other_models_and_older_pickles_have_none():
    network = cm.load(TEXTS["ginml"])
    del network.extras
    network = pickle.loads(pickle.dumps(network))
    assert network.mutants == network.initial_states == {}
    assert not network.extras.unequal_rates


@pytest.fixture
def with_settings(tmp_path):
    def load(text):
        (tmp_path / "toy.bnd").write_text("a : b\nb : a\n")
        (tmp_path / "toy.cfg").write_text(text)
        return cm.load(tmp_path / "toy.bnd")

    return load


@pytest.mark.parametrize(
    ("text", "state"),
    [
        ("a.istate = TRUE; b.istate = 0; // b.istate = 1;", {"a": 1, "b": 0}),
        ("a.istate = 0.3; b.istate = -1; b.refstate = 0;", {"a": 1}),
        ("$p = 2; [a].istate = $p [0], ($p * 3) [1]; $p = 0;", {"a": 0.75}),
        ("[a].istate = 1.0[0] , 0.0[1];", {"a": 0}),
        ("[a,\n b].istate = 1 [1, 0],\n 3 [1, 1];", {"a": 1, "b": 0.75}),
        ("[a,b].istate = .63[0,0], .27[0,1], .07[1,0], .03[1,1];", {"a": 0.1, "b": 0.3}),
        ("[a, b].istate = 1 [0, 0], 3 [1, 1];", {("a", "b"): {(0, 0): 0.25, (1, 1): 0.75}}),
    ],
)
def test_maboss_states(with_settings, text, state):
    assert with_settings(text).initial_states == {"toy": state}


@pytest.mark.parametrize(
    ("text", "why"),
    [
        ("[a, b].istate = 1 [0, 0], 1 [1, 1]; b.istate = 0;", "two initial states"),
        ("[a, a].istate = 1 [0, 1];", "names a node twice"),
        ("a.istate = 0; a.istate = 1;", "two initial states"),
        ("z.istate = 0;", "not a node"),
        ("a.istate = $p;", "has no value"),
        ("[a].istate = 0 [0];", "no weight"),
        ("[a].istate = 1 [0, 1];", "expected a weight"),
        ("[a].pop_istate = 1 [{[1]: 5}];", "population"),
    ],
)
def test_a_maboss_state_that_cannot_be_said_is_left_out_with_its_reason(with_settings, text, why):
    network = with_settings(text)
    with pytest.warns(UserWarning, match=f"'toy': line 1: .*{why}"):
        assert network.initial_states == {}


def test_each_settings_file_names_its_state(with_settings, tmp_path):
    (tmp_path / "toy_on.cfg").write_text("a.istate = 1;")
    assert with_settings("a.istate = 0;").initial_states == {"toy": {"a": 0}, "toy_on": {"a": 1}}
    assert cm.load(tmp_path / "toy_on.cfg").initial_states == {"toy_on": {"a": 1}}


def test_a_chance_of_being_on_may_start_at_either_value(with_settings):
    network = with_settings("a.istate = 1; [b].istate = 1 [0], 3 [1];")
    assert cm.solve(network, reachable_from=network.initial_states["toy"]).count() == 2
    assert cm.solve(network, reachable_from={"a": 1, "b": 1.0}).count() == 1


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_every_setting_of_a_real_file_fits_its_network(corpus):
    seen = 0
    for path in (p for end in ("zginml", "bnd") for p in corpus.glob(f"formats/*/*.{end}")):
        network = cm.load(path)
        for state in network.initial_states.values():
            assert set(read_start(network, state).settled_bits()) <= set(network.variables)
            seen += 1
        for mutant in network.mutants.values():
            assert set(read_mutant(network, mutant).bits) <= set(network.variables)
            seen += 1
    assert seen > 100
