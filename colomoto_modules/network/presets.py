"""What a file offers beside its rules: named states and mutants."""

from collections.abc import Mapping
from typing import NamedTuple

Setting = dict[str, int | float | str]
"""For some variables: a level, a range of levels such as ``"1..2"``, or a chance of being on."""


class Presets(NamedTuple):
    """The settings of one kind, by name, and why each of the others cannot be put as a Setting."""

    usable: Mapping[str, Setting] = {}
    left_out: Mapping[str, str] = {}


class Extras(NamedTuple):
    """None of this bears on the rules.

    Attributes:
        unequal_rates: Whether a MaBoSS file makes some moves faster than others.
    """

    initial_states: Presets = Presets()
    mutants: Presets = Presets()
    unequal_rates: bool = False


NO_EXTRAS = Extras()
