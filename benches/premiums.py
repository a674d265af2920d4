"""Prices 1,800 term policies with lifesheet and with two peers, and prints the ratios.

Usage: scripts/bench premiums
"""

import math
import subprocess
import time
import timeit
from collections.abc import Callable

import pyliferisk  # type: ignore[import-untyped, import-not-found, unused-ignore]
from actuarialmath import SULT  # type: ignore[import-untyped, import-not-found, unused-ignore]

POLICIES = [(age, term) for age in range(20, 70) for term in range(5, 41)]
TARGETS = [("bulk", "pyliferisk", 10), ("quantity", "actuarialmath", 200)]


def measure(total: Callable[[], float]) -> tuple[float, float]:
    best, end = math.inf, time.perf_counter() + 3
    while time.perf_counter() < end:
        best = min(best, timeit.timeit(total, number=1))
    return best / len(POLICIES), total()


def peers() -> dict[str, tuple[float, float]]:
    hazards = [0.00022 + 2.7e-6 * 1.124**age * 0.124 / math.log(1.124) for age in range(130)]
    table = pyliferisk.Actuarial(nt=[0, *(-1000 * math.expm1(-hazard) for hazard in hazards)], i=0.05)
    life = SULT(i=0.05)
    cover, annuity = pyliferisk.Axn, pyliferisk.aaxn
    return {
        "pyliferisk": measure(lambda: sum(cover(table, x, n) / annuity(table, x, n) for x, n in POLICIES)),
        "actuarialmath": measure(lambda: sum(life.net_premium(x, t=n) for x, n in POLICIES)),
    }


def main() -> None:
    command = ["cargo", "bench", "--quiet", "--bench", "premiums"]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    results = {name: (float(seconds), float(total)) for name, seconds, total in map(str.split, lines)}
    results |= peers()
    for name, (seconds, total) in results.items():
        print(f"{name:<14} {seconds * 1e6:10.4f} µs a premium, sum {total:.10f}")
    for ours, peer, target in TARGETS:
        print(
            f"{ours} is {results[peer][0] / results[ours][0]:.1f} times as fast as {peer} (target {target})"
        )


if __name__ == "__main__":
    main()
