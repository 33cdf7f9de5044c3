"""Codes inside longer text, such as file names and descriptions."""

import re
from collections.abc import Iterator
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from configurator.catalog.catalog import Catalog
from configurator.catalog.family import LENGTH
from configurator.codes.clean import MAX_CODE_LENGTH, Cleaned, Span, clean
from configurator.codes.read import Reading
from configurator.lists import amounts
from configurator.lists.extent import COUNT, MEASURE, PIECES, STROKE_FOLLOWS, WORD, code_at_front

MAX_MENTIONS = 50  # in one cell

_START = re.compile(r"(?:(?<![^\W_])|(?<=\dX))(?=([A-Z]+))")
_COUNT_BEFORE = re.compile(rf"(?:(?<![\w.,])(\d{{1,6}}) ?{PIECES}[ -]*|^ *(\d{{1,6}}) +)$")
# A figure after any other word may be a stroke, a pitch or a width.
_BEFORE_A_LENGTH = re.compile(r"\w*(RAIL|SCHIENE|GUIDE|GUIDEWAY|LENGTH|L[Ää]NGE|LAENGE)|TO|AUF|X")


class Mention(NamedTuple):
    code: str  # as typed
    reading: Reading
    quantity: int | None
    length: Decimal | None  # that the text around it gives
    notes: tuple[str, ...]  # what was ignored

    def repeats(self, other: "Mention") -> bool:
        """Whether it says nothing that the other does not."""
        mine, theirs = self.reading, other.reading
        same = mine.family is theirs.family and not mine.rest
        return same and mine.values.items() <= theirs.as_it_stands().items()


def mentions(catalog: Catalog, cell: str) -> list[Mention]:
    cleaned = clean(cell)
    text, found = cleaned.text, [*_codes(catalog, cell.replace("\r", "\n"), cleaned)]
    # A count in front belongs to the code after it, and not to the text of the one before.
    ends = [0, *(end for _, end, _ in found)]
    counts = [
        _COUNT_BEFORE.search(text, max(since, start - 20), start)
        for since, (start, _, _) in zip(ends, found, strict=False)
    ]
    fronts = [
        count.start() if count else each[0] for count, each in zip(counts, found, strict=True)
    ]
    result: list[Mention] = []
    for index, ((start, end, reading), count) in enumerate(zip(found, counts, strict=True)):
        until = [*fronts, len(text)][index + 1]
        after = COUNT.search(text[:until], end)
        count = count or (after if after and (after[1] or reading.position.final) else None)
        length = _length(reading, text, end, until)
        understood = [each.span() for each in (count, length) if each]
        around = [(0, start), (end, until)] if index == 0 else [(end, until)]
        mention = Mention(
            cell[slice(*cleaned.span(start, end))],
            reading,
            int(count[1] or count[2]) if count else None,
            amounts.length_mm(length[0]) if length else None,
            (
                *_notes(
                    [cell[slice(*cleaned.span(*span))] for span in _without(around, understood)]
                ),
            ),
        )
        if "://" not in text[:start] or not any(map(mention.repeats, result)):  # a link's target
            result.append(mention)
    return result


def _codes(catalog: Catalog, cell: str, cleaned: Cleaned) -> Iterator[tuple[int, int, Reading]]:
    end = 0
    starts = (found for found in _START.finditer(cleaned.text) if found[1] in catalog.prefixes)
    for found in islice(starts, MAX_MENTIONS):
        typed = cell[cleaned.origin[found.start()] :][:MAX_CODE_LENGTH].partition("\n")[0]
        if found.start() >= end and (
            reading := code_at_front(catalog, clean(typed).text, found[1])
        ):
            end = found.start() + len(reading.cleaned.text)
            yield found.start(), end, reading


def _length(reading: Reading, text: str, start: int, end: int) -> re.Match[str] | None:
    """The one measure after a code, if the code lacks a length and this can only be it."""
    if LENGTH not in reading.family.numbers or LENGTH in reading.values:
        return None
    match [*MEASURE.finditer(text, start, end)]:
        case [found] if amounts.length_mm(found[0]) and not STROKE_FOLLOWS.match(text, found.end()):
            word = re.search(r"(\w+)[ :=.-]*$", text[start : found.start()])
            if not word or found[0].startswith("L") or _BEFORE_A_LENGTH.fullmatch(word[1]):
                return found
    return None


def _without(spans: list[Span], holes: list[Span]) -> list[Span]:
    for low, high in holes:
        spans = [s for a, b in spans for s in ((a, min(b, low)), (max(a, high), b))]
    return [(start, end) for start, end in spans if start < end]


def _notes(ignored: list[str]) -> Iterator[str]:
    rest = []
    for text in ignored:
        if counter := re.match(r"(?:[_:-]\d{1,3}| ?<\d{1,3}>)(?=\.[A-Za-z]|$)", text):
            yield f"{counter[0].strip()!r} was taken for a CAD counter."
            text = text[counter.end() :]
        if WORD.search(text):
            rest.append(repr(text.strip(" _-+,;:()")[:60]))
    if rest:
        yield f"Ignored: {', '.join(rest)}."
