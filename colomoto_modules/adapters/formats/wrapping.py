"""Rules that go on over several lines."""

import re
from collections.abc import Iterable, Iterator

from colomoto_modules.adapters.formats.parser import HELD_COMMA, Grammar
from colomoto_modules.network.pacing import blocks, paced

_EMPTY = ",; \t"
_BARE_NAME = re.compile(r"(?!sep=)[^,;=<&|!()\t]*\t*(?:[,;=:]|<-)")
_NAME_AND_EMPTY_CELLS = re.compile(r"[^,;&|!()]+[,;][,;\s]*")
_GLANCE = 80


def unwrapped(
    lines: Iterable[tuple[int, str]], grammar: Grammar, mark: str
) -> Iterator[tuple[int, str]]:
    """Whole statements, each with the number of its first line.

    A line continues the one before if that one cannot end a rule, or if it cannot start one
    itself. A line that matches ``mark``, the pattern between a name and its rule, never does.

    >>> from colomoto_modules.adapters.formats.parser import LOGIC
    >>> list(unwrapped(enumerate(["a, b &", " c", " | d", "b, c"], 1), LOGIC, ","))
    [(1, 'a, b & c | d'), (4, 'b, c')]
    """
    is_statement = re.compile(mark).search
    start, depth = 0, 0
    parts: list[str] = []
    for number, line in lines:
        if not (content := line.strip().strip(_EMPTY)):
            continue
        # Two names in a row, each with nothing after its comma, are two empty rules.
        may_continue = parts and not is_statement(content)
        if may_continue and not (_awaits_rule(parts) and _NAME_AND_EMPTY_CELLS.fullmatch(line)):
            depth += parts[-1].count("(") - parts[-1].count(")")
            first = grammar.token.findall(content[:_GLANCE])[:1]
            if depth > 0 or _is_cut_short(parts, grammar) or grammar.binary.keys() & first:
                if not _awaits_rule(parts):
                    parts[-1] = parts[-1].rstrip(_EMPTY)
                parts[-1] = parts[-1].rstrip().removesuffix("\\")
                parts.append(content.replace("\t", " "))
                continue
        if parts:
            yield start, " ".join(parts)
        start, depth, parts = number, 0, [line]
    if parts:
        yield start, " ".join(parts)


def _is_cut_short(parts: list[str], grammar: Grammar) -> bool:
    end = parts[-1].rstrip().rstrip(_EMPTY)
    last = grammar.token.findall(end[-_GLANCE:])[-1:]
    return (
        end.endswith("\\")
        or _awaits_rule(parts)
        or any(token in grammar.binary or token in grammar.openers for token in last)
    )


def _awaits_rule(parts: list[str]) -> bool:
    """Whether there is nothing yet but a name and the sign after it."""
    return len(parts) == 1 and bool(_BARE_NAME.fullmatch(parts[0].strip()))


def with_calls_whole(text: str, grammar: Grammar) -> str:
    """Text in which the commas between a function's arguments divide no cells."""
    pieces: list[str] = []
    done = 0
    lowered = (block.lower() for block in blocks(text))
    if not any(name in block for block in lowered for name in grammar.functions):
        return text
    # Line ends match too, so that no single search is long.
    signs = rf"\b(?:{'|'.join(grammar.functions)})[ \t]*\(|[()\n]"
    opened: list[int] = []  # The places of the open brackets, from the outermost call inwards.
    for found in paced(re.finditer(signs, text, re.IGNORECASE)):
        if found[0] == ")" and opened:
            start = opened.pop()
            if not opened:
                pieces += text[done:start], text[start : found.end()].replace(",", HELD_COMMA)
                done = found.end()
        elif found[0][-1] == "(" and (opened or len(found[0]) > 1):
            opened.append(found.start())
    return "".join(pieces) + text[done:]
