"""Times `interventions` beside BoNesis and AEON, on one core, and compares their answers.

    python benchmarks/interventions.py CORPUS

Each case of CORPUS/interventions.json runs at every size from 2 to its own. A peer that passes the
cap is not tried on larger sizes. Then come the largest searches, which only this package runs.
The exit status is 1 if an answer of ours differs from the corpus or from AEON's. BoNesis reasons on
minimal trap spaces, so its answers may differ.
"""

import argparse
import json
import os
import sys
from pathlib import Path
from statistics import geometric_mean

from capped import CONTEXT, run_capped

import colomoto_modules as cm

IMPORTS = [
    "biodivine_aeon",
    "bonesis.reprogramming",
    "colomoto_modules.questions.interventions.search",
]
LEAST_SECONDS = 0.5
"""A quicker run of a peer does not count towards the ratios."""

DEEP = ["moon-M1", "moon-M3", "moon-L3"]
LARGE = [("001", "v_Apoptosis"), ("243", "v_apoptosis_M1_macrophage_phenotype")]


def ours(path, case, size):
    arguments = {"variables": case["variables"], "fix": case["fix"], "progress": False}
    return as_sets(cm.interventions(path, case["target"], size, **arguments))


def bonesis(path, case, size):
    from bonesis import BooleanNetwork
    from bonesis.reprogramming import marker_reprogramming

    network = BooleanNetwork(case["rules"])
    barred = [name for name in network if name not in case["variables"]]
    return as_sets(marker_reprogramming(network, case["target"], size, exclude=barred))


def aeon(path, case, size):
    """Free inputs are variables that keep their value, as they are for the other two."""
    from biodivine_aeon import AsynchronousPerturbationGraph, BooleanNetwork, Control

    constants = {"0": "false", "1": "true"}
    text = "\n".join(f"{name}, {constants.get(rule, rule)}" for name, rule in case["rules"].items())
    network = BooleanNetwork.from_bnet(text).remove_regulation_constraints()
    graph = AsynchronousPerturbationGraph(network, case["variables"])
    phenotype = graph.mk_subspace_vertices({n: bool(v) for n, v in case["target"].items()})
    working = Control.phenotype_permanent(graph, phenotype, "forbidden", size_limit=size)
    found = set()
    for count in range(size + 1):
        exactly = working.perturbations().intersect(graph.mk_perturbations_with_size(count, False))
        sets = as_sets(model.perturbed_named_dict() for model in exactly)
        found |= {held for held in sets if not any(smaller <= held for smaller in found)}
    return found


PEERS = {"BoNesis": bonesis, "AEON": aeon}


def as_sets(interventions):
    return {frozenset((name, int(value)) for name, value in held.items()) for held in interventions}


def prepared(corpus, case):
    """The case with its candidates, and with its rules as text for the peers."""
    path = corpus / case["model"]
    names = cm.load(path).variables
    lines = [line.partition("#")[0].partition(",") for line in path.read_text().splitlines()]
    written = {name.strip(): rule.strip() for name, _, rule in lines}
    rules = {name: str(case["fix"].get(name, written.get(name, name))) for name in names}
    barred = {*case["exclude"], *case["fix"], *case["target"]}
    return path, case | {"rules": rules, "variables": [n for n in names if n not in barred]}


def cell(outcome):
    return f"{outcome.seconds:.3f}" if outcome.status == "solved" else outcome.status[:30]


def side_by_side(corpus, cases, seconds, run):
    """Prints the table and the ratios, and gives the number of answers of ours that are amiss."""
    ratios, amiss = {peer: [] for peer in PEERS}, 0
    print("| Case | Size | Found | Seconds | MiB | " + " | ".join(PEERS) + " |")
    print("|---" + "|--:" * (4 + len(PEERS)) + "|")
    for path, case in (prepared(corpus, case) for case in cases):
        stopped = set()
        for size in range(2, case["max_size"] + 1):
            mine = run(ours, path, case, size, 60)
            listed = case["interventions"]
            expected = listed and as_sets(held for held in listed if len(held) <= size)
            is_right = mine.status == "solved" and (listed is None or mine.answer == set(expected))
            amiss += not is_right
            row = [case["name"], size, len(mine.answer) if is_right else "AMISS"]
            row += [cell(mine), mine.mebibytes]
            for peer, function in PEERS.items():
                if peer in stopped:
                    row.append("")
                    continue
                theirs = run(function, path, case, size, seconds)
                row.append(cell(theirs))
                if theirs.status != "solved":
                    stopped.add(peer)
                    continue
                if theirs.answer != mine.answer:
                    row[-1] += f" (differs: {len(theirs.answer)} found)"
                    amiss += peer == "AEON"
                if theirs.seconds >= LEAST_SECONDS:
                    ratios[peer].append(theirs.seconds / mine.seconds)
            print("| " + " | ".join(map(str, row)) + " |", flush=True)
    for peer, values in ratios.items():
        if values:
            print(
                f"\nWhere {peer} needs {LEAST_SECONDS} to {seconds:g} s ({len(values)} runs): "
                f"{geometric_mean(values):.1f} times as fast in geometric mean, "
                f"and at least {min(values):.1f}."
            )
    return amiss


def largest_cases(cases):
    chosen = [(case, 6) for case in cases if case["name"] in DEEP]
    for model, marker in LARGE:
        case = {"model": f"published/{model}.bnet", "target": {marker: 1}, "exclude": [], "fix": {}}
        chosen.append((case | {"name": f"{model}, {marker}"}, 2))
    return chosen


def largest(corpus, cases, run):
    print("\n| Case | Variables | Size | Found | Seconds | MiB |\n|---|--:|--:|--:|--:|--:|")
    for case, size in largest_cases(cases):
        path, case = prepared(corpus, case)
        mine = run(ours, path, case, size, 120)
        found = "" if mine.answer is None else len(mine.answer)
        row = [case["name"], len(case["rules"]), size, found, cell(mine), mine.mebibytes]
        print("| " + " | ".join(map(str, row)) + " |", flush=True)


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add = parser.add_argument
    add("corpus", type=Path)
    add("--seconds", type=float, default=10, help="the cap on each run of a peer (default: 10)")
    add("--cases", nargs="+", default=[""], help="only those whose names start like this")
    add("--no-largest", dest="largest", action="store_false", help="skip the largest searches")
    options = parser.parse_args()
    CONTEXT.set_forkserver_preload(IMPORTS)
    cases = json.loads((options.corpus / "interventions.json").read_text())
    cases = [case for case in cases if case["name"].startswith(tuple(options.cases))]

    def run(function, path, case, size, seconds):
        return run_capped(function, (path, case, size), seconds, core=max(os.sched_getaffinity(0)))

    amiss = side_by_side(options.corpus, cases, options.seconds, run)
    if options.largest:
        largest(options.corpus, cases, run)
    return 1 if amiss else 0


if __name__ == "__main__":
    sys.exit(main())
