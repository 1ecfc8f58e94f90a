import pytest

from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import AND, NOT, OR
from tests.adapters.formats.samples import assert_means

SIGNATURE, HEADER = "# Created with CaSQ 1.4.4\n\n", "targets, factors\n"
NAMES = [
    *["H+_ion", "A/B1,2_complex", "Ca^_2+", "5'AMP?", "X_Extra Space", "PI(4,5)P2", "Ca(2+)"],
    *["(S)-malate", "(x)", "p(", "ER, rough", "a;b#1", "x:1", "7", "a<-b=c", "maj(a)"],
]


@pytest.mark.parametrize("start", [SIGNATURE + HEADER, HEADER])
@pytest.mark.parametrize("name", NAMES)
def test_names_stay_whole(name, start):
    model = read(f"{start}{name}, {name}\nk/1, 1\nout, ({name}|!{name})&(k/1|{name})\n")
    assert model.expressions == {
        name: (name,),
        "k/1": (1,),
        "out": (name, name, NOT, OR, "k/1", name, OR, AND),
    }


def test_a_gene_may_be_named_like_an_operator():
    assert read(f"{SIGNATURE}{HEADER}NOT, !NOT\n").expressions == {"NOT": ("NOT", NOT)}


def test_a_file_in_the_usual_dialect_keeps_its_meaning():
    assert_means(read(f"{SIGNATURE}{HEADER}a, a+b\nb, not a\n"), a="a | b", b="!a")


def test_an_input_whose_rule_is_its_former_name():
    model = read(f"{SIGNATURE}{HEADER}H_ion, H+_ion\nA_BC, A B/C\nx, H_ion&A_BC\n")
    assert_means(model, x="H_ion & A_BC")


def test_a_name_with_no_line_is_an_input_only_under_the_signature():
    text = f"{HEADER}a/b, !(Ca(2+)|a/b)\n"
    with pytest.warns(UserWarning, match="one free input"):
        assert read(SIGNATURE + text).inputs == ("Ca(2+)",)
    with pytest.raises(ModelError, match="line 2: 'a/b' cannot be the name"):
        read(text)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("x, a/b a/b", "operator is missing"),
        ("x, a/b!a/b", "operator is missing"),
        ("x, (a/b|x", "never closed"),
        ("x, a/b&", "ends after"),
        ("x,a/b", "a space follows"),
        ("x, y, z", "which comma"),
        ("a/b, 0", "two rules"),
    ],
)
def test_refusals(line, cause):
    with pytest.raises(ModelError, match=f"line 5: .*{cause}"):
        read(f"{SIGNATURE}{HEADER}a/b, a/b\n{line}\n")
