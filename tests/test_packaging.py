import re
from pathlib import Path

import pytest

tomllib = pytest.importorskip("tomllib", reason="needs Python 3.11")
requirements = pytest.importorskip("packaging.requirements")

ROOT = Path(__file__).parent.parent
CONDA_NAMES = {"colomoto-jupyter": "colomoto_jupyter", "matplotlib": "matplotlib-base"}


def needs(extra=None):
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    lines = project["optional-dependencies"][extra] if extra else project["dependencies"]
    return list(map(requirements.Requirement, lines))


@pytest.mark.parametrize(
    ("platform", "machine", "has_aeon"),
    [("linux", "aarch64", False), ("linux", "x86_64", True), ("darwin", "arm64", True)],
)
def test_what_needs_aeon_is_installed_exactly_where_it_has_wheels(platform, machine, has_aeon):
    where = {"sys_platform": platform, "platform_machine": machine, "python_version": "3.12"}
    names = {n.name for n in needs() + needs("peers") if not n.marker or n.marker.evaluate(where)}
    with_aeon = {"mpbn", "biobalm", "biodivine_aeon", "bonesis"}
    assert names & with_aeon == (with_aeon if has_aeon else set())


def test_the_conda_recipe_has_the_same_dependencies():
    recipe = (ROOT / "conda" / "meta.yaml").read_text().partition("  run:\n")[2].split("\n\n")[0]
    listed = {name: set(bounds.split(",")) for name, bounds in re.findall(r"- (\S+) (\S+)", recipe)}
    del listed["python"]
    assert listed == {CONDA_NAMES.get(n.name, n.name): set(map(str, n.specifier)) for n in needs()}
