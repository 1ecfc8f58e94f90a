"""GINsim's GINML: nodes, edges with thresholds, and logical parameters or functions.

A .zginml file may also hold named initial states and mutants.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress

from ...errors import ModelError, quote, warn
from ...network.expression import ALWAYS, AND, NOT, OR, Expression, join
from ...network.model import Curation, Edge, Extras, Model, Presets, Remarks, Setting, Subject
from ...network.multivalued import MAX_LEVEL, MultivaluedNetwork, Term
from ...supervision import interruptible
from ..rules.overlap import overlapping_levels
from ..rules.parser import Grammar, Parser
from .sources import Document, decode, unpack
from .xml_tree import Element, coordinates, parse_xml, with_listed_names

_SAVE_AGAIN = "save the model from GINsim"

_Context = tuple[int, ...]
"""For each regulator of a node, the threshold of its active edge, or 0."""

_Levels = Iterator[tuple[str | Edge, set[int]]]
"""Nodes, each with the levels that it may have; or edges, with the level that the target sees."""


_OTHER_MEMBERS = {
    "reg2dyn_parameters": "simulation settings",
    "avatar_parameters": "simulation settings",
    "modelSimplifier": "reductions",
    "biblio": "bibliography",
}
"""The files of a .zginml that are not read."""


def function_grammar(constants: Mapping[str, Expression]) -> Grammar:
    """The grammar of GINsim and bioLQM. It has no word of logic, so a node may be named true."""
    binary = [{"|": (OR,)}, {"&": (AND,)}]
    return Grammar(binary, {"!": (NOT,)}, constants, name=r"[^\s&|!()]+", numbers=True)


_GRAMMAR = function_grammar({})


def read(document: Document) -> Model:
    """The model of a .ginml or .zginml file. A node with no rule goes to 0, unless an input."""
    text = decode(unpack(document.data))[0] if document.data else document.text
    graph = _regulatory_graph(parse_xml(text))
    nodes = _nodes(graph)
    names = with_listed_names({key: key for key in nodes}, text)
    maxima = {names[key]: node.level("maxvalue") for key, node in interruptible(nodes.items())}
    network = MultivaluedNetwork(maxima, {names[key]: node.line for key, node in nodes.items()})
    regulations = {key: _Regulation(network, names, key) for key in interruptible(nodes)}
    for edge in interruptible(graph.find("edge")):
        for end in edge.require("from"), edge.require("to"):
            if end not in nodes:
                cause = f"an edge names {quote(end)}, which is not a node"
                raise edge.error(f"{cause}: remove the edge")
        regulations[edge.require("to")].add_edge(edge)
    for key, node in nodes.items():
        if not node.flag("input"):
            regulations[key].check_intervals(document.name)
            network.define(names[key], _terms(node, regulations[key], document.name))
    extras = _read_presets(document.data, network.maxima, names) if document.data else Extras()
    curation = read_curation(graph, names, document.data)
    return network.booleanize(document.name, extras._replace(curation=curation))


def read_extras(data: bytes, maxima: Mapping[str, int]) -> Extras:
    """All but the rules, from the zip that a live graph saved. No fault in it is an error."""
    extras = _read_presets(data, maxima, {})
    with suppress(ModelError):
        graph = _regulatory_graph(parse_xml(decode(unpack(data))[0]))
        return extras._replace(curation=read_curation(graph, {}, data))
    return extras


def _terms(node: Element, regulation: "_Regulation", source: str | None) -> list[Term]:
    """As in GINsim, a parameter overrides a function, and functions in conflict give 0."""
    parameters, functions = regulation.parameters(node), regulation.functions(node)
    settled = join(OR, (condition for _, condition in parameters))
    if levels := overlapping_levels(functions, unless=settled):
        both = f"{quote(node.require('id'))} for levels {levels[0]} and {levels[1]}"
        cause = f"the functions of {both} can both hold: as in GINsim, the target is then 0"
        warn(cause, source, node.line)
    return parameters + regulation.without_conflicts(functions)


def _regulatory_graph(root: Element) -> Element:
    graphs = root.find("graph")
    if root.tag != "gxl" or len(graphs) != 1:
        raise root.error(f"expected <gxl> with one <graph>, but found <{root.tag}>: {_SAVE_AGAIN}")
    if (kind := graphs[0].require("class")) != "regulatory":
        cause = f"the graph is of class {quote(kind)}, not a regulatory graph"
        raise graphs[0].error(f"{cause}: load the model that it was computed from")
    return graphs[0]


def _nodes(graph: Element) -> dict[str, Element]:
    """The nodes by id, in the order that GINsim shows."""
    nodes: dict[str, Element] = {}
    for node in interruptible(graph.find("node")):
        if nodes.setdefault(node.require("id"), node) is not node:
            raise node.error(f"two nodes have the id {quote(node.require('id'))}: rename one")
    order = graph.attributes.get("nodeorder", "").split()
    return {name: nodes[name] for name in order} if set(order) == set(nodes) else nodes


class _Regulation:
    """The edges into a node. Each is active from its threshold up to the next from its source."""

    def __init__(self, network: MultivaluedNetwork, names: Mapping[str, str], target: str) -> None:
        """Nodes go by their ids here. ``names`` has the name of each in the network."""
        self._network, self._names, self._target = network, names, target
        self._edges: dict[str, dict[int, Element]] = {}
        self._by_id: dict[str, tuple[str, int]] = {}

    def add_edge(self, edge: Element) -> None:
        source, key = edge.require("from"), edge.require("id")
        if "effects" in edge.attributes:
            starts = (effect.partition(":")[0] for effect in edge.require("effects").split())
            thresholds = [(f"{key}:{start}", edge.whole_number(start)) for start in starts]
        else:
            thresholds = [(key, edge.level("minvalue", 1))]
        edges = self._edges.setdefault(source, {})
        for key, threshold in thresholds:
            if not 1 <= threshold <= MAX_LEVEL:
                raise edge.error(f"the threshold of {quote(key)} must be from 1 to {MAX_LEVEL}")
            if threshold in edges or key in self._by_id:
                cause = f"the edge {quote(key)} repeats another's id or threshold"
                raise edge.error(f"{cause}: remove one of them")
            edges[threshold] = edge
            self._by_id[key] = source, threshold

    def check_intervals(self, source_file: str | None) -> None:
        """Old files state where an edge's interval ends. GINsim ignores that, and so do we."""
        for source, edges in self._edges.items():
            for threshold, edge in edges.items():
                stated, end = edge.attributes.get("maxvalue", ""), self._end(source, threshold)
                if stated.isdecimal() and edge.level("maxvalue") != end:
                    cause = f"as in GINsim, the edge {quote(edge.require('id'))} is active up to"
                    warn(f"{cause} level {end}, whatever its maxvalue", source_file, edge.line)

    def parameters(self, node: Element) -> list[Term]:
        """A parameter applies when exactly the edges that it lists are active."""
        listed, base = node.find("parameter"), node.level("basevalue", 0)
        self._network.spend((len(listed) + bool(base)) * len(self._edges) ** 2 // 4)
        levels: dict[_Context, int] = {}
        if base:
            levels[(0,) * len(self._edges)] = base
        for parameter in interruptible(listed):
            level = parameter.level("val")
            if levels.setdefault(self._context(parameter), level) != level:
                raise parameter.error(
                    f"two parameters of {quote(self._target)} have the same edges: remove one"
                )
        contexts: dict[int, list[_Context]] = {}
        for context, level in levels.items():
            contexts.setdefault(level, []).append(context)
        return [(level, self._any_of(contexts[level])) for level in sorted(contexts, reverse=True)]

    def functions(self, node: Element) -> list[Term]:
        """In a function, ``A`` means that an edge from A is active, and ``A:2`` that edge alone."""
        terms: list[Term] = []
        for value in node.find("value"):
            for function in value.find("exp"):
                rule = Parser(_GRAMMAR).parse(function.require("str"), function.line)
                tokens: list[str | int] = []
                for token in rule:
                    tokens += self._operand(token, function) if isinstance(token, str) else [token]
                terms.append((value.level("val"), tuple(tokens)))
        return terms

    def without_conflicts(self, functions: list[Term]) -> list[Term]:
        """One term a level, which holds where that level's functions are the only ones to."""
        levels = sorted({level for level, _ in functions}, reverse=True)
        self._network.spend(len(levels) * sum(len(condition) for _, condition in functions))
        held = {k: join(OR, (c for level, c in functions if level == k)) for k in levels}
        others_fail = {k: [(*held[other], NOT) for other in levels if other != k] for k in levels}
        return [(k, join(AND, [held[k], *others_fail[k]])) for k in levels]

    def _end(self, source: str, threshold: int) -> int:
        ends = (start - 1 for start in self._edges[source] if start > threshold)
        return min(ends, default=self._network.maxima[self._names[source]])

    def _active(self, source: str, threshold: int) -> Expression:
        return self._network.between(self._names[source], threshold, self._end(source, threshold))

    def _context(self, parameter: Element) -> _Context:
        active = dict.fromkeys(self._edges, 0)
        for key in parameter.attributes.get("idActiveInteractions", "").split():
            spellings = key, key.rpartition(":")[0], key.rpartition("#")[0]
            edge = next(filter(None, map(self._by_id.get, spellings)), None)
            if edge is None:
                raise self._no_edge(key, parameter)
            source, threshold = edge
            if active[source] not in (0, threshold):
                cause = f"two edges from {quote(source)} cannot be active together"
                raise parameter.error(f"{cause}: list only one")
            active[source] = threshold
        return tuple(active.values())

    def _any_of(self, contexts: Iterable[_Context]) -> Expression:
        """The OR of contexts, factored by their common beginnings: there may be thousands."""
        rest = dict.fromkeys(contexts, ALWAYS)
        for source in reversed(self._edges):
            active = {start: self._active(source, start) for start in (0, *self._edges[source])}
            branches: dict[_Context, dict[int, Expression]] = {}
            for context, condition in interruptible(rest.items()):
                branches.setdefault(context[:-1], {})[context[-1]] = condition
            rest = {}
            for context, cases in branches.items():
                if len(cases) == len(active) and len(set(cases.values())) == 1:
                    rest[context] = cases[0]  # This regulator makes no difference here.
                else:
                    self._network.spend(sum(len(active[start]) for start in cases))
                    rest[context] = join(OR, (join(AND, [active[k], c]) for k, c in cases.items()))
        return rest[()]

    def _operand(self, word: str, function: Element) -> Expression:
        if word in self._edges:
            return self._network.between(self._names[word], min(self._edges[word]))
        source, _, number = word.rpartition(":" if ":" in word else "#")
        starts = {str(start): start for start in sorted(self._edges.get(source, ()))}
        if ":" not in word:  # GINsim counts the edges. Past the last, only a threshold makes sense.
            starts |= {str(place): start for place, start in enumerate(starts.values(), 1)}
        if number in starts:
            return self._active(source, starts[number])
        raise self._no_edge(word, function)

    def _no_edge(self, word: str, at: Element) -> ModelError:
        cause = f"{quote(word)} is not an edge into {quote(self._target)}"
        return at.error(f"{cause}: add that edge, or correct the rule")


def _read_presets(data: bytes, maxima: Mapping[str, int], names: Mapping[str, str]) -> Extras:
    """What a zip holds beside its graph. No fault in it stops the model from being read."""
    states = _presets(data, "initialState", ("initialState", "input"), _state, maxima, names)
    return Extras(states, _presets(data, "mutant", ("mutant",), _mutant, maxima, names))


def _presets(
    data: bytes,
    file: str,
    tags: tuple[str, ...],
    levels_in: Callable[[Element], _Levels],
    maxima: Mapping[str, int],
    names: Mapping[str, str],
) -> Presets:
    try:
        text, _ = decode(unpack(data, file))
        if not text.strip():
            return Presets()
        root = parse_xml(text)
    except ModelError as error:
        return Presets({}, {"all": str(ModelError(error.cause, file, error.line))})
    usable: dict[str, Setting] = {}
    left_out: dict[str, str] = {}
    uses: dict[str, int] = {}
    for tag in tags:
        for element in interruptible(root.find(tag) + root.find("listOfPerturbations", tag)):
            name = wanted = element.attributes.get("name", "").strip() or "unnamed"
            while name in usable or name in left_out:
                uses[wanted] = uses.get(wanted, 1) + 1
                name = f"{wanted} ({uses[wanted]})"
            try:
                usable[name] = _setting(levels_in(element), maxima, names)
            except ModelError as error:
                left_out[name] = error.cause
    return Presets(usable, left_out)


def _state(element: Element) -> _Levels:
    """``A;0 B;1;2`` puts A at 0, and B at 1 or 2."""
    for word in element.attributes.get("value", "").split():
        node, *levels = word.split(";")
        if any(levels):
            yield node, {element.whole_number(level) for level in levels if level}


def _mutant(element: Element) -> _Levels:
    for change in element.children:
        if change.tag == "regulatorChange":
            edge = change.require("regulator"), change.require("target")
            yield edge, {change.level("value")}
        elif change.tag == "change":
            node = change.require("target")
            if condition := change.attributes.get("condition", "").strip():
                raise ModelError(f"it holds {quote(node)} only while {quote(condition)}")
            yield node, set(range(change.level("min"), min(change.level("max"), 1000) + 1))
        elif change.tag != "annotation":
            raise ModelError(f"<{change.tag}> is an unknown kind of change")


def _setting(restrictions: _Levels, maxima: Mapping[str, int], names: Mapping[str, str]) -> Setting:
    """A node that may have any of its levels is not named."""
    allowed: dict[str | Edge, set[int]] = {}
    for key, levels in restrictions:
        ends = [names.get(node, node) for node in (key if isinstance(key, tuple) else (key,))]
        for node in ends:
            if node not in maxima:
                raise ModelError(f"{quote(node)} is not a node")
        named = (ends[0], ends[1]) if isinstance(key, tuple) else ends[0]
        allowed[named] = allowed.get(named, set(range(maxima[ends[0]] + 1))) & levels
    setting: Setting = {}
    for key, levels in allowed.items():
        node = key[0] if isinstance(key, tuple) else key
        if not levels:
            raise ModelError(f"it leaves {quote(node)} none of its levels, 0 to {maxima[node]}")
        low, high = min(levels), max(levels)
        if len(levels) <= high - low:
            raise ModelError(f"the levels {sorted(levels)} of {quote(node)} are not a range")
        if len(levels) <= maxima[node]:
            setting[key] = low if low == high else f"{low}..{high}"
    return setting


def read_curation(graph: Element, names: Mapping[str, str], archive: bytes | None) -> Curation:
    """``names`` has the variables that differ from their ids. ``archive`` is the zip, if any."""
    styles = {each.attributes.get("name", ""): each.attributes for each in graph.find("nodestyle")}
    look = [each for each in graph.children if each.tag in ("nodestyle", "edgestyle", "attr")]
    remarks: dict[Subject, Remarks] = {("model",): _remarks([graph], look)}
    for node in interruptible(graph.find("node")):
        key, title = node.require("id"), node.attributes.get("name", "")
        name = names.get(key, key)
        look = node.find("nodevisualsetting")[:1]
        remarks["variable", name] = _remarks([node], look)._replace(
            title="" if title == name else title, box=_box(look[0], styles) if look else ()
        )
    # Old files have an element for each threshold. GINsim draws them as one edge, and so do we.
    edges: dict[Subject, list[Element]] = {}
    for edge in interruptible(graph.find("edge")):
        ends = [names.get(key, key) for key in (edge.require("from"), edge.require("to"))]
        edges.setdefault(("edge", *ends), []).append(edge)
    for subject, elements in interruptible(edges.items()):
        look = [setting for edge in elements for setting in edge.find("edgevisualsetting")]
        remarks[subject] = _remarks(elements, look[-1:])
    unread = tuple(dict.fromkeys(_unread(archive))) if archive else ()
    said = {subject: remark for subject, remark in remarks.items() if any(remark)}
    return Curation("ginml", said, unread)


def _remarks(elements: list[Element], look: list[Element]) -> Remarks:
    notes = [note for element in elements for note in element.find("annotation")]
    comments = [each.text() for note in notes for each in note.find("comment")]
    links = [link for note in notes for link in note.find("linklist", "link")]
    comment = "\n\n".join(filter(str.strip, comments))
    addresses = tuple(filter(None, (link.attributes.get("href") for link in links)))
    return Remarks("", comment, addresses, xml="".join(element.markup() for element in look))


def _box(setting: Element, styles: Mapping[str, Mapping[str, str]]) -> tuple[float, ...]:
    """Old files have all four numbers in a shape. In new ones, a style has the size."""
    shape = setting.children[0].attributes if setting.children else {}
    style = styles.get(setting.attributes.get("style", ""), {})
    values = {**styles.get("", {}), **style, **shape, **setting.attributes}
    corner = coordinates(values, "x", "y")
    return corner and corner + coordinates(values, "width", "height")


def _unread(archive: bytes) -> Iterator[str]:
    try:
        yield from (words for file, words in _OTHER_MEMBERS.items() if unpack(archive, file))
        if b"<annotation" in unpack(archive, "mutant"):
            yield "comments on mutants"
    except ModelError:
        yield "damaged parts"
