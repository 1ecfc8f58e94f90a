"""What doctests leave out: the docs' links and commands, and the citation."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

import colomoto_modules as cm
from tests.cli.running import run

ROOT = Path(__file__).resolve().parent.parent
PAGES = sorted([ROOT / "README.md", ROOT / "CONTRIBUTING.md", *ROOT.glob("docs/**/*.md")])
COMMANDS = re.findall(r"^colomoto-modules (.*)", (ROOT / "docs/command.md").read_text(), re.M)


def read(path):
    return path.read_text(encoding="utf-8")


def anchors(page):
    titles = re.findall(r"^#+ (.*)", read(page), re.M)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


@pytest.mark.parametrize(
    "page", PAGES + sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda p: p.name
)
def test_links_lead_somewhere(page):
    for link in re.findall(r'(?:\]\(|<img src=")([\w./#-]+)[)"]', read(page)):
        path, _, anchor = link.partition("#")
        target = page.parent / path if path else page
        assert target.exists(), link
        assert not anchor or anchor in anchors(target), link


def test_the_readme_links_to_every_page():
    pages = [*ROOT.glob("docs/**/*.md"), *ROOT.glob("notebooks/*.ipynb")]
    readme = read(ROOT / "README.md")
    assert [page for page in pages if f"({page.relative_to(ROOT).as_posix()})" not in readme] == []


def test_the_architecture_names_only_files_that_exist():
    files = [path.as_posix() for path in ROOT.glob("[bct]*/**/*.py")]
    named = re.findall(r"`([\w/]+\.py)`", read(ROOT / "docs/architecture.md"))
    assert [name for name in named if not any(file.endswith(f"/{name}") for file in files)] == []


def test_every_python_example_is_a_doctest():
    assert [page for page in PAGES if re.search(r"```py\w*\n(?!>>> )", read(page))] == []


def test_the_reference_has_every_public_call():
    calls = {name for name in cm.__all__ if name.islower()}
    assert calls <= set(re.findall(r"`(\w+)\(", read(ROOT / "docs/api.md")))


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command.split()[0])
def test_a_command_of_the_docs(command, tmp_path, monkeypatch):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    done = run(*shlex.split(command))
    assert (done.status, done.err) == (0, "")
    written = {path.name for path in tmp_path.glob("*.*") if path.stat().st_size}
    assert written == set(re.findall(r"\w+\.(?:csv|pdf|png|svg|sbml)", command))
    assert written or done.out


def test_the_citation_has_this_version():
    assert f"\nversion: {cm.__version__}\n" in read(ROOT / "CITATION.cff")
