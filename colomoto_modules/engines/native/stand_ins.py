"""A task as an ordinary network: small sources stand in for its wires, and probes are followers."""

from colomoto_modules.engines.protocol import Task
from colomoto_modules.logic.diagram import Diagram
from colomoto_modules.logic.function import Function, Rules, constant, identity
from colomoto_modules.logic.state_set import OSCILLATES

_NOT = Diagram.from_bits(1, 0b01)
_XOR = Diagram.from_bits(2, 0b0110)


def closed(task: Task) -> tuple[Rules, dict[int, tuple[int, ...]]]:
    """The network, and for each wire with several patterns the variables that choose among them.

    A variable that can always toggle controls its targets just as an oscillating wire does.
    """
    rules = dict(enumerate(task.rules + task.probes))
    dials: dict[int, tuple[int, ...]] = {}
    for v, values in enumerate(task.wires, task.first_wire):
        if len(values) == 1:
            rules[v] = Function((v,), _NOT) if OSCILLATES in values else constant(values[0])
        elif OSCILLATES in values:
            switch = v + len(task.wires)
            dials[v] = v, switch
            rules[v], rules[switch] = Function(dials[v], _XOR), identity(switch)
        else:
            rules[v], dials[v] = identity(v), (v,)
    return rules, dials
