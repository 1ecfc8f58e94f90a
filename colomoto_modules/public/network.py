"""The network that users hold, and the ways to get one."""

from collections.abc import Iterable, Iterator, Mapping
from copy import deepcopy
from importlib.util import find_spec
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import Any

from ..adapters.colomoto_objects import can_save, to_minibn
from ..adapters.editing import edited
from ..adapters.formats import bnet, registry
from ..adapters.formats.registry import ONLY_FOR_MABOSS
from ..adapters.objects import from_object
from ..adapters.pyboolnet import to_primes
from ..adapters.rules.dicts import Verbatim
from ..adapters.rules.parser import LOGIC
from ..adapters.rules.shortening import level_rules
from ..adapters.rules.writer import RuleWriter, whole_rule
from ..display.plots.network_picture import draw_network
from ..display.plots.picture import Picture
from ..display.tables.notebook import network_html
from ..errors import ModelError, warn
from ..logic.influence import influence_graph
from ..network.assignment import at_levels, unknown_name, whole_state
from ..network.expression import evaluate
from ..network.model import UNIT_RATE, Model, Presets, Setting, rule_of
from ..network.multivalued import without_unread_edges
from ..network.renaming import plain_names, renamed
from ..network.start import whole_pattern
from ..wording import SETTINGS_NAMED, listed


class Network(Model):
    """A Boolean network. Get one from :func:`colomoto_modules.load`.

    Attributes:
        variables: Every name, constants and inputs included.
        inputs: The names that have no rule. ``sources`` has all free inputs, ``x, x`` too.
        levels: For each multi-valued variable, its Boolean variables, from level 1 up.

    Examples:
        >>> network = load("ERK, MEK and not (DUSP or PP2A)")
        >>> network["ERK"], network.inputs
        ('MEK & !(DUSP | PP2A)', ('MEK', 'DUSP', 'PP2A'))
    """

    @property
    def initial_states(self) -> dict[str, Setting]:
        """The initial states of a .zginml or .cfg file, by name. A warning lists any left out.

        Variables that start jointly share a key: ``{("A", "B"): {(1, 0): 0.3, (0, 1): 0.7}}``.
        """
        return self._offer(self.extras.initial_states, "initial states")

    @property
    def mutants(self) -> dict[str, Setting]:
        """The mutants of a .zginml file, by name, for ``fix``. A warning lists any left out."""
        mutants = self._offer(self.extras.mutants, "mutants")
        return {title: without_unread_edges(self, mutant) for title, mutant in mutants.items()}

    @property
    def rates(self) -> dict[str, tuple[float, float]]:
        """The rates at which each variable goes up and down, in the form that ``rates=`` takes.

        They are 1 unless a MaBoSS file says otherwise, even for a move that the rule never allows.
        A warning lists the variables that are left out because a rate depends on the state. With
        ``rates=``, those keep the model's rates.
        """
        if self.extras.unequal_rates and not self.extras.rates:
            warn("the model's MaBoSS rates are not at hand: load its .bnd file again", self.source)
            return {}
        rates, varying = {}, []
        for bit in self.variables:
            up, down = self.extras.rates.get(bit, (UNIT_RATE, UNIT_RATE))
            if len(up) == len(down) == 1 and isfinite(up[0][0]) and isfinite(down[0][0]):
                rates[bit] = up[0][0], down[0][0]
            else:
                varying.append(bit)
        if varying:
            cause = "these variables are left out, as a rate is not one finite number in all states"
            warn(f"{cause}: {listed(varying, SETTINGS_NAMED)}", self.source)
        for name, bits in self.levels.items():
            if bits[0] in rates and len({rates.get(bit) for bit in bits}) == 1:
                rates[name] = rates[bits[0]]
                for bit in bits:
                    del rates[bit]
        return rates

    @property
    def rules(self) -> dict[str, str | dict[int, str]]:
        """The rule of each variable as text, in the form that :func:`load` and :meth:`edit` take.

        A multi-valued variable has a dict, with the condition under which it moves towards each
        level above 0. The rule of a free input keeps its value.
        """
        rules: dict[str, str | dict[int, str]] = {}
        writer = RuleWriter(self)
        for name, (conditions, is_input) in level_rules(self).items():
            texts = {
                level: Verbatim(whole_rule(condition))
                if is_input
                else writer.text(writer.with_clear_constants(condition))
                for level, condition in conditions.items()
            }
            key = name if LOGIC.is_name(name) else Verbatim(name)
            rules[key] = texts if len(texts) > 1 else texts[1]
        return rules

    def edit(self, changes: Mapping[str, Any]) -> "Network":
        """Make a network with some rules replaced or added. This one stays as it is.

        Levels, rates, initial states, mutants, comments, links and positions are kept wherever they
        still apply. A new name that has no rule is a free input. It gets a warning with the likely
        spelling, and so does a new variable that is spelt much like an old one.

        Args:
            changes: Name -> a rule, in the form of :attr:`rules`. Of two levels whose conditions
                hold, the higher wins. None makes a variable a free input, whether it is new or not,
                or removes it if nothing reads it.

        Returns:
            The new :class:`Network`.

        Raises:
            ModelError: A rule cannot be read, or None is given for a name that the model lacks and
                no rule reads.

        Examples:
            >>> import colomoto_modules as cm
            >>> network = cm.load("a, u\\nb, a\\nc, b")
            >>> network.edit({"a": {1: "!u", 2: "u"}, "b": "a >= 2", "c": None}).rules
            {'a': {1: '!u', 2: 'u'}, 'b': 'a == 2', 'u': 'u'}
        """
        return as_network(edited(self, changes))

    def _offer(self, presets: Presets, kind: str) -> dict[str, Setting]:
        if presets.left_out:
            reasons = "".join(f"\n  {name!r}: {why}" for name, why in presets.left_out.items())
            warn(f"these {kind} are left out:{reasons}", self.source)
        return deepcopy(dict(presets.usable))

    def successors(self, state: Mapping[str, int]) -> list[dict[str, int]]:
        """Give the states that one asynchronous step leads to.

        Args:
            state: A value for every variable, by name.

        Returns:
            A list of states, each of which differs in one variable. A fixed point has none.

        Raises:
            ModelError: The state leaves out a variable, or a name or a value does not fit the
                model.

        Examples:
            >>> import colomoto_modules as cm
            >>> cm.load("a, a\\nb, a & !b").successors({"a": 1, "b": 0})
            [{'a': 1, 'b': 1}]
        """
        values = dict(zip(self.variables, whole_state(self, state), strict=True))
        at_levels(self, values, "the state")
        moving = (n for n in values if evaluate(rule_of(self, n), values, 0, 1) != values[n])
        return [values | {name: 1 - values[name]} for name in moving]

    def influence_graph(self) -> Any:
        """Give the signed graph of which variable regulates which, in minibn's form.

        A regulator has an edge of sign 1 if raising it by one level can raise its target's rule,
        and one of sign -1 if that can lower it. So it may have both, or none though the rule names
        it. A free input has no edge into it, even if its rule is written as ``x, x``.

        Returns:
            A ``networkx.MultiDiGraph`` with a node for each variable, and a multi-valued one by its
            own name. Each edge has a ``sign`` of 1 or -1, and a ``label`` of "+" or "-".

        Raises:
            LimitError: A rule is too complex to fit in memory.

        Examples:
            >>> import colomoto_modules as cm
            >>> network = cm.load("c, a & !b | a & !b & idle")
            >>> list(network.influence_graph().edges(data="sign"))
            [('a', 'c', 1), ('b', 'c', -1)]
        """
        return influence_graph(self)

    def draw(self, state: Any = None, *, around: str | Iterable[str] | None = None) -> Picture:
        """Draw the :meth:`influence_graph`, with a box around each strong module with feedback.

        A network that is too large for a page is folded, and the picture says what it leaves out.

        Args:
            state: What to colour the variables by: an :class:`Attractor`, an item of
                :func:`attractors` or :func:`fixpoints`, or a dict or a Series with values for some
                or all of them.
            around: A name, or several. Only these are drawn, with their regulators and targets.

        Returns:
            A :class:`Picture`.

        Raises:
            ModelError: A name or a value does not fit the model.
            LimitError: ``around`` names more than a page can show.

        Examples:
            >>> import colomoto_modules as cm
            >>> network = cm.load("a, cue & !b\\nb, a\\nc, b")
            >>> network.draw(cm.solve(network)[1])
            <Picture: Network of 4 variables and 4 edges>
            >>> network.draw({"b": 1}, around="c")
            <Picture: Regulators and targets of c>
        """
        return draw_network(self, state, around)

    def ginsim_state(self, state: Any) -> dict[str, int]:
        """Put a state or an attractor in the form that ``ginsim.show`` draws rightly.

        Args:
            state: An :class:`Attractor`, an item of :func:`attractors` or :func:`fixpoints`, or a
                dict or a Series with a value for every variable.

        Returns:
            A dict with the level of each node, and -1 for one that changes. Its names are the ids
            that GINsim gives the nodes, such as IL_2 for IL-2.

        Raises:
            ModelError: The state leaves out a variable, or a name or a value does not fit the
                model.

        Examples:
            >>> import colomoto_modules as cm
            >>> network = cm.load("IL-2, 1\\nb, IL-2 & !b")
            >>> network.ginsim_state(cm.solve(network)[0])
            {'IL_2': 1, 'b': -1}
        """
        from ..adapters.ginsim import ginsim_state

        return ginsim_state(self, self.levels.by_level(whole_pattern(self, state)))

    def export(self, path: str | PathLike[str], format: str | None = None) -> None:
        """Write the network as a file for another tool.

        Levels, inputs, rates, initial states, mutants, comments, links, positions and MaBoSS's
        settings are kept where the format has them. A warning says whatever must be dropped or
        renamed.

        Args:
            path: The file. For MaBoSS, a .cfg file of the same name is written beside it.
            format: "sbml", "ginml", "maboss", "mnet" or "bnet". By default, the extension decides:
                .sbml, .zginml, .ginml, .bnd, .mnet or .bnet.

        Raises:
            ModelError: The format cannot be written, or cannot hold this network.
            OSError: The file is read-only, or cannot be written. An old one is then left whole.

        Examples:
            >>> import colomoto_modules as cm
            >>> import tempfile
            >>> with tempfile.TemporaryDirectory() as folder:
            ...     cm.load("a, a\\nb, a & !b").export(f"{folder}/model.sbml")
            ...     cm.solve(f"{folder}/model.sbml").count()
            2
        """
        registry.export(self, path, format)

    def renaming(self) -> dict[str, str]:
        """List the names that other tools would misread.

        Returns:
            A dict of each such name, with the one that .bnet gives it.

        Examples:
            >>> import colomoto_modules as cm
            >>> cm.load("Ca2+c* = not IL-2").renaming()
            {'Ca2+c': 'Ca2_c', 'IL-2': 'IL_2'}
        """
        return plain_names(self)

    def to_bnet(self, *, rename: bool | None = None) -> str:
        """Write the rules as .bnet text.

        Args:
            rename: Whether to apply :meth:`renaming`, or else refuse the names in it. By default it
                is applied, with a warning.

        Returns:
            The text. Comments at its end list any names that were replaced.

        Raises:
            ModelError: ``rename`` is False, and some name cannot be written.

        Examples:
            >>> import colomoto_modules as cm
            >>> print(cm.load({"a": "not b", "b": "a"}).to_bnet(), end="")
            targets, factors
            a, !b
            b, a
        """
        renaming = {} if rename is False else self.renaming()
        if not renaming:
            return bnet.to_text(self)
        if rename is None:
            old, new = next(iter(renaming.items()))
            cause = f"other tools would misread some names, so {old!r} is written as {new!r}"
            remedy = "renaming() lists every change, and rename=True silences this warning"
            warn(f"{cause}. {remedy}", self.source)
        return bnet.to_renamed_text(self, renaming)

    def to_minibn(self, *, rename: bool | None = None) -> Any:
        """Give the rules to mpbn and the other tools that take minibn's networks.

        Args:
            rename: Whether to apply :meth:`renaming`. By default it is not, and a name that minibn
                can hold but cannot save gets a warning.

        Returns:
            A ``colomoto.minibn.BooleanNetwork``.

        Examples:
            >>> import colomoto_modules as cm
            >>> sorted(cm.load("a, a\\nb, a & !b").to_minibn())
            ['a', 'b']
        """
        if rename:
            return to_minibn(renamed(self, self.renaming()))
        if rename is None and (lost := [name for name in self.variables if not can_save(name)]):
            cause = f"minibn cannot save names such as {lost[0]!r}, nor pass them on as text"
            warn(f"{cause}: for that, use to_minibn(rename=True)", self.source)
        return to_minibn(self)

    def to_primes(self) -> dict[str, list[list[dict[str, int]]]]:
        """Give the rules to pyboolnet, without running its external program.

        Returns:
            pyboolnet's primes: for each name, the prime implicants for 0, and those for 1.

        Raises:
            LimitError: A rule has over 200,000 prime implicants.

        Examples:
            >>> import colomoto_modules as cm
            >>> cm.load("a, a\\nb, a & !b").to_primes()["a"]
            [[{'a': 0}], [{'a': 1}]]
        """
        return to_primes(self)

    def __getitem__(self, name: str) -> str:
        """The rule of a variable, as text. A multi-valued one has a line for each of its bits."""
        if name in self.levels:
            return "\n".join(f"{bit}, {self[bit]}" for bit in self.levels[name])
        if name not in self:
            raise unknown_name(self, name, "network[...]")
        return RuleWriter(self).text(rule_of(self, name))

    def __iter__(self) -> Iterator[str]:
        return iter(self.variables)

    def _repr_html_(self) -> str:
        return network_html(self)

    def __repr__(self) -> str:
        return f"<Network: {len(self.variables):,} variables, {len(self.sources):,} free inputs>"


def load(source: Any, format: str | None = None, *, cfg: Any = None) -> Network:
    """Read a network.

    Args:
        source: A path, a URL, an address of Cell Collective, an open file, model text, or a dict of
            name -> rule. Or an object of minibn, mpbn, pyboolnet (its primes), AEON, MaBoSS, Cell
            Collective, bioLQM or GINsim, which is left unchanged.
        format: The format of a file or a text, such as "bnet" or "sbml". By default it is told from
            the extension, and then from the content.
        cfg: The .cfg file of a MaBoSS model, or a list of them, in which the last has the last
            word. By default it is the one beside the .bnd file.

    Returns:
        A :class:`Network`.

    Raises:
        ModelError: There is no such file, or the model cannot be read. The message names the file,
            the line and the cause.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.load({"a": "!b", "b": "!a & signal"}).inputs
        ('signal',)
    """
    network = read_network(source, format, cfg)
    if network is not source and (scheduled := list(network.extras.schedule)):
        which = f"{scheduled[0]!r}{' and others' if scheduled[1:] else ''}"
        cause = f"the schedule of {which} is followed only by timecourse"
        warn(f"{cause}: attractors and fates are those of the model without it", network.source)
    return network


def read_network(source: Any, format: str | None = None, cfg: Any = None) -> Network:
    """What :func:`load` gives, without its warning of a schedule."""
    files = [] if cfg is None else list(cfg) if isinstance(cfg, list | tuple) else [cfg]
    model = source if isinstance(source, Network) else from_object(source)
    if model is not None and files:
        raise ModelError(ONLY_FOR_MABOSS)
    if isinstance(model, Network):
        return model
    return as_network(model or registry.read(source, format, files))


def as_network(model: Model) -> Network:
    """The same model, as the class that users hold."""
    network = Network({})
    vars(network).update(vars(model))
    return network


def example(name: str = "grieco_mapk") -> Path:
    """Find the file of a model that comes with pyboolnet.

    The default is the MAPK network of Grieco et al., PLOS Computational Biology, 2013. A published
    model's file names its source.

    Args:
        name: The name of the model in pyboolnet's repository.

    Returns:
        The path, which any call takes as its model.

    Raises:
        ValueError: No example has that name. The message lists those that there are.
        ModuleNotFoundError: pyboolnet is not installed.

    Examples:
        >>> import colomoto_modules as cm
        >>> cm.example("faure_cellcycle").name
        'faure_cellcycle.bnet'
    """
    package = find_spec("pyboolnet")  # Importing it would set up logging and print banners.
    if package is None or package.origin is None:
        raise ModuleNotFoundError("the example models come with pyboolnet: pip install pyboolnet")
    files = Path(package.origin).parent.glob("repository/*/*.bnet")
    models = {file.stem: file for file in files if file.stem == file.parent.name}
    if name not in models:
        raise ValueError(f"no example is named {name!r}. There are: {', '.join(sorted(models))}")
    return models[name]
