"""The inner loop of the simulator. Numba compiles it, and without Numba it runs as it is.

The possible moves are kept in groups of similar rates. A step draws a move as if each had the
largest rate of its group, and makes it with the chance that its own rate is of that one. This
*thinning* gives each move exactly its own rate, and no sum is ever updated, so none drifts.
"""

from typing import NamedTuple

import numpy as np

from .lanes import Array
from .machine_code import compiled

TINY_TOTAL = 2.0**-900
"""Floats near 0 have too few digits for a fair draw. A sum of rates below this is divided by it for
the draw, which is exact, as it is a power of two."""


class Tables(NamedTuple):
    """A network as arrays. There is a lookup for each variable, and then one for each marker.

    Attributes:
        nodes: For each node of the diagrams, the variable that it tests and its two children.
        entries: The tables, which give the node to go on from. Mostly that is an end.
        offsets: Where each lookup's table starts.
        first_reader: Where each variable's rows of ``readers`` start.
        readers: A variable, a lookup that reads it, and the variable's bit in that lookup's table.
        group: For each end, the group of its rate. Group 0 is for "no move", and is not kept up.
        share: For each end, its rate over the largest of its group.
        largest: That largest rate, for each group.
    """

    nodes: Array
    entries: Array
    offsets: Array
    first_reader: Array
    readers: Array
    group: Array
    share: Array
    largest: Array


@compiled
def fill_table(nodes: Array, ends: int, root: int, covered: Array) -> Array:
    """For each state of the ``covered`` variables, how far they lead from the root."""
    table: Array = np.zeros(1 << len(covered), np.uint32)
    for bits in range(len(table)):
        node, k = root, 0
        while node >= ends and k < len(covered):
            if covered[k] == nodes[node, 0]:
                node, k = nodes[node, 1 + (bits >> k & 1)], 0
            else:
                k += 1
        table[bits] = node
    return table


@compiled
def advance(
    tables: Tables,
    states: Array,
    clocks: Array,
    steps_left: Array,
    stops: Array,
    changes: Array,
    end: float,
    budget: int,
    random: np.random.Generator,
) -> int:
    """Move runs on to the time ``end``, one after another. Returns how many are done.

    After ``budget`` steps it returns early, and the next call goes on from the same place. Row
    ``k`` of ``changes`` gains what each marker has gained at ``stops[k]`` since the stop before.

    It has no helpers, because Numba counts references to every array that one is given, which
    makes the loop a fifth slower.
    """
    nodes, entries, offsets, first_reader, readers, group, share, largest = tables
    width, lookups, ends = states.shape[1], len(offsets), len(group)
    state: Array = np.zeros(width, np.uint8)
    place = offsets.copy()  # Of each lookup's present entry
    found: Array = np.zeros(lookups, np.uint32)  # The end that each lookup has come to
    members: Array = np.zeros((len(largest), width), np.uint32)  # The variables in each group
    sizes: Array = np.zeros(len(largest), np.uint32)
    position: Array = np.zeros(width, np.uint32)  # Of each variable in its group

    for run in range(len(states)):
        # Take up the run, and do every lookup.
        clock, steps = clocks[run], min(steps_left[run], budget)
        stop = np.searchsorted(stops, clock)
        sizes.fill(0)
        for v in range(width):
            state[v] = states[run, v]
        for lookup in range(lookups):
            place[lookup] = offsets[lookup]
        for k in range(len(readers)):
            place[readers[k, 1]] ^= readers[k, 2] * state[readers[k, 0]]
        for lookup in range(lookups):
            node = entries[place[lookup]]
            while node >= ends:
                node = nodes[node, 1 + state[nodes[node, 0]]]
            found[lookup] = node
            if lookup < width:
                new = group[node]
                members[new, sizes[new]], position[lookup] = lookup, sizes[new]
                sizes[new] += 1
            else:
                changes[stop, lookup - width] += node

        taken, is_over = 0, False
        while taken < steps:
            # Wait for the next step.
            total = 0.0
            for g in range(1, len(largest)):
                total += sizes[g] * largest[g]
            if total > 0 and end < np.inf:
                clock += random.standard_exponential() / total
            if total == 0 or clock >= end:
                is_over = True
                break
            taken += 1

            # One random number gives the group, then its member, and then whether that moves.
            scale = 1 / TINY_TOTAL if total < TINY_TOTAL else 1.0
            draw, g = random.random() * (total * scale), 1
            while g < len(largest) - 1 and draw >= sizes[g] * largest[g] * scale:
                draw -= sizes[g] * largest[g] * scale
                g += 1
            draw /= largest[g] * scale
            if draw >= sizes[g]:  # Only by rounding
                continue
            moved = members[g, np.uint32(draw)]
            if draw - np.uint32(draw) >= share[found[moved]]:
                continue

            # Move, and do the lookups that read this variable.
            state[moved] ^= 1
            for k in range(first_reader[moved], first_reader[moved + 1]):
                reader = readers[k, 1]
                place[reader] ^= readers[k, 2]
                before, after = found[reader], entries[place[reader]]
                while after >= ends:
                    after = nodes[after, 1 + state[nodes[after, 0]]]
                if after == before:
                    continue
                found[reader] = after
                if reader >= width:
                    while stops[stop] < clock:  # In growing strides, as stops may be millions.
                        stride = 1
                        while stop + 2 * stride < len(stops) and stops[stop + 2 * stride] < clock:
                            stride *= 2
                        stop += stride
                    changes[stop, reader - width] += 1 if after else -1
                    continue
                old, new = group[before], group[after]
                if old:  # The last of its group takes its position.
                    sizes[old] -= 1
                    last, gap = members[old, sizes[old]], position[reader]
                    members[old, gap], position[last] = last, gap
                if new:
                    members[new, sizes[new]], position[reader] = reader, sizes[new]
                    sizes[new] += 1

        # Put the run back.
        for v in range(width):
            states[run, v] = state[v]
        clocks[run] = clock
        steps_left[run] -= taken
        budget -= taken + width
        if not is_over and steps_left[run] > 0:
            stop = np.searchsorted(stops, clock)
            for lookup in range(width, lookups):  # The next call adds these again.
                changes[stop, lookup - width] -= found[lookup]
            return run
        if budget <= 0:
            return run + 1
    return len(states)
