"""Keeps old pickles opening. A pickle names a class or a function by the module that held it."""

import sys
from types import ModuleType

from colomoto_modules.display import fates, picture, words
from colomoto_modules.network import model
from colomoto_modules.public import drop_in
from colomoto_modules.public.cross_validation import cross_validate
from colomoto_modules.public.decomposition import Decomposition, decompose
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.explanation import Explanation, Step
from colomoto_modules.public.network import Network, example, load
from colomoto_modules.public.results import Attractor, AttractorSet, Factor
from colomoto_modules.public.screening import heatmap, mutants, screen
from colomoto_modules.public.solving import solve
from colomoto_modules.questions.explanation import PathStep
from colomoto_modules.questions.numbers import Count

MOVED: dict[str, dict[str, object]] = {
    # Version 0.1.0
    "adapters.engine": {"Engine": Engine},
    "adapters.network": {"Network": Network},
    "api": {"decompose": decompose, "load": load, "solve": solve},
    "display.heat_map": {"heatmap": heatmap},
    "drop_in": {
        "attractors": drop_in.attractors,
        "compute_attractors": drop_in.compute_attractors,
        "compute_attractors_tarjan": drop_in.compute_attractors_tarjan,
        "fixpoints": drop_in.fixpoints,
    },
    "results": {},
    "results.attractor": {"Attractor": Attractor, "Factor": Factor},
    "results.attractor_set": {"AttractorSet": AttractorSet},
    "results.decomposition": {"Decomposition": Decomposition},
    "results.explanation": {"Explanation": Explanation, "Step": Step},
    "results.numbers": {"Count": Count},
    "screening": {},
    "screening.mutants": {"mutants": mutants},
    "screening.screen": {"screen": screen},
    "validation.cross_validation": {"cross_validate": cross_validate},
    # Version 0.2.0
    "display.fates_picture": {"_plot": fates.plot_bars},
    "display.fates_table": {"Fate": fates.Fate},
    "display.graphviz": {"paint_graph": picture.paint_graph},
    "display.naming": {"Threshold": words.Threshold},
    "network.presets": {"Extras": model.Extras, "Presets": model.Presets},
    "public.examples": {"example": example},
    "public.factor": {"Factor": Factor},
    "questions.explanation": {"ControlledModule": PathStep},
}
"""For each module of a release, what users could pickle of it that is now elsewhere."""


def register() -> None:
    """Give each old name its object, in a placeholder module if the real one is gone.

    Python imports a package before it looks for a module in it. So this has run in time even if
    ``pickle.load`` is what first imports the package.
    """
    for path, members in MOVED.items():
        name = f"{__package__}.{path}"
        vars(sys.modules.setdefault(name, ModuleType(name))).update(members)
