"""Where a code ends in longer text, and whether it is a code at all. The text is cleaned."""

import re

from rapidfuzz.distance import OSA

from configurator.catalog.catalog import Catalog
from configurator.codes.claims import claim
from configurator.codes.read import Reading

PIECES = r"(?:X|\*|PCS?\b\.?|STK\b\.?|ST[Üü]CK\b)"
COUNT = re.compile(rf"(?<=[ (,+])(?:(\d{{1,6}}) ?{PIECES}(?! ?\d)|[X*] ?(\d{{1,3}})\)? *$)")
_FIGURE = r"(?:\d{1,2} \d{3}|\d[\d.,]*)"
MEASURE = re.compile(
    rf"(?<![\w.,*])(?:L ?=? ?)?{_FIGURE}(?: ?(?:MM|CM|M|INCH)|IN)\b|\bL ?=? ?\d+\b(?![.,]\d)"
)
STROKE_FOLLOWS = re.compile(r"(?: ?MM)? ?(?:STROKE|TRAVEL|HUB|VERFAHRWEG)\b")
WORD = re.compile(r"[^\W_]+")
# The grammar would take these digits for a field: a count, other units, a stroke, a date.
_NO_FIELDS = (
    COUNT,
    re.compile(r"(?<=[ (,=/L-])\d[\d.,]*(?: ?(?:CM|M|INCH)|IN)\b"),
    re.compile(rf"(?<= )\d[\d.,]*{STROKE_FOLLOWS.pattern}(?![ :=]*\d)"),
    re.compile(r"(?<=[ -])(?:20\d\d-[01]\d-[0-3]\d|[0-3]?\d\.[01]?\d\.(?:20)?\d\d)\b"),
)
_FILE = re.compile(r"\.[A-Z][A-Z0-9-]{1,9} *$")


def code_at_front(catalog: Catalog, text: str, prefix: str) -> Reading | None:
    """The reading of just the code that a text starts with; None for a look-alike."""
    claimed = claim(catalog, text)
    if claimed is None or re.match(r"[0-9A-F]{6,}\b", text):
        return None
    reading = claimed.readings[0]
    if not _convincing(reading, prefix):
        return None
    for pattern in _NO_FIELDS:
        if (cut := pattern.search(text)) and cut.start() < reading.end:
            reading = reading.before(cut.start())
    while reading.end and text[reading.end - 1 : reading.end + 1].isalnum() and text[reading.end :]:
        reading = reading.before(reading.stubs[-2].start)  # it ended inside a word
    if _FILE.match(text, reading.end) and not reading.position.final:
        finals = [stub.start for stub in reading.stubs if stub.position.final]
        reading = reading.before(finals[-1]) if finals else reading  # the rest is a CAD counter
    end = _with_slips(catalog, reading, text)
    if end <= len(prefix) and not reading.position.final:
        return None
    alone = claim(catalog, text[:end])
    return alone.readings[0] if alone else None


def _convincing(reading: Reading, prefix: str) -> bool:
    """A short prefix needs a listed value after it: TS-2024-001 is somebody's drawing."""
    choices, typed = reading.family.choices, reading.values
    later = [name for name in typed if reading.spans[name][1] > len(prefix)]
    if any(name in choices and not choices[name].fault(typed[name]) for name in later):
        return True
    complete = reading.position.final and not reading.rest
    return (len(prefix) > 3 and bool(later)) or (len(prefix) > 2 and complete)


def _with_slips(catalog: Catalog, reading: Reading, text: str) -> int:
    """Take in the words that look like part of the code, so that it fails its check.

    To ignore a mistyped or misplaced suffix would make it another, valid product.
    """
    choices = reading.family.choices.values()
    values = {v.upper() for choice in choices for v in choice.values if v and not v.isdigit()}
    suffixes = {value for value in values if len(value) > 1} - {*reading.family.prefixes}
    end = reading.end
    for word in WORD.finditer(text, end):
        typed, at, gap = word[0], word.start(), text[end : word.start()]
        if typed in catalog.prefixes and at:
            break
        if any(each.match(text, at) for each in (MEASURE, *_NO_FIELDS)):
            continue
        if typed in suffixes and not text.startswith(". ", word.end()):
            end = word.end()
        elif len(gap) <= 3 and not gap.strip(" -/"):
            alike = (s for s in suffixes if len(typed) == 2 or len(s) > 2)
            near = any(OSA.distance(typed, suffix) <= 1 for suffix in alike)
            torn = len(typed) == 1 and any(value.startswith(typed) for value in values)
            hyphened = len(typed) == 1 and typed.isalpha() and gap == "-"
            figures = re.search(r"\d", typed) and (typed[0].isdigit() or " " not in gap)
            unfinished = not reading.position.final or end > reading.end
            if near or torn or hyphened or (figures and unfinished):
                end = word.end()
    return end
