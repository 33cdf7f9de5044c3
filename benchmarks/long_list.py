"""A million rows through `bom`, against a hundredth of them: memory must not grow with the list.

python benchmarks/long_list.py
"""

import sys
import tempfile
from functools import partial
from pathlib import Path

from measure import agree, python, report, timed

ROWS = 1_000_000


def run(rows: int, folder: Path) -> tuple[float, float]:
    """Every tenth row has a code that is new to the caches; the rest repeat, as real lists do."""
    source, usual = folder / "list.csv", ["KWEM 9 LD G1 V1", "TKDM 9 G1/220", "M3x8 DIN 912"]
    with source.open("w") as file:
        file.write("Pos;Qty;Part number\n")
        for row in range(rows):
            code = (
                usual[row % 3] if row % 10 else f"TK-01-15-{1 + row % 7}-{600 + row // 10 % 3391}"
            )
            file.write(f"{row};2;{code}\n")
    command = ["-m", "configurator", "bom", str(source), "--out", str(folder / "checked.csv")]
    seconds, process = timed(partial(python, command))
    with (folder / "checked.csv").open() as checked:
        agree(sum(1 for _ in checked), rows + 1, "rows written")
    return seconds, process.peak_mb


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        (_, few), (seconds, many) = (run(rows, Path(scratch)) for rows in (ROWS // 100, ROWS))
    detail = f"{many:.0f} MB against {few:.0f} MB; {ROWS:,} rows took {seconds:.0f} s"
    flat = report("peak memory for a hundred times the rows", detail, many / few, most=2)
    sys.exit(not (flat and many < 200))
