from pathlib import Path
from pkgutil import resolve_name

import pytest

from colomoto_modules.logic.bdd import Space

ROOT = Path(__file__).resolve().parent.parent


@pytest.fixture(scope="session")
def corpus():
    folder = ROOT.parent / "shared" / "corpus"
    if not folder.is_dir():
        pytest.skip("the model corpus is not at ../shared/corpus")
    return folder


@pytest.fixture(scope="session")
def erbb():
    return ROOT / "examples" / "erbb.bnet"


@pytest.fixture
def calls_of(monkeypatch):
    """Watches the function at a dotted path. It gives a list that grows by one with each call."""

    def watch(path):
        function, calls = resolve_name(path), []

        def counting(*arguments, **keywords):
            calls.append(path)
            return function(*arguments, **keywords)

        monkeypatch.setattr(path, counting)
        return calls

    return watch


@pytest.fixture(scope="module")
def one_node_table():
    """Starting a table takes longer than solving a tiny network, so this keeps one alive."""
    return Space([])
