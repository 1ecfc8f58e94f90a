"""A network's strong modules and their condensation."""

from ..budget import MAX_MEMORY
from ..display.plots.modules_picture import draw_wiring
from ..display.plots.picture import Picture
from ..display.tables.notebook import decomposition_html
from ..lazy import cached_property, nx
from ..logic.function import Rules
from ..logic.graph import parent_modules, strong_modules
from ..network.model import Model
from ..network.mutant import Fix
from ..questions.problem import compile_problem
from ..wording import counted
from .network import load
from .solving import run_settings


class Decomposition:
    """The strongly connected components of the interaction graph.

    An edge counts only if the rule really depends on the regulator.

    Attributes:
        modules: The names of each strong module, in topological order.
    """

    def __init__(self, model: Model, rules: Rules) -> None:
        self._model = model
        self._rules = rules
        self._modules = strong_modules(rules)
        self.modules = tuple(tuple(model.variables[v] for v in module) for module in self._modules)

    @cached_property
    def graph(self) -> "nx.DiGraph":
        """The condensation, as ``networkx.condensation`` lays it out.

        Returns:
            A ``networkx.DiGraph``. Node ``i`` is ``modules[i]``, with its names in ``members``;
            ``graph.graph["mapping"]`` gives the node of each name.
        """
        mapping = {name: i for i, module in enumerate(self.modules) for name in module}
        graph = nx.DiGraph(mapping=mapping)
        graph.add_nodes_from((i, {"members": set(m)}) for i, m in enumerate(self.modules))
        for child, parents in enumerate(parent_modules(self._rules, self._modules)):
            graph.add_edges_from((parent, child) for parent in parents)
        return graph

    def draw(self) -> "Picture":
        """Draw the modules and the edges between them, from the wiring alone.

        Returns:
            A :class:`Picture`. Above 30 modules, it folds those without feedback.

        Examples:
            >>> import colomoto_modules as cm
            >>> isinstance(cm.decompose("a, a\\nb, a & !b").draw(), cm.Picture)
            True
        """
        return draw_wiring(self._model, self._rules, self._modules)

    def _repr_html_(self) -> str:
        return decomposition_html(self._model, self._rules, self._modules)

    def __repr__(self) -> str:
        largest = counted(max(map(len, self.modules)), "variable")
        return f"<Decomposition: {counted(len(self.modules), 'strong module')}, up to {largest}>"


def decompose(
    model: object,
    fix: Fix | None = None,
    timeout: float | None = None,
    *,
    max_memory: int = MAX_MEMORY,
) -> Decomposition:
    """Split a network into its strong modules.

    A strong module is a largest set of variables that all influence each other. Nothing is solved.

    Args:
        model: Anything that :func:`load` takes: a path, model text, or another tool's network.
        fix: The variables to hold, such as ``{"p53": 0}`` or "p53 KO", as in :func:`solve`.
        timeout: Seconds for the whole call; by default, no limit.
        max_memory: The most bytes that the solver may use for its tables.

    Returns:
        A :class:`Decomposition`, with the ``modules`` and the ``graph`` that they form.

    Raises:
        ModelError: The model cannot be read, or a name or a value does not fit it.
        TimeoutError: The ``timeout`` has passed.
        LimitError: The answer needs more than ``max_memory``, or passes another stated limit.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.decompose("a, b\\nb, a\\nc, a & !c").modules
        (('a', 'b'), ('c',))
    """
    settings = run_settings(timeout, progress=False, max_memory=max_memory)

    def work() -> Decomposition:
        problem = compile_problem(load(model), settings, fix)
        return Decomposition(problem.model, problem.rules)

    return settings.supervise(work)
