"""The rows of a parts list, whatever kind of file it is."""

from collections.abc import Callable, Iterator
from typing import BinaryIO, NamedTuple

from configurator.errors import TooLargeError, UsageError


class Limits(NamedTuple):
    text_bytes: int = 500_000_000
    workbook_bytes: int = 50_000_000
    unpacked_bytes: int = 200_000_000
    cells: int = 10_000_000  # of a sheet, from A1 to its last row and column
    rows: int = 5_000_000


class Line(NamedTuple):
    sheet: str | None
    number: int
    cells: list[str]


class Source(NamedTuple):
    lines: Iterator[Line]  # empty ones too, so that a copy keeps the numbering
    delimiter: str = ","


def open_source(
    file: BinaryIO, name: str, limits: Limits, holds_comma: Callable[[str], bool]
) -> Source:
    """Go by content, not by name. `holds_comma` says if a line has a code with a comma in it."""
    size, _ = file.seek(0, 2), file.seek(0)
    head, _ = file.read(8), file.seek(0)
    workbook = head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if size > (most := limits.workbook_bytes if workbook else limits.text_bytes):
        raise too_large(name, f"{most / 1e6:g} MB")
    if workbook:
        from configurator.lists.workbooks import workbook_lines

        return Source(workbook_lines(file, name, limits))
    from configurator.lists.text import text_source

    return text_source(file, name, holds_comma)


def too_large(name: str, limit: str) -> TooLargeError:
    return TooLargeError(f"{name} is past the limit of {limit}.", field="file")


def unreadable(name: str, reason: str) -> UsageError:
    return UsageError(f"Cannot read {name}: {reason}.", field="file")
