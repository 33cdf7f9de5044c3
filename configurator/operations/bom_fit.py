"""Checks across the rows of a list: do its carriages fit its rails?"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from configurator.catalog.catalog import Catalog
from configurator.catalog.family import Family
from configurator.operations.facts import links
from configurator.results import Problem, Report
from configurator.wording import listed

_NAMED_ROWS = 5


@dataclass
class _Part:
    """All rows with the same choices. Lengths are left out, so a long list needs little memory."""

    family: Family
    choices: dict[str, Any]
    code: str
    rows: list[str] = field(default_factory=list)
    count: int = 0

    def __str__(self) -> str:
        more = [f"{self.count - len(self.rows)} more"] if self.count > len(self.rows) else []
        return f"{self.code} ({'row' if self.count == 1 else 'rows'} {listed(self.rows + more)})"


class Fit:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._parts: dict[object, _Part] = {}

    def add(self, report: Report, row: str) -> None:
        if report.family is None or report.status == "invalid":
            return
        family = self._catalog.family(report.family)
        if family.kind != "rail" and not family.links:
            return
        key = family.name, *map(report.options.get, family.choices)
        if (part := self._parts.get(key)) is None:
            typed = {n: value for n, value in report.options.items() if n in family.choices}
            unwritten = {n: v for n, v in family.unwritten.items() if n not in report.missing}
            part = self._parts[key] = _Part(family, unwritten | typed, report.code or report.input)
        part.count += 1
        part.rows += [row] if part.count <= _NAMED_ROWS else []

    def problems(self) -> Iterator[Problem]:
        rails = [part for part in self._parts.values() if part.family.kind == "rail"]
        offered = [(rail.family, rail.choices) for rail in rails]
        needs: list[tuple[_Part, list[tuple[Family, dict[str, Any]]]]] = []
        for part in self._parts.values():
            found = [*links(self._catalog, part.family, part.family.settled(part.choices))]
            offered += [
                (other, options)
                for link, other, options in found
                if link.role == "component" and other.kind == "rail"
            ]
            ways = [
                (other, {name: options[name] for name in link.needs if name in options})
                for link, other, options in found
                if link.role == "rail"
            ]
            needs += [(part, ways)] if ways else []
        for part, ways in needs:
            if any(
                f is other and not _differing(way, have)
                for other, way in ways
                for f, have in offered
            ):
                continue
            # Spare carriages are fine; a rail of their own maker that does not fit is not.
            if near := [rail for rail in rails if rail.family.maker == part.family.maker]:
                yield _mismatch(part, ways[0], near)


def _differing(needed: dict[str, Any], have: dict[str, Any]) -> list[str]:
    return [name for name, value in needed.items() if have.get(name, value) != value]


def _mismatch(part: _Part, way: tuple[Family, dict[str, Any]], rails: list[_Part]) -> Problem:
    family, needed = way
    rail = min(rails, key=lambda r: (r.family is not family, len(_differing(needed, r.choices))))
    names = _differing(needed, rail.choices) if rail.family is family else []
    wants, has = (family.describe({n: of[n] for n in names}) for of in (needed, rail.choices))
    detail = (
        f"It needs {wants}, but {rail} has {has}."
        if names
        else f"It needs a {family.name.upper()}, not {rail}."
    )
    message = f"No rail in the list fits {part}. {detail}"
    source = part.family.full_title
    return Problem(
        rule="rail-mismatch", severity="error", message=message, options=names, source=source
    )
