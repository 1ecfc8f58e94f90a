"""Networks, decompositions, results and attractors in a notebook: a summary, then a short table."""

from collections import Counter
from collections.abc import Sequence

from ...adapters.rules.writer import whole_rule
from ...logic.function import Rules
from ...logic.graph import Module, parent_modules
from ...network.expression import Expression, names_in
from ...network.levels import Pattern
from ...network.model import Model, rule_of
from ...questions.attractors.attractor import SolvedAttractor
from ...questions.attractors.selection import Selection
from ...questions.explanations.roles import FEEDBACK, INPUT, module_kind
from ...wording import clipped, counted, listed
from ..progress import within_time_budget
from ..words import Naming, by_state, selection_notes
from . import markup
from .markup import block, heading, note, table, text_cell
from .terminal import first_attractors

# What fits on one screen of a notebook. A table that must be cut shows fewer rows.
MOST_ROWS = 20
FEWER_ROWS = 10
MOST_VARIABLES = 30
WIDEST_HEADER = 90
NAMES_IN_A_LINE = 12
NAMES_IN_A_CELL = 20
NAMES_IN_A_FOLD = 1_000

LONGEST_RULE = 160
"""A rule is cut after so many characters."""

MOST_TOKENS = 2_000
"""A rule with more names and operators is only described."""


def network_html(network: Model) -> str:
    inputs = network.sources
    unruled = {bit for name in inputs for bit in network.levels.bits(name)}
    ruled = [name for name in network.variables if name not in unruled]
    shown = ruled[: _rows_for(len(ruled))]
    naming = Naming(network)
    texts = ((clipped(naming.single(n)), _rule_text(rule_of(network, n), naming)) for n in shown)
    rows = [list(map(text_cell, row)) for row in texts]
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
    summary += f", with {counted(len(inputs), 'free input')}" if inputs else ""
    return block(summary, *parts)


def _rule_text(rule: Expression, naming: Naming) -> str:
    if len(rule) > MOST_TOKENS:
        return f"a long rule of {len(names_in(rule)):,} regulators"

    def spelt(name: str) -> str:
        shown = naming.single(name)
        return clipped(name) if shown == name else f"({clipped(shown)})"

    words = whole_rule(rule, spelt)
    return words if len(words) <= LONGEST_RULE else f"{words[:LONGEST_RULE]} …"


def decomposition_html(model: Model, rules: Rules, modules: list[Module]) -> str:
    naming = Naming(model)
    names = [naming.names(model.variables[v] for v in module) for module in modules]
    kinds = [module_kind(rules, module) for module in modules]
    parents = parent_modules(rules, modules)
    shown = list(range(len(kinds)))
    notes = []
    if len(shown) > MOST_ROWS:
        feedback = [i for i in shown if kinds[i] == FEEDBACK]
        shown = sorted(sorted(feedback or shown, key=lambda i: -len(modules[i]))[:FEWER_ROWS])
        which = "largest with feedback" if feedback else "first"
        words = f"Showing {len(shown)} of {len(kinds):,}, the {which}; .modules has all."
        notes.append(note(words))
    rows = []
    for i in shown:
        lists = (listed(list(map(str, items)), NAMES_IN_A_LINE) for items in (names[i], parents[i]))
        rows.append(list(map(text_cell, (i, kinds[i], len(names[i]), *lists))))
    header = list(map(heading, ["module", "kind", "size", "variables", "regulated by"]))
    number, largest = Counter(kinds), counted(max(map(len, names)), "variable")
    summary = f"{counted(len(kinds), 'strong module')} of {counted(len(rules), naming.total())}"
    sizes = f"{counted(number[INPUT], 'input')}, {number[FEEDBACK]:,} with feedback"
    return block(summary, note(f"{sizes}; the largest has {largest}."), table(header, rows), *notes)


def result_html(selection: Selection) -> str:
    count, model = selection.count, selection.problem.model
    wanted = _rows_for(count)
    summary, patterns = first_attractors(selection, wanted)
    parts = list(map(note, selection_notes(selection)))
    if patterns:
        parts += _pattern_table(patterns, model)
    if len(patterns) < wanted:
        which = "The other patterns" if patterns else "The patterns"
        parts.append(note(f"{which} take a while; to_dataframe(limit=...) computes them."))
    elif wanted < count:
        words = f"These are the first {wanted}. phenotypes(), where() and sample() cover all."
        parts.append(note(words))
    return block(summary, *parts)


def attractor_html(attractor: SolvedAttractor) -> str:
    problem = attractor.problem
    patterns = within_time_budget(lambda: [problem.model.levels.by_level(attractor.pattern)])
    if not patterns:
        summary = "Fixed point" if attractor.is_steady else "Cyclic attractor"
        return block(summary, note("Its pattern takes a while; .pattern computes it."))
    states = _states_table(patterns[0], problem.model)
    if attractor.is_fixed_point:
        return block("Fixed point", states)
    if sizes := within_time_budget(lambda: [attractor.size]):
        return block(f"Cyclic attractor of {counted(sizes[0], 'state')}", states)
    slow = note("Its number of states takes a while; .size computes it.")
    return block("Cyclic attractor", states, slow)


def _rows_for(count: int) -> int:
    return count if count <= MOST_ROWS else FEWER_ROWS


def _pattern_table(patterns: list[Pattern], model: Model) -> list[str]:
    """Of many variables, the table has those that differ or oscillate."""
    first = patterns[0]
    names, after = list(first), []
    if len(names) > MOST_VARIABLES:
        same = (name for name in names if all(pattern[name] == first[name] for pattern in patterns))
        steady: Pattern = {name: first[name] for name in same if isinstance(first[name], int)}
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
    rows = []
    for state, names in by_state(pattern.items(), model.levels).items():
        number = markup.chip(f"{len(names):,} {state}", state)
        rows.append([markup.cell(number), _names_cell(names)])
    return table([], rows)


def _names_cell(names: list[str]) -> str:
    if len(names) <= 2 * NAMES_IN_A_CELL:
        return text_cell(listed(names, len(names)))
    first, rest = names[:NAMES_IN_A_CELL], names[NAMES_IN_A_CELL:]
    more = markup.folded(f"{len(rest):,} more", markup.text(listed(rest, NAMES_IN_A_FOLD)))
    return markup.cell(markup.text(listed(first, len(first))) + more)
