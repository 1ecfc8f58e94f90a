"""Attractors, results and interventions, to and from JSON.

Of a result, the file holds the question, the counts and the first attractors.
"""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_

from ..adapters.rules.writer import write_expressions
from ..errors import LimitError
from ..logic.diagram import Diagram, trim
from ..logic.function import Function, is_input
from ..logic.state_set import OSCILLATES
from ..network.expression import evaluate, names_in
from ..network.model import Model, rule_of
from ..network.start import read_start
from ..questions.attractors.attractor import SolvedAttractor
from ..questions.attractors.listing import MAX_ROWS
from ..questions.attractors.selection import Known, Selection
from ..questions.conditions import Case, Condition, list_cases, shortest_ranges, with_owners
from ..questions.interventions.answer import Answer
from ..questions.problem import Problem, Settings, compile_problem, solving
from ..supervision import checkpoint, interruptible
from ..wording import counted, digits
from .document import Field, Json
from .networks import read_bits, read_formula, read_network, write_formula, write_network

MAX_LEVEL = 2**63 - 1
"""The most that a cell holds in the table of interventions."""

FROM_ATTRACTOR = "result from an attractor"

_VALUES = {"0": 0, "1": 1, "*": OSCILLATES}
_SIGNS = {value: sign for sign, value in _VALUES.items()}


def write_problem(problem: Problem) -> Json:
    model, names, rules = problem.model, problem.names, problem.rules
    ruled = (v for v in rules if not is_input(v, rules[v]) and names[v] not in problem.fixed)
    if any(names[v] not in model.expressions for v in ruled):
        # A controlled module has only compiled rules.
        model = Model(write_expressions(rules, names), levels=model.levels)
    return {"network": write_network(model), "fix": problem.fixed}


def read_problem(root: Field, settings: Settings, start: Field | None = None) -> Problem:
    model = read_network(root["network"])
    names = set(model.variables)
    origin = None if start is None else read_start(model, read_bits(start, names))
    return compile_problem(model, settings, read_bits(root["fix"], names), origin)


def write_attractor(attractor: SolvedAttractor) -> Json:
    checkpoint()
    pattern, witness = attractor.pattern.values(), attractor.witness
    return {"pattern": "".join(map(str, pattern)), "witness": "".join(map(str, witness))}


def read_attractors(fields: Sequence[Field], problem: Problem) -> list[SolvedAttractor]:
    attractors: dict[bytes, SolvedAttractor] = {}
    for field in fields:
        checkpoint()
        witness = bytes(map(int, _spelt(field["witness"], problem, "01")))
        pattern = _spelt(field["pattern"], problem, "01*")
        if any(sign not in ("*", str(bit)) for sign, bit in zip(pattern, witness, strict=True)):
            raise field.fault("has a witness that does not fit its pattern")
        if witness in attractors:
            raise field.fault("repeats an attractor")
        changing = {v for v, sign in enumerate(pattern) if sign == "*"}
        attractors[witness] = SolvedAttractor(problem, witness, changing)
    if fields and (wrong := _at_odds_with_rules(fields, problem)):
        raise fields[-wrong.bit_length()].fault("is not an attractor of the file's network")
    return list(attractors.values())


def _spelt(field: Field, problem: Problem, signs: str) -> str:
    text = field.of(str)
    if len(text) != len(problem.names) or text.strip(signs):
        raise field.fault(f"must have one of {', '.join(signs)} for each variable")
    return text


def _at_odds_with_rules(fields: Sequence[Field], problem: Problem) -> int:
    """A bit for each attractor, set if one step from its witness disproves its pattern.

    Only a variable marked "*" may move, and some must if any is marked. A marked variable is
    no input, and reads a marked one.
    """

    def lanes(key: str, sign: str) -> dict[str, int]:
        marks = str.maketrans(dict.fromkeys("01*", "0") | {sign: "1"})
        columns = zip(*(field[key].of(str).translate(marks) for field in fields), strict=True)
        return {n: int("".join(c), 2) for n, c in zip(problem.names, columns, strict=True)}

    state, stars, every = lanes("witness", "1"), lanes("pattern", "*"), (1 << len(fields)) - 1
    wrong = moving = 0
    for v, name in enumerate(interruptible(problem.names)):
        rule = problem.rules[v]
        regulators = () if is_input(v, rule) else rule.variables
        wrong |= stars[name] & ~reduce(or_, [stars[problem.names[u]] for u in regulators], 0)
        if name in problem.fixed:
            moves = state[name] ^ every * problem.fixed[name]
        else:
            moves = state[name] ^ evaluate(rule_of(problem.model, name), state, 0, every)
        wrong |= moves & ~stars[name]
        moving |= moves
    return wrong | reduce(or_, stars.values()) & ~moving


@solving("listing the attractors for the file", "lower limit")
def write_result(selection: Selection, limit: int) -> Json:
    """With the first ``limit`` attractors, or all if that is 0."""
    problem = selection.problem
    listed = min(limit or selection.count, selection.count)
    if listed > MAX_ROWS:
        raise LimitError(
            f"{counted(listed, 'attractor')} are too many for a file. "
            f"Give a limit of up to {MAX_ROWS:,}: the counts still cover all."
        )
    return {
        **write_problem(problem),
        "reachable_from": {problem.names[v]: bit for v, bit in problem.start.items()},
        **_write_start_sets(problem),
        "where": list(map(_write_condition, selection.asked)),
        "fixed_points_only": selection.fixed_only,
        "count": digits(selection.count),
        "fixed_points": digits(selection.fixed_points),
        "attractors": list(map(write_attractor, selection.take(range(listed)))),
    }


def read_result(root: Field, settings: Settings) -> Selection:
    problem = read_problem(root, settings, root["reachable_from"])
    if root["kind"].value == FROM_ATTRACTOR:
        problem = replace(problem, start_sets=_read_start_sets(root["start_sets"], problem))
    asked = [_read_condition(field, problem.model) for field in root["where"].elements()]
    count, fixed_points = (_read_count(root[key], problem) for key in ("count", "fixed_points"))
    first = read_attractors(root["attractors"].elements(), problem)
    steady = sum(attractor.is_fixed_point for attractor in first)
    if steady > fixed_points or len(first) - steady > count - fixed_points:
        raise root["count"].fault("and fixed_points do not fit the attractors that are listed")
    fixed_only = root["fixed_points_only"].of(bool)
    if fixed_only and count != fixed_points:
        raise root["count"].fault("must equal fixed_points, as only those count")
    if not (count or fixed_only or asked):
        raise root["count"].fault("must not be 0: every network has an attractor")
    return Selection(problem, asked, fixed_only, known=Known(count, fixed_points, first))


def _write_start_sets(problem: Problem) -> Json:
    """The file gets a kind of its own, or release 0.2.0 would read it with a wider start."""
    sets = []
    for variables, diagram in problem.start_sets:
        used, diagram = trim(diagram.nodes, diagram.root)  # Its root is then its last node.
        names = [problem.names[variables[position]] for position in used]
        sets.append({"variables": names, "nodes": list(map(list, diagram.nodes))})
    return {"kind": FROM_ATTRACTOR, "start_sets": sets} if sets else {}


def _read_start_sets(field: Field, problem: Problem) -> tuple[Function, ...]:
    free = {name for v, name in enumerate(problem.names) if v not in problem.start}
    sets = []
    for entry in field.elements():
        variables = []
        for name in entry["variables"].elements():
            free.remove(name.among(free, "a variable with no other start"))
            variables.append(problem.number[name.of(str)])
        nodes, tested = [], [len(variables)] * 2
        for node in entry["nodes"].elements():
            if len(node.of(list)) != 3:
                raise node.fault("must be a position and two nodes")
            position, low, high = (number.natural() for number in node.elements())
            if max(low, high) >= len(tested) or position >= min(tested[low], tested[high]):
                raise node.fault("must lead to earlier nodes, which test later positions")
            nodes.append((position, low, high))
            tested.append(position)
        states = Diagram(len(variables), tuple(nodes), len(nodes) + 1)
        if not states.count():
            raise entry.fault("must hold a state")
        sets.append(Function(tuple(variables), states))
    return tuple(sets)


def _read_count(field: Field, problem: Problem) -> int:
    """A number of attractors. No two share a state, and 2**n has at most n digits."""
    width = len(problem.names)
    if len(field.of(str).lstrip("0")) > width or (count := field.digits()) > 1 << width:
        raise field.fault("must be a whole number, and no more than the network has states")
    return count


def _write_condition(condition: Condition) -> Json:
    """Its meaning is written out, so that it does not hang on how the text is parsed."""
    return {
        "text": condition.text,
        "throughout": write_formula(condition.throughout),
        "choices": [
            [{name: _SIGNS[value] for name, value in case.items()} for case in cases]
            for cases in condition.choices
        ],
    }


def _read_condition(field: Field, model: Model) -> Condition:
    names = set(model.variables)
    throughout = read_formula(field["throughout"], names)
    choices = tuple(_read_choice(choice, model, names) for choice in field["choices"].elements())
    mentioned = [*names_in(throughout), *(name for cases in choices for name in cases[0])]
    return Condition(field["text"].of(str), with_owners(model, mentioned), throughout, choices)


def _read_choice(field: Field, model: Model, names: Collection[str]) -> tuple[Case, ...]:
    cases = tuple(
        {n: _VALUES[v.among(_VALUES, '"0", "1" or "*"')] for n, v in case.members(names).items()}
        for case in field.elements()
    )
    distinct = {frozenset(case.items()) for case in cases}
    if len(set(map(frozenset, cases))) != 1 or len(distinct) < len(cases):
        raise field.fault("must list different cases, all on the same variables")
    variables = [*model.levels.values(), *((name,) for name in cases[0])]
    bits = next((bits for bits in variables if set(bits) == set(cases[0])), ())
    listed = list_cases(bits, shortest_ranges(cases)) if bits else ()
    if distinct != {frozenset(case.items()) for case in listed}:
        raise field.fault("must list the cases of one variable that a list of values allows")
    return listed


def write_interventions(answer: Answer) -> Json:
    return {**answer.question(), "interventions": list(map(dict, answer.found))}


def read_interventions(root: Field) -> Answer:
    candidates = tuple(name.of(str) for name in root["candidates"].elements())
    place = {name: i for i, name in enumerate(candidates)}
    if len(place) < len(candidates):
        raise root["candidates"].fault("must list each name once")
    values = tuple(sorted(value.bit() for value in root["values"].elements()))
    if values not in ((0,), (1,), (0, 1)):
        raise root["values"].fault("must be [0], [1] or [0, 1]")
    max_size = root["max_size"].natural()

    def level(field: Field) -> int:
        if field.natural() > MAX_LEVEL or min(field.natural(), 1) not in values:
            raise field.fault("must be a level that the file's values allow")
        return field.natural()

    found: dict[tuple[tuple[str, int], ...], None] = {}
    for field in root["interventions"].elements():
        levels = field.members(place)
        held = tuple((n, level(levels[n])) for n in sorted(levels, key=place.__getitem__))
        if len(held) > max_size:
            raise field.fault("is larger than max_size")
        if held in found:
            raise field.fault("repeats an intervention")
        if () in found:
            raise field.fault("is not minimal, as the file says that none is needed")
        if len(held) < len(next(reversed(found), ())):
            raise field.fault("is smaller than the one before it")
        found[held] = None
    fixed = read_bits(root["fix"], None)
    return Answer(root["target"].of(str), fixed, candidates, values, max_size, tuple(found))
