"""The native engine: bit sets for small tasks, and BDDs for all others."""

from collections import Counter, deque
from weakref import WeakValueDictionary

from ...budget import attempt, spend
from ...logic.bdd import Space
from ...logic.diagram import Diagram
from ...logic.function import Function, Rules, constant, identity, is_input, negation
from ...logic.graph import feedback_core, regulators_first, targets_of
from ...logic.ordering import canonical_order, variable_order
from ...logic.reachability import StartStates
from ...logic.state_set import OSCILLATES
from ...logic.subspaces import rules_inside_trap_space
from ..cases import CaseByCase, steps_for
from ..protocol import Names, Oscillation, Solution, Task
from .core import SolvedCore, solve_core
from .explicit import BitSetSearch
from .oscillation import changing_around, states_around
from .reachability import in_reach
from .solution import SymbolicSolution
from .tuning import Tuning

RECENT = 3
"""A solved core is kept while a result uses it, and for this many tasks more: the next mutant or
the next question often has the same one."""

ADDED_INPUTS = 16
"""Inputs that only followers read are added below the levels of the solved core. Each can double a
follower's BDD there, so more than this many are ordered and solved with the core."""

STEPS_PER_TASK_VARIABLE = 100
"""What it costs to find the core of a task, and to look it up among those that are solved."""

_XOR = Diagram.from_bits(2, 0b0110)


class NativeEngine:
    """Solves tasks of any size. Equal feedback is solved once, whatever its names."""

    def __init__(self, tuning: Tuning) -> None:
        self.limits = tuning
        self._cases = CaseByCase(BitSetSearch(tuning.small_variables))
        self._solved: WeakValueDictionary[tuple[tuple[Function, ...], bool], SolvedCore]
        self._solved = WeakValueDictionary()
        self._recent: deque[SolvedCore] = deque(maxlen=RECENT)

    def solve(self, task: Task, names: Names) -> Solution:
        if len(task.rules) > self.limits.small_variables:
            return self._symbolic(task)
        if task.cases > self.limits.small_cases:
            # Try BDDs first, and give up once they have cost as much as all cases would.
            with attempt(steps_for(task)):
                return self._symbolic(task)
        return self._cases.solve(task, names)

    def around(self, task: Task, state: bytes, names: Names, with_states: bool) -> Oscillation:
        if len(task.rules) <= self.limits.small_variables:
            return self._cases.around(task, state, names, with_states)
        rules, _ = with_boundary_inputs(task)
        variables = range(len(task.rules))
        if with_states:
            resting = {v: x for v, [x] in enumerate(task.wires, task.first_wire) if x != OSCILLATES}
            controlled = {v: task.rules[v].restrict(resting) for v in variables}
            states = states_around(Space(variable_order(rules)), controlled, state)
            pattern = dict(zip(states.variables, states.pattern, strict=True))
            return Oscillation(tuple([pattern[v] for v in variables]), states, states.variables)
        state += bytes([x & 1 for [x] in task.wires])
        rules = rules_inside_trap_space(rules, dict(enumerate(state)))
        moving = changing_around(rules, state, self.limits)
        return Oscillation(tuple([OSCILLATES if v in moving else state[v] for v in variables]))

    def reached(self, task: Task, start: StartStates) -> Solution:
        every = self._symbolic(task)
        number, core = every.number, feedback_core(dict(enumerate(task.rules)))
        rules = {number[v]: rule.renumbered(number) for v, rule in core.items()}
        origin = start.on({v: number[v] for v in core})
        return in_reach(every, rules, origin, task.fixed_only, self.limits)

    def _symbolic(self, task: Task) -> SymbolicSolution:
        """Solve the feedback core, unless that is done already, and add the rest below it."""
        spend(STEPS_PER_TASK_VARIABLE * (task.first_wire + len(task.wires)))
        rules, encoding = with_boundary_inputs(task)
        feedback, below = _split(rules)
        number = {v: i for i, v in enumerate(canonical_order(feedback))}
        key = tuple([rules[v].renumbered(number) for v in number]), task.fixed_only
        core = self._solved.get(key)
        if core is None:
            core = solve_core(dict(enumerate(key[0])), task.fixed_only, self.limits)
            self._solved[key] = core
        self._recent.append(core)
        choices, followers = sorted(core.network.domain), {}
        copies: Counter[Function | None] = Counter()
        for v in below:
            rule = None if is_input(v, rules[v]) else rules[v].renumbered(number)
            copies[rule] += 1
            number[v] = core.added(rule, copies[rule])
            if rule is None:
                choices.append(number[v])
            else:
                followers[number[v]] = rule
        encoding |= {v: (v,) for v, rule in enumerate(task.rules) if is_input(v, rule)}
        encoding = {v: tuple([number[u] for u in inputs]) for v, inputs in encoding.items()}
        every = SymbolicSolution(
            core, number, len(task.rules), followers, choices, encoding, core.valid
        )
        # The encoding of a wire that may oscillate allows both values at rest too.
        wires = enumerate(task.wires, task.first_wire)
        return every.narrowed(
            {v: patterns for v, patterns in wires if len(patterns) == 2 and OSCILLATES in patterns}
        )


def with_boundary_inputs(task: Task) -> tuple[Rules, dict[int, tuple[int, ...]]]:
    """A task as an ordinary network; and for each wire with several patterns, its input encoding.

    Probes become followers. A wire becomes a constant, an input, a variable that toggles, or one
    that toggles if a further input is on. A variable that can always toggle controls its targets
    just as an oscillating wire does. If a wire's only reader is a plain copy, that reader has the
    wire's pattern, and so takes its place.
    """
    rules = dict(enumerate(task.rules + task.probes))
    readers = targets_of(rules) if task.wires else {}
    encoding: dict[int, tuple[int, ...]] = {}
    for wire, patterns in enumerate(task.wires, task.first_wire):
        v, *others = readers[wire]
        if others or rules[v] != identity(wire):
            v = wire
        rules[wire] = identity(v)
        if len(patterns) == 1:
            rules[v] = negation(v) if OSCILLATES in patterns else constant(patterns[0])
        elif OSCILLATES in patterns:
            switch = wire + len(task.wires)
            encoding[wire] = v, switch
            rules[v], rules[switch] = Function(encoding[wire], _XOR), identity(switch)
        else:
            rules[v], encoding[wire] = identity(v), (v,)
    return rules, encoding


def _split(rules: Rules) -> tuple[Rules, list[int]]:
    """The feedback core; and the other variables, each soon after its regulators."""
    core = feedback_core(rules, with_inputs=False)
    others = [v for v in rules if v not in core]
    if sum(is_input(v, rules[v]) for v in others) > ADDED_INPUTS:
        return rules, []
    return core, [v for v in regulators_first(rules, reversed(others)) if v not in core]
