"""Checks the answers with free inputs that no other tool has, in three independent ways.

    python benchmarks/check_new.py CORPUS

The result for all inputs at once is cut down to sampled valuations. Each slice must have the count
that AEON or biobalm finds for it, and no fewer attractors than minimal trap spaces. The number of
fixed points must be AEON's.
"""

import argparse
import csv
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from random import Random

from capped import run_capped
from cases import cases_in, inputs_of, text_of
from tools import aeon_graph, aeon_identify, biobalm_identify

from colomoto_modules.public.solving import select


def our_answers(path, valuations):
    """The count, the fixed points, and the slices. ``where`` would solve each slice afresh."""
    result = select(path)
    inputs = [result.problem.number[name] for name in inputs_of(path)]
    whole = result.solve(inputs, fixed_only=False)
    if whole.count != result.count:
        raise AssertionError("the count depends on the question")
    cuts = (dict(zip(inputs, map(int, bits), strict=True)) for bits in valuations)
    return result.count, result.fixed_points, [whole.narrowed(c).count for c in cuts]


def aeon_fixed_points(path):
    from biodivine_aeon import FixedPoints

    graph, weight = aeon_graph(path)
    return weight * (FixedPoints.symbolic(graph).cardinality() if graph else 1)


def minimal_trap_spaces(path):
    from biobalm.trappist_core import trappist
    from biodivine_aeon import BooleanNetwork

    return len(trappist(BooleanNetwork.from_file(str(path)).infer_valid_graph(), problem="min"))


def check(case, known, fixed_points, options):
    """One row of the table, and whether anything disagrees."""
    random, width = Random(case.model), len(inputs_of(case.path))
    drawn = [f"{random.getrandbits(width):0{width}b}" for _ in range(options.samples) if width]
    valuations = list(dict.fromkeys([*known, *drawn]))
    ours = run_capped(our_answers, [case.path, valuations], options.own_seconds)
    if ours.status != "solved":
        return f"| {case.model} | {ours.status} | | | | |", False
    count, steady, slices = ours.answer

    def ask(tool, bits):
        with tempfile.TemporaryDirectory() as scratch:
            path = Path(scratch, "model.bnet")
            path.write_text(text_of(case._replace(inputs=bits)))
            return run_capped(tool, [path], options.seconds).answer

    tally = Counter()
    for bits, own in zip(valuations, slices, strict=True):
        theirs = known.get(bits) or ask(biobalm_identify, bits) or ask(aeon_identify, bits)
        if theirs is not None:
            tally["peer", theirs == own] += 1
        if bits in drawn and (bound := ask(minimal_trap_spaces, bits)) is not None:
            tally["bound", bound <= own] += 1
    expected = int(fixed_points) if fixed_points else ask(aeon_fixed_points, "free")
    verdict = "no answer" if expected is None else "same" if expected == steady else "DIFFERENT"
    cells = [f"{tally[k, True]} of {tally[k, True] + tally[k, False]}" for k in ("peer", "bound")]
    wrong = verdict == "DIFFERENT" or tally["peer", False] or tally["bound", False]
    return f"| {case.model} | {count:,} | {steady:,} | {verdict} | {' | '.join(cells)} |", wrong


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--models", nargs="+", help="only these, by number")
    parser.add_argument("--samples", type=int, default=2, help="random valuations a model")
    parser.add_argument("--seconds", type=float, default=3, help="the cap on each call to a peer")
    parser.add_argument("--own-seconds", type=float, default=420, help="the cap on ours")
    parser.add_argument("--jobs", type=int, default=1)
    options = parser.parse_args()
    cases = cases_in(options.corpus)
    with open(options.corpus / "published.csv", newline="") as file:
        rows = [row for row in csv.DictReader(file) if row["inputs"] == "free"]
    fixed_points = {row["model"]: row["fixed_points"] for row in rows}

    def run(case):
        same = (c for c in cases if c.model == case.model and c.inputs != "free")
        known = {c.inputs: c.attractors for c in same if c.attractors}
        return check(case, known, fixed_points[case.model], options)

    print("| Model | Attractors | Fixed points | AEON's | Slices as a peer's | Bounds met |")
    print("|---|--:|--:|---|--:|--:|")
    failed = False
    new = [case for case in cases if case.group == "free" and case.attractors is None]
    new = [case for case in new if not options.models or case.model in options.models]
    with ThreadPoolExecutor(options.jobs) as pool:
        for line, wrong in pool.map(run, new):
            print(line, flush=True)
            failed |= bool(wrong)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
