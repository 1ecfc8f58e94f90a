import pytest

import colomoto_modules as cm
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import assert_means

INPUTS = "node a {}\nnode b {}\n"


@pytest.mark.parametrize(
    ("body", "rule"),
    [
        ("", "x"),
        ('description = "a; } // b"; logic = a /* ; */ && !b;', "a & !b"),
        ("logic = a XOR b OR x;", "a ^ (b | x)"),
        ("logic = a; rate_up = b ? 1e-3 : 0; rate_down = 0.0;", "x | b"),
        ("logic = a; rate_up = 0;", "x & a"),
        ("rate_down = a;", "x & !a"),
        ("rate_up = @k * b; k = @j; j = a ? .5 : 0; rate_down = 1;", "!x & a & b"),
        ("logic = a + b - x >= 1;", "a & b | (a | b) & !x"),
        ("logic = -a + 2 * b == 1;", "a & b"),
        ("logic = a ? b ? 0 : 1 : x ? 1 : 0;", "a & !b | !a & x"),
        ("rate_up = a ? -log(1 - 0.5) : log(1); rate_down = exp(-1e9);", "x | a"),
        ("logic = log(8, 2) > 2.9 && exp(a + b, 3) > 8;", "a & b"),
        ("logic = exp(log(a ? 2 : 1)) > 1.5 && exp(1e9) > 1;", "a"),
        ("rate_up = 0 ? 1e308 / 0 : a; rate_down = !a;", "a"),
    ],
)
def test_rates_decide(body, rule):
    assert_means(read(f"{INPUTS}Node x {{ {body} }}"), a="a", b="b", x=rule)


def test_short_declarations():
    model = read(f"{INPUTS}x : a ? b : 1\ny, NOT x;\n")
    assert model.inputs == ("a", "b")
    assert_means(model, x="!a | b", y="!x")


def test_short_declarations_over_several_lines():
    text = f"x :\n a\n AND (b ||\n NOT\n y)\n{INPUTS}y, a\n ? 0\n : 1\n$k = 1;\nz : y"
    assert_means(read(text), x="a & (b | !y)", y="!a", z="y")


def test_parameters_may_be_in_a_second_file(tmp_path):
    (tmp_path / "toy.bnd").write_text(INPUTS + "node x { logic = $u > $v ? a : b; }")
    (tmp_path / "toy.bnd.cfg").write_text("$u = 2; $v = 1;")
    (tmp_path / "toy_run.cfg").write_text("max_time = 10;")
    for name in "toy.bnd", "toy_run.cfg", "toy.bnd.cfg":
        assert_means(read(tmp_path / name), x="a", b="b")
    (tmp_path / "toy.cfg").write_text("$v = $u + 1;")
    assert_means(read(tmp_path / "toy.bnd"), x="b", a="a")


@pytest.mark.parametrize(
    ("body", "unequal"),
    [
        ("logic = a;", False),
        ("rate_up = a ? 2 : 0; rate_down = 2 * b;", False),
        ("rate_up = 0 ? 1e308 : a; rate_down = 1;", False),
        ("logic = a; rate_up = 2 * a;", True),
        ("rate_up = a ? 1 : 0.5;", True),
    ],
)
def test_unequal_rates_are_recorded(body, unequal):
    assert read(f"{INPUTS}node x {{ {body} }}").extras.unequal_rates == unequal


def test_the_settings_beside_the_network_are_used(tmp_path):
    network = tmp_path / "toy.bnd"
    network.write_text(INPUTS + "node x { logic = $wild ? a : b; }")
    with pytest.raises(ModelError, match=r"toy.bnd, line 3: '\$wild' has no value.*\.cfg"):
        read(network)
    (tmp_path / "toy2.cfg").write_text("$wild = 0;")
    (tmp_path / "toy_wild.cfg").write_text("$k = 2; $wild = $k > 1;\n[a].istate = 1 [0], 0 [1];")
    assert_means(read(network), x="a", b="b")
    (tmp_path / "toy_mutant.cfg").write_text("$wild = TRUE; $wild = FALSE; // $wild = 1;")
    with pytest.raises(ModelError, match=r"load one of toy_mutant\.cfg, toy_wild\.cfg"):
        read(network)
    assert_means(read(tmp_path / "toy_mutant.cfg"), x="b", a="a")
    (tmp_path / "toy.cfg").write_text("\n$wild = ;")
    with pytest.raises(ModelError, match=r"toy\.cfg, line 2"):
        read(network)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("node a {}", "two rules, on lines 1 and 3"),
        ("node x { logic = a; logic = b; }", "sets logic twice"),
        ("node x { Logic = a; }", "'Logic'"),
        ("node x { logic = c; }", "'c' is not defined"),
        ("node x { logic = @k; k = @logic; }", "defined by itself"),
        ("node x { rate_up = a - b; }", "negative"),
        ("node x { rate_up = sin(a); }", "functions are not supported except for log, exp"),
        ("node x { rate_up = log(a); }", "negative"),
        ("node x { rate_up = log(-1); }", "undefined"),
        ("node x { rate_up = exp(1, 2, 3); }", "too many arguments"),
        ("x : (a &\n b\ny : a", "never closed"),
        ("node x { rate_up = (a ? b) : 1; }", "needs one ':'"),
        ("node x { logic = a rate_up = b; }", "operator is missing"),
        ("node x { logic = a;", "expected 'node name"),
        ("/* node x {}", "never closed"),
    ],
)
def test_refusals(text, cause):
    with pytest.raises(ModelError, match=f"line 3: .*{cause}"):
        read(INPUTS + text)


def test_attributes_that_double_at_each_step_meet_the_limit():
    steps = "".join(f"k{i + 1} = @k{i} & a | !@k{i} & b;" for i in range(80))
    with pytest.raises(ModelError, match="limit"):
        read(f"{INPUTS}node x {{ k0 = x; {steps} logic = @k80; }}")


@pytest.mark.parametrize(("value", "warns"), [("1", 2), ("TRUE", 2), ("0", 0), ("FALSE", 0)])
def test_discrete_time_gets_a_warning_where_it_would_matter(value, warns, tmp_path, recwarn):
    (tmp_path / "m.bnd").write_text("node A { logic = !A; }")
    (tmp_path / "m.cfg").write_text(f"discrete_time = {value};")
    cm.solve(tmp_path / "m.bnd")[0].activity()
    cm.timecourse(tmp_path / "m.bnd", {}, ["A"], [1])
    cm.fates(tmp_path / "m.bnd", {}, ["A"])
    assert sum("discrete_time is not followed" in str(w.message) for w in recwarn) == warns
