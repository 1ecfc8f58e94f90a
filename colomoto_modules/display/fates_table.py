"""Fates and basins as tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from colomoto_modules.display.frames import count_column, unused, value_frame
from colomoto_modules.questions.fates.asking import Chance, Fates
from colomoto_modules.questions.fates.basins import Basins

if TYPE_CHECKING:
    import pandas as pd


def fates_frame(names: Sequence[str], fates: Fates) -> "pd.DataFrame":
    frame = value_frame(names, list(fates.chances))
    for k, label in enumerate(Chance._fields):
        frame[unused(label, names)] = [chance[k] for chance in fates.chances.values()]
    frame[unused("method", names)] = fates.method
    return frame


def basins_frame(names: Sequence[str], basins: Basins) -> "pd.DataFrame":
    frame = value_frame(names, list(basins.sizes))
    kinds = dict(zip(("weak", "strong"), zip(*basins.sizes.values(), strict=True), strict=True))
    for label, sizes in kinds.items():
        frame[unused(label, names)] = count_column(sizes)
    for label, sizes in kinds.items():
        frame[unused(f"{label}_share", names)] = [size / basins.total for size in sizes]
    return frame
