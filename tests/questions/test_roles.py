from collections import defaultdict

import networkx as nx
import pytest

import colomoto_modules as cm
from colomoto_modules.questions.explanations.roles import find_behaviour
from tests.cases import ENGINES, case, solve_all

pytestmark = pytest.mark.many_solves


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_behaviours_match_the_state_graph(engine):
    seen = set()
    for seed in range(120):
        rules, attractors = case(seed)
        parts, problem = cm.decompose(rules), solve_all(rules, engine).problem
        for i, module in enumerate(problem.modules):
            above = [v for j in nx.ancestors(parts.graph, i) for v in problem.modules[j]]
            options = defaultdict(set)
            for states in attractors:
                upstream, own = (
                    frozenset(tuple(state[v] for v in places) for state in states)
                    for places in (above, module)
                )
                options[upstream].add(own)
            multistable = any(len(own) > 1 for own in options.values())
            oscillating = any(len(states) > 1 for own in options.values() for states in own)
            assert find_behaviour(problem, problem.rules, module) == (multistable, oscillating), (
                seed
            )
            seen.add((multistable, oscillating))
    assert len(seen) == 4
