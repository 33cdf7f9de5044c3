"""Shape a tree of clusters for fast passes, and index its edges."""

import numpy as np

from configurator.solver.elimination import Node
from configurator.solver.relations import Array
from configurator.solver.tree import Cluster

# A pass pays for each edge about as much as for this many cells, whatever the edge's size.
_EDGE_CELLS = 30_000


def lay_out(root: Node) -> list[Cluster]:
    """The clusters, parents first. Every row of every cluster is part of some solution."""
    for node in root.walk():
        for child in node.children:
            child.relation = child.relation.supported_by(node.relation)
    for node in root.walk():
        _rehang(node)
    for node in reversed([*root.walk()][1:]):
        _absorb(node)
    return _indexed(root)


def _rehang(node: Node) -> None:
    """Move each child under the smallest sibling that can carry it: an edge costs parent rows."""
    scope = set(node.relation.scope)
    separators = {child: scope & set(child.relation.scope) for child in node.children}
    ranked = sorted(node.children, key=lambda c: (-len(separators[c]), len(c.relation.rows)))
    node.children = []
    for index, child in enumerate(ranked):
        hosts = [other for other in ranked[:index] if separators[child] <= separators[other]]
        min([node, *hosts], key=lambda host: len(host.relation.rows)).children.append(child)


def _absorb(node: Node) -> None:
    """Join a child into its parent wherever one cluster is cheaper than two and their edge."""
    waiting, node.children = node.children, []
    while waiting:
        child = waiting.pop()
        mine, theirs = len(node.relation.rows), len(child.relation.rows)
        rows = node.relation.join_size(child.relation)
        own = len(set(child.relation.scope) - set(node.relation.scope))
        load = len(node.relation.scope) + 4 * (len(waiting) + len(node.children))
        apart = mine * (load + 4) + theirs * (own + 4 + 4 * len(child.children))
        if rows * (load + own + 4 * len(child.children)) <= apart + _EDGE_CELLS:
            node.relation = node.relation.join(child.relation)
            waiting += child.children
        else:
            node.children.append(child)


def _indexed(root: Node) -> list[Cluster]:
    nothing: Array = np.zeros(0, np.intp)
    clusters = [Cluster(root.relation.scope, root.relation.rows, -1, nothing, nothing)]
    numbers = {root: 0}
    for node in root.walk():
        for child in node.children:
            parent_keys, keys, _ = node.relation.keys(child.relation)
            order = np.argsort(keys, kind="stable")
            child.relation = child.relation.where(order)
            numbers[child] = len(clusters)
            scope, rows = child.relation.scope, child.relation.rows
            clusters.append(Cluster(scope, rows, numbers[node], keys[order], parent_keys))
    return clusters
