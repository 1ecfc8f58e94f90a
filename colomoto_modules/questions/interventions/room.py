"""Keeps a search within its memory: half for the block in hand, and half for the tree."""

from math import log

from colomoto_modules.errors import LimitError
from colomoto_modules.questions.interventions.cone import Cone
from colomoto_modules.questions.interventions.docket import Brief
from colomoto_modules.questions.interventions.judge import judge
from colomoto_modules.questions.interventions.tree import Failures, Tree, branches_of, one_in

WIDEST = 1 << 15
NARROWEST = 64
BYTES_PER_CELL = 32
"""What a block needs at its peak, for each lane and each variable or mutation."""

SAMPLE = 1000
FORECAST_FROM = 10 * SAMPLE
MARGIN = 4
"""A forecast is rough, so it refuses only what is this many times too large."""


def block_width(cone: Cone, max_memory: int) -> int:
    cells = len(cone.rules) + len(cone.mutations) + 1
    return max(min(max_memory // (2 * BYTES_PER_CELL * cells), WIDEST), NARROWEST)


def check_room(tree: Tree, brief: Brief, level: list[Failures], size: int, growth: float) -> None:
    """Refuse now if the children of ``level``, which have this size, or later ones cannot be kept.

    The last size is never kept. Later ones are forecast from a sample, if they would be too many
    at the present ``growth``.
    """
    room, last = brief.settings.max_memory // 2, size + brief.spare
    total, weight = branches_of(level), 1
    if size < last and total * tree.bytes_for(size) > room:
        raise _refusal(size, total, brief)
    if total < FORECAST_FROM:
        return
    for ahead in range(size + 1, last):
        needed = total * weight * tree.bytes_for(last)
        if not total or log(needed) + (last - ahead) * log(growth) < log(room):
            return
        step = -(-total // SAMPLE)
        blocks = tree.children([one_in(step, level)], brief.width)
        level = [judge(brief._replace(spare=last - ahead + 1), block).failures for block in blocks]
        total, weight = branches_of(level), weight * step
        if total * weight * tree.bytes_for(ahead) > MARGIN * room:
            raise _refusal(ahead, total * weight, brief)


def _refusal(size: int, count: int, brief: Brief) -> LimitError:
    return LimitError(
        f"going beyond size {size} means keeping about {float(f'{count:.2g}'):,.0f} mutants, which "
        f"passes the memory limit of {brief.settings.max_memory / 2**20:,.0f} MiB. Lower max_size, "
        "narrow the variables that may be held, allow knockouts only, or raise max_memory."
    )
