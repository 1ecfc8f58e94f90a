"""Fates and basins as tables."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from colomoto_modules.display.frames import unused, value_frame
from colomoto_modules.questions.fates.asking import Chance, Fates

if TYPE_CHECKING:
    import pandas as pd


def fates_frame(names: Sequence[str], fates: Fates) -> "pd.DataFrame":
    frame = value_frame(names, list(fates.chances))
    for k, label in enumerate(Chance._fields):
        frame[unused(label, names)] = [chance[k] for chance in fates.chances.values()]
    frame[unused("method", names)] = fates.method
    return frame
