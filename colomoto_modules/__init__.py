"""Exact asynchronous attractors of Boolean networks, by strong modules.

``load`` reads a model, and ``example`` gives one to try. Then ask which fates exist (``solve``),
how likely each is (``fates``, ``basins``), what happens over time (``timecourse``), what mutants do
(``screen``), which mutations force a fate (``interventions``), whether experiments agree
(``check``), and whether other tools do (``cross_validate``). ``heatmap``, ``barchart`` and
``linechart`` draw the answers, and ``save`` keeps them.

The names below are the public interface. Submodules are internal.
"""

from colomoto_modules import old_paths
from colomoto_modules.display.plots.picture import Picture
from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.public.checks import check
from colomoto_modules.public.courses import linechart, timecourse
from colomoto_modules.public.cross_validation import cross_validate
from colomoto_modules.public.decomposition import Decomposition, decompose
from colomoto_modules.public.drop_in import (
    attractors,
    compute_attractors,
    compute_attractors_tarjan,
    fixpoints,
)
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.explanation import Explanation, Step
from colomoto_modules.public.fates import barchart, basins, fates
from colomoto_modules.public.interventions import Interventions, interventions
from colomoto_modules.public.network import Network, example, load
from colomoto_modules.public.results import Attractor, AttractorSet, Factor
from colomoto_modules.public.saving import restore, save
from colomoto_modules.public.screening import heatmap, mutant_of, mutants, screen
from colomoto_modules.public.solving import solve
from colomoto_modules.version import __version__ as __version__

__all__ = [
    "Attractor",
    "AttractorSet",
    "Decomposition",
    "Engine",
    "Explanation",
    "Factor",
    "Interventions",
    "LimitError",
    "ModelError",
    "Network",
    "Picture",
    "Step",
    "attractors",
    "barchart",
    "basins",
    "check",
    "compute_attractors",
    "compute_attractors_tarjan",
    "cross_validate",
    "decompose",
    "example",
    "fates",
    "fixpoints",
    "heatmap",
    "interventions",
    "linechart",
    "load",
    "mutant_of",
    "mutants",
    "restore",
    "save",
    "screen",
    "solve",
    "timecourse",
]

old_paths.register()
