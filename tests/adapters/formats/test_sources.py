import io
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from colomoto_modules.adapters.formats import sources
from colomoto_modules.adapters.formats.registry import read
from colomoto_modules.errors import ModelError
from tests.adapters.formats.samples import SWITCH, TEXTS, assert_means, zipped


def test_paths_and_open_files(tmp_path):
    path = tmp_path / "toy, second try.bnet"
    path.write_text(TEXTS["bnet"])
    with path.open() as text, path.open("rb") as binary:
        for source in path, str(path), text, binary:
            model = read(source)
            assert_means(model, **SWITCH)
            assert model.source == str(path)
    assert_means(read(io.StringIO(TEXTS["bnet"])), **SWITCH)


@pytest.mark.parametrize("name", ["toy", "toy.bnet", "toy,2.bnet", "old, new/toy", "k=2.sbml"])
def test_a_missing_file_is_not_taken_for_text(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(ModelError, match=f"{name}: no such file"):
        read(name)


@pytest.mark.parametrize("text", ["a, !a", "a* = not a", "a -| a", "$a: !a", "a <- !a"])
def test_one_line_of_text(text):
    assert_means(read(text), a="!a")


def test_what_cannot_be_opened(tmp_path):
    (tmp_path / "wide.bnet").write_text("a, b", encoding="utf-16")
    file = (tmp_path / "wide.bnet").open(encoding="utf-8")
    with file, pytest.raises(ModelError, match="open it with 'rb'"):
        read(file)
    for source, cause in (file, "cannot be read"), (tmp_path, "folder"), (3, "not int"):
        with pytest.raises(ModelError, match=cause):
            read(source)


def test_a_file_beyond_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.bnet").open("wb") as file:
        file.truncate(sources.MAX_BYTES + 1)
    with pytest.raises(ModelError, match="larger than the limit"):
        read(tmp_path / "huge.bnet")


class Handler(SimpleHTTPRequestHandler):
    def do_GET(self):
        if self.path == "/short.bnet":
            self.send_response(200)
            self.send_header("Content-Length", "100")
            self.end_headers()
            self.wfile.write(b"a, b\n")
        elif self.path == "/moved":
            self.send_response(302)
            self.send_header("Location", "/toy.bnet")
            self.end_headers()
        else:
            super().do_GET()

    def log_message(self, *_):
        pass


@pytest.fixture
def site(tmp_path, monkeypatch):
    """The address of a server on loopback for the files in ``tmp_path``."""
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=tmp_path)) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
        thread.join()


def test_urls(site, tmp_path):
    (tmp_path / "toy.bnet").write_text(TEXTS["bnet"])
    (tmp_path / "my toy.zginml").write_bytes(zipped({"toy.ginml": TEXTS["ginml"]}))
    settings, _, network = TEXTS["maboss"].partition("\n")
    (tmp_path / "toy.bnd").write_text(network)
    (tmp_path / "toy.cfg").write_text(settings)
    for name in "toy.bnet", "moved", "my toy.zginml?raw=true", "toy.bnd":
        assert_means(read(f"{site}/{name}"), **SWITCH)
    (tmp_path / "toy.cfg").rename(tmp_path / "toy.bnd.cfg")
    for name in "toy.bnd", "toy.bnd.cfg":
        assert_means(read(f"{site}/{name}"), **SWITCH)


def test_failed_downloads(site, tmp_path, monkeypatch):
    (tmp_path / "toy.bnet").write_text(TEXTS["bnet"])
    monkeypatch.setattr(sources, "MAX_BYTES", 20)
    for name, cause in ("gone.bnet", "404"), ("short.bnet", "cut short"), ("toy.bnet", "limit"):
        with pytest.raises(ModelError, match=f"{name}: .*{cause}"):
            read(f"{site}/{name}")
