"""Check a code, or build one from options."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from configurator.catalog.catalog import Catalog, or_default
from configurator.catalog.family import Family
from configurator.codes.claims import claim
from configurator.codes.clean import MAX_CODE_LENGTH, clean, quantities
from configurator.codes.read import Reading, half_written, syntax_fault
from configurator.codes.slips import other_characters, other_orders, other_prefixes, salvage
from configurator.codes.write import write
from configurator.errors import TooLargeError, UsageError
from configurator.loads.case import Load, LoadCase, load_case
from configurator.operations.arguments import Options, faulty, read_options, space_of
from configurator.operations.report import Draft, judge
from configurator.results import Problem, Report
from configurator.textfiles import encodable
from configurator.wording import listed


def check(
    code: str, load: Load | None = None, *, strict: bool = False, catalog: Catalog | None = None
) -> Report:
    """Read a code, check it against every rule and the load case, and offer repairs.

    Any text gets a Report. `strict` treats `on_request` as `invalid`.
    """
    report, add_repairs = begin_check(code, load_case(load), strict, or_default(catalog))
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
        typed = other_prefixes(catalog, quantities(clean(code))[0][1])
        return report, lambda: _offer_slips(report, _meant(catalog, typed, strict), case, strict)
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
    return report, lambda: _repair_code(catalog, report, reading, draft, case, strict)


def _repair_code(
    catalog: Catalog,
    report: Report,
    reading: Reading,
    draft: Draft,
    case: LoadCase | None,
    strict: bool,
) -> None:
    if report.acceptable():
        return
    if any(problem.rule == "syntax" for problem in draft.problems):
        slips = _meant(catalog, other_characters(reading.cleaned.text), strict)
        _offer_slips(report, slips, case, strict)
        if not slips:
            _repair(report, reading.family, _ways(salvage(reading)), case, strict)
    else:
        if faulty(reading.family, draft.values):
            swapped = _meant(catalog, other_orders(reading.cleaned.text), strict)
            _offer_slips(report, [each for each in swapped if each.position.final], case, strict)
        ways = [draft.values | {**branch} for branch in draft.branches or [{}]]
        _repair(report, reading.family, ways, case, strict)
    if report.status == "invalid" and not report.repairs:
        others = _meant(catalog, other_prefixes(catalog, reading.cleaned), strict)
        _offer_slips(report, [each for each in others if each.position.final], case, strict)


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
        possible = space.possible(values)
        left = {name: space.values(possible, name) for name in found.choices}
        values |= {name: only[0] for name, only in left.items() if len(only) == 1}
    report = judge(catalog, Draft.of(found, values), case, strict)
    _repair(report, found, [values], case, strict)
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
        if branches := [way for each in endings for way in _live_branches(each, strict)]:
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


def _live_branches(reading: Reading, strict: bool) -> list[dict[str, Any]]:
    family = reading.family
    if reading.rest or faulty(family, reading.values):
        return []
    return [*filter(space_of(family, strict).feasible, reading.branches())]


def _ways(reading: Reading) -> list[dict[str, Any]]:
    """What a repair starts from. Salvaged pieces are out of order, so their place tells nothing."""
    family = reading.family
    assert family.grammar is not None
    needed = family.grammar.start.required or ()
    defaults = {name: value for name, value in family.unwritten.items() if name not in needed}
    typed = (*reading.values, *reading.either)
    return [defaults | {name: branch[name] for name in typed} for branch in reading.branches()]


def _repair(
    report: Report,
    family: Family,
    ways: Sequence[Mapping[str, Any]],
    case: LoadCase | None,
    strict: bool,
) -> None:
    if report.acceptable():
        return None
    from configurator.operations.repairs import mends

    try:
        found = mends(family, ways, case, strict)
    except TooLargeError as error:  # the answer stands without them
        return _warn(report, "no-repairs", f"No repairs were searched for. {error}")
    if report.orderable and not (found and found[0].verdict == "pass"):
        spared = [mend.text for mend in found if mend.verdict == "unknown"]
        nearest = f" The nearest that do not fail: {listed(spared)}." if spared else ""
        return _warn(report, "none-passes", f"No {family.name} product passes this load.{nearest}")
    for mend in found:
        if mend.text in (*report.repairs, *report.suggestions):
            continue
        if mend.orderable:
            report.repairs.append(mend.text)
        elif report.status != "incomplete" or mend.text != write(family, ways[0]).text:
            report.suggestions.append(mend.text)
    return None


def _warn(report: Report, rule: str, message: str) -> None:
    report.problems.append(Problem(rule=rule, severity="warning", message=message))


def _meant(catalog: Catalog, texts: Iterable[str], strict: bool) -> list[Reading]:
    """The texts that read without a fault and lead to a product."""
    claims = filter(None, (claim(catalog, text) for text in dict.fromkeys(texts)))
    readings = (each.readings[0] for each in claims)
    return [each for each in readings if len(each.stubs) > 2 and _live_branches(each, strict)][:3]


def _offer_slips(report: Report, meant: list[Reading], case: LoadCase | None, strict: bool) -> None:
    texts = [
        write(each.family, each.as_it_stands() if each.position.final else each.values).text
        for each in meant
    ]
    if texts:
        _warn(report, "slip", f"Did you mean {listed(dict.fromkeys(texts), 'or')}?")
    for each in meant:
        _repair(report, each.family, _ways(each), case, strict)
