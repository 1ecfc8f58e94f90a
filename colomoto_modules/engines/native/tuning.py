"""The thresholds that decide between techniques. They change the time, never the attractors."""

from dataclasses import dataclass

from colomoto_modules.engines.protocol import Grain


@dataclass(frozen=True)
class Tuning(Grain):
    """Thresholds. The tests move them to force each technique in turn."""

    reduction_nodes: int = 200
    """Reduction lets no rule grow past this size."""

    few_candidates: int = 16
    """With more for each context and each lane, reduction takes self-inhibitors too."""

    toggle_nodes: int = 20_000
    """The largest rule in that second stage."""

    join_nodes: int = 100_000
    """Past this size, the candidates' constraints are joined again, on other levels."""

    unsifted_variables: int = 128
    """But not in a network up to this size, where that seldom helps."""

    graph_variables: int = 20
    """Up to this size, a proof that stalls gives way to the whole state graph."""

    prune_rounds: int = 3
    """Symbolic pruning stops after this many rounds without progress."""

    lanes: int = 1024
    """Up to this many candidates are walked as bit lanes; more are walked as BDDs."""

    walks: bool = True
    """Whether random walks are used."""

    reduced_closure: bool = True
    """Whether candidates are dropped by closures in the reduced network."""

    trap_spaces: bool = True
    """Whether candidates are proved by their trap spaces."""

    trap_sets: bool = True
    """Whether they are proved by trap spaces cut down with a partial closure."""

    trap_set_nodes: int = 300_000
    """The first budget of a trap set that shows a variable to be constant in one attractor."""
