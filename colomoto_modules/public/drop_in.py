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
from colomoto_modules.budget import MAX_MEMORY
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.errors import LimitError, ModelError
from colomoto_modules.network.edges import Fix
from colomoto_modules.public.engine import Engine
from colomoto_modules.public.solving import StartLike, build_problem, caution_for, solve_all
from colomoto_modules.questions.conditions import condition_of
from colomoto_modules.questions.listing import covers_of
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.problem import Problem
from colomoto_modules.questions.pyboolnet import entries_of, primes_for, tarjan_lists
from colomoto_modules.questions.selection import Selection
from colomoto_modules.supervision import supervised


def attractors(
    model: object,
    update_mode: str = "asynchronous",
    *,
    reachable_from: StartLike | None = None,
    constraints: Mapping[str, int | str] | None = None,
    limit: int = 0,
    levels: bool = False,
    engine: str | Engine = "native",
    fix: Fix | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> list[Any]:
    """List the attractors as ``colomoto.types`` objects.

    This replaces ``boolsim.attractors``, and takes mpbn's keywords. For very many attractors, use
    :func:`solve`.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        update_mode: Only "asynchronous".
        reachable_from: Keeps the attractors that this state can reach. A variable that you leave
            out may start at any value, unless ``"*": 0`` turns all others off.
        constraints: Keeps the attractors in which each named variable is always 0, always 1, or
            changes ("*").
        limit: List only the first so many; 0 lists all.
        levels: Give each multi-valued variable its level, as ``ginsim.show`` wants, and not its
            bits.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        fix: Variables to hold, as name -> value. A multi-valued one takes a level, or a range such
            as "1..2". A key ``(regulator, target)`` holds what that target alone sees.
        timeout: Seconds for the whole call; by default, no limit.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        A list with a ``State`` for each fixed point. An oscillation is a ``Hypercube`` if it has
        all the states of its pattern, and else a ``HypercubeCollection``.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: There are too many to list, or the answer needs more than ``max_memory``.
        ValueError: ``update_mode`` is not "asynchronous", or a setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.attractors("a, a\\nb, a & !b")
        [{'a': 0, 'b': 0}, {'a': 1, 'b': '*'}]
    """
    _check_update(update_mode)

    def select_them() -> Selection:
        problem = build_problem(model, engine, fix, None, False, max_memory, reachable_from)
        return _constrained(problem, constraints, fixed_only=False)

    return _listed(select_them, reachable_from, limit, levels, timeout, progress)


def fixpoints(
    model: object,
    *,
    reachable_from: StartLike | None = None,
    constraints: Mapping[str, int | str] | None = None,
    limit: int = 0,
    levels: bool = False,
    fix: Fix | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> list[Any]:
    """List the fixed points. No oscillation is computed.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        reachable_from: Keeps the fixed points that this state can reach. A variable that you leave
            out may start at any value, unless ``"*": 0`` turns all others off.
        constraints: Keeps the fixed points in which the named variables have these values.
        limit: List only the first so many; 0 lists all.
        levels: Give each multi-valued variable its level, as ``ginsim.show`` wants, and not its
            bits.
        fix: Variables to hold, as name -> value. A multi-valued one takes a level, or a range such
            as "1..2". A key ``(regulator, target)`` holds what that target alone sees.
        timeout: Seconds for the whole call; by default, no limit.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        A list of ``colomoto.types.State``.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: There are too many to list, or the answer needs more than ``max_memory``.
        ValueError: A setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.fixpoints("a, a\\nb, a & !b")
        [{'a': 0, 'b': 0}]
    """

    def select_them() -> Selection:
        problem = build_problem(model, "native", fix, None, False, max_memory, reachable_from)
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
    fix: Fix | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> dict[str, Any]:
    """Give what pyboolnet's function of this name gives, with an entry for every attractor.

    A warning says when pyboolnet's other functions would misread the result.

    Args:
        primes: pyboolnet's primes, or anything else that :func:`load` takes.
        update: Only "asynchronous".
        fname_json: A file to write the result to, as JSON.
        check_completeness: Whether to fill in ``is_complete``.
        check_faithfulness: Whether to fill in each trap space's ``is_faithful``.
        check_univocality: Whether to fill in each trap space's ``is_univocal``.
        max_output: The most attractors that you expect. The list is never cut short.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        fix: Variables to hold, as name -> value. A multi-valued one takes a level, or a range such
            as "1..2". A key ``(regulator, target)`` holds what that target alone sees.
        timeout: Seconds for the whole call; by default, no limit.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        pyboolnet's dict. Each entry of its ``attractors`` has a ``state`` of one attractor, and as
        ``min_trap_space`` the smallest trap space around it.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: There are more than ``max_output`` attractors, or the answer needs more than
            ``max_memory``.
        ValueError: ``update`` is not "asynchronous", or a setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> found = cm.compute_attractors("a, a\\nb, a & !b", "asynchronous")
        >>> found["is_complete"], [entry["min_trap_space"]["str"] for entry in found["attractors"]]
        ('yes', ['00', '1-'])
    """
    _check_update(update)
    most = _natural(max_output, "max_output")

    def work() -> tuple[dict[str, Any], list[str]]:
        selection = solve_all(primes, engine, fix, max_memory=max_memory)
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
    fix: Fix | None = None,
    timeout: float | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> tuple[list[str], list[set[str]]]:
    """List all states of all attractors, as pyboolnet's function of this name does.

    It takes the model, and not its state graph.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        engine: What solves each module: "native", "pyboolnet" or an :class:`Engine` of your own.
        fix: Variables to hold, as name -> value. A multi-valued one takes a level, or a range such
            as "1..2". A key ``(regulator, target)`` holds what that target alone sees.
        timeout: Seconds for the whole call; by default, no limit.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        A list of the steady states, and a list with the set of states of each cyclic attractor. A
        state is a string of 0 and 1, in the sorted order of the names.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: There are too many to list, or the answer needs more than ``max_memory``.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.compute_attractors_tarjan("a, a\\nb, a & !b") == (["00"], [{"10", "11"}])
        True
    """
    if is_instance(model, "networkx", "Graph"):
        raise ModelError(
            "pass the primes themselves, not primes2stg(...): no state graph is needed"
        )

    def work() -> tuple[list[str], list[set[str]]]:
        return tarjan_lists(solve_all(model, engine, fix, max_memory=max_memory))

    return supervised(work, timeout, reporter_for(progress))


def _constrained(
    problem: Problem, constraints: Mapping[str, int | str] | None, fixed_only: bool
) -> Selection:
    condition = condition_of(
        problem.model, {} if constraints is None else constraints, "constraints"
    )
    return Selection(problem, [condition], fixed_only).solve()


def _listed(
    select_them: Callable[[], Selection],
    start: StartLike | None,
    limit: int,
    levels: bool,
    timeout: float | None,
    progress: bool,
) -> list[Any]:
    most = _natural(limit, "limit")

    def work() -> tuple[list[Any], str | None]:
        selection = select_them()
        covers = covers_of(selection, most, levels)
        return to_colomoto(covers), caution_for(selection, start)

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
