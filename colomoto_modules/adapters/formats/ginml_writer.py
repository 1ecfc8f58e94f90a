"""GINsim's GINML: nodes with functions, and signed edges with thresholds.

A .zginml file is a zip that also holds the initial states and the mutants.
"""

import io
import re
import zipfile
from collections.abc import Collection, Iterator, Mapping
from math import isqrt
from pathlib import Path
from statistics import fmean

from ...logic.graph import layers_from
from ...network.expression import ALWAYS, OR, Expression, join
from ...network.levels import parse_range
from ...network.model import Model, Remarks, Setting
from ...network.multivalued import SizeLimit
from ...network.renaming import plain_name
from ...network.start import joint_chances, read_start
from ..rules.thresholds import LevelNetwork, infix
from .losses import (
    Carrier,
    Output,
    changed_names,
    dropped_extras,
    dropped_timing,
    high_levels,
    quoted,
    unread_presets,
)
from .xml_tree import document, element, names_comment, text_element

_FORMAT = "GINsim"
_DOCTYPE = '<!DOCTYPE gxl SYSTEM "http://ginsim.org/GINML_2_2.dtd">'

_LETTER = 8  # Pixels for a letter of a name
_HEIGHT = 26  # Pixels for the height of a node
_GAP = 30  # Pixels between two nodes of a row
_ROW = 110  # Pixels for a row of the layout
_LONGEST_NAME = 24
"""All nodes are equally wide, so a name of more letters does not widen them further."""


SHORTEST_ROW = 8
"""A layer of up to so many nodes is never split. They fit across a screen."""


def write(model: Model, path: Path) -> Output:
    """The file is a zip, unless its extension is that of plain XML."""
    network = LevelNetwork(model, node_id)
    names = names_comment({node: name for name, node in network.renaming.items()})
    carrier = Carrier(model.extras.curation, "ginml")
    graph = document([_DOCTYPE, *_graph(network, path.stem, carrier), *names])
    losses = [*changed_names(_FORMAT, network.renaming), *high_levels(model), *carrier.losses()]
    if path.suffix.lower() in (".ginml", ".xml"):
        return Output({path: graph}, [*losses, *dropped_extras("plain GINML", model)])
    states, mutants = model.extras.initial_states, model.extras.mutants
    members = {"regulatoryGraph.ginml": graph}
    if states.usable:
        members["initialState"] = document(_states(network, states.usable))
    if mutants.usable:
        members["mutant"] = document(_mutants(network, mutants.usable))
    losses += dropped_timing(_FORMAT, model)
    losses += _dropped_chances(states.usable)
    losses += unread_presets("initial states", states.left_out)
    losses += unread_presets("mutants", mutants.left_out)
    return Output({path: _zipped(members)}, losses)


def node_id(name: str) -> str:
    """The id of a node of this name. GINsim opens no file that has an id outside ASCII.

    >>> node_id("IL-2"), node_id("4EBP1"), node_id("NF-κB")
    ('IL_2', '_4EBP1', 'NF_kappaB')
    """
    # GINsim makes this change itself when it reads a file.
    rewritten = re.sub(r"\W", "_", name if re.match(r"[^\W\d]", name) else f"_{name}")
    return plain_name(rewritten, lambda node: node.isascii() and node.isidentifier())


def _graph(network: LevelNetwork, title: str, carrier: Carrier) -> list[str]:
    ids, limit = network.ids, SizeLimit()
    regulators = {name: {} if name in network.inputs else network.regulators(name) for name in ids}
    width = _LETTER * (min(max(map(len, ids.values())), _LONGEST_NAME) + 3)
    whole, remarks = carrier.take("model"), {name: carrier.take("variable", name) for name in ids}
    corners = _corners(regulators, remarks, width)
    has_styles = bool(whole.xml) or any(remark.xml for remark in remarks.values())
    nodes, edges = [], []
    for name, node in ids.items():
        is_input, remark, (x, y) = name in network.inputs, remarks[name], corners[name]
        look = {"x": x, "y": y, "style": "Input" if is_input and not has_styles else ""}
        attributes = {
            "id": node,
            "name": remark.title or (None if node == name else name),
            "maxvalue": network.levels.top(name),
            "input": "true" if is_input else None,
        }
        content = [] if is_input else _rule(network, name, limit)
        content += _annotation(remark._replace(title=""), carrier.take("rule", name))
        content += [remark.xml] if remark.xml else element("nodevisualsetting", look)
        nodes += element("node", attributes, content)
        for regulator, thresholds in regulators[name].items():
            effects = {k: network.sign_at(regulator, k, name) for k in thresholds}
            edges += _edge(ids[regulator], node, effects, carrier.take("edge", regulator, name))
    attributes = {
        "class": "regulatory",
        "id": plain_name(title, lambda text: text.isascii() and text.isidentifier()),
        "nodeorder": " ".join(ids.values()),
    }
    styles = [whole.xml] if has_styles else _styles(width)
    graph = element("graph", attributes, styles + nodes + edges + _annotation(whole))
    return element("gxl", {"xmlns:xlink": "http://www.w3.org/1999/xlink"}, graph)


def _corners(
    regulators: Mapping[str, Collection[str]], remarks: Mapping[str, Remarks], width: int
) -> dict[str, tuple[int, int]]:
    """The top left corner of each node. Those that have none yet go below the others."""
    boxes = {name: remark.box for name, remark in remarks.items() if remark.box}
    left, top = (min([0, *(box[axis] for box in boxes.values())]) for axis in (0, 1))
    corners = {name: (round(box[0] - left), round(box[1] - top)) for name, box in boxes.items()}
    unplaced = [name for name in regulators if name not in boxes]
    new = {name: [u for u in regulators[name] if u not in boxes] for name in unplaced}
    below = max((y + _ROW for _, y in corners.values()), default=_GAP)
    for name, (column, row) in (places(new) if new else {}).items():
        corners[name] = round(_GAP + column * (width + _GAP)), round(below + row * _ROW)
    return corners


def _annotation(*remarks: Remarks) -> list[str]:
    """Only a node has a place for a title. Any other title starts the comment."""
    links = [link for remark in remarks for link in remark.links]
    lines = [line for link in links for line in element("link", {"xlink:href": link})]
    content = element("linklist", {}, lines) if links else []
    if texts := [text for remark in remarks for text in (remark.title, remark.comment) if text]:
        content.append(text_element("comment", "\n\n".join(texts)))
    return element("annotation", {}, content) if content else []


def _styles(width: int) -> list[str]:
    colours = {"background": "#dbe9f6", "foreground": "#000000", "text": "#000000"}
    signs = "positive:#009e73 negative:#d55e00 dual:#0072b2"
    line = {"color": "#000000", "pattern": "SIMPLE", "line_width": 1, "properties": signs}
    return [
        *element("nodestyle", {**colours, "shape": "RECTANGLE", "width": width, "height": _HEIGHT}),
        *element("nodestyle", {"name": "Input", "background": "#ffffff"}),
        *element("edgestyle", line),
    ]


def _rule(network: LevelNetwork, name: str, limit: SizeLimit) -> list[str]:
    """A function for each level. They have no constants, so a constant level is a parameter."""
    spellings = {
        network.levels.bits(regulator)[k - 1]: _reaches(network.ids[regulator], k, thresholds)
        for regulator, thresholds in network.regulators(name).items()
        for k in thresholds
    }
    lines = []
    for level, condition in network.conditions[name].items():
        if condition == ALWAYS:
            lines += element("parameter", {"val": level})
        else:
            function = element("exp", {"str": infix(condition, spellings, limit)})
            lines += element("value", {"val": level}, function)
    return lines


def _reaches(node: str, level: int, thresholds: list[int]) -> Expression:
    """``A:1`` holds only up to the next threshold of A, and ``A`` from the lowest one up.

    >>> _reaches("A", 1, [1, 2, 3]), _reaches("A", 2, [1, 2, 3]) == ("A:2", "A:3", OR)
    (('A',), True)
    """
    if level == 1:
        return (node,)
    return join(OR, [(f"{node}:{k}",) for k in thresholds if k >= level])


def _edge(source: str, target: str, signs: Mapping[int, str], remarks: Remarks) -> list[str]:
    """One element holds every threshold from a source."""
    attributes: dict[str, object] = {"id": f"{source}:{target}", "from": source, "to": target}
    if len(signs) == 1:
        [(attributes["minvalue"], attributes["sign"])] = signs.items()
    else:
        attributes["effects"] = " ".join(f"{k}:{sign}" for k, sign in signs.items())
    look = [remarks.xml] if remarks.xml else element("edgevisualsetting", {"style": ""})
    return element("edge", attributes, _annotation(remarks) + look)


def _states(network: LevelNetwork, states: Mapping[str, Setting]) -> list[str]:
    """GINsim lists the settings of inputs apart. A state of both kinds is in both lists."""
    lines = []
    for title, whole in states.items():
        state = read_start(network.model, whole, "an initial state").named
        inputs = {name: value for name, value in state.items() if name in network.inputs}
        if not inputs or inputs != state:
            lines += element("initialState", {"name": title, "value": _levels(network, state)})
        if inputs:
            heading = title if inputs == state else f"{title} inputs"
            lines += element("input", {"name": heading, "value": _levels(network, inputs)})
    return element("initialStates", {}, lines)


def _levels(network: LevelNetwork, state: Setting) -> str:
    """Such as ``A;0 B;1;2``. A variable with a chance is left out, so it may be at either level."""
    return " ".join(
        ";".join([network.ids[name], *map(str, range(ends[0], ends[1] + 1))])
        for name, value in state.items()
        if (ends := parse_range(value, network.levels.top(name)))
    )


def _dropped_chances(states: Mapping[str, Setting]) -> Iterator[str]:
    """A chance of a half says no more than that either level will do."""
    values = (pair for state in states.values() for pair in state.items())
    lost = {n: None for n, v in values if isinstance(v, float) and v not in (0, 0.5, 1)}
    lost |= {n: None for state in states.values() for names in joint_chances(state) for n in names}
    if lost:
        cause = "an initial state of GINsim has no chances, so these may start at either level"
        yield f"{cause}: {quoted(lost)}. A MaBoSS file (.bnd) keeps them"


def _mutants(network: LevelNetwork, mutants: Mapping[str, Setting]) -> list[str]:
    ids, lines = network.ids, []
    first = next(iter(ids))
    wild_type = {first: f"0..{network.levels.top(first)}"}  # GINsim fails on an empty mutant.
    for title, mutant in mutants.items():
        changes = []
        for key, value in (mutant or wild_type).items():
            if isinstance(key, tuple):
                edge = {"regulator": ids[key[0]], "target": ids[key[1]], "value": value}
                changes += element("regulatorChange", edge)
            else:
                ends = parse_range(value, network.levels.top(key))
                assert ends is not None
                changes += element("change", {"target": ids[key], "min": ends[0], "max": ends[1]})
        lines += element("mutant", {"name": title}, changes)
    return element("perturbationConfig", {}, element("listOfPerturbations", {}, lines))


def _zipped(members: Mapping[str, bytes]) -> bytes:
    """The members have no date, so the same model always gives the same file."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(f"GINsim-data/{name}"), content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def places(regulators: Mapping[str, Collection[str]]) -> dict[str, tuple[float, float]]:
    """The column and the row of each node. Any two are a column or half a row apart.

    A node lies near its regulators. Each row is an arc, so that the straight edges between its
    nodes do not lie on top of each other.

    >>> places({"b": ["a"], "a": []})
    {'a': (0.0, 0.0), 'b': (0.0, 1.0)}
    """
    longest = max(SHORTEST_ROW, 2 * isqrt(len(regulators)))
    found: dict[str, tuple[float, float]] = {}
    row = 0

    def mean_column(name: str) -> float:
        return fmean([found[source][0] for source in regulators[name] if source in found] or [0])

    for layer in _layers(regulators):
        layer.sort(key=mean_column)
        rows = -(-len(layer) // longest)
        for first in range(rows):
            names = layer[first::rows]
            middle = (len(names) - 1) / 2
            for place, name in enumerate(names):
                found[name] = place - middle, row + ((place - middle) / (middle or 1)) ** 2 / 2
            row += 1
    left = min(column for column, _ in found.values())
    return {name: (column - left, height) for name, (column, height) in found.items()}


def _layers(regulators: Mapping[str, Collection[str]]) -> Iterator[list[str]]:
    """The nodes by their distance from the inputs. Those that no input reaches start together."""
    targets: dict[str, list[str]] = {name: [] for name in regulators}
    for name, sources in regulators.items():
        for regulator in sources:
            targets[regulator].append(name)
    inputs = [name for name, sources in regulators.items() if set(sources) <= {name}]
    layers: dict[int, list[str]] = {}
    for distance, layer in layers_from([inputs, *([name] for name in regulators)], targets):
        layers.setdefault(distance, []).extend(layer)
    return iter(layers.values())
