"""mpbn, whose attractors are the minimal trap spaces."""

from colomoto_modules.adapters.subspaces import spell
from colomoto_modules.validation.claims import Question, TrapSpaces


def ask(question: Question) -> TrapSpaces:
    from mpbn import MPBooleanNetwork

    # The default of mpbn 4.3 is pyeda, which it does not install.
    spaces = MPBooleanNetwork(question.bnet, boolfunclib="aeon").attractors(limit=question.most)
    return TrapSpaces([spell(space, question.names) for space in spaces])
