"""Attractors, and the network that they belong to, to and from JSON."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

from colomoto_modules.logic.function import is_input
from colomoto_modules.network.expression import evaluate
from colomoto_modules.network.model import Model, rule_of
from colomoto_modules.network.pacing import paced
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.expressions import expressions_of
from colomoto_modules.questions.problem import Problem, Settings, problem_of
from colomoto_modules.saving.fields import Field, Json
from colomoto_modules.saving.networks import read_bits, read_network, write_network
from colomoto_modules.supervision import checkpoint


def write_problem(problem: Problem) -> Json:
    model, names, rules = problem.model, problem.names, problem.rules
    ruled = (v for v in rules if not is_input(v, rules[v]) and names[v] not in problem.fixed)
    if any(names[v] not in model.expressions for v in ruled):
        model = Model(expressions_of(rules, names))  # A controlled module has only compiled rules.
    return {"network": write_network(model), "fix": problem.fixed}


def read_problem(root: Field, settings: Settings, start: Field | None = None) -> Problem:
    model = read_network(root["network"])
    names = set(model.variables)
    origin = None if start is None else read_bits(start, names)
    return problem_of(model, settings, read_bits(root["fix"], names), origin)


def write_attractor(attractor: SolvedAttractor) -> Json:
    checkpoint()
    return {
        "pattern": "".join(map(str, attractor.pattern.values())),
        "witness": "".join(map(str, attractor.witness)),
    }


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

    Only a variable marked "*" may move, and some must if any is marked.
    """

    def lanes(key: str, sign: str) -> dict[str, int]:
        marks = str.maketrans(dict.fromkeys("01*", "0") | {sign: "1"})
        columns = zip(*(field[key].of(str).translate(marks) for field in fields), strict=True)
        return {n: int("".join(c), 2) for n, c in zip(problem.names, columns, strict=True)}

    state, stars, every = lanes("witness", "1"), lanes("pattern", "*"), (1 << len(fields)) - 1
    wrong = moving = 0
    for name in paced(problem.names):
        if name in problem.fixed:
            moves = state[name] ^ every * problem.fixed[name]
        else:
            moves = state[name] ^ evaluate(rule_of(problem.model, name), state, 0, every)
        wrong |= moves & ~stars[name]
        moving |= moves
    return wrong | reduce(or_, stars.values()) & ~moving
