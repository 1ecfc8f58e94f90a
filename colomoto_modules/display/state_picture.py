"""The state graph of a small controlled module. A larger one folds by where its states lead."""

from typing import TYPE_CHECKING

from colomoto_modules.display import dot, picture
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.words import Naming, assignments, listed
from colomoto_modules.errors import LimitError
from colomoto_modules.questions.explanation import PathStep
from colomoto_modules.questions.numbers import counted

if TYPE_CHECKING:
    import networkx as nx

# What stays legible at the width of a notebook. Every state of the module is visited to draw it.
MOST_VARIABLES = 12
MOST_UNFOLDED_STATES = 32
MOST_STATES_OF_AN_ATTRACTOR = 16
MOST_BOXES = 64


def draw_states(step: PathStep) -> Picture:
    import networkx as nx

    naming = Naming(step.model)
    names, width = naming.names(step.variables), len(step.variables)
    if width > MOST_VARIABLES:
        raise LimitError(
            f"a state graph is drawn for up to {MOST_VARIABLES} {naming.total()}s, and the module "
            f"of {listed(names, 4)} has {width}. Fix some of them, so that it falls apart."
        )
    graph = _state_graph(step)
    attractors = sorted(nx.attracting_components(graph), key=min)
    is_folded = len(graph) > MOST_UNFOLDED_STATES
    boxes = _folds(graph, attractors) if is_folded else [[state] for state in graph]
    if len(boxes) > MOST_BOXES:
        raise LimitError(
            f"even folded, this state graph has {len(boxes):,} parts, and {MOST_BOXES} are drawn. "
            "Use the step's .attractors, or fix some variables of the module."
        )
    drawing = dot.Drawing()
    witness = "".join(map(str, step.taken.witness))
    home = {state: attractor for attractor in attractors for state in attractor}
    for box, states in enumerate(boxes):
        attractor = home.get(states[0])
        fill = (
            picture.WHITE
            if not attractor
            else picture.BLUE
            if len(attractor) == 1
            else picture.ORANGE
        )
        drawing.node(
            box,
            _label(step, states, bool(attractor)),
            fillcolor=fill,
            style="rounded,filled" + ",dashed" * (len(states) > 1),
            peripheries=2 if attractor else 1,
            penwidth=2 if attractor and witness in attractor else 0.7,
        )
    box_of = {state: box for box, states in enumerate(boxes) for state in states}
    edges = {(box_of[tail], box_of[head]) for tail, head in graph.edges}
    for tail, head in sorted(edges):
        if (head, tail) not in edges:
            drawing.edge(tail, head)
        elif tail < head:
            drawing.edge(tail, head, dir="both")
    return drawing.picture(
        f"State graph of {listed(names, MOST_VARIABLES)}",
        f"Controlled by {listed(assignments(naming.pattern(step.regulators)), 12)}."
        if step.control
        else "",
        f"{counted(len(attractors), 'attractor')}, in double frames; the one taken is bold.",
        "Transient states that can reach the same attractors are folded." if is_folded else "",
    )


def _state_graph(step: PathStep) -> "nx.DiGraph":
    import networkx as nx

    rules = step.problem.rules
    graph = nx.DiGraph()
    states = [format(number, f"0{len(rules)}b") for number in range(1 << len(rules))]
    for own in step.problem.model.levels.values():
        # Only a run of ones spells a level, and no move leads from a level to any other bits.
        places = [step.problem.number[bit] for bit in own]
        states = [state for state in states if "01" not in "".join(state[v] for v in places)]
    graph.add_nodes_from(states)
    for state in states:
        bits = list(map(int, state))
        for v, rule in rules.items():
            if rule.at(bits) != bits[v]:
                graph.add_edge(state, f"{state[:v]}{1 - bits[v]}{state[v + 1 :]}")
    return graph


def _folds(graph: "nx.DiGraph", attractors: list[set[str]]) -> list[list[str]]:
    import networkx as nx

    boxes: list[list[str]] = []
    fates: dict[str, list[int]] = {}
    is_roomy = sum(map(len, attractors)) <= 2 * MOST_STATES_OF_AN_ATTRACTOR
    for i, attractor in enumerate(attractors):
        states = sorted(attractor)
        apart = is_roomy and len(states) <= MOST_STATES_OF_AN_ATTRACTOR
        boxes += [[state] for state in states] if apart else [states]
        for state in nx.ancestors(graph, states[0]) - attractor:
            fates.setdefault(state, []).append(i)
    transients: dict[tuple[int, ...], list[str]] = {}
    for state in sorted(fates):
        transients.setdefault(tuple(fates[state]), []).append(state)
    return [*boxes, *transients.values()]


def _label(step: PathStep, states: list[str], is_attractor: bool) -> str:
    if len(states) > 1 and not is_attractor:
        return dot.text(counted(len(states), "transient state"))
    columns = (set(column) for column in zip(*states, strict=True))
    bits: list[int | str] = [int(own.pop()) if len(own) == 1 else "*" for own in columns]
    pattern = Naming(step.model).pattern(dict(zip(step.variables, bits, strict=True)))
    values = list(map(str, pattern.values()))
    words = dot.text((" " if max(map(len, values)) > 1 else "").join(values))
    return dot.stacked([words, dot.small(counted(len(states), "state"))]) if states[1:] else words
