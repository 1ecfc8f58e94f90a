"""The main call, and the checks of the arguments that all calls share."""

from collections.abc import Mapping
from concurrent.futures import Executor
from functools import partial
from numbers import Real

from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.public.engine import Engine, resolve
from colomoto_modules.public.network import load
from colomoto_modules.public.results import AttractorSet
from colomoto_modules.questions.problem import Problem, Settings, problem_of
from colomoto_modules.questions.selection import Selection
from colomoto_modules.questions.starts import caution_about
from colomoto_modules.supervision import supervised

MAX_MEMORY = 4 << 30
"""The default limit, in bytes, on the solver's tables and BDDs."""

LEAST_MEMORY = 1 << 20


def solve(
    model: object,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    *,
    reachable_from: Mapping[str, float | str] | None = None,
    only_fixed_points: bool = False,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> AttractorSet:
    """Find the exact asynchronous attractors, as a set that is counted and walked lazily.

    Args:
        model: Anything that :func:`load` takes.
        engine: "native", "pyboolnet" or an :class:`Engine`.
        fix: Variables to hold, as name -> value. A multi-valued one takes a level, or a range
            such as "1..2".
        timeout: Seconds for this call, and for each later computation on its result.
        reachable_from: Keep the attractors that this state can reach. A variable that it leaves
            out may start at any value, even if it is fixed: a warning says when that matters.
        only_fixed_points: Look for no cyclic attractor, which can be far quicker.
        progress: Whether long work shows progress in a notebook or a terminal.
        max_memory: Bytes for the solver's tables and BDDs.

    >>> [a.pattern for a in solve("a, a\\nb, a & !b")]
    [{'a': 0, 'b': 0}, {'a': 1, 'b': '*'}]
    """
    return AttractorSet(
        select(
            model,
            engine,
            fix,
            timeout,
            reachable_from=reachable_from,
            only_fixed_points=only_fixed_points,
            progress=progress,
            max_memory=max_memory,
        )
    )


def select(
    model: object,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    *,
    reachable_from: Mapping[str, float | str] | None = None,
    only_fixed_points: bool = False,
    progress: bool = False,
    max_memory: int = MAX_MEMORY,
) -> Selection:
    """All attractors, as the value that questions work on. The arguments are those of ``solve``."""

    def work() -> tuple[Selection, str | None]:
        problem = pose(model, engine, fix, timeout, progress, max_memory, reachable_from)
        found = Selection(problem, fixed_only=bool(only_fixed_points))
        return found, caution_about(found, reachable_from or {})

    selection, caution = supervised(work, timeout, reporter_for(progress))
    if caution:
        warn(caution, None)
    return selection


def pose(
    model: object,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    progress: bool = False,
    max_memory: int = MAX_MEMORY,
    reachable_from: Mapping[str, float | str] | None = None,
) -> Problem:
    """Check the arguments of a call, and read and compile its model. Call it under supervision."""
    settings = settings_of(engine, timeout, progress, max_memory)
    return problem_of(load(model), settings, fix, reachable_from)


def settings_of(
    engine: str | Engine, timeout: float | None, progress: bool, max_memory: int
) -> Settings:
    if not (isinstance(max_memory, Real) and LEAST_MEMORY <= float(max_memory) < float("inf")):
        raise ValueError(f"max_memory is in bytes, and at least 2**20, not {max_memory!r}")
    return Settings(resolve(engine), int(max_memory), timeout, partial(reporter_for, progress))


def check_executor(executor: object) -> None:
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(
            f"executor must be a concurrent.futures.Executor, not {type(executor).__name__}. "
            "A Dask client has one: client.get_executor()"
        )
