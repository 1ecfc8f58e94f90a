"""Holds a result against state sets given as BDDs, which may be too large to list."""

from collections.abc import Iterable, Sequence

from colomoto_modules.adapters.subspaces import spell
from colomoto_modules.logic.bdd import Bdd, Space
from colomoto_modules.logic.function import Function
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.numbers import counted, readable
from colomoto_modules.questions.selection import Selection
from colomoto_modules.validation.claims import Families
from colomoto_modules.validation.comparison import (
    EXTRA,
    MISSING,
    ONLY_OURS,
    ONLY_THEIRS,
    TWICE,
    Agreement,
    Disagreement,
    one_by_one,
)

SAMPLE = 1000


def with_families(selection: Selection, claim: Families, most_listed: int) -> Agreement:
    """Compare every attractor state for state; if there are too many, the count and a sample."""
    theirs = _Theirs(selection.problem.names, claim, selection.problem.settings.max_memory)
    count, claimed = selection.count, theirs.count(theirs.space.true)
    few, region = selection, theirs.space.true
    if count != claimed:
        few, region = _narrowed(selection, theirs, most_listed)
    if few.count <= most_listed:
        theirs.remove(few)
        theirs.expect_none_left(region)
    if count != claimed:
        reason = f"it has {counted(claimed, 'attractor')}, and we have {readable(count)}"
        raise Disagreement(f"{reason}: too many to search for a state that shows it", None)
    if count <= most_listed:
        return one_by_one(selection)
    size = min(SAMPLE, most_listed)
    theirs.remove(selection.sample(size, seed=0))
    sample = f"a sample of {size:,} state for state"
    return Agreement(f"the count of {readable(count)}, and {sample}", f"by count and {sample}")


def _narrowed(selection: Selection, theirs: "_Theirs", most: int) -> tuple[Selection, Bdd]:
    """Set inputs until few attractors remain, keeping to values under which the counts differ."""
    region = theirs.space.true
    for v in theirs.inputs:
        if selection.count <= most:
            break
        on, literal = selection.where({theirs.names[v]: 1}), theirs.space.state(v)
        if on.count != theirs.count(region & literal):
            selection, region = on, region & literal
        else:
            selection, region = selection.where({theirs.names[v]: 0}), region & ~literal
    return selection, region


class _Theirs:
    """The tool's attractors that none of ours has matched yet."""

    def __init__(self, names: Sequence[str], claim: Families, max_memory: int) -> None:
        self.names, self.inputs = names, claim.inputs
        self.space = space = Space(claim.order, max_memory)
        self._copies = {v: space.state(v) for v in range(len(names))}
        self._claimed = [Function(claim.order, diagram) for diagram in claim.sets]
        self._left = [space.apply(family, self._copies) for family in self._claimed]

    def count(self, region: Bdd) -> int:
        """How many there are under some valuations of the inputs."""
        others = self.space.states(self._copies.keys() - set(self.inputs))
        valuations = (self.space.spend(family & region).exists(others) for family in self._left)
        return sum(bdd.sat_count(len(self.inputs)) for bdd in valuations)

    def remove(self, attractors: Iterable[SolvedAttractor]) -> None:
        """Match each attractor with one of the tool's that has the same states."""
        matched = set()
        for attractor in attractors:
            bits, state = attractor.witness, spell(attractor.state, self.names)
            i = next((i for i, family in enumerate(self._claimed) if family.at(bits)), None)
            if i is None:
                raise Disagreement(EXTRA, state)
            valuation = self._cube(bits, self.inputs)
            if (i, valuation) in matched:
                raise Disagreement(TWICE, state)
            matched.add((i, valuation))
            ours, theirs = self._states_of(attractor), self._left[i] & valuation
            self._expect_empty(ours & ~theirs, ONLY_OURS)
            self._expect_empty(theirs & ~ours, ONLY_THEIRS)
            self._left[i] &= ~valuation

    def expect_none_left(self, region: Bdd) -> None:
        for family in self._left:
            self._expect_empty(family & region, MISSING)

    def _states_of(self, attractor: SolvedAttractor) -> Bdd:
        factors = attractor.sets
        steady = self._copies.keys() - {v for factor in factors for v in factor.variables}
        moving = (self.space.apply(factor, self._copies) for factor in factors)
        return self.space.all_of([self._cube(attractor.witness, steady), *moving])

    def _cube(self, state: bytes, variables: Iterable[int]) -> Bdd:
        copies, ordered = self._copies, self.space.bottom_up(variables)
        return self.space.all_of(copies[v] if state[v] else ~copies[v] for v in ordered)

    def _expect_empty(self, states: Bdd, reason: str) -> None:
        if states.satisfiable():
            variables, diagram = self.space.export(states, self._copies)
            bits = sorted(zip(variables, diagram.unrank(0), strict=True))
            raise Disagreement(reason, "".join(bit for _, bit in bits))
