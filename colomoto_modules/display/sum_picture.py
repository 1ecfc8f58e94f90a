"""The dependent sum as a picture: each path from left to right is one attractor."""

from collections.abc import Hashable, Iterator
from itertools import pairwise

from colomoto_modules.display import dot, page
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.words import by_state, settings, some
from colomoto_modules.questions.numbers import counted, short
from colomoto_modules.questions.selection import Selection
from colomoto_modules.questions.unfolding import Branch, Fork, Taken, unfold

MOST_MODULES_APART = 5
SMALL_NETWORK = 30
CHOICES_OF_A_SMALL_NETWORK = 4
CHOICES_OF_A_LARGE_NETWORK = 3
NAMES_OF_A_SMALL_NETWORK = 20
NAMES_OF_A_LARGE_NETWORK = 3
LINE_WIDTH = 24


def draw_sum(selection: Selection) -> Picture:
    is_small = len(selection.problem.rules) <= SMALL_NETWORK
    root = unfold(selection, CHOICES_OF_A_SMALL_NETWORK if is_small else CHOICES_OF_A_LARGE_NETWORK)
    sketch = _Sketch(selection, NAMES_OF_A_SMALL_NETWORK if is_small else NAMES_OF_A_LARGE_NETWORK)
    sketch.branch(root, [])
    remarks = ["Each path from left to right is an attractor. A bold frame marks a choice."]
    if sketch.is_shared:
        remarks.append("Paths meet where they leave the same rules to the modules downstream.")
    if sketch.is_folded:
        remarks.append("A dashed box folds many paths.")
    title = f"Dependent sum of {counted(selection.count, 'attractor')}"
    return sketch.drawing.picture(title, *settings(selection), *remarks)


class _Sketch:
    def __init__(self, selection: Selection, most_names: int) -> None:
        self.drawing = dot.Drawing(rankdir="LR", ranksep=0.35, nodesep=0.15)
        self.apart = len(selection.problem.modules) <= MOST_MODULES_APART
        self.most_names = most_names
        self.entries: dict[Fork, list[Hashable]] = {}
        self.is_shared = self.is_folded = False

    def branch(self, branch: Branch, entries: list[Hashable]) -> None:
        """Draw a branch and all below it, and add its first box to ``entries``."""
        choice, forced, rest = branch
        boxes: list[tuple[Taken | None, list[Taken]]] = [(choice, forced)]
        if self.apart:
            boxes = [(choice, []), *((None, [taken]) for taken in forced)]
        boxes = [box for box in boxes if any(box)]
        keys = [object() for _ in boxes]
        for key, (chosen, following) in zip(keys, boxes, strict=True):
            self._box(key, chosen, following)
        entries += keys[:1]
        for tail, head in pairwise(keys):
            self.drawing.edge(tail, head)
        if rest.rules:
            for head in self._fork(rest):
                for tail in keys[-1:]:
                    self.drawing.edge(tail, head)

    def _fork(self, fork: Fork) -> list[Hashable]:
        if fork in self.entries:
            self.is_shared = True
            return self.entries[fork]
        entries = self.entries[fork] = []
        for branch in _differences_first(fork.branches):
            self.branch(branch, entries)
        if fork.left_out:
            self.is_folded = True
            noun = "other continuation" if fork.branches else "continuation"
            label = [
                dot.text(counted(fork.left_out, noun, short)),
                dot.small(f"over {counted(len(fork.rules), 'variable')}"),
            ]
            self.drawing.node(fork, dot.stacked(label), style="rounded,dashed")
            entries.append(fork)
        return entries

    def _box(self, key: Hashable, choice: Taken | None, forced: list[Taken]) -> None:
        rows = self._rows([choice], bold=True) if choice else []
        if choice and forced:
            rows.append([dot.cell(dot.small("then"), colspan=2, align="left", cellpadding=1)])
        rows += self._rows(forced, bold=False)
        label = dot.table(rows, border=0, cellpadding=3)
        self.drawing.node(key, label, margin=0.04, style="filled", penwidth=2 if choice else 0.7)

    def _rows(self, taken: list[Taken], bold: bool) -> list[list[str]]:
        rows = []
        pattern = [item for module in taken for item in module.pattern.items()]
        for state, names in by_state(pattern).items():
            words = map(dot.text, dot.lines(some(names, self.most_names), LINE_WIDTH))
            label = dot.stacked(f"<b>{line}</b>" if bold else line for line in words)
            look = {"bgcolor": page.FILLS[state], "align": "left", "balign": "left"}
            rows.append([dot.cell(dot.small(state), **look), dot.cell(label, **look)])
        if len(taken) == 1 and taken[0].size > 1:
            size = dot.small(counted(taken[0].size, "state", short))
            rows.append([dot.cell(size, colspan=2, align="left", cellpadding=1)])
        return rows


def _differences_first(branches: list[Branch]) -> Iterator[Branch]:
    """A box has room for a few names: let them be those that tell the choices apart."""
    choices = [branch.choice for branch in branches if branch.choice]
    for branch, (pattern, size) in zip(branches, choices, strict=True):
        names = sorted(pattern, key=lambda n: all(c.pattern[n] == pattern[n] for c in choices))
        yield branch._replace(choice=Taken({name: pattern[name] for name in names}, size))
