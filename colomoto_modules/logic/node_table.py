"""The tables that hold BDD nodes, and the search for a better order of their levels.

A table reserves much memory and two threads, so tables are shared where their levels stay put.
"""

import gc
import os
import threading
from collections.abc import Sequence
from weakref import WeakSet

from oxidd.bcdd import BCDDManager

from ..budget import spend
from ..supervision import address_space_left, is_at_work, out_of_memory
from .function import Function

BYTES_PER_NODE = 64
"""A node, its entry in the unique table, and the scratch space of a count."""

# Collecting garbage clears the cache of operations, so it waits for this many nodes.
FIRST_COLLECTION = 1 << 21
# Levels move only if the table could hold this many times the nodes that are alive.
REORDER_GROWTH = 16
OVERHEAD_BYTES = 200 << 20
"""What a table reserves whatever its size: its cache, and a heap for each of its threads."""

# With less address space left, the library may end the process instead of raising an error.
LEAST_BYTES = 32 << 20

_tables: "WeakSet[NodeTable]" = WeakSet()
_lock = threading.Lock()


class NodeTable:
    """Every user takes its levels from 0, so the same function is stored once."""

    def __init__(self, max_memory: int, cache: int) -> None:
        if address_space_left() < 2 * max_memory:
            gc.collect()  # A traceback may be all that keeps an earlier table.
        left = address_space_left()
        spare = (left - min(OVERHEAD_BYTES, left / 2)) / 2
        if left < LEAST_BYTES:
            raise out_of_memory(max_memory)
        self.max_memory, self.cache = max_memory, cache
        self.capacity = min(max(int(min(max_memory, spare)) // BYTES_PER_NODE, 1024), 1 << 30)
        self.user = threading.current_thread()
        self._collect_at = min(FIRST_COLLECTION, self.capacity // 2)
        # oxidd gives its own thread a stack of 1 GiB, but operations run in the calling thread.
        usual = os.environ.get("OXIDD_STACK_SIZE")
        os.environ["OXIDD_STACK_SIZE"] = usual or str(1 << 20)
        try:
            self.manager = BCDDManager(self.capacity, min(cache, self.capacity // 8), 1)
        finally:
            if usual is None:
                del os.environ["OXIDD_STACK_SIZE"]

    def provide(self, levels: int) -> None:
        if (missing := levels - self.manager.num_vars()) > 0:
            self.manager.add_vars(missing)

    def collect_if_due(self) -> None:
        if self.manager.approx_num_inner_nodes() > self._collect_at:
            self._collect()

    def _collect(self) -> None:
        self.manager.gc()
        live = self.manager.num_inner_nodes()
        self._collect_at = min(max(3 * live, FIRST_COLLECTION), (live + self.capacity) // 2)

    def can_reorder(self) -> bool:
        """oxidd cannot recover from a table that fills up while levels move, so leave it room."""
        self._collect()
        return REORDER_GROWTH * self.manager.num_inner_nodes() <= self.capacity

    def is_free(self) -> bool:
        """Whether no other thread is at work here, and earlier results leave most of the room."""
        if self.user is not threading.current_thread() and is_at_work(self.user):
            return False
        if self.manager.approx_num_inner_nodes() > self.capacity // 4:
            self._collect()
        return self.manager.approx_num_inner_nodes() <= self.capacity // 4


def node_table(max_memory: int, variables: int, is_shared: bool) -> NodeTable:
    """A table for work on that many variables."""
    is_scarce = address_space_left() < 8 * max_memory
    cache = 1 << (20 if variables > 128 or is_scarce else 18 if variables > 32 else 16)
    if not is_shared:
        return NodeTable(max_memory, cache)
    with _lock:
        for table in _tables:
            if table.max_memory == max_memory and table.cache >= cache and table.is_free():
                table.user = threading.current_thread()
                return table
        table = NodeTable(max_memory, cache)
        _tables.add(table)
        return table


def _forget_all() -> None:
    """A forked process has none of the tables' threads, and may have inherited a held lock."""
    global _lock
    _tables.clear()
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_forget_all)


MOST_GROWTH = 1.05
"""A variable moves no further once the BDDs are this much larger than at its best level."""

# Moving levels uses no cache of operations, and clears it at each move.
SIFTING_CACHE = 256


STEPS_PER_SWAP = 1000
"""What it costs to move a variable by one level, in a table of the sizes that are sifted."""


def sifted(functions: Sequence[Function], order: Sequence[int], max_memory: int) -> list[int]:
    """The order, which the functions follow, with their variables in better places.

    This is sifting (Rudell 1993): each variable is tried at every level. It works on copies in a
    small table of its own, where a swap costs nothing but its two levels.
    """
    used = {v for function in functions for v in function.variables}
    variables = [v for v in order if v in used]
    table = NodeTable(max_memory, SIFTING_CACHE)
    table.provide(len(variables))
    manager = table.manager
    copies = {v: manager.var(i) for i, v in enumerate(variables)}
    roots = []
    for function in functions:
        out = [manager.false(), manager.true()]
        for position, low, high in function.diagram.nodes:
            out.append(copies[function.variables[position]].ite(out[high], out[low]))
        roots.append(out[function.diagram.root])
        del out
    if not table.can_reorder():
        return list(order)
    line = list(range(len(variables)))

    def size_with(i: int, level: int) -> int:
        spend(STEPS_PER_SWAP)
        line.remove(i)
        line.insert(level, i)
        manager.set_var_order(line)
        return manager.num_inner_nodes()

    for i in range(len(variables)):
        home = line.index(i)
        best = manager.num_inner_nodes(), 0, home
        for levels in (range(home + 1, len(line)), range(home - 1, -1, -1)):
            for level in levels:
                size = size_with(i, level)
                best = min(best, (size, abs(level - home), level))
                if size > MOST_GROWTH * best[0]:
                    break
        size_with(i, best[-1])
    better = (variables[i] for i in line)
    return [next(better) if v in used else v for v in order]
