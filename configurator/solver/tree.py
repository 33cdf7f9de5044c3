"""The compiled model: a junction tree that is only ever read."""

from collections.abc import Collection, Mapping, Sequence
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from configurator.solver.relations import Array

LANES = 64
_NEVER = 10**6  # the cost of a row that is ruled out


class Cluster(NamedTuple):
    scope: tuple[int, ...]
    rows: Array
    parent: int
    keys: Array  # each row's separator key, ascending
    parent_keys: Array  # each parent row's


class _Grouping:
    """Rows grouped by the keys in them, such that one call folds each group."""

    def __init__(self, keys: Array) -> None:
        order = np.argsort(keys, axis=None, kind="stable")
        self.keys, self.starts = np.unique(keys.take(order), return_index=True)
        self.order = order // keys.shape[1]

    def any(self, lanes: Array) -> Array:
        return np.bitwise_or.reduceat(lanes.take(self.order), self.starts)


class Tree:
    """Choices and values are indexes. Cluster 0 holds the choices that numbers depend on, so
    callers rule its rows in or out through `root`."""

    def __init__(self, sizes: Sequence[int], clusters: Sequence[Cluster]) -> None:
        self.clusters = clusters
        self.offsets: list[int] = np.cumsum([0, *sizes]).tolist()
        self.empty = len(clusters[0].rows) == 0
        self._starts = [np.flatnonzero(np.diff(c.keys, prepend=-1)) for c in clusters]
        self._having = cache(self._rows_having)
        # Each choice is entered into, and read from, the smallest cluster that has it.
        self._columns: dict[int, tuple[int, Array]] = {}
        self._slots: dict[int, Array] = {}
        for index in sorted(range(len(clusters)), key=lambda i: len(clusters[i].rows)):
            scope, rows = clusters[index][:2]
            owned = {
                v: rows[:, at].astype(np.intp)
                for at, v in enumerate(scope)
                if v not in self._columns
            }
            self._columns |= {variable: (index, column) for variable, column in owned.items()}
            if owned:
                self._slots[index] = np.column_stack([self.offsets[v] + owned[v] for v in owned])

    @cached_property
    def _parents(self) -> list[_Grouping]:
        return [_Grouping(cluster.parent_keys[:, None]) for cluster in self.clusters]

    @cached_property
    def _readers(self) -> dict[int, _Grouping]:
        return {index: _Grouping(slots) for index, slots in self._slots.items()}

    def possible(self, choices: Mapping[int, int], root: Array) -> Array:
        """Which values occur in a solution: a flag at `offsets[choice] + value` for each.

        On the way down only the rows that are left are touched, and choices leave few.
        """
        found = np.zeros(self.offsets[-1], bool)
        if self.empty:
            return found
        alive: dict[int, Array] = {0: root}  # a cluster that is absent has lost no row
        for choice in choices.items():
            index, rows = self._having(*choice)
            alive[index] = alive[index] & rows if index in alive else rows
        for index in range(len(self.clusters) - 1, 0, -1):
            if index in alive:
                _, _, parent, keys, parent_keys = self.clusters[index]
                message = np.zeros(len(self._starts[index]), bool)
                message[keys[alive[index]]] = True
                rows = message.take(parent_keys)
                alive[parent] = alive[parent] & rows if parent in alive else rows
        left = [alive[0].nonzero()[0]]
        for index, (_, _, parent, keys, parent_keys) in enumerate(self.clusters[1:], 1):
            message = np.zeros(len(self._starts[index]), bool)
            message[parent_keys.take(left[parent])] = True
            rows = message.take(keys)
            left.append((rows & alive[index] if index in alive else rows).nonzero()[0])
        for index, slots in self._slots.items():
            found[slots.take(left[index], axis=0)] = True
        return found

    def _rows_having(self, variable: int, value: int) -> tuple[int, Array]:
        index, column = self._columns[variable]
        return index, column == value

    def scenarios(self, choices: Mapping[int, tuple[int, int]], root: Array) -> Array:
        """As `possible`, at once for as many scenarios as `root` has bits a row.

        `choices` gives a value, and the bits of the scenarios in which it is chosen. The result
        has the same bits for each value.
        """
        found = np.zeros(self.offsets[-1], root.dtype)
        if self.empty:
            return found
        every = (1 << 8 * root.itemsize) - 1
        alive: dict[int, Array] = {0: root}  # a cluster that is absent has lost no row

        def narrow(index: int, lanes: Array) -> None:
            alive[index] = alive[index] & lanes if index in alive else lanes

        for variable, (value, scenarios) in choices.items():
            index, column = self._columns[variable]
            size = self.offsets[variable + 1] - self.offsets[variable]
            lanes = np.full(size, every ^ scenarios, root.dtype)
            lanes[value] = every
            narrow(index, lanes.take(column))
        for index in range(len(self.clusters) - 1, 0, -1):
            if index in alive:
                cluster = self.clusters[index]
                message = np.bitwise_or.reduceat(alive[index], self._starts[index])
                narrow(cluster.parent, message.take(cluster.parent_keys))
        for index, cluster in enumerate(self.clusters[1:], 1):
            narrow(index, self._parents[index].any(alive[cluster.parent]).take(cluster.keys))
        for index, reader in self._readers.items():
            found[reader.keys] = reader.any(alive[index])
        return found

    def count(self, choices: Mapping[int, int], root: Array) -> int:
        return int(self.weights(choices)[root].sum())

    def weights(self, choices: Mapping[int, int]) -> Array:
        """The number of solutions behind each root row."""
        if self.empty:
            return np.zeros(0, np.int64)
        weights = [
            np.ones(len(cluster.rows), object if wide else np.int64)
            for cluster, wide in zip(self.clusters, self._wide, strict=True)
        ]
        for choice in choices.items():
            index, rows = self._having(*choice)
            weights[index][~rows] = 0
        return self._sum_product(weights)[0]

    def _sum_product(self, weights: list[Array]) -> list[Array]:
        for index in range(len(self.clusters) - 1, 0, -1):
            cluster = self.clusters[index]
            parent = weights[cluster.parent]
            sums = np.add.reduceat(weights[index], self._starts[index])
            parent *= sums.astype(parent.dtype, copy=False).take(cluster.parent_keys)
        return weights

    @cached_property
    def _wide(self) -> list[bool]:
        """Which clusters count past 64 bits, and so need Python's integers."""
        with np.errstate(over="ignore"):
            rough = self._sum_product([np.ones(len(cluster.rows)) for cluster in self.clusters])
            wide = [bool(weights.sum() > 2**62) for weights in rough]
        for index in range(len(self.clusters) - 1, 0, -1):
            wide[self.clusters[index].parent] |= wide[index]
        return wide

    def fewest_dropped(
        self, choices: Mapping[int, int], root: Array, kept: Collection[int] = ()
    ) -> frozenset[int] | None:
        """A smallest set of choices, none of them in `kept`, without which there is a solution."""
        if self.empty:
            return None
        costs = [np.zeros(len(cluster.rows), np.int64) for cluster in self.clusters]
        costs[0][~root] = _NEVER
        for variable, value in choices.items():
            index, column = self._columns[variable]
            costs[index] += (column != value) * (_NEVER if variable in kept else 1)
        for index in range(len(self.clusters) - 1, 0, -1):
            cluster = self.clusters[index]
            least = np.minimum.reduceat(costs[index], self._starts[index])
            costs[cluster.parent] += least.take(cluster.parent_keys)
        if costs[0].min() >= _NEVER:
            return None
        rows = [int(costs[0].argmin())]
        for index, cluster in enumerate(self.clusters[1:], 1):
            key = cluster.parent_keys[rows[cluster.parent]]
            start, end = np.searchsorted(cluster.keys, [key, key + 1])
            rows.append(int(start + costs[index][start:end].argmin()))
        columns = ((variable, *self._columns[variable]) for variable in choices)
        return frozenset(v for v, index, column in columns if column[rows[index]] != choices[v])
