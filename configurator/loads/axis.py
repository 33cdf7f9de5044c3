"""Screw-driven axes: permitted loads for one of two lives, drive torque, power and deflection."""

import math

from configurator.loads import loading, ratings
from configurator.loads.mechanics import Wrench
from configurator.loads.ratings import Ratings
from configurator.loads.worksheet import Worksheet
from configurator.wording import figure

_DRIVE = {"p": "screw_lead_mm", "eta": "screw_efficiency", "M_idle": "idle_torque_nm"}
_BEAM = {"E": "elastic_modulus_n_mm2", "Ix": "profile_ix_mm4", "Iy": "profile_iy_mm4"}


def _column(life: str) -> Ratings:
    return {
        name: (f"{symbol}_dyn", f"{life}_life_{key}")
        for name, (symbol, key) in loading.FORCES.items()
    }


FACTS = (
    *ratings.facts_of(_column("short"), _column("long")),
    *("short_life_km", "long_life_km", "recommended_drive_safety"),
    *_DRIVE.values(),
    *_BEAM.values(),
)


def calculate(sheet: Worksheet) -> None:
    sheet.idle("the axis has its own rails and one slide, which takes it all", *loading.LAYOUT_KEYS)
    load = loading.total_load(sheet, own_drive=True)
    column = {**_column(_life(sheet))}
    axial = ratings.ratios(sheet, load, {"axial": column.pop("axial")}, "_t")
    factor = sheet.key("fw", "load_factor")
    if factor != 1:
        sheet.assume("The ratings stand for a life, so load_factor multiplies the loads.")
    if load.axial and not axial.missing:
        sheet.check("axial_n", factor * load.axial, "at most", load.axial / axial.total, "N")
    elif load.axial:
        sheet.lack("axial_n", ratings.lacks(axial.missing), unit="N")
    used = ratings.ratios(sheet, load, column, "_t")
    total = sheet.let("sum", "Load sum", f"fw·({used.formula})", factor * used.total)
    sheet.check("load_sum", total, "at most", 1, lacking=ratings.lacks(used.missing))
    if not used.missing:
        sheet.results["load_sum"] = total
    if sheet.case.static_safety is not None:
        sheet.used.add("static_safety")
        why = "The catalogue gives no static ratings."
        sheet.lack("static_safety", why, "at least", sheet.case.static_safety)
    _drive(sheet, load.axial)
    _deflection(sheet, load)


def _life(sheet: Worksheet) -> str:
    """Which column of ratings the required life calls for."""
    case = sheet.case
    sheet.used.update(ratings.LIFE_KEYS)
    needed = case.life_km or 0.0
    if case.life_h is not None:
        if (rate := ratings.km_an_hour(sheet)) is None:
            sheet.lack("life_h", ratings.NO_MOTION, "at least", case.life_h, "h")
        else:
            km = sheet.key("Lh", "life_h") * rate
            needed = max(needed, sheet.let("L", "Life needed", "Lh·vh", km, "km"))
    life = "short" if needed <= (sheet.peek("short_life_km") or 0) else "long"
    rated = sheet.peek(f"{life}_life_km") or 0.0
    if needed > rated:
        sheet.lack("life_km", f"The ratings end at {figure(rated)} km.", "at least", needed, "km")
    if rated:
        covered = f", which covers the {figure(needed)} km needed" if 0 < needed <= rated else ""
        sheet.assume(f"The permitted loads are those for a life of {figure(rated)} km{covered}.")
    return life


def _drive(sheet: Worksheet, force: float) -> None:
    case = sheet.case
    sheet.results["drive_force_n"] = sheet.let("F", "Force on the screw", "", force, "N")
    lead, efficiency, idle = (sheet.fact(symbol, fact) for symbol, fact in _DRIVE.items())
    if case.drive_safety is None:
        safety = sheet.fact("S1", "recommended_drive_safety")
    else:
        safety = sheet.key("S1", "drive_safety")
    torque = None
    if lead and efficiency and safety and idle is not None:
        torque = force * lead * safety / (2000 * math.pi * efficiency) + idle
        formula = "F·p·S1/(2000·π·eta) + M_idle"
        sheet.results["drive_torque_nm"] = sheet.let("Ma", "Drive torque", formula, torque, "Nm")
    else:
        missing = [fact for fact in _DRIVE.values() if sheet.peek(fact) is None]
        sheet.assume(f"The drive torque cannot be given. {ratings.lacks(missing)}".strip())
    if not case.top_speed_m_s:
        return
    sheet.lack("screw_speed", "The diagram of the screw's permitted speed is not available.")
    if lead:
        speed = sheet.let("v_max", "Speed", "", case.top_speed_m_s, "m/s")
        turns = sheet.let("n_s", "Screw speed", "60000·v_max/p", 60_000 * speed / lead, "1/min")
        sheet.results["screw_speed_rpm"] = turns
        if torque is not None:
            power = torque * turns * math.pi / 30_000
            sheet.let("Pa", "Motor power", "Ma·n_s·π/30000", power, "kW")
            sheet.results["motor_power_kw"] = power


def _deflection(sheet: Worksheet, load: Wrench) -> None:
    case = sheet.case
    sheet.used |= {"free_length_mm", "max_deflection_mm"}
    missing = [fact for fact in _BEAM.values() if not sheet.peek(fact)]
    if case.free_length_mm is None or missing:
        why = ratings.lacks(missing or ["free_length_mm"])
        if case.max_deflection_mm is not None or case.free_length_mm is not None:
            sheet.lack("deflection_mm", why, "at most", case.max_deflection_mm, "mm")
        return
    modulus, ix, iy = (sheet.fact(symbol, fact) or 0.0 for symbol, fact in _BEAM.items())
    sheet.let("Fz_t", "Total normal load", "", load.lift, "N")
    sheet.let("Fy_t", "Total lateral load", "", load.lateral, "N")
    span = sheet.key("Lf", "free_length_mm")
    sag = math.hypot(load.lift / ix, load.lateral / iy) * span**3 / (192 * modulus)
    formula = "((Fz_t/Ix)^2 + (Fy_t/Iy)^2)^0.5·Lf^3/(192·E)"
    sheet.results["deflection_mm"] = sheet.let("f_max", "Deflection", formula, sag, "mm")
    sheet.assume(
        "The deflection is that of a beam clamped at both ends, loaded in the middle, without its "
        "own weight. Ix is taken for normal loads and Iy for lateral ones."
    )
    if case.max_deflection_mm is not None:
        sheet.check("deflection_mm", sag, "at most", case.max_deflection_mm, "mm")
