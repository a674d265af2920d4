"""Projects BasicTerm_M with lifesheet and with NumPy, loading excluded, and prints the ratios.

Usage: .venv/bin/pip install -r benches/requirements.txt && .venv/bin/python benches/projection.py DIR
"""

import subprocess
import sys
import timeit
from pathlib import Path
from typing import Any

import numpy as np  # type: ignore[import-not-found, unused-ignore]
from python_calamine import CalamineWorkbook  # type: ignore[import-not-found, unused-ignore]

TARGETS = {"separate": 10, "shared": 100}


def columns(path: Path) -> dict[str, Any]:
    header, *rows = CalamineWorkbook.from_path(path).get_sheet_by_index(0).to_python()
    return {str(name): np.array(cells) for name, cells in zip(header, zip(*rows, strict=True), strict=True)}


def project(rows: Any, terms: Any, sums: Any, mortality: Any, spot: Any) -> float:
    """Works on policy-by-month arrays; `rows` are the entry ages' rows of the mortality table."""
    months = np.arange(12 * terms.max())
    years = months // 12
    deaths = (1 - (1 - mortality) ** (1 / 12))[rows[:, None] + years, np.minimum(years, 5)]
    staying = (1 - np.maximum(0.1 - 0.02 * years, 0.02)) ** (1 / 12)
    in_force = np.ones_like(deaths)
    np.cumprod(((1 - deaths) * staying)[:, :-1], axis=1, out=in_force[:, 1:])
    in_force *= months < 12 * terms[:, None]
    discount = (1 + spot[years]) ** (-months / 12)
    claims = sums * ((in_force * deaths) @ discount)
    annuity = in_force @ discount
    premium = np.round(1.5 * claims / annuity, 2)
    commission = premium * (in_force[:, :12] @ discount[:12])
    expenses = 300 + in_force @ (5 * 1.01 ** (months / 12) * discount)
    return float((premium * annuity - claims - commission - expenses).sum())


def peer(folder: Path) -> tuple[float, float]:
    policies = columns(folder / "model_point_table.xlsx")
    ages, *rates = columns(folder / "mort_table.xlsx").values()
    inputs = (
        (policies["age_at_entry"] - ages[0]).astype(int),
        policies["policy_term"].astype(int),
        policies["sum_assured"],
        np.column_stack(rates),
        columns(folder / "disc_rate_ann.xlsx")["zero_spot"],
    )
    return min(timeit.repeat(lambda: project(*inputs), number=1, repeat=60)), project(*inputs)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    folder = Path(sys.argv[1]).resolve()
    command = ["cargo", "bench", "--quiet", "--bench", "projection", "--", str(folder)]
    lines = subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout.splitlines()
    results = {name: (float(seconds), float(total)) for name, seconds, total in map(str.split, lines)}
    results["numpy"] = peer(folder)
    for name, (seconds, total) in results.items():
        print(f"{name:<9} {seconds * 1e3:8.3f} ms, result {total:,.4f}")
    for name, target in TARGETS.items():
        print(
            f"{name} is {results['numpy'][0] / results[name][0]:.1f} times as fast as NumPy (target {target})"
        )


if __name__ == "__main__":
    main()
