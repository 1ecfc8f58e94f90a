"""Control: a module under an upstream attractor ``a`` has the transitions of all its states.

flip_v(y) = exists x in a: flip_v(x, y)
"""

from colomoto_modules.logic.canonical import renumbered
from colomoto_modules.logic.cofactors import cofactor_classes, with_moves_of_all
from colomoto_modules.logic.function import Rules, under_state
from colomoto_modules.logic.graph import Module, targets_of
from colomoto_modules.logic.state_set import OSCILLATES, StateSet
from colomoto_modules.supervision import checkpoint


def propagate(rules: Rules) -> tuple[dict[int, int], Rules]:
    """The variables that constant rules decide, and the other rules with those values put in.

    A variable with a constant rule is a module with one attractor, so this is control by it.
    """
    constants = {v: rule.diagram.root for v, rule in rules.items() if not rule.variables}
    if not constants:
        return constants, rules
    targets = targets_of(rules)
    rest = {v: rule for v, rule in rules.items() if v not in constants}
    wave = list(constants)
    while wave:
        checkpoint()
        touched = {target: None for u in wave for target in targets[u] if target in rest}
        wave = []
        for v in touched:
            rest[v] = rest[v].restrict(constants)
            if not rest[v].variables:
                constants[v] = rest.pop(v).diagram.root
                wave.append(v)
    return constants, rest


def under_oscillation(rules: Rules, module: Module, states: StateSet) -> Rules:
    """The other variables' rules, controlled by an attractor of a source module."""
    place = {v: i for i, v in enumerate(module)}
    resting = {v: x for v, x in zip(module, states.pattern, strict=True) if x != OSCILLATES}
    rest = {v: rule for v, rule in under_state(rules, resting).items() if v not in place}
    for v, rule in rest.items():
        if regulators := [u for u in rule.variables if u in place]:
            classes = cofactor_classes(rule, regulators).items()
            met = [left for left, test in classes if states.pattern_of(renumbered(test, place))]
            rest[v] = with_moves_of_all(v, met)
    return rest
