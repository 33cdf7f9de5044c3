"""Minimal reasons: which choices, and which rules, leave no product."""

from collections.abc import Callable, Generator, Sequence
from typing import NamedTuple, TypeVar

import numpy as np

from configurator.catalog.family import Rule
from configurator.solver.elimination import eliminate
from configurator.solver.numbers import Condition
from configurator.solver.relations import Array, Relation, TooManyRowsError, domain, relation
from configurator.solver.space import LOAD, Given, Space

T = TypeVar("T")
Blocked = tuple[str, str]  # an option and a value

# How many rules one explainer may join, over all its trials. Only industrial models get there.
MAX_EFFORT = 20_000


class Reason(NamedTuple):
    """Nothing can be taken from it without the clash going away."""

    given: tuple[str, ...]  # options, and perhaps LOAD
    rules: tuple[Rule, ...] | None  # None: tracing them was past MAX_EFFORT


def _shrink(items: Sequence[T]) -> Generator[tuple[T, ...], bool, tuple[T, ...]]:
    """Find a minimal part of items that clash, preferring early ones.

    It yields parts, and is sent whether each clashes; so many searches can share one pass.
    """
    kept: tuple[T, ...] = ()
    while items and not (yield kept):
        low, high = 0, len(items)  # with `kept`, the first `high` clash and the first `low` do not
        while high - low > 1:
            middle = min(2 * low + 1, (low + high) // 2)
            if (yield (*kept, *items[:middle])):
                high = middle
            else:
                low = middle
        kept, items = (*kept, items[low]), items[:low]
    return kept


def minimal(items: Sequence[T], clashes: Callable[[tuple[T, ...]], bool]) -> tuple[T, ...]:
    search = _shrink(items)
    try:
        part = next(search)
        while True:
            part = search.send(clashes(part))
    except StopIteration as done:
        return tuple(done.value)


class _OutOfEffortError(Exception):
    pass


class Explainer:
    def __init__(self, space: Space, given: Given) -> None:
        self._space = space
        # The load comes last, so that a rule is blamed where a rule would do.
        self._given = dict(sorted(given.items(), key=lambda item: item[0] == LOAD))
        self._effort = 0
        self._survivors: dict[object, set[str]] = {}
        self._traced: dict[object, list[tuple[Rule, ...]]] = {}

    def conflict(self) -> Reason:
        """Why what is given has no product."""
        space, given = self._space, self._given
        names = minimal([*given], lambda part: not space.feasible({n: given[n] for n in part}))
        return self._reason(names, None, "")

    def blocked(self, values: Sequence[Blocked]) -> dict[Blocked, Reason]:
        """Why each value has no product, given the other options."""
        found = self._minimal_choices(values)
        return {each: self._reason(found[each], *each) for each in values}

    def _minimal_choices(self, values: Sequence[Blocked]) -> dict[Blocked, tuple[str, ...]]:
        searches = {each: _shrink([n for n in self._given if n != each[0]]) for each in values}
        answers: dict[Blocked, bool | None] = dict.fromkeys(values)
        found = {}
        possible: dict[frozenset[str], Array] = {}
        while answers:
            asked = {}
            for each, answer in answers.items():
                try:
                    asked[each] = frozenset(searches[each].send(answer))  # type: ignore[arg-type]
                except StopIteration as done:
                    found[each] = done.value
            new = [part for part in dict.fromkeys(asked.values()) if part not in possible]
            possible |= dict(zip(new, self._space.scenarios(self._given, new), strict=True))
            answers = {e: not possible[part][self._space.slot(*e)] for e, part in asked.items()}
        return found

    def _reason(self, names: Sequence[str], option: str | None, value: str) -> Reason:
        names = tuple(name for name in self._given if name in names)

        def clashes(rules: Sequence[Rule]) -> bool:
            key = names, option, frozenset(rules)
            if key not in self._survivors:
                self._survivors[key] = self._survive(rules, names, option)
            return value not in self._survivors[key]

        # What blocks one value mostly blocks its neighbours too.
        traced = self._traced.setdefault((names, option), [])
        try:
            suspects = next(filter(clashes, traced), None) or self._suspects(names, option, clashes)
            rules = minimal(suspects, clashes)
        except (_OutOfEffortError, TooManyRowsError):
            return Reason(names, None)
        if rules not in traced:
            traced.append(rules)
        return Reason(names, tuple(r for r in self._space.family.rules if r in rules))

    def _suspects(
        self, names: Sequence[str], option: str | None, clashes: Callable[[Sequence[Rule]], bool]
    ) -> Sequence[Rule]:
        """One rule that does it alone, or else all rules, the closest first."""
        involved = {*names, *filter(None, [option])}
        rules = sorted(
            self._space.choice_rules + self._space.number_rules,
            key=lambda r: (
                -len(involved.intersection(r.options)),
                option not in r.options,
                len(r.options),
            ),
        )
        direct = ([rule] for rule in rules[:8] if involved <= {*rule.options})
        return next(filter(clashes, direct), rules)

    def _survive(self, rules: Sequence[Rule], names: Sequence[str], option: str | None) -> set[str]:
        """The option's values that some rules allow; with no option, {""} if they allow any."""
        self._effort += len(rules)
        if self._effort > MAX_EFFORT:
            raise _OutOfEffortError
        space, family = self._space, self._space.family
        given = {name: self._given[name] for name in names}
        fixed = space.indexes(given)
        numbers = {name: value for name, value in given.items() if name in family.numbers}
        conditions: list[Condition] = [rule for rule in rules if rule in space.number_rules]
        conditions += [given[LOAD]] if LOAD in given else []
        kept = {
            variable: [fixed[variable]]
            if variable in fixed
            else range(len(family.choices[name].values))
            for name, variable in space.variables.items()
            if name == option or any(name in condition.options for condition in conditions)
        }
        relations = [domain(variable, values) for variable, values in kept.items()]
        for rule in rules:
            if rule not in conditions:
                relations.append(_conditioned(relation(family, rule, space.strict), fixed))
        root = eliminate(relations, kept).relation
        rows = space.named(root.scope, root.rows)
        return {
            rows[member][option] if option else ""
            for members, search in space.searches(rows, conditions, numbers)
            if search.feasible()
            for member in members
        }


def _conditioned(whole: Relation, fixed: dict[int, int]) -> Relation:
    """The rows that agree with fixed choices, without those columns."""
    shared = [variable for variable in whole.scope if variable in fixed]
    agreeing = whole.where(np.all(whole.columns(shared) == [fixed[v] for v in shared], axis=1))
    rest = tuple(variable for variable in whole.scope if variable not in fixed)
    return Relation(rest, agreeing.columns(rest))
