import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means


def test_words_signs_constants_and_wrapped_rules():
    model = read("k = True\nA = B AND NOT\n  ( C\n or k )\n OR ~A&C\nB=0;\n")
    assert_means(model, k=1, A="B & !(C | k) | !A & C", B=0)


def test_names_as_papers_print_them():
    assert read("Ca2+ = NOT CBC1/CBC2 AND IL-2\n").variables == ("Ca2+", "CBC1/CBC2", "IL-2")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("A = B", "two rules"),
        ("B = Random", "initial value of BooleanNet"),
        ("B = A + C", "the character '\\+'"),
        ("B = A = C", "the character '='"),
        ("B", "expected 'name = rule'"),
    ],
)
def test_refusals(line, cause):
    with pytest.raises(ModelError, match=f"line 2: .*{cause}"):
        read(f"A = NOT B\n{line}\n")
