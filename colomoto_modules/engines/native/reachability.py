"""The attractors that paths reach from a start, for all values of the inputs at once.

A state reaches the witness of its kept values, so the question is which choices' kept values are
in reach. One closure would say, but with free inputs it is often far too large. So the choices are
decided a few at a time, each by a reason that is found for one of them and then tried on all:

- A path that leads to the kept values shows that the attractor is reached. Walks find most such
  paths, and a SAT solver the rare ones.
- A closure over a *block* of variables, while the others take any value that the trap space around
  the start allows, only adds transitions. An attractor whose witness it misses is not reached.
- Some attractor is reached under each valuation of the inputs, so the last one that may be, is.
"""

from collections.abc import Collection, Iterator, Mapping
from random import Random

from ...budget import Race, attempt
from ...logic.bdd import Bdd, and_exists
from ...logic.bounded_paths import BoundedPaths
from ...logic.function import Rules, is_input, under_state
from ...logic.graph import regulators_first, upstream_of
from ...logic.reachability import StartStates, block_closure
from ...logic.subspaces import Subspaces
from ...logic.walks import MovePath, path_towards
from .pruning import CandidatePairs
from .solution import SymbolicSolution
from .tuning import Tuning

HEAD_START = 400_000
"""Deciding attractors a few at a time races against one forward closure, after so many steps."""

CLOSURE_SHARE = 0.05
"""After the head start, the closure gets this share of the steps."""

FIRST_STEPS = 200_000
"""The first budget of a block's closure. Doubled after each round that decides nothing."""

FIRST_TRIES = 6
"""Restarts of a random walk in the first round. Doubled after each round that decides nothing."""


def in_reach(
    every: SymbolicSolution, rules: Rules, start: StartStates, fixed_only: bool, tuning: Tuning
) -> SymbolicSolution:
    """The attractors in reach. ``rules`` are those of the choices and of their ancestors."""
    known = every.core.in_reach
    key = frozenset(rules.items()), frozenset(start.values.items()), start.level_pairs, start.sets
    if key not in known:
        search = _Search(every, rules, start, fixed_only)
        if tuning.walks:
            race = Race[Bdd](HEAD_START, CLOSURE_SHARE)
            known[key] = race.run(search.by_reasons, search.by_closure)
        else:
            known[key] = search.by_closure()
    return every.among(known[key])


class _Search:
    """Decides the choices of a solved core.

    Attributes:
        reached: The choices that are known to be in reach.
        open: Those that are not decided yet.
    """

    def __init__(
        self, every: SymbolicSolution, rules: Rules, start: StartStates, fixed_only: bool
    ) -> None:
        self.space = space = every.core.space
        self.network = every.core.network
        self._inputs = {v: space.choice(v) for v in rules if is_input(v, rules[v])}
        order = regulators_first(rules, rules)
        self._rules = {v: rules[v] for v in order if v not in self._inputs}
        self._start, self._has_every_attractor = start, not fixed_only
        self._pairs, self._random = CandidatePairs(self.network), Random(0)
        self._domain = [*self._inputs, *self.network.kept]
        self.reached = space.false
        self.open = every.core.valid & self._starts(())
        self._trap = self._trap_space(space.true)
        kept = ((space.choice(v), v) for v in self._pairs.kept)
        inside = (copy.ite(self._trap.one[v], self._trap.zero[v]) for copy, v in kept)
        self._rule_out(~space.all_of([self.open, *inside]))

    def by_closure(self) -> Bdd:
        """Decide all that is open by the states in reach."""
        return self.reached | self._may_reach(self._rules, self.open, self.network.kept)

    def by_reasons(self) -> Bdd:
        steps, tries = FIRST_STEPS, FIRST_TRIES
        self._follow({}, [])
        while self.open.satisfiable():
            before = self.open
            self._decide(self.space.sample(before, self._domain, self._random), steps, tries)
            if self.open == before:
                steps, tries = 2 * steps, 2 * tries
        return self.reached

    def _starts(self, variables: Collection[int]) -> Bdd:
        """The start of some variables in their state copies, and of the inputs in choice copies."""
        copies = self._inputs | {v: self.space.state(v) for v in variables}
        return self._start.on({v: v for v in copies}).where(self.space, copies)

    def _trap_space(self, region: Bdd) -> Subspaces[Bdd]:
        """The smallest one around the start, under each valuation of the inputs."""
        space, values = self.space, self._start.values
        trap = Subspaces({}, {}, space.false, region)
        for v, copy in self._inputs.items():
            trap.zero[v], trap.one[v] = region & ~copy, region & copy
        for v in self._rules:
            trap.zero[v] = space.false if values.get(v) == 1 else region
            trap.one[v] = space.false if values.get(v) == 0 else region
        trap.close(self._rules, charge=space.charge)
        return trap

    def _accept(self, choices: Bdd) -> None:
        self.reached |= choices & self.open
        self.open &= ~choices

    def _rule_out(self, choices: Bdd) -> None:
        self.open &= ~choices
        if not (self._has_every_attractor and self.open.satisfiable()):
            return
        space, kept = self.space, self._pairs.choices
        possible = self.open | self.reached
        several = space.false  # The valuations under which two possible attractors differ
        width = len(self._domain)  # It includes the inputs that were added below the core.
        valuations = possible.exists(kept).sat_count(width) >> len(self._pairs.kept)
        if possible.sat_count(width) > valuations:
            for copy in map(space.choice, self._pairs.kept):
                both = and_exists(possible, copy, kept) & and_exists(possible, ~copy, kept)
                several = space.charge(several | both)
        self._accept(~several)

    def _decide(self, sample: Bdd, steps: int, tries: int) -> None:
        """Seek a reason for one choice, and apply it to all."""
        trap = self._trap
        lifts = self.network.lifted(sample, self._rules)
        witness = {v: int(lifts[v].satisfiable()) for v in self._rules}
        free = {v for v in self._rules if (trap.free(v) & sample).satisfiable()}
        held = {v: int((on & sample).satisfiable()) for v, on in trap.one.items() if v not in free}
        moving = under_state(self._rules, held)
        kept = [v for v in self.network.kept if v in free]
        needed = upstream_of(moving, kept)
        moving = {v: rule for v, rule in moving.items() if v in needed}
        start = self._start._replace(values=self._start.values | held).on({v: v for v in trap.one})
        first, path, missed = path_towards(moving, start, witness, kept, tries, self._random)
        if not missed:
            self._follow(first, path)
            return
        for block in _growing(moving, missed):
            verdict = None
            with attempt(steps):
                verdict = self._may_reach(block, sample, block).satisfiable()
            if verdict is None:
                paths = BoundedPaths(moving, start.on({v: v for v in moving}))
                self._follow_rare(paths, {v: witness[v] for v in kept}, sample, steps)
                return
            if not verdict:
                self._rule_out(sample)
                self._rule_out_by(self._shrunk(block, sample, steps), sample, steps)
                return
        # The last block had every variable that matters, so its closure was exact.
        self._accept(sample)

    def _follow_rare(
        self, paths: BoundedPaths, goal: dict[int, int], sample: Bdd, steps: int
    ) -> None:
        """Ask a SAT solver for the path that the walks may have missed."""
        found = None
        with attempt(4 * steps):
            found = paths.path_into([goal])
        if found:
            self._accept(sample)
            self._follow(*found)

    def _follow(self, first: Mapping[int, int], path: MovePath) -> None:
        """Take a path for all open choices, then go straight for each witness, and see who arrives.

        An update is made only where the rule allows it, so each choice follows a real path. A
        variable that the start leaves open begins as in ``first``, or else as in the witness.
        """
        space, region = self.space, self.open
        if not region.satisfiable():
            return
        goal = self.network.lifted(region, self._rules)
        state = {v: copy & region for v, copy in self._inputs.items()}
        for v in self._rules:
            bit = self._start.values.get(v, first.get(v))
            state[v] = goal[v] if bit is None else region if bit else space.false
        may_start = self._start.where(space, state)
        for v, bit in path:
            target = space.apply(self._rules[v], state) & region
            state[v] = state[v] | target if bit else state[v] & target
        stale = set(self._rules)
        while stale:
            moved: set[int] = set()
            for v, rule in self._rules.items():
                if state[v] != goal[v] and (v in stale or not moved.isdisjoint(rule.variables)):
                    target = space.apply(rule, state) & region
                    after = goal[v].ite(state[v] | target, state[v] & target)
                    if after != state[v]:
                        state[v] = after
                        moved.add(v)
            stale = {v for v, rule in self._rules.items() if not moved.isdisjoint(rule.variables)}
        arrived = (state[v].equiv(space.choice(v)) for v in self._pairs.kept)
        self._accept(space.all_of([region & may_start, *arrived]))

    def _may_reach(self, block: Collection[int], region: Bdd, compared: Collection[int]) -> Bdd:
        """The choices of a region whose witness, on the ``compared`` variables, a block reaches."""
        space, trap = self.space, self._trap
        if not region.satisfiable():
            return region
        valuations = region.exists(self._pairs.choices)
        rules = {v: self._rules[v] for v in block}
        values = {u: trap.one[u] & valuations for v in block for u in rules[v].variables}
        start = self._starts(rules) & valuations
        states = block_closure(space, rules, start, lambda u: trap.free(u) & valuations, values)
        states = states.exists(space.states(v for v in rules if v not in compared)) & region
        lifts = self.network.lifted(region, compared)
        for v in space.bottom_up(compared):
            is_lift = lifts[v].equiv(space.state(v))
            states = space.charge(and_exists(states, is_lift, space.state(v)))
        return states

    def _shrunk(self, block: list[int], sample: Bdd, steps: int) -> list[int]:
        """A part of the block that still misses the sample. Smaller ones rule out more at once."""
        size = len(block) // 2
        while size:
            for end in range(len(block), 0, -size):
                smaller = block[: max(end - size, 0)] + block[end:]
                with attempt(steps):
                    if not self._may_reach(smaller, sample, smaller).satisfiable():
                        block = smaller
            size //= 2
        return block

    def _rule_out_by(self, block: list[int], sample: Bdd, steps: int) -> None:
        """Apply a block to all open choices; if that is too much, to those nearer the sample."""
        inputs = self._random.sample(list(self._inputs.values()), len(self._inputs))
        same = [copy if (copy & sample).satisfiable() else ~copy for copy in inputs]
        for shared in dict.fromkeys(len(same) * quarters // 4 for quarters in range(5)):
            region = self.space.all_of([self.open, *same[:shared]])
            possible = None
            with attempt(4 * steps):
                possible = self._may_reach(block, region, block)
            if possible is not None:
                self._rule_out(region & ~possible)
                return


def _growing(rules: Rules, seeds: Collection[int]) -> Iterator[list[int]]:
    """Blocks: the seeds, then with their regulators, and so on. The last has all of the rules."""
    block = list(seeds)
    while True:
        yield block
        wider = list(dict.fromkeys([*block, *(u for v in block for u in rules[v].variables)]))
        if len(block) == len(rules):
            return
        block = wider if len(wider) > len(block) else list(dict.fromkeys([*block, *rules]))
