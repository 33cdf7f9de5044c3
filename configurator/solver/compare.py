"""The products that some models allow and another does not, counted exactly."""

from collections.abc import Iterator, Sequence

import numpy as np

from configurator.solver.compile import naming_options
from configurator.solver.elimination import eliminate
from configurator.solver.layout import lay_out
from configurator.solver.relations import CELL, Relation, domain, relation
from configurator.solver.space import Space
from configurator.solver.tree import Tree


class Comparison:
    """Versions of one family, over all the choices and values that any of them has.

    A version that lacks a choice has it at its default; without a default, no product is shared.
    """

    def __init__(self, within: Sequence[Space], outside: Space | None) -> None:
        spaces = [*within, *filter(None, [outside])]
        self._values: dict[str, list[str | None]] = {}
        self._defaults: dict[str, str | None] = {}
        for space in spaces:
            for name, choice in space.family.choices.items():
                self._values[name] = [
                    *dict.fromkeys([*self._values.get(name, [None]), *choice.values])
                ]
                self._defaults.setdefault(name, choice.default)
        with naming_options(within[0].family):
            self._within = self._tree(within)
            self._shared = self._tree(spaces) if outside else None

    def count(self, choices: dict[int, int] | None = None) -> int:
        totals = [
            int(tree.weights(choices or {}).sum()) if tree else 0
            for tree in (self._within, self._shared)
        ]
        return totals[0] - totals[1]

    def products(self) -> Iterator[dict[str, str]]:
        names, values = [*self._values], [*self._values.values()]
        pending: list[dict[int, int]] = [{}]
        while pending:
            chosen = pending.pop()
            if not self.count(chosen):
                continue
            if len(chosen) == len(names):
                found = ((names[v], values[v][index]) for v, index in chosen.items())
                yield {name: value for name, value in found if value is not None}
            else:
                variable = len(chosen)
                indexes = reversed(range(len(values[variable])))
                pending += [chosen | {variable: index} for index in indexes]

    def _tree(self, spaces: Sequence[Space]) -> Tree:
        relations = [each for space in spaces for each in self._relations(space)]
        return Tree([*map(len, self._values.values())], lay_out(eliminate(relations, ())))

    def _relations(self, space: Space) -> Iterator[Relation]:
        family, names = space.family, [*self._values]
        moved = []
        for variable, (name, values) in enumerate(self._values.items()):
            own = family.choices[name].values if name in family.choices else [self._defaults[name]]
            yield domain(variable, [values.index(value) for value in own])
        for name, choice in family.choices.items():
            indexes = np.array([self._values[name].index(value) for value in choice.values], CELL)
            moved.append((names.index(name), indexes))
        root = Relation(*space.tree.clusters[0][:2]).where(space.root({}))
        for each in (root, *(relation(family, rule, space.strict) for rule in space.choice_rules)):
            rows = np.empty(each.rows.shape, CELL)
            for at, variable in enumerate(each.scope):
                rows[:, at] = moved[variable][1][each.rows[:, at]]
            yield Relation(tuple(moved[variable][0] for variable in each.scope), rows)
