"""Edge mutants: one target sees one of its regulators at a fixed level."""

import re
from collections.abc import Container, Mapping
from copy import copy
from typing import Any

from colomoto_modules.errors import ModelError
from colomoto_modules.network.assignment import bit_values, equals, unknown_name
from colomoto_modules.network.expression import FALSE, TRUE, Expression, names_in, substituted
from colomoto_modules.network.levels import by_level
from colomoto_modules.network.model import Edge, Model, Rate
from colomoto_modules.network.multivalued import bit_rule, thresholds_of
from colomoto_modules.network.table_rows import QUOTED_KEY, fix_in_row

ARROW = "->"
"""In text, an edge is such as ``Rb->E2F``."""

Fix = Mapping[Any, int | str]
"""As a user writes it: each key is a variable, or an edge ``(regulator, target)``."""

EdgeValues = dict[Edge, int]
"""For a Boolean regulator and a target, the value that the target sees."""


def key_in(text: str, known: Container[str] = ()) -> str | Edge:
    """The key of ``fix`` that some text stands for: an edge, unless it is a known or quoted name.

    >>> key_in("a->b"), key_in('"a->b"'), key_in("a->b->c", ["a->b", "c"])
    (('a', 'b'), 'a->b', ('a->b', 'c'))
    """
    if text in known:
        return text
    if quoted := QUOTED_KEY.fullmatch(text):
        name, target = (end.replace('""', '"') for end in quoted.groups(""))
        return (name, target) if target else name
    arrows = re.finditer(ARROW, text)
    edges = [(text[: arrow.start()].strip(), text[arrow.end() :].strip()) for arrow in arrows]
    return max(edges, key=lambda edge: sum(end in known for end in edge)) if edges else text


def key_text(key: object) -> str:
    """A key of ``fix`` as text."""
    return ARROW.join(map(str, key)) if isinstance(key, tuple) else str(key)


def split_fix(model: Model, fix: Mapping[Any, Any], argument: str) -> tuple[Fix, EdgeValues]:
    """What ``fix`` says of variables, as it is, and what it says of edges, checked.

    It may be a row of a screen, or of a table of interventions.
    """
    if not hasattr(fix, "items"):
        raise TypeError(f"{argument} must be a dict of name -> value, not {type(fix).__name__}")
    nodes: dict[str, Any] = {}
    edges: EdgeValues = {}
    for given, value in fix_in_row(model, fix).items():
        key = edge = _key_meant(model, given)
        if not isinstance(edge, tuple) or len(edge) != 2:
            if key in nodes and not equals(nodes[key], value):
                raise ModelError(f"{argument} gives {key} two values", model.source)
            nodes[key] = value
            continue
        regulator, target = edge
        bits = bit_values(model, {regulator: value}, argument)
        if target not in by_level(model, dict.fromkeys(model.variables, 0)):
            raise unknown_name(model, target, argument)
        if not regulates(model, edge):
            cause = f"{argument}: the rule of {target} does not read {regulator}"
            raise ModelError(f"{cause}. An edge is (regulator, target)", model.source)
        edges |= {(bit, target): seen for bit, seen in bits.items()}
    return nodes, edges


def _key_meant(model: Model, key: Any) -> Any:
    """Text read without the model, as by ``mutant_of``, makes an edge of a name like ATP->ADP."""
    if isinstance(key, str) and (ARROW in key or key.startswith('"')):
        return key_in(key, (*model.variables, *model.levels))
    if isinstance(key, tuple) and len(key) == 2:
        known = (*model.variables, *model.levels)
        if not (key[0] in known and key[1] in known and regulates(model, key)):
            return next((name for name in known if ARROW in name and key_in(name) == key), key)
    return key


def regulates(model: Model, edge: Edge) -> bool:
    """Whether the target's rule or rates mention the regulator, or did before an edge mutant."""
    regulator, target = edge
    read = {bit for bit, own in model.extras.edges if own == target}
    for formula in thresholds_of(model, target):
        read.update(names_in(formula))
    for bit in model.levels.get(target, (target,)):
        for rate in model.extras.rates.get(bit, ()):
            read.update(name for _, condition in rate[:-1] for name in names_in(condition))
    return not read.isdisjoint(model.levels.get(regulator, (regulator,)))


def without_unread_edges(model: Model, mutant: Fix) -> dict[Any, Any]:
    """A file's mutant may hold an edge that is drawn but that no rule reads. That has no effect."""
    return {
        key: value for key, value in mutant.items() if isinstance(key, str) or regulates(model, key)
    }


def with_edges(model: Model, edges: EdgeValues) -> Model:
    """The model in which each target reads constants in place of those regulators."""
    if not edges:
        return model
    seen: dict[str, dict[str, Expression]] = {}
    for (bit, target), value in edges.items():
        seen.setdefault(target, {})[bit] = (TRUE if value else FALSE,)
    mutant = copy(model)
    mutant.expressions, rates = dict(model.expressions), dict(model.extras.rates)
    for target, constants in seen.items():
        bits = model.levels.get(target, (target,))
        for k, formula in enumerate(thresholds_of(model, target), 1):
            mutant.expressions[bits[k - 1]] = bit_rule(bits, k, substituted(formula, constants))
        for bit in rates.keys() & bits:
            up, down = (rate_with(rate, constants) for rate in rates[bit])
            rates[bit] = up, down
    ruled = {bit for target in seen for bit in model.levels.get(target, (target,))}
    mutant.inputs = tuple(name for name in model.inputs if name not in ruled)
    mutant.extras = model.extras._replace(rates=rates, edges={**model.extras.edges, **edges})
    return mutant


def rate_with(rate: Rate, formulas: Mapping[str, Expression]) -> Rate:
    """A rate whose conditions have these formulas in place of some variables."""
    return tuple((value, substituted(condition, formulas)) for value, condition in rate)


def fixed_by_level(model: Model, fixed: Mapping[str, int | str]) -> dict[str, int | str]:
    """For display: the levels of the fixed variables, then those of the model's edge mutants."""
    by_target: dict[str, dict[str, int]] = {}
    for (bit, target), value in model.extras.edges.items():
        by_target.setdefault(target, {})[bit] = value
    return by_level(model, fixed) | {
        key_text((regulator, target)): level
        for target, bits in by_target.items()
        for regulator, level in by_level(model, bits).items()
    }


def fixed_bits(model: Model, fixed: Mapping[str, int]) -> dict[str, int]:
    """The same by Boolean variable, for files."""
    return {**fixed, **{key_text(edge): value for edge, value in model.extras.edges.items()}}
