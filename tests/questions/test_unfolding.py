from collections import Counter
from math import prod

import pytest

from colomoto_modules.questions.explanations.unfolding import unfold
from colomoto_modules.questions.markers import read_markers
from tests.cases import ENGINES, case, inputs, solve_all
from tests.oracle import pattern_of, relay

pytestmark = pytest.mark.many_solves


def paths(branch):
    """What each path takes, and how many attractors it leaves folded."""
    taken = [*([branch.choice] if branch.choice else []), *branch.forced]
    if not branch.rest.remainder.rules:
        yield taken, 0
    elif branch.rest.left_out:
        yield taken, branch.rest.left_out[()]
    for below in branch.rest.branches:
        yield from ((taken + more, folded) for more, folded in paths(below))


@pytest.mark.parametrize("engine", ENGINES.values(), ids=ENGINES)
def test_paths_are_the_attractors(engine):
    complete = 0
    for seed in range(120):
        rules, attractors = case(seed)
        result = solve_all(rules, engine)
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
    result = solve_all(rules)
    assert sum(folded for _, folded in paths(unfold(result, 4))) == result.count


def test_a_module_with_many_attractors_folds_the_rest():
    """A ring in which a variable moves only if both its neighbours differ from it."""
    ring = {
        f"a{i}": "{0} & {1} | {1} & {2} | {0} & {2}".format(
            *(f"a{(i + d) % 8}" for d in (-1, 0, 1))
        )
        for i in range(8)
    }
    result = solve_all(ring)
    fork = unfold(result, 4).rest
    assert (len(fork.branches), fork.left_out) == (6, {(): result.count - 6})


def ends(branch, shadows):
    """For each end of a tree, the patterns taken on the way and its phenotypes."""
    shadows = [*shadows, *(t.pattern for t in (branch.choice, *branch.forced) if t)]
    if branch.rest.left_out:
        yield {name: v for own in shadows for name, v in own.items()}, branch.rest.left_out
    for below in branch.rest.branches:
        yield from ends(below, shadows)


@pytest.mark.parametrize("named", [False, True])
def test_each_path_ends_in_the_phenotypes_of_its_attractors(named):
    forks = 0
    for seed in range(80):
        rules, attractors = case(seed)
        first, *_, last = names = list(rules)
        result = solve_all(rules).where({}, fixed_only=seed % 4 == 0)
        attractors = [a for a in attractors if len(a) == 1 or seed % 4]
        if not attractors:
            continue
        given = {"either": f"{first} | {last}"} if named else [first, last]
        truth = [
            (
                dict(zip(names, pattern_of(a), strict=True)),
                ("either" if all(s[0] or s[-1] for s in a) else "none",)
                if named
                else (pattern_of(a)[0], pattern_of(a)[-1]),
            )
            for a in attractors
        ]
        found = list(ends(unfold(result, 3, read_markers(result.problem.model, given)), []))
        forks += len(found) > 1
        assert sum((Counter(own) for _, own in found), Counter()) == Counter(p for _, p in truth)
        for taken, own in found:
            fitting = Counter(p for pattern, p in truth if taken.items() <= pattern.items())
            assert Counter(own) <= fitting, seed
    assert forks > 10
