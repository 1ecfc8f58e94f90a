"""The process in which a tool runs: it reads a request from its folder, and writes the answer."""

import math
import os
import pickle
import signal
import sys
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path

REQUEST, ANSWER = "request.pickle", "answer.pickle"
LIBRARY_BYTES = 1 << 30
"""Room for the interpreter and the tool's libraries, on top of ``max_memory``."""

GRACE_SECONDS = 5


def main() -> None:
    tool, question, timeout, max_memory = pickle.loads(Path(REQUEST).read_bytes())
    _limit(timeout, max_memory)
    import_module(tool.library)
    started = time.monotonic()
    claim = tool.ask(question)
    Path(ANSWER).write_bytes(pickle.dumps((claim, time.monotonic() - started)))


def _limit(timeout: float, max_memory: int) -> None:
    """Do not take the notebook's memory, nor run on for ever if the notebook is killed."""
    if sys.platform != "win32":
        import resource

        if timeout < 1 << 30:
            signal.alarm(math.ceil(timeout) + GRACE_SECONDS)
        with suppress(OSError, ValueError, OverflowError):  # A lower limit is already in force.
            resource.setrlimit(resource.RLIMIT_DATA, (max_memory + LIBRARY_BYTES,) * 2)
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def environment(folder: str) -> dict[str, str]:
    """The worker finds the packages that its parent does, and keeps its files in one folder."""
    path = os.pathsep.join(os.path.abspath(entry) for entry in sys.path)
    return os.environ | {
        "PYTHONPATH": path,
        "TMPDIR": folder,
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONINTMAXSTRDIGITS": "0",  # Ganak's count passes through text.
    }
