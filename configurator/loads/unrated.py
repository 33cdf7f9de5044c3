"""Axes that have limits and a recommended safety, but no ratings to apply it to."""

from configurator.loads import loading, ratings
from configurator.loads.worksheet import Worksheet

FACTS = (ratings.RECOMMENDED_SAFETY, "moment_safety")
_WHY = "The catalogue gives no ratings."


def calculate(sheet: Worksheet) -> None:
    sheet.idle("the axis has its own rails and one slide", *loading.LAYOUT_KEYS)
    load = loading.total_load(sheet, own_drive=True)
    if any(load) or sheet.case.static_safety:
        dynamic = load.roll or load.pitch or load.yaw or sheet.case.acceleration_m_s2
        required = ratings.required_safety(sheet, FACTS[bool(dynamic)])
        sheet.lack("static_safety", _WHY, "at least", required)
    ratings.no_life(sheet, _WHY)
    sheet.idle("no life is calculated", "load_factor")
