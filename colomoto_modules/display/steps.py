"""What there is room to say of an attractor's steps."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from colomoto_modules.display.glance import at_a_glance
from colomoto_modules.display.naming import Naming
from colomoto_modules.display.telling import telling
from colomoto_modules.display.words import assignments, by_state, clipped, commonest, listed
from colomoto_modules.logic.function import is_input
from colomoto_modules.questions.explanation import ControlledModule, Path, compared
from colomoto_modules.questions.levels import by_level
from colomoto_modules.questions.markers import Markers, Phenotype
from colomoto_modules.questions.numbers import counted, short
from colomoto_modules.questions.phenotypes import Phenotypes
from colomoto_modules.questions.products import Pattern

MOST_STEPS = 25
MOST_NAMES = 12
TELLING_NAMES = 6
MOST_PHENOTYPES = 3
SLOW = "takes a while; see .taken"


class Option(NamedTuple):
    """An attractor of a module: all its values or the telling ones, and where it leads."""

    values: Pattern
    leads_to: list[str]


class Row(NamedTuple):
    """The first option is the one taken. There is none if they take long to compute."""

    names: list[str]
    control: Pattern
    options: list[Option]
    remark: str


def outline(path: Path) -> tuple[str, list[Row], list[str]]:
    """A summary, the steps that there is room for, and remarks."""
    steps, remarks = path.steps, []
    choosing = sum(step.options.count > 1 for step in steps)
    summary = f"{counted(len(steps), 'strong module')}, of which {choosing:,} had a choice"
    if path.markers:
        summary += f". Phenotype: {_spelt(path.markers, path.phenotype)}"
    if len(steps) > MOST_STEPS:
        inputs = [s for s in steps if not s.control and is_input(0, s.problem.rules[0])]
        sources = by_level(path.model, path.witness)
        values = ((name, sources[name]) for name in _owners(path, inputs))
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
    return summary, rows_of(steps, path.markers), remarks


def rows_of(steps: Sequence[ControlledModule], markers: Markers | None) -> list[Row]:
    known = at_a_glance(lambda: (_row(step, markers) for step in steps))
    return [*known, *(_bare_row(step) for step in steps[len(known) :])]


def _bare_row(step: ControlledModule) -> Row:
    naming = Naming(step.model)
    return Row(naming.names(step.variables), naming.pattern(step.regulators), [], SLOW)


def _row(step: ControlledModule, markers: Markers | None) -> Row:
    naming = Naming(step.model)
    patterns = [naming.pattern(option.pattern) for option in compared(step)]
    names = shown = list(patterns[0])
    remarks = []
    if more := step.options.count - len(patterns):
        remarks.append(f"and {counted(more, 'more option', short)}")
    if len(patterns) > 1:
        differing = telling(patterns, markers)
        if len(names) > TELLING_NAMES and differing:
            shown = [name for name in names if name in differing[:TELLING_NAMES]]
            if len(shown) < len(differing):
                remarks.append(f"these differ in {len(differing):,} variables")
        if len({tuple(p.values()) for p in patterns}) < len(patterns):
            remarks.append("options with the same values have different states")
    outcomes = step.outcomes or [{}] * len(patterns)
    options = [
        Option({name: pattern[name] for name in shown}, list(_leads_to(markers, outcome)))
        for pattern, outcome in zip(patterns, outcomes, strict=True)
    ]
    return Row(names, naming.pattern(step.regulators), options, "; ".join(remarks))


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


def _decides(step: ControlledModule) -> bool:
    """Whether the option taken rules out a phenotype that another leaves possible."""
    return any(outcome.keys() - step.outcomes[0].keys() for outcome in step.outcomes)


def _owners(path: Path, steps: list[ControlledModule]) -> list[str]:
    owner = {bit: name for name, bits in path.model.levels.items() for bit in bits}
    return list(dict.fromkeys(owner.get(s.variables[0], s.variables[0]) for s in steps))
