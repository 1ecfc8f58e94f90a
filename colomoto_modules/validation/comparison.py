"""Holds a result against a tool's claim: states, BDDs of states, trap spaces or a count."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..adapters.pyboolnet import FREE, spell, states_within
from ..logic.bdd import Bdd, Space
from ..logic.function import Function
from ..questions.attractors.attractor import SolvedAttractor
from ..questions.attractors.selection import Selection
from ..supervision import checkpoint
from ..wording import counted, readable
from .tools import Families, FixedPoints, SingleStates, StateSets, TrapSpaces

MISSING = "it has an attractor through this state, and we have none"
EXTRA = "we have an attractor through this state, and it has none"
ONLY_OURS = "this state is in one of our attractors, but not in the matching one of the tool"
ONLY_THEIRS = "this state is in one of its attractors, but not in the matching one of ours"
TWICE = "we list the attractor through this state twice"

SAMPLE = 1000
"""Of a result too large to list, so many attractors are checked, which takes seconds."""


class Disagreement(Exception):
    """The result and the claim cannot both be right, as a state shows."""

    def __init__(self, reason: str, state: str | None) -> None:
        super().__init__(reason, state)
        self.reason = reason
        self.state = state


class Agreement(NamedTuple):
    """What was compared and how, and what the tool's view of the network leaves out."""

    extent: str
    manner: str
    findings: tuple[str, ...] = ()


def one_by_one(selection: Selection, manner: str = "state for state") -> Agreement:
    return Agreement(f"{counted(selection.count, 'attractor')}, {manner}", manner)


def with_state_sets(selection: Selection, claim: StateSets) -> Agreement:
    """Every attractor must have the same states on both sides."""
    names = selection.problem.names
    home = {state: i for i, states in enumerate(claim.attractors) for state in states}
    unmatched = dict(enumerate(claim.attractors))
    for attractor in selection:
        checkpoint()
        ours = {spell(state, names) for state in attractor.states()}
        if not (shared := ours & home.keys()):
            raise Disagreement(EXTRA, min(ours))
        if (theirs := unmatched.pop(home[min(shared)], None)) is None:
            raise Disagreement(TWICE, min(shared))
        if ours - theirs:
            raise Disagreement(ONLY_OURS, min(ours - theirs))
        if theirs - ours:
            raise Disagreement(ONLY_THEIRS, min(theirs - ours))
    if unmatched:
        raise Disagreement(MISSING, min(map(min, unmatched.values())))
    return one_by_one(selection)


def with_witnesses(selection: Selection, claim: SingleStates) -> Agreement:
    """Each attractor must hold exactly one of the tool's states, and no state may be left."""
    names = selection.problem.names
    attractors = list(selection)
    spans = [spell(attractor.pattern, names) for attractor in attractors]
    unmatched = set(range(len(claim.states)))
    for attractor, near in zip(attractors, states_within(spans, claim.states), strict=True):
        held = [i for i in near if _holds(attractor, claim.states[i])]
        if not held:
            cause = "none of its witnesses is in our attractor through this state"
            raise Disagreement(cause, spell(attractor.state, names))
        if len(held) > 1:
            reason = "this witness is in the same attractor of ours as another of its witnesses"
            raise Disagreement(reason, claim.states[held[1]])
        if held[0] not in unmatched:
            raise Disagreement(TWICE, claim.states[held[0]])
        unmatched.remove(held[0])
    if unmatched:
        raise Disagreement(MISSING, claim.states[min(unmatched)])
    return one_by_one(selection, "by witness and count")


def with_trap_spaces(selection: Selection, claim: TrapSpaces) -> Agreement:
    """The fixed points must be the same, and each minimal trap space must hold an attractor."""
    names = selection.problem.names
    attractors = list(selection)
    states = [spell(attractor.state, names) for attractor in attractors]
    members = states_within(claim.spaces, states)
    for space, inside in zip(claim.spaces, members, strict=True):
        if not inside:
            reason = "we have no attractor in its minimal trap space around this state"
            raise Disagreement(reason if FREE in space else MISSING, space.replace(FREE, "0"))
        if len(inside) > 1 and FREE not in space:
            raise Disagreement(TWICE, space)
        for i in inside:
            span = spell(attractors[i].pattern, names)
            if any(fixed not in (FREE, ours) for fixed, ours in zip(space, span, strict=True)):
                reason = "our attractor through this state leaves its minimal trap space"
                raise Disagreement(reason, states[i])
    points = {space for space in claim.spaces if FREE not in space}
    for attractor, state in zip(attractors, states, strict=True):
        if state not in points and FREE not in spell(attractor.pattern, names):
            raise Disagreement("this state is a fixed point for us, but not for the tool", state)
    findings = []
    if outside := len(states) - sum(map(len, members)):
        missed = counted(outside, "attractor")
        findings.append(f"it misses {missed} outside the minimal trap spaces")
    if crowded := [len(inside) for inside in members if len(inside) > 1]:
        spaces = counted(len(crowded), "minimal trap space")
        findings.append(f"it does not tell apart {sum(crowded):,} attractors in {spaces}")
    extent = counted(len(claim.spaces), "minimal trap space")
    extent += f", with {counted(len(points), 'fixed point')}"
    return Agreement(extent, "by minimal trap spaces", tuple(findings))


def with_fixed_points(selection: Selection, claim: FixedPoints) -> Agreement:
    """The numbers of fixed points must be the same."""
    ours, theirs = selection.fixed_points, claim.number
    if ours != theirs:
        gap = f"{readable(abs(ours - theirs))} {'more' if ours > theirs else 'fewer'}"
        raise Disagreement(f"it counts {counted(theirs, 'fixed point')}, and we have {gap}", None)
    detail = f"only the number of fixed points, {readable(ours)}"
    return Agreement(detail, "by the number of fixed points")


def _holds(attractor: SolvedAttractor, state: str) -> bool:
    checkpoint()
    bits = bytes(map(int, state))
    return bits == attractor.witness or attractor.holds(bits)


def with_families(selection: Selection, claim: Families, most_listed: int) -> Agreement:
    """Compare every attractor state for state; if there are too many, the count and a sample."""
    theirs = _Theirs(selection.problem.names, claim)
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

    def __init__(self, names: Sequence[str], claim: Families) -> None:
        self.names, self.inputs = names, claim.inputs
        self.space = space = Space(claim.order)
        self._copies = {v: space.state(v) for v in range(len(names))}
        self._claimed = [Function(claim.order, diagram) for diagram in claim.sets]
        self._left = [space.apply(family, self._copies) for family in self._claimed]

    def count(self, region: Bdd) -> int:
        """How many there are under some valuations of the inputs."""
        others = self.space.states(self._copies.keys() - set(self.inputs))
        valuations = (self.space.charge(family & region).exists(others) for family in self._left)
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
