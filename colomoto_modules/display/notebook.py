"""Networks, decompositions, results and attractors in a notebook: a summary, then a short table."""

from collections import Counter
from collections.abc import Sequence
from itertools import islice

from colomoto_modules.display import markup
from colomoto_modules.display.markup import block, heading, note, table, text_cell
from colomoto_modules.display.progress import within_time_budget
from colomoto_modules.display.words import (
    Naming,
    by_state,
    clipped,
    listed,
    rule_text,
    settings,
    totals,
)
from colomoto_modules.logic.function import Rules
from colomoto_modules.logic.graph import Module, parent_modules
from colomoto_modules.network.levels import Pattern, by_level
from colomoto_modules.network.model import Model, rule_of
from colomoto_modules.questions.attractor import SolvedAttractor
from colomoto_modules.questions.numbers import counted
from colomoto_modules.questions.roles import FEEDBACK, INPUT, kind_of
from colomoto_modules.questions.selection import Selection

# What fits on one screen of a notebook. A table that must be cut shows fewer rows.
MOST_ROWS = 20
FEWER_ROWS = 10
MOST_VARIABLES = 30
WIDEST_HEADER = 90
NAMES_IN_A_LINE = 12
NAMES_IN_A_CELL = 20
NAMES_IN_A_FOLD = 1_000


def network_html(network: Model) -> str:
    inputs = network.sources
    unruled = {bit for name in inputs for bit in network.levels.get(name, (name,))}
    ruled = [name for name in network.variables if name not in unruled]
    shown = ruled[: _rows_for(len(ruled))]
    naming = Naming(network)
    rows = [
        (text_cell(clipped(naming.single(n))), text_cell(rule_text(rule_of(network, n), naming)))
        for n in shown
    ]
    parts = []
    if inputs:
        parts.append(note(f"Free inputs: {listed(inputs, NAMES_IN_A_LINE)}"))
    if network.levels:
        ranges = [f"{name} (0..{len(bits)})" for name, bits in network.levels.items()]
        parts.append(note(f"Multi-valued: {listed(ranges, NAMES_IN_A_LINE)}"))
    if rows:
        parts.append(table([heading("variable"), heading("rule")], rows))
    if len(shown) < len(ruled):
        parts.append(note(f"The first {len(shown)} of {len(ruled):,} rules; to_bnet() gives all."))
    summary = f"Network of {counted(len(network.variables), naming.total())}"
    return block(summary + (f", with {counted(len(inputs), 'free input')}" * bool(inputs)), *parts)


def decomposition_html(model: Model, rules: Rules, modules: list[Module]) -> str:
    naming = Naming(model)
    names = [naming.names(model.variables[v] for v in module) for module in modules]
    kinds = [kind_of(rules, module) for module in modules]
    parents = parent_modules(rules, modules)
    shown = list(range(len(kinds)))
    notes = []
    if len(shown) > MOST_ROWS:
        feedback = [i for i in shown if kinds[i] == FEEDBACK]
        shown = sorted(sorted(feedback or shown, key=lambda i: -len(modules[i]))[:FEWER_ROWS])
        which = "largest with feedback" if feedback else "first"
        notes.append(
            note(f"Showing {len(shown)} of {len(kinds):,}, the {which}; .modules has all.")
        )
    rows = [
        map(
            text_cell,
            (
                i,
                kinds[i],
                len(names[i]),
                listed(names[i], NAMES_IN_A_LINE),
                listed(list(map(str, parents[i])), NAMES_IN_A_LINE),
            ),
        )
        for i in shown
    ]
    header = ["module", "kind", "size", "variables", "regulated by"]
    number = Counter(kinds)
    return block(
        f"{counted(len(kinds), 'strong module')} of {counted(len(rules), naming.total())}",
        note(
            f"{counted(number[INPUT], 'input')}, {number[FEEDBACK]:,} with feedback; "
            f"the largest has {counted(max(map(len, names)), 'variable')}."
        ),
        table(list(map(heading, header)), map(list, rows)),
        *notes,
    )


def result_html(selection: Selection) -> str:
    count, model = selection.count, selection.problem.model
    fixed_points = within_time_budget(lambda: [selection.fixed_points])
    summary = totals(count, *fixed_points) if fixed_points else counted(count, "attractor")
    wanted = _rows_for(count)
    patterns = within_time_budget(
        lambda: (by_level(model, a.pattern) for a in islice(selection, wanted))
    )
    parts = list(map(note, settings(selection)))
    if patterns:
        parts += _pattern_table(patterns, model)
    if len(patterns) < wanted:
        which = "The other patterns" if patterns else "The patterns"
        parts.append(note(f"{which} take a while; to_dataframe(limit=...) computes them."))
    elif wanted < count:
        parts.append(
            note(f"These are the first {wanted}. phenotypes(), where() and sample() cover all.")
        )
    return block(summary, *parts)


def attractor_html(attractor: SolvedAttractor) -> str:
    problem = attractor.problem
    patterns = within_time_budget(lambda: [by_level(problem.model, attractor.pattern)])
    if not patterns:
        summary = "Fixed point" if attractor.is_steady else "Cyclic attractor"
        return block(summary, note("Its pattern takes a while; .pattern computes it."))
    if attractor.is_fixed_point:
        return block("Fixed point", _states_table(patterns[0], problem.model))
    if sizes := within_time_budget(lambda: [attractor.size]):
        return block(
            f"Cyclic attractor of {counted(sizes[0], 'state')}",
            _states_table(patterns[0], problem.model),
        )
    slow = note("Its number of states takes a while; .size computes it.")
    return block("Cyclic attractor", _states_table(patterns[0], problem.model), slow)


def _rows_for(count: int) -> int:
    return count if count <= MOST_ROWS else FEWER_ROWS


def _pattern_table(patterns: list[Pattern], model: Model) -> list[str]:
    """Of many variables, the table has those that differ or oscillate."""
    first = patterns[0]
    names, after = list(first), []
    if len(names) > MOST_VARIABLES:
        steady: Pattern = {
            name: value
            for name, value in first.items()
            if isinstance(value, int) and all(pattern[name] == value for pattern in patterns)
        }
        names = [name for name in names if name not in steady]
        if beyond := names[MOST_VARIABLES:]:
            more = counted(len(beyond), "more variable")
            after.append(note(f"No room for {more} that differ or oscillate; see to_dataframe()."))
        if not names:
            return [_states_table(steady, model)]
        if steady:
            summary = f"The same in every attractor shown: {counted(len(steady), 'variable')}"
            after.append(markup.folded(summary, _states_table(steady, model)))
        names = names[:MOST_VARIABLES]
    return [_grid(names, patterns), markup.legend(), *after]


def _grid(names: list[str], patterns: list[Pattern]) -> str:
    """A row an attractor if the names fit side by side, and otherwise a column."""
    across: Sequence[object] = list(map(clipped, names))
    down: Sequence[object] = range(len(patterns))
    cells = [[markup.value_cell(pattern[name]) for name in names] for pattern in patterns]
    if sum(len(name) + 2 for name in names) > WIDEST_HEADER:
        across, down, cells = down, across, list(map(list, zip(*cells, strict=True)))
    rows = ([heading(label), *row] for label, row in zip(down, cells, strict=True))
    return table([heading("attractor"), *map(markup.value_heading, across)], rows)


def _states_table(pattern: Pattern, model: Model) -> str:
    return table(
        [],
        (
            [
                markup.cell(markup.chip(f"{len(names):,} {state}", state)),
                _names_cell(names),
            ]
            for state, names in by_state(pattern.items(), model.levels).items()
        ),
    )


def _names_cell(names: list[str]) -> str:
    if len(names) <= 2 * NAMES_IN_A_CELL:
        return text_cell(listed(names, len(names)))
    first, rest = names[:NAMES_IN_A_CELL], names[NAMES_IN_A_CELL:]
    more = markup.folded(f"{len(rest):,} more", markup.text(listed(rest, NAMES_IN_A_FOLD)))
    return markup.cell(markup.text(listed(first, len(first))) + more)
