"""Many states at once: one integer for each variable, with one bit, or *lane*, for each state.

One bitwise operation then acts on thousands of states. To drop, repeat or count lanes, they are
turned into NumPy arrays.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from random import Random
from typing import Any

from ..lazy import np
from ..supervision import interruptible
from .function import Function

Lanes = dict[int, int]
"""For each variable, the lanes in which it is on."""

Array = Any
"""A NumPy array."""


def all_lanes(count: int) -> int:
    """The integer in which each of so many lanes is on."""
    return (1 << count) - 1


def random_lanes(chance: float, count: int, random: Random) -> int:
    """Lanes that are each on with exactly this chance: a fair coin for each binary digit of it."""
    if chance == 1:
        return all_lanes(count)
    numerator, denominator = chance.as_integer_ratio()
    lanes = 0
    for digit in range(denominator.bit_length() - 1):
        fair = random.getrandbits(count)
        lanes = lanes | fair if numerator >> digit & 1 else lanes & fair
    return lanes


def random_members(states: Function, count: int, random: Random) -> Lanes:
    """Independent states of a set, each equally likely."""
    variables, diagram = states
    unrank = cache(diagram.unrank)
    rows = [unrank(random.randrange(diagram.count())) for _ in interruptible(range(count))]
    return to_lanes(rows, variables)


def to_lanes(rows: Sequence[str], variables: Sequence[int]) -> Lanes:
    """Turn states, spelt as bit strings over ``variables``, into lanes. The last gets lane 0.

    >>> to_lanes(["10", "11", "00"], [7, 8]) == {7: 0b110, 8: 0b010}
    True
    """
    text, width = "".join(rows), len(variables)
    return {v: int(text[position::width], 2) for position, v in enumerate(variables)}


def to_rows(lanes: Iterable[int], count: int) -> list[str]:
    """Turn ``count`` lanes back into bit strings.

    >>> to_rows([0b110, 0b010], 3)
    ['10', '11', '00']
    """
    text = "".join([format(column, f"0{count}b") for column in lanes])
    return [text[lane::count] for lane in range(count)]


def to_array(integers: Collection[int], count: int) -> Array:
    """A row of ``count`` booleans for each integer, lane 0 first.

    >>> to_array([0b011, 0b100], 3).tolist()
    [[True, True, False], [False, False, True]]
    """
    size = (count + 7) // 8
    data = np.frombuffer(b"".join([row.to_bytes(size, "little") for row in integers]), np.uint8)
    return unpacked(data.reshape(len(integers), size), count)


def to_integers(array: Array) -> list[int]:
    """The inverse of :func:`to_array`."""
    data = packed(array)
    whole, size = data.tobytes(), data.shape[1]
    return [int.from_bytes(whole[i * size : (i + 1) * size], "little") for i in range(len(data))]


def from_array(variables: Iterable[int], array: Array) -> Lanes:
    """The lanes of some variables, from an array that has a row for each."""
    return dict(zip(variables, to_integers(array), strict=True))


def lane_numbers(integer: int, count: int) -> Array:
    """The numbers of the lanes that are on."""
    return to_array([integer], count)[0].nonzero()[0]


def packed(array: Array) -> Array:
    """Rows of booleans, eight to a byte."""
    return np.packbits(np.ascontiguousarray(array), axis=1, bitorder="little")


def unpacked(array: Array, count: int) -> Array:
    """The inverse of :func:`packed`, for rows of ``count`` booleans."""
    return np.unpackbits(array, axis=1, count=count, bitorder="little").view(bool)


def state_keys(array: Array) -> Array:
    """The state of each lane as a row of bytes, of which there is at least one."""
    keys = np.zeros((array.shape[1], len(array) // 8 + 1), np.uint8)
    keys[:, : (len(array) + 7) // 8] = np.packbits(array, axis=0, bitorder="little").T
    return keys


def sortable(keys: Array) -> Array:
    """Each key as one value. Integers sort much faster than bytes."""
    if keys.shape[1] > 8:
        return keys.view(f"V{keys.shape[1]}").ravel()
    wide: Array = np.zeros((len(keys), 8), np.uint8)
    wide[:, : keys.shape[1]] = keys
    return wide.view("<u8").ravel()


def distinct(keys: Array) -> tuple[Array, Array]:
    """The position of one key of each kind, and the kind of every key. Kinds are sorted."""
    _, firsts, kinds = np.unique(sortable(keys), return_index=True, return_inverse=True)
    return firsts, kinds
