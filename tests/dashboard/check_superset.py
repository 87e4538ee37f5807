"""A real Apache Superset on a snapshot. Run by `make superset`, since it takes minutes."""

import json
import os
import secrets
import socket
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
import requests

from support.browser import chromium, requests_made
from support.layouts import bulk

SUPERSET = Path(os.environ["POPMOMENTUM_SUPERSET"]).absolute()
PASSWORD = secrets.token_hex()
CONFIG = f"""
SECRET_KEY = "{secrets.token_hex()}"
PREVENT_UNSAFE_DB_CONNECTIONS = False  # or it refuses databases that are local files
WTF_CSRF_ENABLED = False
"""
LINES = {
    "viz_type": "echarts_timeseries_line",
    "x_axis": "year",
    "groupby": ["location"],
    "metrics": [
        {"expressionType": "SQL", "sqlExpression": "max(total_momentum)", "label": "total"}
    ],
    "row_limit": 10000,
}


@pytest.fixture
def server(tmp_path):
    (tmp_path / "config.py").write_text(CONFIG)
    environment = os.environ | {
        "SUPERSET_HOME": str(tmp_path),
        "SUPERSET_CONFIG_PATH": str(tmp_path / "config.py"),
        "SCARF_ANALYTICS": "false",
    }
    admin = f"--username admin --firstname a --lastname a --email a@localhost --password {PASSWORD}"
    for command in ("db upgrade", f"fab create-admin {admin}", "init"):
        subprocess.run([SUPERSET, *command.split()], env=environment, check=True)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    url, command = f"http://127.0.0.1:{port}", f"run --host 127.0.0.1 --port {port}"
    with subprocess.Popen([SUPERSET, *command.split()], env=environment) as process:
        for _ in range(120):
            with suppress(requests.ConnectionError):
                requests.get(f"{url}/health", timeout=60)
                break
            time.sleep(1)
        yield url
        process.terminate()


def build_chart(url, snapshot):
    api = requests.Session()

    def post(resource, **body):
        response = api.post(f"{url}/api/v1/{resource}", json=body)
        assert response.ok, response.text
        return response.json()

    token = post("security/login", username="admin", password=PASSWORD, provider="db")
    api.headers["Authorization"] = f"Bearer {token['access_token']}"
    database = post(
        "database/",
        database_name="momentum",
        sqlalchemy_uri=f"duckdb:///{snapshot}",
        extra=json.dumps({"engine_params": {"connect_args": {"read_only": True}}}),
    )["id"]
    view = {"schema": f"{snapshot.stem}.main", "table_name": "momentum_history"}
    dataset = post("dataset/", database=database, **view)["id"]
    metadata = api.get(
        f"{url}/api/v1/database/{database}/table_metadata/",
        params={"schema": view["schema"], "name": view["table_name"]},
    ).json()
    comments = {column["name"]: column["comment"] for column in metadata["columns"]}
    assert comments["total_momentum"].startswith("S1 / P")
    source = {"datasource_id": dataset, "datasource_type": "table"}
    return post(
        "chart/",
        slice_name="Momentum",
        params=json.dumps(LINES),
        viz_type=LINES["viz_type"],
        **source,
    )["id"]


def drawn(browser, url):
    """The values that the chart on this page was given."""
    browser.get(url)
    browser.find_element("css selector", ".echarts_timeseries_line canvas")
    *_, request = (id for id, each in requests_made(browser).items() if "/chart/data" in each)
    body = browser.execute_cdp_cmd("Network.getResponseBody", {"requestId": request})["body"]
    return {
        (place, row["year"]): total
        for row in json.loads(body)["result"][0]["data"]
        for place, total in row.items()
        if place != "year" and total is not None
    }


def stored(warehouse):
    rows = warehouse.rows("SELECT location, year, total_momentum FROM momentum_history")
    return {(place, year): total for place, year, total in rows}


def test_chart_shows_the_snapshot_and_then_the_next(warehouse, server, tmp_path):
    snapshot = tmp_path / "dashboard.duckdb"
    warehouse.run("demo")
    warehouse.run("export", "--out", snapshot)
    page = f"{server}/explore/?slice_id={build_chart(server, snapshot)}"
    with chromium() as browser:
        browser.get(f"{server}/login/")
        browser.find_element("id", "username").send_keys("admin")
        browser.find_element("id", "password").send_keys(PASSWORD + "\n")
        browser.find_element("link text", "Dashboards")
        first = drawn(browser, page)
        assert first == pytest.approx(stored(warehouse))
        browser.save_screenshot(tmp_path / "chart.png")

        warehouse.load("un", bulk())
        warehouse.run("export", "--out", snapshot)
        assert first != drawn(browser, page) == pytest.approx(stored(warehouse))
