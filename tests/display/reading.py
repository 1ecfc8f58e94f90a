"""What a reader sees in HTML and in a picture."""

from copy import copy
from html.parser import HTMLParser
from xml.etree import ElementTree

from matplotlib.figure import Figure

from colomoto_modules.display.plots.heat_grid import GAP

SVG = "{http://www.w3.org/2000/svg}"


class Page(HTMLParser):
    def __init__(self, shown):
        super().__init__()
        self.text, self.rows, self.tags = "", [], set()
        self._in_cell = False
        self.feed(shown._repr_html_())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "tr":
            self.rows.append([])
        elif tag in ("td", "th"):
            self.rows[-1].append("")
            self._in_cell = True

    def handle_endtag(self, tag):
        self._in_cell &= tag not in ("td", "th")

    def handle_data(self, data):
        self.text += data
        if self._in_cell:
            self.rows[-1][-1] += data


class Sketch:
    """``boxes`` has the lines of each box, and ``arrows`` the first lines of each arrow's ends."""

    def __init__(self, picture):
        self.root = ElementTree.fromstring(picture._repr_svg_())
        self.text = " ".join(_lines(self.root))
        groups = [(g.get("class"), g.findtext(f"{SVG}title"), g) for g in self.root.iter(f"{SVG}g")]
        self.nodes = {title: group for kind, title, group in groups if kind == "node"}
        lines = {title: _lines(group) for title, group in self.nodes.items()}
        self.boxes = list(lines.values())
        self.links = [
            tuple(lines[end] for end in title.split("->"))
            for kind, title, _ in groups
            if kind == "edge" and lines.keys() >= set(title.split("->"))  # Not those of a legend
        ]
        self.arrows = {(tail[0], head[0]) for tail, head in self.links}


def text_of(picture):
    return " ".join(Sketch(picture).text.split())


def list_notes(picture):
    return picture._notes


def notes_on(picture):
    """The notes as whole sentences, before they are cut into lines."""
    return " ".join(list_notes(picture))


def title_of(picture):
    return repr(picture).removeprefix("<Picture: ").removesuffix(">")


def figure_of(chart):
    chart = copy(chart)
    chart.figure = Figure()
    return chart.figure


def drawn(heatmap):
    """The headings of the columns, and each row's exact weights, which the cells only round."""
    [grid] = heatmap._paint.args[0].args
    rows = {
        row.heading.name or row.heading.values: [cell.weight if cell else 0 for cell in row.cells]
        for row in grid.rows
        if row.cells
    }
    return [column.name or column.values for column in grid.columns], rows


def words_in(heatmap):
    """Each text of a heat map with its place, in inches from the top left corner of the cells."""
    axes = figure_of(heatmap).axes[0]
    words = [(*text.get_position(), text.get_text()) for text in axes.texts]
    left, right = axes.get_xlim()
    for label in axes.get_xticklabels(which="both"):
        words.append((label.get_position()[0], -GAP, label.get_text()))
    for label in axes.get_yticklabels(which="both"):
        side, y = label.get_position()
        words.append((right if side else left, y, label.get_text()))
    return [own for own in words if own[2]]


def grid_of(heatmap):
    """The words of a heat map by where they stand: from top to bottom, and left to right."""
    rows = {}
    for x, y, words in words_in(heatmap):
        rows.setdefault(round(y, 3), []).append((x, words))
    return [[words for _, words in sorted(rows[y])] for y in sorted(rows)]


def column_of(heatmap, words):
    """All that stands above and below some words."""
    texts = sorted(words_in(heatmap), key=lambda own: own[1])
    [middle] = [x for x, _, text in texts if text == words]
    return [text for x, _, text in texts if abs(x - middle) < 0.01]


def _lines(group):
    texts = ("".join(text.itertext()).replace("\xa0", " ") for text in group.iter(f"{SVG}text"))
    return [text for text in texts if text.strip()]
