"""The statements of MaBoSS's two kinds of file."""

import re
from collections.abc import Iterator

from colomoto_modules.adapters.formats.maboss_rates import GRAMMAR
from colomoto_modules.adapters.formats.parser import quote
from colomoto_modules.errors import ModelError
from colomoto_modules.network.pacing import paced
from colomoto_modules.supervision import checkpoint

_STRING_OR_COMMENT = re.compile(r'"(?:[^"\\]|\\.)*"?|//[^\n]*|#[^\n]*|/\*.*?(?:\*/|\Z)', re.DOTALL)


def uncommented(text: str) -> str:
    """Text without comments, with every string emptied, and with the same line numbers."""

    def blank(found: re.Match[str]) -> str:
        checkpoint()
        piece = found[0]
        closer = {'"': '"', "/*": "*/"}.get(opener := piece[: 2 if piece[0] == "/" else 1], "")
        if not piece[len(opener) :].endswith(closer):
            line = text.count("\n", 0, found.start()) + 1
            raise ModelError(f"a string or comment is never closed: add the {closer}", line=line)
        return ('""' if opener == '"' else " ") + "\n" * piece.count("\n")

    return _STRING_OR_COMMENT.sub(blank, text) if any(c in text for c in '"/#') else text


def assignments(text: str, line: int = 1) -> Iterator[tuple[str, str, int]]:
    """The name, value and line of each ``name = value;``."""
    for statement in paced(text.split(";")):
        if content := statement.lstrip():
            name, sign, value = content.partition("=")
            start = line + statement.count("\n", 0, len(statement) - len(content))
            if not sign or "\n" in name.strip().rpartition("]")[2]:
                cause = f"expected 'name = value', but found {quote(content)}"
                raise ModelError(f"{cause}: correct it, or start a remark with //", line=start)
            yield name.strip(), value, start
        line += statement.count("\n")


def end_of_rule(text: str, start: int) -> int:
    """Where a short rule ends: at a ';', or before a line that starts another statement."""
    end, operand_due = start, True
    for found in GRAMMAR.token.finditer(text, start):
        checkpoint()
        token = found[0]
        is_sign = token in GRAMMAR.binary or token in GRAMMAR.openers or token == ","
        is_word = not is_sign and token != ")"
        if token == ";" or (is_word and not operand_due and "\n" in text[end : found.start()]):
            break
        end, operand_due = found.end(), is_sign
    return end
