"""Times ``reachable_from`` with the inputs left open, beside AEON, on every published model.

    python benchmarks/reachability.py CORPUS [--seconds 60]

All other variables start at 0. The exit status is 1 if two counts differ.
"""

import argparse
import csv
import sys
from pathlib import Path
from statistics import geometric_mean

import questions
from capped import CONTEXT, run_capped

import colomoto_modules as cm

LEAST_SECONDS = 0.5
"""Below this, AEON's time is mostly that of reading."""


def aeon_reach(path, sources):
    """What ``reach_inputs_free`` counts: AEON's attractors inside its forward closure."""
    from biodivine_aeon import AsynchronousGraph, Attractors, BooleanNetwork, Reachability

    network = BooleanNetwork.from_file(str(path)).infer_valid_graph()
    inputs = {network.get_variable_name(v) for v in network.inputs(infer=True)}
    for name in inputs.difference(sources):  # A rule such as ``a | a & b`` starts at 0, and stays.
        network.set_update_function(name, "false")
        inputs.remove(name)
    network = network.infer_valid_graph().inline_inputs(infer_inputs=True, repair_graph=True)
    graph = AsynchronousGraph(network)
    off = graph.mk_subspace(dict.fromkeys(set(network.variable_names()) - inputs, 0))
    attractors = Attractors.attractors(graph, Reachability.reach_fwd(graph, off))
    unused = len(inputs) - graph.symbolic_context().explicit_function_count()
    return sum(attractor.colors().cardinality() for attractor in attractors) << unused


def main():
    import reachability  # Under this name, the workers can import its functions.

    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--seconds", type=float, default=60, help="the cap for each run")
    parser.add_argument("--core", type=int, default=0)
    options = parser.parse_args()
    CONTEXT.set_forkserver_preload(["colomoto_modules", "biodivine_aeon", "numpy"])
    with (options.corpus / "questions.csv").open() as table:
        rows = list(csv.DictReader(table))
    limits = options.seconds, 4096, options.core
    ratios, differ, solved = [], [], {"colomoto_modules": 0, "AEON": 0, "both": 0}
    for row in rows:
        path = options.corpus / "published" / f"{row['model']}.bnet"
        asked = ["reach_inputs_free", path, row["a"], row["b"], row["sources"]]
        ours = run_capped(questions.ask, asked, *limits)
        theirs = run_capped(reachability.aeon_reach, [path, cm.load(path).sources], *limits)
        solved["colomoto_modules"] += ours.status == "solved"
        solved["AEON"] += theirs.status == "solved"
        if ours.status == theirs.status == "solved":
            solved["both"] += 1
            differ += [row["model"]] * (ours.answer != theirs.answer)
        if theirs.status == "solved" and theirs.seconds >= LEAST_SECONDS:
            ratios.append(theirs.seconds / ours.seconds)
        if theirs.status != "solved" or theirs.seconds >= LEAST_SECONDS or row["model"] in differ:
            times = (f"{run.seconds:.2f} s, {run.status}" for run in (ours, theirs))
            remark = " DIFFERENT" * (row["model"] in differ)
            print(f"{row['model']}: {' against '.join(times)}{remark}", flush=True)
    print(f"Solved, of {len(rows)}: {solved}. Counts that differ: {', '.join(differ) or 'none'}")
    if ratios:
        mean, least = geometric_mean(ratios), min(ratios)
        print(f"Speed-up on {len(ratios)} models: geometric mean {mean:.1f}, least {least:.1f}")
    sys.exit(bool(differ))


if __name__ == "__main__":
    main()
