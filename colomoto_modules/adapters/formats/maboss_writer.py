"""MaBoSS: the rules in a .bnd file, and the rates, the start and the other settings in its .cfg."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import partial
from itertools import pairwise
from math import isfinite
from pathlib import Path

from ...errors import ModelError
from ...network.model import UNIT_RATE, Model, Rate, rule_of
from ...network.multivalued import SizeLimit
from ...network.renaming import new_names, plain_name
from ...network.start import Combinations, joint_chances, read_start
from ..rules.thresholds import infix
from .losses import (
    Output,
    changed_names,
    dropped_presets,
    dropped_remarks,
    dropped_states,
    first_state,
    levels_as_bits,
)
from .maboss_settings import PLAIN_VALUE

_FORMAT = "MaBoSS"
_KEYWORDS = "and|or|xor|not|true|false|node|single_expression"
_NAME = re.compile(rf"(?!(?:(?i:{_KEYWORDS})|custom_pop_output)\Z)[A-Za-z][A-Za-z0-9_]*")
"""What both MaBoSS and pyMaBoSS read as the name of a node."""


def write(model: Model, path: Path) -> Output:
    """The path may be that of either file."""
    spell = partial(plain_name, fits=_NAME.fullmatch)
    renaming = new_names(dict.fromkeys(model.variables, 1), spell)
    writer = _Writer(model, renaming)
    nodes = [f"// {new} stands for {old!a}\n" for old, new in renaming.items()]
    nodes += map(writer.node, model.variables)
    parts = writer.parameters, writer.start(), writer.schedule(), writer.carried()
    settings = filter(None, ("".join(f"{line}\n" for line in part) for part in parts))
    losses = [*changed_names(_FORMAT, renaming), *levels_as_bits(_FORMAT, model, renaming)]
    losses += dropped_states(_FORMAT, model)
    losses += dropped_presets(_FORMAT, "named mutants", model.extras.mutants)
    losses += dropped_remarks(model.extras.curation)
    if model.extras.unequal_rates and not model.extras.rates:
        losses.append(
            "the model's rates are not at hand, as it was saved by version 0.2.0 or they are too "
            "long to write out, so every rate is written as 1"
        )
    bnd, cfg = _paths(path)
    return Output({bnd: "".join(nodes).encode(), cfg: "\n".join(settings).encode()}, losses)


def _paths(path: Path) -> tuple[Path, Path]:
    """The .bnd file and the .cfg file. Both model.cfg and model.bnd.cfg go with model.bnd."""
    if path.suffix.lower() == ".cfg":
        return path.with_name(f"{path.stem.removesuffix('.bnd')}.bnd"), path
    return path, path.with_suffix(".cfg")


class _Writer:
    """Writing a node adds the statements that give its ``parameters`` their values."""

    def __init__(self, model: Model, renaming: dict[str, str]) -> None:
        self._model, self._limit = model, SizeLimit()
        self._ids = {name: renaming.get(name, name) for name in model.variables}
        self._spellings = {old: (new,) for old, new in renaming.items()}
        count = len(model.extras.mutations)
        self.parameters = [f"$nb_mutable = {count};"] if count else []

    def node(self, name: str) -> str:
        """An input gets the rule that keeps its value."""
        node, extras = self._ids[name], self._model.extras
        mutation = extras.mutations.get(name)
        rates = extras.rates.get(name) if mutation is None else None
        rises, falls = rates or (UNIT_RATE, UNIT_RATE)
        up = f"@logic ? {self._rate(name, 'u', rises)} : 0"
        down = f"@logic ? 0 : {self._rate(name, 'd', falls)}"
        if mutation is not None:
            # pyMaBoSS knows a mutation only by this very text.
            low, high, at_once = f"$Low_{node}", f"$High_{node}", "1E308/$nb_mutable"
            up = f"{low} ? 0 : ({high} ? {at_once} : ({up}))"
            down = f"{high} ? 0 : ({low} ? {at_once} : ({down}))"
            self.parameters += [f"{low} = {1 - mutation};", f"{high} = {mutation};"]
        logic = infix(rule_of(self._model, name), self._spellings, self._limit)
        return f"Node {node} {{\n  logic = {logic};\n  rate_up = {up};\n  rate_down = {down};\n}}\n"

    def _rate(self, name: str, letter: str, rate: Rate) -> str:
        """``$u_X``; or a choice between ``$u1_X``, ``$u2_X`` and so on, if it reads the state."""
        text = ""
        for number, (value, condition) in enumerate(rate, 1):
            if not isfinite(value):
                cause = f"a rate of {name!r} is infinite, which a MaBoSS file cannot say"
                raise ModelError(f"{cause}: correct it", self._model.source)
            parameter = f"${letter}{number if len(rate) > 1 else ''}_{self._ids[name]}"
            self.parameters.append(f"{parameter} = {_number(value)};")
            if number < len(rate):
                text += f"(({infix(condition, self._spellings, self._limit)}) ? {parameter} : "
            else:
                text += parameter + ")" * (number - 1)
        return text

    def start(self) -> Iterator[str]:
        """MaBoSS draws each other node by itself, so the bits of a variable are always set."""
        model, state = self._model, first_state(self._model)
        chances = read_start(model, state, "the initial state").chances()
        for names, rows in joint_chances(state).items():
            yield _joint([self._ids[name] for name in names], rows)
        groups = {name: (name,) for name in state if isinstance(name, str)} | model.levels
        for bits in groups.values():
            yield from _initial([self._ids[bit] for bit in bits], [chances[bit] for bit in bits])

    def schedule(self) -> Iterator[str]:
        for name, draws in self._model.extras.schedule.items():
            entries = (f"{_number(time)}:{_number(draws[time])}" for time in sorted(draws))
            yield f"{self._ids[name]}.schedule = {', '.join(entries)};"

    def carried(self) -> Iterator[str]:
        """The settings that were carried from a .cfg file. One of a variable goes to each bit."""
        curation = self._model.extras.curation
        for (_, *names), remarks in curation.remarks.items() if curation.format == "maboss" else ():
            bits = [bit for name in names for bit in self._model.levels.bits(name)]
            subjects = [f"{self._ids[bit]}." for bit in bits if bit in self._ids] if names else [""]
            for key, value in remarks.attributes.items():
                if key.isidentifier() and PLAIN_VALUE.fullmatch(value):  # No text becomes code.
                    yield from (f"{subject}{key} = {value};" for subject in subjects)


def _initial(nodes: Sequence[str], chances: Sequence[float]) -> list[str]:
    """The start of one variable, given the chance that each of its bits is on.

    >>> _initial(["a"], [0.7])
    ['[a].istate = 0.3 [0], 0.7 [1];']
    >>> _initial(["x_b1", "x_b2"], [1, 0.5])
    ['[x_b1, x_b2].istate = 0.5 [1, 0], 0.5 [1, 1];']
    """
    if all(chance in (0, 1) for chance in chances):
        return [f"{node}.istate = {int(on)};" for node, on in zip(nodes, chances, strict=True)]
    reaching = [Decimal(repr(chance)) for chance in (1, *chances, 0)]  # In floats, 1 - 0.7 != 0.3.
    shares = enumerate(float(lower - higher) for lower, higher in pairwise(reaching))
    rows = {(1,) * level + (0,) * (len(nodes) - level): x for level, x in shares if x > 0}
    return [_joint(nodes, rows)]


def _joint(nodes: Sequence[str], rows: Combinations) -> str:
    cases = (f"{_number(chance)} {list(values)}" for values, chance in rows.items())
    return f"[{', '.join(nodes)}].istate = {', '.join(cases)};"


def _number(value: float) -> str:
    return repr(float(value)).removesuffix(".0")
