"""Pieces of HTML. Styles are inline and colours are translucent, so they suit any theme."""

from collections.abc import Iterable, Sequence
from html import escape

from ..words import OFF, ON, OSCILLATING, value_word

TINTS = {
    OFF: "rgba(128,128,128,0.13)",
    ON: "rgba(30,136,229,0.42)",
    OSCILLATING: "rgba(255,152,0,0.55)",
}
_LEFT = "text-align:left;vertical-align:top"


def text(words: object) -> str:
    """Text that neither a browser nor MathJax acts on."""
    return escape(str(words)).replace("$", "<span>$</span>")


def block(summary: str, *parts: str) -> str:
    """A summary in bold, above pieces of HTML."""
    title = f'<p style="margin:0 0 0.4em"><b>{text(summary)}</b></p>'
    return f'<div class="tex2jax_ignore mathjax_ignore">{title}{"".join(parts)}</div>'


def note(words: str) -> str:
    return f'<p style="margin:0.3em 0;font-size:90%;opacity:0.8">{text(words)}</p>'


def folded(summary: str, inner: str) -> str:
    return f"<details><summary>{text(summary)}</summary>{inner}</details>"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """A table of cells that are whole ``th`` or ``td`` elements. It scrolls if it is too wide."""
    head = f"<thead><tr>{''.join(header)}</tr></thead>" if header else ""
    body = "".join(f"<tr>{''.join(row)}</tr>" for row in rows)
    whole = f'<table style="margin:0.3em 0;table-layout:auto">{head}<tbody>{body}</tbody></table>'
    return f'<div style="overflow-x:auto">{whole}</div>'


def heading(words: object) -> str:
    return f'<th style="text-align:left;white-space:nowrap;padding:0.2em 0.5em">{text(words)}</th>'


def value_heading(words: object) -> str:
    return f'<th style="text-align:center">{text(words)}</th>'


def cell(inner: str) -> str:
    """A cell around HTML."""
    return f'<td style="{_LEFT}">{inner}</td>'


def text_cell(words: object) -> str:
    return cell(text(words))


def value_cell(value: object) -> str:
    """0, 1, "*" or a level, on its colour."""
    style = f"text-align:center;padding:0.2em 0.7em;background-color:{TINTS[value_word(value)]}"
    return f'<td style="{style}">{text(value)}</td>'


def chip(words: object, state: str) -> str:
    """A few words on the colour of a state."""
    style = f"padding:0.1em 0.3em;white-space:nowrap;background-color:{TINTS[state]}"
    return f'<span style="{style}">{text(words)}</span>'


def legend() -> str:
    keys = {OFF: "0 off", ON: "1 on", OSCILLATING: "* oscillating"}
    chips = " ".join(chip(words, state) for state, words in keys.items())
    return f'<p style="margin:0.3em 0;font-size:90%">{chips}</p>'
