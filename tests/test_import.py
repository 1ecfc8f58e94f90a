import subprocess
import sys

import grimp
import networkx as nx

SCRIPT = """
import logging, sys
before = sys.getrecursionlimit(), logging.root.level, list(logging.root.handlers)
import colomoto_modules as cm
cm.solve({"a": "b", "b": "a"})._repr_html_()
cm.load(cm.example())
assert before == (sys.getrecursionlimit(), logging.root.level, logging.root.handlers)
heavy = {"IPython", "clingo", "mpbn", "numba", "numpy", "pandas", "pyboolnet", "pygraphviz"}
print(*sorted(heavy & sys.modules.keys()))
"""


def test_solving_and_displaying_import_nothing_heavy_and_change_no_setting():
    done = subprocess.run([sys.executable, "-c", SCRIPT], capture_output=True)
    assert (done.returncode, done.stdout.strip(), done.stderr) == (0, b"", b"")


def test_no_files_import_each_other():
    """``lint-imports`` compares siblings, so it misses a cycle through a folder's ``__init__``."""
    files = grimp.build_graph("colomoto_modules", cache_dir=None)
    graph = nx.DiGraph(
        {file: files.find_modules_directly_imported_by(file) for file in files.modules}
    )
    assert graph.has_edge("colomoto_modules", "colomoto_modules.public.solving")
    assert next(nx.simple_cycles(graph), None) is None
