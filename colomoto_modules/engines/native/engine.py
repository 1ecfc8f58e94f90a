"""The native engine: bit sets for small tasks, and BDDs for all others."""

from collections import Counter, deque
from math import prod
from weakref import WeakValueDictionary

from colomoto_modules.engines.cases import CaseByCase
from colomoto_modules.engines.native.bit_sets import BitSetSearch
from colomoto_modules.engines.native.order import variable_order
from colomoto_modules.engines.native.oscillation import changing_around, states_around
from colomoto_modules.engines.native.reach import in_reach
from colomoto_modules.engines.native.solved import Solved
from colomoto_modules.engines.native.stand_ins import closed
from colomoto_modules.engines.native.symbolic import Symbolic
from colomoto_modules.engines.native.tuning import Tuning
from colomoto_modules.engines.protocol import Names, Oscillation, Solution, Task
from colomoto_modules.logic import graph
from colomoto_modules.logic.bdd import Space
from colomoto_modules.logic.canonical import canonical_order, renumbered
from colomoto_modules.logic.function import Function, Rules, is_input
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.logic.trap_spaces import rules_inside_trap_space

RECENT = 3
"""Solved feedback is kept while a result uses it, and for this many tasks more."""

ADDED_INPUTS = 8
"""Inputs that are added after solving take the last BDD levels, which suits only a few."""


class NativeEngine:
    """Solves tasks of any size. Equal feedback is solved once, whatever its names."""

    def __init__(self, tuning: Tuning, max_memory: int) -> None:
        self.grain = tuning
        self._max_memory = max_memory
        self._cases = CaseByCase(BitSetSearch(tuning.small_variables))
        self._solved: WeakValueDictionary[tuple[tuple[Function, ...], bool], Solved]
        self._solved = WeakValueDictionary()
        self._recent: deque[Solved] = deque(maxlen=RECENT)

    def solve(self, task: Task, names: Names) -> Solution:
        few = prod(map(len, task.wires)) <= self.grain.small_cases
        if few and len(task.rules) <= self.grain.small_variables:
            return self._cases.solve(task, names)
        return self._symbolic(task)

    def around(self, task: Task, state: bytes, names: Names, with_states: bool) -> Oscillation:
        if len(task.rules) <= self.grain.small_variables:
            return self._cases.around(task, state, names, with_states)
        rules, _ = closed(task)
        if with_states:
            resting = {v: x for v, [x] in enumerate(task.wires, task.first_wire) if x != OSCILLATES}
            space = Space(variable_order(rules), self._max_memory)
            own = {v: rule.restrict(resting) for v, rule in enumerate(task.rules)}
            states = states_around(space, own, state)
            place = {v: i for i, v in enumerate(states.variables)}
            pattern = [states.pattern[place[v]] for v in own]
            pattern += [states.pattern_of(renumbered(probe, place)) for probe in task.probes]
            return Oscillation(tuple(pattern), states, states.variables)
        state += bytes([probe.at(state) for probe in task.probes] + [x & 1 for [x] in task.wires])
        rules = rules_inside_trap_space(rules, dict(enumerate(state)))
        moving = changing_around(rules, state, self.grain, self._max_memory)
        shown = range(task.first_wire)
        return Oscillation(tuple([OSCILLATES if v in moving else state[v] for v in shown]))

    def reached(self, task: Task, start: dict[int, int], steps: list[tuple[int, int]]) -> Solution:
        every = self._symbolic(task)
        number, rules = every.number, dict(enumerate(task.rules))
        loops = [m[0] for m in graph.strong_modules(rules) if graph.has_cycle(rules, m)]
        deciding = graph.upstream_of(rules, loops)
        return in_reach(
            every,
            {number[v]: renumbered(rules[v], number) for v in sorted(deciding)},
            {number[v]: bit for v, bit in start.items() if v in deciding},
            [(number[a], number[b]) for a, b in steps if a in deciding and b in deciding],
            self.grain.walks,
        )

    def _symbolic(self, task: Task) -> Symbolic:
        rules, dials = closed(task)
        heart, tail = _split(rules)
        number = {v: i for i, v in enumerate(canonical_order(heart))}
        key = tuple([renumbered(rules[v], number) for v in number]), task.fixed_only
        solved = self._solved.get(key)
        if solved is None:
            own = dict(enumerate(key[0]))
            solved = self._solved[key] = Solved(own, task.fixed_only, self.grain, self._max_memory)
        self._recent.append(solved)
        choices, followers = sorted(solved.family.domain), {}
        copies: Counter[Function | None] = Counter()
        for v in tail:
            rule = None if is_input(v, rules[v]) else renumbered(rules[v], number)
            copies[rule] += 1
            number[v] = solved.added(rule, copies[rule])
            if rule is None:
                choices.append(number[v])
            else:
                followers[number[v]] = rule
        dials |= {v: (v,) for v, rule in enumerate(task.rules) if is_input(v, rule)}
        dials = {v: tuple([number[u] for u in dial]) for v, dial in dials.items()}
        return Symbolic(solved, number, len(task.rules), followers, choices, dials, solved.valid)


def _split(rules: Rules) -> tuple[Rules, list[int]]:
    """The feedback with all that is above it; and the other variables, in topological order."""
    modules = graph.strong_modules(rules)
    loops = [m[0] for m in modules if graph.has_cycle(rules, m) and not is_input(m[0], rules[m[0]])]
    heart = graph.upstream_of(rules, loops)
    tail = [module[0] for module in modules if module[0] not in heart]
    if sum(is_input(v, rules[v]) for v in tail) > ADDED_INPUTS:
        return rules, []
    return {v: rule for v, rule in rules.items() if v in heart}, tail
