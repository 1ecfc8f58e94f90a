from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.decomposition.parts import Sum
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.public.solving import run_settings
from colomoto_modules.questions.problem import compile_problem
from tests.cases import Exhaustive, case, true_phenotypes
from tests.oracle import pattern_of

pytestmark = pytest.mark.many_solves

ENGINES = {
    "bit sets": "native",
    "one BDD": Tuning(small_variables=0, route="whole"),
    "a BDD a module": Tuning(small_variables=0, route="apart"),
    "branches": Exhaustive(),
}


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_counts_by_pattern_match_the_state_graph(engine):
    for seed in range(80):
        (rules, truth), random = case(seed), Random(seed)
        settings = run_settings(timeout=None, progress=False, engine=engine)
        problem, names = compile_problem(cm.load(rules), settings), list(rules)
        asked = random.sample(range(len(names)), random.randint(0, len(names)))
        v, value = random.randrange(len(names)), random.choice([0, 1, "*"])

        def work(problem=problem, asked=asked, v=v, value=value):
            whole = problem.solve_rules(problem.rules, [*asked, v])
            narrowed = whole.narrowed({v: (OSCILLATES if value == "*" else value,)})
            labels = {u: (0, 1 << 2 * k, 2 << 2 * k) for k, u in enumerate(asked)}
            return [part.tally(labels) for part in (whole, narrowed, Sum([whole, narrowed]))]

        kept = [states for states in truth if pattern_of(states)[v] == value]
        for counts, attractors in zip(
            problem.run(work), (truth, kept, [*truth, *kept]), strict=True
        ):
            shown = {
                tuple((0, 1, "*")[label >> 2 * k & 3] for k in range(len(asked))): n
                for label, n in counts.items()
            }
            assert shown == dict(true_phenotypes(rules, attractors, [names[u] for u in asked])), (
                seed
            )
