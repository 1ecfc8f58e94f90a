"""The limit that ``ulimit -v`` sets. It counts memory that is only reserved, too."""

import os
import sys
from math import inf
from pathlib import Path


def limit() -> float:
    """In bytes. Only Linux enforces one."""
    if sys.platform != "linux":
        return inf
    import resource

    soft, _ = resource.getrlimit(resource.RLIMIT_AS)
    return inf if soft == resource.RLIM_INFINITY else soft


def left() -> float:
    """How many more bytes this process may reserve."""
    if limit() == inf:
        return inf
    from mmap import PAGESIZE

    return limit() - int(Path("/proc/self/statm").read_text().split()[0]) * PAGESIZE


def has_room_for_numpy() -> bool:
    """Its BLAS reserves memory for each core when loaded, and ends the process if it cannot."""
    return left() > (4 + (os.cpu_count() or 1)) << 27
