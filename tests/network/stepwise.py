"""Random multi-valued networks, and their state graphs over levels, with no bits anywhere."""

from itertools import product

import networkx as nx


def random_tables(rng, names="abc"):
    """The highest levels, and for each variable its target under each level of two regulators."""
    tops = {name: rng.randint(1, 3) for name in names}
    tables = {}
    for name in names:
        if rng.random() < 0.85:
            pair = rng.sample(list(names), 2)
            rows = product(*(range(tops[other] + 1) for other in pair))
            tables[name] = pair, {row: rng.randint(0, tops[name]) for row in rows}
    return tops, tables


def as_ginml(tops, tables):
    nodes, edges = [], []
    for name, top in tops.items():
        pair, table = tables.get(name, ([], {}))
        active = {
            row: " ".join(f"{u}:{name}:{k}" for u, k in zip(pair, row, strict=True) if k)
            for row in table
        }
        parameters = "".join(
            f'<parameter idActiveInteractions="{active[row]}" val="{target}"/>'
            for row, target in table.items()
        )
        is_input = "" if table else 'input="true"'
        nodes.append(f'<node id="{name}" maxvalue="{top}" {is_input}>{parameters}</node>')
        edges += [
            f'<edge id="{u}:{name}:{k}" from="{u}" to="{name}" minvalue="{k}" maxvalue="{k}"/>'
            for u in pair
            for k in range(1, tops[u] + 1)
        ]
    return f'<gxl><graph class="regulatory" id="g">{"".join(nodes + edges)}</graph></gxl>'


def level_graph(tops, tables, ranges):
    """One variable moves one step towards its target, which a mutant clamps to a range."""
    graph = nx.DiGraph()
    for state in product(*(range(top + 1) for top in tops.values())):
        graph.add_node(state)
        levels = dict(zip(tops, state, strict=True))
        for i, (name, level) in enumerate(levels.items()):
            pair, table = tables.get(name, ([], {(): level}))
            low, high = ranges.get(name, (0, tops[name]))
            target = min(max(table[tuple(levels[u] for u in pair)], low), high)
            if target != level:
                step = 1 if target > level else -1
                graph.add_edge(state, (*state[:i], level + step, *state[i + 1 :]))
    return graph


def reached(graph, tops, ranges):
    """The attractors in reach of the states that lie within the ranges."""
    bounds = [ranges.get(name, (0, top)) for name, top in tops.items()]
    seen = set()
    for state in product(*(range(low, high + 1) for low, high in bounds)):
        seen |= {state} | nx.descendants(graph, state)
    return {frozenset(part) for part in nx.attracting_components(graph) if part <= seen}


def bits_of(name, top):
    return [f"{name}_b{k}" for k in range(1, top + 1)] if top > 1 else [name]


def as_levels(state, tops):
    """Fails on bits that spell no level."""
    rows = [[state[bit] for bit in bits_of(name, top)] for name, top in tops.items()]
    assert all(row == sorted(row, reverse=True) for row in rows), state
    return tuple(map(sum, rows))


def random_ranges(rng, tops, most):
    """Ranges for some variables, and the same as a user might say it: by level, range or bit."""
    ranges, said = {}, {}
    for name in rng.sample(list(tops), rng.randint(0, most)):
        low, high = ranges[name] = sorted(rng.randint(0, tops[name]) for _ in range(2))
        bits = bits_of(name, tops[name])
        if rng.random() < 0.5:
            said[name] = low if low == high else f"{low}..{high}"
        else:
            said |= dict.fromkeys(bits[:low][-1:], 1) | dict.fromkeys(bits[high:][:1], 0)
    return ranges, said
