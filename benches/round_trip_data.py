"""Writes an invented book of mixed policies, the same on every run.

Usage: python benches/round_trip_data.py POLICIES FILE.xlsx|FILE.csv
"""

import csv
import math
import random
import sys
from collections.abc import Iterator
from pathlib import Path

import xlsxwriter  # type: ignore[import-untyped, import-not-found, unused-ignore]

HEADERS = ["id", "plan", "sex", "age", "sum_assured", "term", "premium_term", "duration"]
PLANS = ["term", "term", "endowment", "endowment", "whole_life", "pure_endowment", "annuity"]

Row = list[str | int | None]


def policies(count: int) -> Iterator[Row]:
    draw = random.Random(1)
    for number in range(count):
        plan, term = draw.choice(PLANS), draw.randint(5, 40)
        is_for_life = plan in ("whole_life", "annuity")
        paying = 1 if plan == "annuity" else draw.choice([term, max(term - 5, 1)])
        age, amount = draw.randint(20, 60), 1000 * draw.randint(10, 1000)
        life: Row = [f"P{number:07}", plan, draw.choice("MF"), age, amount]
        yield [*life, None if is_for_life else term, paying, draw.randint(0, term)]


def write_workbook(count: int, path: Path) -> None:
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Policies")
        sheet.write_row(0, 0, HEADERS)
        for place, row in enumerate(policies(count), 1):
            sheet.write_row(place, 0, row)
        book.add_worksheet("Basis").write_row(0, 0, ["interest", 0.04])
        sheet = book.add_worksheet("Mortality")
        sheet.write_row(0, 0, ["age", "male", "female"])
        for age in range(121):
            rates = [-math.expm1(-0.0004 - level * 1.1**age) for level in (3e-5, 2e-5)]
            sheet.write_row(age + 1, 0, [age, *(rates if age < 120 else [1, 1])])


def main() -> None:
    count, path = int(sys.argv[1]), Path(sys.argv[2])
    if path.suffix == ".xlsx":
        write_workbook(count, path)
        return
    with path.open("w", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(HEADERS)
        writer.writerows(policies(count))


if __name__ == "__main__":
    main()
