"""A task as an ordinary network: small sources stand in for its wires, and probes are followers."""

from colomoto_modules.engines.protocol import Task
from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.logic.function import Function, Rules, constant, identity
from colomoto_modules.logic.graph import targets_of
from colomoto_modules.logic.state_set import OSCILLATES

_NOT = Diagram.from_bits(1, 0b01)
_XOR = Diagram.from_bits(2, 0b0110)


def closed(task: Task) -> tuple[Rules, dict[int, tuple[int, ...]]]:
    """The network, and for each wire with several patterns the variables that choose among them.

    A variable that can always toggle controls its targets just as an oscillating wire does. A
    wire's only reader, if it is a plain copy, has the wire's pattern, and so can be the source.
    """
    rules = dict(enumerate(task.rules + task.probes))
    readers = targets_of(rules) if task.wires else {}
    dials: dict[int, tuple[int, ...]] = {}
    for wire, values in enumerate(task.wires, task.first_wire):
        v, *others = readers[wire]
        if others or rules[v] != identity(wire):
            v = wire
        rules[wire] = identity(v)
        if len(values) == 1:
            rules[v] = Function((v,), _NOT) if OSCILLATES in values else constant(values[0])
        elif OSCILLATES in values:
            switch = wire + len(task.wires)
            dials[wire] = v, switch
            rules[v], rules[switch] = Function(dials[wire], _XOR), identity(switch)
        else:
            rules[v], dials[wire] = identity(v), (v,)
    return rules, dials
