import pytest

from tests.conftest import ROOT


@pytest.fixture(scope="session")
def record():
    """The names, outputs and pickles that were recorded when version 0.1.0 was released."""
    folder = ROOT.parent / "shared" / "released" / "960e030"
    if not folder.is_dir():
        pytest.skip("the record of the release is not at ../shared/released")
    return folder
