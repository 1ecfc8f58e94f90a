import colomoto_modules as cm
from tests.cases import LEVELS, THREE_LAYERS, Stalling, inputs
from tests.display.odd_names import NAMES, odd_network
from tests.display.reading import Page
from tests.oracle import relay


def test_a_network():
    page = Page(cm.load("a, !(b | EGF) & a\nb, a ^ 1"))
    assert page.text.startswith("Network of 3 variables, with 1 free inputFree inputs: EGF")
    assert page.rows == [["variable", "rule"], ["a", "!(b | EGF) & a"], ["b", "a ^ 1"]]


def test_a_decomposition():
    page = Page(cm.decompose(THREE_LAYERS | {"out": "x1 & x6 & E", "k": "1"}))
    assert page.text.startswith("6 strong modules of 9 variables1 input, 3 with feedback")
    assert page.rows[3:] == [
        ["2", "feedback", "2", "x5, x6", "1"],
        ["3", "constant", "1", "k", ""],
        ["4", "input", "1", "E", ""],
        ["5", "follower", "1", "out", "0, 2, 4"],
    ]


def test_a_result_reads_without_its_colours():
    page = Page(cm.solve(THREE_LAYERS))
    assert page.text.startswith("2 attractors: 1 fixed point, 1 cyclic")
    assert page.rows == [["attractor", *THREE_LAYERS], list("0000100"), list("111**00")]


def test_a_wide_result_has_a_row_a_variable(erbb):
    rows = Page(cm.solve(erbb)).rows
    assert (rows[0], rows[8], len(rows)) == (["attractor", *"012"], ["IGF1R", *"010"], 21)


def test_a_result_says_how_it_was_narrowed():
    result = cm.solve(THREE_LAYERS, fix={"x6": 0}, reachable_from={"x1": 1})
    text = Page(result.where({"x3": "*"})).text
    assert "Fixed: x6=0Reachable from: x1=1Where: x3=*" in text
    assert Page(result.where({"x1": "*"})).text.startswith("0 attractors")


def test_an_attractor_and_its_levels():
    page = Page(cm.solve(THREE_LAYERS)[1])
    assert page.text.startswith("Cyclic attractor of 4 states")
    assert page.rows == [["2 oscillating", "x3, x4"], ["2 on", "x1, x2"], ["2 off", "x5, x6"]]
    result = cm.solve(cm.load(LEVELS, "mnet"))
    assert Page(result).rows[2] == ["1", "1", "1..2", "*"]
    assert Page(result[1]).rows[0] == ["2 oscillating", "X=1..2, Y"]
    assert Page(result[0]).text.startswith("Fixed point")


def test_an_explanation():
    explanation = cm.solve(THREE_LAYERS)[1].explain()
    assert Page(explanation).rows[1:] == [
        ["x1, x2", "", "x1=1 x2=1", "x1=0 x2=0"],
        ["x3, x4", "x1=1", "x3=* x4=*", ""],
        ["x5, x6", "x3=*", "x5=0 x6=0", ""],
    ]
    assert Page(explanation["x5"]).rows[1:] == [["x5, x6", "x3=*", "x5=0 x6=0", ""]]


def test_large_ones_are_bounded_and_say_so():
    network = cm.load(relay(75) | inputs(3))
    result = cm.solve(network)
    remarks = {
        "The first 10 of 300 rules": network,
        "Showing 10 of 153": cm.decompose(network),
        f"{result.count():,} attractors": result,
        " more": result[-1],
        "The table has 12 of 153 modules": result[-1].explain(),
    }
    for remark, shown in remarks.items():
        page = Page(shown)
        assert remark in page.text
        assert len(page.rows) < 40
        assert len(shown._repr_html_()) < 50_000


def test_names_stay_text():
    network = odd_network()
    result = cm.solve(network)
    for shown in (network, cm.decompose(network), result, result[1], result[1].explain()):
        page = Page(shown)
        assert "i" not in page.tags
        assert all(name in page.text for name in NAMES[:4])
        assert "\x07" not in page.text
        assert "$y$" not in shown._repr_html_()


def test_a_display_does_not_wait_for_long_work():
    engine = Stalling()
    engine.release.set()
    # Solving needs the oscillator alone; a pattern needs its follower too.
    result = cm.solve({"o": "!p", "p": "o", "follower": "o"}, engine)
    attractor = result[0]
    engine.release.clear()
    try:
        assert "The patterns take a while" in Page(result).text
        assert Page(attractor).text.startswith("Cyclic attractorIts pattern takes a while")
    finally:
        engine.release.set()
    assert attractor.pattern == {"o": "*", "p": "*", "follower": "*"}
