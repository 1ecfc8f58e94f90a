"""The network that users hold: a model that can be handed to other tools."""

from collections.abc import Mapping
from typing import Any

from colomoto_modules.adapters import formats
from colomoto_modules.adapters.formats import bnet
from colomoto_modules.adapters.formats.doubts import warn
from colomoto_modules.adapters.minibn import to_minibn
from colomoto_modules.adapters.objects import from_object
from colomoto_modules.display.notebook import network_html
from colomoto_modules.network.assignment import whole_state
from colomoto_modules.network.expression import evaluate
from colomoto_modules.network.model import Model, rule_of
from colomoto_modules.network.presets import Presets, Setting
from colomoto_modules.questions.implicants import to_primes


class Network(Model):
    """A Boolean network. Get one from :func:`colomoto_modules.load`.

    Attributes:
        variables: Every name, constants and inputs included.
        inputs: The free inputs: the names that have no rule.
        levels: For each multi-valued variable, its Boolean variables, from level 1 up.
    """

    @property
    def initial_states(self) -> dict[str, Setting]:
        """The initial states of a .zginml or .cfg file, by name. A warning lists any left out."""
        return self._offer(self.extras.initial_states, "initial states")

    @property
    def mutants(self) -> dict[str, Setting]:
        """The mutants of a .zginml file, by name, for ``fix``. A warning lists any left out."""
        return self._offer(self.extras.mutants, "mutants")

    def _offer(self, presets: Presets, kind: str) -> dict[str, Setting]:
        if presets.left_out:
            reasons = "".join(f"\n  {name!r}: {why}" for name, why in presets.left_out.items())
            warn(f"these {kind} are left out:{reasons}", self.source)
        return {name: dict(setting) for name, setting in presets.usable.items()}

    def successors(self, state: Mapping[str, int]) -> list[dict[str, int]]:
        """The states that one asynchronous step leads to. A fixed point has none."""
        values = dict(zip(self.variables, whole_state(self, state), strict=True))
        return [
            values | {name: 1 - value}
            for name, value in values.items()
            if evaluate(rule_of(self, name), values, 0, 1) != value
        ]

    def to_bnet(self) -> str:
        """The rules as .bnet text."""
        return bnet.write(self)

    def to_minibn(self) -> Any:
        """The rules as a ``colomoto.minibn.BooleanNetwork``, which mpbn and others take."""
        return to_minibn(self)

    def to_primes(self) -> dict[str, list[list[dict[str, int]]]]:
        """The rules as pyboolnet's prime implicants."""
        return to_primes(self)

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of version 0.1.0 have the expressions under another name."""
        vars(self).update({"expressions" if k == "_rules" else k: v for k, v in state.items()})

    def _repr_html_(self) -> str:
        return network_html(self)

    def __repr__(self) -> str:
        return f"<Network: {len(self.variables):,} variables, {len(self.inputs):,} free inputs>"


def load(source: Any, format: str | None = None) -> Network:
    """Read a network from a path, a URL, an open file, model text or a dict of name -> rule.

    The models of minibn, mpbn, pyboolnet (primes), AEON, bioLQM and GINsim are read too, and are
    left unchanged. A file's format is told from the extension, then from the content, unless
    ``format`` names it.

    >>> load({"a": "!b", "b": "!a & signal"}).inputs
    ('signal',)
    """
    if isinstance(source, Network):
        return source
    network = Network({})
    vars(network).update(vars(from_object(source) or formats.read(source, format)))
    return network
