"""An attractor's steps as a table, in a notebook and in a terminal."""

from colomoto_modules.display import markup
from colomoto_modules.display.markup import block, cell, chip, heading, note, table, text_cell
from colomoto_modules.display.steps import MOST_NAMES, Option, Row, outline, rows_of
from colomoto_modules.display.words import assignments, by_state, clipped, listed, some, state_of
from colomoto_modules.questions.explanation import ControlledModule, Path
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.products import Pattern

HEADER = ("module", "controlled by", "takes", "instead of")
_OPTION = "margin-bottom:0.4em;padding-left:0.4em;border-left:2px solid #8888;line-height:1.7"
_LEAD = "font-size:90%;line-height:1.4;white-space:nowrap"


def explanation_html(path: Path) -> str:
    summary, rows, remarks = outline(path)
    return block(summary, _table(rows), markup.legend(), *map(note, remarks))


def step_html(step: ControlledModule) -> str:
    rows = rows_of([step], None)
    summary = f"Controlled module of {counted(len(rows[0].names), 'variable')}"
    return block(summary, _table(rows), markup.legend())


def explanation_text(path: Path) -> str:
    summary, rows, remarks = outline(path)
    lines = [summary]
    for names, control, options, remark in rows:
        under = f" under {listed(assignments(control), MOST_NAMES)}" if control else ""
        module = f"{listed(names, MOST_NAMES)}{under}:"
        if len(options) < 2:
            lines.append(f"{module} {f'takes {_words(options[0].values)}' if options else remark}")
            continue
        lines.append(module)
        for i, (values, leads_to) in enumerate(options):
            lines.append(f"  {'  not' if i else 'takes'} {_words(values)}")
            lines += [f"        -> {phenotype}" for phenotype in leads_to]
        lines += [f"  ({remark})"] if remark else []
    return "\n".join([*lines, *remarks])


def _words(values: Pattern) -> str:
    return ", ".join(words for words, _ in _pieces(values))


def _pieces(values: Pattern) -> list[tuple[str, str]]:
    """Each value with its state, or for a large module how many there are of each."""
    if len(values) > MOST_NAMES + 1:
        return [(f"{len(names)} {s}", s) for s, names in by_state(values.items()).items()]
    return list(zip(map(clipped, assignments(values)), map(state_of, values.values()), strict=True))


def _table(rows: list[Row]) -> str:
    body = []
    for names, control, options, remark in rows:
        taken, *others = [*map(_option, options)] or [""]
        said = note(remark) if remark else ""
        choice = [taken, "".join(others) + said] if options else [said, ""]
        body.append(
            [text_cell(listed(names, MOST_NAMES)), cell(_control(control)), *map(cell, choice)]
        )
    return table(list(map(heading, HEADER)), body)


def _option(option: Option) -> str:
    chips = " ".join(chip(words, state) for words, state in _pieces(option.values))
    leads = "".join(f'<div style="{_LEAD}">→ {markup.text(to)}</div>' for to in option.leads_to)
    return f'<div style="{_OPTION}">{chips}{leads}</div>'


def _control(control: Pattern) -> str:
    chips = [chip(*_pieces({name: value})[0]) for name, value in control.items()]
    if len(chips) > MOST_NAMES + 1:
        chips[MOST_NAMES:] = some(control, MOST_NAMES)[-1:]
    return f'<div style="line-height:1.7">{" ".join(chips)}</div>'
