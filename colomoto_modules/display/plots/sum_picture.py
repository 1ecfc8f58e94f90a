"""The dependent sum as a picture: each path from left to right is one attractor."""

from collections.abc import Hashable, Iterator
from itertools import pairwise

from ...questions.attractors.phenotypes import count_phenotypes
from ...questions.attractors.selection import Selection
from ...questions.explanations.unfolding import Branch, Fork, Taken, unfold
from ...questions.markers import Markers, Phenotypes, join_none
from ...wording import clipped, counted, short, some
from ..words import (
    Naming,
    by_state,
    commonest,
    counted_none_note,
    distinguishing_variables,
    selection_notes,
    value_word,
)
from . import dot, picture
from .picture import Picture

# What stays legible at the width of a notebook: choices to a path, and names or characters to a
# box. A small network has space for more.
MOST_MODULES_APART = 5
SMALL_NETWORK = 30
CHOICES_OF_A_SMALL_NETWORK = 4
CHOICES_OF_A_LARGE_NETWORK = 3
CHOICES_TO_A_PHENOTYPE = 6
NAMES_OF_A_SMALL_NETWORK = 20
NAMES_OF_A_LARGE_NETWORK = 3
MOST_PHENOTYPES = 4
DISTINGUISHING_NAMES = 5
LINE_WIDTH = 24


def draw_sum(selection: Selection, markers: Markers | None = None) -> Picture:
    is_small = len(selection.problem.rules) <= SMALL_NETWORK
    depth = CHOICES_OF_A_SMALL_NETWORK if is_small else CHOICES_OF_A_LARGE_NETWORK
    most_names = NAMES_OF_A_SMALL_NETWORK if is_small else NAMES_OF_A_LARGE_NETWORK
    sketch = _Sketch(selection, most_names, markers)
    root = unfold(selection, CHOICES_TO_A_PHENOTYPE if markers else depth, markers)
    sketch.branch(root, [])
    total = counted(selection.count, "attractor")
    if markers:
        title = f"Choices that decide the phenotype of {total}"
        notes = ["A bold frame is a module's choice. The numbers count attractors."]
        if markers.named:
            _, oscillating = join_none(count_phenotypes(selection, markers.split_none()))
            notes.append(counted_none_note(oscillating))
        first = (key for key in sketch.entries[root.rest] if key is not root.rest)
        sketch.drawing.align("source", first)
        sketch.drawing.align("sink", sketch.ends)
    else:
        title = f"Dependent sum of {total}"
        notes = ["Each path from left to right is an attractor. A bold frame marks a choice."]
    if sketch.is_abridged:
        notes.append("A choice shows a few variables that tell it from the others.")
    if sketch.is_shared:
        notes.append("Paths meet where they leave the same rules to the modules downstream.")
    if sketch.is_folded:
        notes.append("A dashed box folds further choices.")
    return sketch.drawing.picture(title, *selection_notes(selection), *notes)


class _Sketch:
    def __init__(self, selection: Selection, most_names: int, markers: Markers | None) -> None:
        self.drawing = dot.Drawing(rankdir="LR", ranksep=0.35, nodesep=0.15)
        self.naming = Naming(selection.problem.model)
        self.apart = len(selection.problem.modules) <= MOST_MODULES_APART
        self.most_names = DISTINGUISHING_NAMES if markers else most_names
        self.markers = markers
        self.entries: dict[Fork, list[Hashable]] = {}
        self.is_shared = self.is_folded = self.is_abridged = False
        self.levels = selection.problem.model.levels
        self.ends: list[Fork] = []

    def branch(self, branch: Branch, entries: list[Hashable]) -> None:
        """Draw a branch and all below it, and add its first box to ``entries``."""
        choice, forced, rest = branch
        forced = [] if self.markers else forced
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
        if rest.remainder.rules or self.markers:
            for head in self._fork(rest):
                for tail in keys[-1:]:
                    self.drawing.edge(tail, head, weight=1 if head is rest else 2)

    def _fork(self, fork: Fork) -> list[Hashable]:
        if fork in self.entries:
            self.is_shared = True
            return self.entries[fork]
        entries = self.entries[fork] = []
        for branch in self._differences_first(fork.branches):
            self.branch(branch, entries)
        if left := fork.left_out:
            is_fold = not self.markers or len(left) > 1 or bool(fork.branches)
            self.is_folded |= is_fold
            noun = "other attractor" if fork.branches else "attractor"
            total = picture.text(counted(sum(left.values()), noun, short))
            label = _phenotypes(self.markers, left) if self.markers else total
            self.drawing.node(fork, label, style="rounded,dashed" if is_fold else "rounded")
            entries.append(fork)
            self.ends.append(fork)
        return entries

    def _box(self, key: Hashable, choice: Taken | None, forced: list[Taken]) -> None:
        rows = self._rows([choice], bold=True) if choice else []
        if choice and forced:
            rows.append([dot.cell(picture.small("then"), colspan=2, align="left", cellpadding=1)])
        rows += self._rows(forced, bold=False)
        label = dot.table(rows, border=0, cellpadding=3)
        self.drawing.node(key, label, margin=0.04, style="filled", penwidth=2 if choice else 0.7)

    def _rows(self, taken: list[Taken], bold: bool) -> list[list[str]]:
        rows = []
        bits = {name: value for module in taken for name, value in module.pattern.items()}
        for state, names in by_state(self.naming.pattern(bits).items(), self.levels).items():
            words = map(picture.text, dot.lines(some(names, self.most_names), LINE_WIDTH))
            label = dot.stacked(f"<b>{line}</b>" if bold else line for line in words)
            look = {"bgcolor": picture.FILLS[state], "align": "left", "balign": "left"}
            rows.append([dot.cell(picture.small(state), **look), dot.cell(label, **look)])
        if len(taken) == 1 and taken[0].size > 1:
            size = picture.small(counted(taken[0].size, "state", short))
            rows.append([dot.cell(size, colspan=2, align="left", cellpadding=1)])
        return rows

    def _differences_first(self, branches: list[Branch]) -> Iterator[Branch]:
        """A box has room for a few names: let them be those that tell the choices apart."""
        choices = [branch.choice for branch in branches if branch.choice]
        patterns = [self.naming.pattern(choice.pattern) for choice in choices]
        names = distinguishing_variables(patterns, self.markers) if patterns else []
        for branch, choice, pattern in zip(branches, choices, patterns, strict=True):
            if self.markers and names:
                shown = {name: pattern[name] for name in names[:DISTINGUISHING_NAMES]}
            else:
                shown = {name: pattern[name] for name in (*names, *pattern)}
            self.is_abridged |= len(shown) < len(pattern)
            yield branch._replace(choice=Taken(shown, 1 if self.markers else choice.size))


def _phenotypes(markers: Markers, phenotypes: Phenotypes) -> str:
    """A row for each of the commonest, with its number of attractors."""
    shown, others = commonest(phenotypes, MOST_PHENOTYPES)
    rows = []
    for values, count in shown.items():
        cells = []
        for name, value in zip(markers.variables, values, strict=False):
            fill = picture.FILLS[value_word(value)]
            cells.append(dot.cell(picture.text(f"{clipped(name)}={value}"), bgcolor=fill))
        if markers.named:
            cells.append(dot.cell(f"<b>{picture.text(clipped(str(values[-1])))}</b>", align="left"))
        rows.append([*cells, dot.cell(picture.small(short(count)), align="right")])
    if others:
        words = picture.small(counted(len(others), "more phenotype"))
        more = dot.cell(words, colspan=len(markers.columns), align="left")
        rows.append([more, dot.cell(picture.small(short(sum(others.values()))), align="right")])
    return dot.table(rows, border=0, cellspacing=2, cellpadding=2)
