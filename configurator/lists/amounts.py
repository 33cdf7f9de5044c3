"""Lengths and quantities as people write them in lists."""

import re
from decimal import Decimal

_MM_IN = {"mm": Decimal(1), "cm": Decimal(10), "m": Decimal(1000), "in": Decimal("25.4")}
_UNIT_NAMES = {
    "mm": "mm|millimet(er|re)s?",
    "cm": "cm|[cz]entimet(er|re)s?",
    "m": "m|met(er|re)s?|lfm",
    "in": "in|inch(es)?|zoll",
}
_LENGTH = re.compile(r"(?:l ?=? ?)?([0-9][0-9.,'’ ]{0,15}?) ?(mm|cm|m|in|inch)?")
_QUANTITY = re.compile(r"x? ?([0-9][0-9.,'’ ]{0,11}?) ?(?:x|×|pcs?|pieces?|stk|stück|st|ea)?\.?")
_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,'’ ])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,]([0-9]+))?")


def _tidy(text: str) -> str:
    return " ".join(text.lower().split()).lstrip("'")


def _number(text: str) -> Decimal | None:
    """One mark before three digits is taken as decimal here; callers know better."""
    if re.fullmatch(r"[0-9]+([.,][0-9]+)?", text):
        return Decimal(text.replace(",", "."))
    if grouped := _GROUPED.fullmatch(text):
        whole = text[: grouped.start(2) - 1] if grouped[2] else text
        return Decimal(f"{whole.replace(grouped[1], '')}.{grouped[2] or 0}")
    return None


def unit(text: str) -> str | None:
    """The unit of length that a text names."""
    name = _tidy(text).strip("[]().").removeprefix("in ")
    return next((each for each, names in _UNIT_NAMES.items() if re.fullmatch(names, name)), None)


def length_mm(text: str, usual: str = "mm") -> Decimal | None:
    """None if the text is no length, or could be two."""
    if not (found := _LENGTH.fullmatch(_tidy(text))) or (number := _number(found[1])) is None:
        return None
    meant = unit(found[2] or "") or usual
    if _THOUSANDS.fullmatch(found[1]) and meant == "mm":
        # No rail is 1.2 mm long, so 1.200 is 1200. But 300.000 is 300, as no rail is 300 m.
        return number * 1000 if number < 10 else number if number >= 100 else None
    return number * _MM_IN[meant]


def quantity(text: str) -> int | None:
    """None if the text is no whole number, or could be two, as 2.000 could."""
    if not (found := _QUANTITY.fullmatch(_tidy(text))) or (number := _number(found[1])) is None:
        return None
    if _THOUSANDS.fullmatch(found[1]):
        return None if number == int(number) else int(number * 1000)
    return int(number) if number == int(number) else None
