from random import Random

import pytest

import colomoto_modules as cm
from colomoto_modules.logic import compiler
from colomoto_modules.logic.bdd import within_memory
from colomoto_modules.logic.compiler import ORDERS
from colomoto_modules.logic.diagram import Diagram, of_truth_table
from colomoto_modules.logic.function import Function
from colomoto_modules.network.expression import names_in
from tests.oracle import random_network, states_of, true_attractors

pytestmark = pytest.mark.many_solves

MEMORY = 64 << 20  # A bad order fills this at once, where it would take minutes to fill more.


def any_of(form, numbers=range(40)):
    return "(" + " | ".join(form.format(i, i + 1) for i in numbers) + ")"


def selects(i):
    return " & ".join(f"{'' if i >> k & 1 else '!'}s{k}" for k in range(6))


TANGLED = {
    "pairs": f"{any_of('a{}')} & {any_of('a{0} & b{0}')}",
    "pairs in the middle": f"{any_of('a{}')} & {any_of('a{0} ^ b{0}')} & {any_of('!b{}')}",
    "ladder": f"{any_of('a{} & a{}')} & {any_of('a{0} & b{0}')}",
    "shuffled chain": any_of("a{} & a{}", Random(0).sample(range(200), 200)),
    "multiplexer": any_of("d{}", range(64))
    + f" & ({' | '.join(f'd{i} & {selects(i)}' for i in range(64))})",
}


def compiled(rule, memory=MEMORY):
    network = cm.load({"out": rule})
    with within_memory(memory):
        function = compiler.compile_rules(network)[0]
    return [network.variables[v] for v in function.variables], function.diagram


@pytest.mark.parametrize("shape", TANGLED)
def test_a_rule_that_explodes_in_order_of_mention_gets_another(shape):
    names, diagram = compiled(TANGLED[shape])
    assert len(diagram.nodes) < 20 * len(names)


def test_a_rule_that_compiles_well_keeps_the_order_of_mention():
    rule = f"{any_of('a{}', range(8))} & {any_of('a{0} & b{0}', range(8))}"
    assert compiled(rule)[0] == [f"{letter}{i}" for letter in "ab" for i in range(8)]


def test_a_rule_with_no_good_order_meets_the_memory_limit():
    random = Random(0)
    rule = " ^ ".join("(a{} & a{})".format(*random.sample(range(60), 2)) for _ in range(600))
    with pytest.raises(cm.LimitError, match="memory limit of 1 MiB"):
        compiled(rule, 1 << 20)


@pytest.mark.parametrize("order", ORDERS)
def test_no_order_changes_the_attractors(order, monkeypatch):
    monkeypatch.setattr(compiler, "ORDERS", (order,))
    monkeypatch.setattr(compiler, "WIDEST_TRUTH_TABLE", 0)
    for seed in range(25):
        rules = random_network(Random(seed), 6)
        for rule in filter(names_in, cm.load(rules).expressions.values()):
            assert sorted(order(rule)) == sorted(names_in(rule))
        assert {states_of(a, rules) for a in cm.solve(rules)} == true_attractors(rules)


def test_equal_functions_get_equal_diagrams_from_a_table_and_from_a_restriction():
    random = Random(0)
    for _ in range(200):
        width = random.randint(0, 5)
        bits = random.getrandbits(1 << width) & random.getrandbits(1 << width)
        used, diagram = of_truth_table(width, bits)
        assert Diagram.from_bits(width, bits).restrict((None,) * width) == (used, diagram)
        for number in range(1 << width):
            state = [number >> shift & 1 for shift in reversed(range(width))]
            assert Function(used, diagram).at(state) == bits >> number & 1
