"""Compiles loops with Numba. The machine code is kept on disk, but nothing relies on the disk.

Numba runs whatever its files hold, so a damaged one could raise an error, crash Python or change a
result. Each file therefore gets a checksum, and is used only while that fits.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, partial, wraps
from pathlib import Path
from typing import Any, TypeVar, cast
from zlib import crc32

try:
    import numba
except ImportError:
    numba = None  # type: ignore[assignment, unused-ignore]

IS_COMPILED = numba is not None

Loop = TypeVar("Loop", bound=Callable[..., Any])


def compiled(loop: Loop) -> Loop:
    """The loop as machine code, which is made at its first call. Without Numba, the loop itself."""

    @wraps(loop)
    def run(*arguments: object) -> Any:
        return _load_or_compile(loop, tuple(map(numba.typeof, arguments)))(*arguments)

    return cast(Loop, run) if IS_COMPILED else loop


@cache
def _load_or_compile(loop: Callable[..., Any], types: tuple[Any, ...]) -> Any:
    jit = partial(numba.njit, nogil=True, error_model="numpy")
    try:
        kept: Any = jit(loop, cache=True)
        folder = Path(kept.stats.cache_path)
    except Exception:  # No folder can be written to, or the user has turned compiling off.
        return jit(loop)
    pattern = f"*.{loop.__name__}-*.nb[ic]"
    try:
        if not all(map(_is_intact, folder.glob(pattern))):
            _remove(folder.glob(pattern))
        kept.compile(types)
        for file in folder.glob(pattern) if kept.stats.cache_misses else ():
            _checksum_file(file).write_bytes(_checksum(file))
    except Exception:  # Such as a full disk. Half of an entry must not stay behind.
        with suppress(OSError):
            _remove(folder.glob(pattern))
    return kept if kept.signatures else jit(loop)


def _checksum(file: Path) -> bytes:
    return b"%d" % crc32(file.read_bytes())


def _checksum_file(file: Path) -> Path:
    return file.with_name(f"{file.name}.crc")


def _is_intact(file: Path) -> bool:
    try:
        return _checksum_file(file).read_bytes() == _checksum(file)
    except OSError:
        return False


def _remove(files: Iterable[Path]) -> None:
    for file in list(files):
        file.unlink(missing_ok=True)
