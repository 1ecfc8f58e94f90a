from random import Random

from colomoto_modules.logic.function import identity, negation
from colomoto_modules.logic.ordering import canonical_order, spectral_order, variable_order
from tests.logic.compiled import SEEDS, compiled


def test_each_order_has_every_variable_once():
    for seed in SEEDS[::6]:
        rules, _ = compiled(seed)
        orders = variable_order(rules), canonical_order(rules), spectral_order(list(rules), rules)
        assert all(sorted(order) == list(rules) for order in orders)


def test_a_shuffled_copy_gets_the_same_rules_in_canonical_order():
    def canonical(rules):
        number = {v: i for i, v in enumerate(canonical_order(rules))}
        return [rules[v].renumbered(number) for v in number]

    ring = {v: identity(v - 1) if v else negation(19) for v in range(20)}
    number = Random(0).sample(range(20), 20)
    copy = dict(sorted((number[v], rule.renumbered(number)) for v, rule in ring.items()))
    assert canonical(copy) == canonical(ring)


def test_the_spectral_order_unfolds_a_chain():
    chain = {v: identity(max(v - 1, 0)) for v in range(12)}
    order = spectral_order(Random(0).sample(range(12), 12), chain)
    assert order in (list(chain), list(chain)[::-1])
