"""The cells kernel as a notebook's user meets it. It is installed alone, where there is no compiler."""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import time
import zipfile

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from jupyter_client.session import Session
from outputs import ROOT
from playwright.sync_api import expect, sync_playwright

NAME = "lifesheet-cells"


@pytest.fixture
def installed(program, tmp_path, monkeypatch):
    for variable in ["JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR", "LIFESHEET_HOME"]:
        monkeypatch.setenv(variable, str(tmp_path / variable.lower().replace("_", " ")))
    monkeypatch.delenv("JUPYTER_PATH", raising=False)
    bare = os.environ | {"PATH": str(tmp_path), "CARGO_HOME": str(tmp_path)}
    subprocess.run([program, "kernel", "install", "--cells-only"], check=True, env=bare)
    return tmp_path / "jupyter data dir/kernels"


class Notebook:
    """Keeps outputs as a front end does: an update replaces what has the same display id."""

    def __init__(self, manager, client):
        self.manager, self.client, self.displays = manager, client, {}

    def run(self, source, status="ok", **options):
        """The cell's outputs, which later cells may change."""
        outputs, self.updated = [], []

        def keep(message):
            content = message["content"]
            if message["msg_type"] == "display_data":
                outputs.append(self.displays.setdefault(content["transient"]["display_id"], {}))
                outputs[-1].update(content)
            elif message["msg_type"] == "update_display_data":
                self.updated.append(self.displays[content["transient"]["display_id"]])
                self.updated[-1].update(content)

        reply = self.client.execute_interactive(source, timeout=120, output_hook=keep, **options)
        assert reply["content"]["status"] == status, reply["content"]
        return outputs

    def last(self, source, status="ok"):
        return self.run(source, status)[-1]


def text(output):
    return output["data"]["text/plain"].strip()


@pytest.fixture
def notebook(installed, tmp_path):
    manager, client = start_new_kernel(kernel_name=NAME, cwd=str(tmp_path))
    yield Notebook(manager, client)
    client.stop_channels()
    manager.shutdown_kernel()


def test_it_installs_alone_and_is_uninstalled(program, installed, tmp_path):
    assert [path.name for path in installed.iterdir()] == [NAME]
    subprocess.run([program, "kernel", "uninstall"], check=True)
    assert not [*installed.iterdir(), *(tmp_path / "lifesheet home").iterdir()]


def test_only_the_first_answer_names_the_starting_basis(notebook):
    # Dickson, Hardy and Waters give 18.4578.
    greeting, answer = notebook.run("round(annuity_due(40), 4)")
    assert "sult at 5%" in text(greeting) and text(answer).endswith("18.4578")
    assert len(notebook.run("1 + 1")) == 1


def test_the_tour_prices_reserves_seeks_and_saves(notebook, tmp_path):
    tour = (ROOT / "src/bin/lifesheet/generate/cells.md").read_text(encoding="utf-8")
    outputs = [output for source in tour.split("```")[1::2] for output in notebook.run(source)]
    kinds = {mime for output in outputs for mime in output["data"]}
    assert kinds == {"text/plain", "text/latex", "text/markdown", "text/html", "image/svg+xml"}
    with zipfile.ZipFile(tmp_path / "cells-quote.xlsx") as book:
        assert any(b"<f>" in book.read(name) for name in book.namelist())

    def is_zero(formula):
        return text(notebook.last(f'if(abs({formula}) < 0.001, "yes", "no")')) == "yes"

    assert is_zero("held - reserve(sold, 10)") and not is_zero("premium - 3000")
    rate = re.search(r"[\d,.]+$", text(notebook.last("needed * 1000000")))[0].replace(",", "")
    notebook.run(f"interest = {rate} / 1000000")
    assert is_zero("premium - 3000")


def test_a_practice_run_is_hinted_marked_and_scored(notebook):
    assert "no practice is running" in text(notebook.last("hint()", "error"))
    assert "did you mean `annuities`" in text(notebook.last('practice("anuities")', "error"))
    rule, question = notebook.run('practice("gerber-3-t19", seed=2, count=3)  # a comment')
    assert "seed 2" in text(rule) and "text/markdown" in question["data"]
    assert text(notebook.last("hint()")).startswith("Hint 1 of")
    for unreadable in ['answer("a lot")', "answer()", "answer(no_such_cell)"]:
        assert text(notebook.last(unreadable, "error")) == text(question)

    def givens(question):
        return "\n".join(re.findall(r"^ +([xni] = \S+)", text(question), re.MULTILINE))

    notebook.run(f'table = "gerber"\n{givens(question)}\ninterest = i')
    premium = "premium = 10000 * pure_endowment(x, n) / (1 - insurance(x, term=n))"
    _, verdict, question = notebook.run(f"answer(premium)\n{premium}")
    assert text(verdict).startswith("Right.") and "Working" in text(verdict)

    notebook.run(givens(question))
    figure = float(re.search(r"[\d,.]+$", text(notebook.last("round(premium, 1)")))[0].replace(",", ""))
    assert figure > 1000 and text(notebook.run(f"answer({figure:,.1f})")[0]).startswith("Right.")
    verdict, score = notebook.run("answer(4.5%)")
    assert text(verdict).startswith("Wrong.\nYou gave 0.045")
    assert text(score).split()[-4:] == ["total", "2", "3", "1"] and text(notebook.last("score()")) == text(
        score
    )
    assert "is over" in text(notebook.last("skip()", "error"))


def test_the_practice_notebook_answers_one_question_rightly_and_one_wrongly(notebook):
    source = (ROOT / "src/bin/lifesheet/generate/practice.md").read_text(encoding="utf-8")
    firsts = [text(output).split()[0] for cell in source.split("```")[1::2] for output in notebook.run(cell)]
    assert [first for first in firsts if first.endswith(".")] == ["Right.", "Wrong."]


def test_the_commands_of_practice_are_completed_and_take_no_name_away(notebook):
    assert "practice(" in notebook.client.complete("prac", reply=True)["content"]["matches"]
    assert "Marks a number" in notebook.client.inspect("answer(", reply=True)["content"]["data"]["text/plain"]
    assert text(notebook.last("answer = 2\nscore = answer * (1 + 2)")).endswith("6")


def test_a_new_rate_updates_only_the_outputs_that_depend_on_it(notebook):
    rate, factor, other = (notebook.last(line) for line in ["interest = 4%", "f = 1 + interest", "n = 7"])
    assert text(factor).endswith("1.04")
    notebook.run("interest = 3%")
    assert text(factor).endswith("1.03")
    assert text(rate) == "Replaced by: interest = 3%"
    assert other not in notebook.updated
    assert notebook.run("interest = 2%", silent=True) == []
    assert text(factor).endswith("1.02")


def test_a_failure_replaces_the_values_that_need_it_until_it_is_mended(notebook):
    twice = notebook.last("twice = 2 * age", "error")
    assert "age" in text(twice) and twice["metadata"]["lifesheet"]["failed"]
    notebook.run("age = 21")
    assert text(twice).endswith("42") and not twice["metadata"]
    notebook.run('age = 1 + "<b>"', "error")
    assert "42" not in json.dumps(twice["data"]) and "`age`" in text(twice)
    assert "&lt;b&gt;" in twice["data"]["text/html"]


def test_the_lines_of_a_cell_may_come_in_any_order(notebook):
    notebook.run("0")
    assert [text(output)[-1] for output in notebook.run("b = a + 1\na = 1\na = 2")] == ["3", "2"]


def test_a_function_is_followed_by_its_callers_and_hides_a_command_of_its_name(notebook):
    notebook.run("score(3)", "error")
    notebook.run("score(t) := if(t = 0, 0, score(t - 1) + step)\nstep = 2")
    call = notebook.last("score(3)")
    assert text(call) == "score(3) = 6"
    notebook.run("step = 5")
    assert text(call) == "score(3) = 15"
    assert "<svg" in notebook.last("chart(score(0..5))")["data"]["image/svg+xml"]
    assert "`:=`" in text(notebook.last("score(2) = 10"))


def test_completion_and_inspection(notebook):
    notebook.run("annual = 12")
    reply = notebook.client.complete("1 + annu", reply=True, timeout=60)["content"]
    assert {"annual", "annuity_due("} <= set(reply["matches"])
    assert (reply["cursor_start"], reply["cursor_end"]) == (4, 8)
    for source, expected in [("annuity_due(40, ", "in advance"), ("annual", "12")]:
        assert expected in text(notebook.client.inspect(source, reply=True, timeout=60)["content"])
    assert not notebook.client.inspect("nothing", reply=True, timeout=60)["content"]["found"]


def test_an_interrupt_stops_the_cell_and_those_waiting_and_keeps_the_sheet(notebook):
    client = notebook.client
    notebook.run("x = 40")
    lines = [f"data_table(annuity_due(x, m=12) + {n}, x=20..100)" for n in range(3000)]
    client.execute("\n".join(lines))
    client.execute("x = 50")
    while client.get_iopub_msg(timeout=60)["msg_type"] != "execute_input":
        pass
    time.sleep(0.5)
    notebook.manager.interrupt_kernel()
    stopped, waiting = (client.get_shell_msg(timeout=120)["content"] for _ in range(2))
    assert "interrupted" in stopped["evalue"] and waiting["status"] == "aborted"
    assert text(notebook.last("x + 1")).endswith("41")


def test_a_restart_gives_a_new_sheet(notebook):
    before = notebook.last("kept = 1")
    notebook.manager.restart_kernel()
    notebook.client.wait_for_ready(timeout=60)
    greeting, unknown = notebook.run("kept", "error")
    assert "sult" in text(greeting) and "kept" in text(unknown)
    assert text(before).endswith("1")


def test_a_message_with_a_wrong_signature_is_ignored(notebook):
    notebook.run("x = 1")
    request = {"code": "x = 2", "silent": False, "store_history": True}
    # On one socket, so that each is read before the next.
    for key in [b"not the key", b""]:
        Session(key=key).send(notebook.client.shell_channel.socket, "execute_request", request)
    notebook.client.kernel_info()
    assert notebook.client.get_shell_msg(timeout=60)["msg_type"] == "kernel_info_reply"
    assert text(notebook.last("10 * x")).endswith("10")
    notebook.client.session.send(notebook.client.shell_channel.socket, "execute_request", request)
    assert text(notebook.last("100 * x")).endswith("200")


@pytest.fixture
def address(installed, tmp_path):
    """Where JupyterLab shows a notebook whose first cell depends on its second."""
    sources = ["factor = 1000 * (1 + interest)", "interest = 4%"]
    stored = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(source) for source in sources])
    stored.metadata.kernelspec = {"name": NAME, "display_name": NAME}
    nbformat.write(stored, tmp_path / "rate.ipynb")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    options = [
        "--LabApp.news_url=None",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"]
    with subprocess.Popen([*command, f"--port={port}", *options], cwd=tmp_path) as server:
        try:
            runtime, deadline = tmp_path / "jupyter runtime dir", time.monotonic() + 300
            while not list(runtime.glob("jpserver-*-open.html")):
                assert server.poll() is None and time.monotonic() < deadline
                time.sleep(0.2)
            lab = json.loads(next(runtime.glob("jpserver-*.json")).read_text())
            yield f"{lab['url']}lab/tree/rate.ipynb?token={lab['token']}"
        finally:
            server.terminate()


@pytest.mark.browser
def test_in_jupyterlab_a_new_rate_changes_an_earlier_output(address, tmp_path):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.goto(address)
        expect(page.get_by_text("lifesheet (cells) | Idle")).to_be_visible(timeout=180_000)
        cells = page.locator(".jp-Notebook .jp-CodeCell")
        earlier = cells.nth(0).locator(".jp-OutputArea")

        def run(place, source=None):
            cells.nth(place).locator(".cm-content").click()
            if source:
                page.keyboard.press("ControlOrMeta+a")
                page.keyboard.insert_text(source)
            page.keyboard.press("ControlOrMeta+Enter")

        for place, source, shown in [(0, None, "050"), (1, None, "040"), (1, "interest = 3%", "030")]:
            run(place, source)
            expect(earlier).to_contain_text(re.compile(rf"1\D*{shown}"), timeout=60_000)
        expect(earlier).not_to_contain_text("040")
        expect(cells.nth(0).locator(".jp-InputPrompt")).to_have_text("[1]:")
        page.screenshot(path=tmp_path / "lab.png")
