"""What every reader of parts lists gives, and how it refuses."""

from collections.abc import Iterator
from typing import NamedTuple

from configurator.errors import TooLargeError, UsageError


class Limits(NamedTuple):
    text_bytes: int = 500_000_000
    workbook_bytes: int = 50_000_000
    unpacked_bytes: int = 200_000_000
    cells: int = 10_000_000  # of a sheet, from A1 to its last row and column
    rows: int = 5_000_000


class Stored(str):
    """A cell that a workbook holds as a number or a date, so that a copy can hold it so too."""

    value: object


class Line(NamedTuple):
    sheet: str | None
    number: int
    cells: list[str]


class Source(NamedTuple):
    lines: Iterator[Line]  # empty ones too, so that a copy keeps the numbering
    delimiter: str = ","


def too_large(name: str, limit: str) -> TooLargeError:
    return TooLargeError(f"{name} is past the limit of {limit}.", field="file")


def unreadable(name: str, reason: str) -> UsageError:
    return UsageError(f"Cannot read {name}: {reason}.", field="file")
