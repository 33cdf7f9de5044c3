"""Plain bearing guides: the six steps for a mass, and the static table for everything else."""

from configurator.loads import loading, mechanics, ratings, six_steps
from configurator.loads.mechanics import Layout
from configurator.loads.ratings import STATIC_FORCES, STATIC_MOMENTS
from configurator.loads.worksheet import Worksheet

FACTS = (
    *ratings.facts_of(STATIC_FORCES, STATIC_MOMENTS),
    *six_steps.FACTS,
    ratings.RECOMMENDED_SAFETY,
    *("c0_tension_n", "bolt_along_mm", "height_mm", "floating_normal_mm", "floating_lateral_mm"),
)


def calculate(sheet: Worksheet) -> None:
    case, layout = sheet.case, loading.layout(sheet, floating=True)
    required = ratings.required_safety(sheet)
    has_steps = case.mass_kg > 0 and all(sheet.peek(fact) for fact in six_steps.FACTS)
    if has_steps and not (layout.carriages == 1 or layout.carriage_spacing):
        sheet.lack("carriage_spacing_mm", loading.NO_SPACING.format("length"))
        has_steps = False
    if has_steps and layout.rails > 1 and not layout.rail_spacing:
        sheet.lack("rail_spacing_mm", loading.NO_SPACING.format("width"))
        has_steps = False
    if has_steps and (layout.rails, layout.carriages) in six_steps.ARRANGEMENTS:
        six_steps.calculate(sheet, layout, required or 1)
        if case.forced or case.acceleration_m_s2:
            _static_table(sheet, layout, required)
        sheet.used.update(key for _, key in loading.FORCES.values())
    else:
        if has_steps:
            covered = "one rail with one or two carriages, or two rails with two each"
            sheet.lack("arrangement", f"The six steps for a mass cover {covered}.")
        _two_to_one(sheet, layout)
        _static_table(sheet, layout, required)
    if layout.rails == 1:
        _floating(sheet)
    if case.acceleration_m_s2 and case.mass_kg and sheet.peek("max_acceleration_m_s2") is None:
        sheet.assume("No limit is printed for acceleration_m_s2; it is checked as an inertia load.")
        sheet.limitless.add("acceleration_m_s2")
    if case.top_speed_m_s:
        sheet.lack("load_at_speed", "The diagram of load against speed is not available.")
    ratings.no_life(sheet, "The catalogue gives no life formula.")
    sheet.idle("it belongs to the life of rolling guides", "load_factor")


def _floating(sheet: Worksheet) -> None:
    """With no fixed rail beside it, nothing holds a floating carriage in its direction of play."""
    load = mechanics.envelope(sheet.case, sheet.case.drive)
    loaded = {"normal": load.lift or load.roll or load.pitch, "lateral": load.lateral or load.yaw}
    for direction, size in loaded.items():
        if size and sheet.peek(f"floating_{direction}_mm"):
            sheet.lack(
                "floating",
                f"The carriage floats in the {direction} direction, and is not rated there.",
            )


def _static_table(sheet: Worksheet, layout: Layout, required: float | None) -> None:
    load = loading.worst_carriage(sheet, loading.total_load(sheet), layout)
    table = {**STATIC_FORCES, **STATIC_MOMENTS}
    if 0 < (sheet.peek("c0_tension_n") or 0) < (sheet.peek("c0_n") or 0):
        table["lift"] = "C0", "c0_tension_n"
    used = ratings.ratios(sheet, load, table)
    if len(used.terms) > 1:
        sheet.assume("The static table rates each direction alone; summing the ratios is inferred.")
    ratings.static_safety(sheet, used, required)


def _two_to_one(sheet: Worksheet, layout: Layout) -> None:
    """A drive that is over twice the bearing spacing from the fixed rail jams the guide."""
    case = sheet.case
    sheet.used.update(loading.DRIVE.values())
    if not (case.drive_lateral_mm or case.drive_height_mm or layout.rails > 1):
        return
    lateral, height = (sheet.key(symbol, key) for symbol, key in loading.DRIVE.items())
    formula = "|yd + b/2| + |zd|" if layout.rail_spacing else "|yd| + |zd|"
    distance = abs(lateral + layout.rail_spacing / 2) + abs(height)
    sheet.let("e", "Drive's distance from the fixed rail", formula, distance, "mm")
    if layout.rails > 1:
        sheet.assume(six_steps.FIXED_SIDE)
    # Neither the bearings' spacing in one carriage nor their depth need be printed: bracket them.
    spacing = (layout.carriages - 1) * layout.carriage_spacing or sheet.peek("lx_mm")
    if not spacing:
        sheet.assume("One carriage's bearing spacing lies between its bolt spacing and its length.")
    least = spacing or sheet.peek("bolt_along_mm") or 0.0
    most = spacing or sheet.peek("carriage_length_mm") or distance
    depth = (sheet.peek("y0_mm") or sheet.peek("height_mm") or 0.0) if height > 0 else 0.0
    sure = distance + depth <= 2 * least
    sheet.check(
        "drive_distance",
        distance,
        "at most",
        2 * (least if sure else most),
        "mm",
        note="The 2:1 rule: any further out, and the drive jams the guide.",
        lacking="" if sure else "The drive is so far out that the 2:1 rule may be broken.",
    )
