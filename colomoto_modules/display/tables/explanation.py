"""An attractor's steps as a table, in a notebook and in a terminal."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...logic.function import is_input
from ...network.levels import Pattern
from ...questions.explanations.path import AttractorPath, PathStep, compared
from ...questions.markers import Markers, Phenotype, Phenotypes
from ...wording import clipped, counted, listed, short, some
from ..progress import within_time_budget
from ..words import Naming, assignments, by_state, commonest, distinguishing_variables, value_word
from . import markup
from .markup import block, cell, chip, heading, note, table, text_cell

# What fits on one screen of a notebook, in rows and in names to a cell.
MOST_STEPS = 25
MOST_NAMES = 12
DISTINGUISHING_NAMES = 6
MOST_PHENOTYPES = 3
SLOW = "takes a while; see .taken"

HEADER = ("module", "controlled by", "takes", "instead of")
_OPTION = "margin-bottom:0.4em;padding-left:0.4em;border-left:2px solid #8888;line-height:1.7"
_LEAD = "font-size:90%;line-height:1.4;white-space:nowrap"


class Option(NamedTuple):
    """An attractor of a module: its values, or those that distinguish it, and where it leads."""

    values: Pattern
    leads_to: list[str]


class StepRow(NamedTuple):
    """The first option is the one taken. There is none if they take long to compute."""

    names: list[str]
    control: Pattern
    options: list[Option]
    remark: str


def outline(path: AttractorPath) -> tuple[str, list[StepRow], list[str]]:
    """A summary, the steps that there is room for, and remarks."""
    steps, remarks = path.steps, []
    choosing = sum(step.options.count > 1 for step in steps)
    summary = f"{counted(len(steps), 'strong module')}, of which {choosing:,} had a choice"
    if path.markers:
        summary += f". Phenotype: {_spelt(path.markers, path.phenotype)}"
    if len(steps) > MOST_STEPS:
        inputs = [s for s in steps if not s.control and is_input(0, s.problem.rules[0])]
        sources = path.model.levels.by_level(path.witness)
        owners = path.model.levels.owners(step.variables[0] for step in inputs)
        values = ((name, sources[name]) for name in owners)
        groups = by_state(values, path.model.levels).items()
        remarks += [f"Inputs {state}: {listed(names, MOST_STEPS)}" for state, names in groups]
        plain = {step for step in inputs if not _decides(step)}
        notable = [s for s in steps if s.options.count > 1 or len(s.variables) > 1]
        notable = [step for step in notable if step not in plain]
        notable.sort(key=lambda s: (not _decides(s), s.options.count == 1, -len(s.variables)))
        kept = set(notable[:MOST_NAMES])
        remarks.append(
            f"The table has {len(kept)} of {len(steps):,} modules: those with a choice first, then "
            "the largest. Index by a variable's name for any other."
        )
        steps = [step for step in steps if step in kept]
    if any(step.outcomes for step in steps):
        remarks.append("Arrows lead to the phenotypes still possible, with numbers of attractors.")
    return summary, step_rows(steps, path.markers), remarks


def step_rows(steps: Sequence[PathStep], markers: Markers | None) -> list[StepRow]:
    known = within_time_budget(lambda: (_row(step, markers) for step in steps))
    return [*known, *(_bare_row(step) for step in steps[len(known) :])]


def _bare_row(step: PathStep) -> StepRow:
    naming = Naming(step.model)
    return StepRow(naming.names(step.variables), naming.pattern(step.regulators), [], SLOW)


def _row(step: PathStep, markers: Markers | None) -> StepRow:
    naming = Naming(step.model)
    patterns = [naming.pattern(option.pattern) for option in compared(step)]
    names = shown = list(patterns[0])
    remarks = []
    if more := step.options.count - len(patterns):
        remarks.append(f"and {counted(more, 'more option', short)}")
    if len(patterns) > 1:
        differing = distinguishing_variables(patterns, markers)
        if len(names) > DISTINGUISHING_NAMES and differing:
            shown = [name for name in names if name in differing[:DISTINGUISHING_NAMES]]
            if len(shown) < len(differing):
                remarks.append(f"these differ in {len(differing):,} variables")
        if len({tuple(p.values()) for p in patterns}) < len(patterns):
            remarks.append("options with the same values have different states")
    outcomes = step.outcomes or [{}] * len(patterns)
    options = [
        Option({name: pattern[name] for name in shown}, list(_leads_to(markers, outcome)))
        for pattern, outcome in zip(patterns, outcomes, strict=True)
    ]
    return StepRow(names, naming.pattern(step.regulators), options, "; ".join(remarks))


def _leads_to(markers: Markers | None, phenotypes: Phenotypes) -> Iterator[str]:
    shown, others = commonest(phenotypes, MOST_PHENOTYPES)
    if markers:
        yield from (f"{_spelt(markers, values)} ({short(n)})" for values, n in shown.items())
    if others:
        yield f"{counted(len(others), 'more phenotype')} ({short(sum(others.values()))})"


def _spelt(markers: Markers, phenotype: Phenotype) -> str:
    if markers.named:
        return clipped(str(phenotype[-1]))
    return listed(assignments(dict(zip(markers.columns, phenotype, strict=True))), MOST_NAMES)


def _decides(step: PathStep) -> bool:
    """Whether the option taken rules out a phenotype that another leaves possible."""
    return any(outcome.keys() - step.outcomes[0].keys() for outcome in step.outcomes)


def explanation_html(path: AttractorPath) -> str:
    summary, rows, remarks = outline(path)
    return block(summary, _table(rows), markup.legend(), *map(note, remarks))


def step_html(step: PathStep) -> str:
    rows = step_rows([step], None)
    summary = f"Controlled module of {counted(len(rows[0].names), 'variable')}"
    return block(summary, _table(rows), markup.legend())


def explanation_text(path: AttractorPath) -> str:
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
    words = map(clipped, assignments(values))
    return list(zip(words, map(value_word, values.values()), strict=True))


def _table(rows: list[StepRow]) -> str:
    body = []
    for names, control, options, remark in rows:
        taken, *others = [*map(_option, options)] or [""]
        said = note(remark) if remark else ""
        choice = [taken, "".join(others) + said] if options else [said, ""]
        module = text_cell(listed(names, MOST_NAMES))
        body.append([module, cell(_control(control)), *map(cell, choice)])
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
