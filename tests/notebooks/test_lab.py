"""`lifesheet lab` where there is no checkout, seen through a real browser."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.error
import urllib.request
from pathlib import Path

import pytest
from outputs import NOTEBOOKS
from playwright.sync_api import expect, sync_playwright

MINE = '{"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}'


@pytest.fixture(scope="module")
def lab(program, jupyter_data, tmp_path_factory):
    """What Jupyter records about the running server."""
    folder = tmp_path_factory.mktemp("lab")
    (folder / "lifesheet-lab/notebooks").mkdir(parents=True)
    (folder / "lifesheet-lab/notebooks/gerber-3.ipynb").write_text(MINE)
    settings = {
        "LabApp": {
            "news_url": None,
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
            "extension_manager": "readonly",
        },
    }
    (folder / "jupyter_lab_config.json").write_text(json.dumps(settings))
    environment = os.environ | {
        "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
        "JUPYTER_CONFIG_DIR": str(folder),
        "JUPYTER_RUNTIME_DIR": str(folder / "runtime"),
    }
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [program, "lab", "--no-browser", f"--port={port}"]
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        try:
            deadline = time.monotonic() + 600
            while not list(folder.glob("runtime/jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            yield json.loads(next(folder.glob("runtime/jpserver-*.json")).read_text())
        finally:
            server.terminate()


def test_it_serves_the_notebooks_on_loopback_behind_a_token(lab):
    assert lab["hostname"] == "127.0.0.1"
    local = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    address = f"{lab['url']}api/contents/notebooks"
    with pytest.raises(urllib.error.HTTPError, match="403"):
        local.open(address)
    listed = {entry["name"] for entry in json.load(local.open(f"{address}?token={lab['token']}"))["content"]}
    assert listed >= {path.name for path in NOTEBOOKS}
    assert Path(lab["root_dir"], "workbooks/portfolio.xlsx").is_file()
    assert Path(lab["root_dir"], "notebooks/gerber-3.ipynb").read_text() == MINE


@pytest.mark.browser
def test_the_tour_shows_symbols_grids_and_charts(lab):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        # Tall enough that JupyterLab draws every cell.
        page = browser.new_page(viewport={"width": 1200, "height": 14000})
        page.goto(f"{lab['url']}lab/tree/notebooks/tour.ipynb?token={lab['token']}")
        for shown in [".jp-RenderedLatex mjx-container", ".lifesheet td", ".jp-RenderedSVG img"]:
            expect(page.locator(f".jp-OutputArea {shown}").first).to_be_visible(timeout=120_000)
        expect(page.locator("mjx-merror")).to_have_count(0)
        expect(page.get_by_text("lifesheet (Rust) | Idle")).to_be_visible(timeout=300_000)
