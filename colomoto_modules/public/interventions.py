"""The minimal sets of knockouts and over-expressions that force a phenotype."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from numbers import Integral
from typing import TYPE_CHECKING, Any, overload

from colomoto_modules.adapters.colomoto_types import notebook_untouched
from colomoto_modules.adapters.formats.model_warnings import warn
from colomoto_modules.budget import MAX_MEMORY
from colomoto_modules.display import interventions as display
from colomoto_modules.display.progress import reporter_for
from colomoto_modules.display.words import SETTINGS_NAMED, listed
from colomoto_modules.errors import LimitError
from colomoto_modules.executors import check_executor
from colomoto_modules.network.edges import Fix, fixed_bits
from colomoto_modules.public.solving import build_problem
from colomoto_modules.questions.conditions import ConditionLike, condition_of
from colomoto_modules.questions.interventions.answer import Answer, SearchProgress
from colomoto_modules.supervision import stage, supervised

if TYPE_CHECKING:
    import pandas as pd


class Interventions(Sequence[dict[str, int]]):
    """What :func:`interventions` found: dicts for ``fix``, smallest first. It can be pickled."""

    def __init__(self, answer: Answer) -> None:
        self._answer = answer

    @property
    def max_size(self) -> int:
        """Up to this size, no minimal intervention is missing."""
        return self._answer.max_size

    def __len__(self) -> int:
        return len(self._answer.found)

    @overload
    def __getitem__(self, index: int) -> dict[str, int]: ...

    @overload
    def __getitem__(self, index: slice) -> list[dict[str, int]]: ...

    def __getitem__(self, index: int | slice) -> dict[str, int] | list[dict[str, int]]:
        found = self._answer.found
        return list(map(dict, found[index])) if isinstance(index, slice) else dict(found[index])

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Interventions | list):
            return list(self) == list(other)
        return NotImplemented

    def __reduce__(self) -> tuple[type["Interventions"], tuple[Answer]]:
        return Interventions, (self._answer,)

    def __repr__(self) -> str:
        return display.as_text(self._answer, display.ROWS_SHOWN)

    def _repr_html_(self) -> str:
        return display.as_html(self._answer)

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
        return display.as_frame(self._answer)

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
        fix: Variables that are constant throughout. They do not count towards the size.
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
    arguments = variables, exclude, values, fix, timeout, executor, progress, max_memory
    return Interventions(find(model, target, max_size, *arguments))


def find(
    model: object,
    target: ConditionLike,
    max_size: int,
    variables: Iterable[str] | None,
    exclude: Iterable[str],
    values: Iterable[int],
    fix: Fix | None,
    timeout: float | None,
    executor: Executor | None,
    progress: bool,
    max_memory: int,
) -> Answer:
    """The answer as plain data. The arguments are those of :func:`interventions`."""
    # Importing NumPy is slow, and most uses of the package do without it.
    from colomoto_modules.questions.interventions.search import (
        acts_on,
        answer_to,
        mutable_variables,
    )

    if isinstance(max_size, bool) or not isinstance(max_size, Integral) or max_size < 0:
        raise ValueError(f"max_size must be a whole number, not {max_size!r}")
    given = list(values) if isinstance(values, Iterable) else [values]
    if not given or any(value not in (0, 1) for value in given):
        raise ValueError(
            f"values must be (0,) for knockouts, (1,) for over-expression or (0, 1), not {values!r}"
        )
    check_executor(executor)
    state = SearchProgress()

    def work() -> Answer:
        problem = build_problem(model, fix=fix, timeout=timeout, max_memory=max_memory)
        condition = condition_of(problem.model, target, "target")
        candidates, barred = mutable_variables(problem, condition, variables, exclude)
        if barred:
            names = listed(barred, SETTINGS_NAMED)
            warn(f"variables: not held, as each is also in fix or in exclude: {names}", None)
        allowed = tuple(value for value in (0, 1) if value in given)
        fixed = fixed_bits(problem.model, problem.fixed)
        asked = Answer(condition.text, fixed, candidates, allowed, int(max_size), ())
        advice = "lower max_size, or narrow the variables that may be held"
        with stage(lambda: f"searching for interventions ({state})", advice):
            answer = answer_to(problem, condition, asked, executor, state)
        if variables is None and not (answer.found or acts_on(problem, candidates, condition)):
            warn(
                "no intervention was found, as no variable that may be held acts on the target. "
                "The variables of the target are held only if you name them in variables=",
                None,
            )
        return answer

    try:
        return supervised(work, timeout, display.SearchReporter(reporter_for(progress), state))
    except BaseException as error:  # Ctrl-C and a killed worker too: none may lose finished sizes.
        done = state.answer
        vars(error)["finished"] = None if done is None else Interventions(done)
        if done is not None and isinstance(error, TimeoutError | LimitError):
            error.args = (f"{error} {display.what_is_known(done)}",)
        raise
