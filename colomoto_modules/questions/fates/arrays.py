"""Bit lanes as numpy arrays, to drop, merge and count states."""

from collections.abc import Collection, Iterable
from typing import Any

Lanes = dict[int, int]
"""For each variable, the lanes in which it is on."""

Array = Any


def unpacked(columns: Collection[int], count: int) -> Array:
    """A row of ``count`` zeros and ones for each integer."""
    import numpy as np

    size = (count + 7) // 8
    data = np.frombuffer(b"".join([c.to_bytes(size, "little") for c in columns]), np.uint8)
    return np.unpackbits(data.reshape(len(columns), size), axis=1, count=count, bitorder="little")


def packed(variables: Iterable[int], bits: Array) -> Lanes:
    """The reverse of :func:`unpacked`, with a variable for each row."""
    import numpy as np

    rows = np.packbits(bits, axis=1, bitorder="little")
    return {
        v: int.from_bytes(row, "little") for v, row in zip(variables, map(bytes, rows), strict=True)
    }


def keys_of(bits: Array) -> Array:
    """Each column as a row of bytes, of which there is at least one."""
    import numpy as np

    keys = np.zeros((bits.shape[1], len(bits) // 8 + 1), np.uint8)
    keys[:, : (len(bits) + 7) // 8] = np.packbits(bits, axis=0, bitorder="little").T
    return keys


def distinct(keys: Array) -> tuple[Array, Array]:
    """The position of one row of each kind, and the kind of every row."""
    import numpy as np

    if keys.shape[1] <= 8:  # Integers sort much faster than bytes.
        whole = np.pad(keys, ((0, 0), (0, 8 - keys.shape[1]))).view("<u8")
    else:
        whole = keys.view(f"V{keys.shape[1]}")
    _, firsts, kinds = np.unique(whole.ravel(), return_index=True, return_inverse=True)
    return firsts, kinds
