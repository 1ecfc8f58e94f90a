import json
import os
from copy import deepcopy
from functools import reduce
from operator import getitem

import pytest

import colomoto_modules as cm
from tests.saving.keeping import SAMPLES, listed

NETWORK = cm.load("a, !b")


def sample(kind):
    return json.loads((SAMPLES / f"{kind}.json").read_text())


def restored(content, folder):
    path = folder / "file.json"
    path.write_bytes(content if isinstance(content, bytes) else json.dumps(content).encode())
    return cm.restore(path)


def test_a_file_that_is_cut_short_anywhere(tmp_path):
    content = (SAMPLES / "result.json").read_bytes().rstrip()
    for length in range(1, len(content), 7):
        with pytest.raises(cm.ModelError, match=r"file.json, line \d+: the file is cut short"):
            restored(content[:length], tmp_path)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b" \n", "the file is empty"),
        (b"a, !b\n", r"not a file that save\(\) wrote. To read a model, use load"),
        (b"\x80\x04cos\nsystem\n", "not a file that save"),
        (b"[" * 100_000, "not a file that save"),
        (b'{"a": [[], []]}', "not a file that save"),
        (b"[1]", "not a file that save"),
        (b'{"format": "colomoto_modules", "kind": 1, "kind": 2}', "'kind' has two entries"),
        (b'{"format": "colomoto_modules", "format_version": 2}', "version 2, .* Upgrade"),
        (b'{"format": "colomoto_modules", "format_version": 0}', "must be 1 or more"),
        (b'{"format": "colomoto_modules", "format_version": 1, "kind": "new"}', "'new'. Upgrade"),
    ],
    ids=range(10),
)
def test_a_foreign_or_newer_file(content, message, tmp_path):
    with pytest.raises(cm.ModelError, match=message):
        restored(content, tmp_path)


@pytest.mark.parametrize(
    ("place", "value", "message"),
    [
        (("count",), 3, "count must be text"),
        (("count",), "1", "do not fit the attractors"),
        (("network", "rules", "Y"), ["E", "&"], "rules.Y must be one formula"),
        (("network", "rules", "Y"), ["F"], "has 'F', which is no variable"),
        (("network", "rules", "Z"), ["Z", "!"], r"attractors\[0\] is not an attractor"),
        (("attractors", 1, "witness"), "01", r"attractors\[1\].witness must have one of 0, 1 for"),
        (("fix",), {"F": 1}, "fix names 'F'"),
    ],
)
def test_a_fault_is_named_with_its_place(place, value, message, tmp_path):
    document = sample("result")
    reduce(getitem, place[:-1], document)[place[-1]] = value
    with pytest.raises(cm.ModelError, match=f"file.json: the file is damaged: .*{message}"):
        restored(document, tmp_path)


@pytest.mark.parametrize(
    ("kind", "edit", "message"),
    [
        ("interventions", {"values": []}, r"values must be \[0\], \[1\] or"),
        ("interventions", {"values": [1, 1]}, "values must be"),
        ("interventions", {"values": [0]}, r"interventions\[0\].X must be a level that"),
        ("interventions", {"interventions": [{"X": 2**70}]}, "X must be a level that"),
        ("interventions", {"candidates": ["X", "Y", "I", "X"]}, "each name once"),
        ("interventions", {"max_size": 1}, "larger than max_size"),
        ("interventions", {"interventions": [{"X": 1}, {"X": 1}]}, "repeats"),
        ("interventions", {"interventions": [{}, {"X": 1}]}, "not minimal"),
        ("interventions", {"interventions": [{"X": 1, "I": 1}, {"Y": 1}]}, "smaller than"),
        ("attractor", {"fix": {"1": 0, "Y": 1}}, "is not an attractor"),
        ("result", {"count": "9" * 500_000}, "no more than the network has states"),
        ("result", {"fixed_points_only": True}, "must equal fixed_points"),
        ("table", {"rows": [[0, "", {"integer": "9" * 2_000_000}, 1, 1, 1, True]]}, "digits"),
        ("table", {"rows": [[0, "", 1, 1, 1, float("inf"), True]]}, "not a finite number"),
    ],
    ids=range(14),
)
def test_a_file_that_contradicts_itself_is_refused(kind, edit, message, tmp_path):
    with pytest.raises(cm.ModelError, match=f"damaged.*{message}"):
        restored(sample(kind) | edit, tmp_path)


def test_the_values_of_a_search_may_come_in_any_order(tmp_path):
    found = restored(sample("interventions") | {"values": [1, 0]}, tmp_path)
    assert "knocked out or over-expressed" in repr(found)


def test_a_long_number_is_read_in_steps_that_a_timeout_can_end(tmp_path, calls_of):
    checkpoints = calls_of("colomoto_modules.saving.document.checkpoint")
    row = [0, "", 1, {"integer": "-" + "142857" * 50_000}, 1, 1, True]
    table = restored(sample("table") | {"rows": [row]}, tmp_path)
    assert table["count"][0] == -(10**300_000 // 7) and len(checkpoints) > 300


def places_in(value, place=()):
    """Every place in a document, but only the first element of each list."""
    keys = value if isinstance(value, dict) else [0] if isinstance(value, list) and value else []
    for key in keys:
        yield (*place, key)
        yield from places_in(value[key], (*place, key))


@pytest.mark.parametrize("kind", ["network", "result", "interventions", "table"])
def test_a_value_of_the_wrong_kind_anywhere_is_never_a_crash(kind, tmp_path):
    whole = sample(kind)
    refused = tried = 0
    for place in places_in(whole):
        for value in (None, -1, "?", [[]], {"?": {}}):
            document = deepcopy(whole)
            reduce(getitem, place[:-1], document)[place[-1]] = value
            tried += 1
            try:
                repr(restored(document, tmp_path))
            except cm.ModelError:
                refused += 1
    assert refused > tried / 2


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_another_program_wrote_again(encoding, tmp_path):
    text = json.dumps(
        sample("result") | {"note": "é"}, sort_keys=True, ensure_ascii=False, indent=4
    )
    result = restored(text.replace("\n", "\r\n").encode(encoding), tmp_path)
    assert listed(result) == listed(cm.restore(SAMPLES / "result.json"))


@pytest.mark.parametrize("error", [KeyboardInterrupt(), OSError(28, "No space left on device")])
def test_a_failed_save_leaves_the_old_file_and_no_other(error, tmp_path, monkeypatch):
    def fail(_):
        raise error

    path = tmp_path / "file.json"
    path.write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(type(error)):
        cm.save(NETWORK, path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


@pytest.mark.skipif(os.name == "nt", reason="links and modes are those of Unix")
def test_saving_again_keeps_a_link_and_the_permissions(tmp_path):
    path, link = tmp_path / "file.json", tmp_path / "link.json"
    path.touch(0o600)
    link.symlink_to(path)
    cm.save(NETWORK, link)
    assert link.is_symlink() and path.stat().st_mode & 0o777 == 0o600
    assert cm.restore(path)["a"] == "!b"


def test_mistakes_in_the_call(tmp_path):
    with pytest.raises(cm.ModelError, match=r"read it with restore\(\)"):
        cm.load(SAMPLES / "network.json")
    with pytest.raises(TypeError, match=r"the order is save\(thing, path\)"):
        cm.save(tmp_path / "file.json", NETWORK)
    with pytest.raises(TypeError, match="or a DataFrame, not dict"):
        cm.save({"a": 1}, tmp_path / "file.json")
    with pytest.raises(ValueError, match="limit must be a whole number from 0"):
        cm.save(NETWORK, tmp_path / "file.json", limit=-1)
    with pytest.raises(ValueError, match="it is a folder"):
        cm.save(NETWORK, tmp_path)
    with pytest.raises(FileNotFoundError, match=r"file\.json"):
        cm.save(NETWORK, tmp_path / "missing" / "file.json")


@pytest.mark.parametrize(
    ("name", "text"),
    [("model.bnet", "a, !b\n"), ("draft.SBML", "<sbml"), ("rules.txt", "a = NOT b\nb = a\n")],
)
def test_a_model_file_is_never_replaced(name, text, tmp_path):
    (path := tmp_path / name).write_text(text)
    with pytest.raises(FileExistsError, match=r"will not replace a model.*to_bnet"):
        cm.save(NETWORK, path)
    assert path.read_text() == text


def test_a_new_file_with_the_ending_of_a_model_gets_a_warning(tmp_path):
    path = tmp_path / "new.bnet"
    with pytest.warns(UserWarning, match=r"JSON for restore.*to_bnet"):
        cm.save(NETWORK, path)
    cm.save(cm.solve(NETWORK), path)
    assert cm.restore(path).count() == cm.solve(NETWORK).count()


def test_a_read_only_file_is_never_replaced(tmp_path):
    (path := tmp_path / "file.json").write_text("old")
    path.chmod(0o444)
    with pytest.raises(PermissionError, match="read-only"):
        cm.save(NETWORK, path)
    assert path.read_text() == "old"


def test_a_failed_save_of_a_picture_leaves_the_old_one(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "figure.svg").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(OSError, match="No space"):
        cm.decompose(NETWORK).draw().save(path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")
