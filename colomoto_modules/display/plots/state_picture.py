"""The state graph of a small controlled module. A larger one folds by where its states lead."""

from ...errors import LimitError
from ...lazy import nx
from ...questions.explanations.path import PathStep
from ...wording import SETTINGS_NAMED, counted, listed
from ..words import Naming, assignments
from . import dot, picture
from .picture import Picture

# What stays legible at the width of a notebook. Every state of the module is visited to draw it.
MOST_VARIABLES = 12
MOST_UNFOLDED_STATES = 32
MOST_STATES_OF_AN_ATTRACTOR = 16
MOST_BOXES = 64


def draw_states(step: PathStep) -> Picture:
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
        fill = picture.WHITE
        if attractor:
            fill = picture.BLUE if len(attractor) == 1 else picture.ORANGE
        style = "rounded,filled,dashed" if len(states) > 1 else "rounded,filled"
        frames, pen = 2 if attractor else 1, 2 if attractor and witness in attractor else 0.7
        look = {"fillcolor": fill, "style": style, "peripheries": frames, "penwidth": pen}
        drawing.node(box, _label(step, states, bool(attractor)), **look)
    box_of = {state: box for box, states in enumerate(boxes) for state in states}
    edges = {(box_of[tail], box_of[head]) for tail, head in graph.edges}
    for tail, head in sorted(edges):
        if (head, tail) not in edges:
            drawing.edge(tail, head)
        elif tail < head:
            drawing.edge(tail, head, dir="both")
    control = listed(assignments(naming.pattern(step.regulators)), SETTINGS_NAMED)
    return drawing.picture(
        f"State graph of {listed(names, MOST_VARIABLES)}",
        f"Controlled by {control}." if step.control else "",
        f"{counted(len(attractors), 'attractor')}, in double frames; the one taken is bold.",
        "Transient states that can reach the same attractors are folded." if is_folded else "",
    )


def _state_graph(step: PathStep) -> "nx.DiGraph":
    rules = step.problem.rules
    graph = nx.DiGraph()
    states = [format(number, f"0{len(rules)}b") for number in range(1 << len(rules))]
    for level_bits in step.problem.model.levels.values():
        # Only a run of ones spells a level, and no move leads from a level to any other bits.
        places = [step.problem.number[bit] for bit in level_bits]
        states = [state for state in states if "01" not in "".join(state[v] for v in places)]
    graph.add_nodes_from(states)
    for state in states:
        bits = list(map(int, state))
        for v, rule in rules.items():
            if rule.at(bits) != bits[v]:
                graph.add_edge(state, f"{state[:v]}{1 - bits[v]}{state[v + 1 :]}")
    return graph


def _folds(graph: "nx.DiGraph", attractors: list[set[str]]) -> list[list[str]]:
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
        return picture.text(counted(len(states), "transient state"))
    columns = (set(column) for column in zip(*states, strict=True))
    bits: list[int | str] = [int(values.pop()) if len(values) == 1 else "*" for values in columns]
    pattern = Naming(step.model).pattern(dict(zip(step.variables, bits, strict=True)))
    values = list(map(str, pattern.values()))
    words = picture.text((" " if max(map(len, values)) > 1 else "").join(values))
    size = picture.small(counted(len(states), "state"))
    return dot.stacked([words, size]) if states[1:] else words
