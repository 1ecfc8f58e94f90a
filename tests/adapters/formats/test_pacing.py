"""A timeout takes effect at a checkpoint, so no reader may do much of its work between two."""

import sys

import pytest

import colomoto_modules as cm
from colomoto_modules import supervision
from colomoto_modules.supervision import checkpoint

SIZE = 600
SPECIES = '<qualitativeSpecies id="x{0}" maxLevel="1"/>\n'
FILES = {
    "bnet": ("", "x{0}, x{1} & !y\n", ""),
    "bnet, one rule": ("a, y", " | x{0} & !x{1}", ""),
    "equations": ("", "x{0} = x{1} AND NOT y\n", ""),
    "booleannet": ("", "x{0}* = x{1} and not y\n", ""),
    "boolfunctions": ("", "x{0}: x{1} & !y\n", ""),
    "boolsim": ("", "x{0}&^y -> x{1}\n", ""),
    "cnet": (f".v {SIZE}\n", ".n {1} 1 1\n1 1\n", ""),
    "maboss": ("", "Node x{0} {{ logic = !x0; }}\n", ""),
    "aeon": ("", "x{1} -> x{0}\n$x{0}: x{1}\n", ""),
    "mnet": ("", "x{0}:2 <- x{1}:1 & !y\n", ""),
    "primes": ("{", '"x{0}": [[{{"y": 0}}], [{{"y": 1}}]],\n', '"y": [[], [{}]]}'),
    "ginml": (
        '<gxl><graph class="regulatory">',
        '<node id="x{0}" maxvalue="1"/>',
        "</graph></gxl>",
    ),
    "sbml": (
        "<sbml><model><listOfQualitativeSpecies>",
        SPECIES,
        "</listOfQualitativeSpecies></model></sbml>",
    ),
}


@pytest.mark.parametrize("kind", FILES)
def test_reading_can_stop_at_any_time(kind, monkeypatch):
    head, line, tail = FILES[kind]
    text = head + "".join(line.format(i, i + 1) for i in range(SIZE)) + tail
    cm.load(text)  # Imports the reader.
    monkeypatch.setattr(supervision, "ITEMS_PER_CHECKPOINT", 8)
    monkeypatch.setattr(supervision, "TEXT_BLOCK", 256)
    calls = [0]

    def count(frame, event, _):
        calls[-1] += 1
        if event == "call" and frame.f_code is checkpoint.__code__:
            calls.append(0)

    sys.setprofile(count)
    try:
        cm.load(text)
    finally:
        sys.setprofile(None)
    assert max(calls) < sum(calls) / 5
