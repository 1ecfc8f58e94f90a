"""Each benchmark script runs on one tiny model, so that none rots. No time is judged."""

import json
import re
import subprocess
import sys
from importlib.util import find_spec

import pytest

import colomoto_modules as cm
from tests.conftest import ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the caps need Linux")

MODEL = "targets, factors\nv_AA, v_AC | v_in\nv_AC, v_AA\n"
"""It has two attractors with its input off, and one with it on."""

NUMBERS = (
    "002 006 008 009 014 017 018 019 032 033 048 066 068 073 077 089 124 146 152 179 183 206 229"
)
LARGE = "delta-notch-10 many-attractors insulin alzheimer arthritis"
PROSTATE = (
    "Apoptosis Proliferation Invasion Migration Metastasis DNA_Repair Angiogenesis Glycolysis "
    "Quiescence"
)
CASE = {"name": "tiny", "model": "published/002.bnet", "target": {"v_AA": 1}, "max_size": 2}
CASE |= {"fix": {}, "exclude": [], "interventions": [{"v_AC": 1}, {"v_in": 1}]}
FILES = {
    "published.csv": "model,inputs,attractors\n002,free,3\n002,1,1\n",
    "valuations.csv": "model,inputs,attractors\n",
    "random.csv": "model,attractors\n",
    "questions.csv": "model,a,b,sources\n002,v_AA,v_AC,1\n",
    "large.csv": "model,inputs,attractors\narthritis.sbml,free,3\narthritis.sbml,0,2\n",
    "interventions.json": json.dumps([CASE]),
    "experiments/aba.bnet": MODEL,
    "experiments/aba.csv": "fix,expect,published_mean\nv_in=1,v_AA,1\n",
    "published/002.bnet": MODEL,
    **{f"large/{name}.bnet": MODEL for name in LARGE.split()},
}

RUNS = {
    "checks": ("CORPUS --repeats 1", "Counts are the same as the loop's"),
    "cliffs": ("--networks 1", "Of 1 networks"),
    "compare": ("CORPUS --tools colomoto_modules AEON --groups free", r"\| AEON"),
    "courses": ("CORPUS fates", "0.0 undecided"),
    "fates": ("CORPUS corpus", "of 1 models"),
    "giants": ("CORPUS --parts fixed-points", r"differ: \[\]"),
    "interventions": ("CORPUS --no-largest", r"\| tiny \| 2 \| 2 \|"),
    "modular": ("CORPUS --only Arthritis", "right"),
    "queries": ("CORPUS", "model 002: a formula"),
    "questions": ("CORPUS --questions count screen", "All: of 2"),
    "reachability": ("CORPUS", "differ: none"),
    "regression": ("CORPUS --release HEAD --tracks free", r"\| free \| 1 \| [\d.]+ \| None"),
    "scaling": ("--variables 8 --peer-seconds 0.01 --starts 1", r"\| relay \| [\d.e-]+ s"),
    "techniques": ("CORPUS --seconds 60", r"\| other levels \|"),
}
"""For each script, its arguments and a part of what it prints."""


@pytest.fixture
def corpus(script, tmp_path):
    """The scripts that name published models find the tiny one under each of those numbers."""
    files = dict(FILES)
    if script in ("modular", "queries"):
        files |= {f"published/{number}.bnet": MODEL for number in NUMBERS.split()}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)
    cm.load(MODEL).export(tmp_path / "large" / "arthritis.sbml")
    (tmp_path / "time").mkdir()
    cm.load(dict.fromkeys(PROSTATE.split(), "1")).export(tmp_path / "time" / "LNCaP.bnd")
    with (tmp_path / "time" / "LNCaP.cfg").open("a") as settings:
        settings.write("Apoptosis.istate = 0;\n")
    return tmp_path


def test_every_script_is_listed():
    files = (ROOT / "benchmarks").glob("*.py")
    assert {file.stem for file in files if "__main__" in file.read_text()} == RUNS.keys()


@pytest.mark.parametrize("script", RUNS)
def test_a_script_runs(script, corpus):
    for peer in "biodivine_aeon", "biobalm", "pyganak":
        if not find_spec(peer):
            pytest.skip(f"{peer} is not installed")
    if script == "regression" and not (ROOT / ".git").exists():
        pytest.skip("it takes the release from the history, and this is no clone")
    arguments, printed = RUNS[script]
    words = [corpus if word == "CORPUS" else word for word in arguments.split()]
    command = [sys.executable, ROOT / "benchmarks" / f"{script}.py", *words]
    done = subprocess.run(command, cwd=corpus, capture_output=True, text=True, check=False)
    assert "Traceback" not in done.stderr, done.stderr
    assert re.search(printed, done.stdout), done.stdout
    assert not re.search(r"[a-z]Error|WRONG|AMISS|INCONSISTENT|crashed", done.stdout), done.stdout
