"""Times `lifesheet calc` as a whole process: xlsx to xlsx beside its peer, and CSV to CSV at two sizes.

Usage: python benches/round_trip.py [PROGRAM]
"""

import math
import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
POLICIES = 200_000
ROUNDS = 3
# macOS counts bytes where Linux counts kibibytes.
PER_MEBIBYTE = 2**20 if sys.platform == "darwin" else 2**10


@dataclass(order=True)
class Run:
    seconds: float
    mebibytes: float
    output: str


def run(command: list[str | Path]) -> Run:
    started = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        output = process.stdout.read() if process.stdout else ""
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(output)
    return Run(time.perf_counter() - started, usage.ru_maxrss / PER_MEBIBYTE, output)


def compare(commands: dict[str, list[str | Path]]) -> list[Run]:
    """Runs the commands in turn, and gives each one's least time and greatest memory."""
    rounds = [[run(command) for command in commands.values()] for _ in range(ROUNDS)]
    best = []
    for name, runs in zip(commands, zip(*rounds, strict=True), strict=True):
        best.append(Run(min(runs).seconds, max(one.mebibytes for one in runs), runs[0].output))
        print(f"{name:<34} {best[-1].seconds:6.2f} s {best[-1].mebibytes:5.0f} MiB")
    return best


def book(count: int, path: Path) -> Path:
    # In a process of its own, as a child's peak memory starts from its parent's.
    subprocess.run([sys.executable, HERE / "round_trip_data.py", str(count), path], check=True)
    return path


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "target/release/lifesheet"
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        workbook = book(POLICIES, folder / "book.xlsx")
        ours, peer = compare(
            {
                "200,000 policies, xlsx: lifesheet": [program, "calc", workbook],
                "the same: the peer": [
                    sys.executable,
                    HERE / "round_trip_peer.py",
                    workbook,
                    folder / "peer.xlsx",
                ],
            }
        )
        totals = next(line for line in ours.output.splitlines() if line.split()[:2] == ["Total", "200,000"])
        if not math.isclose(float(totals.split()[-1].replace(",", "")), float(peer.output), rel_tol=1e-11):
            sys.exit(f"the total reserves differ: {totals} and {peer.output}")
        print(
            f"{peer.seconds / ours.seconds:.1f} times as fast (target 6, aim 10), with the same total reserve"
        )

        flags: list[str | Path] = ["--table", "sult", "--interest", "4%", "-o", folder / "out.csv"]
        small, large = compare(
            {
                f"{count:,} policies, CSV": [program, "calc", book(count, folder / f"{count}.csv"), *flags]
                for count in (POLICIES, 10 * POLICIES)
            }
        )
        print(f"{large.seconds / small.seconds:.1f} times the time (target 11 at most),", end=" ")
        print(f"{large.mebibytes / small.mebibytes:.2f} times the memory")


if __name__ == "__main__":
    main()
