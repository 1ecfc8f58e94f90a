"""Times fates against cMaBoSS and basins against AEON, on one core, and checks that they agree.

    python benchmarks/fates.py ../shared/corpus [maboss] [corpus] [basins] [runs]

Each clock covers all from reading the file to the answer. The markers are three variables drawn
from those that differ between attractors, and from the rest where there are too few. cMaBoSS is
stopped at 20 s, which then counts as its time. At its horizon some runs may not have ended.
"""

import argparse
import tempfile
import warnings
from math import sqrt
from pathlib import Path
from random import Random
from statistics import geometric_mean

from capped import CONTEXT, run_capped
from cases import cases_in, inputs_of, text_of
from tools import IMPORTS

import colomoto_modules as cm

CONTEXT.set_forkserver_preload([*IMPORTS, "maboss", "pandas", "scipy.sparse.linalg"])
RUNS = 50_000
HORIZON = 100


def fix_of(case):
    if case.inputs == "free":
        return {}
    return dict(zip(inputs_of(case.path), map(int, case.inputs), strict=True))


def sized(cases, least, most):
    return [case for case in cases if least <= len(cm.load(case.path).variables) <= most]


def read_markers(case):
    network, fix = cm.load(case.path), fix_of(case)
    names = [name for name in network.variables if name not in {*fix, *network.inputs}]
    Random(case.model).shuffle(names)
    try:
        result = cm.solve(network, fix=fix, timeout=2, progress=False)
        if result.count() > 1:
            patterns = [a.pattern for a in result.sample(min(result.count(), 8), seed=0)]
            names.sort(key=lambda name: len({pattern[name] for pattern in patterns}) == 1)
    except TimeoutError:
        pass
    return names[:3]


def our_fates(path, fix, markers, runs):
    table = cm.fates(path, {}, markers, fix=fix, method="sample", runs=runs, progress=False)
    return {tuple(row[: len(markers)]): row[len(markers)] for row in table.values.tolist()}


def maboss_fates(path, fix, markers, runs):
    """The chance that each marker is on at the horizon."""
    import maboss

    simulation = maboss.loadBNet(str(path), cmaboss=True)
    simulation.update_parameters(sample_count=runs, max_time=HORIZON, thread_count=1)
    simulation.network.set_output(markers)
    for name, bit in fix.items():
        simulation.network.set_istate(name, [1 - bit, bit])
    last = simulation.run(only_final_state=True).get_last_nodes_probtraj()
    return [float(last[name].iloc[0]) if name in last else 0.0 for name in markers]


def our_basins(path, fix, markers):
    table = cm.basins(path, markers, fix=fix, progress=False)
    width = len(markers)
    return {tuple(row[:width]): tuple(row[width : width + 2]) for row in table.values.tolist()}


def aeon_basins(path, fix, markers):
    """Fixed variables are put into the rules first, which is much quicker for AEON."""
    from biodivine_aeon import AsynchronousGraph, Attractors, BooleanNetwork, Reachability

    network = BooleanNetwork.from_file(str(path)).infer_valid_graph()
    for name in fix:
        network = network.inline_variable(name, repair_graph=True)
    graph = AsynchronousGraph(network)
    found = graph.mk_empty_colored_vertices()
    goals = {}
    for attractor in Attractors.attractors(graph):
        sides = ([attractor.intersect(graph.mk_subspace({m: b})) for b in (0, 1)] for m in markers)
        phenotype = tuple(1 if off.is_empty() else 0 if on.is_empty() else "*" for off, on in sides)
        goals[phenotype] = goals.get(phenotype, found).union(attractor)
    weak = {phenotype: Reachability.reach_bwd(graph, goal) for phenotype, goal in goals.items()}
    shared = found
    for basin in weak.values():
        shared, found = shared.union(found.intersect(basin)), found.union(basin)
    return {p: (b.cardinality(), b.minus(shared).cardinality()) for p, b in weak.items()}


def deviation(ours, theirs):
    """The most standard errors by which a marker is on less often, or more, than our fates allow.

    An oscillating marker may be found either way.
    """
    worst = 0
    for k, on in enumerate(theirs):
        least = sum(chance for phenotype, chance in ours.items() if phenotype[k] == 1)
        most = 1 - sum(chance for phenotype, chance in ours.items() if phenotype[k] == 0)
        error = sqrt((2 * max(on * (1 - on), 0) + 1 / RUNS) / RUNS)
        worst = max(worst, (least - on) / error, (on - most) / error)
    return worst


def against_maboss(cases, run):
    ratios = []
    for case in sized(cases, 30, 100)[::6]:
        markers = read_markers(case)
        ours = run(our_fates, case, markers, RUNS)
        theirs = run(maboss_fates, case, markers, RUNS, seconds=20)
        verdict = f"{ours.status}, {theirs.status}"
        if ours.answer and theirs.answer:
            verdict = f"{deviation(ours.answer, theirs.answer):.1f} standard errors apart"
        if theirs.status in ("solved", "timeout"):
            ratios.append(theirs.seconds / ours.seconds)
        print(f"{case.model}: {ours.seconds:.2f} s, cMaBoSS {theirs.seconds:.2f} s, {verdict}")
    print(summary("cMaBoSS", ratios))


def whole_corpus(cases, run):
    decided = 0
    for case in cases:
        ours = run(our_fates, case, read_markers(case), 10_000)
        undecided = sum(p for phenotype, p in (ours.answer or {}).items() if "?" in phenotype)
        decided += ours.status == "solved" and not undecided
        if ours.seconds > 1 or undecided or ours.status != "solved":
            print(f"{case.model}: {ours.seconds:.2f} s, {ours.status}, {undecided:.2%} undecided")
    print(f"10,000 runs, all decided in 10 s: {decided} of {len(cases)} models")


def against_aeon(cases, run, seconds):
    ratios = []
    for case in sized(cases, 25, 110):
        markers = read_markers(case)
        theirs = run(aeon_basins, case, markers, seconds=seconds)
        if theirs.status == "solved" and theirs.seconds >= 0.5:
            ours = run(our_basins, case, markers, seconds=60)
            verdict = "equal" if ours.answer == theirs.answer else f"DIFFERENT ({ours.status})"
            ratios.append(theirs.seconds / ours.seconds)
            print(f"{case.model}: {ours.seconds:.2f} s, AEON {theirs.seconds:.2f} s, {verdict}")
    print(summary("AEON", ratios))


def more_runs(cases, run):
    for case in sized(cases, 1, 100)[::25]:
        markers = read_markers(case)
        few, many = (run(our_fates, case, markers, n, seconds=60) for n in (10**5, 10**6))
        print(
            f"{case.model}: ten times 100,000 runs take {many.seconds / few.seconds:.1f} times as "
            f"long ({many.status}), and {many.mebibytes} MiB against {few.mebibytes}"
        )


def summary(peer, ratios):
    if not ratios:
        return f"{peer}: no case"
    return (
        f"Against {peer}, on {len(ratios)} models: {geometric_mean(ratios):.1f} times as fast in "
        f"geometric mean, and {min(ratios):.1f} at least"
    )


def main():
    parts = {
        "maboss": against_maboss,
        "corpus": whole_corpus,
        "basins": lambda cases, run: against_aeon(cases, run, options.aeon_seconds),
        "runs": more_runs,
    }
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folder", type=Path, help="the corpus, or Biodivine Boolean Models")
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(parts)} (default: all)")
    parser.add_argument("--aeon-seconds", type=float, default=20, help="AEON's cap (default: 20)")
    parser.add_argument("--core", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    cases = [case for case in cases_in(options.folder) if case.group == "fixed"]
    with tempfile.TemporaryDirectory() as folder:

        def run(tool, case, *arguments, seconds=10):
            path = Path(folder) / "model.bnet"
            path.write_text(text_of(case))
            given = (path, fix_of(case), *arguments)
            return run_capped(tool, given, seconds, core=options.core)

        for part in options.parts or parts:
            parts[part](cases, run)


if __name__ == "__main__":
    main()
