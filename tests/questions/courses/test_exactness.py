"""Fates, courses and activities with rates, against dense linear algebra on every state."""

import os
from collections import Counter

import numpy as np
import pytest

import colomoto_modules as cm
from colomoto_modules.display.tables.probabilities import curve_ends
from colomoto_modules.logic import markov, simulation
from colomoto_modules.questions.courses import course as ends
from tests.questions.courses.truth import Case
from tests.questions.fates.truth import on_levels, rows

pytestmark = pytest.mark.many_solves
SEEDS = range(int(os.environ.get("EXACTNESS_SEEDS", "60")))
TIMES = [0, 0.2, 1, 2.25, 3, 10]


@pytest.fixture(params=["dense", "factorised", "iterative"])
def solver(request, monkeypatch):
    """Each way to solve a chain. Few pushes leave it something to solve."""
    monkeypatch.setattr(markov, "MAX_PUSHES", 10)
    if request.param != "dense":
        monkeypatch.setattr(markov, "MAX_DENSE_STATES", 0)
    if request.param == "iterative":
        monkeypatch.setattr(markov, "MAX_DIRECT_STATES", 0)


def course(case, **settings):
    asked = {"fix": case.fix, "rates": case.rates, "schedule": case.schedule}
    return cm.timecourse(case.model, case.start, case.markers, TIMES, **asked, **settings)


def true_course(case):
    return np.ravel([case.rows(case.at(time)[0]) for time in TIMES])


def true_ends(case):
    found = case.attractors(*case.at(max(case.schedule, default=0)))
    return case.rows(sum(chance * shares for _, chance, shares in found))


def fates(case, **settings):
    return cm.fates(
        case.model, case.start, case.markers, fix=case.fix, rates=case.rates, **settings
    )


def true_fates(case):
    phenotype_of, chances = on_levels(case.tops, case.markers), Counter()
    for part, chance, _ in case.attractors(case.initial(), case.fix):
        chances[phenotype_of([case.states[i] for i in part])] += chance
    return chances


def oscillations(case):
    """Each cyclic attractor, with the true mean level of each variable."""
    result = cm.solve(case.model, fix=case.fix)
    for part, _, shares in case.attractors(case.set(np.ones(len(case.states)), case.fix), case.fix):
        if len(part) > 1:
            state = dict(zip(case.names, case.states[part[0]], strict=True))
            yield result.attractor_of(state), shares @ np.array(case.states)


def test_exact_courses_and_their_ends(solver):
    for case in map(Case, SEEDS):
        table = course(case, method="exact")
        assert table.probability.to_numpy() == pytest.approx(true_course(case), abs=1e-8)
        assert [low for low, _ in curve_ends(table).values()] == pytest.approx(
            true_ends(case), abs=1e-8
        )


def test_exact_fates(solver):
    for case in map(Case, SEEDS):
        found = rows(fates(case, method="exact"), case.markers, "probability")
        assert found == pytest.approx(dict(true_fates(case)), abs=1e-8)


def test_exact_activities(solver):
    seen = 0
    for case in map(Case, SEEDS):
        for attractor, means in oscillations(case):
            table = attractor.activity(rates=case.rates, method="exact")
            assert table.activity[case.names].to_numpy() == pytest.approx(means, abs=1e-8)
            seen += 1
    assert seen > len(SEEDS) / 5


def assert_covers(triples):
    """About 95% of the intervals hold the true value, and none misses by much."""
    low, truth, high = np.array(triples).T
    assert len(truth) >= 50
    assert 0.9 <= np.mean((low <= truth) & (truth <= high)) < 1
    assert (abs(truth - (low + high) / 2) < 1.25 * (high - low)).all()


@pytest.mark.parametrize("settings", [{}, {"TABLE_VARIABLES": 1, "STEPS_PER_CALL": 300}])
def test_sampled_courses(settings, monkeypatch):
    """Also with the diagrams in place of the tables, and with runs that are often interrupted."""
    for name, value in settings.items():
        monkeypatch.setattr(simulation, name, value)
    triples = []
    for seed in SEEDS:
        case = Case(seed)
        table, truth = course(case, method="sample", runs=2000, seed=seed), true_course(case)
        is_sure = (truth < 1e-9) | (truth > 1 - 1e-9)
        assert table.probability[is_sure].to_numpy() == pytest.approx(truth[is_sure], abs=1e-8)
        triples += np.array([table.low, truth, table.high]).T[~is_sure].tolist()
    assert_covers(triples)


def test_sampled_fates():
    triples = []
    for seed in SEEDS:
        case = Case(seed)
        table, truth = fates(case, method="sample", seed=seed), true_fates(case)
        for phenotype, (low, high) in rows(table, case.markers, "low", "high").items():
            assert phenotype in truth
            triples += [(low, truth[phenotype], high)] * (len(truth) > 1)
    assert_covers(triples)


@pytest.mark.filterwarnings("ignore:The runs saw few switches")  # As 32 runs may well do
def test_sampled_activities():
    triples = []
    for seed in range(2 * len(SEEDS)):
        case = Case(seed)
        for attractor, means in oscillations(case):
            table = attractor.activity(
                case.names, rates=case.rates, method="sample", runs=32, seed=seed
            )
            triples += np.array([table.low, means, table.high]).T[table.method == "sample"].tolist()
    assert_covers(triples)


def test_sampled_ends_hold_the_true_ones(monkeypatch):
    monkeypatch.setattr(ends, "QUICK_WORK", 0)
    monkeypatch.setattr("colomoto_modules.questions.method.QUICK_STATES", 0)
    narrow = 0
    for case in map(Case, SEEDS):
        found = curve_ends(course(case, method="exact")).values()
        for (low, high), truth in zip(found, true_ends(case), strict=True):
            assert low - 0.03 < truth < high + 0.03
            narrow += 0.01 < high - low < 0.05
    assert narrow
