"""One row of a parts list: its codes, with the quantity and length from their columns."""

import re
from collections.abc import Iterable
from decimal import Decimal
from functools import lru_cache, partial

from configurator.catalog.catalog import Catalog
from configurator.catalog.family import LENGTH
from configurator.catalog.intervals import exact
from configurator.codes.clean import MAX_CODE_LENGTH
from configurator.codes.write import write
from configurator.lists import amounts
from configurator.lists.columns import Columns
from configurator.lists.mentions import Mention, mentions
from configurator.operations.arguments import faulty
from configurator.operations.check import check
from configurator.results import Problem, Report
from configurator.wording import figure

_REMEMBERED = 1024  # lists repeat themselves


def warning(rule: str, message: str) -> Problem:
    return Problem(rule=rule, severity="warning", message=message)


class RowChecker:
    def __init__(self, catalog: Catalog, strict: bool) -> None:
        self._catalog = catalog
        self._check = lru_cache(_REMEMBERED)(partial(check, strict=strict, catalog=catalog))
        self._mentions = lru_cache(_REMEMBERED)(partial(mentions, catalog))

    def find(self, cell: str) -> list[Mention]:
        if len(cell) < 3 or cell.isdigit():
            return []
        return (
            self._mentions(cell) if len(cell) <= MAX_CODE_LENGTH else mentions(self._catalog, cell)
        )

    def holds_comma(self, line: str) -> bool:
        """Whether splitting at commas would break a code. A last number can be a column."""
        codes = (each.code for each in self.find(line))
        return any(re.search(r",(?! ?[0-9]+$)", c) and self._check(c).orderable for c in codes)

    def reports(self, cells: list[str], columns: Columns) -> list[Report]:
        """A Report for each code; for a row without one, a single `unrecognized`."""

        def cell(at: int | None) -> str:
            return cells[at].strip() if at is not None and at < len(cells) else ""

        found = [(each, columns.code) for each in self.find(cell(columns.code))]
        if not found and not columns.code_only:
            others = (
                at
                for at in range(len(cells))
                if at not in (columns.code, columns.quantity, columns.length)
            )
            everywhere = ((each, at) for at in others for each in self.find(cells[at]))
            # Beside an order number of its own, half a code is rather prose: "stop for size 9".
            whole = (
                item
                for item in everywhere
                if item[0].reading.position.final
                or not cell(columns.code)
                or cells[item[1]].strip() == item[0].code
            )
            found = [*_once(whole)]
        reports = []
        for mention, at in found:
            notes = [warning("ignored", note) for note in mention.notes]
            if at is not None and columns.code is not None and at != columns.code:
                notes.append(warning("inferred", f"The code is taken from {columns.name(at)}."))
            report = self._with_length(mention, cell(columns.length), columns, notes)
            quantity = _quantity(mention.quantity, cell(columns.quantity), len(found) > 1, notes)
            reports.append(
                report.model_copy(
                    update={"quantity": quantity, "problems": report.problems + notes}
                )
            )
        text = cell(columns.code) or max(map(str.strip, cells), key=len)
        return reports or [self._other_part(text, amounts.quantity(cell(columns.quantity)) or 1)]

    def _other_part(self, text: str, quantity: int) -> Report:
        """Passed through; but a slip of the finger must not pass for a screw."""
        checked = self._check(text) if len(text) <= 40 else None
        slips = [p for p in checked.problems if p.rule == "slip"] if checked else []
        repairs = checked.repairs if checked and slips else []
        return Report(
            input=text, status="unrecognized", quantity=quantity, problems=slips, repairs=repairs
        )

    def _with_length(
        self, mention: Mention, cell: str, columns: Columns, notes: list[Problem]
    ) -> Report:
        report, reading = self._check(mention.code), mention.reading
        if (
            LENGTH not in reading.family.numbers
            or reading.rest
            or faulty(reading.family, reading.values)
        ):
            return report
        lengths: dict[Decimal, str] = {}
        if cell.strip("-–") and columns.length is not None:
            if (listed := amounts.length_mm(cell, columns.length_unit)) is None:
                notes.append(warning("length", f"{cell[:40]!r} is no length, or could be two."))
            elif listed:
                lengths[listed] = f"{cell!r} in {columns.name(columns.length)}"
        if mention.length is not None:
            lengths[mention.length] = "the text beside the code"
        if LENGTH in reading.values:
            lengths[Decimal(reading.values[LENGTH])] = "the code"
        values = reading.as_it_stands()
        if not lengths or reading.family.options.keys() - values.keys() - {LENGTH}:
            return report
        codes = [write(reading.family, values | {LENGTH: exact(length)}).text for length in lengths]
        told = [f"{figure(length)} mm from {origin}" for length, origin in lengths.items()]
        if len(lengths) > 1:
            message = f"The row has more than one length: {', and '.join(told)}."
            notes.append(
                Problem(rule="length", severity="error", message=message, options=[LENGTH])
            )
            repairs = [code for code in codes if self._check(code).orderable]
            return report.model_copy(update={"status": "invalid", "code": None, "repairs": repairs})
        if LENGTH in reading.values:
            return report
        notes.append(warning("inferred", f"The length is {told[0]}."))
        return self._check(codes[0])


def _once(found: Iterable[tuple[Mention, int]]) -> list[tuple[Mention, int | None]]:
    """A code that two cells of a row both name is one part."""
    first: dict[object, int] = {}
    kept: list[tuple[Mention, int | None]] = []
    for mention, at in found:
        key = mention.reading.family.name, *sorted(mention.reading.as_it_stands().items())
        if first.setdefault(key, at) == at:
            kept.append((mention, at))
    return kept


def _quantity(own: int | None, cell: str, shared: bool, notes: list[Problem]) -> int:
    """`own` stands with the code. In a cell that several codes share, it is per set."""
    listed = amounts.quantity(cell) if cell else None
    if cell and listed is None:
        message = f"The quantity {cell[:40]!r} is no whole number, or could be two. It is not used."
        notes.append(warning("quantity", message))
    if listed == 0 or own == 0:
        notes.append(warning("quantity", "The quantity is 0."))
    if own is None or listed is None or (own == listed and not shared):
        return next((count for count in (listed, own) if count is not None), 1)
    if 1 not in (own, listed):
        notes.append(warning("quantity", f"The quantity is taken as {listed} times {own}."))
    return own * listed
