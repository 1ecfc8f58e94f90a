"""What each technique buys: the time without it, over the time with it, inputs free.

python benchmarks/techniques.py CORPUS
"""

import argparse
from math import inf
from pathlib import Path
from statistics import geometric_mean

from capped import run_capped
from report import machine

import colomoto_modules as cm
from colomoto_modules.engines.native.tuning import Tuning

WITHOUT = {
    "bit sets": {"small_variables": 0},
    "solving parts whole": {"route": "apart"},
    "solving modules apart": {"route": "whole"},
    "reduction": {"reduction_nodes": 0},
    "reduction of self-inhibitors": {"few_candidates": inf},
    "pruning": {"prune_rounds": 0},
    "walks": {"walks": False},
    "trap spaces": {"trap_spaces": False},
    "trap sets": {"trap_sets": False},
    "the state graph": {"graph_variables": 0},
    "other levels": {"unsifted_variables": inf},
}
LARGE = ["delta-notch-10", "many-attractors", "insulin", "alzheimer", "arthritis"]


def count(path, changes):
    return cm.solve(path, Tuning(**changes), progress=False).count()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--seconds", type=float, default=3, help="the cap on each run")
    parser.add_argument("--every", type=int, default=1, help="take one quick case in this many")
    options = parser.parse_args()

    def times(paths, changes):
        return {path: run_capped(count, [path, changes], options.seconds) for path in paths}

    paths = sorted(p for d in ("published", "random") for p in (options.corpus / d).glob("*.bnet"))
    usual = times(paths + [options.corpus / "large" / f"{name}.bnet" for name in LARGE], {})
    cases = [
        path
        for i, (path, run) in enumerate(usual.items())
        if run.status == "solved"
        and run.seconds < options.seconds / 2  # Or else noise alone would lose it.
        and (i % options.every == 0 or (run.seconds > 0.1 and path.parent.name != "random"))
    ]
    print(f"{machine()}. {len(cases)} cases.\n")
    print("| Without | Geometric mean | Cases lost | Most |\n|---|--:|--:|---|")
    for name, changes in WITHOUT.items():
        runs = times(cases, changes)
        assert all(r.status != "solved" or r.answer == usual[p].answer for p, r in runs.items())
        ratios = {path.stem: run.seconds / usual[path].seconds for path, run in runs.items()}
        most = max(ratios, key=ratios.get)
        lost = sum(run.status != "solved" for run in runs.values())
        mean = geometric_mean(ratios.values())
        print(f"| {name} | {mean:.2f} | {lost} | {ratios[most]:.0f} on {most} |", flush=True)


if __name__ == "__main__":
    main()
