"""The Rust kernel as a notebook's user meets it."""

import json
import subprocess
from contextlib import contextmanager

import nbformat
import pytest
from jupyter_client.manager import start_new_kernel
from outputs import faults, forms


class Kernel:
    def __init__(self, client):
        self.client = client

    def run(self, source):
        cell = nbformat.v4.new_code_cell(source)

        def keep(message):
            if message["msg_type"] in ("stream", "execute_result", "error"):
                cell.outputs.append(nbformat.v4.output_from_msg(message))

        self.client.execute_interactive(source, timeout=300, output_hook=keep)
        return cell

    def show(self, source):
        cell = self.run(source)
        assert not faults(cell)
        return forms(cell)

    def text(self, source):
        return self.show(source)["text/plain"]

    def fault(self, source):
        # Standard error comes by a channel of its own, and may trail the end of its cell.
        return "".join(faults(self.run(source))) or self.client.get_iopub_msg(timeout=30)["content"]["text"]


@contextmanager
def started(folder):
    manager, client = start_new_kernel(kernel_name="lifesheet", startup_timeout=300, cwd=str(folder))
    try:
        yield Kernel(client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


@pytest.fixture(scope="module")
def kernel(jupyter_data, tmp_path_factory):
    with started(tmp_path_factory.mktemp("notebook")) as kernel:
        yield kernel


def test_a_table_a_life_a_quantity_and_a_closure_outlive_their_cells(kernel):
    kernel.show("let table = LifeTable::sult();")
    kernel.show("let life = Basis::new(&table, Interest::effective(0.05)?).life(40)?;")
    kernel.show("let cover = 1000.0 * life.value(insurance())?;")
    kernel.show("let law = Law::from_force(|_age| 0.02);")
    kernel.show("let doubled: Box<dyn Fn(&Quantity) -> Quantity> = Box::new(|amount| 2 * amount);")
    # Dickson, Hardy and Waters give 0.12106 and 18.4578 at age 40.
    assert kernel.text("doubled(&cover).round(2)") == "242.12"
    assert kernel.text("life.value(annuity_due())?.round(4)") == "18.4578"
    assert kernel.text("law.lifetime(30)?.p(50)?.ln().round(6)") == "-1"
    assert kernel.text("table.name()") == '"sult"'


@pytest.mark.parametrize("ending", ["?", "?;", ""])
def test_bad_input_shows_the_message_and_keeps_the_variables(kernel, ending):
    kernel.show(
        'let kept = given("kept", 7); let basis = Basis::new(LifeTable::sult(), Interest::effective(0.05)?);'
    )
    assert "200" in kernel.fault(f"basis.life(200){ending}")
    assert "missing.xlsx" in kernel.fault(f'LifeTable::open("missing.xlsx"){ending}')
    assert kernel.text("kept") == "kept = 7"


def test_each_kind_of_result_has_its_rich_form(kernel):
    kernel.show(
        'let i = given("i", 0.05); let rows = Schedule::new("T").column("t", 0..3).column("y", 1..4);'
    )
    for source, mime in [
        ("i", "text/latex"),
        ("i.clone().finite()", "text/latex"),
        ("(1 + &i).explain()", "text/markdown"),
        ("(&i, &rows)", "text/markdown"),
        ("rows", "text/html"),
        ("rows.in_full()", "text/html"),
        ("LifeTable::sult()", "text/html"),
        ("rows.chart()", "image/svg+xml"),
    ]:
        assert set(kernel.show(source)) == {"text/plain", mime}, source


def test_completion_knows_the_library(kernel):
    kernel.show('let rate = given("i", 0.05);')
    reply = kernel.client.complete("rate.expl", reply=True, timeout=300)
    assert any(match.startswith("explain") for match in reply["content"]["matches"])
    reply = kernel.client.inspect("annuity_due", reply=True, timeout=300)
    assert "in advance" in reply["content"]["data"]["text/plain"]


def test_two_notebooks_run_at_once(kernel, tmp_path):
    with started(tmp_path) as other:
        kernel.show('let x = given("x", 1);')
        other.show('let x = given("x", 2);')
        assert (kernel.text("x"), other.text("x")) == ("x = 1", "x = 2")


def test_the_users_own_evcxr_is_left_alone(program, jupyter_data, tmp_path, monkeypatch):
    own = {
        jupyter_data / "kernels/rust/kernel.json": json.dumps({"argv": ["mine"], "display_name": "Rust"}),
        jupyter_data / "kernels/rust/version.txt": "an older one",
        tmp_path / "evcxr/prelude.rs": "this does not compile",
    }
    for path, text in own.items():
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
    monkeypatch.setenv("JUPYTER_PATH", str(jupyter_data))
    monkeypatch.setenv("EVCXR_CONFIG_DIR", str(tmp_path / "evcxr"))
    subprocess.run([program, "kernel", "install"], check=True)
    with started(tmp_path) as kernel:
        assert kernel.text('given("a", 1)') == "a = 1"
    assert {path: path.read_text() for path in own} == own
