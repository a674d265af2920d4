"""Checks that the library still has every line of each release's public Rust interface.

With `--record FILE`, it writes today's lines instead, for a new release.
"""

import argparse
import difflib
import sys
from pathlib import Path

from listing import listing
from rustdoc import ROOT, Json, describe_lifesheet

# Marks the lines that notebooks, which build the library with no features, do not have.
WITH_FEATURES = " [with default features]"


def lines_today(descriptions: tuple[Json, Json], released: set[str]) -> tuple[set[str], set[str]]:
    """The lines with the default features, and those with none."""
    unmarked = {line.removesuffix(WITH_FEATURES) for line in released}
    with_features, without = descriptions
    return listing(with_features, unmarked), listing(without, unmarked)


def record(descriptions: tuple[Json, Json], file: Path) -> None:
    with_features, without = lines_today(descriptions, set())
    lines = [line if line in without else line + WITH_FEATURES for line in with_features]
    file.write_text("\n".join(sorted(lines)) + "\n", encoding="utf-8", newline="\n")


def is_kept(descriptions: tuple[Json, Json], file: Path) -> bool:
    released = set(file.read_text(encoding="utf-8").splitlines())
    with_features, without = lines_today(descriptions, released)
    today = (with_features & without) | {line + WITH_FEATURES for line in with_features}
    lost = sorted(released - today)
    added = today - released - {line + WITH_FEATURES for line in released}
    for line in lost:
        print(f"released: {line}")
        for nearest in difflib.get_close_matches(line, added, n=1, cutoff=0.8):
            print(f"   today: {nearest}")
    print(f"{file.relative_to(ROOT)}: {len(lost)} of {len(released)} lines no longer hold")
    return not lost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", type=Path, metavar="FILE")
    new_file = parser.parse_args().record
    if new_file is not None:
        if new_file.exists():
            sys.exit(f"{new_file} exists, and a recording is never replaced; name a new file")
        record(describe_lifesheet(), new_file)
        return
    files = sorted(ROOT.glob("tests/fixtures/release_*/interface.txt"))
    if not files:
        sys.exit("no folder tests/fixtures/release_* has an interface.txt")
    descriptions = describe_lifesheet()
    outcomes = [is_kept(descriptions, file) for file in files]
    if not all(outcomes):
        sys.exit("Released programs would break. Keep the old item, and add the new beside it.")


if __name__ == "__main__":
    main()
