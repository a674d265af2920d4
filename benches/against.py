"""Times this checkout against another, such as a release, with both built and run in turn.

Usage: LIFESHEET_SHARED=FOLDER python benches/against.py CHECKOUT [NAME]...
"""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from round_trip import POLICIES, book

HERE = Path(__file__).parent.parent
ROUNDS = 7
# A shared machine has slow spells that outlast several rounds. Further rounds serve both sides alike.
MOST_ROUNDS = 28
MOST_SLOWER = 1.1
SECONDS = {"s": 1.0, "ms": 1e-3, "µs": 1e-6}
# A time with its unit, or one in seconds with an exponent. Targets and peers' times are left out.
TIME = re.compile(r"(?<!target )(?<!under )(?<!the )(?<![\d.])(\d+\.\d+)(?: ?(s|ms|µs)\b|(e-\d+))")

Programs = dict[str, str]
Times = list[tuple[str, float]]
# A label, the other checkout's time, and ours.
Comparison = tuple[str, float, float]


def build(checkout: Path) -> Programs:
    """The program and each benchmark, by name."""
    command = ["cargo", "build", "--release", "--locked", "--bins", "--bench", "*"]
    command += ["--target-dir", str(checkout.resolve() / "target"), "--message-format", "json"]
    output = subprocess.run(command, cwd=checkout, check=True, stdout=subprocess.PIPE).stdout
    messages = [json.loads(line) for line in output.splitlines()]
    return {one["target"]["name"]: one["executable"] for one in messages if one.get("executable")}


def printed_times(name: str, *arguments: Path) -> Callable[[Programs], Times]:
    def measure(programs: Programs) -> Times:
        output = subprocess.run([programs[name], *arguments], check=True, capture_output=True, text=True)
        return [
            (line[:44], float(number + exponent) * SECONDS.get(unit, 1.0))
            for line in output.stdout.splitlines()
            for number, unit, exponent in TIME.findall(line)
        ]

    return measure


def whole_process(*arguments: str | Path) -> Callable[[Programs], Times]:
    def measure(programs: Programs) -> Times:
        started = time.perf_counter()
        subprocess.run([programs["lifesheet"], "calc", *arguments], check=True, capture_output=True)
        return [("as a whole process", time.perf_counter() - started)]

    return measure


def benchmarks(folder: Path) -> dict[str, Callable[[], Callable[[Programs], Times]]]:
    """Each is prepared only if it is wanted."""
    shared = Path(os.environ["LIFESHEET_SHARED"])
    corpus = shared / "corpus"
    published: list[str | Path] = [corpus / "policies_lifelib_term.xlsx", "--plan", "term"]
    published += ["--table", corpus / "us_nchs_2023_total.xlsx", "--interest", "4%"]
    to_csv: list[str | Path] = ["--table", "sult", "--interest", "4%", "-o", folder / "out.csv"]
    return {
        "round_trip": lambda: whole_process(book(POLICIES, folder / "book.xlsx")),
        "csv": lambda: whole_process(book(POLICIES, folder / "book.csv"), *to_csv),
        "large_csv": lambda: whole_process(book(10 * POLICIES, folder / "large.csv"), *to_csv),
        "calc": lambda: whole_process(*published, "-o", folder / "out.xlsx"),
        "projection": lambda: printed_times("projection", shared / "basicterm"),
        "premiums": lambda: printed_times("premiums"),
        "reserves": lambda: printed_times("reserves"),
        "markov": lambda: printed_times("markov"),
        "lives": lambda: printed_times("lives"),
        "risk": lambda: printed_times("risk"),
        "cells": lambda: printed_times("cells"),
        "import": lambda: printed_times("import"),
    }


def best(rounds: list[Times]) -> Times:
    return [min(times, key=lambda one: one[1]) for times in zip(*rounds, strict=True)]


def is_slower(before: float, now: float) -> bool:
    return before > 0 and now > MOST_SLOWER * before


def compare(measure: Callable[[Programs], Times], theirs: Programs, ours: Programs) -> list[Comparison]:
    """The best time of each side, from as many rounds as it takes to clear a doubt."""
    their_rounds, our_rounds = [], []
    while True:
        for _ in range(ROUNDS):
            their_rounds.append(measure(theirs))
            our_rounds.append(measure(ours))
        pairs = zip(best(their_rounds), best(our_rounds), strict=True)
        found = [(label, before, now) for (_, before), (label, now) in pairs]
        if len(our_rounds) >= MOST_ROUNDS or not any(is_slower(before, now) for _, before, now in found):
            return found


def main() -> None:
    other, *names = sys.argv[1:]
    theirs, ours = build(Path(other)), build(HERE)
    slower = []
    with tempfile.TemporaryDirectory() as scratch:
        known = benchmarks(Path(scratch))
        for name in names or known:
            for label, before, now in compare(known[name](), theirs, ours):
                if before > 0:
                    times = f"{before:10.3g} s{now:10.3g} s{now / before:6.2f}"
                    print(f"{name:<11}{label:<46}{times}", flush=True)
                    slower += [name] if is_slower(before, now) else []
    if slower:
        sys.exit(f"more than a tenth slower: {', '.join(dict.fromkeys(slower))}")


if __name__ == "__main__":
    main()
