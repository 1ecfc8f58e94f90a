"""Runs one function in a process of its own, on one core, under caps on time and memory (Linux)."""

import gc
import multiprocessing
import os
import resource
import signal
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from tools import IMPORTS

CONTEXT = multiprocessing.get_context("forkserver")
CONTEXT.set_forkserver_preload(IMPORTS)


class Outcome(NamedTuple):
    """``status`` is "solved", "timeout", "memory", or the error."""

    status: str
    seconds: float
    answer: Any = None
    mebibytes: int = 0


def run_capped(function, arguments, seconds, mebibytes=4096, core=None):
    """The clock covers the function alone, not the start of the process or its imports."""
    receiver, sender = CONTEXT.Pipe(duplex=False)
    process = CONTEXT.Process(target=_child, args=(function, arguments, sender, core))
    process.start()
    sender.close()
    started = time.perf_counter()
    try:
        receiver.recv()
        started = time.perf_counter()
        while not receiver.poll(0.05):
            if time.perf_counter() - started > seconds:
                return Outcome("timeout", seconds)
            if _resident_mebibytes(process.pid) > mebibytes:
                return Outcome("memory", time.perf_counter() - started)
        outcome = Outcome(*receiver.recv())
        return outcome if outcome.seconds <= seconds else Outcome("timeout", seconds)
    except EOFError:
        return Outcome("crashed", time.perf_counter() - started)
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)  # With any solver that the tool has started.
        process.join()
        receiver.close()


def _child(function, arguments, sender, core):
    os.setsid()
    if core is not None:
        os.sched_setaffinity(0, {core})
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)
    os.dup2(silence, 2)
    gc.freeze()  # Or a collection of all that was imported falls on whichever run is due one.
    sender.send("started")
    started = time.perf_counter()
    try:
        status, answer = "solved", function(*arguments)
    except BaseException as error:  # Tools also leave by sys.exit, or with a Rust panic.
        status, answer = f"{type(error).__name__}: {error}"[:200], None
    seconds = time.perf_counter() - started
    sender.send((status, seconds, answer, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10))


def _resident_mebibytes(pid):
    with suppress(OSError):
        return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * resource.getpagesize() >> 20
    return 0
