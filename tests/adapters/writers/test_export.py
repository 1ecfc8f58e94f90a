"""What holds for every format."""

import os
import warnings
from pathlib import Path

import pytest

import colomoto_modules as cm
from colomoto_modules.network.expression import AND, NOT, XOR
from colomoto_modules.public.network import Network
from tests.adapters.writers.comparing import (
    EXTENSIONS,
    WITH_LEVELS,
    assert_same_rules,
    assert_survives,
    export,
    with_levels,
)
from tests.adapters.writers.samples import BOOLEAN, with_presets, with_timing
from tests.display.odd_names import NAMES

every_format = pytest.mark.parametrize("extension", EXTENSIONS)

WORDS = ["true", "Node", "xor", "log", "targets", "4EBP1", "7", "s_a", "tr_1", "tr_cell", "_x"]
MARKS = ["a-b", "a_b", "a b", "x:1", "// \n*/", "]]>", "a -->", "NF-κB", "\udc80"]


def ring_of(names):
    return Network({a: (b, NOT) for a, b in zip(names, names[1:] + names[:1], strict=True)})


def by_ids(path):
    """The network of a file, without the comment that gives our readers its names."""
    path.write_text(path.read_text().partition("<!--")[0])
    return cm.load(path)


def test_the_comparison_sees_a_changed_rule():
    with pytest.raises(AssertionError):
        assert_same_rules(cm.load("a, a & b\nb, b"), cm.load("a, a | b\nb, b"))


@every_format
def test_a_boolean_network_keeps_all_and_gets_no_warning(extension, tmp_path):
    network, path = cm.load(BOOLEAN), tmp_path / f"m{extension}"
    assert export(network, path) == []
    copy = assert_survives(network, path)
    assert (copy.variables, copy.sources) == (network.variables, network.sources)


@pytest.mark.many_solves
@every_format
def test_random_networks_with_levels_keep_their_attractors(extension, tmp_path):
    for seed in range(10):
        network = with_levels(seed)
        copy = assert_survives(network, tmp_path / f"m{extension}")
        assert cm.solve(copy).count() == cm.solve(network).count()


@pytest.mark.parametrize("extension", WITH_LEVELS)
def test_levels_that_no_rule_gives_or_tests_are_kept(extension, tmp_path):
    network = cm.load({"x": {1: "u", 3: "0"}, "k": {2: "1", 3: "0"}, "v": {2: "0"}, "w": "v"})
    network = network.edit({"v": None})
    assert assert_survives(network, tmp_path / f"m{extension}").levels == network.levels


@every_format
def test_names_stay_text_and_apart(extension, tmp_path):
    network, path = ring_of(NAMES + WORDS + MARKS), tmp_path / f"m{extension}"
    (warning,) = export(network, path)
    assert "are rewritten: '<i>x</i>' as " in warning
    copy = assert_survives(network, path)
    assert (copy.variables == network.variables) == (extension in (".sbml", ".zginml", ".ginml"))


@pytest.mark.parametrize(
    ("extension", "names"),
    [
        (".sbml", ["_4EBP1", "true", "node", "_x", "s_a"]),
        (".ginml", ["_4EBP1", "true", "node", "_x", "s_a"]),
        (".mnet", ["x_4EBP1", "x_true", "node", "_x", "s_a"]),
        (".bnd", ["x_4EBP1", "x_true", "x_node", "x__x", "s_a"]),
        (".bnet", ["4EBP1", "x_true", "node", "_x", "s_a"]),
    ],
)
def test_only_the_names_that_a_format_cannot_hold_change(extension, names, tmp_path):
    network, path = ring_of(["4EBP1", "true", "node", "_x", "s_a"]), tmp_path / f"m{extension}"
    assert len(export(network, path)) == 1
    assert list(by_ids(path).variables) == names


@pytest.mark.parametrize("extension", [".sbml", ".ginml", ".mnet"])
def test_a_new_name_avoids_the_bits_of_others(extension, tmp_path):
    network = cm.load("a-b:2 <- a_b_b1\na_b_b1 <- c-d_b2\nc-d_b2 <- c_d:2\nc_d:2 <- a-b", "mnet")
    assert_survives(network, path := tmp_path / f"m{extension}")
    assert list(by_ids(path).rules) == ["a_b_2", "a_b_b1", "c_d_b2_2", "c_d"]


@pytest.mark.parametrize("extension", WITH_LEVELS)
def test_levels_above_those_of_ginsim_get_a_warning(extension, tmp_path):
    path = tmp_path / f"m{extension}"
    assert export(cm.load({"x": {9: "u"}}), path) == []
    (warning,) = export(cm.load({"x": {9: "u"}, "y": {10: "u"}}), path)
    assert "the levels of 'y' go above 9" in warning


@pytest.mark.parametrize(
    ("extension", "of_presets", "of_timing"),
    [
        (".sbml", ["one initial", "no mutants"], ["rates", "at once", "schedule", "'B'"]),
        (".zginml", [], ["rates", "at once", "schedule", "no chances"]),
        (".ginml", ["no initial", "no mutants"], ["rates", "at once", "schedule", "no initial"]),
        (".mnet", ["no initial", "no mutants"], ["rates", "at once", "schedule", "no initial"]),
        (".bnd", ["no levels", "one initial", "no named mutants"], []),
        (".bnet", ["no levels", "no init", "no mut"], ["rates", "at once", "schedule", "no init"]),
    ],
)
def test_each_loss_gets_a_warning(extension, of_presets, of_timing, tmp_path):
    for network, expected in (with_presets(), of_presets), (with_timing(tmp_path), of_timing):
        found = export(network, tmp_path / f"m{extension}")
        assert all(words in text for words, text in zip(expected, found, strict=True)), found


def test_a_warning_points_at_the_call_and_as_an_error_leaves_no_file(tmp_path):
    with warnings.catch_warnings(), pytest.raises(UserWarning):
        warnings.simplefilter("error")
        with_presets().export(tmp_path / "m.bnet")
    assert list(tmp_path.iterdir()) == []
    with pytest.warns(UserWarning) as caught:
        with_presets().export(tmp_path / "m.bnet")
    assert {each.filename for each in caught} == {__file__}


@pytest.mark.parametrize(
    ("name", "format", "start"),
    [
        ("m.XML", None, b"<?xml"),
        ("m.bnet", "SBML-qual", b"<?xml"),
        ("m", "ginml", b"PK"),
        ("m.ginml", "ginml", b"<?xml"),
        ("m.txt", ".mnet", b"a <-"),
        ("m.txt", "maboss", b"Node"),
    ],
)
def test_the_format_decides_and_then_the_extension(name, format, start, tmp_path):
    cm.load("a, !a").export(str(tmp_path / name), format)
    assert (tmp_path / name).read_bytes().startswith(start)


def test_refusals(tmp_path):
    network = cm.load("a, !a")
    with pytest.raises(cm.ModelError, match=r"m\.aeon: its extension names no format"):
        network.export(tmp_path / "m.aeon")
    with pytest.raises(cm.ModelError, match="'primes' is not a format that can be written"):
        network.export(tmp_path / "m.bnet", "primes")
    with pytest.raises(FileNotFoundError, match=r"m\.bnd"):
        network.export(tmp_path / "absent" / "m.bnd")
    with pytest.raises(cm.ModelError, match="nothing to write"):
        Network({}).export(tmp_path / "m.bnet")
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize("extension", [".mnet", ".bnd", ".bnet"])
def test_a_rule_too_long_without_xor_is_refused(extension, tmp_path):
    rule = ("a", *(token for k in range(40) for token in (f"b{k}", XOR, f"c{k}", AND)))
    with pytest.raises(cm.ModelError, match="limit"):
        Network({"a": rule}).export(tmp_path / f"m{extension}")


@pytest.mark.parametrize("old", [{}, {"m.bnd": "old nodes", "m.cfg": "old settings"}])
@pytest.mark.parametrize("failing", [(os, "fsync"), (Path, "replace")])
@pytest.mark.parametrize("error", [OSError(28, "No space left"), KeyboardInterrupt()])
def test_a_failure_at_the_second_file_leaves_both_as_they_were(
    old, failing, error, tmp_path, monkeypatch
):
    for name, text in old.items():
        (tmp_path / name).write_text(text)
    real, calls = getattr(*failing), []

    def second_fails(*arguments):
        calls.append(arguments)
        if len(calls) == 2:
            raise error
        return real(*arguments)

    monkeypatch.setattr(*failing, second_fails)
    with pytest.raises(type(error)):
        cm.load("a, !a").export(tmp_path / "m.bnd")
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == old


def test_read_only_settings_stop_the_nodes_from_being_written(tmp_path):
    (tmp_path / "m.cfg").touch(0o444)
    with pytest.raises(PermissionError, match=r"m\.cfg"):
        cm.load("a, !a").export(tmp_path / "m.bnd")
    assert os.listdir(tmp_path) == ["m.cfg"]


@pytest.mark.many_solves
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("extension", [".sbml", ".zginml", ".mnet", ".bnd", ".bnet"])
def test_published_models(extension, corpus, tmp_path):
    for path in *(corpus / "studies").glob("*.zginml"), corpus / "time/cellfate.bnd":
        assert_survives(cm.load(path), tmp_path / f"m{extension}")
