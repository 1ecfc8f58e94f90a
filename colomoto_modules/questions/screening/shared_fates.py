"""Finds the fates of mutants once for all those that the markers cannot tell apart."""

from collections.abc import Callable

from colomoto_modules.logic.rates import timed_ancestors
from colomoto_modules.questions.fates.initial import initial_states
from colomoto_modules.questions.fates.question import Fates, fates_of
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.rates import rates_of
from colomoto_modules.questions.screening.plan import Mutation, Plan

MAX_REMEMBERED = 10_000
"""Enough for all single mutants, which is what most double ones come down to."""


class SharedFates:
    """Leaves out the mutations that change no path of the markers and their ancestors.

    Those are the mutations of any other variable. And if all that are left hold variables at values
    that they keep in the wild type anyway, the mutant has the wild type's paths.
    """

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self._known: dict[frozenset[tuple[str, int]], Fates] = {}
        self._wild_type: tuple[set[int], dict[int, int]] | None = None

    def of(
        self,
        wild_type: Problem,
        mutation: Mutation,
        mutated: Callable[[Problem, Mutation], Problem],
    ) -> Fates:
        plan = self._plan
        assert plan.start is not None
        if mutation.edges:
            return fates_of(mutated(wild_type, mutation), plan.markers, plan.start, plan.method)
        self._wild_type = self._wild_type or wild_type.run(lambda: self._survey(wild_type))
        (ancestors, steady), number = self._wild_type, wild_type.number
        bits = {name: bit for name, bit in mutation.bits.items() if number[name] in ancestors}
        if all(steady.get(number[name]) == bit for name, bit in bits.items()):
            bits = {}
        if (fates := self._known.get(key := frozenset(bits.items()))) is None:
            mutant = mutated(wild_type, Mutation(bits, {}))
            fates = fates_of(mutant, plan.markers, plan.start, plan.method)
            if len(self._known) < MAX_REMEMBERED:
                self._known[key] = fates
        return fates

    def _survey(self, wild_type: Problem) -> tuple[set[int], dict[int, int]]:
        """The ancestors of the markers, and the values that no path from the start changes."""
        plan = self._plan
        assert plan.start is not None
        observed, watched = wild_type.with_readouts(plan.markers.readouts)
        rates = rates_of(wild_type, plan.method.rates)
        ancestors = set(timed_ancestors(observed.rules, rates, watched, {})[0])
        # Holding one bit of a multi-valued variable can change how its other bits start.
        for bits in wild_type.model.levels.values():
            own = {wild_type.number[bit] for bit in bits}
            ancestors |= set() if ancestors.isdisjoint(own) else own
        return ancestors, initial_states(wild_type, plan.start).constant_values(wild_type.rules)
