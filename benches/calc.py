"""Times `lifesheet calc` on 10,000 published policies, with live formulas, as a whole process.

Usage: LIFESHEET_SHARED=FOLDER python3 benches/calc.py [PROGRAM]
"""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

RUNS = 5
SECONDS_TARGET, MEBIBYTES_TARGET = 2.0, 200


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else "target/release/lifesheet"
    corpus = Path(os.environ["LIFESHEET_SHARED"], "corpus")
    times = []
    with tempfile.TemporaryDirectory() as scratch:
        command = [program, "calc", str(corpus / "policies_lifelib_term.xlsx"), "--plan", "term"]
        command += ["--table", str(corpus / "us_nchs_2023_total.xlsx"), "--interest", "4%"]
        for _ in range(RUNS):
            started = time.perf_counter()
            subprocess.run([*command, "-o", str(Path(scratch, "out.xlsx"))], check=True, capture_output=True)
            times.append(time.perf_counter() - started)
    # macOS counts bytes where Linux counts kibibytes.
    per_mebibyte = 2**20 if sys.platform == "darwin" else 2**10
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / per_mebibyte
    print(f"median of {RUNS}: {statistics.median(times):.2f} s (target {SECONDS_TARGET} s)")
    print(f"peak memory: {peak:.0f} MiB (target {MEBIBYTES_TARGET} MiB)")


if __name__ == "__main__":
    main()
