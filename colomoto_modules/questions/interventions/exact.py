"""The last word on a mutant: its attractors, from the solver."""

from collections.abc import Iterable

from colomoto_modules.decomposition.parts import Conditions
from colomoto_modules.logic.function import constant
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.model import Model
from colomoto_modules.questions.interventions.cone import Cone
from colomoto_modules.questions.problem import Settings, problem_of


class Referee:
    """Solves mutants of a cone, with the target as one more variable, which regulates nothing."""

    def __init__(self, cone: Cone, settings: Settings) -> None:
        self._cone = cone
        names = [*cone.names, "the target"]
        while names[-1] in cone.names:
            names[-1] += "'"
        blank = problem_of(Model({}, order=names), settings)
        self._problem = blank.on_its_own(dict(enumerate([*cone.rules, cone.target])))

    def bad_state(self, mutations: Iterable[int]) -> bytearray | None:
        """A state of an attractor that misses the target, if the mutant has one."""
        cone = self._cone
        held = {v: constant(bit) for m in mutations for v, bit in cone.mutations[m].items()}
        problem = self._problem.mutated({})
        rules, probe = problem.rules | held, len(cone.rules)

        def work() -> bytearray | None:
            attractors = problem.attractors_of(rules, [probe, *cone.watched])
            choices: list[list[Conditions]] = [[{probe: 1}], *cone.choices]
            for cases in choices:
                pending = [(attractors, cases, list(cases[0]))]
                while pending:
                    part, fitting, unread = pending.pop()
                    if part.count and not fitting:
                        state = bytearray(len(rules))
                        part.fill([0], [state])
                        return state[:probe]
                    if part.count and unread:
                        v = unread[0]
                        for value in (OSCILLATES, 1, 0):
                            left: list[Conditions] = [case for case in fitting if case[v] == value]
                            pending.append((part.narrowed({v: value}), left, unread[1:]))
            return None

        return problem.run(work)
