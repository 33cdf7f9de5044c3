"""Which family a code belongs to."""

from typing import NamedTuple

from configurator.catalog.catalog import Catalog
from configurator.codes.clean import clean, letters, quantities
from configurator.codes.read import Reading, read


class Claim(NamedTuple):
    quantity: int
    readings: list[Reading]  # the best; more than one if families read it equally well


def claim(catalog: Catalog, typed: str) -> Claim | None:
    """Read a code with the grammars that its first letters call for, and no others."""
    for quantity, cleaned in quantities(clean(typed)):
        if names := catalog.prefixes.get(letters(cleaned)):
            readings = [read(catalog.family(name), cleaned) for name in names]
            if len(readings) > 1:
                best = max(map(_merit, readings))
                readings = [reading for reading in readings if _merit(reading) == best]
            return Claim(quantity, readings)
    return None


def _merit(reading: Reading) -> tuple[int, bool, int]:
    position = reading.position
    return reading.end, position.final, -len(position.required or ())
