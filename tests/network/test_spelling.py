"""A mutant or a start means the same in every call, in whichever way it is written."""

import pytest

import colomoto_modules as cm
from colomoto_modules.network.model import Presets
from tests.cli.running import run

MUTANTS = ["a=0, X=2", "a KO + X OE", "a=off; X=2", "double", "just a, X=2"]
STARTS = ["*=0, u=1", "resting", "*=0; u=on"]
FIX, START = {"a": 0, "X": 2}, {"*": 0, "u": 1}

RULES = {"u": "u", "a": "a | u & !b", "b": "b | u & !a", "X": {1: "a", 2: "b"}, "out": "X >= 2"}
PRESETS = {
    "mutants": {"double": FIX, "just a": {"a": 0}},
    "initial_states": {"resting": {"u": 1, "a": 0, "b": 0, "X": 0, "out": 0}},
}


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    """A GINsim file with named mutants and a named initial state."""
    network = cm.load(RULES)
    network.extras = network.extras._replace(**{k: Presets(v) for k, v in PRESETS.items()})
    network.export(file := tmp_path_factory.mktemp("named") / "model.zginml")
    return file


def patterns(result):
    return [attractor.pattern for attractor in result]


WITH_A_FIX = {
    "solve": lambda model, fix: patterns(cm.solve(model, fix=fix)),
    "attractors": lambda model, fix: cm.attractors(model, fix=fix),
    "fixpoints": lambda model, fix: cm.fixpoints(model, fix=fix),
    "decompose": lambda model, fix: cm.decompose(model, fix).modules,
    "fates": lambda model, fix: cm.fates(model, {}, ["b", "out"], fix=fix).to_csv(),
    "basins": lambda model, fix: cm.basins(model, ["b", "out"], fix=fix).to_csv(),
    "timecourse": lambda model, fix: cm.timecourse(model, {}, ["out"], 1, fix=fix).to_csv(),
    "schedule": lambda model, fix: cm.timecourse(model, {}, ["b"], 2, schedule={1: fix}).to_csv(),
    "interventions": lambda model, fix: list(cm.interventions(model, "b", fix=fix)),
    "a screen's fix": lambda model, fix: cm.screen(model, [{}], ["out"], fix=fix).to_csv(),
    "a screen's mutant": lambda model, fix: cm.screen(model, [fix], ["out"]).to_csv(),
    "check": lambda model, fix: cm.check(model, [{"expect": "out"}], fix=fix).to_csv(),
}
WITH_A_START = {
    "solve": lambda model, start: patterns(cm.solve(model, reachable_from=start)),
    "attractors": lambda model, start: cm.attractors(model, reachable_from=start),
    "fates": lambda model, start: cm.fates(model, start, ["a", "b"]).to_csv(),
    "timecourse": lambda model, start: cm.timecourse(model, start, ["a"], 1).to_csv(),
    "screen": lambda model, start: cm.screen(model, [{}], ["a"], start=start).to_csv(),
    "reach": lambda model, start: cm.screen(model, [{}], ["u"], reachable_from=start).to_csv(),
}


@pytest.mark.parametrize("call", WITH_A_FIX.values(), ids=WITH_A_FIX)
def test_each_spelling_of_a_mutant(call, path):
    expected = call(path, FIX)
    assert expected != call(path, {})
    assert [call(path, text) for text in MUTANTS] == [expected] * len(MUTANTS)


@pytest.mark.parametrize("call", WITH_A_START.values(), ids=WITH_A_START)
def test_each_spelling_of_a_start(call, path):
    expected = call(path, START)
    assert expected != call(path, {})
    assert [call(path, text) for text in STARTS] == [expected] * len(STARTS)


def test_the_command_takes_the_names_of_the_file(path):
    by_name = run("fates", path, "--fix", "just a", "--start", "resting", "--markers", "b")
    values = ["--start", "*=0", "--start", "u=1"]
    assert by_name == run("fates", path, "--fix", "a=0", *values, "--markers", "b")
    assert by_name.status == 0


def test_text_that_means_nothing_is_refused_with_an_example(path):
    with pytest.raises(cm.ModelError, match=r"cannot read 'triple'.*such as 'double'"):
        cm.solve(path, fix="triple")
    with pytest.raises(cm.ModelError, match=r"cannot read 'awake'.*such as 'resting'"):
        cm.fates(path, "awake", ["a"])
    with pytest.raises(cm.ModelError, match="a is a variable, so give it a value"):
        cm.solve(path, fix="a")


def test_a_screen_of_named_mutants(path):
    network = cm.load(path)
    table = cm.screen(network, {"control": {}, **network.mutants}, ["out"])
    plain = cm.screen(network, [{}, *network.mutants.values()], ["out"])
    assert list(table.mutant.unique()) == ["control", "double", "just a"]
    assert list(table.columns) == [*plain.columns, "mutant_settings"]
    assert table.mutant_settings.tolist() == plain.mutant.tolist()
    assert table.iloc[:, 1:-1].equals(plain.iloc[:, 1:])
    row = table[table.mutant == "double"].iloc[0]
    assert cm.mutant_of(row) == FIX
    assert patterns(cm.solve(network, fix=row)) == patterns(cm.solve(network, fix=FIX))
    checked, by_label = (cm.check(network, each.assign(expect="out")) for each in (table, plain))
    assert checked.verdict.tolist() == by_label.verdict.tolist()


def test_a_name_never_passes_for_the_settings():
    model = "a, a\nb, a"
    with pytest.warns(UserWarning, match="no answer for 1 of 2"):
        table = cm.screen(model, {"a=0": "a=1", "a=1": "a KO + b=x"}, ["b"])
    assert cm.mutant_of(table.iloc[0]) == {"a": 1}
    assert cm.solve(model, fix=table.assign(mutant=7).iloc[0]).where("b").count() == 1
    with pytest.raises(ValueError, match="not a mutant"):
        cm.mutant_of(table.iloc[1])
    with pytest.raises(cm.ModelError, match="could not be read"):
        cm.solve(model, fix=table.iloc[1])
    with pytest.raises(TypeError, match="must be a list"):
        cm.screen(RULES, {"X": "1..2"}, ["out"])


def test_a_user_s_own_column_of_settings_is_not_read():
    row = cm.screen("a, a\nb, a", [{"a": 0}], ["b"]).assign(settings="a=1").iloc[0]
    assert cm.mutant_of(row) == {"a": 0}


def test_a_screen_takes_max_steps():
    asked = {"start": {"*": 0}, "method": "sample", "runs": 10, "max_steps": 0}
    with pytest.warns(UserWarning, match="undecided"):
        table = cm.screen("a, a | !b\nb, b | !a", [{}], ["a"], **asked)
    assert table.set_index("a").probability["?"] == 1
