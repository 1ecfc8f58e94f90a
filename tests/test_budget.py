import pytest

from colomoto_modules.budget import Race, attempt, is_counting, spend
from colomoto_modules.errors import LimitError


def costing(steps, result, log):
    def work():
        for _ in range(steps):
            spend(1)
            log.append(result)
        return result

    return work


def refuse():
    raise LimitError("too large")


def test_an_outer_budget_ends_the_work_under_an_inner_one():
    log = []
    with attempt(10):
        with attempt(1000):
            costing(100, "inner", log)()
        log.append("after")
    assert log == ["inner"] * 10
    assert not is_counting()


@pytest.mark.parametrize("first", [1, 90, 700, 10**4])
@pytest.mark.parametrize("second", [1, 90, 700, 10**4])
def test_a_race_costs_a_small_multiple_of_the_better_way(first, second):
    log, race = [], Race(head_start=100, share=0.5)
    winner = race.run(costing(first, "first", log), costing(second, "second", log))
    assert len(log) <= 100 + 7 * min(first, second)
    assert winner == ["first", "second"][race.winner]
    assert first > 100 or "second" not in log


def test_the_other_way_goes_on_alone_after_a_limit():
    assert Race(10, 0.5).run(refuse, costing(500, "second", [])) == "second"
    assert Race(10, 0.5).run(costing(500, "first", []), refuse) == "first"
    with pytest.raises(LimitError):
        Race(10, 0.5).run(refuse, refuse)


def test_a_third_way_has_its_turns_but_never_goes_on_alone():
    race = Race(10, 0.5)
    assert race.run(refuse, costing(10**4, "second", []), costing(50, "third", [])) == "third"
    assert race.winner == 2
    with pytest.raises(LimitError):
        Race(10, 0.5).run(refuse, refuse, costing(50, "third", []))


def test_an_attempt_inside_the_favourite_does_not_pay_for_the_challenger():
    def favourite():
        with attempt(60):
            return costing(50, "done", [])()

    assert Race(10, 5).run(favourite, costing(10**4, "never", [])) == "done"
