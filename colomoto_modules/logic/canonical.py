"""An order of a network's variables that follows from the rules, whatever the names."""

from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.supervision import checkpoint

MAX_ROUNDS = 12


def canonical_order(rules: Rules) -> list[int]:
    """Copies of one network nearly always get matching orders. Where not, only time is lost.

    Variables are coloured by their rules, then by their neighbours' colours, and so on.
    """
    colours = {v: hash(rule.diagram) for v, rule in rules.items()}
    kinds = 0
    for _ in range(MAX_ROUNDS):
        checkpoint()
        if kinds == (kinds := len(set(colours.values()))) or kinds == len(rules):
            break
        readers = dict.fromkeys(rules, 0)
        for v, rule in rules.items():
            for position, u in enumerate(rule.variables):
                if u in readers:
                    readers[u] += hash((colours[v], position))
        colours = {
            v: hash((colours[v], readers[v], *[colours.get(u, 0) for u in rule.variables]))
            for v, rule in rules.items()
        }
    order: dict[int, None] = {}
    pending = sorted(rules, key=colours.__getitem__)
    while pending:
        v = pending.pop()
        if v in rules and v not in order:
            order[v] = None
            pending += rules[v].variables
    return list(order)


def renumbered(rule: Function, number: dict[int, int]) -> Function:
    """The rule over other numbers for its variables."""
    return Function(tuple([number[u] for u in rule.variables]), rule.diagram)
