"""The tools to compare with. Each is asked a Question, and answers with a claim.

In a claim a state is text, with the variables in the model's order.
"""

from collections.abc import Callable, Iterable, Mapping
from itertools import count
from typing import Any, NamedTuple

from ..adapters.formats import bnet, registry
from ..adapters.pyboolnet import spell
from ..lazy import nx
from ..logic.diagram import Diagram
from ..network.expression import AND, FALSE, NOT, OR, TRUE, Expression, evaluate, substituted
from ..network.model import Model, rule_of

MAX_VARIABLES = 16
"""The largest exhaustive state graph: networkx takes some seconds for it."""


TARJAN_VARIABLES = 7
"""Its search copies the state graph for each pair of components, so it is slow beyond this."""

_SPARE = "spare, 0\n"
"""A constant that changes no attractor. Where its negative feedback vertex set holds every
variable, biobalm 0.4.3 takes one state for the only candidate, and so can miss attractors."""


class Question(NamedTuple):
    """A network under names that every tool takes, and that sort in the model's order.

    ``most`` is how many trap spaces to list. One more than we have attractors shows any excess.
    """

    names: tuple[str, ...]
    bnet: str
    most: int


def question_for(model: Model, fixed: Mapping[str, int], most: int) -> Question:
    """The rules as they were read: nothing that the solver has made of them is passed on."""
    width = len(str(len(model.variables)))
    alias = {name: f"v{v:0{width}}" for v, name in enumerate(model.variables)}
    formulas = {name: (new,) for name, new in alias.items()}
    rules = {alias[name]: substituted(rule_of(model, name), formulas) for name in model.variables}
    rules |= {alias[name]: (TRUE if bit else FALSE,) for name, bit in fixed.items()}
    return Question(tuple(rules), bnet.to_text(Model(rules)), most)


class StateSets(NamedTuple):
    """Every state of every attractor."""

    attractors: list[set[str]]


class Families(NamedTuple):
    """Sets of states. Under each valuation of the inputs, a set is one attractor or is empty.

    ``order`` has the variable at each position of the diagrams.
    """

    order: tuple[int, ...]
    sets: list[Diagram]
    inputs: tuple[int, ...]


class SingleStates(NamedTuple):
    """One state of each attractor."""

    states: list[str]


class TrapSpaces(NamedTuple):
    """The minimal trap spaces. Each holds an attractor, and every fixed point is one of them."""

    spaces: list[str]


class FixedPoints(NamedTuple):
    """How many fixed points there are."""

    number: int


Claim = StateSets | Families | SingleStates | TrapSpaces | FixedPoints


def ask_state_graph(question: Question) -> StateSets:
    """The definition itself: the terminal components of the whole asynchronous state graph."""
    model, width = registry.read(question.bnet, "bnet"), len(question.names)
    states = [f"{number:0{width}b}" for number in range(1 << width)]
    # A column has a bit for each state, so that one evaluation gives a rule's whole truth table.
    columns = {n: int("".join(s[v] for s in states), 2) for v, n in enumerate(question.names)}
    graph = nx.DiGraph()
    graph.add_nodes_from(states)
    for v, name in enumerate(question.names):
        table = evaluate(rule_of(model, name), columns, 0, (1 << len(states)) - 1)
        for state, target in zip(states, f"{table:0{len(states)}b}", strict=True):
            if target != state[v]:
                graph.add_edge(state, state[:v] + target + state[v + 1 :])
    return StateSets(list(nx.attracting_components(graph)))


def ask_pyboolnet(question: Question) -> StateSets | TrapSpaces:
    """pyboolnet, without NuSMV: its Tarjan search on small networks, and its trap spaces on
    others.
    """
    from pyboolnet.attractors import compute_attractors_tarjan
    from pyboolnet.file_exchange import bnet2primes
    from pyboolnet.state_transition_graphs import primes2stg
    from pyboolnet.trap_spaces import compute_trap_spaces

    primes = bnet2primes(question.bnet)
    if primes is None:
        raise RuntimeError("bnet2primes could not read the rules")
    if len(primes) <= TARJAN_VARIABLES:
        steady, cyclic = compute_attractors_tarjan(primes2stg(primes, "asynchronous"))
        return StateSets([*({state} for state in steady), *cyclic])
    spaces = compute_trap_spaces(primes, "min", max_output=question.most)
    if not spaces:  # Every network has one.
        raise RuntimeError("its trap space solver gave no answer")
    return TrapSpaces([spell(space, question.names) for space in spaces])


def ask_mpbn(question: Question) -> TrapSpaces:
    """mpbn, whose attractors are the minimal trap spaces."""
    from mpbn import MPBooleanNetwork

    # The default of mpbn 4.3 is pyeda, which it does not install.
    spaces = MPBooleanNetwork(question.bnet, boolfunclib="aeon").attractors(limit=question.most)
    return TrapSpaces([spell(space, question.names) for space in spaces])


def ask_aeon(question: Question) -> Families:
    """AEON, which gives exact state sets as BDDs, for all valuations of the inputs at once."""
    from biodivine_aeon import AsynchronousGraph, Attractors, BooleanNetwork

    network = BooleanNetwork.from_bnet(question.bnet).infer_valid_graph()
    network = network.inline_inputs(infer_inputs=True, repair_graph=True)
    kept = set(network.variable_names())
    inputs = tuple(v for v, name in enumerate(question.names) if name not in kept)
    graph = AsynchronousGraph(network)
    # The input x is now the parameter x[], or is gone if it regulates nothing.
    levels = graph.symbolic_context().bdd_variable_set().variable_names()
    position = {name: v for v, name in enumerate(question.names)}
    used = [position[level.removesuffix("[]")] for level in levels]
    order = tuple(dict.fromkeys([*used, *inputs]))
    sets = [_diagram(family.to_bdd(), len(order)) for family in Attractors.attractors(graph)]
    return Families(order, sets, inputs)


def _diagram(bdd: Any, width: int) -> Diagram:
    """AEON lists a BDD as ``|level,low,high|``: false, true, then children before parents."""
    rows = [map(int, row.split(",")) for row in bdd.data_string().strip("|").split("|")[2:]]
    return Diagram(width, tuple((level, low, high) for level, low, high in rows), len(rows) + 1)


def ask_biobalm(question: Question) -> SingleStates:
    """biobalm, which finds one state of each attractor."""
    from biobalm import SuccessionDiagram

    diagram = SuccessionDiagram.from_rules(question.bnet + _SPARE)
    if not diagram.expand_block():
        raise RuntimeError("its succession diagram was left incomplete")
    seeds = (diagram.node_attractor_seeds(node, compute=True) for node in diagram.expanded_ids())
    return SingleStates([spell(seed, question.names) for found in seeds for seed in found])


def ask_ganak(question: Question) -> FixedPoints:
    """Ganak, a model counter, which counts the solutions of ``x = f(x)`` without listing them.

    Its cache compares hashes, and pyganak cannot turn that off. A collision could change its
    count, so it only ever checks our answer.
    """
    from pyganak import Counter

    model = registry.read(question.bnet, "bnet")
    circuit = _Circuit(question.names)
    for name, variable in circuit.variables.items():
        if (target := circuit.encode(rule_of(model, name))) != variable:
            circuit.clauses += [{-variable, target}, {variable, -target}]
    counter = Counter()
    counter.new_vars(len(question.names))
    counter.add_clauses(map(sorted, circuit.clauses))
    return FixedPoints(counter.count())


class _Circuit:
    """Tseitin's clauses. A state gives each gate one value, so gates add no solution."""

    def __init__(self, names: tuple[str, ...]) -> None:
        self._numbers = count(1)
        self.variables = {name: next(self._numbers) for name in names}
        self.clauses: list[set[int]] = []

    def encode(self, rule: Expression) -> int:
        """A literal that equals a rule. The text of a question has no XOR."""
        # An entry is the AND of some literals if its sign is 1, and the opposite if it is -1.
        stack: list[tuple[int, list[int]]] = []
        for token in rule:
            if isinstance(token, str):
                stack.append((1, [self.variables[token]]))
            elif token == NOT:
                sign, members = stack.pop()
                stack.append((-sign, members))
            elif token in (AND, OR):
                wanted = 1 if token == AND else -1
                right, left = (
                    members if sign == wanted else [-self._gate(members)]
                    for sign, members in (stack.pop(), stack.pop())
                )
                left += right
                stack.append((wanted, left))
            else:
                stack.append((1 if token == TRUE else -1, []))
        sign, members = stack.pop()
        return sign * self._gate(members)

    def _gate(self, members: list[int]) -> int:
        if len(members) == 1:
            return members[0]
        gate = next(self._numbers)
        self.clauses += [{-gate, member} for member in members]
        self.clauses.append({gate, *(-member for member in members)})
        return gate


class Tool(NamedTuple):
    """A tool, and what it can take.

    Attributes:
        library: What must be installed.
        lists: Whether it goes through the attractors one by one.
    """

    name: str
    library: str
    ask: Callable[[Question], Claim]
    lists: bool = True
    max_variables: int | None = None


TOOLS = (
    Tool("exhaustive", "networkx", ask_state_graph, max_variables=MAX_VARIABLES),
    Tool("pyboolnet", "pyboolnet", ask_pyboolnet),
    Tool("mpbn", "mpbn", ask_mpbn),
    Tool("aeon", "biodivine_aeon", ask_aeon, lists=False),
    Tool("biobalm", "biobalm", ask_biobalm),
    Tool("ganak", "pyganak", ask_ganak, lists=False),
)


def tools_named(names: str | Iterable[str] | None) -> list[Tool]:
    """The tools with these names, in any letter case, or all of them."""
    if names is None:
        return list(TOOLS)
    known = {tool.name: tool for tool in TOOLS}
    wanted = [str(name).lower() for name in ([names] if isinstance(names, str) else names)]
    for name in wanted:
        if name not in known:
            raise ValueError(f"{name!r} is not a tool: choose from {', '.join(known)}")
    return [known[name] for name in dict.fromkeys(wanted)]
