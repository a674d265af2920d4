"""Every committed notebook, run through its real kernel."""

import contextlib
import json
import os
import queue
import re
import shutil
import subprocess

import nbformat
import pytest
from nbclient import NotebookClient
from outputs import NOTEBOOKS, ROOT, faults, forms, read, same

every_notebook = pytest.mark.parametrize("path", NOTEBOOKS, ids=[path.stem for path in NOTEBOOKS])


class Client(NotebookClient):
    """Also keeps standard error that trails the end of its cell, which nbclient would drop."""

    async def async_execute_cell(self, cell, *arguments, **options):
        await super().async_execute_cell(cell, *arguments, **options)
        with contextlib.suppress(queue.Empty):
            while cell.cell_type == "code":
                message = await self.kc.get_iopub_msg(timeout=0.1)
                if message["msg_type"] == "stream":
                    cell.outputs.append(nbformat.v4.output_from_msg(message))
        return cell


def problems(stored, folder):
    """Runs a notebook, and says where it fails or differs from its stored outputs."""
    run = nbformat.from_dict(stored)
    Client(run, timeout=300, startup_timeout=300, allow_errors=True).execute(cwd=str(folder))
    for before, after in zip(stored.cells, run.cells, strict=True):
        if after.cell_type != "code":
            continue
        expected, found = forms(before), forms(after)
        if faults(after):
            yield f"{after.id} fails: {''.join(faults(after))}"
        elif expected.keys() != found.keys() or not all(same(expected[mime], found[mime]) for mime in found):
            yield f"{after.id} differs:\n{expected.get('text/plain')}\nis now\n{found.get('text/plain')}"


@every_notebook
def test_it_runs_and_gives_the_committed_answers(path, jupyter_data, tmp_path):
    (tmp_path / "notebooks").mkdir()
    shutil.copytree(ROOT / "workbooks", tmp_path / "workbooks")
    stored = read(path)
    nbformat.validate(stored)
    found = list(problems(stored, tmp_path / "notebooks"))
    assert not found, "\n\n".join(found)


def test_each_kind_of_fault_is_noticed(jupyter_data, tmp_path):
    def cell(name, source, shown=None):
        outputs = [nbformat.v4.new_output("execute_result", {"text/plain": shown})] if shown else []
        return nbformat.v4.new_code_cell(source, id=name, outputs=outputs)

    cells = [
        cell("right", "0.1 + 0.2", "0.3"),
        cell("wrong", "0.1 + 0.2", "0.30001"),
        cell("uncompiled", "no_such_name"),
        cell("stderr", 'Schedule::new("").total("x")?;'),
    ]
    stored = nbformat.v4.new_notebook(cells=cells)
    stored.metadata.kernelspec = {"name": "lifesheet", "display_name": "lifesheet"}
    found = [problem.split(":")[0] for problem in problems(stored, tmp_path)]
    assert found == ["wrong differs", "uncompiled fails", "stderr fails"]


KATEX = """
const katex = require(process.env.LIFESHEET_KATEX);
for (const [where, display, latex] of JSON.parse(require("fs").readFileSync(0, "utf8"))) {
  try { katex.renderToString(latex, { displayMode: display, strict: false }); }
  catch (error) { console.log(`${where}: ${error.message} in ${latex}`); }
}
"""


def refused_by_katex(texts):
    formula = re.compile(r"(?<!\\)(\$\$?)((?:\\.|[^$\\])+)\1", re.DOTALL)
    formulas = [
        (where, fence == "$$", latex) for where, text in texts for fence, latex in formula.findall(text)
    ]
    assert formulas and "LIFESHEET_KATEX" in os.environ
    node = subprocess.run(["node", "-e", KATEX], input=json.dumps(formulas), text=True, capture_output=True)
    assert node.returncode == 0, node.stderr
    return node.stdout.splitlines()


@pytest.mark.katex
@every_notebook
def test_katex_renders_its_mathematics(path):
    texts = [("control", r"$\nonsense$")]
    for cell in read(path).cells:
        shown = forms(cell) if cell.cell_type == "code" else {"text/markdown": cell.source}
        texts += [(cell.id, shown[mime]) for mime in ["text/latex", "text/markdown"] if mime in shown]
    control, *refused = refused_by_katex(texts)
    assert control.startswith("control:")
    assert not refused, "\n".join(refused)


def test_together_they_stay_small():
    files = [*NOTEBOOKS, *(ROOT / "workbooks").glob("*.xlsx")]
    assert 0 < sum(path.stat().st_size for path in files) < 15_000_000
