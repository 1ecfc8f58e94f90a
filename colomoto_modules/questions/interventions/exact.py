"""The last word on a mutant: its attractors, from the solver."""

from colomoto_modules.decomposition.parts import Conditions, Part
from colomoto_modules.logic.function import Function, Rules, constant
from colomoto_modules.logic.state_set import OSCILLATES
from colomoto_modules.network.model import Model
from colomoto_modules.questions.interventions.cone import Cone, Values
from colomoto_modules.questions.problem import Settings, problem_of


class Referee:
    """Solves mutants of a cone, with the target as one more variable, which regulates nothing."""

    def __init__(self, cone: Cone, settings: Settings) -> None:
        self._cone = cone
        self._rules = [*cone.rules, cone.target]
        self._probe = len(cone.rules)
        names = [*cone.names, "the target"]
        while names[-1] in cone.names:
            names[-1] += "'"
        blank = problem_of(Model({}, order=names), settings)
        self._problem = blank.on_its_own(dict(enumerate(self._rules)))
        self._known: dict[tuple[tuple[int, Function], ...], Values | None] = {}

    def bad_state(self, cube: Values) -> Values | None:
        """If an attractor in a closed cube misses the target: what matters of one of its states."""
        rules = self._what_matters(cube)
        key = tuple(rules.items())
        if key not in self._known:
            problem = self._problem.mutated({})
            wanted = [self._probe, *self._cone.watched]
            state = problem.run(lambda: self._witness(problem.attractors_of(rules, wanted)))
            self._known[key] = (
                None if state is None else {v: state[v] for v in rules if v != self._probe}
            )
        return self._known[key]

    def _what_matters(self, cube: Values) -> Rules:
        """The rules inside the cube, of the variables that still have a path to the target."""
        rules = {}
        pending = [self._probe, *self._cone.watched]
        while pending:
            if (v := pending.pop()) not in rules:
                rules[v] = constant(cube[v]) if v in cube else self._rules[v].restrict(cube)
                pending += rules[v].variables
        return dict(sorted(rules.items()))

    def _witness(self, attractors: Part) -> bytes | None:
        """A state of an attractor that fits no case of some choice."""
        choices: list[list[Conditions]] = [[{self._probe: 1}], *self._cone.choices]
        pending = [(attractors, cases, list(cases[0])) for cases in choices]
        while pending:
            part, fitting, unread = pending.pop()
            if part.count and not fitting:
                state = bytearray(len(self._rules))
                part.fill([0], [state])
                return bytes(state)
            if part.count and unread:
                v = unread[0]
                for value in (OSCILLATES, 1, 0):
                    left = [case for case in fitting if case[v] == value]
                    pending.append((part.narrowed({v: value}), left, unread[1:]))
        return None
