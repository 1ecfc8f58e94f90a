"""Writing DOT. Nodes are numbered, so a model's names appear only inside escaped labels."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import partial
from itertools import pairwise, starmap
from math import dist
from typing import NamedTuple

from .page import FAINT, INK
from .picture import WHITE, Picture, paint_graph, rendered

_BREAK = "<br/>"


def lines(items: Sequence[str], width: int) -> list[str]:
    """Items between commas, in lines of about that width. No item is split.

    >>> lines(["p53", "MDM2", "and 3 more"], 12)
    ['p53, MDM2,', 'and 3 more']
    """
    filled: list[str] = []
    for i, item in enumerate(items, 1):
        item += "," if i < len(items) else ""
        if filled and len(filled[-1]) + len(item) < width:
            filled[-1] += f" {item}"
        else:
            filled.append(item)
    return filled


def stacked(labels: Iterable[str]) -> str:
    return _BREAK.join(labels)


def spaced(labels: Iterable[str]) -> str:
    """Centred lines, with more air between them than :func:`stacked` leaves."""
    return table(([cell(label)] for label in labels), border=0, cellpadding=1)


def cell(label: str, **attributes: object) -> str:
    return f"<td{_spelt(attributes)}>{label}</td>"


def table(rows: Iterable[Iterable[str]], **attributes: object) -> str:
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    return f"<table{_spelt({'cellspacing': 0} | attributes)}>{body}</table>"


class Layout(NamedTuple):
    """DOT in which everything has its place, and its measures in points."""

    statements: list[str]
    width: float
    height: float
    edge_length: float


class Drawing:
    """A directed graph on white, which reads in a dark theme too."""

    def __init__(self, **attributes: object) -> None:
        self._numbers: dict[Hashable, int] = {}
        font = {"fontname": "Helvetica,Arial,sans-serif", "fontsize": 11, "fontcolor": INK}
        page = {"bgcolor": WHITE, "pad": 0.15, "nodesep": 0.2, "ranksep": 0.3}
        box = {"shape": "box", "style": "rounded,filled", "fillcolor": WHITE, "color": FAINT}
        tight = {"width": 0, "height": 0, "margin": "0.1,0.05"}
        self._lines = [
            f"graph [{_spelt(font | page | attributes)}]",
            f"node [{_spelt(font | box | tight)}]",
            f"edge [{_spelt(font | {'color': '#8a8a8a', 'arrowsize': 0.6})}]",
        ]

    def node(self, key: Hashable, label: str, **attributes: object) -> None:
        self._lines.append(f"{self._number(key)} [label=<{label}>{_spelt(attributes)}]")

    def edge(self, tail: Hashable, head: Hashable, **attributes: object) -> None:
        ends = f"{self._number(tail)} -> {self._number(head)}"
        self._lines.append(f"{ends} [{_spelt(attributes)}]")

    def align(self, rank: str, keys: Iterable[Hashable]) -> None:
        """Put these nodes side by side: the "source" rank is first, and the "sink" last."""
        self._lines.append(f"{{rank={rank} {' '.join(str(self._number(key)) for key in keys)}}}")

    @contextmanager
    def box(self, key: Hashable, label: str, **attributes: object) -> Iterator[None]:
        """Draw a box around the nodes that the block adds."""
        self._lines.append(f"subgraph {self.box_name(key)} {{")
        self._lines.append(f"graph [label=<{label}>{_spelt(attributes)}]")
        yield
        self._lines.append("}")

    def box_name(self, key: Hashable) -> str:
        """For the ``ltail`` or the ``lhead`` of an edge that ends at a box."""
        return f"cluster_{self._number(key)}"

    def layout(self, **attributes: object) -> Layout:
        source = rendered([*self._lines, f"graph [{_spelt(attributes)}]"], "dot").decode()
        width, height = re.findall(r'bb="0,0,([\d.]+),([\d.]+)"', source)[0]
        body = source[source.index("{") + 1 : source.rindex("}")]
        return Layout([body], float(width), float(height), _edge_length(source))

    def keep(self, layout: Layout) -> None:
        """Paint this layout as it is. A node that is added from now on needs a ``pos``."""
        self._lines = [*layout.statements, 'graph [layout="nop2" bb="" splines="line"]']

    def picture(self, title: str, *notes: str) -> Picture:
        return Picture(partial(paint_graph, self._lines), title, notes)

    def _number(self, key: Hashable) -> int:
        return self._numbers.setdefault(key, len(self._numbers))


def _edge_length(source: str) -> float:
    """About the length of all edges: that of straight lines through their control points."""
    length = 0.0
    for curve in re.findall(r'pos="[se],\S+ ([^"]+)"', source.replace("\\\n", "")):
        points = [tuple(map(float, point.split(",")[-2:])) for point in curve.split()]
        length += sum(starmap(dist, pairwise(points)))
    return length


def _spelt(attributes: Mapping[str, object]) -> str:
    return "".join(f' {name}="{value}"' for name, value in attributes.items())
