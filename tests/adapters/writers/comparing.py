"""Exports a network, reads it back, and compares the rules as functions."""

import warnings
from random import Random

import colomoto_modules as cm
from colomoto_modules.logic.compiler import compile_formulas
from colomoto_modules.logic.function import constant
from colomoto_modules.network.expression import AND, XOR, join, substituted
from colomoto_modules.network.model import rule_of
from tests.network.stepwise import as_ginml, random_tables

WITH_LEVELS = [".sbml", ".zginml", ".ginml", ".mnet"]
EXTENSIONS = [*WITH_LEVELS, ".bnd", ".bnet"]


def export(network, path, format=None):
    """The warnings of an export, without the path that starts them."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        network.export(path, format)
    return [str(each.message).removeprefix(f"{path}: ") for each in caught]


def round_trip(network, path):
    export(network, path)
    return cm.load(path)


def assert_same_rules(network, copy):
    """In every state that spells levels. Names may differ, so variables match by position."""
    assert len(copy.variables) == len(network.variables)
    values = {name: (name,) for name in network.variables}
    for bits in network.levels.values():
        values |= {bit: join(AND, zip(bits[:k])) for k, bit in enumerate(bits, 1)}
    in_copy = dict(zip(copy.variables, values.values(), strict=True))
    differences = {}
    for old, new in zip(network.variables, copy.variables, strict=True):
        ours = substituted(rule_of(network, old), values)
        theirs = substituted(rule_of(copy, new), in_copy)
        if ours != theirs:
            differences[old] = (*ours, *theirs, XOR)
    number = {name: v for v, name in enumerate(network.variables)}
    compiled = compile_formulas(list(differences.values()), number)
    assert [n for n, own in zip(differences, compiled, strict=True) if own != constant(0)] == []


def assert_survives(network, path):
    copy = round_trip(network, path)
    assert_same_rules(network, copy)
    old = dict(zip(copy.variables, network.variables, strict=True))
    if path.suffix in WITH_LEVELS:
        levels = [tuple(map(old.get, bits)) for bits in copy.levels.values()]
        assert sorted(levels) == sorted(network.levels.values())
    if path.suffix in (".sbml", ".zginml", ".ginml"):
        assert tuple(map(old.get, copy.inputs)) == network.inputs
    return copy


def with_levels(seed):
    """A random multi-valued network."""
    return cm.load(as_ginml(*random_tables(Random(seed), "abcd")))
