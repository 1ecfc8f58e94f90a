import random
from itertools import product

import pytest

from colomoto_modules.adapters.formats.bnet import to_text as write
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from colomoto_modules.network.model import Model
from tests.adapters.formats.samples import assert_means, tables

MODEL = read(
    {"a": "a ^ b ^ !u", "b": "!!(a => u) & !(b | 0)", "4EBP1": "k <=> a", "k": 1, "z": "a & 0"}
)
NAMES = sorted(MODEL.variables)
STATES = [dict(zip(NAMES, bits, strict=True)) for bits in product((0, 1), repeat=len(NAMES))]


def test_text():
    model = read("b, (!a | (u)) & !(a & 1)\na, 0\n")
    assert write(model) == "targets, factors\nb, (!a | u) & !a\na, 0\nu, u\n"


def test_random_models_survive_a_round_trip():
    rng = random.Random(2)

    def rule(depth):
        if depth == 0:
            return rng.choice("abcd01")
        sign = rng.choice(["&", "|", "^", "=>", "<=>"])
        return f"{rng.choice(['', '!'])}({rule(depth - 1)} {sign} {rule(rng.randrange(depth))})"

    for _ in range(100):
        model = read({name: rule(rng.randrange(5)) for name in "abc"})
        again = read(write(model))
        assert (again.variables, tables(again)) == (model.variables, tables(model))


def test_minibn_reads_the_same_meaning():
    from colomoto.minibn import BooleanNetwork

    network = BooleanNetwork(write(MODEL))
    images = [network(state) for state in STATES]
    assert {name: [image[name] for image in images] for name in NAMES} == tables(MODEL)


def test_pyboolnet_reads_the_same_meaning():
    from pyboolnet.file_exchange import bnet2primes

    assert tables(read(bnet2primes(write(MODEL)), format="primes")) == tables(MODEL)


def test_aeon_reads_the_same_meaning():
    aeon = pytest.importorskip("biodivine_aeon")
    assert tables(read(aeon.BooleanNetwork.from_bnet(write(MODEL)).to_aeon())) == tables(MODEL)


def test_long_parities_and_deep_rules_stay_small():
    assert len(write(read({"x": " ^ ".join(f"a{i}" for i in range(64))}))) < 50_000
    assert len(write(read({"x": "!(a & " * 5000 + "b" + ")" * 5000}))) < 40_000


def test_an_explosion_is_an_error():
    with pytest.raises(ModelError, match=r"rule of 'x'.*limit"):
        write(read({"x": "a ^ (b & " * 60 + "c" + ")" * 60}))


@pytest.mark.parametrize("name", ["NF-kB", "κ", "a b", "12", "None", "targets", "a, 1\nb"])
def test_a_name_that_other_tools_would_misread_is_an_error(name):
    with pytest.raises(ModelError, match="cannot be written"):
        write(Model({name: (name,)}))


@pytest.mark.parametrize(
    "text",
    [
        '"","targets","factors"\n"1","a","!b"\n"2","b","a"\n',  # R's write.csv
        '"targets","factors"\n"1","a","!b"\n"2","b","a"\n',  # R's write.table
        ",targets,factors\n0,a,!b\n1,b,a\n",  # pandas
        "\ttargets\tfactors\n0\ta\t!b\n1\tb\ta\n",
        "1;a;!b\n2;b;a\n",
    ],
)
def test_a_column_of_row_numbers_is_skipped(text):
    assert_means(read(text), a="!b", b="a")


@pytest.mark.parametrize("name", ["CYCX2;1", "NF\N{EN DASH}kB", "IL\N{NON-BREAKING HYPHEN}2"])
@pytest.mark.parametrize("sign", [", ", " = ", "* = ", ": "])
def test_names_may_hold_semicolons_and_dashes(name, sign):
    model = read(f"{name}{sign}not b\nb{sign}{name} and u\n")
    assert (model.variables, model.inputs) == ((name, "b", "u"), ("u",))


def test_a_semicolon_still_divides_cells():
    assert_means(read("a;b\nb;a\n"), a="b", b="a")
    with pytest.raises(ModelError, match="probabilistic"):
        read("a,b;0.5\nb,a;0.5\n")


@pytest.mark.parametrize(
    ("text", "tool"),
    [("a\t1\tb\nb\t-1\ta\n", "CellNOpt"), ("modelname: m\nequation: a *= b\n", "DrugLogics")],
)
def test_a_format_that_is_not_read_is_named(text, tool):
    with pytest.raises(ModelError, match=tool):
        read(text)
