"""Seeded networks as compiled rules, beside their exhaustive state graphs."""

from functools import cache
from random import Random

import colomoto_modules as cm
from colomoto_modules.logic.compiler import compile_rules
from tests.oracle import random_network, state_graph

SEEDS = range(120)


@cache
def compiled(seed):
    """Variable ``i`` of the rules is position ``i`` of the graph's states."""
    text = random_network(Random(seed), 7)
    network = cm.load(text)
    assert network.variables == tuple(text)
    return compile_rules(network), state_graph(text)


def random_subspace(random, width):
    return {v: random.randint(0, 1) for v in range(width) if random.random() < 0.6}


def states_in(graph, values):
    return {state for state in graph if all(state[v] == bit for v, bit in values.items())}


def common_values(states):
    """The smallest subspace that holds some states."""
    columns = enumerate(zip(*states, strict=True))
    return {v: column[0] for v, column in columns if len(set(column)) == 1}


def flipped(state, v):
    return (*state[:v], 1 - state[v], *state[v + 1 :])


def aim(graph, state, v):
    """The value of a variable's rule."""
    return state[v] ^ graph.has_edge(state, flipped(state, v))
