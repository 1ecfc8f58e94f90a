from functools import partial
from pathlib import Path
from pkgutil import resolve_name

import pytest

from colomoto_modules.errors import held_warnings
from colomoto_modules.logic.bdd import Space
from colomoto_modules.supervision import supervised

ROOT = Path(__file__).resolve().parent.parent
STALL_SECONDS = 600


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


@pytest.hookimpl(wrapper=True)
def pytest_pyfunc_call(pyfuncitem):
    """Runs a test that is marked ``many_solves`` as one supervised call, with one node table.

    Starting a thread and a table for each call takes longer than solving a tiny network does.
    """
    test = pyfuncitem.obj

    def with_a_table(**arguments):
        _kept = Space([])
        held_warnings.set(None)  # The test itself looks for them, so they must not wait.
        test(**arguments)

    if pyfuncitem.get_closest_marker("many_solves"):
        pyfuncitem.obj = lambda **given: supervised(partial(with_a_table, **given), STALL_SECONDS)
    try:
        return (yield)
    finally:
        pyfuncitem.obj = test
