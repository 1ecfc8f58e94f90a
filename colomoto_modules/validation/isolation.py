"""Runs a tool in a process of its own, so that it may hang, crash, exit or print.

The process reads a request from its folder, and writes the answer there.
"""

import math
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from ..supervision import POLL_SECONDS, Reporter, checkpoint
from .tools import Claim, Question, Tool

LAST_WORDS = 200
"""So much of a crashed tool's last line fits in a report."""


REQUEST, ANSWER = "request.pickle", "answer.pickle"
LIBRARY_BYTES = 1 << 30
"""Room for the interpreter and the tool's libraries, on top of ``max_memory``."""

GRACE_SECONDS = 5
"""A tool's process ends itself this long after its timeout, in case its parent has gone."""


class ToolFailure(Exception):
    """The tool ended with no answer."""


def ask_apart(
    tool: Tool, question: Question, timeout: float | None, max_memory: int, shown: Reporter | None
) -> tuple[Claim, float]:
    """The tool's claim and the seconds that it took, or TimeoutError, or ToolFailure."""
    limit = math.inf if timeout is None else timeout
    with tempfile.TemporaryDirectory(prefix="colomoto-", ignore_cleanup_errors=True) as folder:
        answer, log = Path(folder, ANSWER), Path(folder, "errors.txt")
        Path(folder, REQUEST).write_bytes(pickle.dumps((tool, question, limit, max_memory)))
        with log.open("wb") as errors:
            process = subprocess.Popen(
                [sys.executable, "-c", f"from {__name__} import main; main()"],
                cwd=folder,
                env=environment(folder),
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=errors,
                start_new_session=True,
            )
        try:
            _wait(process, limit, tool.name, shown)
        finally:
            _end(process)
            if shown is not None:
                shown.close()
        if process.returncode or not answer.exists():
            raise ToolFailure(_cause(process.returncode, log))
        claim, seconds = pickle.loads(answer.read_bytes())
        return claim, seconds


def _wait(
    process: "subprocess.Popen[bytes]", limit: float, name: str, shown: Reporter | None
) -> None:
    started = time.monotonic()
    while (elapsed := time.monotonic() - started) < limit:
        checkpoint()
        if shown is not None:
            shown.update(elapsed, f"waiting for {name}")
        with suppress(subprocess.TimeoutExpired):
            process.wait(min(POLL_SECONDS, limit - elapsed))
            return
    raise TimeoutError(f"no answer within {limit:g} s")


def _end(process: "subprocess.Popen[bytes]") -> None:
    """End the worker, and the solvers that the tool has started."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
    process.wait()


def _cause(status: int, log: Path) -> str:
    if status < 0:
        how = f"it crashed ({signal.strsignal(-status)})"
    else:
        how = f"it exited with status {status} and no answer"
    with log.open("rb") as file:
        file.seek(max(0, log.stat().st_size - 4096))
        lines = file.read().decode(errors="replace").strip().splitlines()
    return f"{how}: {lines[-1][:LAST_WORDS]}" if lines else how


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
