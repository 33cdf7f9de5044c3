"""A load case as a condition that the solver can put on options."""

from functools import lru_cache
from typing import Any

from configurator.catalog.family import CARRIAGES, LENGTH, Family, Values
from configurator.catalog.intervals import BINARY, OPEN, Interval, bounds
from configurator.loads.assess import strength, strength_facts
from configurator.loads.case import LoadCase
from configurator.loads.limits import TRAVEL_FACTS, travel


def load_options(family: Family) -> tuple[str, ...]:
    """The options that can have a say in a verdict."""
    if family.load is None:
        return ()
    needed = family.depends_on((*strength_facts(family), *TRAVEL_FACTS))
    return family.in_order((*needed, *({CARRIAGES, LENGTH} & family.numbers.keys())))


class Demand:
    """Allows the products that do not fail; or, if they `must_pass`, those that pass."""

    def __init__(self, family: Family, case: LoadCase, must_pass: bool) -> None:
        self.case, self.options = case, load_options(family)
        self._family, self._must_pass = family, must_pass
        self._counted = CARRIAGES in self.options
        self._names = [n for n in family.depends_on(strength_facts(family)) if n != CARRIAGES]
        self._verdicts: dict[tuple[Any, ...], bool] = {}

    def allows(self, values: Values, strict: bool) -> Any:
        reaches = self._reaches(values)
        key = [values[name] for name in self._names]
        if reaches is False or any(isinstance(value, Interval) for value in key):
            return reaches and OPEN
        low, high = map(int, bounds(values[CARRIAGES])) if self._counted else (1, 1)
        if not any(self._bears(key, count) for count in range(low, high + 1)):
            return False
        return reaches if low == high else OPEN

    def _reaches(self, values: Values) -> Any:
        found = travel(self._family, values, self.case) if self._family.load else None
        if found is None:
            return True
        if self._must_pass and not found.exact:
            return False
        reaches = BINARY[">="](found.available, found.needed)
        return not self._must_pass if reaches is None else reaches

    def _bears(self, key: list[Any], count: int) -> bool:
        if (bears := self._verdicts.get((*key, count))) is None:
            options = dict(zip(self._names, key, strict=True))
            options |= {CARRIAGES: count} if self._counted else {}
            verdict = strength(self._family, self._family.settled(options), self.case).verdict
            bears = verdict == "pass" if self._must_pass else verdict != "fail"
            self._verdicts[*key, count] = bears
        return bears


# Equal load cases get the same object, so that the solver's caches recognise them.
demand = lru_cache(maxsize=256)(Demand)
