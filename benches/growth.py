"""Runs each workload at one size and at ten times that size, under a cap of 1 GiB of memory.

Usage: python benches/growth.py [PROGRAM]
"""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import xlsxwriter  # type: ignore[import-untyped, import-not-found, unused-ignore]
from round_trip import HERE, Run, run

ROUNDS = 3
MOST_TIMES = 12
# This counts what the program writes to, and not the addresses that it only reserves.
CAPPED = ["sh", "-c", 'ulimit -d 1048576 && exec "$0" "$@"']

Arguments = list[str | Path]


def cells(path: Path, formulas: list[str]) -> Arguments:
    with xlsxwriter.Workbook(path) as workbook:
        sheet = workbook.add_worksheet("Cells")
        sheet.write_row(0, 0, ["name", "formula"])
        for row, formula in enumerate(formulas, 1):
            sheet.write_row(row, 0, [f"cell_{row}", formula])
    return ["calc", path, "-o", path.with_name("out.xlsx")]


def policies(path: Path, count: int) -> Arguments:
    rows = [f"endowment,{20 + k % 400 / 10 + 0.05:.2f},{10 + k % 20},1000,12" for k in range(count)]
    path.write_text("\n".join(["plan,age,term,sum_assured,frequency", *rows]))
    return ["calc", path, "--table", "sult", "--interest", "4%", "-o", path.with_name("out.xlsx")]


def workloads(folder: Path) -> dict[str, tuple[int, Callable[[int], Arguments]]]:
    """Each has its smaller size, and the arguments for a size."""
    book = folder / "in.xlsx"

    def spread(count: int) -> str:
        return f"sum(annuity_due(20+0.001*(1..{count})))"

    def growing(count: int) -> list[str]:
        return [f"annuity_due({20 + k % 60},m=12,growth={1 + k % 7}%)" for k in range(count)]

    def chain(count: int) -> list[str]:
        later = [f"cell_{k} * (1 + interest / 365)" for k in range(1, count)]
        return ["insurance(40.5, m=continuous)", *later]

    def select(count: int) -> list[str]:
        return [f'insurance({18 + k % 33},term={1 + k // 33},since=0,table="sssm")' for k in range(count)]

    def rate_book(count: int) -> list[str]:
        rate = 'gross_premium(policy(cell_1,"term",1000,term=cell_2,frequency=12,table="gerber"))'
        return ["40", "20", rate, f"data_table(cell_3,cell_1=20..60,cell_2=1..{count // 41})"]

    return {
        "annuities at fractional ages, in eval": (1000, lambda count: ["eval", spread(count)]),
        "the same, in calc": (1000, lambda count: cells(book, [spread(count)])),
        "growing monthly annuities, in eval": (100, lambda count: ["eval", *growing(count)]),
        "growing monthly annuities, in calc": (100, lambda count: cells(book, growing(count))),
        "cells in a chain": (2500, lambda count: cells(book, chain(count))),
        "values with a table argument": (33, lambda count: cells(book, select(count))),
        "rates in a data table": (123, lambda count: cells(book, rate_book(count))),
        "policies at fractional ages": (2000, lambda count: policies(folder / "in.csv", count)),
    }


def best(program: str, arguments: Arguments) -> Run:
    return min(run([*CAPPED, program, *arguments]) for _ in range(ROUNDS))


def main() -> None:
    program = sys.argv[1] if len(sys.argv) > 1 else str(HERE.parent / "target/release/lifesheet")
    too_slow = []
    with tempfile.TemporaryDirectory() as scratch:
        for name, (size, arguments) in workloads(Path(scratch)).items():
            small, large = best(program, arguments(size)), best(program, arguments(10 * size))
            times = large.seconds / small.seconds
            print(
                f"{size:>5} {name:<40}{small.seconds:6.2f} s{small.mebibytes:5.0f} MiB; ten times as many:"
                f"{large.seconds:6.2f} s{large.mebibytes:5.0f} MiB, {times:.1f} times as long",
                flush=True,
            )
            too_slow += [name] if times > MOST_TIMES else []
        with_formulas = policies(Path(scratch) / "in.csv", 10_000)
        ratio = best(program, with_formulas).seconds / best(program, [*with_formulas, "--values"]).seconds
        print(f"10,000 policies at fractional ages take {ratio:.1f} times as long as with --values")
    if too_slow:
        sys.exit(f"more than {MOST_TIMES} times as long: {'; '.join(too_slow)}")


if __name__ == "__main__":
    main()
