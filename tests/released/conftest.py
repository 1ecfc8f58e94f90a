import pytest

from tests.conftest import ROOT


def record_of(commit):
    """The names, outputs and pickles that were recorded when a commit was released."""
    folder = ROOT.parent / "shared" / "released" / commit
    if not folder.is_dir():
        pytest.skip("the record of the release is not at ../shared/released")
    return folder


@pytest.fixture(params=["960e030", "0eca638", "e27047f"])
def record(request):
    return record_of(request.param)
