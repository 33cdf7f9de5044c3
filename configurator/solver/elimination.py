"""Join relations into a tree of clusters, one eliminated choice at a time."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce

from configurator.solver.relations import MAX_CELLS, MAX_ROWS, UNIT, Relation, TooManyRowsError

_WORTH_FILTERING = 3000  # rows


@dataclass(eq=False)
class Node:
    relation: Relation
    children: list["Node"] = field(default_factory=list)

    def walk(self) -> Iterator["Node"]:
        """Parents first. Children may be changed while their parent is looked at."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += node.children


def eliminate(
    relations: Sequence[Relation],
    kept: Collection[int],
    advance: Callable[[int, int], None] = lambda done, total: None,
) -> Node:
    """A tree whose root holds exactly the rows over `kept` that extend to a solution."""
    pool: list[tuple[Relation, Node | None]] = [(relation, None) for relation in relations]
    order = _order([relation.scope for relation in relations], kept)
    cells = 0
    for done, variable in enumerate(order):
        advance(done, len(order))
        bucket = [item for item in pool if variable in item[0].scope]
        if not bucket:  # it left with another choice's cluster
            continue
        pool = [item for item in pool if variable not in item[0].scope]
        node = _cluster(bucket, [relation for relation, _ in pool])
        scope = node.relation.scope
        if (cells := cells + node.relation.rows.size) > MAX_CELLS:
            raise TooManyRowsError(scope, f"{MAX_CELLS:,} cells")
        needed = set(kept).union(*(relation.scope for relation, _ in pool))
        pool.append((node.relation.project([v for v in scope if v in needed]), node))
    advance(len(order), len(order))
    return _cluster(pool, [])


def _cluster(bucket: list[tuple[Relation, Node | None]], others: list[Relation]) -> Node:
    """Join the widest first, then always the one that adds the fewest columns."""
    waiting = sorted((relation for relation, _ in bucket), key=lambda r: -len(r.scope))
    joined = waiting.pop(0) if waiting else UNIT
    while waiting:
        have = set(joined.scope)
        costs = [(len(set(r.scope) - have), len(r.rows)) for r in waiting]
        joined = _join(joined, waiting.pop(costs.index(min(costs))), [*waiting, *others])
    return Node(joined, [node for _, node in bucket if node])


def _join(left: Relation, right: Relation, others: list[Relation]) -> Relation:
    """The `others` are joined later, but they already rule out rows, which keeps a join small."""
    have, added = set(left.scope), set(right.scope) - set(left.scope)
    if not added or (size := left.join_size(right)) < _WORTH_FILTERING:
        return left.join(right)
    filters = []
    for other in others:
        if not added.isdisjoint(other.scope) and not have.isdisjoint(other.scope):
            part = other.project([v for v in other.scope if v in have or v in added])
            if right.join_size(part) * 10 < min(size, MAX_ROWS):
                right = right.join(part)
            else:
                filters.append(part)
    return reduce(Relation.supported_by, filters, left.join(right))


def _order(scopes: Sequence[Sequence[int]], kept: Collection[int]) -> list[int]:
    """Min-fill: next comes the choice whose neighbours are the most linked already."""
    neighbours: dict[int, set[int]] = {}
    for scope in (*scopes, tuple(kept)):
        for variable in scope:
            neighbours.setdefault(variable, set()).update(v for v in scope if v != variable)

    def cost(variable: int) -> tuple[int, int, int]:
        around = neighbours[variable]
        return sum(len(around - neighbours[v]) - 1 for v in around), len(around), variable

    costs = {variable: cost(variable) for variable in neighbours if variable not in kept}
    order = []
    while costs:
        fill, _, variable = min(costs.values())
        order.append(variable)
        del costs[variable]
        around = neighbours.pop(variable)
        for other in around:
            neighbours[other] |= around
            neighbours[other] -= {other, variable}
        changed = around.union(*(neighbours[v] for v in around)) if fill else around
        costs |= {v: cost(v) for v in changed if v in costs}
    return order
