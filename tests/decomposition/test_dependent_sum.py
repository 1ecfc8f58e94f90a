from itertools import islice

import pytest

import colomoto_modules as cm
from colomoto_modules.engines.native.tuning import Tuning
from tests.oracle import fibonacci, relay


@pytest.mark.parametrize("engine", ["native", "pyboolnet", Tuning(small_variables=0)])
@pytest.mark.parametrize(("stages", "states"), [(3, 29), (5, 181), (10, 19_305)])
def test_short_relays(engine, stages, states):
    result = cm.solve(relay(stages), engine=engine)
    assert (result.count(), result.count_fixed_points()) == (fibonacci(stages + 2), 1)
    assert sum(attractor.size for attractor in result) == states


def test_a_long_relay_is_counted_and_walked_without_a_list():
    result = cm.solve(relay(2500))
    assert (result.count(), result.count_fixed_points()) == (fibonacci(2502), 1)
    chosen = [*islice(result, 10), result[result.count() // 3], result[-1]]
    switches = ["".join(str(a.witness[f"s{i}"]) for i in range(2500)) for a in chosen]
    assert len(set(switches)) == len(chosen)
    for attractor, on in zip(chosen, switches, strict=True):
        assert "11" not in on
        assert attractor.size == 4 ** on.count("1")
    assert result.where({"o0": "*"}).count() == fibonacci(2500)


def test_a_rule_with_many_regulators_needs_no_truth_table():
    off, on = " | ".join(f"r{i}" for i in range(60)), " | ".join(f"a{i}" for i in range(40))
    result = cm.solve({"t": f"t & !({off}) & ({on})"})
    assert result.count() == result.count_fixed_points() == 2**100 + 2**40 - 1


def test_a_list_too_large_to_build_is_refused():
    inputs = {f"u{i}": f"u{i}" for i in range(40)}
    with pytest.raises(cm.LimitError, match=r"1,099,511,627,776 attractors.*solve"):
        cm.attractors(inputs)


def test_an_unknown_name_in_fix_suggests_the_nearest(erbb):
    with pytest.raises(cm.ModelError, match=r"erbb.bnet.*'cyclind'.*'CyclinD1'"):
        cm.solve(erbb, fix={"cyclind": 0})
    with pytest.raises(cm.ModelError, match="EGF must be 0 or 1, not 2"):
        cm.solve(erbb, fix={"EGF": 2})
