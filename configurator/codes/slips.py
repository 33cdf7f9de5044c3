"""What a mistyped code may have meant. These are only ever offered, never applied."""

import itertools
import re
from collections.abc import Iterator
from string import ascii_uppercase

from configurator.catalog.catalog import Catalog
from configurator.catalog.grammar import SEPARATORS
from configurator.codes.clean import Cleaned, letters
from configurator.codes.read import Reading, take

_TWINS = {"O": "0", "0": "O", "I": "1", "L": "1", "1": "L", "S": "5", "B": "8"}
_WORD = re.compile(f"[^{re.escape(SEPARATORS)}]+(?:,[0-9](?![0-9]))?")
# Digits after a single letter stay, since they may be a count, as in W2.
_UNKNOWN_PIECE = re.compile(r"^(?:[0-9][0-9.]*|[A-Z]{2,}[0-9]*|.)", re.DOTALL)


def other_characters(text: str) -> Iterator[str]:
    """The text with look-alike characters exchanged, or with two neighbouring letters swapped."""
    places = [index for index, char in enumerate(text) if char in _TWINS][:24]
    for index in places:
        yield text[:index] + _TWINS[text[index]] + text[index + 1 :]
    head = len(text[: len(text) - len(text.lstrip(ascii_uppercase))].rstrip("O"))
    yield text[:head] + re.sub("(?<![A-HJ-NP-Z])[OI]+(?![A-Z])|(?<=[0-9])O", _digits, text[head:])
    for index, (a, b) in enumerate(itertools.pairwise(text[:40])):
        if a != b and a.isalnum() and b.isalnum() and not (a + b).isdigit():
            yield text[:index] + b + a + text[index + 2 :]


def _digits(found: re.Match[str]) -> str:
    return found[0].replace("O", "0").replace("I", "1")


def other_prefixes(catalog: Catalog, cleaned: Cleaned) -> Iterator[str]:
    """The text with each known prefix that is one slip away from its own."""
    from rapidfuzz.distance import OSA

    typed = letters(cleaned)
    if len(typed) > 1:
        near = [p for p in catalog.prefixes if OSA.distance(p, typed, score_cutoff=1) == 1]
        for prefix in sorted(
            near, key=lambda p: (sorted(p) != sorted(typed), len(p) != len(typed))
        ):
            yield prefix + cleaned.text[len(typed) :]


def salvage(reading: Reading) -> Reading:
    """Read on after a syntax fault: give each further word to an open option that has it."""
    family, text = reading.family, reading.cleaned.text
    assert family.grammar is not None
    found = reading.before_fault()
    terminals = family.grammar.fields
    for word in _WORD.findall(text, found.end):
        while word:
            fitting = [
                (match.end(), -order, name, match[0])
                for order, name in enumerate(family.options)
                if name not in found.values and name not in found.either
                for terminal in terminals
                if terminals[terminal] == name
                and (match := family.grammar.patterns[terminal].match(word))
                and not (match[0][-1].isdigit() and word[match.end() :][:1].isdigit())
                and (name in family.numbers or family.choices[name].meanings(match[0]))
            ]
            if fitting:
                _, _, name, piece = max(fitting)
                take(found, name, piece)
                word = word[len(piece) :]
            else:
                word = _UNKNOWN_PIECE.sub("", word)
    return found
