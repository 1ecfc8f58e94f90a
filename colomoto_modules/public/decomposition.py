"""A network's strong modules and their condensation."""

from collections.abc import Mapping
from typing import TYPE_CHECKING

from colomoto_modules.caching import cached_property
from colomoto_modules.display.modules_picture import draw_wiring
from colomoto_modules.display.notebook import decomposition_html
from colomoto_modules.display.picture import Picture
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.graph import parent_modules, strong_modules
from colomoto_modules.network.model import Model
from colomoto_modules.public.solving import MAX_MEMORY, pose
from colomoto_modules.questions.numbers import counted
from colomoto_modules.supervision import supervised

if TYPE_CHECKING:
    import networkx as nx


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

        Node ``i`` is ``modules[i]``, with its names in ``members``; ``graph.graph["mapping"]``
        gives the node of each name.
        """
        import networkx as nx

        mapping = {name: i for i, module in enumerate(self.modules) for name in module}
        graph = nx.DiGraph(mapping=mapping)
        graph.add_nodes_from((i, {"members": set(m)}) for i, m in enumerate(self.modules))
        for child, parents in enumerate(parent_modules(self._rules, self._modules)):
            graph.add_edges_from((parent, child) for parent in parents)
        return graph

    def draw(self) -> "Picture":
        """The condensation, from the wiring alone: nothing is solved."""
        return draw_wiring(self._model, self._rules, self._modules)

    def _repr_html_(self) -> str:
        return decomposition_html(self._model, self._rules, self._modules)

    def __repr__(self) -> str:
        largest = counted(max(map(len, self.modules)), "variable")
        return f"<Decomposition: {counted(len(self.modules), 'strong module')}, up to {largest}>"


def decompose(
    model: object,
    fix: Mapping[str, int | str] | None = None,
    timeout: float | None = None,
    *,
    max_memory: int = MAX_MEMORY,
) -> Decomposition:
    """Split a network into its strong modules.

    >>> decompose("a, b\\nb, a\\nc, a & !c").modules
    (('a', 'b'), ('c',))
    """

    def work() -> Decomposition:
        problem = pose(model, fix=fix, max_memory=max_memory)
        return Decomposition(problem.model, problem.rules)

    return supervised(work, timeout)
