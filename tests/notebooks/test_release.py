"""Notebooks that a release saved still run, and show the same results in whatever words."""

import json
import re
import shutil

import nbformat
import pytest
from outputs import ROOT, faults, forms, read
from test_notebooks import Client

RELEASES = sorted(ROOT.glob("tests/fixtures/release_*"))
DECIMAL = re.compile(r"[-−]?\d+(?:,\d{3})*\.\d+")

every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def value_of(number):
    return float(number.replace(",", "").replace("−", "-"))


def is_same(released, today):
    """Whether they agree to a unit in the last place that the release showed."""
    last_place = 10.0 ** -len(released.partition(".")[2])
    return abs(value_of(released) - value_of(today)) <= 1.01 * last_place


def shows(cell, results):
    """Whether these numbers are in the cell's output, in their order."""
    shown = iter(DECIMAL.findall(forms(cell).get("text/plain", "")))
    return all(any(is_same(result, number) for number in shown) for result in results)


def breaks(notebook, results, folder):
    """Runs a notebook, and says which cells fail or no longer show their results."""
    client = Client(notebook, timeout=300, startup_timeout=300, allow_errors=True)
    client.execute(cwd=str(folder))
    for cell in notebook.cells:
        if cell.cell_type != "code":
            continue
        if faults(cell):
            yield f"{cell.id} fails: {''.join(faults(cell))}"
        elif not shows(cell, results.get(cell.id, [])):
            yield f"{cell.id} differs: {results[cell.id]} in\n{forms(cell).get('text/plain')}"


def check(release, name, scratch):
    notebook = read(release / "notebooks" / f"{name}.ipynb")
    results = json.loads((release / "notebooks" / f"{name}.json").read_bytes())
    saved = {cell.id: cell for cell in notebook.cells}
    assert results and all(shows(saved[id_], numbers) for id_, numbers in results.items())

    (scratch / "notebooks").mkdir()
    (scratch / "workbooks").mkdir()
    shutil.copy(release / "workbooks/sample.xlsx", scratch / "workbooks/portfolio.xlsx")
    found = list(breaks(notebook, results, scratch / "notebooks"))
    assert not found, "\n\n".join(found)


@pytest.fixture
def cells_kernel(program, tmp_path, monkeypatch):
    """Today's program, started as the first release's kernelspec starts it."""
    folder = tmp_path / "jupyter/kernels/lifesheet-cells"
    folder.mkdir(parents=True)
    command = [program, "kernel", "serve-cells", "{connection_file}"]
    spec = {"argv": command, "display_name": "lifesheet (cells)", "language": "lifesheet"}
    (folder / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    monkeypatch.setenv("JUPYTER_RUNTIME_DIR", str(tmp_path / "runtime"))


@every_release
def test_a_notebook_of_rust_gives_its_results(release, jupyter_data, tmp_path):
    check(release, "rust", tmp_path)


@every_release
def test_a_notebook_of_formulas_gives_its_results(release, cells_kernel, tmp_path):
    check(release, "cells", tmp_path)


def test_a_failure_or_another_result_is_noticed(cells_kernel, tmp_path):
    sources = {"right": "1 / 8", "wrong": "1 / 7", "failed": "1 +"}
    cells = [nbformat.v4.new_code_cell(source, id=id_) for id_, source in sources.items()]
    notebook = nbformat.v4.new_notebook(cells=cells)
    notebook.metadata.kernelspec = {"name": "lifesheet-cells", "display_name": "cells"}
    found = breaks(notebook, {"right": ["0.125"], "wrong": ["0.125"]}, tmp_path)
    assert [fault.split(":")[0] for fault in found] == ["wrong differs", "failed fails"]
