"""Lanes as integers, which are quick to compute on, and as arrays, which are quick to rearrange."""

from collections.abc import Sequence
from typing import Any

import numpy as np

Array = Any
"""A NumPy array."""


def to_array(rows: Sequence[int], width: int) -> Array:
    """A row of booleans for each integer, lowest bit first.

    >>> to_array([0b011, 0b100], 3).tolist()
    [[True, True, False], [False, False, True]]
    """
    size = (width + 7) // 8
    data = np.frombuffer(b"".join([row.to_bytes(size, "little") for row in rows]), np.uint8)
    return unpacked(data.reshape(len(rows), size), width)


def to_integers(array: Array) -> list[int]:
    """The inverse of :func:`to_array`."""
    data = packed(array)
    whole, size = data.tobytes(), data.shape[1]
    return [int.from_bytes(whole[i * size : (i + 1) * size], "little") for i in range(len(data))]


def lanes_in(mask: int, width: int) -> Array:
    """The numbers of the bits that are set."""
    return np.flatnonzero(to_array([mask], width))


def packed(array: Array) -> Array:
    """Rows of booleans, eight to a byte."""
    return np.packbits(np.ascontiguousarray(array), axis=1, bitorder="little")


def unpacked(array: Array, width: int) -> Array:
    return np.unpackbits(array, axis=1, count=width, bitorder="little").view(bool)


def counts(rows: Array) -> Array:
    """How many bits each packed row has."""
    return _BITS[rows].sum(axis=1, dtype=int)


_BITS = np.array([byte.bit_count() for byte in range(256)], np.uint8)
