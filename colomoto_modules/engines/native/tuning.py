"""The thresholds that choose between techniques. They change the time, never the attractors.

Tests move them to force each technique in turn, and ``benchmarks/techniques.py`` to measure it.
"""

from dataclasses import dataclass

from ...logic.reduction import RULE_NODES
from ..protocol import SizeLimits


@dataclass(frozen=True)
class Tuning(SizeLimits):
    small_cases: int = 81
    """A small module is solved for one pattern of its wires after another, up to this many: four
    wires that can oscillate. Beyond that, one BDD for all patterns is quicker."""

    reduction_nodes: int = RULE_NODES
    """The largest rule that reduction may make."""

    few_candidates: int = 16
    """If the open candidates pass this many times the input valuations, and this many times the
    lanes of a walk, a second reduction also eliminates variables that inhibit themselves. That is
    costly, and pays only where walks would take many rounds."""

    toggle_nodes: int = 20_000
    """The largest rule in that second stage, which is worth far larger rules than the first."""

    join_nodes: int = 100_000
    """Past this size, the candidates' constraints are joined again in another order, since
    starting again then costs less than going on."""

    unsifted_variables: int = 128
    """A network up to this size is never reordered, since that seldom helps there."""

    graph_variables: int = 20
    """Up to this size, a proof that stalls gives way to the whole state graph, which then takes a
    second or two."""

    prune_rounds: int = 3
    """Symbolic pruning stops after this many rounds without progress. Its moves are in random
    order, so one idle round says little."""

    lanes: int = 1024
    """Up to this many candidates are walked as bit lanes. More would have to be listed, and are
    walked as BDDs."""

    walks: bool = True
    """Whether random walks are used."""

    trap_spaces: bool = True
    """Whether candidates are proved by their trap spaces."""

    trap_sets: bool = True
    """Whether candidates are proved by trap sets, once the other techniques stall."""

    trap_set_steps: int = 300_000
    """The first budget of a trap set: about what a round of walks costs."""
