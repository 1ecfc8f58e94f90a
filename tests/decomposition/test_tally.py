from random import Random

import pytest

from colomoto_modules.decomposition.parts import Sum
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.public.solving import pose
from tests.cases import Exhaustive, case, true_phenotypes
from tests.oracle import pattern_of

ENGINES = {
    "bit sets": "native",
    "one BDD": Tuning(small_variables=0),
    "a BDD a module": Tuning(small_variables=0, whole_variables=0, dominance=0),
    "branches": Exhaustive(),
}


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_counts_by_pattern_match_the_state_graph(engine):
    for seed in range(80):
        (rules, truth), random = case(seed), Random(seed)
        problem, names = pose(rules, engine), list(rules)
        asked = random.sample(range(len(names)), random.randint(0, len(names)))
        v, value = random.randrange(len(names)), random.choice([0, 1, "*"])

        def work(problem=problem, asked=asked, v=v, value=value):
            whole = problem.attractors_of(problem.rules, [*asked, v])
            narrowed = whole.narrowed({v: OSCILLATES if value == "*" else value})
            return [part.tally(asked) for part in (whole, narrowed, Sum([whole, narrowed]))]

        kept = [states for states in truth if pattern_of(states)[v] == value]
        for counts, attractors in zip(
            problem.run(work), (truth, kept, [*truth, *kept]), strict=True
        ):
            shown = {tuple("*" if x == OSCILLATES else x for x in p): n for p, n in counts.items()}
            assert shown == dict(true_phenotypes(rules, attractors, [names[u] for u in asked])), (
                seed
            )
