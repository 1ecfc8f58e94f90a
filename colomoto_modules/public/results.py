"""The results that users hold: a set of attractors, one attractor, and its factors."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from concurrent.futures import Executor
from operator import index
from typing import Generic, TypeVar, overload

from ..display.plots.modules_picture import draw_roles
from ..display.plots.picture import Picture
from ..display.plots.sum_picture import draw_sum
from ..display.tables.frames import attractor_frame, noted, phenotype_frame
from ..display.tables.notebook import attractor_html, result_html
from ..display.tables.probabilities import activity_doubts, activity_frame, activity_notes
from ..display.tables.terminal import result_text
from ..display.words import Naming, fix_note, rates_note
from ..errors import LimitError, warn, whole_number
from ..lazy import cached_property, pd
from ..network.assignment import known_names, whole_state
from ..network.levels import Pattern, spelt_level
from ..network.model import whole_variables
from ..questions.attractors.attractor import SolvedAttractor, SolvedFactor
from ..questions.attractors.listing import list_attractors
from ..questions.attractors.membership import attractor_holding, find_position
from ..questions.attractors.selection import MAX_AT_ONCE, Selection
from ..questions.conditions import ConditionLike
from ..questions.courses.activity import Activities, find_activities
from ..questions.explanations.path import explain
from ..questions.markers import MarkersLike, optional_markers, read_markers, split_by, state_markers
from ..questions.method import MAX_COURSE_STEPS, Method, RatesLike, warn_of_discrete_time
from ..wording import counted, readable
from ..wrappers import Wrapper
from .explanation import Explanation, Step

Item = TypeVar("Item")

ACTIVITY_RUNS = 1024
"""Each run is averaged over a long time, so these give intervals of about 1%."""

BITS_SHOWN = 60
"""The values in an attractor's repr, which then fits on a line."""


class Factor:
    """The states that one strong module takes in an attractor."""

    def __init__(self, solved: SolvedFactor) -> None:
        self._solved = solved

    @property
    def variables(self) -> tuple[str, ...]:
        """The module's names."""
        return self._solved.variables

    @property
    def size(self) -> int:
        """The number of states."""
        return self._solved.size

    def states(self) -> Iterator[dict[str, int]]:
        """Go through the states that the module takes.

        Returns:
            An iterator of dicts, each with a value for the module's variables.

        Raises:
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: The answer needs more than the ``max_memory`` of :func:`solve`.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> list(result[1].factors[1].states())
            [{'b': 0}, {'b': 1}]
        """
        return self._solved.states()

    def __repr__(self) -> str:
        names = Naming(self._solved.problem.model).names(self.variables)
        return f"<Factor of {', '.join(names)}: {counted(self.size, 'state')}>"


class LazySequence(Wrapper[Selection], Generic[Item]):
    """The attractors of a selection, each made into an item when it is asked for."""

    def __init__(self, selection: Selection, make: Callable[[SolvedAttractor], Item]) -> None:
        super().__init__(selection)
        self._make = make
        self._kept: dict[bytes, Item] = {}

    def count(self) -> int:
        """Count the attractors.

        Returns:
            The exact number, however large. Unlike ``len``, it has no limit.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> result.count()
            2
        """
        return self._inner.count

    def sample(self, k: int, seed: int | None = None, *, replace: bool = False) -> list[Item]:
        """Draw attractors at random, each with the same chance.

        Args:
            k: How many.
            seed: The same seed gives the same attractors.
            replace: Whether one may be drawn more than once.

        Returns:
            A list of ``k`` attractors.

        Raises:
            ValueError: ``k`` is negative, or there are too few attractors.
            LimitError: ``k`` is over a million.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> len(result.sample(5, seed=0, replace=True))
            5
        """
        return list(map(self._wrap, self._inner.sample(k, seed, replace)))

    def __iter__(self) -> Iterator[Item]:
        yield from map(self._wrap, self._inner)

    def __len__(self) -> int:
        if self.count() >> 31:
            raise OverflowError(
                f"{counted(self.count(), 'attractor')} are too many for len() or list(). "
                "Use count(), where() or a loop."
            )
        return self.count()

    def __bool__(self) -> bool:
        return self.count() > 0

    @overload
    def __getitem__(self, rank: int) -> Item: ...

    @overload
    def __getitem__(self, rank: slice) -> list[Item]: ...

    def __getitem__(self, rank: int | slice) -> Item | list[Item]:
        if isinstance(rank, slice):
            ranks = range(self.count())[rank]
            if ranks[MAX_AT_ONCE:]:
                raise LimitError(f"a slice may hold {MAX_AT_ONCE:,} attractors. Use a loop.")
            return list(map(self._wrap, self._inner.take(ranks)))
        if not -self.count() <= index(rank) < self.count():
            raise IndexError(f"there are only {readable(self.count())} attractors")
        return self._wrap(*self._inner.take([index(rank) % self.count()]))

    def _wrap(self, solved: SolvedAttractor) -> Item:
        """A small result gives the same object each time, as a list would."""
        item = self._make(solved)
        return self._kept.setdefault(solved.witness, item) if self._inner.is_small else item


class Attractor(Wrapper[SolvedAttractor]):
    """A terminal strongly connected component of the asynchronous state graph.

    Only the witness is known at first. The rest is computed when it is asked for, within the
    ``timeout`` and ``max_memory`` of the call that found the attractor.
    """

    @cached_property
    def witness(self) -> dict[str, int]:
        """One of the states."""
        return self._inner.state

    @property
    def is_fixed_point(self) -> bool:
        """Whether there is just one state."""
        return self._inner.is_fixed_point

    @cached_property
    def pattern(self) -> Pattern:
        """For each name 0, 1, or "*" exactly where the variable changes within the attractor."""
        return self._inner.pattern

    @property
    def levels(self) -> Pattern:
        """The pattern, with each multi-valued variable's level, or a range such as "1..2"."""
        return self._inner.problem.model.levels.by_level(self.pattern)

    @property
    def size(self) -> int:
        """The number of states."""
        return self._inner.size

    @cached_property
    def factors(self) -> tuple[Factor, ...]:
        """The theorem's product: one factor per strong module, in topological order."""
        return tuple(map(Factor, self._inner.factors()))

    def states(self) -> Iterator[dict[str, int]]:
        """Go through the attractor's states, without building a list.

        Returns:
            An iterator of dicts, each with a value for every variable.

        Raises:
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: The answer needs more than the ``max_memory`` of :func:`solve`.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> list(result[1].states())
            [{'a': 1, 'b': 0}, {'a': 1, 'b': 1}]
        """
        return self._inner.states()

    def activity(
        self,
        markers: MarkersLike | None = None,
        *,
        rates: RatesLike = "model",
        method: str = "auto",
        runs: int = ACTIVITY_RUNS,
        seed: int = 0,
        max_steps: int = MAX_COURSE_STEPS,
        timeout: float | None = None,
        executor: Executor | None = None,
    ) -> "pd.DataFrame":
        """Find the share of its time that each variable is on, in the long run.

        Args:
            markers: A list of variables, or a dict of name -> condition on the state. By default,
                all variables.
            rates: "model", "equal" or a dict, as in :func:`timecourse`.
            method: "exact" computes the shares from the states of each marker's ancestors. "sample"
                averages independent runs. "auto" is exact for each marker where that is affordable.
                A warning says if a sample rests on a few switches.
            runs: How many runs to sample. It is rounded up to a multiple of 32.
            seed: The same seed gives the same table, with any executor.
            max_steps: The most steps of a run. Runs are made longer until they have settled, and a
                warning says if this limit comes first.
            timeout: Seconds for this call; by default, the ``timeout`` of :func:`solve`.
            executor: A ``concurrent.futures.Executor`` to make the runs on.

        Returns:
            A DataFrame indexed by variable, with its ``activity``, the ``low`` and ``high`` ends of
            its 95% interval, and the ``method`` that was used. The activity of a multi-valued
            variable is its mean level.

        Raises:
            ModelError: A name, a value or a rate does not fit the model.
            TimeoutError: The ``timeout`` has passed.
            LimitError: ``method`` is "exact" and the states are too many, or even the shortest runs
                need more than ``max_steps``.
            ValueError: A setting is out of range.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> result[1].activity(rates={"b": (3, 1)})["activity"].round(3).to_dict()
            {'a': 1.0, 'b': 0.75}
        """
        how, problem = Method(method, runs, seed, max_steps, rates), self._inner.problem
        model, seconds = problem.model, problem.settings.timeout if timeout is None else timeout
        settings = problem.settings._replace(timeout=seconds, executor=executor).checked()

        def work() -> Activities:
            checked = state_markers(model, whole_variables(model) if markers is None else markers)
            return find_activities(self._inner, checked, how, executor)

        found = settings.supervise(lambda: problem.run(work))
        warn_of_discrete_time(model)
        for doubt in activity_doubts(found):
            warn(doubt)
        notes = [fix_note(problem), rates_note(model, rates)]
        return noted(activity_frame(found), [*notes, *activity_notes(found, how)])

    def explain(self, markers: MarkersLike | None = None) -> "Explanation[AttractorSet, Attractor]":
        """Show, module by module, how the network comes to this attractor.

        Options and counts are those of the whole network, whatever ``where`` or ``reachable_from``
        led to this attractor.

        Args:
            markers: As ``phenotypes`` takes them. Each choice then shows the phenotypes that it
                leaves possible.

        Returns:
            An :class:`Explanation`, with a :class:`Step` for each strong module: what controls it,
            the attractors that were open to it, and the one that it took.

        Raises:
            ModelError: A name or a value does not fit the model.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: The answer needs more than the ``max_memory`` of :func:`solve`.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> step = result[1].explain()["b"]
            >>> step.control, step.taken.pattern
            ({'a': 1}, {'b': '*'})
        """
        path = explain(self._inner, optional_markers(self._inner.problem.model, markers))
        steps = [Step(s, AttractorSet(s.options), Attractor(s.taken)) for s in path.steps]
        return Explanation(path, steps)

    def __getitem__(self, name: str) -> int | str:
        """A variable's 0, 1 or "*"; a multi-valued one's level, or a range such as "1..2"."""
        model = self._inner.problem.model
        known_names(model, [name], "attractor[...]")
        values = [self.pattern[bit] for bit in model.levels.bits(name)]
        return spelt_level(values) if name in model.levels else values[0]

    __iter__ = None  # Or Python would loop by position. The loops are states() and pattern.

    def __contains__(self, state: Mapping[str, int]) -> bool:
        """Whether a state, which names every variable, belongs to the attractor."""
        return self._inner.holds(whole_state(self._inner.problem.model, state))

    def __eq__(self, other: object) -> bool:
        """Whether both are the same attractor of networks with the same rules."""
        return self._inner == other._inner if isinstance(other, Attractor) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._inner)

    def __repr__(self) -> str:
        witness = self._inner.witness
        bits = "".join(map(str, witness[:BITS_SHOWN])) + ("..." if witness[BITS_SHOWN:] else "")
        kind = "fixed point" if self._inner.is_steady else "cyclic, through"
        return f"<Attractor: {kind} {bits}>"

    def _repr_html_(self) -> str:
        return attractor_html(self._inner)


class AttractorSet(LazySequence[Attractor]):
    """The exact asynchronous attractors of a network, as a dependent sum.

    It behaves as a read-only sequence whose order is the same on every run.
    """

    def __init__(self, selection: Selection) -> None:
        super().__init__(selection, Attractor)

    def count_fixed_points(self) -> int:
        """Count the attractors that have a single state.

        Returns:
            The exact number.

        Raises:
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: The answer needs more than the ``max_memory`` of :func:`solve`.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> result.count_fixed_points()
            1
        """
        return self._inner.fixed_points

    def where(self, pattern: ConditionLike) -> "AttractorSet":
        """Keep the attractors that meet a condition.

        Args:
            pattern: A formula such as "p53 & !ERK" or "Tbet >= 2", which must hold in every state
                of the attractor. Or a dict, in which a variable keeps a value (0, 1 or a level),
                changes ("*"), stays within a range of levels ("1..2"), or does any one of these
                things in a list ([1, "*"]).

        Returns:
            An :class:`AttractorSet` of those attractors, with an order of its own.

        Raises:
            ModelError: A name or a value does not fit the model.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: The answer needs more than the ``max_memory`` of :func:`solve`.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b\\nc, c")
            >>> result.where("a | c").count(), result.where({"b": [1, "*"], "c": 0}).count()
            (3, 1)
        """
        return AttractorSet(self._inner.where(pattern))

    def fixed_points(self) -> "AttractorSet":
        """Keep the attractors that have a single state.

        Returns:
            An :class:`AttractorSet` of those attractors.

        Raises:
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: The answer needs more than the ``max_memory`` of :func:`solve`.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> [attractor.pattern for attractor in result.fixed_points()]
            [{'a': 0, 'b': 0}]
        """
        return AttractorSet(self._inner.where({}, fixed_only=True))

    def attractor_of(self, state: Mapping[str, int]) -> Attractor | None:
        """Find the attractor that holds a state.

        For the attractors that a state leads to, give it to :func:`solve` as ``reachable_from``.

        Args:
            state: A value for every variable, by name.

        Returns:
            The :class:`Attractor`, or None if no attractor of this result holds the state.

        Raises:
            ModelError: The state leaves out a variable, or a name or a value does not fit the
                model.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: Over 10,000 attractors might hold it.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> result.attractor_of({"a": 1, "b": 1})["b"], result.attractor_of({"a": 0, "b": 1})
            ('*', None)
        """
        selection = self._inner
        found = attractor_holding(selection, whole_state(selection.problem.model, state))
        return None if found is None else self._wrap(found)

    def phenotypes(self, markers: MarkersLike, *, by: Iterable[str] = ()) -> "pd.DataFrame":
        """Count the attractors with each phenotype, exactly and without listing them.

        Args:
            markers: The variables that make a phenotype, or a dict of name -> condition, such as
                ``{"death": "Apoptosis & !Proliferation"}``.
            by: More variables that split the counts, such as ``network.sources``. They become the
                table's index, and the rows of its :func:`heatmap`.

        Returns:
            A DataFrame with a row for each phenotype that occurs, and its ``count``. Each marker
            has a column with 0, 1 or "*"; a multi-valued one has its level, or a range such as
            "1..2". Named conditions make one column, "phenotype". There an attractor that fits no
            name counts under "none", and one that fits two under "a + b".

        Raises:
            ModelError: A name or a value does not fit the model.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.
            LimitError: There are over 100,000 phenotypes.

        Examples:
            >>> import colomoto_modules as cm
            >>> cm.solve("a, a\\nb, a & !b\\nc, c").phenotypes(["a", "b"])
               a  b  count
            0  0  0      2
            1  1  *      2
        """
        model = self._inner.problem.model
        chosen, leading = split_by(model, read_markers(model, markers), by)
        return phenotype_frame(self._inner, chosen, leading)

    def to_dataframe(
        self, limit: int | None = None, *, sizes: bool = False, levels: bool = False
    ) -> "pd.DataFrame":
        """Give the attractors as a table.

        Args:
            limit: List only the first so many. None or 0 lists all.
            sizes: Add the number of states, which is slow for a very large oscillation.
            levels: Show each multi-valued variable as one column of levels.

        Returns:
            A DataFrame with a row for each attractor, and a column for each variable with 0, 1 or
            "*". Row ``i`` is ``result[i]``.

        Raises:
            LimitError: There are too many to list. Give a ``limit``.
            ValueError: ``limit`` is negative.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> result.to_dataframe(sizes=True).values.tolist()
            [[1, 0, 0], [2, 1, '*']]
        """
        most = 0 if limit is None else whole_number(limit, "limit")
        listing = list_attractors(self._inner, most, sizes=sizes, levels=levels)
        return attractor_frame(listing, sizes)

    def draw_modules(self) -> Picture:
        """Draw the strong modules, and show which are inputs, multistable or oscillating.

        Returns:
            A :class:`Picture`.

        Raises:
            ValueError: The result is narrowed by anything but the values of inputs.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> isinstance(result.draw_modules(), cm.Picture)
            True
        """
        return draw_roles(self._inner)

    def draw_sum(self, markers: MarkersLike | None = None) -> Picture:
        """Draw the dependent sum: which upstream attractor leads to which.

        Args:
            markers: As :meth:`phenotypes` takes them. The picture then shows the choices that
                decide the phenotype, and each path ends in the phenotypes of its attractors.

        Returns:
            A :class:`Picture`. A large one folds, and each fold has its exact count.

        Raises:
            ValueError: The result is empty, comes from ``reachable_from``, or is narrowed by a
                formula or a list.
            ModelError: A name or a value does not fit the model.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> isinstance(result.draw_sum(["b"]), cm.Picture)
            True
        """
        return draw_sum(self._inner, optional_markers(self._inner.problem.model, markers))

    def index(self, attractor: Attractor) -> int:
        """Find the position of an attractor.

        Args:
            attractor: An :class:`Attractor`.

        Returns:
            The ``i`` for which ``result[i]`` is that attractor.

        Raises:
            ValueError: It is not in this result.
            LimitError: It is not among the first 10,000.
            TimeoutError: The ``timeout`` of :func:`solve` has passed.

        Examples:
            >>> import colomoto_modules as cm
            >>> result = cm.solve("a, a\\nb, a & !b")
            >>> result.index(result[1])
            1
        """
        if attractor not in self:
            raise ValueError(f"{attractor!r} is not in this result")
        selection = self._inner
        return find_position(selection, whole_state(selection.problem.model, attractor.witness))

    def __contains__(self, attractor: object) -> bool:
        if not isinstance(attractor, Attractor):
            raise TypeError("a result holds attractors; for a state, ask `state in attractor`")
        if attractor.witness.keys() != self._inner.problem.number.keys():
            return False
        return self.attractor_of(attractor.witness) == attractor

    def __repr__(self) -> str:
        variables = counted(len(self._inner.problem.names), "variable")
        return f"<AttractorSet: {counted(self.count(), 'attractor')} over {variables}>"

    def __str__(self) -> str:
        return result_text(self._inner)

    def _repr_html_(self) -> str:
        return result_html(self._inner)
