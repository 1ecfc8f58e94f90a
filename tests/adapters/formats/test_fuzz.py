"""Whatever is in a file, reading ends in a model or a ModelError.

For a longer run: ``FUZZ_ROUNDS=100000 pytest tests/adapters/formats/test_fuzz.py``.
"""

import io
import os
import random
import re

import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import evaluate
from colomoto_modules.network.model import rule_of
from tests.adapters.formats.samples import TEXTS, apply, edge, ginml, node, sbml, transition, zipped

ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "800"))
SEEDS = TEXTS | {
    "spreadsheet": 'Title\n"targets";"factors";probabilities\n"a";"!b ^ c";1\n;;\n',
    "columns": "id\tRule\tGene\tremark\n1\t!b\ta\tx, y\n",
    "calls": "a, maj(a, !b,\n sumis(a, b | c, 1))\nb, a &\n c\n",
    "casq": "# Created with CaSQ\ntargets, factors\nP(4,5), !(A, B|P(4,5))\nA, B, A, B\n",
    "short": "$p = log(2, 3);\na : b\n & exp($p) > 1\nb, a;",
    "levels.mnet": "x:1 <- u\nx:2 <- u:2 & !y\ny <- x:2\n",
    "levels.sbml": sbml(
        {"S_1": 2, "S_2": "qual:name='x'"},
        transition("S_2", (2, apply("gt", "S_1", "S_2")), (1, apply("eq", "S_1", "S_2", 1))),
    ),
    "levels.ginml": ginml(
        node("p", 2, parameters=[(2, "p:p:1")], functions=[(1, "p:2"), (2, "!p")]),
        edge("p", "p", "effects='1:positive 2:negative'"),
    ),
}
PIECES = [
    *"()!&|^~,;:#\"'\n\t\r\0 []{}<>=*$@?-+/.\\012aé²\u0663\u00a0\ud800",
    *["->", "<-", "99", "1e999", "9" * 5000, "not", "true", "node", "targets", "&amp;", "/*", ""],
]


def mutate(text, rng):
    words = re.findall(r"<[^<>]*>|\s+|[^<\s]+|<" if rng.random() < 0.3 else r"\w+|\W", text)
    for _ in range(rng.randint(1, 3)):
        place = rng.randrange(len(words))
        piece = rng.choice(PIECES) if rng.random() < 0.5 else rng.choice(words)
        words[place] = rng.choice(["", piece, piece + words[place]])
    return "".join(words)


def survives(source, format=None):
    try:
        model = read(source, format)
    except ModelError:
        return False
    state = dict.fromkeys(model.variables, 0)
    assert all(evaluate(rule_of(model, name), state, 0, 1) in (0, 1) for name in state)
    return True


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("seed", SEEDS)
def test_damaged_text(seed):
    rng = random.Random(seed)
    formats = [None, None, seed if seed in TEXTS else None]
    outcomes = {
        survives(io.StringIO(mutate(SEEDS[seed], rng)), rng.choice(formats)) for _ in range(ROUNDS)
    }
    assert outcomes == {True, False}


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_damaged_bytes():
    rng = random.Random(0)
    files = [zipped({"toy.ginml": TEXTS["ginml"]})] * 10
    files += [text.encode(encoding) for text in SEEDS.values() for encoding in ("utf-8", "utf-16")]
    for _ in range(ROUNDS):
        data = bytearray(rng.choice(files))
        for _ in range(rng.randint(1, 3)):
            place = rng.randrange(len(data))
            data[place : place + 1] = rng.randbytes(rng.choice([0, 1, 1, 2]))
        survives(io.BytesIO(data))
