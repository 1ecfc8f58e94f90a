import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means, tables

REGULATIONS = "a -?? x\nb ->? x\nor -|? x\n"


def test_precedence_and_inputs():
    model = read(REGULATIONS.replace("or", "c") + "$x: a <=> b => c | a & b ^ c\n")
    assert (model.variables, model.inputs) == (("a", "x", "b", "c"), ("a", "b", "c"))
    assert_means(model, x="a <=> (b => (c | (a & (b ^ c))))")


@pytest.mark.parametrize("rule", ["a & b ^ or", "a => b => or", "a <=> b => or", "!a | b & True"])
def test_agrees_with_aeon(rule):
    aeon = pytest.importorskip("biodivine_aeon")
    text = f"{REGULATIONS}$x: {rule}\n"
    assert tables(read(text)) == tables(read(aeon.BooleanNetwork.from_aeon(text).to_aeon()))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a -> x\n$x: f(a)\n", "line 2: 'f' is an unknown function"),
        ("a -> x\n$x: a & p\n", "line 2: 'p' .*unknown function"),
        ("$a: true\na -> x\n", "line 2: 'x' is regulated, but its function is unknown"),
        ("a -> x\n$x: a\n$x: !a\n", "two rules, on lines 2 and 3"),
        ("$x: x\nx => x\n", "line 2: expected"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ModelError, match=message):
        read(text)
