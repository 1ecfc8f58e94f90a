"""Cell Collective's addresses and objects, against a local server that answers as the site does."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import cellcollective
import pytest

import colomoto_modules as cm
from tests.adapters.formats.samples import TEXTS

SBML = TEXTS["sbml"]
EXPORT = "/model/{}/export/version/{}?type=SBML&modeltype=boolean"


@pytest.fixture
def site(monkeypatch):
    """Model 7 comes at once, 8 after a ticket, and 9 is an error in JSON."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append(self.path)
            answers = {
                EXPORT.format(7, 1): SBML,
                EXPORT.format(7, 2): SBML,
                EXPORT.format(8, 1): json.dumps({"ping": "t"}),
                EXPORT.format(9, 1): json.dumps({"error": "private"}),
                "/exports-status?ping=t": json.dumps({"data": {"ping": len(asked) > 2}}),
                "/exports-status?ping=t&download=true": SBML,
            }
            self.send_response(200 if self.path in answers else 404)
            self.end_headers()
            self.wfile.write(answers.get(self.path, "").encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setattr(cellcollective, "BASEURL_API", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        yield asked
        server.shutdown()


@pytest.mark.parametrize(
    "address",
    [
        "cellcollective://7",
        "cellcollective://7:2",
        "cellcollective://8:1",
        "https://cellcollective.org/#7/apoptosis-network",
        "https://research.cellcollective.org/?dashboard=true#module/7:2/cell-cycle/1",
    ],
)
def test_an_address_is_read_as_their_own_module_reads_it(site, address):
    assert cm.load(address).expressions == cm.load(SBML).expressions
    assert site[0] == EXPORT.format(*cellcollective.id_from_url(address))


def test_objects(site, tmp_path):
    (tmp_path / "export").write_text(SBML)
    local = cellcollective.CellCollectiveSBMLModel(str(tmp_path / "export"))
    for source in local, cellcollective.connect("cellcollective://7:2"):
        assert cm.load(source).expressions == cm.load(SBML).expressions


@pytest.mark.parametrize(("model", "cause"), [(9, "not a model"), (10, "404")])
def test_a_failure_names_the_address(site, model, cause):
    with pytest.raises(cm.ModelError, match=f"cellcollective://{model}: .*{cause}"):
        cm.load(f"cellcollective://{model}")
