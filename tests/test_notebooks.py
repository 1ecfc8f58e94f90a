"""The notebooks run, and give what is stored in them."""

from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).resolve().parent.parent / "notebooks"
CLAIMS = {
    "1_tutorial": ["<AttractorSet: 6 attractors", "takes RAS=1, ERK=1"],
    "2_paper": ["<AttractorSet: 2 attractors over 6", "14 strong modules", "x5, x6: 3 states"],
    "3_drop_in": ["('HypercubeCollection', 112)", "OK: agreement", "misses 1 attractor"],
    "4_large_model": ["6,063,664 attractors", "1980416"],
    "5_case_study": [
        "<AttractorSet: 18 attractors over 53",
        "6 minimal interventions of size 2 or less",
        "ERK=0, MDM2=0",
        "OK: agreement",
        "['figure.pdf', 'result.json', 'screen.json']",
    ],
}
VARYING = ("cross_validate", "sample(")
"""Times and installed tools vary, and so may the attractor that a rank stands for."""


def results(notebook):
    return {
        cell.source: output.data["text/plain"]
        for cell in notebook.cells
        for output in cell.get("outputs", [])
        if output.output_type == "execute_result"
    }


def printed(notebook):
    """Banners, logs and warnings."""
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return [output.text for output in outputs if output.output_type == "stream"]


def test_every_notebook_is_run():
    assert sorted(path.stem for path in FOLDER.glob("*.ipynb")) == list(CLAIMS)


@pytest.mark.parametrize("name", CLAIMS)
def test_a_notebook_gives_what_is_stored(name):
    notebook = nbformat.read(FOLDER / f"{name}.ipynb", as_version=4)
    stored = results(notebook)
    assert not printed(notebook)
    NotebookClient(notebook, resources={"metadata": {"path": FOLDER}}).execute()
    fresh = results(notebook)
    assert not any("ipylab" in text for text in printed(notebook))
    assert fresh.keys() == stored.keys()
    for source, text in fresh.items():
        if text.startswith("<") and not any(call in source for call in VARYING):
            assert text.split(" at 0x")[0] == stored[source].split(" at 0x")[0]
    for claim in CLAIMS[name]:
        assert any(claim in text for text in fresh.values()), claim
        assert any(claim in text for text in stored.values()), claim
