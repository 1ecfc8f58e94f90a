import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import SWITCH, assert_means


@pytest.mark.parametrize(
    "text",
    [
        "a,u&!b\nb,!a",
        "# toy\n\n  Targets ,\tFACTORS  \n\na,\tu &\t!b # on\nb, !a\n",
        "targets, functions\na, u & !b\nb, !a\n",
        "A toy switch, from the first chapter\n\ntargets, factors\na, u & !b\nb, !a\n",
        "targets, factors\na, u & !b\ntargets, factors\nb, !a\n",
        "targets, factors, probabilities\na, u & !b, 1\nb, !a, 1.0\n",
        "targets\tfactors\t\na\tu & !b\t\n\t\t\nb\t!a\t\n",
        'sep=;\n"a";"u & !b";;\n"# remark";;;\n;;;\n"b";"!a";;\n',
        "factors,targets\nu & !b,a\n!a,b\n",
        'targets,factors,source\na,u & !b,"Smith, Jones, 2004"\nb,!a,\n',
        "id\ttargets\tfactors\tremark\n1\ta\tu & !b\tfast; sure, too\n2\tb\t!a\n",
        'remark,targets,factors,source\n"x, y",a,u & !b,\nx; y,b,!a,\n',
        '"targets, factors";\n"a, u & !b";\n"b, !a" # off\n',
        ",targets,factors\n,a,u & !b\n,b,!a\n",
        "'a','u & !b'\n\u201cb\u201d,\u201c!a\u201d\n",
        "a,\u00a0u\u00a0&\u202f!b\u200b\nb, !a\n",
        "a, u &  # and\n\n   !b\nb,\n !a\n",
        "a, u\n\t& !\n b\nb, \\\n !a\n",
        "a;(u;;\n;and not b\n);;\nb;!a\n",
        "a\tu &\n\t!b\nb\t!a\n",
        "sep=\t\na\tu & !b\nb\t!a\n",
        "targets\tfactors\tremark\na\tu & !b\tup (and\nb\t!a\n",
        "a, all(u,\n  !b)\nb, sumlt(a, 1)\n",
        'targets,factors,remark\na,"ALL (u, !b)",x\nb,sumis(a, 0),any (y)\n',
        "a <- u and not b\nb <- ~a\n",
    ],
)
def test_dialects_give_the_same_network(text):
    model = read(text)
    assert model.variables == ("a", "b", "u")
    assert_means(model, **SWITCH)


def test_names_come_back_as_written_in_the_order_of_the_file():
    model = read("z, 4EBP1 & NF-κB\nCa2.c, lambda | a:1\nandrogen, notch\n")
    assert model.variables[:3] == ("z", "Ca2.c", "androgen")
    assert model.inputs == ("4EBP1", "NF-κB", "lambda", "a:1", "notch")


def test_a_rule_that_resembles_a_header_is_kept_when_its_names_are_used():
    assert read("gene, factor\nfactor, !gene\n").inputs == ()
    assert read("target, !factor\n").variables == ("target", "factor")


def test_an_unusual_header_gets_a_warning():
    with pytest.warns(UserWarning, match="line 1: 'Gene;Rule' is taken as a header"):
        assert_means(read("Gene;Rule\na;u & !b\nb;!a\n"), **SWITCH)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("x, a\ny, x\nx, a\n", "line 3: 'x' has two rules, on lines 1 and 3"),
        ("targets, factors, probabilities\na, b, 0.6\n", "line 2: probabilistic"),
        ("a, b, 0.6\n", "line 1: probabilistic"),
        ("a, b, c\n", "line 1: .*'c' is in a column with no title"),
        ("targets, factors, delay\na, b, 2\n", "line 1: time delays"),
        ("remark, targets, factors\nyes, no, a, b\n", "line 2: .*no title"),
        ("a, b\nb,\n", "line 2: 'b' has no rule"),
        ("a, b\n, b\n", "line 2: a name is missing"),
        ("a, b\n,b,1\n", "line 2"),
        ("a, b &\nc, d\n", "line 1: the rule ends after '&'"),
        ("a, (b | c\nc, d\n", "line 1: a bracket is never closed"),
        ("a, b\n c\n", "line 2: 'c' has no rule"),
        ("a, b\n !c\n", "line 2: expected 'name, rule'"),
        ("targets, factors, note\na, b, up (\n | c\n", "line 3: expected 'name, rule'"),
        ("my gene, b\n", "line 1: 'my gene' cannot be the name"),
        ("true, b\n", "line 1: 'true' cannot be the name"),
        ("a, !b\ntargets, factors\nb, a\n", "line 1: .*above the header"),
        ("a, (b & c\ntargets, factors\nb, a\n", "line 1: .*above the header"),
        ("a, timegt(3)\n", "line 1: .*functions are not supported"),
        ("a, b[-1]\n", "line 1: time delays"),
        ('targets,factors,remark\na,b,"see\nSmith, Jones"\n', "line 2: a quotation mark"),
        ("a, b:2\nb, a\n", "line 1: .*level of 'b'"),
        ("targets, factors\n# nothing\n", "holds no rule"),
    ],
)
def test_what_is_ambiguous_is_refused(text, message):
    with pytest.raises(ModelError, match=message):
        read(text)


def test_many_rules():
    count = 20_000
    model = read("".join(f"x{i}, !x{i + 1}\n" for i in range(count)))
    assert (len(model.variables), model.inputs) == (count + 1, (f"x{count}",))


@pytest.mark.parametrize("sign", ",;")
def test_an_empty_column_does_not_make_the_next_name_a_rule(sign):
    with pytest.raises(ModelError, match="line 2: 'a' has no rule"):
        read(f"targets{sign}factors\na{sign}\nb{sign}{sign}\n")
    assert read(f"a{sign}\n b\nb{sign} 1").expressions["a"] == ("b",)
