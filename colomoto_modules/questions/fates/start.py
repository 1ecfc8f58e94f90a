"""Where walks begin: a chance of being on for each variable."""

from collections.abc import Collection, Iterator, Mapping
from math import prod
from numbers import Real
from random import Random
from typing import NamedTuple

from colomoto_modules.errors import ModelError
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.trap_spaces import free_variables
from colomoto_modules.network.assignment import range_in, unknown_name
from colomoto_modules.network.model import Model
from colomoto_modules.questions.fates.arrays import Array
from colomoto_modules.questions.problem import Problem

OTHERS = "*"
"""As a name in a start: every variable that it does not name."""


class Start(NamedTuple):
    """A distribution over states.

    Attributes:
        chances: Each variable's chance of being on.
        ladders: The bits of each multi-valued variable, from level 1 up: one is on only if those
            before it are. All else is independent.
    """

    chances: dict[int, float]
    ladders: list[list[int]]

    def steps(self, variables: Collection[int]) -> Iterator[tuple[int, int | None, float]]:
        """Each of these variables, one before it that must be on, and its chance if that one is."""
        alone = set(variables).difference(*self.ladders)
        for ladder in [*self.ladders, *([v] for v in sorted(alone))]:
            below, reached = None, 1.0
            for v in ladder:
                if v in variables:
                    yield v, below, reached and self.chances[v] / reached
                    below, reached = v, self.chances[v]

    def count(self, variables: Collection[int]) -> int:
        """How many states of these variables have a chance."""
        sizes: list[int] = []
        for _, below, chance in self.steps(variables):
            if below is None:
                sizes.append(1)
            sizes[-1] += 0 < chance < 1
        return prod(sizes)

    def states(self, variables: Collection[int]) -> tuple[Array, Array]:
        """Those states, as columns with a row for each variable, and the chance of each."""
        import numpy as np

        row = {v: i for i, v in enumerate(variables)}
        bits: Array = np.zeros((len(row), 1), np.uint8)
        chances: Array = np.ones(1)
        for v, below, chance in self.steps(variables):
            able = np.ones(len(chances), bool) if below is None else bits[row[below]] == 1
            if chance == 1:
                bits[row[v]] = able
            elif chance:
                raised = bits[:, able]
                raised[row[v]] = 1
                bits = np.hstack([bits, raised])
                chances = np.hstack([chances * (1 - chance * able), chances[able] * chance])
        return bits, chances

    def held(self, rules: Rules) -> dict[int, int]:
        """The variables that keep their value on every path from every start."""
        values = {v: int(self.chances.get(v, 0)) for v in rules}
        unsure = {v for v in rules if self.chances.get(v) not in (0, 1)}
        free = free_variables(rules, values, unsure)
        return {v: value for v, value in values.items() if v not in free}

    def draw(self, variables: Collection[int], count: int, random: Random) -> dict[int, int]:
        """Independent states, as lanes."""
        lanes: dict[int, int] = {}
        for v, below, chance in self.steps(variables):
            coins = _coins(chance, count, random)
            lanes[v] = coins if below is None else coins & lanes[below]
        return lanes


def start_of(problem: Problem, given: Mapping[str, object]) -> Start:
    """Check the start that a user gave. A fixed variable starts at its value, whatever is given."""
    model = problem.model
    if not hasattr(given, "items"):
        cause = f"start must be a dict of name -> value, not {type(given).__name__}"
        if isinstance(given, str):
            cause += f". For a state of the file, write network.initial_states[{given!r}]"
        raise TypeError(cause)
    named = dict(given.items())
    others = "*" if OTHERS in problem.number else named.pop(OTHERS, "*")
    if not any(others == value for value in ("*", 0, 1)):
        raise _refusal(model, f'"*", which stands for all others, must be 0 or 1, not {others!r}')
    for name in named:
        if name not in problem.number and name not in model.levels:
            raise unknown_name(model, name, "start")
    chances: dict[str, float] = {}
    for name, bits in model.levels.items():
        levels = _levels_of_ladder(problem, name, named, others)
        for k, bit in enumerate(bits, 1):
            chances[bit] = sum(level >= k for level in levels) / len(levels)
    for name in model.variables:
        if name not in chances:
            chances[name] = problem.fixed.get(name, _chance(model, name, named.get(name, others)))
    return Start(
        {problem.number[name]: chance for name, chance in chances.items()},
        [[problem.number[bit] for bit in bits] for bits in model.levels.values()],
    )


def _chance(model: Model, name: str, value: object) -> float:
    if isinstance(value, Real) and 0 <= float(value) <= 1:
        return float(value)
    if levels := _levels(value, 1):
        return sum(levels) / len(levels)
    raise _refusal(model, f'{name} must be 0, 1, a chance between them or "*", not {value!r}')


def _levels_of_ladder(
    problem: Problem, name: str, named: Mapping[str, object], others: object
) -> list[int]:
    """The levels at which a multi-valued variable may start. Its bits may be named too."""
    model, bits = problem.model, problem.model.levels[name]
    top = len(bits)
    is_named = not named.keys().isdisjoint([name, *bits])
    value = named.get(name, "*" if is_named else others)
    levels = _levels(value, top)
    if not levels:
        choices = f'a level from 0 to {top}, a range such as "1..{top}" or "*"'
        raise _refusal(model, f"{name} must be {choices}, not {value!r}")
    allowed = list(range(top + 1))
    for k, bit in enumerate(bits, 1):
        sides = _levels(named.get(bit, "*"), 1)
        if not sides:
            raise _refusal(model, f"{bit} is a level of {name}: give it 0 or 1, not {named[bit]!r}")
        levels = [level for level in levels if (level >= k) in sides]
        if bit in problem.fixed:
            allowed = [level for level in allowed if (level >= k) == problem.fixed[bit]]
    if not levels:
        clash = ", ".join(f"{n}={named[n]}" for n in (name, *bits) if n in named)
        example = f'{{"*": 0, "{name}": {named.get(name, top)!r}}}'
        advice = f"Give its level alone; to start all others at 0, write {example}"
        raise _refusal(model, f"no level of {name} has these bits: {clash}. {advice}")
    if not allowed:
        raise ModelError(f"fix: no level of {name} has these bits", model.source)
    return sorted({min(max(level, allowed[0]), allowed[-1]) for level in levels})


def _levels(value: object, top: int) -> list[int]:
    """The levels that a value stands for; none if it is not a level, a range or "*"."""
    ends = (0, top) if isinstance(value, str) and value == "*" else range_in(value, top)
    return list(range(ends[0], ends[1] + 1)) if ends else []


def _refusal(model: Model, cause: str) -> ModelError:
    return ModelError(f"start: {cause}", model.source)


def _coins(chance: float, count: int, random: Random) -> int:
    """Lanes that are each on with exactly this chance: a fair coin for each binary digit of it."""
    if chance == 1:
        return (1 << count) - 1
    numerator, denominator = chance.as_integer_ratio()
    lanes = 0
    for digit in range(denominator.bit_length() - 1):
        fair = random.getrandbits(count)
        lanes = lanes | fair if numerator >> digit & 1 else lanes & fair
    return lanes
