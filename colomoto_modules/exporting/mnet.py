"""bioLQM's and minibn's multi-valued text. It gets no comments, since minibn reads none."""

from functools import partial
from pathlib import Path

from colomoto_modules.exporting.conditions import LevelNetwork, infix
from colomoto_modules.exporting.curation import dropped_remarks
from colomoto_modules.exporting.output import Output, changed_names, dropped_extras, high_levels
from colomoto_modules.network.model import Model
from colomoto_modules.network.multivalued import NEVER, SizeLimit
from colomoto_modules.network.renaming import is_plain, plain_name

_FORMAT = ".mnet"


def write(model: Model, path: Path) -> Output:
    """An input gets the rule that keeps its level."""
    network = LevelNetwork(model, partial(plain_name, fits=_is_name))
    labels = {
        bit: (f"{network.ids[name]}:{level}" if name in model.levels else network.ids[name],)
        for bit, (name, level) in network.places.items()
    }
    lines, limit = [], SizeLimit()
    for name, bits in network.bits.items():
        # Only a rule can say how many levels there are, so the highest always has one.
        conditions = {len(bits): NEVER} | network.conditions[name]
        for level, condition in sorted(conditions.items()):
            lines.append(f"{labels[bits[level - 1]][0]} <- {infix(condition, labels, limit)}\n")
    losses = [*changed_names(_FORMAT, network.renaming), *dropped_extras(_FORMAT, model)]
    losses += [*high_levels(model), *dropped_remarks(model.extras.curation)]
    return Output({path: "".join(lines).encode()}, losses)


def _is_name(name: str) -> bool:
    """bioLQM reads no name that starts with a digit."""
    return is_plain(name) and not name[0].isdigit()
