"""Times the installed Rust kernel as a client sees it: a warm start, and the cells of notebooks.

Usage: .venv/bin/python benches/kernel.py [NOTEBOOK...]
"""

import json
import os
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import start_new_kernel

ROOT = Path(__file__).resolve().parents[1]
FIRST_CELL = """let life = Basis::new(LifeTable::sult(), Interest::effective(0.05)?).life(40)?;
life.value(annuity_due())?"""
START_TARGET, CELL_TARGET = 25.0, 1.5


def seconds_to_run(client: BlockingKernelClient, source: str) -> float:
    faults: list[object] = []

    def watch(message: dict[str, dict[str, object]]) -> None:
        if "traceback" in message["content"] or message["content"].get("name") == "stderr":
            faults.append(message["content"])

    started = time.perf_counter()
    client.execute_interactive(source, timeout=300, output_hook=watch)
    if faults:
        sys.exit(f"this cell failed:\n{source}\n{faults}")
    return time.perf_counter() - started


def measure(notebook: Path, folder: Path) -> tuple[float, list[float]]:
    """The time from launch to the first answer, and that of each cell."""
    cells = json.loads(notebook.read_text(encoding="utf-8"))["cells"]
    started = time.perf_counter()
    manager, client = start_new_kernel(kernel_name="lifesheet", startup_timeout=300, cwd=str(folder))
    try:
        seconds_to_run(client, FIRST_CELL)
        first_answer = time.perf_counter() - started
        sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
        return first_answer, [seconds_to_run(client, source) for source in sources]
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def main() -> None:
    notebooks = [Path(name) for name in sys.argv[1:]] or [
        ROOT / "notebooks" / name for name in ["tour.ipynb", "gerber-3.ipynb"]
    ]
    with tempfile.TemporaryDirectory() as scratch:
        shutil.copytree(ROOT / "workbooks", Path(scratch, "workbooks"))
        Path(scratch, "notebooks").mkdir()
        for notebook in notebooks:
            first_answer, cells = measure(notebook, Path(scratch, "notebooks"))
            print(
                f"{notebook.stem}: first answer {first_answer:.1f} s (target {START_TARGET:g}); "
                f"median of {len(cells)} cells {statistics.median(cells):.2f} s (target {CELL_TARGET:g}), "
                f"slowest {max(cells):.2f} s"
            )
    if hasattr(os, "getloadavg"):
        print(f"load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")


if __name__ == "__main__":
    main()
