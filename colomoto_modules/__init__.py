"""Exact asynchronous attractors of Boolean networks, by strong modules.

``load`` reads a model, and ``example`` gives one to try. Then ask which fates exist (``solve``),
how likely each is (``fates``, ``basins``), what happens over time (``timecourse``), what mutants do
(``screen``), which mutations force a fate (``interventions``), whether experiments agree
(``check``), and whether other tools do (``cross_validate``). ``heatmap``, ``barchart`` and
``linechart`` draw the answers, and ``save`` keeps them.

The names below are the public interface. Submodules are internal.
"""

from . import old_paths
from .display.plots.picture import Picture
from .errors import LimitError, ModelError
from .public.checks import check
from .public.courses import linechart, timecourse
from .public.cross_validation import cross_validate
from .public.decomposition import Decomposition, decompose
from .public.drop_in import attractors, compute_attractors, compute_attractors_tarjan, fixpoints
from .public.engine import Engine
from .public.explanation import Explanation, Step
from .public.fates import barchart, basins, fates
from .public.interventions import Interventions, interventions
from .public.network import Network, example, load
from .public.results import Attractor, AttractorSet, Factor
from .public.saving import restore, save
from .public.screening import heatmap, mutant_of, mutants, screen
from .public.solving import solve
from .version import __version__ as __version__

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
