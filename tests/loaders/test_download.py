"""Downloads, against a server of our own on the loopback address."""

import gzip
import json
import socket
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread
from urllib.parse import unquote

import pytest

from support.layouts import FERTILITY, LIFE_TABLE, bulk, to_text

FERTILITY_GZ = f"{FERTILITY}.gz"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        name = unquote(self.path).rpartition("/")[2]
        self.server.requests.append(unquote(self.path))
        faults = self.server.faults.get(name)
        fault = faults.pop() if faults else None
        content = self.server.files.get(name)
        if content is None or fault == "busy":
            self.send_error(503 if fault else 404)
            return
        sent = {"html": b"<!doctype html><p>Moved", "cut": content[:50], "short": content[:50]}.get(
            fault, content
        )
        self.send_response(200)
        self.send_header("Content-Length", str(len(content if fault == "cut" else sent)))
        self.end_headers()
        self.wfile.write(sent)

    def log_message(self, *arguments):
        pass


@pytest.fixture
def server(monkeypatch):
    for name in ("http_proxy", "HTTP_PROXY", "all_proxy", "ALL_PROXY", "no_proxy", "NO_PROXY"):
        monkeypatch.delenv(name, raising=False)
    files = bulk(years=(2023, 2024))
    table = files.pop(LIFE_TABLE)
    for suffix, year in (("1950-2023", 2023), ("2024-2100", 2024)):
        files[LIFE_TABLE.replace(".csv", f"_{suffix}.csv")] = [
            row for row in table if row["Time"] == year
        ]
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.files = {
            f"{name}.gz": gzip.compress(to_text(rows).encode()) for name, rows in files.items()
        }
        server.requests, server.faults = [], {}
        server.url = f"http://127.0.0.1:{server.server_port}"
        monkeypatch.setenv("POPMOMENTUM_UN_URL", server.url)
        Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture
def closed_url():
    with socket.socket() as bound_but_not_listening:
        bound_but_not_listening.bind(("127.0.0.1", 0))
        yield f"http://127.0.0.1:{bound_but_not_listening.getsockname()[1]}"


def download(warehouse, *flags, revision=2024, status=0):
    return warehouse.run("load", "un", "--download", revision, *flags, status=status).err


def test_from_nothing_to_results_and_then_from_the_cache(warehouse, server):
    assert "optional and not fetched" in download(warehouse)
    warehouse.assert_matches(6)
    download(warehouse)
    assert sum(request.endswith(".gz") for request in server.requests) == 5


def test_passing_faults_are_retried(warehouse, server):
    server.faults[FERTILITY_GZ] = ["busy", "cut"]
    download(warehouse)
    warehouse.assert_matches(6)


@pytest.mark.parametrize(("fault", "cause"), [("html", "an HTML page"), ("short", "truncated")])
def test_bad_answer_is_never_kept(warehouse, server, tmp_path, fault, cause):
    server.faults[FERTILITY_GZ] = [fault] * 3
    assert cause in download(warehouse, status=1)
    assert {file.name for file in (tmp_path / "cache").iterdir()} < set(server.files) - {
        FERTILITY_GZ
    }
    assert not warehouse.path.exists()


def test_proxy_is_honoured(warehouse, server, closed_url, monkeypatch):
    monkeypatch.setenv("http_proxy", server.url)
    download(warehouse, "--base-url", closed_url)
    assert server.requests[0].startswith(closed_url)


@pytest.mark.usefixtures("server")
def test_offline_prints_the_addresses(warehouse, closed_url):
    said = download(warehouse, "--base-url", closed_url, status=1)
    assert (
        f"{closed_url}/assets/Excel%20Files/1_Indicator%20(Standard)/CSV_FILES/{FERTILITY_GZ}"
        in said
    )


@pytest.mark.parametrize("revision", [2019, 2022, 2024])
def test_addresses_are_in_the_uns_catalogue(warehouse, server, data, revision):
    server.files.clear()
    said = download(warehouse, "--variant", "high", revision=revision, status=1)
    paths = [
        unquote(word.removeprefix(f"{server.url}/"))
        for word in said.split()
        if word.startswith("http")
    ]
    catalogue = (data / "un/layouts/downloads.json").read_text("utf-8")
    assert paths
    assert [path for path in paths if json.dumps(path) not in catalogue] == []
