"""Reading and comparing the outputs of cells."""

import re
from pathlib import Path

import nbformat

ROOT = Path(__file__).resolve().parents[2]
NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))
NUMBER = re.compile(r"([-−]?\d+(?:,\d{3})*(?:\.\d+)?(?:e-?\d+)?)")


def read(path):
    return nbformat.read(path, as_version=4)


def faults(cell):
    """evcxr reports an error passed up with `?`, and a panic, only on standard error.

    The cells kernel shows a failure as a display that is marked in its metadata.
    """
    return [
        output.get("text")
        or output.get("data", {}).get("text/plain")
        or "\n".join(output.traceback)
        or output.evalue
        for output in cell.outputs
        if output.output_type == "error"
        or output.get("name") == "stderr"
        or "lifesheet" in output.get("metadata", {})
    ]


def forms(cell):
    """What the cell shows, by MIME type."""
    shown = [output.get("data", {}) for output in cell.outputs]
    kinds = {mime for data in shown for mime in data}
    return {mime: "\n".join(data[mime] for data in shown if mime in data) for mime in kinds}


def pieces(text):
    text = re.sub(r" \\times 10\^\{(-?\d+)\}", r"e\1", text.replace("{,}", ","))
    return NUMBER.split(" ".join(text.split()))


def is_close(one, other):
    """Eight digits are shown, and the last of five or more may differ from one platform to another."""
    a, b = (float(number.replace(",", "").replace("−", "-")) for number in (one, other))
    size = max(abs(a), abs(b))
    last_place = 10.0 ** -max(len(number.partition(".")[2]) for number in (one, other))
    rounding = last_place if last_place < 1 and size >= 1e4 * last_place and "e" not in one + other else 0
    return abs(a - b) <= 1e-10 + max(2e-7 * size, 1.01 * rounding)


def same(one, other):
    """Whether two outputs have the same words, and the same numbers within a tolerance."""
    ones, others = pieces(one), pieces(other)
    return ones[::2] == others[::2] and all(map(is_close, ones[1::2], others[1::2]))
