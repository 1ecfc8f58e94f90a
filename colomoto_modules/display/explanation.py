"""An attractor's steps as a table, in a notebook and in a terminal."""

from collections.abc import Iterator
from typing import NamedTuple

from colomoto_modules.display import markup
from colomoto_modules.display.glance import at_a_glance
from colomoto_modules.display.markup import block, cell, chip, heading, note, table, text_cell
from colomoto_modules.display.words import assignments, by_state, clipped, listed, some, state_of
from colomoto_modules.logic.function import is_input
from colomoto_modules.questions.explanation import ControlledModule
from colomoto_modules.questions.numbers import counted, short
from colomoto_modules.questions.products import Pattern

MOST_STEPS = 25
MOST_OPTIONS = 4
MOST_NAMES = 12
HEADER = ("module", "controlled by", "open to it", "taken")


class _Row(NamedTuple):
    step: ControlledModule
    options: list[Pattern]
    taken: Pattern | None


def explanation_html(path: list[ControlledModule]) -> str:
    summary, steps, remarks = _outline(path)
    return block(summary, _table(steps), markup.legend(), *map(note, remarks))


def step_html(step: ControlledModule) -> str:
    summary = f"Controlled module of {counted(len(step.variables), 'variable')}"
    return block(summary, _table([step]), markup.legend())


def explanation_text(path: list[ControlledModule]) -> str:
    summary, steps, remarks = _outline(path)
    lines = [summary]
    for step, options, taken in _rows(steps):
        control = listed(assignments(step.control), MOST_NAMES)
        open_to_it = " ".join(map(_spelt, options)) or short(step.options.count)
        lines.append(
            f"{listed(step.variables, MOST_NAMES)}{f' under {control}' if control else ''}: "
            f"takes {_spelt(taken) if taken else 'one'}"
            + (f" of {open_to_it}" if step.options.count > 1 else "")
        )
    return "\n".join([*lines, *remarks])


def _outline(steps: list[ControlledModule]) -> tuple[str, list[ControlledModule], list[str]]:
    """A summary, the steps that there is room for, and remarks on the others."""
    choosing = sum(step.options.count > 1 for step in steps)
    summary = f"{counted(len(steps), 'strong module')}, of which {choosing:,} had a choice"
    if len(steps) <= MOST_STEPS:
        return summary, steps, []
    inputs = {s: None for s in steps if not s.control and is_input(0, s.problem.rules[0])}
    values = ((step.variables[0], step.taken.witness[0]) for step in inputs)
    remarks = [
        f"Inputs {state}: {listed(names, MOST_STEPS)}" for state, names in by_state(values).items()
    ]
    telling = [
        step
        for step in steps
        if step not in inputs and (step.options.count > 1 or len(step.variables) > 1)
    ]
    telling.sort(key=lambda step: (step.options.count == 1, -len(step.variables)))
    kept = set(telling[:MOST_NAMES])
    remarks.append(
        f"The table has {len(kept)} of {len(steps):,} modules: those with a choice first, then the "
        "largest. Index by a variable's name for any other."
    )
    return summary, [step for step in steps if step in kept], remarks


def _rows(steps: list[ControlledModule]) -> list[_Row]:
    def rows() -> Iterator[_Row]:
        for step in steps:
            few = step.options.count <= MOST_OPTIONS and len(step.variables) <= MOST_NAMES + 1
            yield _Row(step, [a.pattern for a in step.options] if few else [], step.taken.pattern)

    known = at_a_glance(rows)
    return [*known, *(_Row(step, [], None) for step in steps[len(known) :])]


def _table(steps: list[ControlledModule]) -> str:
    rows = [
        [
            text_cell(listed(step.variables, MOST_NAMES)),
            cell(_control(step.control)),
            cell(" or ".join(map(_values, options)))
            if options
            else text_cell(counted(step.options.count, "attractor", short)),
            cell(_values(taken)) if taken else text_cell("takes a while; see .taken"),
        ]
        for step, options, taken in _rows(steps)
    ]
    return table(list(map(heading, HEADER)), rows)


def _control(control: Pattern) -> str:
    chips = [chip(f"{clipped(name)}={value}", state_of(value)) for name, value in control.items()]
    if len(chips) > MOST_NAMES + 1:
        chips[MOST_NAMES:] = some(control, MOST_NAMES)[-1:]
    return " ".join(chips)


def _values(pattern: Pattern) -> str:
    """The values in the module's order, or for a large module how many there are of each."""
    if len(pattern) > MOST_NAMES + 1:
        groups = by_state(pattern.items())
        return " ".join(chip(f"{len(names)} {state}", state) for state, names in groups.items())
    return "".join(chip(value, state_of(value)) for value in pattern.values())


def _spelt(pattern: Pattern) -> str:
    return "".join(map(str, pattern.values()))
