"""Runs the cases of every track with this checkout and with a release, in turn, on one core.

    python benchmarks/regression.py CORPUS

The exit status is 1 if an answer differs, if a case that the release solves is lost, or if a track
is over 10% slower in geometric mean.
"""

import argparse
import csv
import json
import os
import pickle
import subprocess
import sys
import tempfile
import warnings
from contextlib import contextmanager
from itertools import count, product
from pathlib import Path
from random import Random
from statistics import geometric_mean

import colomoto_modules as cm  # isort: skip  (first, as the others put the checkout on the path)

import families
import fates
import giants
import interventions
import modular
import queries
import scaling
import tools
from capped import CONTEXT, run_capped
from cases import cases_in, text_of
from release import ROOT, released

LATEST = "e27047f"
MOST_SLOWER = 1.1
SCREENED = ["006", "009", "011", "014", "017", "051"]
"""The first five published models of 40 to 80 variables, and one whose mutants are hard."""

SAMPLING_ERROR = 0.04
"""Over five standard errors of the difference between two samples of 10,000 runs."""

PRELOADED = ["colomoto_modules", "networkx", "pandas", "scipy.sparse.linalg", "regression"]


def attractor_cases(groups, function=tools.ours_identify):
    def cases(corpus, written):
        for case in cases_in(corpus):
            if case.group in groups:
                yield case.name, function, lambda case=case: [written(text_of(case))], 10

    return cases


def bnet(rules):
    return "".join(f"{name}, {rule}\n" for name, rule in ({"targets": "factors"} | rules).items())


def modular_cases(corpus, written):
    bladder = families.published(corpus, "183")

    def case(name, function, rules, *more):
        return name, function, lambda: [written(bnet(rules)), *more], 150

    for n in (100, 1000):
        yield case(f"cascade {n}", tools.ours_identify, families.cascade(bladder, n))
    for mix, wires in product(modular.MIXES, (1, 2, 3)):
        tree = families.tree([families.published(corpus, m) for m in mix], 1000, wires, 0)
        yield case(f"tree of {mix[0]}, {wires} wires", tools.ours_identify, tree)
    yield case("relay", modular.three_questions, families.relay_below(bladder, 2500), "p2499")
    for motif, chained in product(families.MOTIFS, (True, False)):
        rules = families.below_ring(motif, chained, 10_000)
        yield case(f"{motif}, chained: {chained}", modular.three_questions, rules, "c9999")
    slices = [row["inputs"] for row in large_rows(corpus) if row["model"] == "arthritis.sbml"][1:]
    yield "arthritis", modular.with_slices, lambda: [corpus / "large/arthritis.sbml", slices], 60


def large_rows(corpus):
    with open(corpus / "large.csv") as table:
        return list(csv.DictReader(table))


def giant_cases(corpus, written):
    for model in giants.GIANTS + giants.LARGER:
        path = giants.path_of(corpus, model)
        cap = giants.CAPS.get(model, 20 if model in giants.LARGER else 60)
        yield model, tools.ours_identify, lambda path=path: [path], cap
        yield f"{model}, fixed points", giants.ours_fixed_points, lambda path=path: [path], cap
        for k, row in enumerate([r for r in large_rows(corpus) if r["model"] == model][1:]):
            yield (
                f"{model}, slice {k}",
                giants.with_inputs,
                lambda p=path, r=row: [p, r["inputs"]],
                cap,
            )
    yield "ring", giants.first_size, lambda: [written(bnet(families.negative_ring(2000)))], 60


def scaling_cases(corpus, written):
    questions = [
        (tools.ours_identify, 10**4),
        (scaling.count_and_list, 10**4),
        (tools.ours_identify, 10**5),
    ]
    for family, (function, n) in product((scaling.relay, scaling.chain, scaling.tree), questions):
        text = "\n".join(["targets, factors", *family(n), ""])
        function = listed_count if function is scaling.count_and_list else function
        yield (
            f"{family.__name__} {n}, {function.__name__}",
            function,
            lambda t=text: [written(t)],
            120,
        )


def listed_count(path):
    """Which attractors come first may differ between versions."""
    return scaling.count_and_list(path)[0]


def query_cases(corpus, written):
    models = {n: corpus / "published" / f"{n}.bnet" for n in ("018", "124")}
    for name, model in (models | {"relay": queries.relay(250)}).items():
        yield f"{name}, phenotypes", phenotypes, lambda m=model: [m, queries.read_markers(m)], 10
        yield f"{name}, sample", sample, lambda m=model: [m], 10


def phenotypes(model, markers):
    return cm.solve(model, progress=False).phenotypes(markers).to_csv()


def sample(model):
    return len([attractor.pattern for attractor in cm.solve(model, progress=False).sample(100, 0)])


def screen_cases(corpus, written):
    for case in cases_in(corpus):
        if case.group == "fixed" and case.model in SCREENED:
            yield case.model, double_mutants, lambda c=case: [c.path, fates.fix_of(c)], 120


def double_mutants(path, fix):
    network = cm.load(path)
    names = [name for name in network.variables if name not in fix]
    mutants, markers = cm.mutants(network, names, double=True), Random(0).sample(names, 3)
    table = cm.screen(network, mutants, markers, fix=fix, progress=False)
    return table.to_csv(), str(table.dtypes)


def intervention_cases(corpus, written):
    listed = json.loads((corpus / "interventions.json").read_text())
    sizes = [(case, size) for case in listed for size in range(2, case["max_size"] + 1)]
    for case, size in sizes + interventions.largest_cases(listed):
        arguments = [*interventions.prepared(corpus, case), size]
        yield f"{case['name']}, size {size}", interventions.ours, arguments.copy, 120


def fate_cases(function, least, most, *more):
    def cases(corpus, written):
        for case in fates.sized([c for c in cases_in(corpus) if c.group == "fixed"], least, most):

            def arguments(case=case):
                return [written(text_of(case)), fates.fix_of(case), fates.read_markers(case), *more]

            yield case.model, function, arguments, 10

    return cases


TRACKS = {
    "free": attractor_cases(["free"]),
    "fixed": attractor_cases(["fixed"]),
    "random": attractor_cases(["random"]),
    "valuations": attractor_cases(["valuations"]),
    "sizes": attractor_cases(["fixed"], tools.ours_sizes),
    "fixed-points": attractor_cases(["free"], giants.ours_fixed_points),
    "patterns": attractor_cases(["random"], giants.three_patterns),
    "queries": query_cases,
    "scaling": scaling_cases,
    "screens": screen_cases,
    "interventions": intervention_cases,
    "fates": fate_cases(fates.our_fates, 1, 10**6, 10_000),
    "basins": fate_cases(fates.our_basins, 25, 110),
    "modular": modular_cases,
    "giants": giant_cases,
}
"""Each gives, for a case: its name, a function, what makes the arguments, and a cap in seconds."""


def agree(function, ours, theirs):
    if function is fates.our_fates:
        return all(abs(ours.get(p, 0) - theirs.get(p, 0)) < SAMPLING_ERROR for p in ours | theirs)
    return ours == theirs


def package_folder():
    return Path(cm.__file__).parent.parent


@contextmanager
def runner(package, core, *preloaded):
    """Like ``run_capped``, with the version of the package that a folder holds.

    What is preloaded makes every run's process larger, which slows runs of a few milliseconds.
    """
    environment = os.environ | {"PYTHONPATH": f"{package}{os.pathsep}{ROOT / 'benchmarks'}"}
    command = [sys.executable, "-c", "import regression; regression.serve()", *preloaded]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen(command, cwd=package, env=environment, **pipes) as server:

        def run(function, arguments, seconds):
            pickle.dump((function, arguments, seconds, 4096, core), server.stdin)
            server.stdin.flush()
            return pickle.load(server.stdout)

        if not package.samefile(found := run(package_folder, [], 60).answer):
            raise SystemExit(f"{found} was imported in place of {package}")
        yield run


def serve():
    CONTEXT.set_forkserver_preload([*PRELOADED, *sys.argv[1:]])
    while sys.stdin.buffer.peek():
        pickle.dump(run_capped(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
        sys.stdout.flush()


def compare(name, cases, old, new):
    """Prints the track's row, and says whether it passes."""
    ratios, lost, gained, differ, total = {}, [], [], [], 0
    for total, (case, function, make, seconds) in enumerate(cases, 1):
        arguments = make()
        order = (old, new) if total % 2 else (new, old)
        runs = {run: run(function, arguments, seconds) for run in order}
        before, after = runs[old], runs[new]
        if before.status == after.status == "solved":
            ratios[case] = after.seconds / before.seconds
            if not agree(function, after.answer, before.answer):
                differ.append(case)
        elif "solved" in (before.status, after.status):
            (lost if before.status == "solved" else gained).append(case)
        if max(before.seconds, after.seconds) > 0.5:
            times = (f"{run.seconds:.2f} s, {run.status}" for run in (before, after))
            print(f"{name}, {case}: {' -> '.join(times)}", file=sys.stderr, flush=True)
    mean = geometric_mean(ratios.values())
    cells = [", ".join(names) or "None" for names in (differ, lost, gained)]
    print(f"| {name} | {total:,} | {mean:.2f} | {' | '.join(cells)} |", flush=True)
    return not differ and not lost and mean <= MOST_SLOWER


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--release", default=LATEST, help="a commit")
    parser.add_argument("--tracks", nargs="+", choices=TRACKS, default=list(TRACKS))
    parser.add_argument("--every", type=int, default=1, help="take one case in this many")
    parser.add_argument("--core", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    print("| Track | Cases | Time over the release's | Answers that differ | Lost | Gained |")
    print("|---|--:|--:|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as folder,
        released(options.release) as release,
        runner(release, options.core) as old,
        runner(ROOT, options.core) as new,
    ):

        def written(text):
            path = Path(folder) / "model.bnet"
            path.write_text(text)
            return path

        passed = []
        for name in options.tracks:
            cases = zip(count(), TRACKS[name](options.corpus.resolve(), written))
            taken = (case for i, case in cases if i % options.every == 0)
            passed.append(compare(name, taken, old, new))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    import regression  # By that name, the servers can unpickle its functions.

    sys.exit(regression.main())
