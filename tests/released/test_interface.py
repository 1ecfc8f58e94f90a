"""What versions 0.1.0 and 0.2.0 promised. Later ones may add to it, and may take nothing away."""

import json
import re
from inspect import Parameter, signature
from operator import attrgetter

import pytest

import colomoto_modules as cm
from tests.cli.running import run

MEMORY = "max_memory=4 << 30"
COMMON = f"fix=None, timeout=None, progress=True, {MEMORY}"
NARROWING = "reachable_from=None, constraints=None, limit=0, levels=False"
SAMPLING = "method='auto', runs=10_000, seed=0"

SIGNATURES = {
    "load": "source, format=None",
    "example": "name='grieco_mapk'",
    "decompose": f"model, fix=None, timeout=None, *, {MEMORY}",
    "solve": "model, engine='native', fix=None, timeout=None, *, reachable_from=None, "
    f"only_fixed_points=False, progress=True, {MEMORY}",
    "attractors": f"model, update_mode='asynchronous', *, {NARROWING}, engine='native', {COMMON}",
    "fixpoints": f"model, *, {NARROWING}, {COMMON}",
    "compute_attractors": "primes, update, fname_json=None, check_completeness=True, "
    "check_faithfulness=True, check_univocality=True, max_output=1000, *, "
    f"engine='native', {COMMON}",
    "compute_attractors_tarjan": f"model, *, engine='native', {COMMON}",
    "cross_validate": "model, tools=None, timeout=120, *, slices=8, seed=0, engine='native', "
    f"fix=None, progress=True, {MEMORY}",
    "fates": f"model, start, markers, *, {SAMPLING}, max_steps=100_000, executor=None, "
    f"engine='native', {COMMON}",
    "basins": f"model, markers, *, {COMMON}",
    "barchart": "table",
    "interventions": "model, target, max_size=2, *, variables=None, exclude=(), values=(0, 1), "
    f"executor=None, {COMMON}",
    "mutants": "model, variables=None, *, double=False, values=(0, 1)",
    "mutant_of": "row",
    "screen": "model, mutants, markers, executor=None, timeout=None, *, engine='native', "
    f"fix=None, reachable_from=None, start=None, {SAMPLING}, progress=True, {MEMORY}",
    "heatmap": "table",
    "save": "thing, path, *, limit=1000",
    "restore": f"path, *, timeout=None, progress=True, {MEMORY}",
    "Attractor.states": "self",
    "Attractor.explain": "self, markers=None",
    "AttractorSet.attractor_of": "self, state",
    "AttractorSet.count": "self",
    "AttractorSet.count_fixed_points": "self",
    "AttractorSet.fixed_points": "self",
    "AttractorSet.index": "self, attractor",
    "AttractorSet.where": "self, pattern",
    "AttractorSet.phenotypes": "self, markers, *, by=()",
    "AttractorSet.sample": "self, k, seed=None, *, replace=False",
    "AttractorSet.to_dataframe": "self, limit=None, *, sizes=False, levels=False",
    "AttractorSet.draw_modules": "self",
    "AttractorSet.draw_sum": "self, markers=None",
    "Decomposition.draw": "self",
    "Engine.attractors": "self, module",
    "Factor.states": "self",
    "Interventions.to_dataframe": "self",
    "Interventions.to_strategies": "self",
    "ModelError.__init__": "self, cause, source=None, line=None",
    "Network.renaming": "self",
    "Network.successors": "self, state",
    "Network.to_bnet": "self, *, rename=None",
    "Network.to_minibn": "self, *, rename=None",
    "Network.to_primes": "self",
    "Picture.save": "self, path, *, title=True, notes=True, dpi=300",
    "Step.draw": "self",
}

SHARED_FLAGS = "--help --model-format --fix --engine --timeout --max-memory --no-progress"
SELECTION = "--reachable-from --start --only-fixed-points"
FIGURE = "--title --no-notes --dpi --markers --phenotype"
RUNS = "--start --method --runs --seed --jobs"
FLAGS = {
    "attractors": f"--format --limit --levels --no-sizes {SELECTION}",
    "count": SELECTION,
    "modules": "",
    "phenotypes": f"--by --format --heatmap {SELECTION} {FIGURE}",
    "fates": f"--max-steps --format --barchart {RUNS} {FIGURE}",
    "draw": f"--output --module --attractor {FIGURE}",
    "screen": "--variables --double --mutant --knockouts --reachable-from --output --heatmap "
    f"{RUNS} {FIGURE}",
    "interventions": "--target --max-size --variables --exclude --values --format --jobs",
    "validate": "--tool --slices --seed",
}
CHOICES = {
    "attractors": "table json csv",
    "draw": "modules wiring sum states",
    "validate": "exhaustive pyboolnet mpbn aeon biobalm ganak",
}


def parameters_of(name):
    return signature(attrgetter(name)(cm)).parameters


def usage_of(command):
    status, text, _ = run(command, "--help")
    assert status == 0
    return text


def flags_of(command):
    """Those that head a line of the help, and not those that its sentences mention."""
    heads = re.findall(r"^  (-\S+(?: \S+)*)", usage_of(command), re.MULTILINE)
    return {flag for head in heads for flag in re.findall(r"(?:^|, )(--[\w-]+)", head)}


def assert_calls_still_fit(name, promised):
    """Each promised parameter is as it was, and any new one is optional and displaces none."""
    now = parameters_of(name)
    for place, old in enumerate(promised):
        assert old.name in now, name
        if old.kind == Parameter.POSITIONAL_OR_KEYWORD:
            assert (list(now).index(old.name), now[old.name].kind) == (place, old.kind), name
        assert old.default is Parameter.empty or now[old.name].default is not Parameter.empty, name
    added = now.keys() - {old.name for old in promised}
    assert all(now[new].default is not Parameter.empty for new in added), name


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_call_keeps_its_parameters_and_their_defaults(name):
    promised = signature(eval(f"lambda {SIGNATURES[name]}: None")).parameters.values()
    assert_calls_still_fit(name, promised)
    defaults = {old.name: old.default for old in promised if old.default is not Parameter.empty}
    assert {key: parameters_of(name)[key].default for key in defaults} == defaults


def test_every_name_is_still_exported():
    names = {name.partition(".")[0] for name in SIGNATURES} | {"Explanation", "LimitError"}
    assert names <= set(cm.__all__)
    assert issubclass(cm.ModelError, ValueError) and issubclass(cm.LimitError, RuntimeError)


def test_results_keep_their_types_and_attributes():
    network = cm.load("a, a\nb, a & !b & cue")
    assert (network.variables, network.inputs) == (("a", "b", "cue"), ("cue",))
    assert (type(network), network.levels, network.source) == (cm.Network, {}, None)
    parts = cm.decompose(network)
    assert (type(parts), parts.modules) == (cm.Decomposition, (("a",), ("cue",), ("b",)))
    assert set(parts.graph.edges) == {(0, 2), (1, 2)}
    assert type(parts.draw()) is cm.Picture

    result = cm.solve(network)
    last = result[-1]
    assert (type(result), type(result.where({"a": 1}))) == (cm.AttractorSet, cm.AttractorSet)
    assert {type(a) for a in (*result, *result[:2], *result.sample(2))} == {cm.Attractor}
    assert len(result) == 4 and last in result and last is list(result)[3]
    assert (last.is_fixed_point, last.size) == (False, 2)
    assert last.pattern == {"a": 1, "b": "*", "cue": 1} and last.witness in last
    factor = last.factors[2]
    assert (type(factor), factor.variables, factor.size) == (cm.Factor, ("b",), 2)

    explanation = last.explain()
    step = explanation["b"]
    assert (type(explanation), len(explanation), list(explanation)[2]) == (cm.Explanation, 3, step)
    assert (type(step), step.variables, step.control) == (cm.Step, ("b",), {"a": 1, "cue": 1})
    assert (type(step.network), type(step.attractors)) == (cm.Network, cm.AttractorSet)
    assert list(step.attractors) == [step.taken]


@pytest.mark.parametrize("command", FLAGS)
def test_a_command_keeps_its_flags_and_choices(command):
    assert {*SHARED_FLAGS.split(), *FLAGS[command].split()} <= flags_of(command)
    offered = ",".join(re.findall(r"\{(.*?)\}", usage_of(command))).split(",")
    assert {"native", "pyboolnet", *CHOICES.get(command, "").split()} <= set(offered)


def test_every_recorded_name_and_flag_is_kept(record):
    for name, parameters in json.loads((record / "interface.json").read_text()).items():
        command, _, flag = name.partition(" ")
        if flag:
            assert flag in flags_of(command), name
        elif parameters is None:
            assert attrgetter(name)(cm), name
        else:
            promised = [
                Parameter(key, getattr(Parameter, kind), default=None if has else Parameter.empty)
                for key, kind, has in parameters
            ]
            assert_calls_still_fit(name, promised)


def test_the_command_prints_what_was_recorded(record):
    for line, output in json.loads((record / "outputs.json").read_text()).items():
        command, *options = line.split()
        assert run(command, record / "model.bnet", *options)[:2] == (0, output), line
