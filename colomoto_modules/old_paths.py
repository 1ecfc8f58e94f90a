"""Keeps old pickles opening. A pickle names a class or a function by the module that held it."""

import sys
from collections.abc import Callable
from types import ModuleType

from colomoto_modules.public import drop_in
from colomoto_modules.public.cross_validation import cross_validate
from colomoto_modules.public.decomposition import Decomposition, decompose
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.explanation import Explanation, Step
from colomoto_modules.public.factor import Factor
from colomoto_modules.public.network import Network, load
from colomoto_modules.public.results import Attractor, AttractorSet
from colomoto_modules.public.screening import heatmap, mutants, screen
from colomoto_modules.public.solving import solve
from colomoto_modules.questions.numbers import Count

GONE: dict[str, list[Callable[..., object] | type]] = {
    "adapters.engine": [Engine],
    "adapters.network": [Network],
    "api": [decompose, load, solve],
    "display.heat_map": [heatmap],
    "drop_in": [
        drop_in.attractors,
        drop_in.compute_attractors,
        drop_in.compute_attractors_tarjan,
        drop_in.fixpoints,
    ],
    "results": [],
    "results.attractor": [Attractor, Factor],
    "results.attractor_set": [AttractorSet],
    "results.decomposition": [Decomposition],
    "results.explanation": [Explanation, Step],
    "results.numbers": [Count],
    "screening": [],
    "screening.mutants": [mutants],
    "screening.screen": [screen],
    "validation.cross_validation": [cross_validate],
}
"""Each module that a release had and that is gone, with what users could pickle of it."""


def register() -> None:
    """Put a stand-in for each in ``sys.modules``.

    Python imports a package before it looks for a module in it. So this has run in time even if
    ``pickle.load`` is what first imports the package.
    """
    for path, members in GONE.items():
        module = ModuleType(f"{__package__}.{path}")
        vars(module).update({member.__name__: member for member in members})
        sys.modules[module.__name__] = module
