"""Calls with the signatures and result types of the other CoLoMoTo tools."""

import json
import os
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from ..adapters import pyboolnet
from ..adapters.colomoto_objects import to_colomoto
from ..adapters.objects import is_instance, is_primes
from ..budget import MAX_MEMORY
from ..errors import LimitError, ModelError, warn, whole_number
from ..network.mutant import Fix
from ..questions.attractors.listing import cover_attractors, list_entries, primes_for, tarjan_lists
from ..questions.attractors.selection import Selection
from ..questions.problem import Settings
from ..wording import counted
from .engine import Engine
from .solving import StartLike, run_settings, solve_all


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
        fix: The variables to hold, such as ``{"p53": 0}`` or "p53 KO", as in :func:`solve`.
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
    settings = run_settings(timeout, progress, max_memory, engine=engine)
    solved = partial(solve_all, model, settings, fix, reachable_from, False, constraints)
    return _listed(settings, solved, limit, levels)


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
        fix: The variables to hold, such as ``{"p53": 0}`` or "p53 KO", as in :func:`solve`.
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
    settings = run_settings(timeout, progress, max_memory)
    solved = partial(solve_all, model, settings, fix, reachable_from, True, constraints)
    return _listed(settings, solved, limit, levels)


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
        fix: The variables to hold, such as ``{"p53": 0}`` or "p53 KO", as in :func:`solve`.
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
    most = whole_number(max_output, "max_output")
    settings = run_settings(timeout, progress, max_memory, engine=engine)

    def work() -> dict[str, Any]:
        selection = solve_all(primes, settings, fix)
        if selection.count > most:
            raise LimitError(
                f"the network has {counted(selection.count, 'attractor')}, but max_output is "
                f"{most:,}. Raise max_output, fix some inputs, or use solve()."
            )
        entries = list_entries(selection, check_faithfulness)
        solved = primes_for(selection.problem, primes if is_primes(primes) else {})
        for caution in pyboolnet.misreadings(entries):
            warn(caution)
        return pyboolnet.attractors_dict(solved, entries, check_completeness, check_univocality)

    found = settings.supervise(work)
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
        fix: The variables to hold, such as ``{"p53": 0}`` or "p53 KO", as in :func:`solve`.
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
        cause = "pass the primes themselves, not primes2stg(...): no state graph is needed"
        raise ModelError(cause)
    settings = run_settings(timeout, progress, max_memory, engine=engine)
    return settings.supervise(lambda: tarjan_lists(solve_all(model, settings, fix)))


def _listed(
    settings: Settings, solved: Callable[[], Selection], limit: int, levels: bool
) -> list[Any]:
    most = whole_number(limit, "limit")
    return settings.supervise(lambda: to_colomoto(cover_attractors(solved(), most, levels)))


def _check_update(mode: object) -> None:
    if mode != "asynchronous":
        raise ValueError(
            f"only the 'asynchronous' update mode is supported, not {mode!r}. "
            "Fixed points are the same in every mode: fixpoints() gives them."
        )
