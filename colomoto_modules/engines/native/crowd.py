"""The witnesses of some of a family's choices, as bit lanes."""

from collections.abc import Sequence

from colomoto_modules.engines.native.family import Family
from colomoto_modules.logic.bdd import Bdd
from colomoto_modules.logic.lanes import to_lanes


class Crowd:
    """A few choices, each spelt as a row of bits."""

    def __init__(self, family: Family, region: Bdd) -> None:
        self.family = family
        self.variables, diagram = family.space.export(region, family.domain)
        self.rows = [diagram.unrank(rank) for rank in range(diagram.count())]

    def start(self, rows: Sequence[str]) -> tuple[dict[int, int], dict[int, int]]:
        """The lanes of the choices, and those of the witnesses."""
        choices = to_lanes(rows, self.variables)
        lanes = dict(choices)
        self.family.reduction.lift_lanes(lanes, (1 << len(rows)) - 1)
        return choices, lanes

    def region(self, rows: Sequence[str]) -> Bdd:
        """The BDD of some choices."""
        space = self.family.space
        layer = dict.fromkeys(rows, space.true)
        for v in reversed(self.variables):
            space.tidy()
            copy, false = space.choice(v), space.false
            layer = {
                prefix: copy.ite(layer.get(prefix + "1", false), layer.get(prefix + "0", false))
                for prefix in dict.fromkeys(row[:-1] for row in layer)
            }
        return layer.get("", space.false)
