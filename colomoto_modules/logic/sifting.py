"""A better order for some BDDs, by sifting (Rudell 1993): each variable is tried at every level.

It works on copies in a small table of its own, where a swap costs nothing but its two levels.
"""

from collections.abc import Sequence

from colomoto_modules.logic.function import Function
from colomoto_modules.logic.node_table import NodeTable
from colomoto_modules.supervision import checkpoint

MOST_GROWTH = 1.05
"""A variable moves no further once the BDDs are this much larger than at its best level."""

CACHE = 256


def sifted(functions: Sequence[Function], order: Sequence[int], max_memory: int) -> list[int]:
    """The order, which the functions follow, with their variables in better places."""
    used = {v for function in functions for v in function.variables}
    variables = [v for v in order if v in used]
    table = NodeTable(max_memory, CACHE)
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
        checkpoint()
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
