"""One row of a parts list: its codes, with the quantity and length from their columns."""

import re
from decimal import Decimal
from functools import lru_cache, partial

from configurator.catalog.catalog import Catalog
from configurator.catalog.family import LENGTH
from configurator.catalog.intervals import exact
from configurator.codes.clean import MAX_CODE_LENGTH
from configurator.codes.write import write
from configurator.lists import amounts
from configurator.lists.columns import Columns, cell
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

    def find(self, text: str) -> list[Mention]:
        if len(text) < 3 or text.isdigit():
            return []
        return (
            self._mentions(text) if len(text) <= MAX_CODE_LENGTH else mentions(self._catalog, text)
        )

    def holds_comma(self, line: str) -> bool:
        """Whether splitting at commas would break a code. A last number can be a column."""
        codes = (each.code for each in self.find(line))
        return any(re.search(r",(?! ?[0-9]+$)", c) and self._check(c).orderable for c in codes)

    def reports(self, cells: list[str], columns: Columns) -> list[Report]:
        """A Report for each code; for a row without one, a single `unrecognized`."""
        found, asides = self._codes(cells, columns)
        reports = []
        for mention, at in found:
            notes = [warning("ignored", note) for note in (*mention.notes, *asides)]
            if columns.code not in (None, at):
                notes.append(warning("inferred", f"The code is taken from {columns.name(at)}."))
            report = self._with_length(
                mention, _listed_length(mention, cells, columns, notes), notes
            )
            quantity = _quantity(
                mention.quantity, _listed_quantity(cells, columns, notes), len(found) > 1, notes
            )
            reports.append(
                report.model_copy(
                    update={"quantity": quantity, "problems": report.problems + notes}
                )
            )
        text = cell(cells, columns.code) or max(map(str.strip, cells), key=len)
        return reports or [
            self._other_part(text, amounts.quantity(cell(cells, columns.quantity)) or 1)
        ]

    def _codes(
        self, cells: list[str], columns: Columns
    ) -> tuple[list[tuple[Mention, int]], list[str]]:
        """The codes to check, each with its column; and notes on those that prose only names."""
        found, asides = [], []
        if columns.code is not None:
            found = [(each, columns.code) for each in self.find(cell(cells, columns.code))]
        listed, numbered = bool(found), bool(cell(cells, columns.code))
        for at in () if columns.code_only else range(len(cells)):
            taken = at in (columns.code, columns.quantity, columns.length)
            for mention in [] if taken else self.find(cells[at]):
                if any(mention.repeats(other) for other, where in found if where != at):
                    continue
                whole = mention.reading.position.final
                alone = not any(each.notes for each in self.find(cells[at]))
                if alone or (not listed and (whole or not numbered)):
                    found.append((mention, at))
                elif whole:
                    asides.append(f"{mention.code!r} in {columns.name(at)} is not checked.")
        return found, asides

    def _other_part(self, text: str, quantity: int) -> Report:
        """Passed through; but a slip of the finger must not pass for a screw."""
        report = Report(input=text, status="unrecognized", quantity=quantity)
        if len(text) <= 40 and (checked := self._check(text)).family is None:
            report.problems = [problem for problem in checked.problems if problem.rule == "slip"]
            report.repairs = checked.repairs
        return report

    def _with_length(
        self, mention: Mention, lengths: dict[Decimal, str], notes: list[Problem]
    ) -> Report:
        """`lengths` are those found for it so far, each with where it stood."""
        report, reading = self._check(mention.code), mention.reading
        family, values = reading.family, reading.as_it_stands()
        if mention.length is not None:
            lengths[mention.length] = "the text beside the code"
        if not lengths or reading.rest or faulty(family, values):
            return report
        if family.options.keys() - values.keys() - {LENGTH}:
            notes.append(warning("length", "The length is not used while other fields are open."))
            return report
        if LENGTH in reading.values:
            lengths[Decimal(reading.values[LENGTH])] = "the code"
        codes = [write(family, values | {LENGTH: exact(length)}).text for length in lengths]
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


def _listed_length(
    mention: Mention, cells: list[str], columns: Columns, notes: list[Problem]
) -> dict[Decimal, str]:
    text = cell(cells, columns.length)
    if (
        columns.length is None
        or not text.strip("-–")
        or LENGTH not in mention.reading.family.numbers
    ):
        return {}
    length, where = amounts.length_mm(text, columns.length_unit), columns.name(columns.length)
    if amounts.unit(unit := cell(cells, columns.unit)) not in (None, columns.length_unit):
        notes.append(
            warning("length", f"{text[:40]!r} in {where} is not used: the row's unit is {unit}.")
        )
    elif length is None:
        notes.append(warning("length", f"{text[:40]!r} in {where} is not clearly a length."))
    elif length:
        return {length: f"{text!r} in {where}"}
    return {}


def _listed_quantity(cells: list[str], columns: Columns, notes: list[Problem]) -> int | None:
    if columns.quantity is None:
        return None
    text, unit = cell(cells, columns.quantity), cell(cells, columns.unit)
    measured = amounts.unit(unit) and not cell(cells, columns.length)
    if measured or (count := amounts.quantity(text)) is None:
        typed = f"{text[:40]} {unit if measured else ''}".strip()
        notes.append(
            warning("quantity", f"The quantity {typed!r} is not clearly a count, and is not used.")
        )
        return None
    return count


def _quantity(own: int | None, listed: int | None, shared: bool, notes: list[Problem]) -> int:
    """`own` stands with the code. In a row that several codes share, it is per set."""
    if listed == 0 or own == 0:
        notes.append(warning("quantity", "The quantity is 0."))
    if own is None or listed is None or (own == listed and not shared):
        return next((count for count in (listed, own) if count is not None), 1)
    if 1 not in (own, listed):
        notes.append(warning("quantity", f"The quantity is taken as {listed} times {own}."))
    return own * listed
