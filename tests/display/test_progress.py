import os
import subprocess
import sys

import nbformat
import pytest
from nbclient import NotebookClient

SLOW = """
import time
import colomoto_modules as cm
from colomoto_modules.display import progress

progress.QUIET_SECONDS = 0.0

class Slow:
    def attractors(self, module):
        time.sleep(0.8)
        return [[{"p53": 0}], [{"p53": 1}]]
"""
SOLVE = 'result = cm.solve("p53, p53", Slow(), progress={})'
SCREEN = 'table = cm.screen("p53, p53\\nb, p53", [{"b": 0}], ["b"], engine=Slow())'
SEARCH = """
from colomoto_modules.questions.interventions import search
verify = search.verify
search.verify = lambda *block: time.sleep(0.6) or verify(*block)
cm.interventions("a, a\\nb, a", "b", 1)
"""


def terminal_output(code):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    subprocess.run([sys.executable, "-c", SLOW + code], stderr=theirs, check=True)
    os.write(theirs, b"end")
    shown = b""
    while not shown.endswith(b"end"):
        shown += os.read(ours, 1 << 16)
    os.close(ours)
    os.close(theirs)
    return shown.decode().removesuffix("end")


def test_a_terminal_shows_the_module_and_is_left_clean():
    shown = terminal_output(SOLVE.format(True) + "\n" + SCREEN + SEARCH)
    assert " s: solving the module of p53" in shown
    assert " s: mutant 1 of 1 (b=0), solving the module of p53" in shown
    assert " s: searching for interventions (size 1, " in shown
    assert shown.split("\r")[-2].isspace()


def test_a_pipe_and_progress_false_are_silent():
    assert terminal_output(SOLVE.format(False)) == ""
    piped = subprocess.run([sys.executable, "-c", SLOW + SOLVE.format(True)], capture_output=True)
    assert (piped.returncode, piped.stdout, piped.stderr) == (0, b"", b"")


def test_a_notebook_shows_the_module_and_is_left_clean():
    shown = []

    class Watching(NotebookClient):
        def process_message(self, message, cell, index):
            if message["msg_type"].endswith("display_data"):
                shown.append((index, message["content"]["data"].get("text/plain", "")))
            return super().process_message(message, cell, index)

    sources = [SLOW, SOLVE.format(True), SOLVE.format(False)]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, sources)))
    Watching(notebook).execute()
    assert {index for index, _ in shown} == {1}
    assert any(line.endswith(" s: solving the module of p53") for _, line in shown)
    assert [output["data"] for output in notebook.cells[1].outputs] == [{}]
