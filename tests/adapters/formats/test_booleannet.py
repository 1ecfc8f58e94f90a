import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means


def test_initial_values_and_ranks_are_not_rules():
    model = read("A = U = True\nB = Random\nC = (1, 1, 0.5)\n10: A * = not B or U\nB*=A & !U\n")
    assert model.inputs == ("U", "C")
    assert_means(model, A="!B | U", B="A & !U", C="C")


def test_plus_is_part_of_a_name():
    model = read("K+ = True\nCa2+c* = not K+ and\n  Na+/H+\nPump* = Ca2+c\n")
    assert model.variables == ("Ca2+c", "Pump", "K+", "Na+/H+")
    with pytest.warns(UserWarning, match="'A\\+B' .* did you mean 'A or B'"):
        read("A* = A+B\n")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A* = B\nB = not A\n", "line 2: expected 'name\\* = rule'"),
        ("1: A* = B\n2: A* = C\n", "two rules, on lines 1 and 2"),
        ("A* = B and Random\n", "line 1: probabilistic"),
        ("A* = B + C\n", "line 1: the character '\\+'"),
        ("A = True\n", "no rule"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(ModelError, match=message):
        read(text)
