"""A solution as a BDD: each attractor is one valuation of the choices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from colomoto_modules.caching import cached_property
from colomoto_modules.engines.native.solved import Solved
from colomoto_modules.engines.protocol import Conditions, Values
from colomoto_modules.logic.bdd import Bdd, and_exists
from colomoto_modules.logic.function import Function, Rules
from colomoto_modules.logic.lanes import to_lanes, to_rows
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.logic.weights import Arithmetic, TooWide, Weights

BITS = bytes.maketrans(b"01", b"\0\1")
MAX_STEPS = 200_000
MAX_PATTERNS = 20_000


@dataclass(frozen=True)
class Symbolic:
    """Some attractors of a task.

    Attributes:
        number: For each number of the task, the one that ``solved`` uses.
        size: How many variables the task has.
        followers: The rules that were added to ``solved``, in topological order.
        choices: Its domain, and the inputs that were added.
        dials: For a wire or an input, the choices that set its pattern: its value, and perhaps a
            switch that makes it oscillate.
    """

    solved: Solved
    number: dict[int, int]
    size: int
    followers: Rules
    choices: list[int]
    dials: dict[int, tuple[int, ...]]
    valid: Bdd

    @cached_property
    def count(self) -> int:
        return self.valid.sat_count(len(self.choices))

    def among(self, choices: Bdd) -> "Symbolic":
        return replace(self, valid=self.valid & choices)

    def narrowed(self, conditions: Conditions) -> "Symbolic":
        valid = self.valid
        for v, value in conditions.items():
            valid = self._where(valid, v, value)
        return self.among(valid)

    def _where(self, region: Bdd, v: int, value: int) -> Bdd:
        solved, space = self.solved, self.solved.space
        space.tidy()
        if v in self.dials:
            on, *switch = map(space.choice, self.dials[v])
            moving = space.any_of(switch)
            return region & (moving if value == OSCILLATES else ~moving & (on if value else ~on))
        v = self.number[v]
        if value != OSCILLATES:
            region &= solved.value(v) if value else ~solved.value(v)
        if region.satisfiable() and (region & solved.loose(v)).satisfiable():
            return region & (solved.changing(v) if value == OSCILLATES else ~solved.changing(v))
        return space.false if value == OSCILLATES else region

    def weights(self, slots: Sequence[tuple[int, Values]]) -> Weights:
        """Split by the patterns of the other slots, then read each share off wire by wire."""
        shares: list[tuple[dict[int, int], Bdd]] = [({}, self.valid)]
        for v, values in slots:
            if v not in self.dials:
                shares = [
                    ({**pattern, v: value}, share)
                    for pattern, region in shares
                    for value in values
                    if (share := self._where(region, v, value)).satisfiable()
                ]
                if len(shares) > MAX_PATTERNS:
                    raise TooWide
        arithmetic = Arithmetic(MAX_STEPS)
        total: Weights = 0
        for pattern, region in shares:
            total = arithmetic.add(total, self._share(slots, pattern, region, arithmetic))
        return total

    def _share(
        self,
        slots: Sequence[tuple[int, Values]],
        pattern: dict[int, int],
        region: Bdd,
        arithmetic: Arithmetic,
    ) -> Weights:
        """No two attractors differ in a wire's dials alone, once its pattern is given.

        So the dials are quantified away, and cases that leave the same choices become one.
        """
        space = self.solved.space
        dials = {v: space.choices(self.dials[v]) for v, _ in slots if v in self.dials}
        settings = {
            v: [self._where(space.true, v, x) for x in values] for v, values in slots if v in dials
        }
        width = len(self.choices) - sum(len(self.dials[v]) for v in dials)
        known: dict[tuple[int, Bdd], Weights] = {}

        def below(level: int, rest: Bdd) -> Weights:
            if level == len(slots) or not rest.satisfiable():
                return rest.sat_count(width)
            if (level, rest) not in known:
                space.tidy()
                v, values = slots[level]
                if v in dials:
                    cases = [and_exists(rest, setting, dials[v]) for setting in settings[v]]
                else:
                    cases = [rest if x == pattern[v] else space.false for x in values]
                children = tuple([below(level + 1, case) for case in cases])
                known[level, rest] = arithmetic.fork(level, children)
            return known[level, rest]

        return below(0, region)

    @cached_property
    def numbered(self) -> Function:
        """The valid choices as plain data."""
        return self.solved.space.export(self.valid, self.choices)

    def witnesses(self, ranks: Sequence[int]) -> list[bytes]:
        lanes = self.lanes(ranks)
        rows = to_rows([lanes[self.number[v]] for v in range(self.size)], len(ranks))
        return [row.encode().translate(BITS) for row in rows]

    def lanes(self, ranks: Sequence[int]) -> dict[int, int]:
        """The witnesses, over the numbers of ``solved``."""
        variables, diagram = self.numbered
        true = (1 << len(ranks)) - 1
        lanes = to_lanes([diagram.unrank(rank) for rank in ranks], variables)
        self.solved.family.reduction.lift_lanes(lanes, true)
        for v, rule in self.followers.items():
            lanes[v] = rule.on_lanes(lanes, true)
        return lanes
