"""Check a code, or build one from options."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from configurator.catalog.catalog import Catalog, or_default
from configurator.codes.claims import claim
from configurator.codes.clean import MAX_CODE_LENGTH, clean, quantities
from configurator.codes.read import Reading, half_written, syntax_fault
from configurator.errors import UsageError
from configurator.loads.case import Load, LoadCase, load_case
from configurator.operations.arguments import Options, faulty, live_branches, read_options, space_of
from configurator.operations.report import Draft, judge
from configurator.results import Problem, Report
from configurator.textfiles import encodable
from configurator.wording import listed

if TYPE_CHECKING:
    from configurator.operations.offers import Offers


def check(
    code: str, load: Load | None = None, *, strict: bool = False, catalog: Catalog | None = None
) -> Report:
    """Read a code, check it against every rule and the load case, and offer repairs.

    Any text gets a Report. `strict` treats `on_request` as `invalid`.
    """
    report, add_repairs = begin_check(code, load_case(load), strict, or_default(catalog))
    if not report.acceptable():
        add_repairs()
    return report


def begin_check(
    code: str, case: LoadCase | None, strict: bool, catalog: Catalog
) -> tuple[Report, Callable[[], None]]:
    """The quick part of `check`, and the slow part, which an acceptable Report does not need."""
    if not isinstance(code, str):
        raise UsageError("A code is text.", field="code")
    code = encodable(code)
    if len(code) > MAX_CODE_LENGTH:
        reason = f"A code has at most {MAX_CODE_LENGTH} characters, and this text has more."
        return _unrecognized(code[:MAX_CODE_LENGTH] + "…", "too-long", reason), lambda: None
    if (claimed := claim(catalog, code)) is None:
        report = _unclaimed(code)
        _, cleaned = quantities(clean(code))[0]
        return report, lambda: _offers(report, catalog, case, strict).for_unclaimed(cleaned)
    reading = claimed.readings[0]
    draft = _draft(reading, code, strict)
    draft.quantity = claimed.quantity
    if not claimed.quantity:
        draft.problems.append(_error("quantity", "The quantity must be at least 1."))
    if len(claimed.readings) > 1 and reading.position.final and not reading.rest:
        names = listed(each.family.name for each in claimed.readings)
        draft.problems.append(_error("ambiguous", f"The code is ambiguous: {names} all read it."))
        return judge(catalog, draft, case, strict), lambda: None
    report = judge(catalog, draft, case, strict)
    return report, lambda: _offers(report, catalog, case, strict).for_code(reading, draft)


def _offers(report: Report, catalog: Catalog, case: LoadCase | None, strict: bool) -> "Offers":
    from configurator.operations.offers import Offers  # late, since it loads the solver

    return Offers(report, catalog, case, strict)


def build(
    family: str,
    options: Options | None = None,
    load: Load | None = None,
    *,
    strict: bool = False,
    catalog: Catalog | None = None,
) -> Report:
    """The Report of the code for some options, with defaults and forced values filled in."""
    catalog, case = or_default(catalog), load_case(load)
    found = catalog.family(family)
    given = read_options(found, options, case)
    space = space_of(found, strict)
    if faulty(found, given) or not space.feasible(given):
        values = found.unwritten | given
    else:
        values = space.with_defaults(given)
        left = space.allowed(space.possible(values))
        values |= {name: only[0] for name, only in left.items() if len(only) == 1}
    report = judge(catalog, Draft.of(found, values), case, strict)
    if not report.acceptable():
        _offers(report, catalog, case, strict).nearest(found, [values])
    return report


def _error(rule: str, message: str, span: tuple[int, int] | None = None) -> Problem:
    return Problem(rule=rule, severity="error", message=message, span=span)


def _unrecognized(code: str, rule: str, message: str) -> Report:
    return Report(input=code, status="unrecognized", problems=[_error(rule, message)])


def _unclaimed(code: str) -> Report:
    if not code.strip():
        return _unrecognized(code, "empty", "The code is empty.")
    reason = "No loaded family has codes that start like this. The part may exist all the same."
    return _unrecognized(code, "unrecognized", reason)


def _draft(reading: Reading, code: str, strict: bool) -> Draft:
    family = reading.family
    if half := half_written(reading):
        head, endings = half
        if branches := [way for each in endings for way in live_branches(each, strict)]:
            begun = {name for each in endings for name in each.spans} - head.spans.keys()
            values = {n: value for n, value in head.as_it_stands().items() if n not in begun}
            return Draft(family, code, values, head.spans, branches=branches)
    problems = []
    if reading.rest:
        problems.append(_error("syntax", *syntax_fault(reading)))
        reading = reading.before_fault()
    finished = reading.position.final and not reading.either
    branches = [] if finished else reading.branches()
    return Draft(family, code, reading.as_it_stands(), reading.spans, 1, branches, problems)
