"""From a family's rules to its tree."""

import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from configurator import progress
from configurator.catalog.family import Family, Rule
from configurator.errors import TooLargeError
from configurator.solver import cache
from configurator.solver.elimination import eliminate
from configurator.solver.layout import lay_out
from configurator.solver.relations import TooManyRowsError, domain, relation
from configurator.solver.tree import Cluster, Tree

_WORTH_CACHING_S = 0.2


def compile_tree(
    family: Family, rules: Sequence[Rule], root: Sequence[str], strict: bool, cached: bool
) -> Tree:
    """The tree of some rules on choices, with the `root` choices in its first cluster."""
    key = f"{family.digest} {[rule.id for rule in rules]} {root} {strict}"
    clusters = cache.fetch(key) if cached else None
    if clusters is None:
        started = time.process_time()
        with naming_options(family):
            clusters = _clusters(family, rules, root, strict)
        if cached and time.process_time() - started > _WORTH_CACHING_S:
            cache.store(key, clusters)
    return Tree([len(choice.values) for choice in family.choices.values()], clusters)


def _clusters(
    family: Family, rules: Sequence[Rule], root: Sequence[str], strict: bool
) -> list[Cluster]:
    relations = []
    for done, rule in enumerate(rules, 1):
        relations.append(relation(family, rule, strict))
        progress.advance(f"Reading the rules of {family.name}", done, len(rules))
    ruled = {variable for each in relations for variable in each.scope}
    for variable, choice in enumerate(family.choices.values()):
        if variable not in ruled:
            relations.append(domain(variable, range(len(choice.values))))
    kept = [variable for variable, name in enumerate(family.choices) if name in root]
    return lay_out(
        eliminate(relations, kept, partial(progress.advance, f"Compiling {family.name}"))
    )


@contextmanager
def naming_options(family: Family) -> Iterator[None]:
    try:
        yield
    except TooManyRowsError as error:
        names = ", ".join(name for at, name in enumerate(family.choices) if at in error.scope)
        raise TooLargeError(
            f"Family {family.name} is too large to solve: these options are linked so densely "
            f"that they pass the limit of {error.limit}: {names}."
        ) from None
