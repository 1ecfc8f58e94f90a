"""A screen as a heat map: a row a group of mutants, a column a phenotype."""

import re
from collections import Counter
from fractions import Fraction
from math import ceil, isclose
from typing import TYPE_CHECKING

from colomoto_modules.display import dot
from colomoto_modules.display.picture import Picture
from colomoto_modules.display.screen_table import read_profiles
from colomoto_modules.display.words import clipped, state_of
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.screening.mutants import WILD_TYPE
from colomoto_modules.questions.screening.outcome import OK

if TYPE_CHECKING:
    import pandas as pd

MOST_ROWS = 60
MOST_COLUMNS = 24
MUTANTS_NAMED = 4
LINE_WIDTH = 64
FINEST = 99
GREENS = (232, 245, 233), (27, 94, 32)
GREYS = (226, 232, 236), (55, 71, 79)

Phenotype = tuple[str, ...]
Profile = frozenset[tuple[Phenotype, float]]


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
    shown = profiles[:MOST_ROWS]
    weights: Counter[Phenotype] = Counter()
    for profile in shown:
        weights.update(dict(sorted(profile)))
    columns = [phenotype for phenotype, _ in weights.most_common(MOST_COLUMNS)]
    columns.sort(key=lambda phenotype: [(value == "*", value) for value in phenotype])
    is_cut = len(columns) < len(weights)

    rows = [_marker_row(name, [column[i] for column in columns]) for i, name in enumerate(markers)]
    if is_cut:
        rows[0].append(dot.cell(dot.small("others"), rowspan=len(rows), valign="bottom"))
    rows.append([dot.cell("", height=3, cellpadding=0)])
    for profile in shown:
        own = dict(profile)
        cells = [_weight_cell(own.pop(column, None), is_share) for column in columns]
        others = [_weight_cell(sum(own.values()) if own else None, is_share)] if is_cut else []
        rows.append([_mutants_cell(groups[profile]), *cells, *others])
    for status in sorted(set(statuses.values()) - {OK}):
        mutants = [mutant for mutant in statuses if statuses[mutant] == status]
        span = max(len(columns) + is_cut, 1)
        rows.append(
            [_mutants_cell(mutants), dot.cell(dot.text(status), colspan=span, bgcolor=dot.RED)]
        )

    drawing = dot.Drawing(fontsize=11)
    drawing.node(0, dot.table(rows, border=0, cellspacing=1, cellpadding=2), shape="plain")
    remarks = [_meaning(margin)]
    if hidden := sum(len(groups[profile]) for profile in profiles[MOST_ROWS:]):
        remarks.append(
            f"No room for {counted(hidden, 'more mutant')}: draw fewer rows to see them."
        )
    mutated = counted(len(statuses.keys() - {WILD_TYPE}), "mutant")
    whose = f"the wild type and {mutated}" if WILD_TYPE in statuses else mutated
    return drawing.picture(f"{'Phenotypes' if is_share else 'Fates'} of {whose}", *remarks)


def _meaning(margin: float | None) -> str:
    if margin is None:
        return "Shares of each mutant's attractors. These are not probabilities."
    within = f" The 95% intervals are within {ceil(1000 * margin) / 10} points." if margin else ""
    return f"Probability of each phenotype.{within}"


def _distance(ours: dict[Phenotype, float], theirs: dict[Phenotype, float]) -> float:
    return sum(abs(ours.get(p, 0) - theirs.get(p, 0)) for p in sorted({*ours, *theirs}))


def _marker_row(name: str, values: list[str]) -> list[str]:
    fills = (dot.FILLS[state_of(v)] if re.fullmatch(r"[*.\d]+", v) else dot.WHITE for v in values)
    cells = (
        dot.cell(dot.text(clipped(v)), bgcolor=fill, width=26)
        for v, fill in zip(values, fills, strict=True)
    )
    return [dot.cell(f"<b>{dot.text(clipped(name))}</b>", align="right"), *cells]


def _mutants_cell(mutants: list[str]) -> str:
    if mutants[0] == WILD_TYPE:
        alike = f" and {counted(len(mutants) - 1, 'mutant')} like it" if mutants[1:] else ""
        return dot.cell(f"<b>{WILD_TYPE}{alike}</b>", align="right")
    names = [clipped(mutant, LINE_WIDTH) for mutant in mutants[:MUTANTS_NAMED]]
    while len(names) > 1 and len(" or ".join(names)) > LINE_WIDTH - 12:
        names.pop()
    more = f" and {len(mutants) - len(names):,} more" if len(names) < len(mutants) else ""
    return dot.cell(dot.text(" or ".join(names) + more), align="right")


def _weight_cell(weight: float | None, is_share: bool) -> str:
    """A phenotype that does not occur is blank, and rounding never makes one look so."""
    if weight is None:
        return dot.cell(" ", bgcolor="#f5f5f5")
    palest, darkest = GREYS if is_share else GREENS
    shade = (
        round(a + (b - a) * min(weight, 1) ** 0.8) for a, b in zip(palest, darkest, strict=True)
    )
    ink = dot.WHITE if weight > 0.6 else dot.INK
    words = _fraction(weight) if is_share else _percent(weight)
    label = f'<font point-size="9" color="{ink}">{dot.text(words)}</font>'
    return dot.cell(label, bgcolor="#" + bytes(shade).hex())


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


def _percent(chance: float) -> str:
    percent = round(100 * chance)
    return (
        "<1%"
        if percent == 0
        else ">99%"
        if percent == 100 and not isclose(chance, 1)
        else f"{percent}%"
    )
