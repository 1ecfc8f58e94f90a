import subprocess
import sys

import pytest

from tests.cli.running import run

PICTURES = {
    "multistable": ["modules"],
    "feedback": ["wiring"],
    "Figure 2": ["wiring", "--title", "Figure 2"],
    "Dependent sum of 2 attractors": ["sum", "--fix", "EGF=0"],
    "growth": ["sum", "--phenotype", "growth=pRB"],
    "ERBB1=0": ["states", "--module", "AKT1"],
    "ERBB1=1": ["states", "--module", "AKT1", "--attractor", "3"],
}
MISTAKES = {
    "needs --module": ["states"],
    "go with the states picture": ["sum", "--module", "AKT1"],
    "counts from 1, and the model has 3": ["states", "--module", "AKT1", "--attractor", "0"],
    "Did you mean 'AKT1'": ["states", "--module", "akt1"],
    "must end in .svg, .pdf or .png": ["sum", "--output", "sum.doc"],
    "go with the sum picture": ["modules", "--markers", "pRB"],
    "dpi must be a number": ["sum", "--dpi", "0"],
    "there is no folder": ["sum", "--output", "absent/sum.svg"],
}


@pytest.mark.parametrize("words", PICTURES)
def test_each_picture(words, erbb, tmp_path):
    assert run("draw", erbb, "--output", tmp_path / "a.svg", *PICTURES[words]) == (0, "", "")
    assert words in (tmp_path / "a.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("message", MISTAKES)
def test_mistakes(message, erbb, tmp_path):
    status, _, err = run("draw", erbb, "--output", tmp_path / "a.svg", *MISTAKES[message])
    assert status != 0
    assert message in err
    assert not list(tmp_path.iterdir())


def test_a_png_needs_no_program_and_prints_nothing(erbb, tmp_path):
    command = ["-m", "colomoto_modules", "draw", erbb, "sum", "--output", tmp_path / "a.png"]
    done = subprocess.run([sys.executable, *command], capture_output=True, env={"PATH": ""})
    assert (done.returncode, done.stdout, done.stderr) == (0, b"", b"")
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
