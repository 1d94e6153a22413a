"""Finding imports offline, and downloading one from a server on this machine."""

import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from reasoning.formats.catalog import CATALOG, remember
from reasoning.formats.download import download
from reasoning.formats.imports import locate
from reasoning.formats.loader import Loader
from reasoning.model import limits
from reasoning.model.diagnostics import UsageError
from reasoning.model.document import Import
from tests.formats.owl.reading import TURTLE, WRITTEN, hkb, write

IRI = "urn:example:wanted"


def put(path, text="Ontology()"):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def find(folder, iri=IRI):
    return locate(Import(iri, True), folder / "main.hkb", folder / "main.hkb")


@pytest.mark.parametrize(
    "entry",
    [
        f'<uri name="{IRI}" uri="my%20lib/é.owl"/>',
        f'<uri name="{IRI}#" uri="my lib\\é.owl"/>',
        f'<uri name="{IRI}" uri="x"/><group xml:base="my lib/"><uri name="{IRI}" uri="é.owl"/></group>',
        f'<uri name="{IRI}" uri="FILE"/>',
        f'<nextCatalog catalog="{CATALOG}"/><nextCatalog catalog="my lib/next.xml"/>',
    ],
)
def test_catalog_entries(tmp_path, entry):
    wanted = put(tmp_path / "my lib" / "é.owl")
    put(tmp_path / "my lib" / "next.xml", f'<catalog><uri name="{IRI}" uri="é.owl"/></catalog>')
    put(tmp_path / CATALOG, f"<catalog>{entry.replace('FILE', wanted.as_uri())}</catalog>")
    assert find(tmp_path) == wanted


def test_the_opened_files_catalog_serves_indirect_imports_and_cycles_end(tmp_path):
    main = put(tmp_path / "main.ofn", "Ontology(<urn:main> Import(<urn:a>))")
    remember("urn:a", put(tmp_path / "a" / "a.ofn", "Ontology(<urn:a> Import(<urn:b>))"), tmp_path)
    remember("urn:b", put(tmp_path / "b" / "b.ofn", "Ontology(<urn:b> Import(<urn:main>))"), tmp_path)
    kb = Loader().load(main)
    assert [document.iri for document in kb.documents] == ["urn:main", "urn:a", "urn:b"]
    assert not kb.diagnostics


@pytest.mark.parametrize("syntax", WRITTEN)
def test_the_folders_ontologies_by_their_names(tmp_path, syntax):
    put(tmp_path / "a.owl", f"Ontology(<urn:other> Import(<{IRI}>))")
    facts = "".join(f"A(a{n})\n" for n in range(400))
    wanted = tmp_path / "b.owl"
    wanted.write_bytes(write(hkb(f"@ontology <{IRI}> <urn:v2>\n[abox]\n{facts}"), syntax))
    assert find(tmp_path) == find(tmp_path, "urn:v2") == wanted


def test_a_name_at_the_end_of_a_long_file(tmp_path):
    wanted = put(tmp_path / "b.ttl", TURTLE + "# padding\n" * 5000 + f"<{IRI}> a owl:Ontology .")
    assert find(tmp_path) == wanted


def test_a_missing_import_says_where_it_looked(tmp_path):
    put(tmp_path / CATALOG, "<catalog>\n<uri></catalog>")
    catalog, folder = find(tmp_path)
    assert "unreadable, line 2" in catalog
    assert str(tmp_path) in folder


def test_the_vocabulary_of_swrl_needs_no_file(tmp_path):
    assert (
        not Loader()
        .load(put(tmp_path / "old.owl", "Ontology(Import(<http://www.w3.org/2003/11/swrlb>))"))
        .diagnostics
    )


def test_remembering_replaces_one_entry_and_keeps_the_rest(tmp_path):
    rest = '<catalog>\n  <!-- née -->\n  <group>\n    <uri name="urn:x" uri="x.owl"/>'
    put(
        tmp_path / "kb" / CATALOG,
        f'{rest}\n    <uri name="{IRI}" uri="old.owl"></uri>\n  </group>\n</catalog>\n',
    )
    remember(IRI, put(tmp_path / "a & b.owl"), tmp_path / "kb")
    entry = f'    <uri name="{IRI}" uri="../a%20%26%20b.owl"/>'
    assert (tmp_path / "kb" / CATALOG).read_text("utf-8") == f"{rest}\n  </group>\n{entry}\n</catalog>\n"


def test_remembering_in_an_empty_or_broken_catalog(tmp_path):
    put(tmp_path / CATALOG, '<?xml version="1.0"?>\n<catalog/>')
    remember(IRI, put(tmp_path / "lib" / "a.owl"), tmp_path)
    assert find(tmp_path) == tmp_path / "lib" / "a.owl"
    put(tmp_path / CATALOG, "<catalog")
    with pytest.raises(UsageError, match="left as it is"):
        remember(IRI, tmp_path / "a.owl", tmp_path)


class Pages(BaseHTTPRequestHandler):
    def do_GET(self):
        status, location, body = {
            "/zoo": (303, "/zoo.data", b""),
            "/zoo.data": (200, "", b"Ontology(<urn:zoo>)"),
            "/page": (200, "", b"<!DOCTYPE html><html></html>"),
            "/local": (302, "file:absent.owl", b""),
            "/short": (200, "", b"Ontology()"),
        }.get(self.path, (404, "", b""))
        self.send_response(status)
        self.send_header("Location", location)
        self.send_header("Content-Length", str(len(body) + (self.path == "/short")))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def site(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), Pages) as server:
        thread = threading.Thread(target=server.serve_forever, args=(0.01,))
        thread.start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()
        thread.join()


def test_a_download_is_saved_beside_existing_files_and_remembered(tmp_path, site):
    put(tmp_path / "zoo.ofn", "mine")
    assert download(f"{site}/zoo", tmp_path) == find(tmp_path, f"{site}/zoo") == tmp_path / "zoo-2.ofn"
    assert (tmp_path / "zoo.ofn").read_text() == "mine"


@pytest.mark.parametrize(
    ("page", "words"),
    [
        ("/page", "not an ontology"),
        ("/gone", "Not Found"),
        ("/local", "not allowed"),
        ("/short", "closed before"),
    ],
)
def test_a_failed_download_leaves_nothing(tmp_path, site, page, words):
    with pytest.raises(UsageError, match=words):
        download(site + page, tmp_path)
    assert not list(tmp_path.iterdir())


def test_download_limits(tmp_path, site, monkeypatch):
    with pytest.raises(UsageError, match="only http"):
        download((tmp_path / "a.owl").as_uri(), tmp_path)
    monkeypatch.setattr(limits, "MAX_DOWNLOAD_BYTES", 5)
    with pytest.raises(UsageError, match="larger than"):
        download(f"{site}/zoo", tmp_path)
