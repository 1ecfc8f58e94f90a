"""Collecting one rule a name, for the formats that are lists of rules."""

from colomoto_modules.adapters.formats.parser import Grammar, Parser, quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.expression import Expression


class RuleList:
    """The rules of a file so far, and the line of each."""

    def __init__(self, grammar: Grammar) -> None:
        self.expressions: dict[str, Expression] = {}
        self.lines: dict[str, int | None] = {}
        self._is_name = grammar.is_name
        self._parse = Parser(grammar).parse

    def add(self, name: str, text: str, line: int | None) -> None:
        """Parse a variable's rule, which must be its only one."""
        self.put(name, self.parse(name, text, line), line)

    def parse(self, name: str, text: str, line: int | None) -> Expression:
        """Check a name, and parse its rule."""
        if not self._is_name(name):
            cause = bad_name(name) if name else "a name is missing: write it before the rule"
            raise ModelError(cause, line=line)
        return self._parse(text, line)

    def put(self, name: str, rule: Expression, line: int | None) -> None:
        """Record a variable's rule, which must be its only one."""
        if name in self.lines:
            raise two_rules(name, self.lines[name], line)
        self.expressions[name], self.lines[name] = rule, line

    def line_that_mentions(self, name: str) -> int | None:
        """The line of the first rule with this name in it."""
        return next(self.lines[key] for key, rule in self.expressions.items() if name in rule)


def two_rules(name: str, first: int | None, second: int | None) -> ModelError:
    """The error for a variable that a file defines twice."""
    cause = f"{quote(name)} has two rules, on lines {first} and {second}"
    return ModelError(f"{cause}: remove one, or join them into one", line=second)


def bad_name(name: object) -> str:
    return (
        f"{quote(name) if isinstance(name, str) else repr(name)} cannot be the name of a variable: "
        "use letters, digits and '_', and no number or word of logic"
    )
