"""The round trip's peer: python-calamine in, NumPy commutation columns, XlsxWriter out in constant memory.

Usage: python benches/round_trip_peer.py IN.xlsx OUT.xlsx
It prints the total reserve.
"""

import sys
from typing import Any

import numpy as np  # type: ignore[import-not-found, unused-ignore]
import xlsxwriter  # type: ignore[import-untyped, import-not-found, unused-ignore]
from python_calamine import CalamineWorkbook  # type: ignore[import-not-found, unused-ignore]


def commutation(rates: Any, interest: float) -> tuple[Any, Any, Any]:
    """D, N and M by sex and age, with a last row of zeros."""
    q = np.pad(rates, ((0, 0), (0, 1)))
    survivors = np.cumprod(np.pad(1 - rates, ((0, 0), (1, 0)), constant_values=1), axis=1)
    d = survivors * (1 + interest) ** -np.arange(q.shape[1])
    n, m = (np.cumsum(terms[:, ::-1], axis=1)[:, ::-1] for terms in (d, d * q / (1 + interest)))
    return d, n, m


def value(headers: list[str], rows: list[Any], rates: Any, interest: float) -> Any:
    def column(name: str) -> list[Any]:
        place = headers.index(name)
        return [row[place] for row in rows]

    d, n, m = commutation(rates, interest)
    last = d.shape[1] - 1
    plan, sums = np.array(column("plan")), np.array(column("sum_assured"))
    sex = (np.array(column("sex")) == "F").astype(int)
    age, paying, duration = (
        np.array(column(name), dtype=int) for name in ("age", "premium_term", "duration")
    )
    end = np.minimum(age + np.array([term or last for term in column("term")], dtype=int), last)
    on_death = np.isin(plan, ["term", "endowment", "whole_life"])
    on_survival, is_annuity = np.isin(plan, ["endowment", "pure_endowment"]), plan == "annuity"

    def values_at(now: Any) -> tuple[Any, Any]:
        benefits = on_death * (m[sex, now] - m[sex, end]) + on_survival * d[sex, end]
        benefits += is_annuity * (n[sex, now] - n[sex, end])
        premiums = n[sex, np.minimum(now, age + paying)] - n[sex, age + paying]
        return sums * benefits / d[sex, now], premiums / d[sex, now]

    single, annuity = values_at(age)
    benefits_now, annuity_now = values_at(age + duration)
    return np.column_stack([single, single / annuity, benefits_now - single / annuity * annuity_now])


def main() -> None:
    book = CalamineWorkbook.from_path(sys.argv[1])
    headers, *rows = book.get_sheet_by_name("Policies").to_python()
    rates = np.array(book.get_sheet_by_name("Mortality").to_python()[1:])[:, 1:].T
    interest = float(str(book.get_sheet_by_name("Basis").to_python()[0][1]))
    names = [str(header) for header in headers]
    results = value(names, rows, rates, interest)
    with xlsxwriter.Workbook(sys.argv[2], {"constant_memory": True, "strings_to_urls": False}) as output:
        sheet = output.add_worksheet("Results")
        sheet.set_column(len(names), len(names) + 2, 14, output.add_format({"num_format": "#,##0.00"}))
        sheet.write_row(0, 0, [*names, "single_premium", "net_premium", "reserve"])
        for place, (row, values) in enumerate(zip(rows, results, strict=True), 1):
            sheet.write_row(place, 0, row + values.tolist())
    print(results[:, 2].sum())


if __name__ == "__main__":
    main()
