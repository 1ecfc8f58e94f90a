"""The examples of the README and the docs write their files to a temporary folder."""

import pytest


@pytest.fixture(autouse=True)
def _in_a_temporary_folder(request, monkeypatch):
    if request.path.suffix == ".md":
        monkeypatch.chdir(request.getfixturevalue("tmp_path"))
