"""Calls with the signatures and result types of the other CoLoMoTo tools."""

import json
import os
import warnings
from collections.abc import Callable, Mapping
from operator import index
from typing import Any

from colomoto_modules.adapters import pyboolnet
from colomoto_modules.adapters.colomoto_types import to_colomoto
from colomoto_modules.adapters.objects import is_instance, is_primes
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.solving import MAX_MEMORY, pose, select
from colomoto_modules.questions.conditions import condition_of
from colomoto_modules.questions.listing import covers_of
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.pyboolnet import entries_of, primes_for, tarjan_lists
from colomoto_modules.questions.selection import Selection
from colomoto_modules.questions.starts import caution_about
from colomoto_modules.supervision import supervised


def attractors(
    model: object,
    update_mode: str = "asynchronous",
    *,
    reachable_from: Mapping[str, float | str] | None = None,
    constraints: Mapping[str, int | str] | None = None,
    limit: int = 0,
    levels: bool = False,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> list[Any]:
    """The attractors as a list of ``colomoto.types`` State, Hypercube and HypercubeCollection.

    This replaces ``boolsim.attractors`` and takes mpbn's keywords. The rest are as in ``solve``.

    Args:
        update_mode: Only "asynchronous".
        reachable_from: Keep the attractors that this state can reach, as in ``solve``.
        constraints: Keep those in which each named variable is always 0, always 1, or changes
            ("*").
        limit: List only the first so many; 0 lists all.
        levels: Give each multi-valued variable its level, as ``ginsim.show`` wants, not its bits.

    >>> attractors("a, a\\nb, a & !b")
    [{'a': 0, 'b': 0}, {'a': 1, 'b': '*'}]
    """
    _check_update(update_mode)

    def select_them() -> Selection:
        problem = pose(model, engine, fix, None, False, max_memory, reachable_from)
        return _constrained(problem, constraints, fixed_only=False)

    return _listed(select_them, reachable_from, limit, levels, timeout, progress)


def fixpoints(
    model: object,
    *,
    reachable_from: Mapping[str, float | str] | None = None,
    constraints: Mapping[str, int | str] | None = None,
    limit: int = 0,
    levels: bool = False,
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> list[Any]:
    """The fixed points as a list of ``colomoto.types.State``. No cyclic attractor is computed.

    The arguments are those of :func:`attractors`.

    >>> fixpoints("a, a\\nb, a & !b")
    [{'a': 0, 'b': 0}]
    """

    def select_them() -> Selection:
        problem = pose(model, "native", fix, None, False, max_memory, reachable_from)
        return _constrained(problem, constraints, fixed_only=True)

    return _listed(select_them, reachable_from, limit, levels, timeout, progress)


def compute_attractors(
    primes: Any,
    update: str,
    fname_json: str | os.PathLike[str] | None = None,
    check_completeness: bool = True,
    check_faithfulness: bool = True,
    check_univocality: bool = True,
    max_output: int = 1000,
    *,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> dict[str, Any]:
    """The dict of pyboolnet's function of this name, with an entry for every attractor.

    ``primes`` may be any model. An entry's ``min_trap_space`` is the smallest trap space around
    its attractor. A warning says when pyboolnet's other functions would misread the result, and
    more than ``max_output`` attractors are a LimitError.

    >>> found = compute_attractors("a, a\\nb, a & !b", "asynchronous")
    >>> found["is_complete"], [entry["min_trap_space"]["str"] for entry in found["attractors"]]
    ('yes', ['00', '1-'])
    """
    _check_update(update)
    most = _natural(max_output, "max_output")

    def work() -> tuple[dict[str, Any], list[str]]:
        selection = select(primes, engine, fix, max_memory=max_memory)
        if selection.count > most:
            raise LimitError(
                f"the network has {counted(selection.count, 'attractor')}, but max_output is "
                f"{most:,}. Raise max_output, fix some inputs, or use solve()."
            )
        entries = entries_of(selection, check_faithfulness)
        solved = primes_for(selection.problem, primes if is_primes(primes) else {})
        found = pyboolnet.attractors_dict(solved, entries, check_completeness, check_univocality)
        return found, pyboolnet.misreadings(entries)

    found, cautions = supervised(work, timeout, reporter_for(progress))
    for caution in cautions:
        warnings.warn(caution, stacklevel=2)
    if fname_json:
        with open(fname_json, "w", encoding="ascii") as file:
            json.dump(found, file, indent=4)
    return found


def compute_attractors_tarjan(
    model: object,
    *,
    engine: str | Engine = "native",
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> tuple[list[str], list[set[str]]]:
    """The steady states and the cyclic attractors, as pyboolnet's function of this name gives them.

    It takes the model, not its state graph. A state is spelt in the sorted order of the names.

    >>> compute_attractors_tarjan("a, a\\nb, a & !b") == (["00"], [{"10", "11"}])
    True
    """
    if is_instance(model, "networkx", "Graph"):
        raise ModelError(
            "pass the primes themselves, not primes2stg(...): no state graph is needed"
        )

    def work() -> tuple[list[str], list[set[str]]]:
        return tarjan_lists(select(model, engine, fix, max_memory=max_memory))

    return supervised(work, timeout, reporter_for(progress))


def _constrained(
    problem: Problem, constraints: Mapping[str, int | str] | None, fixed_only: bool
) -> Selection:
    condition = condition_of(
        problem.model, {} if constraints is None else constraints, "constraints"
    )
    return Selection(problem, [condition], fixed_only)


def _listed(
    select_them: Callable[[], Selection],
    start: Mapping[str, float | str] | None,
    limit: int,
    levels: bool,
    timeout: float | None,
    progress: bool,
) -> list[Any]:
    most = _natural(limit, "limit")

    def work() -> tuple[list[Any], str | None]:
        selection = select_them()
        covers = covers_of(selection, most, levels)
        return to_colomoto(covers), caution_about(selection, start or {})

    found, caution = supervised(work, timeout, reporter_for(progress))
    if caution:
        warnings.warn(caution, stacklevel=3)
    return found


def _check_update(mode: object) -> None:
    if mode != "asynchronous":
        raise ValueError(
            f"only the 'asynchronous' update mode is supported, not {mode!r}. "
            "Fixed points are the same in every mode: fixpoints() gives them."
        )


def _natural(number: int, argument: str) -> int:
    if not hasattr(number, "__index__") or index(number) < 0:
        raise ValueError(f"{argument} must be a whole number, 0 or more, not {number!r}")
    return index(number)
