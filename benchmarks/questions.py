"""Times nine questions on every published model, and compares the answers with a release's.

    python benchmarks/questions.py CORPUS [--questions NAME ...] [--models NUMBER ...] [--compare]

The cases are those of the corpus's ``questions.csv``. Each runs in a process of its own, on one
core, within 10 s and 4 GiB. Sampled probabilities are compared within their sampling error.
"""

import argparse
import csv
import sys
import warnings
from contextlib import ExitStack
from pathlib import Path

import colomoto_modules as cm

SECONDS = 10
SCREEN_RUNS = 1000
MOST_ERRORS = 5.5
"""Among a million probabilities, none should be so many standard errors from its twin."""


def count(network, a, b, fix):
    return cm.solve(network).count()


def named_phenotypes(network, a, b, fix):
    return cm.solve(network).phenotypes({"x": f"{a} & !{b}", "y": f"{a} | {b}"}).values.tolist()


def reach_inputs_free(network, a, b, fix):
    off = {name: 0 for name in network.variables if name not in fix}
    return cm.solve(network, reachable_from=off).count()


def reach(network, a, b, fix):
    off = dict.fromkeys(network.variables, 0)
    return cm.solve(network, fix=fix, reachable_from=off | fix).count()


def fates(network, a, b, fix):
    table = cm.fates(network, {}, [a, b])
    if "?" in set(table[a]):
        raise RuntimeError("some runs are undecided")
    return Chances(
        10_000, zip(zip(table[a], table[b], strict=True), table.probability, strict=True)
    )


def basins(network, a, b, fix):
    return cm.basins(network, [a, b], fix=fix).values.tolist()


def interventions(network, a, b, fix):
    return list(cm.interventions(network, {a: 1, b: 0}, 2))


def screen(network, a, b, fix):
    return solved(cm.screen(network, cm.mutants(network), [a, b], fix=fix)).values.tolist()


def screen_with_fates(network, a, b, fix):
    settings = {"fix": fix, "start": {"*": 0}, "runs": SCREEN_RUNS}
    table = solved(cm.screen(network, cm.mutants(network), [a, b], **settings))
    rows = table[["mutant", a, b, "count"]].itertuples(index=False, name=None)
    return Chances(SCREEN_RUNS, zip(rows, table.probability, strict=True))


def solved(table):
    if set(table.status) != {"ok"}:
        raise RuntimeError(max(table.error))
    return table


class Chances:
    """Probabilities from so many runs. Two are equal if they agree within the sampling error."""

    def __init__(self, runs, pairs):
        self.runs, self.chances = runs, dict(pairs)

    def __eq__(self, other):
        for key in self.chances.keys() | other.chances.keys():
            first, second = self.chances.get(key, 0), other.chances.get(key, 0)
            mean = (first + second) / 2
            variance = 2 * (mean * (1 - mean) + 2 / self.runs) / self.runs
            if abs(first - second) > MOST_ERRORS * variance**0.5:
                return False
        return True


ASKED = [count, named_phenotypes, reach_inputs_free, reach, fates, basins, interventions, screen]
QUESTIONS = {question.__name__: question for question in (*ASKED, screen_with_fates)}


def ask(question, path, a, b, sources):
    warnings.simplefilter("ignore")
    network = cm.load(path)
    fix = dict(zip(sorted(network.sources), map(int, sources), strict=True))
    return QUESTIONS[question](network, a, b, fix)


def main():
    import questions  # Under this name, the workers can import its functions.
    import regression
    from release import ROOT, released

    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--questions", nargs="+", choices=QUESTIONS, default=list(QUESTIONS))
    parser.add_argument("--models", nargs="+", help="default: all")
    parser.add_argument("--compare", action="store_true", help="with the last release")
    parser.add_argument("--output", type=Path, help="a CSV file for every time")
    parser.add_argument("--core", type=int, default=0)
    options = parser.parse_args()
    with (options.corpus / "questions.csv").open() as table:
        rows = [r for r in csv.DictReader(table) if r["model"] in (options.models or [r["model"]])]
    records, faults = [], 0
    with ExitStack() as stack:
        ours = stack.enter_context(regression.runner(ROOT, options.core, "compiled"))
        if options.compare:
            package = stack.enter_context(released(regression.LATEST))
            theirs = stack.enter_context(regression.runner(package, options.core))
        for question in options.questions:
            for row in rows:
                path = options.corpus.resolve() / "published" / f"{row['model']}.bnet"
                arguments = [question, path, row["a"], row["b"], row["sources"]]
                found = ours(questions.ask, arguments, SECONDS)
                remark = "" if found.status == "solved" else found.status
                if options.compare and row[f"{question}_seconds"]:
                    old = theirs(questions.ask, arguments, SECONDS)
                    if old.status == "solved" and (remark or old.answer != found.answer):
                        remark, faults = f"{remark} LOST" if remark else "DIFFERENT", faults + 1
                if remark or found.seconds > 1:
                    print(f"{row['model']} {question}: {found.seconds:.1f} s {remark}", flush=True)
                records.append((row["model"], question, found.status, found.seconds))
    for question in [*options.questions, None]:
        runs = [record[2:] for record in records if question in (None, record[1])]
        times = [seconds for status, seconds in runs if status == "solved"]
        quick = sum(seconds <= 1 for seconds in times)
        print(
            f"{question or 'All'}: of {len(runs)}, {quick} in 1 s and {len(times)} in {SECONDS} s"
        )
    if options.output:
        with options.output.open("w", newline="") as file:
            csv.writer(file).writerows([("model", "question", "status", "seconds"), *records])
    sys.exit(bool(faults))


if __name__ == "__main__":
    main()
