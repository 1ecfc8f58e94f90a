"""Time a screen of all double mutants, inputs fixed, against the first release's on one core.

    python benchmarks/screens.py ../shared/corpus

The exit status is 1 if a table differs, or a screen is less than ten times as fast.
"""

import argparse
import csv
import hashlib
import json
import os
import subprocess
import sys
import time
from pathlib import Path
from random import Random
from statistics import geometric_mean

from release import ROOT, released

TARGET = 10
MARKERS = 3
MODELS = ["006", "009", "011", "014", "017", "051"]
"""The first five published models of 40 to 80 variables, and one whose mutants are hard."""


def measure(corpus, model):
    """Runs in a process of its own, with the version of the package that is on its path."""
    # Both versions import these at their first use, which is no part of a screen's own time.
    import networkx  # noqa: F401
    import pandas  # noqa: F401

    import colomoto_modules as cm

    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
    network = cm.load(corpus / "published" / f"{model}.bnet")
    with open(corpus / "published.csv", newline="") as rows:
        own = [row["inputs"] for row in csv.DictReader(rows) if row["model"] == model]
    bits = next((bits for bits in own if bits != "free"), "")
    fix = dict(zip(sorted(network.inputs), map(int, bits), strict=True))
    names = [name for name in network.variables if name not in fix]
    mutants, markers = cm.mutants(network, names, double=True), Random(0).sample(names, MARKERS)
    started = time.process_time()
    table = cm.screen(network, mutants, markers, fix=fix, progress=False)
    return {
        "seconds": time.process_time() - started,
        "package": str(Path(cm.__file__).parent.parent),
        "variables": len(network.variables),
        "mutants": len(mutants),
        "solved": bool((table["status"] == "ok").all()),
        "table": hashlib.sha256((table.to_csv() + str(table.dtypes)).encode()).hexdigest(),
    }


def measured(package, corpus, model):
    command = [sys.executable, "-W", "ignore", __file__, corpus, "--alone", "--models", model]
    environment = os.environ | {"PYTHONPATH": str(package)}
    found = json.loads(subprocess.check_output(command, env=environment))
    if not package.samefile(found["package"]):
        raise SystemExit(f"{found['package']} was imported in place of {package}")
    return found


def compare(release, corpus, models):
    print("| Model | Variables | Mutants | Release, s | Now, s | Ratio | Same table |")
    print("|---|--:|--:|--:|--:|--:|---|")
    ratios, all_same = [], True
    for model in models:
        old, new = (measured(package, corpus, model) for package in (release, ROOT))
        same = old["table"] == new["table"] and new["solved"]
        all_same &= same
        ratios.append(old["seconds"] / new["seconds"])
        print(
            f"| {model} | {new['variables']} | {new['mutants']:,} | {old['seconds']:.1f} | "
            f"{new['seconds']:.2f} | {ratios[-1]:.1f} | {'yes' if same else 'NO'} |",
            flush=True,
        )
    print(f"\nIn CPU time: {geometric_mean(ratios):.1f} times as fast, in geometric mean.")
    return 0 if all_same and min(ratios) >= TARGET else 1


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path, help="the folder that holds published/")
    parser.add_argument("--models", nargs="+", default=MODELS, help="their numbers")
    parser.add_argument("--alone", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.alone:
        print(json.dumps(measure(options.corpus, *options.models)))
        return 0
    with released() as release:
        return compare(release, options.corpus, options.models)


if __name__ == "__main__":
    sys.exit(main())
