"""Names that hold an operator, as the species of SBML files may."""

import re
from itertools import product
from random import Random
from xml.sax.saxutils import quoteattr

import pytest

import colomoto_modules as cm

ODD = [
    *["a", "b", "a & b", "a | b", "a and b", "(a)", "(a) & (b)", "!a", "not a", "a + b", "a->b"],
    *["a == 1", "a >= 2", "a=1", "(a", "b)", "1", "0", "not", "all(a, b)", "a, b"],
]


def with_names(network, names, folder):
    """The network with other names. SBML's names are used where its ids are mere numbers."""
    network.export(folder / "plain.sbml")
    text = (folder / "plain.sbml").read_text()
    for number, (old, new) in enumerate(names.items()):
        text = text.replace(f'qual:name="{old}"', "qual:name=@")
        text = re.sub(rf'(?<=[">\s]){old}(?=["<\s])', f"S_{number}", text)
        text = text.replace("qual:name=@", f"qual:name={quoteattr(new)}")
    renamed = cm.load(text)
    assert list(renamed.rules) == [names[name] for name in network.rules]
    return renamed


def moves(network):
    """The successors of every state, without the names."""
    tops = {name: len(network.levels.get(name, "x")) for name in network.rules}
    states = (
        dict(zip(tops, row, strict=True)) for row in product(*(range(t + 1) for t in tops.values()))
    )
    return [[list(after.values()) for after in network.successors(state)] for state in states]


@pytest.mark.filterwarnings("ignore:.*has no rule")
@pytest.mark.filterwarnings("error:.*reads back")
@pytest.mark.parametrize("seed", range(24))
def test_rules_read_back_whatever_the_names(seed, tmp_path):
    random = Random(seed)
    top = {1: "w & x", 2: "!w & z"} if seed % 2 else "w & x | z"
    plain = cm.load(
        {
            "w": top,
            "x": "w == 1 | x",
            "y": random.choice(["w & x", "!w", "w | x"]),
            "z": seed % 3 % 2,
        }
    )
    names = dict(zip("wxyz", ["a", "b", *random.sample(ODD[2:], 2)], strict=True))
    if seed % 4 == 3:
        names = dict(zip("wxyz", random.sample(ODD, 4), strict=True))
    network = with_names(plain, names, tmp_path)
    assert moves(cm.load(network.rules)) == moves(network.edit(network.rules)) == moves(plain)


def test_a_whole_name_comes_before_a_formula(tmp_path):
    plain = cm.load("w, w\nx, x\ny, y\nz, w & x")
    names = {"w": "Bax", "x": "Bak", "y": "Bax and Bak", "z": "Bax & Bak"}
    network = with_names(plain, names, tmp_path)
    assert network.rules["Bax & Bak"] == network["Bax & Bak"] == "(Bax) & (Bak)"
    result = cm.solve(network)
    assert {a["Bax and Bak"] for a in result.where("Bax and Bak")} == {1}
    assert [len(result.where(text)) for text in ("Bax and Bak", "(Bax) and (Bak)")] == [4, 2]
    edited = network.edit({"Bax": "!Bax and Bak"})
    assert all(a["Bax"] != a["Bax and Bak"] for a in cm.solve(edited))
    row = {"fix": {"Bax and Bak": 1, "Bax": 0}, "expect": "Bax and Bak"}
    assert cm.check(network, [row])["verdict"].tolist() == ["always"]


def test_a_variable_named_like_a_sign_gets_a_warning(tmp_path):
    with pytest.warns(UserWarning, match="cannot be written so that it reads back"):
        with_names(cm.load("w, w\nx, w & !x"), {"w": "&", "x": "b"}, tmp_path)
