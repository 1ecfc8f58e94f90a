from random import Random

import networkx as nx
import pytest

from colomoto_modules.logic import reduction
from colomoto_modules.logic.bdd import Space
from tests.logic.compiled import SEEDS, compiled

pytestmark = pytest.mark.many_solves


@pytest.mark.parametrize("is_movable", [False, True])
def test_stages_lead_to_an_attractor_and_the_last_is_its_basin(is_movable, monkeypatch):
    monkeypatch.setattr(reduction, "FIRST_SIFTED", 0)
    grown = 0
    for seed in SEEDS:
        (rules, graph), random = compiled(seed), Random(seed)
        space = Space(random.sample(list(rules), len(rules)), is_movable=is_movable)
        backward = reduction.BackwardInStages(space, rules)
        for attractor in nx.attracting_components(graph):
            state = random.choice(sorted(attractor))
            basin = nx.ancestors(graph, state) | {state}
            closures = backward.closures(space.point(dict(enumerate(state))))
            found = [set(filter(space.export(states).at, graph)) for states in closures]
            assert all(states <= basin for states in found), seed
            assert found[-1] == basin, seed
            grown += found[0] < basin
    assert grown
