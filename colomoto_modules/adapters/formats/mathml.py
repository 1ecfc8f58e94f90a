"""The MathML of SBML-qual: logic over comparisons of levels."""

from collections.abc import Collection, Mapping
from itertools import pairwise

from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.adapters.formats.xml_tree import Element
from colomoto_modules.network.expression import AND, FALSE, NOT, OR, TRUE, XOR, Expression
from colomoto_modules.network.multivalued import ALWAYS, MAX_LEVEL, NEVER, MultivaluedNetwork, join
from colomoto_modules.supervision import checkpoint

_CHAINS = {"and": AND, "or": OR, "xor": XOR}
_FIXED_ARITY: dict[str, tuple[int, tuple[int, ...]]] = {
    "not": (1, (NOT,)),
    "implies": (2, (NOT, AND, NOT)),
}
_REWRITE = "write the term with and, or, not and comparisons of a species with a level"
_FAR = 1 << 40
# The values of ``left - right`` for which each relation holds.
_RELATIONS = {"eq": (0, 0), "geq": (0, _FAR), "gt": (1, _FAR), "leq": (-_FAR, 0), "lt": (-_FAR, -1)}


class MathReader:
    """Reads the conditions of one transition.

    Args:
        network: The variables.
        names: The name of each species, by its id.
        inputs: The transition's inputs, by their ids, which stand for their thresholds.
        unbounded: The inputs that are taken as Boolean only for want of a ``maxLevel``.
    """

    def __init__(
        self,
        network: MultivaluedNetwork,
        names: Mapping[str, str],
        inputs: Mapping[str, Element],
        unbounded: Collection[str],
    ) -> None:
        self._network, self._names = network, names
        self._inputs, self._unbounded = inputs, unbounded

    def condition(self, root: Element) -> Expression:
        """The expression of a MathML element."""
        tokens: list[str | int] = []
        stack: list[Element | int] = [root]
        while stack:
            checkpoint()
            item = stack.pop()
            if isinstance(item, int):
                tokens.append(item)
            elif item.tag != "apply":
                tokens += self._leaf(item)
            elif len(item.children) < 2:
                raise item.error("<apply> needs an operator and its operands: add them")
            else:
                operator, *operands = item.children
                if operator.tag in _CHAINS:
                    for operand in reversed(operands[1:]):
                        stack += (_CHAINS[operator.tag], operand)
                    stack.append(operands[0])
                elif operator.tag in _FIXED_ARITY:
                    arity, codes = _FIXED_ARITY[operator.tag]
                    if len(operands) != arity:
                        raise item.error(
                            f"<{operator.tag}> has the wrong number of operands: give it {arity}"
                        )
                    stack += [*reversed(codes), *reversed(operands)]
                else:
                    tokens += self._relation(operator, operands)
        return tuple(tokens)

    def _leaf(self, element: Element) -> Expression:
        """A constant, or a species or input that stands alone for "is active"."""
        if element.tag in ("true", "false"):
            return (TRUE if element.tag == "true" else FALSE,)
        value = self._value(element)
        if isinstance(value, str):
            return self._network.between(value, 1)
        if element.tag == "cn":
            return ALWAYS if value else NEVER
        species = self._inputs[_text(element)].require("qualitativeSpecies")
        if species not in self._names:
            raise element.error(f"{quote(species)} is not a species: declare it")
        return self._compare("geq", self._names[species], value, element)

    def _value(self, element: Element) -> str | int:
        """A variable's name, or a number."""
        text = _text(element)
        if element.tag not in ("ci", "cn") or element.children:
            raise element.error(
                f"this use of <{element.tag}> is not supported in a rule: {_REWRITE}"
            )
        if element.tag == "cn":
            return element.whole_number(text)
        if text in self._names:
            return self._names[text]
        if text in self._inputs:
            return self._inputs[text].level("thresholdLevel")
        cause = f"{quote(text)} is neither a species nor an input of the transition"
        raise element.error(f"{cause}: use the id of one")

    def _relation(self, operator: Element, operands: list[Element]) -> Expression:
        tag = operator.tag
        if tag == "csymbol" and "delay" in operator.attributes.get("definitionURL", ""):
            raise operator.error(f"time delays are not supported: {_REWRITE}")
        if tag in ("ci", "csymbol"):
            raise operator.error(f"{quote(_text(operator))} is an unknown function: {_REWRITE}")
        if tag not in _RELATIONS and tag != "neq":
            raise operator.error(f"the operator <{tag}> is not supported: {_REWRITE}")
        if len(operands) < 2 or (tag == "neq" and len(operands) > 2):
            raise operator.error(f"<{tag}> has the wrong number of operands: give it 2")
        for operand in operands:
            if operand.tag == "apply" and operand.children:
                inner = operand.children[0]
                if "delay" in inner.attributes.get("definitionURL", ""):
                    raise inner.error(f"time delays are not supported: {_REWRITE}")
                raise inner.error(f"<{inner.tag}> inside a comparison is not supported: {_REWRITE}")
        values = [self._value(operand) for operand in operands]
        if all(isinstance(v, int) for v in values) and any(o.tag == "ci" for o in operands):
            cause = "a comparison names no species: an input's id is its threshold"
            raise operator.error(f"{cause}, so use the id of the species")
        if tag == "neq":
            return (*self._compare("eq", values[0], values[1], operator), NOT)
        return join(AND, [self._compare(tag, a, b, operator) for a, b in pairwise(values)])

    def _compare(self, tag: str, left: str | int, right: str | int, at: Element) -> Expression:
        low, high = _RELATIONS[tag]
        if isinstance(left, int):
            left, right, low, high = right, left, -high, -low
        between = self._network.between
        if isinstance(right, str):
            assert isinstance(left, str)
            cases = (
                join(AND, [between(right, k, k), between(left, k + low, min(k + high, MAX_LEVEL))])
                for k in range(self._network.maxima[right] + 1)
            )
            return join(OR, cases)
        if isinstance(left, int):
            return ALWAYS if low <= left - right <= high else NEVER
        tested = right + (low if low > -_FAR else high + 1)  # The lowest level on the upper side.
        if left in self._unbounded and tested > self._network.maxima[left]:
            cause = f"the input {quote(left)} is tested for level {tested}: it needs a maxLevel"
            raise at.error(f"{cause}, which says how many levels it has")
        return between(left, right + low, right + high)


def _text(element: Element) -> str:
    return "".join(element.texts).strip()
