"""Networks of many large modules: does the cost add up over them?

python benchmarks/modular.py CORPUS
"""

import argparse
import csv
import subprocess
import sys
from itertools import product
from pathlib import Path

import families
from capped import run_capped
from release import released
from report import machine
from tools import ours_identify

import colomoto_modules as cm

MIXES = [
    ("008", "033", "068", "089", "183"),
    ("032", "066", "073", "179", "206", "229"),
    ("006", "014", "017", "077", "152"),
    ("009", "018", "019", "048", "146"),
]
"""From models of 17 to 35 variables, up to the hardest of about 100."""
MEBIBYTES = 1024


def three_questions(path, last):
    """The count, the attractors in which the last variable oscillates, and one pattern."""
    result = cm.solve(path, progress=False)
    result.where({last: "*"}).count()
    return result.count() if result[0].pattern else None


def with_slices(path, slices):
    """The counts of some slices of the inputs, after the whole."""
    network = cm.load(path)
    result = cm.solve(network, progress=False)
    result.count()
    names = sorted(network.inputs)
    asked = ({n: int(b) for n, b in zip(names, bits, strict=True) if b != "-"} for bits in slices)
    return [result.where(values).count() for values in asked]


def like_the_release(models, wires, written):
    """Counts trees of two to four copies with the first release too, as far as it finishes."""
    verdicts = []
    with released() as folder:
        for copies, seed in product((2, 3, 4), range(2)):
            path = written(families.tree(models, copies, wires, seed)).resolve()
            command = [sys.executable, "-m", "colomoto_modules", "count", path, "--timeout", "2"]
            done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
            if done.returncode == 0:
                verdicts.append(int(done.stdout) == ours_identify(path))
    if not verdicts:
        return "not checked"
    return f"{len(verdicts)} small ones equal the release's" if all(verdicts) else "WRONG"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--only", default="", help="run the cases whose title has this text")
    parser.add_argument("--output", type=Path, default=Path("benchmark-results"))
    options = parser.parse_args()
    options.output.mkdir(parents=True, exist_ok=True)

    def written(rules):
        return families.write(rules, options.output / "modular.bnet")

    def row(title, function, arguments, expected):
        """``arguments`` and ``expected`` are called only if the case is run."""
        if options.only in title:
            run = run_capped(function, arguments(), 120, MEBIBYTES, core=0)
            time = f"{run.seconds:.1f} s" if run.status == "solved" else run.status
            print(
                f"| {title} | {time} | {run.mebibytes} MiB | {expected(run.answer)} |", flush=True
            )

    def equals(value):
        return lambda answer: "right" if answer == value else "WRONG"

    print(f"{machine()}.\n\n| Network | Time | Peak | Count |\n|---|--:|--:|---|")
    bladder = families.published(options.corpus, "183")
    for n in (100, 1000):
        row(
            f"Cascade of {n:,} copies of model 183",
            ours_identify,
            lambda n=n: [written(families.cascade(bladder, n))],
            equals(families.cascade_count(n)),
        )
    for mix, wires in product(MIXES, (1, 2, 3)):
        models = [families.published(options.corpus, model) for model in mix]
        row(
            f"Tree of 1,000 copies of {', '.join(mix)}, {wires}-wire links",
            ours_identify,
            lambda models=models, wires=wires: [written(families.tree(models, 1000, wires, 0))],
            lambda _, models=models, wires=wires: like_the_release(models, wires, written),
        )
    row(
        "2,500 relay stages below model 183",
        three_questions,
        lambda: [written(families.relay_below(bladder, 2500)), "p2499"],
        equals(families.relay_below_count(2500)),
    )
    for motif, chained in product(families.MOTIFS, (True, False)):
        row(
            f"{'Chain' if chained else 'Fan-out'} of 10,000 {motif} below a ring",
            three_questions,
            lambda m=motif, c=chained: [written(families.below_ring(m, c, 10_000)), "c9999"],
            equals(1),
        )
    with open(options.corpus / "large.csv") as table:
        slices = [r for r in csv.DictReader(table) if r["model"] == "arthritis.sbml"][1:]
    row(
        f"Arthritis map, with {len(slices)} slices",
        with_slices,
        lambda: [options.corpus / "large" / "arthritis.sbml", [r["inputs"] for r in slices]],
        equals([int(r["attractors"]) for r in slices]),
    )


if __name__ == "__main__":
    main()
