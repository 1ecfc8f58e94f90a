"""The thresholds that decide between techniques. They change the time, never the attractors."""

from dataclasses import dataclass

from colomoto_modules.engines.protocol import Grain


@dataclass(frozen=True)
class Tuning(Grain):
    """Thresholds. The tests move them to force each technique in turn."""

    reduction_nodes: int = 2_000
    """Reduction lets no rule grow past this size."""

    few_variables: int = 12
    """If reduction keeps more, it goes on to the variables that inhibit themselves."""

    toggle_nodes: int = 2_000
    """The largest rule in that second stage."""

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
