"""Keeps old pickles opening. A pickle names a class or a function by the module that held it."""

import sys
from functools import partial
from importlib import import_module
from types import ModuleType

MOVED = {
    # Version 0.1.0
    "adapters.engine": "public.engine",
    "adapters.network": "public.network",
    "api": "",
    "drop_in": "",
    "results.attractor": "",
    "results.attractor_set": "",
    "results.decomposition": "",
    "results.explanation": "",
    "results.numbers": "wording",
    "screening.mutants": "",
    "screening.screen": "",
    "validation.cross_validation": "",
    # Version 0.2.0
    "display.fates_picture": "display.plots.bar_chart",
    "display.fates_table": "display.plots.bar_chart",
    "display.graphviz": "display.plots.picture",
    "display.naming": "display.words",
    "network.presets": "network.model",
    "public.examples": "",
    "public.factor": "",
    # Version 0.3.0
    "adapters.formats.rule_dict": "adapters.rules.dicts",
    "display.chart": "display.plots.chart",
    "display.chart_layout": "display.plots.chart_layout",
    "display.check_frame": "display.tables.checks",
    "display.courses": "display.plots.line_chart",
    "display.fates": "display.plots.bar_chart",
    "display.heat_grid": "display.plots.heat_grid",
    "display.heat_map": "",
    "display.picture": "display.plots.picture",
    "network.curation": "network.model",
    "questions.attractor": "questions.attractors.attractor",
    "questions.explanation": "questions.explanations.path",
    "questions.known": "questions.attractors.selection",
    "questions.numbers": "wording",
    "questions.selection": "questions.attractors.selection",
}
"""For each module that is gone, the one that now has what users could pickle of it. "" stands for
the package itself, which has all public names."""

RENAMED = {
    "ControlledModule": "PathStep",
    "Path": "AttractorPath",
    "Row": "GridRow",
    "_paint": "paint_chart",
    "_plot": "plot_bars",
}
"""What was in one of those modules, and has another name now."""


def register() -> None:
    """Put a placeholder in the place of each module that is gone.

    Python imports a package before it looks for a module in it. So this has run in time even if
    ``pickle.load`` is what first imports the package.
    """
    for old, new in {"results": "", "screening": "", **MOVED}.items():
        placeholder = sys.modules[f"{__package__}.{old}"] = ModuleType(f"{__package__}.{old}")
        vars(placeholder)["__getattr__"] = partial(_find, f"{__package__}.{new}".rstrip("."))


def _find(module: str, name: str) -> object:
    if name.startswith("__"):  # Tools that inspect every module must not make us import pandas.
        raise AttributeError(name)
    return getattr(import_module(module), RENAMED.get(name, name))
