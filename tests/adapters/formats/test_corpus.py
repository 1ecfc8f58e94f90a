"""Files as their tools wrote them."""

import csv
import re

import pytest

import colomoto_modules as cm
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.adapters.rules.overlap import StateSample
from colomoto_modules.network.model import rule_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

OTHER_VERSIONS = {"031.ginsim.zginml", "032.ginsim.zginml", "073.cellcollective.sbml"}
"""Twins whose authors gave them other rules than the version that the .bnet file was made from."""

ERRORS = {
    "two-rules.bnet": "'x' has two rules, on lines 1 and 3",
    "open-bracket.bnet": "line 3: a bracket is never closed",
    "missing-operator.bnet": "line 1: an operator is missing",
    "probabilities.bnet": "probabilistic networks are not supported",
    "empty.bnet": "holds no rule",
    "unbounded-input.sbml": "line 12: the input 'A' .* needs a maxLevel",
}


def plain_rules(model):
    """A model's rules, with names as the collection of published models spells them."""

    def plain(token):
        if not isinstance(token, str):
            return token
        return re.sub(r"\W", "_", token.removeprefix("v_").lower()).rstrip("_")

    return {plain(name): tuple(map(plain, rule_of(model, name))) for name in model.variables}


def differences(rules, others):
    """The variables whose rules differ. Wide rules are compared on a sample of states."""
    for name, other in others.items():
        states = StateSample([rules[name], other])
        if states.where(rules[name]) != states.where(other):
            yield name


def test_every_file_loads(corpus):
    paths = [
        p for p in corpus.glob("formats/*/*") if p.suffix != ".md" and p.parent.name != "twins"
    ]
    assert len(paths) > 80
    for path in paths:
        assert read(path).variables, path


def test_twins_have_the_rules_of_their_bnet_except_for_constants_that_it_frees(corpus):
    for path in sorted(corpus.glob("formats/twins/*")):
        if path.suffix == ".json":
            with pytest.raises(cm.ModelError, match="BioModelAnalyzer"):
                read(path)
        elif path.suffix != ".md" and path.name not in OTHER_VERSIONS:
            twin = plain_rules(read(path))
            published = plain_rules(read(corpus / "published" / f"{path.name[:3]}.bnet"))
            for name in differences(twin, published):
                states = StateSample([twin[name]])
                assert published[name] == (name,), (path.name, name)
                assert states.where(twin[name]) in (0, states.all), (path.name, name)


def test_ginsim_files_agree_with_their_sbml(corpus):
    for path in sorted(corpus.glob("formats/twins/*.multivalued.sbml")):
        sbml, ginml = read(path), read(path.with_name(f"{path.name[:3]}.ginsim.zginml"))
        assert len(sbml.variables) == len(ginml.variables), path.name
        assert not list(differences(plain_rules(sbml), plain_rules(ginml))), path.name


def test_casq_wrote_the_same_rules_in_both_formats(corpus):
    models = (read(corpus / "large" / f"arthritis.{ending}") for ending in ("bnet", "sbml"))
    bnet, sbml = (model.expressions | {name: (name,) for name in model.inputs} for model in models)
    assert bnet.keys() == sbml.keys()
    assert not list(differences(bnet, sbml))


def test_the_boolsim_manual_reports_three_fixed_points(corpus):
    result = cm.solve(corpus / "formats" / "boolsim" / "Th_2006.net")
    assert (result.count(), result.count_fixed_points()) == (3, 3)


def test_awkward_files(corpus):
    with (corpus / "awkward" / "expected.csv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file))
    for case in cases:
        path = corpus / "awkward" / case["file"]
        if case["attractors"] == "error":
            with pytest.raises(cm.ModelError, match=ERRORS[case["file"]]):
                read(path)
            continue
        result = cm.solve(path, timeout=10)
        assert result.count() == int(case["attractors"]), path
        assert result.count_fixed_points() == int(case["fixed_points"]), path
        if case["variables"]:
            assert sorted(read(path).variables) == sorted(case["variables"].split()), path
        if result.count() < 100:
            assert sum(attractor.size for attractor in result) == int(case["states"]), path
