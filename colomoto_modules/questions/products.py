"""Lazy enumeration of a product of state sets."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TypeVar

from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.logic.function import Function
from colomoto_modules.network.levels import Pattern

Item = TypeVar("Item")


def states_of(
    base: dict[str, int], sets: Sequence[Function], names: Sequence[str]
) -> Iterator[dict[str, int]]:
    """``base`` with each combination of one state from each set."""
    state = dict(base)
    for changes in _odometer([partial(_states, diagram) for _, diagram in sets]):
        for i, bits in changes:
            state.update(zip(map(names.__getitem__, sets[i].variables), bits, strict=True))
        yield dict(state)


def cubes_of(
    base: dict[str, int], sets: Sequence[Function], names: Sequence[str]
) -> Iterator[Pattern]:
    """Disjoint cubes that cover the same states as :func:`states_of`."""
    cube: Pattern = dict(base)
    for changes in _odometer([partial(_cubes, diagram) for _, diagram in sets]):
        for i, values in changes:
            cube.update(zip(map(names.__getitem__, sets[i].variables), values, strict=True))
        yield dict(cube)


def _states(diagram: Diagram) -> Iterator[list[int]]:
    return (list(map(int, diagram.unrank(rank))) for rank in range(diagram.count()))


def _cubes(diagram: Diagram) -> Iterator[list[int | str]]:
    return ([cube.get(at, "*") for at in range(diagram.width)] for cube in diagram.cubes())


def _odometer(wheels: Sequence[Callable[[], Iterator[Item]]]) -> Iterator[list[tuple[int, Item]]]:
    """Like ``itertools.product``, but stores no wheel, and gives only the wheels that turned."""
    turning = [wheel() for wheel in wheels]
    yield [(i, next(wheel)) for i, wheel in enumerate(turning)]
    while True:
        changes: list[tuple[int, Item]] = []
        for i in reversed(range(len(wheels))):
            item = next(turning[i], None)
            if item is not None:
                yield [*changes, (i, item)]
                break
            turning[i] = wheels[i]()
            changes.append((i, next(turning[i])))
        else:
            return
