"""A compiled loop works whatever has happened to its files."""

import runpy

import pytest

numba = pytest.importorskip("numba")

SOURCE = """
from colomoto_modules.logic.machine_code import compiled

@compiled
def double(number):
    return 2 * number
"""

DAMAGE = {
    "emptied": lambda data: b"",
    "cut short": lambda data: data[: len(data) // 2],
    "partly zeroed": lambda data: data[:200] + bytes(len(data[200:1200])) + data[1200:],
}


@pytest.fixture
def session(tmp_path, monkeypatch):
    """Defines the loop afresh and calls it, as a new process would."""
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path))
    (tmp_path / "loop.py").write_text(SOURCE)
    return lambda: runpy.run_path(str(tmp_path / "loop.py"), run_name=__name__)["double"](21)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_damaged_files_are_made_again_and_then_kept(suffix, session, tmp_path):
    assert session() == 42
    [file] = tmp_path.rglob(f"*.{suffix}")
    for damage in DAMAGE.values():
        file.write_bytes(damaged := damage(file.read_bytes()))
        assert session() == 42
        assert file.read_bytes() != damaged
    written = file.stat().st_mtime_ns
    assert session() == 42
    assert file.stat().st_mtime_ns == written


def test_a_file_that_can_be_neither_read_nor_replaced_is_done_without(session, tmp_path):
    session()
    [index] = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert session() == 42


@pytest.mark.parametrize("room", [0, 4000])
def test_a_full_disk_is_done_without(room, session, tmp_path):
    """There is room for no file, or for the index alone."""
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
    try:
        result = session()
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert result == 42
    assert not list(tmp_path.rglob("*.nb*"))
