"""Time ``check`` on 505 published experiments, beside a loop over ``solve``.

    python benchmarks/checks.py ../shared/corpus

The exit status is 1 if a count differs from the loop's, a verdict contradicts a published mean of
0 or 1, or ``check`` takes over 2 s.
"""

import argparse
import sys
import time
from pathlib import Path
from statistics import median

import pandas as pd

import colomoto_modules as cm

TARGET_SECONDS = 2


def by_loop(network, rows):
    """For each row that expects something: the attractors that meet it, and all attractors."""
    counts = []
    for row in rows.dropna(subset="expect").itertuples():
        result = cm.solve(network, fix=cm.mutant_of(row.fix), progress=False)
        counts.append([result.where(row.expect).count(), result.count()])
    return counts


def timed(work, repeats):
    """The result, and the seconds on the clock and of CPU time for each repeat."""
    clock, cpu = [], []
    for _ in range(repeats):
        started = time.perf_counter(), time.process_time()
        result = work()
        clock.append(time.perf_counter() - started[0])
        cpu.append(time.process_time() - started[1])
    return result, clock, cpu


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path, help="the folder that holds experiments/")
    parser.add_argument("--repeats", type=int, default=5, help="default: 5")
    options = parser.parse_args()
    model, path = (options.corpus / "experiments" / name for name in ("aba.bnet", "aba.csv"))
    table, *checking = timed(lambda: cm.check(model, path, progress=False), options.repeats)
    counts, *looping = timed(lambda: by_loop(cm.load(model), pd.read_csv(path)), options.repeats)
    print("| Way | Median, s | Slowest, s | Median CPU time, s |\n|---|--:|--:|--:|")
    for name, (clock, cpu) in ("`check`", checking), ("A loop over `solve`", looping):
        print(f"| {name} | {median(clock):.2f} | {max(clock):.2f} | {median(cpu):.2f} |")
    tested = table.dropna(subset="expect")
    same = tested[["met", "attractors"]].to_numpy().tolist() == counts
    # Each row expects one variable to be on or off, and the mean is of that variable.
    sure = tested[tested["published_mean"].isin([0, 1])]
    is_met = sure["expect"].str.startswith("!") == (sure["published_mean"] == 0)
    agreed = (sure["verdict"] == is_met.map({True: "always", False: "never"})).sum()
    print(f"\n{repr(table).splitlines()[-1]}")
    print(f"Counts are {'the same as' if same else 'NOT'} the loop's, on {len(tested)} rows.")
    print(f"{agreed} of {len(sure)} verdicts agree with a published mean of 0 or 1.")
    return 0 if same and agreed == len(sure) and median(checking[0]) <= TARGET_SECONDS else 1


if __name__ == "__main__":
    sys.exit(main())
