"""Codes inside longer text, such as file names and descriptions."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from configurator.catalog.catalog import Catalog
from configurator.catalog.family import LENGTH
from configurator.codes.claims import claim
from configurator.codes.clean import MAX_CODE_LENGTH, clean
from configurator.codes.read import Reading
from configurator.lists import amounts

MAX_MENTIONS = 50  # in one cell

_START = re.compile(r"(?:(?<![^\W_])|(?<=\dX))(?=([A-Z]+))")
_PIECES = r"(?:X|\*|PCS?\b\.?|STK\b\.?|ST[Üü]CK\b)"
_COUNT_BEFORE = re.compile(rf"(?:(?<![\w.,])(\d{{1,6}}) ?{_PIECES}[ -]*|^ *(\d{{1,6}}) +)$")
_COUNT_AFTER = re.compile(rf"(?<=[ (,+])(?:(\d{{1,6}}) ?{_PIECES}(?! ?\d)|[X*] ?(\d{{1,3}})\)? *$)")
_OTHER_UNIT = re.compile(r"(?<=[ (,=/L-])\d[\d.,]*(?: ?(?:CM|M|INCH)|IN)\b")
_LENGTH = re.compile(
    r"(?<![\w.,*])(?:L ?=? ?)?\d[\d.,]*(?: ?(?:MM|CM|M|INCH)|IN)\b|\bL ?=? ?\d+\b(?![.,]\d)"
)
_FILE = re.compile(r"\.[A-Z][A-Z0-9-]{1,9} *$")
_WORD = re.compile(r"[^\W_]+")


class Mention(NamedTuple):
    code: str  # as typed
    reading: Reading
    quantity: int | None
    length: Decimal | None  # that the text around it gives
    notes: tuple[str, ...]  # what was ignored


def mentions(catalog: Catalog, cell: str) -> list[Mention]:
    text, origin = cleaned = clean(cell)
    found = [*_codes(catalog, cell.replace("\r", "\n"), text, origin)]
    result = []
    for index, (start, end, reading) in enumerate(found):
        since = found[index - 1][1] if index else 0
        until = found[index + 1][0] if index + 1 < len(found) else len(text)
        understood = []
        count = _COUNT_BEFORE.search(text, max(since, start - 20), start)
        if index + 1 < len(found) and (
            theirs := _COUNT_BEFORE.search(text, max(end, until - 20), until)
        ):
            until = theirs.start()
        count = count or _COUNT_AFTER.search(text[:until], end)
        if count and (count[1] or count.end() <= start or reading.position.final):
            understood.append(count.span())
        else:
            count = None
        length = None
        if LENGTH in reading.family.numbers and LENGTH not in reading.values:
            lengths = [*_LENGTH.finditer(text, end, until)]
            if len(lengths) == 1 and (length := amounts.length_mm(lengths[0][0])) is not None:
                understood.append(lengths[0].span())
        around = ([(0, start)] if index == 0 else []) + [(end, until)]
        ignored = [cell[slice(*cleaned.span(*span))] for span in _without(around, understood)]
        quantity = int(count[1] or count[2]) if count else None
        code = cell[slice(*cleaned.span(start, end))]
        result.append(Mention(code, reading, quantity, length, (*_notes(ignored),)))
    return result


def _codes(
    catalog: Catalog, cell: str, text: str, origin: Sequence[int]
) -> Iterator[tuple[int, int, Reading]]:
    position = count = 0
    for found in _START.finditer(text):
        start = found.start()
        if start >= position and found[1] in catalog.prefixes and count < MAX_MENTIONS:
            count += 1
            typed = cell[origin[start] :][:MAX_CODE_LENGTH].partition("\n")[0]
            if code := _code(catalog, clean(typed).text, found[1]):
                position = start + code[0]
                yield start, position, code[1]


def _code(catalog: Catalog, text: str, prefix: str) -> tuple[int, Reading] | None:
    """Where the code at the front of a text ends; None for a look-alike."""
    if re.match(r"[0-9A-F]{6,}\b", text):
        return None
    claimed = claim(catalog, text)
    assert claimed is not None
    whole = reading = claimed.readings[0]
    # A count, or a length in other units, is no field, though the grammar would take its digits.
    for pattern in (_COUNT_AFTER, _OTHER_UNIT):
        if (cut := pattern.search(text)) and cut.start() < reading.end:
            reading = reading.before(cut.start())
    while reading.end and _inside_word(text, reading.end):
        reading = reading.before(reading.stubs[-2].start)
    if _FILE.match(text, reading.end) and not reading.position.final:
        finals = [stub.start for stub in reading.stubs if stub.position.final]
        reading = reading.before(finals[-1]) if finals else reading
    if not _convincing(whole, prefix):
        return None
    end = _with_slips(reading, text)
    if end == reading.end and reading.end <= len(prefix) and not reading.position.final:
        return None
    alone = claim(catalog, text[:end])
    return (end, alone.readings[0]) if alone else None


def _inside_word(text: str, at: int) -> bool:
    return text[at - 1].isalnum() and text[at : at + 1].isalnum()


def _convincing(reading: Reading, prefix: str) -> bool:
    """A short prefix needs a listed value after it: TS-2024-001 is somebody's drawing."""
    family, typed = reading.family, reading.values
    later = [name for name in typed if reading.spans[name][1] > len(prefix)]
    if any(
        name in family.choices and not family.choices[name].fault(typed[name]) for name in later
    ):
        return True
    complete = reading.position.final and not reading.rest
    return (len(prefix) > 3 and bool(later)) or (len(prefix) > 2 and complete)


def _with_slips(reading: Reading, text: str) -> int:
    """Take in the words that look like a mistyped part of the code, so that it fails its check."""
    from rapidfuzz.distance import OSA

    choices = reading.family.choices.values()
    values = {
        v.upper() for choice in choices for v in choice.values if len(v) > 1 and not v.isdigit()
    }
    values -= {*reading.family.prefixes}
    end = reading.end
    for word in _WORD.finditer(text, end):
        gap = text[end : word.start()]
        if len(gap) > 3 or gap.strip(" -/"):
            break
        near = any(
            OSA.distance(word[0], value) <= 1 and (len(word[0]) == 2 or len(value) > 2)
            for value in values
        )
        counted = _COUNT_AFTER.match(text, word.start()) or _LENGTH.match(text, word.start())
        figures = not reading.position.final and re.search(r"\d", word[0]) and not counted
        glued = figures and (word[0][0].isdigit() or word.start() == 0 or " " not in gap)
        if not (near or glued):
            break
        end = word.end()
    return end


def _without(spans: list[tuple[int, int]], holes: list[tuple[int, int]]) -> list[tuple[int, int]]:
    for low, high in holes:
        spans = [s for a, b in spans for s in ((a, min(b, low)), (max(a, high), b))]
    return [(start, end) for start, end in spans if start < end]


def _notes(ignored: list[str]) -> Iterator[str]:
    rest = []
    for text in ignored:
        if counter := re.match(r"(?:[_:-]\d{1,3}| ?<\d{1,3}>)(?=\.[A-Za-z]|$)", text):
            yield f"{counter[0].strip()!r} was taken for a CAD counter."
            text = text[counter.end() :]
        if _WORD.search(text):
            rest.append(repr(text.strip(" _-+,;:()")[:60]))
    if rest:
        yield f"Ignored: {', '.join(rest)}."
