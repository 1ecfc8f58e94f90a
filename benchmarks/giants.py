"""Models with a giant module, fixed points against Ganak, and what a notebook shows.

python benchmarks/giants.py CORPUS
"""

import argparse
import csv
from itertools import product
from pathlib import Path
from statistics import geometric_mean
from types import SimpleNamespace

import families
from capped import run_capped
from report import machine
from tools import ours_identify

import colomoto_modules as cm

GIANTS = ["004.bnet", "243.bnet", "pheromone.bnet", "delta-notch-12.bnet", "many-attractors.bnet"]
LARGER = ["tnbc-20.txt", "SN6.bnet", "S2_Table.bnet", "yeast-cell-cycle.bnet"]
CAPS = {"004.bnet": 400}
KINDS = {
    "dense": ((100, 200, 300), 2, 0.5, True),
    "nk2": ((640, 2560), 2, 0.5, False),
    "nk3": ((640, 2560), 3, 0.211, False),
}
"""Random networks: sizes, regulators, bias, and whether all matter. The N-K ones are critical."""
SEEDS = 40


def ours_fixed_points(path):
    return cm.solve(path, only_fixed_points=True, progress=False).count()


def ganak_fixed_points(path):
    """The file is read by this package, and written as Tseitin's clauses."""
    from colomoto_modules.validation.tools import ask_ganak  # A release may have it elsewhere.

    question = SimpleNamespace(bnet=path.read_text(), names=cm.load(path).variables)
    return ask_ganak(question)[0]


def three_patterns(path):
    return [len(attractor.pattern) for attractor in cm.solve(path, progress=False)[:3]]


def first_size(path):
    return cm.solve(path, progress=False)[0].size


def with_inputs(path, bits):
    network = cm.load(path)
    names = sorted(network.sources)
    fix = {
        name: int(bit)
        for name, bit in zip(names, bits or "0" * len(names), strict=True)
        if bit != "-"
    }
    return cm.solve(network, fix=fix, progress=False).count()


def shown(run, expected=""):
    if run.status != "solved":
        return f"Over {run.seconds:g} s" if run.status == "timeout" else run.status.split(":")[0]
    return f"{run.seconds:.3g} s" + (", WRONG" if expected and run.answer != int(expected) else "")


def path_of(corpus, model):
    return corpus / ("published" if model[0].isdigit() else "large") / model


def giants(options):
    with open(options.corpus / "large.csv") as table:
        rows = list(csv.DictReader(table))
    print("| Model, inputs free | All attractors | Fixed points | Slices |\n|---|--:|--:|---|")
    for model in GIANTS + LARGER:
        path = path_of(options.corpus, model)
        cap = CAPS.get(model, 20 if model in LARGER else 60)
        unknown = {"attractors": "", "fixed_points": ""}
        free, *slices = [row for row in rows if row["model"] == model] or [unknown]
        if not slices and model in LARGER:
            slices = [{"inputs": "", "attractors": ""}]
        cells = [
            shown(run_capped(ours_identify, [path], cap), free["attractors"]),
            shown(run_capped(ours_fixed_points, [path], cap), free["fixed_points"]),
            ", ".join(
                shown(run_capped(with_inputs, [path, s["inputs"]], cap), s["attractors"])
                for s in slices
            ),
        ]
        print(f"| {path.stem} | {' | '.join(cells)} |", flush=True)


def fixed_points(options):
    paths = sorted((options.corpus / "published").glob("*.bnet"))
    runs = {
        path.stem: [run_capped(f, [path], 10) for f in (ours_fixed_points, ganak_fixed_points)]
        for path in paths
    }
    solved = [sum(pair[i].status == "solved" for pair in runs.values()) for i in (0, 1)]
    both = {m: pair for m, pair in runs.items() if all(run.status == "solved" for run in pair)}
    ratio = geometric_mean(theirs.seconds / ours.seconds for ours, theirs in both.values())
    slowest = max(runs, key=lambda model: runs[model][0].seconds)
    print(
        f"\nFixed points of {len(paths)} published models in 10 s: {solved[0]}, and {solved[1]} by "
        f"Ganak. Speed-up where both finish: {ratio:.2g}. Slowest: {slowest}, "
        f"{shown(runs[slowest][0])}. Counts that differ: "
        f"{[m for m, (ours, theirs) in both.items() if ours.answer != theirs.answer]}."
    )


def generated(folder):
    for kind, (sizes, regulators, bias, dense) in KINDS.items():
        for size, seed in product(sizes, range(SEEDS)):
            rules = families.kauffman(size, regulators, bias, seed, dense)
            yield families.write(rules, folder / f"{kind}-{size}-{seed}.bnet")


def shows(options):
    options.output.mkdir(parents=True, exist_ok=True)
    given = sorted((options.corpus / "random").glob("*.bnet"))
    for origin, paths in ("the corpus's", given), ("generated", generated(options.output)):
        runs = {path.stem: run_capped(three_patterns, [path], 15) for path in paths}
        slowest = max(runs, key=lambda model: runs[model].seconds)
        print(
            f"\nThree patterns in 15 s: {sum(run.status == 'solved' for run in runs.values())} of "
            f"{len(runs)} random networks, {origin}. Slowest: {slowest}, {shown(runs[slowest])}."
        )
    ring = families.write(families.negative_ring(2000), options.output / "ring.bnet")
    print(f"Size of a negative ring of 2,000: {shown(run_capped(first_size, [ring], 60), 4000)}.")


def main():
    parts = {"giants": giants, "fixed-points": fixed_points, "shows": shows}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--parts", nargs="+", choices=parts, default=list(parts))
    parser.add_argument("--output", type=Path, default=Path("benchmark-results"))
    options = parser.parse_args()
    print(f"{machine()}.\n")
    for part in options.parts:
        parts[part](options)


if __name__ == "__main__":
    main()
