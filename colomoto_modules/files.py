"""Writes files so that nothing is lost if that fails."""

import errno
import os
import shutil
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path


def write_whole(path: Path, chunks: Iterable[bytes]) -> None:
    """Whatever goes wrong, the path holds either all of the new file or what it held before."""
    write_together({path: chunks})


def write_together(files: Mapping[Path, Iterable[bytes]]) -> None:
    """Write files that belong together. After an error, all are as they were.

    No system replaces two files in one step. So all are first written under other names, and only
    a crash between the renamings can leave a new file beside an old one.
    """
    targets = {path: _writable(path) for path in files}
    with ExitStack() as temporary, ExitStack() as undo:
        drafts = {path: temporary.enter_context(_spare_path(targets[path])) for path in files}
        for path, chunks in files.items():
            with _errors_naming(path), drafts[path].open("xb") as file:
                if targets[path].exists():
                    shutil.copymode(targets[path], drafts[path])
                file.writelines(chunks)
                file.flush()
                os.fsync(file.fileno())
        last = list(files)[-1]
        for path, target in targets.items():
            with _errors_naming(path):
                if path != last and target.exists():
                    old = temporary.enter_context(_spare_path(target))
                    shutil.copy2(target, old)
                    undo.callback(old.replace, target)
                elif path != last:
                    undo.callback(target.unlink, missing_ok=True)
                drafts[path].replace(target)
        undo.pop_all()


def _writable(path: Path) -> Path:
    """The file that a path leads to, if it may be replaced. A link keeps pointing where it did."""
    target = path.resolve()
    if target.exists() and not target.is_file():
        raise ValueError(f"cannot save to {path}: it is a folder or a device, not a file")
    # Replacing a file needs no right to write it, and root has every right, so both are checked.
    if target.exists() and not (target.stat().st_mode & 0o222 and os.access(target, os.W_OK)):
        raise PermissionError(errno.EACCES, "the file is read-only", str(path))
    return target


@contextmanager
def _spare_path(target: Path) -> Iterator[Path]:
    """An unused name beside a file. Whatever has it at the end is removed."""
    spare = target.with_name(f".{os.urandom(8).hex()}.tmp")
    try:
        yield spare
    finally:
        if spare.exists():
            spare.unlink()


@contextmanager
def _errors_naming(path: Path) -> Iterator[None]:
    """An error names the user's path, and not a temporary one."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(path)) from None
