"""The minimal sets of knockouts and over-expressions that force a phenotype."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from typing import Any, overload

from ..adapters.colomoto_objects import notebook_untouched
from ..budget import MAX_MEMORY
from ..display.tables import interventions as display
from ..errors import LimitError, warn, whole_number
from ..lazy import pd
from ..network.mutant import Fix, fixed_bits
from ..questions.conditions import ConditionLike, read_condition
from ..questions.interventions.answer import Answer
from ..questions.problem import compile_problem
from ..questions.screening.mutants import read_sides
from ..supervision import Progress, stage, supervised
from ..wrappers import Wrapper
from .network import load
from .solving import run_settings


class Interventions(Wrapper[Answer], Sequence[dict[str, int]]):
    """What :func:`interventions` found: dicts for ``fix``, smallest first. It can be pickled."""

    @property
    def max_size(self) -> int:
        """Up to this size, no minimal intervention is missing."""
        return self._inner.max_size

    def __len__(self) -> int:
        return len(self._inner.found)

    @overload
    def __getitem__(self, index: int) -> dict[str, int]: ...

    @overload
    def __getitem__(self, index: slice) -> list[dict[str, int]]: ...

    def __getitem__(self, index: int | slice) -> dict[str, int] | list[dict[str, int]]:
        found = self._inner.found
        return list(map(dict, found[index])) if isinstance(index, slice) else dict(found[index])

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Interventions | list):
            return list(self) == list(other)
        return NotImplemented

    def __repr__(self) -> str:
        return display.as_text(self._inner, display.ROWS_SHOWN)

    def _repr_html_(self) -> str:
        return display.as_html(self._inner)

    def to_dataframe(self) -> "pd.DataFrame":
        """Give the interventions as a table.

        Returns:
            A DataFrame with one row per intervention, its ``size``, and one column per mutated
            variable.

        Examples:
            >>> import colomoto_modules as cm
            >>> found = cm.interventions("a, b\\nb, a\\nout, a", "out")
            >>> list(found.to_dataframe().columns)
            ['size', 'a', 'b']
        """
        return display.as_frame(self._inner)

    def to_strategies(self) -> Any:
        """Give the interventions as other CoLoMoTo tools for reprogramming do.

        Returns:
            An ``algorecell_types.ReprogrammingStrategies``. Each strategy is permanent, and works
            from any state.

        Raises:
            ImportError: The package ``algorecell_types`` is not installed.

        Examples:
            >>> import colomoto_modules as cm
            >>> found = cm.interventions("a, b\\nb, a\\nout, a", "out")
            >>> strategies = found.to_strategies()  # doctest: +SKIP
        """
        try:
            with notebook_untouched():
                from algorecell_types import FromAny, PermanentPerturbation, ReprogrammingStrategies
        except ImportError as error:
            raise ImportError("to_strategies() needs: pip install algorecell_types") from error
        strategies = ReprogrammingStrategies()
        for intervention in self:
            strategies.add(FromAny(PermanentPerturbation(intervention)))
        return strategies


def interventions(
    model: object,
    target: ConditionLike,
    max_size: int = 2,
    *,
    variables: Iterable[str] | None = None,
    exclude: Iterable[str] = (),
    values: Iterable[int] = (0, 1),
    fix: Fix | None = None,
    timeout: float | None = None,
    executor: Executor | None = None,
    progress: bool = True,
    max_memory: int = MAX_MEMORY,
) -> Interventions:
    """Find every minimal set of variables to hold, so that all attractors meet a target.

    The target must hold in every state of every attractor, whatever the free inputs are.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        target: A formula such as "p53 & !ERK", or a dict of name -> value.
        max_size: The most variables to hold at once.
        variables: Those that may be held. By default all may, inputs included, except those in the
            target: a warning says if none is left that acts on it. Those in ``fix`` and in
            ``exclude`` are never held: a warning lists any that you name.
        exclude: Variables that may not be held.
        values: 0 allows knockouts; 1 allows over-expression, at each level above 0.
        fix: Variables to hold throughout, as in :func:`solve`. They do not count towards the size.
        timeout: Seconds for the whole call; by default, no limit.
        executor: A ``concurrent.futures.Executor`` to do the work on; by default it is done here.
        progress: Whether long work shows its progress, in a notebook or a terminal.
        max_memory: The most bytes for the search, and for each worker.

    Returns:
        An :class:`Interventions`: a sequence of dicts for ``fix``, smallest first. ``[{}]`` means
        that nothing is needed, and ``[]`` that nothing of this size works.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed. The error's ``finished`` has the interventions of
            the sizes that were completed, or None.
        LimitError: The search needs more than ``max_memory``. It has ``finished`` too, as do Ctrl-C
            and the error of a killed worker.
        ValueError: A setting is out of range.

    Examples:
        >>> import colomoto_modules as cm
        >>> list(cm.interventions("a, b\\nb, a\\nc, c\\nout, a & !c", "out"))
        [{'a': 1, 'c': 0}, {'b': 1, 'c': 0}]
    """
    # Importing NumPy is slow, and most uses of the package do without it.
    from ..questions.interventions import search

    if isinstance(max_size, bool):
        raise ValueError(f"max_size must be a whole number, not {max_size!r}")
    size = whole_number(max_size, "max_size")
    allowed = tuple(sorted(read_sides(values if isinstance(values, Iterable) else [values])))
    settings = run_settings(timeout, progress, max_memory, executor=executor)
    answer: Answer | None = None

    def work() -> None:
        nonlocal answer
        problem = compile_problem(load(model), settings, fix)
        condition = read_condition(problem.model, target, "target")
        candidates = search.mutable_variables(problem, condition, variables, exclude)
        fixed = fixed_bits(problem.model, problem.fixed)
        asked = Answer(condition.text, fixed, candidates, allowed, size, ())
        advice = "lower max_size, or narrow the variables that may be held"
        with stage(lambda: f"searching for interventions ({state})", advice):
            for so_far in search.search_sizes(problem, condition, asked, state):
                answer = so_far
        is_left_open = variables is None and not so_far.found
        if is_left_open and not search.acts_on(problem, candidates, condition):
            warn(
                "no intervention was found, as no variable that may be held acts on the target. "
                "The variables of the target are held only if you name them in variables="
            )

    try:
        with Progress(settings.reporter()) as state:
            supervised(work, timeout, state)
    except BaseException as error:  # Ctrl-C and a killed worker too: none may lose finished sizes.
        done = answer
        vars(error)["finished"] = None if done is None else Interventions(done)
        if done is not None and isinstance(error, TimeoutError | LimitError):
            error.args = (f"{error} {display.what_is_known(done)}",)
        raise
    assert answer is not None
    return Interventions(answer)
