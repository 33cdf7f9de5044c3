"""A product's facts and parts, as a Report shows them."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import lru_cache
from typing import Any, get_args

from configurator.catalog.catalog import Catalog
from configurator.catalog.family import CACHED_PRODUCTS, Family, Link, Values
from configurator.catalog.intervals import OPEN, known
from configurator.catalog.schema import Role
from configurator.codes.write import write
from configurator.results import Part

_ROLES = get_args(Role)


def plain(value: Any) -> Any:
    """An exact value as JSON has it."""
    if type(value) is Decimal:
        number = round(float(value), 9)
        return int(number) if number.is_integer() else number
    return [*map(plain, value)] if type(value) is list else value


def _public(names: Iterable[str], values: Values) -> dict[str, Any]:
    return {name: plain(values[name]) for name in names if name[0] != "_" and known(values[name])}


def _fact_reader(family: Family) -> Callable[[Values], dict[str, Any]]:
    moving = [name for name in family.facts if name not in family.standing_facts and name[0] != "_"]
    options = family.depends_on(family.standing_facts)

    @lru_cache(maxsize=CACHED_PRODUCTS)
    def standing(key: tuple[Any, ...]) -> dict[str, Any]:
        return _public(family.standing_facts, family.settled(dict(zip(options, key, strict=True))))

    return lambda values: _public(moving, values) | standing(family.standing_key(values))


def facts(family: Family, values: Values) -> dict[str, Any]:
    return family.memo("facts", lambda: _fact_reader(family))(values)


def links(
    catalog: Catalog, family: Family, values: Values
) -> Iterator[tuple[Link, Family, dict[str, Any]]]:
    """Each link that applies, with the other family and the options that it settles there."""
    for link in family.links:
        if link.when is None or link.when.run(values) is True:
            other = family.memo(id(link), lambda: catalog.linked(link))  # noqa: B023
            options = {**other.memo("implied", lambda: _implied(other))}  # noqa: B023
            options |= {name: each.run(values) for name, each in link.options.items()}
            yield link, other, {n: value for n, value in options.items() if value is not OPEN}


def _implied(family: Family) -> dict[str, Any]:
    only = {name: [*c.values][0] for name, c in family.choices.items() if len(c.values) == 1}  # noqa: RUF015
    return only | family.unwritten


def parts(catalog: Catalog, family: Family, values: Values) -> list[Part]:
    found = []
    for link, other, options in links(catalog, family, values):
        quantity = link.quantity.run(values)
        if known(quantity):
            found.append(part(link.role, other, options, int(quantity)))
    return sorted(found, key=lambda each: _ROLES.index(each.role))


def part(role: str, family: Family, options: dict[str, Any], quantity: int) -> Part:
    code, complete = write(family, options).text, len(options) == len(family.options)
    return Part(role=role, family=family.name, quantity=quantity, code=code, complete=complete)
