from collections import Counter
from math import prod

import pytest

from colomoto_modules.public.solving import select
from colomoto_modules.questions.unfolding import unfold
from tests.cases import ENGINES, case, inputs
from tests.oracle import pattern_of, relay


def paths(branch):
    """What each path takes, and how many attractors it leaves folded."""
    taken = [*([branch.choice] if branch.choice else []), *branch.forced]
    if not branch.rest.rules:
        yield taken, 0
    elif branch.rest.left_out:
        yield taken, branch.rest.left_out
    for below in branch.rest.branches:
        yield from ((taken + more, folded) for more, folded in paths(below))


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_paths_are_the_attractors(engine):
    complete = 0
    for seed in range(120):
        rules, attractors = case(seed)
        result = select(rules, engine)
        if seed % 3 == 0:
            value = pattern_of(min(attractors, key=sorted))[-1]
            result = result.where({list(rules)[-1]: value})
            attractors = [a for a in attractors if pattern_of(a)[-1] == value]
        found, folded = Counter(), 0
        for taken, left_out in paths(unfold(result, 4)):
            folded += left_out
            if not left_out:
                pattern = {name: v for module in taken for name, v in module.pattern.items()}
                row = (prod(module.size for module in taken), *map(pattern.get, rules))
                found[row] += 1
        assert found <= Counter((len(a), *pattern_of(a)) for a in attractors), seed
        assert found.total() + folded == len(attractors), seed
        complete += not folded
    assert complete > 100


@pytest.mark.parametrize("rules", [relay(40), inputs(50)], ids=["relay", "inputs"])
def test_a_large_sum_accounts_for_every_attractor(rules):
    result = select(rules)
    assert sum(folded for _, folded in paths(unfold(result, 4))) == result.count


def test_a_module_with_many_attractors_folds_the_rest():
    """A ring in which a variable moves only if both its neighbours differ from it."""
    ring = {
        f"a{i}": "{0} & {1} | {1} & {2} | {0} & {2}".format(
            *(f"a{(i + d) % 8}" for d in (-1, 0, 1))
        )
        for i in range(8)
    }
    result = select(ring)
    fork = unfold(result, 4).rest
    assert (len(fork.branches), fork.left_out) == (6, result.count - 6)
