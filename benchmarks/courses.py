"""Times courses against cMaBoSS on one core, and checks that they agree.

    python benchmarks/courses.py ../shared/corpus [agreement] [speed] [fates] [growth] [compile]

Each clock covers all from reading the file to the table, but not the imports or the compilation,
which "compile" gives. On a published model the start is random, the rates are equal and the markers
are those of fates.py. A row of MaBoSS's is a mean over a window, so ours is averaged to compare.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import warnings
from pathlib import Path

import numpy as np
from capped import CONTEXT, run_capped
from cases import cases_in
from fates import read_markers, sized, summary
from tools import IMPORTS

import colomoto_modules as cm

RUNS, HORIZON = 50_000, 50
POINTS_PER_WINDOW = 20
MABOSS_SECONDS = 120
"""cMaBoSS is stopped after so long, which then counts as its time."""

PROSTATE = ["Apoptosis", "Proliferation", "Invasion", "Migration", "Metastasis", "DNA_Repair"]
PROSTATE += ["Angiogenesis", "Glycolysis", "Quiescence"]
FIRST_CALL = "import colomoto_modules as cm; cm.timecourse('a, !a', {}, ['a'], 1, method='sample')"


def ours(network, settings, markers, times, runs=RUNS, **more):
    model = cm.load(network, cfg=settings)
    start = next(iter(model.initial_states.values()), {})
    table = cm.timecourse(model, start, markers, times, runs=runs, progress=False, **more)
    return table.probability.to_numpy().reshape(-1, len(markers))


def ours_sampled(*arguments):
    return ours(*arguments, method="sample")


def theirs(network, settings, markers, tick=1, horizon=HORIZON, **more):
    import maboss

    simulation = maboss.load(str(network), str(settings), cmaboss=True)
    simulation.update_parameters(
        sample_count=RUNS, max_time=horizon, time_tick=tick, thread_count=1, **more
    )
    simulation.network.set_output(markers)
    return simulation.run().get_nodes_probtraj().reindex(columns=markers, fill_value=0).to_numpy()


def window_means(network, settings, markers, tick, windows):
    times = (np.arange(windows * POINTS_PER_WINDOW) + 0.5) * tick / POINTS_PER_WINDOW
    chances = ours(network, settings, markers, times, 4 * RUNS)
    return chances.reshape(windows, POINTS_PER_WINDOW, -1).mean(axis=1)


def verdict(mine, other, runs=RUNS):
    """How far apart, in standard errors of single times. Means over windows vary less."""
    mean = (mine + other) / 2
    errors = abs(mine - other) / np.sqrt(1.25 * (mean * (1 - mean) + 1 / runs) / runs)
    return f"at most {abs(mine - other).max():.4f} or {errors.max():.1f} standard errors apart"


def stored(path, markers):
    """The chance of each marker in each row of a ``probtraj`` file."""
    rows = []
    for line in path.read_text().splitlines()[1:]:
        cells = line.split("\t")[5:]
        states = [(s.split(" -- "), float(p)) for s, p in zip(cells[::3], cells[1::3], strict=True)]
        rows.append([sum(p for names, p in states if marker in names) for marker in markers])
    return np.array(rows)


def agreement(corpus, run):
    time, fate = corpus / "time", ["Survival", "Apoptosis", "NonACD", "NFkB", "TNF"]
    p53 = [corpus / "formats/maboss" / n for n in ("p53_Mdm2.bnd", "p53_Mdm2_runcfg.cfg")]
    with tempfile.TemporaryDirectory() as folder:
        tnf = Path(folder, "cellfate_with_TNF.cfg")
        text = (time / "cellfate.cfg").read_text()
        tnf.write_text(re.sub(r"(?m)^TNF\.istate.*", "TNF.istate = 1;", text))
        for network, settings, markers in [
            (time / "cellfate.bnd", tnf, fate),
            # At a scheduled time, cMaBoSS flips the last node, Survival, of a run that is at rest.
            (time / "cellfate.bnd", time / "cellfate_schedule.cfg", fate[1:]),
            (time / "LNCaP.bnd", time / "LNCaP.cfg", PROSTATE),
            (*p53, ["p53", "p53_h", "Mdm2C", "Mdm2N"]),
        ]:
            other = theirs(network, settings, markers)
            mine = window_means(network, settings, markers, 1, len(other))
            print(f"{settings.name} beside cMaBoSS: {verdict(mine, other)}")
    every = list(cm.load(time / "cellfate.bnd").variables)
    for name, markers in ("cellfate", every), ("cellfate_schedule", ["TNF"]):
        other = stored(time / f"{name}_probtraj.csv", markers)
        mine = window_means(time / "cellfate.bnd", time / f"{name}.cfg", markers, 0.1, len(other))
        print(f"{name} beside its stored output: {verdict(mine, other, 100_000)}")


def speed(corpus, run):
    def timed(name, network, settings, markers):
        mine = run(ours_sampled, network, settings, markers, range(HORIZON))
        other = run(theirs, network, settings, markers, seconds=MABOSS_SECONDS)
        note = f"{mine.status}, {other.status}"
        if mine.status == other.status == "solved":
            note = verdict(window_means(network, settings, markers, 1, HORIZON), other.answer)
        ratio = other.seconds / mine.seconds
        print(f"{name}: {mine.seconds:.2f} s, cMaBoSS {other.seconds:.1f} s, {ratio:.0f}x, {note}")
        return [ratio] * (mine.status == "solved" and other.status in ("solved", "timeout"))

    ratios = timed("LNCaP", corpus / "time/LNCaP.bnd", corpus / "time/LNCaP.cfg", PROSTATE)
    with tempfile.TemporaryDirectory() as folder:
        network, settings = Path(folder, "model.bnd"), Path(folder, "model.cfg")
        settings.write_text("discrete_time = 0;\n")
        for case in sized([c for c in cases_in(corpus) if c.group == "free"], 30, 300)[::8]:
            model = cm.load(case.path)
            network.write_text("".join(f"node {v} {{ logic = {model[v]}; }}\n" for v in model))
            name = f"{case.model} ({len(model.variables)} variables)"
            ratios += timed(name, network, settings, read_markers(case))
    print(summary("cMaBoSS", ratios))


def prostate_fates(path):
    model = cm.load(path)
    table = cm.fates(model, model.initial_states["LNCaP"], PROSTATE, rates="model", progress=False)
    return table.probability[table[PROSTATE[0]] == "?"].sum()


def fates(corpus, run):
    found = run(prostate_fates, corpus / "time/LNCaP.bnd")
    print(f"Fates of LNCaP with its rates: {found.seconds:.1f} s, {found.answer} undecided")


def growth(corpus, run):
    asked = corpus / "time/LNCaP.bnd", None, PROSTATE
    for name, runs, horizon in ("base", RUNS, 1), ("runs", 10 * RUNS, 1), ("horizon", RUNS, 10):
        found = run(ours_sampled, *asked, horizon * np.arange(HORIZON), runs)
        print(f"LNCaP, {name}: {found.seconds:.2f} s, {found.mebibytes} MiB")


def compilation(corpus, run):
    """A new process each time, with a new folder for Numba's cache and then with the same one."""
    timed = "import time, pandas; t = time.time(); " + FIRST_CALL + "; print(time.time() - t)"
    with tempfile.TemporaryDirectory() as folder:
        for name in "ever", "in a later process":
            environment = os.environ | {"NUMBA_CACHE_DIR": folder}
            seconds = float(subprocess.check_output([sys.executable, "-c", timed], env=environment))
            print(f"The first sampled course {name}: {seconds:.1f} s")


def main():
    parts = {"agreement": agreement, "speed": speed, "fates": fates, "growth": growth}
    parts["compile"] = compilation
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("corpus", type=Path)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(parts)} (default: all)")
    parser.add_argument("--core", type=int, default=0)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    CONTEXT.set_forkserver_preload([*IMPORTS, "maboss", "scipy.sparse.linalg", "compiled"])

    def run(function, *arguments, seconds=120):
        return run_capped(function, arguments, seconds, core=options.core)

    for part in options.parts or parts:
        parts[part](options.corpus, run)


if __name__ == "__main__":
    os.environ["PYTHONPATH"] = os.pathsep.join(sys.path)  # For the server that imports "compiled"
    main()
