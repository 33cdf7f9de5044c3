"""Read, check, complete and size the order codes of linear guides.

    >>> import configurator
    >>> configurator.check("kwem 9 ld g1 v1").code
    'KWEM 9 LD G1 V1'

What `__all__` names here, and `configurator.web.create_app`, is the public API.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from configurator.catalog.catalog import Catalog
    from configurator.errors import CatalogError, ConfiguratorError, TooLargeError, UsageError
    from configurator.loads.case import LoadCase
    from configurator.loads.files import read_load
    from configurator.operations.alternatives import alternatives
    from configurator.operations.bom import bom
    from configurator.operations.check import build, check
    from configurator.operations.complete import complete
    from configurator.operations.diff import diff
    from configurator.operations.families import families
    from configurator.operations.lint import lint
    from configurator.operations.listing import list_codes
    from configurator.operations.select import select
    from configurator.operations.sheet import calculation_sheet
    from configurator.operations.state import options
    from configurator.results import (
        Check,
        Completions,
        Diff,
        FamilyInfo,
        Finding,
        LoadResult,
        PartsList,
        Problem,
        Report,
        Selection,
        State,
    )

__all__ = [
    "Catalog",
    "CatalogError",
    "Check",
    "Completions",
    "ConfiguratorError",
    "Diff",
    "FamilyInfo",
    "Finding",
    "LoadCase",
    "LoadResult",
    "PartsList",
    "Problem",
    "Report",
    "Selection",
    "State",
    "TooLargeError",
    "UsageError",
    "alternatives",
    "bom",
    "build",
    "calculation_sheet",
    "check",
    "complete",
    "diff",
    "families",
    "lint",
    "list_codes",
    "options",
    "read_load",
    "select",
]

# Names load on first use, so that a command imports only what it needs.
_MODULES = {
    "Catalog": "catalog.catalog",
    "LoadCase": "loads.case",
    "read_load": "loads.files",
    "build": "operations.check",
    "calculation_sheet": "operations.sheet",
    "list_codes": "operations.listing",
    "options": "operations.state",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'configurator' has no attribute {name!r}")
    usual = f"operations.{name}" if name.islower() else "errors" if "Error" in name else "results"
    value = globals()[name] = getattr(
        import_module(f"configurator.{_MODULES.get(name, usual)}"), name
    )
    return value


def __dir__() -> list[str]:
    return __all__
