"""Times the cells kernel beside IPython with actuarialmath, as a client sees them.

Usage: lifesheet kernel install --cells-only
       .venv/bin/pip install -r benches/requirements.txt && .venv/bin/python benches/cells_kernel.py
"""

import math
import os
import re
import statistics
import sys
import time
from typing import Any

from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.manager import start_new_kernel

ROUNDS, FIRST_ANSWER_TARGET = 5, 1.5
POLICIES = [(age, term) for age in range(25, 65) for term in (10, 20, 30)]
# For each kernel, what its first cell starts with, and a net premium.
KERNELS = {
    "lifesheet-cells": ("", "1000 * endowment({x}, {n}) / annuity_due({x}, term={n})"),
    "python3": (
        "from actuarialmath import SULT\nlife = SULT(i=0.05)\n",
        "float(1000 * life.endowment_insurance({x}, t={n}) / life.temporary_annuity({x}, t={n}))",
    ),
}


def run(client: BlockingKernelClient, source: str) -> tuple[float, float]:
    """The seconds that a cell takes, and the number that it shows."""
    messages: list[dict[str, Any]] = []
    started = time.perf_counter()
    reply = client.execute_interactive(source, timeout=120, output_hook=messages.append)
    seconds = time.perf_counter() - started
    if reply["content"]["status"] != "ok":
        sys.exit(f"this cell failed:\n{source}\n{reply['content']}")
    shown = [message["content"]["data"]["text/plain"] for message in messages if "data" in message["content"]]
    return seconds, float(re.findall(r"\d+\.\d+", shown[-1])[-1])


def measure(kernel: str) -> tuple[float, float, list[float]]:
    """The time from launch to the first answer, that of the median cell, and the answers."""
    opening, premium = KERNELS[kernel]
    started = time.perf_counter()
    manager, client = start_new_kernel(kernel_name=kernel, startup_timeout=120)
    try:
        run(client, opening + premium.format(x=45, n=15))
        first_answer = time.perf_counter() - started
        cells = [run(client, premium.format(x=x, n=n)) for x, n in POLICIES]
        return first_answer, statistics.median(cell[0] for cell in cells), [cell[1] for cell in cells]
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def main() -> None:
    rounds = [[measure(kernel) for kernel in KERNELS] for _ in range(ROUNDS)]
    ours, peers = (answers for _, _, answers in rounds[0])
    if not all(math.isclose(one, other, rel_tol=1e-4) for one, other in zip(ours, peers, strict=True)):
        sys.exit("the two kernels give different premiums")
    cells = []
    for kernel, results in zip(KERNELS, zip(*rounds, strict=True), strict=True):
        first_answer = statistics.median(result[0] for result in results)
        cells.append(statistics.median(result[1] for result in results))
        print(f"{kernel:<16} first answer {first_answer:.2f} s, median cell {cells[-1] * 1000:.2f} ms")
    print(f"a cell takes {cells[0] / cells[1]:.2f} of the peer's time")
    print(f"targets: a first answer within {FIRST_ANSWER_TARGET} s, and a ratio below 1")
    if hasattr(os, "getloadavg"):
        print(f"load {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")


if __name__ == "__main__":
    main()
