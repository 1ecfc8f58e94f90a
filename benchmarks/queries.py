"""Time questions on results too large to list, and a screen of all single mutants.

    python benchmarks/queries.py ../shared/corpus

The exit status is 1 if an answer is inconsistent, or takes longer than its target.
"""

import argparse
import sys
import time
from functools import partial
from importlib.metadata import distribution
from pathlib import Path
from statistics import median

import pandas  # noqa: F401  (imported here, so that no timing includes it)

import colomoto_modules as cm

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
from tests.oracle import relay

QUERY_SECONDS = 5
SCREEN_SECONDS = 10
FORMULA_SHARE = 0.25
MAPK = "pyboolnet/repository/grieco_mapk/grieco_mapk.bnet"


def timed(work):
    started = time.perf_counter()
    return work(), time.perf_counter() - started


def read_markers(model):
    """The three variables with the most modules upstream: the hardest to ask about."""
    import networkx as nx

    parts = cm.decompose(model)
    deepest = sorted(parts.graph, key=lambda i: -len(nx.ancestors(parts.graph, i)))
    return [parts.modules[i][0] for i in deepest[:3]]


def queries(name, model):
    """Each time includes reading and solving the model anew."""
    markers = read_markers(model)
    result, solving = timed(lambda: cm.solve(model, progress=False))
    table, asking = timed(lambda: cm.solve(model, progress=False).phenotypes(markers))
    drawn, drawing = timed(lambda: cm.solve(model, progress=False).sample(100, 0, replace=True))
    patterns, reading = timed(lambda: [attractor.pattern for attractor in drawn])
    rows = set(table[markers].itertuples(index=False, name=None))
    consistent = sum(table["count"].tolist()) == result.count() and all(
        tuple(pattern[marker] for marker in markers) in rows for pattern in patterns
    )
    print(
        f"{name}: {result.count():.3g} attractors in {solving:.2f} s; "
        f"{len(table)} phenotypes of {', '.join(markers)} in {asking:.2f} s; "
        f"sample(100) in {drawing:.2f} s, and its patterns in {reading:.2f} s more"
        + ("" if consistent else "; INCONSISTENT")
    )
    return consistent and max(asking, drawing) <= QUERY_SECONDS


def formula(model):
    """A formula on a solved model, as a share of the solve: the median of five."""
    shares = []
    for _ in range(5):
        result, solving = timed(lambda: cm.solve(model, progress=False))
        shares.append(timed(partial(result.where, "v_AA | v_AC"))[1] / solving)
        del result
    print(f"model 002: a formula takes {median(shares):.2f} of the time of the solve")
    return median(shares) <= FORMULA_SHARE


def screen():
    model = Path(distribution("pyboolnet").locate_file(MAPK))
    mutants = cm.mutants(model)
    markers = ["Apoptosis", "Growth_Arrest", "Proliferation"]
    table, seconds = timed(lambda: cm.screen(model, mutants, markers, progress=False))
    solved = table[table["status"] == "ok"]["mutant"].nunique()
    print(f"grieco_mapk: {solved} of {len(mutants)} single mutants in {seconds:.2f} s")
    return solved == len(mutants) and seconds <= SCREEN_SECONDS


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path, help="the folder that holds published/")
    published = parser.parse_args().corpus / "published"
    models = {f"model {number}": published / f"{number}.bnet" for number in ("018", "124")}
    models["relay of 250 stages"] = relay(250)
    passed = [*(queries(name, model) for name, model in models.items()), screen()]
    passed.append(formula(published / "002.bnet"))
    return 0 if all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
