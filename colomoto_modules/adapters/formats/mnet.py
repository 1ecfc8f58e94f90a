"""bioLQM's and minibn's multi-valued text: ``A:2 <- B & !C:2``, where ``C:2`` means C >= 2."""

from functools import partial
from pathlib import Path
from typing import Any

from ...errors import ModelError, quote, warn
from ...network.expression import AND, FALSE, NEVER, NOT, OR, TRUE, XOR, Expression, names_in
from ...network.model import Model
from ...network.multivalued import MAX_LEVEL, MultivaluedNetwork, SizeLimit, Term
from ...network.renaming import is_plain, plain_name
from ...supervision import interruptible
from ..rules.parser import LOGIC, Grammar, Parser
from ..rules.thresholds import LevelNetwork, infix
from .lines import statements, unexpected, unwrapped
from .losses import Output, changed_names, dropped_extras, dropped_remarks, high_levels
from .sources import Document

# What a rule sets (``A`` or ``A:2``), its condition in the same notation, and its line.
Assignment = tuple[str, Expression, int | None]


_FORMAT = ".mnet"


def read(document: Document) -> Model:
    """The model of an .mnet file."""
    return _model(parse_assignments(document.text, LOGIC), document.name)


def parse_assignments(text: str, grammar: Grammar) -> list[Assignment]:
    """The lines of .mnet text."""
    parser = Parser(grammar)
    assignments: list[Assignment] = []
    for number, line in unwrapped(statements(text), grammar, "<-"):
        target, arrow, rule = line.partition("<-")
        if not arrow or not grammar.is_name(target.strip()):
            raise unexpected(line, "'name:level <- rule'", number)
        assignments.append((target.strip(), parser.parse(rule, number), number))
    return assignments


def from_multivalued(network: Any) -> Model:
    """The model of a ``minibn.MultiValuedNetwork``."""
    assignments: list[Assignment] = []
    for name, rules in network.items():
        if isinstance(rules, dict):
            rules = [(f"{_label(name)}:{level}", rule) for level, rule in sorted(rules.items())]
        elif not isinstance(rules, list | tuple):
            rules = [(name, rules)]
        for target, rule in rules or [(name, False)]:
            assignments.append((_label(target), expression_from_minibn(rule, network.ba), None))
    if not assignments:
        raise ModelError("the network holds no rule")
    return _model(assignments, None)


def _model(assignments: list[Assignment], source: str | None) -> Model:
    """A variable's highest level is the highest that a rule gives it.

    An input's is the highest that a rule tests.
    """
    maxima: dict[str, int] = {}
    lines: dict[str, int | None] = {}
    for target, _, line in interruptible(assignments):
        name, level = split_level(target, line)
        maxima[name] = max(maxima.get(name, 1), level)
        lines.setdefault(name, line)
    tests = {word: line for _, rule, line in interruptible(assignments) for word in names_in(rule)}
    for label, line in interruptible(tests.items()):
        name, level = split_level(label, line)
        if level == 0:
            cause = f"{quote(label)} would always hold: for level 0, write {quote('!' + name)}"
            raise ModelError(cause, line=line)
        if name not in lines:
            maxima[name] = max(maxima.get(name, 1), level)
        elif level > maxima[name]:
            warn(f"{quote(label)} never holds: no rule gives that level", source, line)
    network = MultivaluedNetwork(maxima, lines)
    for name, terms in build_terms(assignments, network).items():
        network.define(name, terms)
    return network.booleanize(source)


def build_terms(
    assignments: list[Assignment], network: MultivaluedNetwork
) -> dict[str, list[Term]]:
    """A variable goes to the level of the last of its rules that holds, or else to 0."""
    codes = FALSE, TRUE, NOT, AND, OR, XOR
    tests: dict[str | int, Expression] = {code: (code,) for code in codes}
    terms: dict[str, list[Term]] = {}
    for target, rule, line in reversed(assignments):
        condition: list[str | int] = []
        for token in interruptible(rule):
            if token not in tests:
                tests[token] = network.between(*split_level(str(token), line))
            elif len(tests[token]) > 1:
                network.spend(len(tests[token]))
            condition += tests[token]
        name, level = split_level(target, line)
        terms.setdefault(name, []).append((level, tuple(condition)))
    return terms


def split_level(label: str, line: int | None = None) -> tuple[str, int]:
    """The variable and the level in ``A:2``, or in ``A``, where it is 1."""
    name, colon, level = label.rpartition(":")
    if not colon:
        return label, 1
    if not (level.isdecimal() and len(level) < 9 and int(level) <= MAX_LEVEL):
        raise ModelError(f"the level in {quote(label)} must be from 0 to {MAX_LEVEL}", line=line)
    return name, int(level)


def _label(symbol: Any) -> str:
    """``A`` or ``A:2``, for each of the ways in which minibn holds them."""
    while hasattr(symbol, "obj"):
        symbol = symbol.obj
    return f"{symbol[0]}:{symbol[1]}" if isinstance(symbol, tuple) else str(symbol)


def expression_from_minibn(rule: Any, algebra: Any) -> Expression:
    """The postfix form of one of minibn's expression trees."""
    if isinstance(rule, str):
        return Parser(LOGIC).parse(rule)
    backwards: list[str | int] = []
    stack = [rule]
    while stack:
        node = stack.pop()
        if isinstance(node, algebra.Symbol):
            backwards.append(_label(node))
        elif isinstance(node, algebra.AND | algebra.OR):
            backwards += [AND if isinstance(node, algebra.AND) else OR] * (len(node.args) - 1)
            stack += node.args
        elif getattr(node, "operator", None) in ("!", "~"):
            backwards.append(NOT)
            stack += node.args
        elif isinstance(node, int) or node in (algebra.TRUE, algebra.FALSE):
            backwards.append(TRUE if node else FALSE)
        else:
            raise ModelError(f"{quote(str(node))} is not a rule")
    return tuple(reversed(backwards))


def write(model: Model, path: Path) -> Output:
    """An input gets the rule that keeps its level. There are no comments, as minibn reads none."""
    network = LevelNetwork(model, partial(plain_name, fits=_is_name))
    labels = {
        bit: (f"{node}:{level}" if name in model.levels else node,)
        for name, node in network.ids.items()
        for level, bit in enumerate(model.levels.bits(name), 1)
    }
    lines, limit = [], SizeLimit()
    for name in network.ids:
        bits = model.levels.bits(name)
        # Only a rule can say how many levels there are, so the highest always has one.
        conditions = {len(bits): NEVER} | network.conditions[name]
        for level, condition in sorted(conditions.items()):
            lines.append(f"{labels[bits[level - 1]][0]} <- {infix(condition, labels, limit)}\n")
    losses = [*changed_names(_FORMAT, network.renaming), *dropped_extras(_FORMAT, model)]
    losses += [*high_levels(model), *dropped_remarks(model.extras.curation)]
    return Output({path: "".join(lines).encode()}, losses)


def _is_name(name: str) -> bool:
    """bioLQM reads no name that starts with a digit."""
    return is_plain(name) and not name[0].isdigit()
