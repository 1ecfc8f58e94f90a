"""BoolNet's functions, which count how many of their arguments hold, as AND, OR and NOT."""

from collections.abc import Callable, Sequence
from functools import cache, reduce

from colomoto_modules.adapters.formats.conditions import NO, YES, Condition, both, either, postfix
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import AND, NOT, OR, Expression
from colomoto_modules.network.multivalued import Allowance, join

_Parse = Callable[[list[str]], Expression]


def at_least(count: int, members: Sequence[Expression]) -> Expression:
    """The condition that ``count`` or more members hold.

    Some k of them hold in the first half, and the rest in the second. Halving keeps this far
    shorter than a list of all the choices.
    """

    @cache
    def within(start: int, end: int, count: int) -> Condition:
        if not 0 < count <= end - start:
            return YES if count <= 0 else NO
        if end - start == 1:
            return Condition(str(start))
        middle = (start + end) // 2
        shares = range(max(0, count - (end - middle)), min(count, middle - start) + 1)
        cases = (both(within(start, middle, k), within(middle, end, count - k)) for k in shares)
        condition = reduce(either, cases)
        Allowance().spend(condition.size)
        return condition

    outline = postfix(within(0, len(members), count))
    parts = [members[int(token)] if isinstance(token, str) else (token,) for token in outline]
    Allowance().spend(sum(map(len, parts)))
    return tuple(token for part in parts for token in part)


def _sum_between(
    name: str, bounds: Callable[[int, int], tuple[int, int]]
) -> Callable[[list[list[str]], _Parse], Expression]:
    """A function whose last argument is a number. ``bounds`` gives the sums that it accepts."""

    def function(arguments: list[list[str]], parse: _Parse) -> Expression:
        *members, (number, *more) = arguments
        if not members or more or not (number.isdecimal() and len(number) < 10):
            raise ModelError(f"{name} ends with a whole number: write it as {name}(a, b, c, 1)")
        parsed = [parse(member) for member in members]
        low, high = bounds(int(number), len(parsed))
        enough = at_least(low, parsed)
        if high >= len(parsed):
            return enough
        return join(AND, [enough, (*at_least(high + 1, parsed), NOT)])

    return function


FUNCTIONS: dict[str, Callable[[list[list[str]], _Parse], Expression]] = {
    "all": lambda arguments, parse: join(AND, [parse(each) for each in arguments]),
    "any": lambda arguments, parse: join(OR, [parse(each) for each in arguments]),
    "maj": lambda arguments, parse: at_least(len(arguments) // 2 + 1, [*map(parse, arguments)]),
    "sumgt": _sum_between("sumgt", lambda number, most: (number + 1, most)),
    "sumlt": _sum_between("sumlt", lambda number, most: (0, number - 1)),
    "sumis": _sum_between("sumis", lambda number, most: (number, number)),
}
