"""A screen as a heat map: a row a group of mutants, a column a phenotype."""

from fractions import Fraction
from math import ceil, isclose
from typing import TYPE_CHECKING

from colomoto_modules.display.heat_columns import (
    CHANCES,
    MOST_ROWS,
    SHARES,
    Columns,
    Values,
    only_hidden,
)
from colomoto_modules.display.heat_grid import Cell, Heading, Row
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.screen_table import read_profiles
from colomoto_modules.display.table_notes import notes_of
from colomoto_modules.display.words import clipped, percent, some
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.screening.mutants import WILD_TYPE
from colomoto_modules.questions.screening.outcome import OK

if TYPE_CHECKING:
    import pandas as pd

MUTANTS_NAMED = 4
ALIKE_NAMED = 30
LINE_WIDTH = 56
FINEST = 99

Profile = frozenset[tuple[Values, float]]


def draw_screen(table: "pd.DataFrame") -> Picture:
    markers, shares, statuses, margin = read_profiles(table)
    is_share = margin is None
    groups: dict[Profile, list[str]] = {}
    for mutant, own in shares.items():
        groups.setdefault(frozenset(own.items()), []).append(mutant)
    profiles = list(groups)
    if wild := shares.get(WILD_TYPE):
        groups[frozenset(wild.items())].sort(key=lambda mutant: mutant != WILD_TYPE)
        profiles.sort(key=lambda p: (WILD_TYPE not in groups[p], -_distance(dict(p), wild)))
    shown = [groups[profile] for profile in profiles[:MOST_ROWS]]
    columns = Columns(markers, [shares[mutants[0]] for mutants in shown])
    spelt = _fraction if is_share else percent
    rows = []
    for mutants in shown:
        weights = columns.spread(shares[mutants[0]])
        cells = [None if weight is None else Cell(weight, spelt(weight)) for weight in weights]
        rows.append(Row(_heading(mutants), cells))
    for status in sorted(set(statuses.values()) - {OK}):
        rows.append(Row(_heading([m for m in statuses if statuses[m] == status]), status=status))
    notes = [*notes_of(table), _meaning(margin)]
    if wild and (alike := shown[0][1:]):
        notes.append(f"Like the wild type: {'; '.join(some(alike, ALIKE_NAMED))}")
    mutated = counted(len(statuses.keys() - {WILD_TYPE}), "mutant")
    whose = f"the wild type and {mutated}" if WILD_TYPE in statuses else mutated
    title = f"{'Phenotypes' if is_share else 'Fates'} of {whose}"
    if hidden := sum(len(groups[profile]) for profile in profiles[MOST_ROWS:]):
        more = f"Not shown: {counted(hidden, 'more mutant')}"
        rows.append(Row(Heading(name=more)))
        title += f" ({hidden:,} not shown)"
        weighed = list(map(dict, profiles))
        missing = only_hidden(markers, weighed[:MOST_ROWS], weighed[MOST_ROWS:])
        notes.append(f"{more}. {missing} To see them, draw some of the table's rows.")
    return columns.picture([], rows, SHARES if is_share else CHANCES, title, *notes)


def _meaning(margin: float | None) -> str:
    if margin is None:
        return "Shares of each mutant's attractors. These are not probabilities."
    return f"The 95% intervals are within {ceil(1000 * margin) / 10} points." if margin else ""


def _distance(ours: dict[Values, float], theirs: dict[Values, float]) -> float:
    return sum(abs(ours.get(p, 0) - theirs.get(p, 0)) for p in sorted({*ours, *theirs}))


def _heading(mutants: list[str]) -> Heading:
    if mutants[0] == WILD_TYPE:
        alike = f" and {counted(len(mutants) - 1, 'mutant')} like it" if mutants[1:] else ""
        return Heading(name=WILD_TYPE + alike, is_bold=True)
    names = [clipped(mutant, LINE_WIDTH) for mutant in mutants[:MUTANTS_NAMED]]
    while len(names) > 1 and len(" or ".join(names)) > LINE_WIDTH - 12:
        names.pop()
    more = f" and {len(mutants) - len(names):,} more" if len(names) < len(mutants) else ""
    return Heading(name=" or ".join(names) + more)


def _fraction(share: float) -> str:
    """A share is never a percentage, which would read as a probability.

    >>> [_fraction(share) for share in (1, 1 / 3, 0.3334, 0.001, 0.999)]
    ['all', '1/3', '~1/3', '<1/99', '>98/99']
    """
    if share >= 1:
        return "all"
    if not 1 / FINEST <= share <= (FINEST - 1) / FINEST:
        return f"<1/{FINEST}" if share < 0.5 else f">{FINEST - 1}/{FINEST}"
    near = Fraction(share).limit_denominator(FINEST)
    return str(near) if isclose(near, share) else f"~{near}"
