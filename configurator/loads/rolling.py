"""Recirculating ball guides: static safety, and life by the cube of the load."""

from configurator.loads import loading, ratings
from configurator.loads.ratings import STATIC_FORCES, STATIC_MOMENTS, Ratings, Ratios
from configurator.loads.worksheet import Worksheet, over

_DYNAMIC: Ratings = {"lift": ("C", "c_n"), "lateral": ("Cy", "c_lateral_n")}
FACTS = (
    *ratings.facts_of(STATIC_FORCES, STATIC_MOMENTS, _DYNAMIC),
    ratings.RECOMMENDED_SAFETY,
    "rated_life_km",
    "smaller_load_share",
)


def calculate(sheet: Worksheet) -> None:
    layout = loading.layout(sheet)
    load = loading.worst_carriage(sheet, loading.total_load(sheet), layout)
    forces = _combined(sheet, ratings.ratios(sheet, load, STATIC_FORCES))
    moments = ratings.ratios(sheet, load, STATIC_MOMENTS)
    ratings.static_safety(sheet, forces.plus(moments), ratings.required_safety(sheet))

    used = _combined(sheet, ratings.ratios(sheet, load, _DYNAMIC))
    used.missing.extend(moments.missing)
    if moments.terms:
        static, dynamic = sheet.fact("C0", "c0_n"), sheet.fact("C", "c_n")
        if static and dynamic:
            used.terms[f"C0/C·({moments.formula})"] = static / dynamic * moments.total
        else:
            used.missing.append("c_n" if static else "c0_n")
    rated = sheet.fact("L0", "rated_life_km")
    if rated is None:
        return ratings.no_life(sheet, ratings.lacks(["rated_life_km"]))
    km = over(rated, (sheet.key("fw", "load_factor") * used.total) ** 3)
    sheet.let(
        "L", "Life at best" if used.missing else "Life", f"L0/(fw·({used.formula}))^3", km, "km"
    )
    return ratings.life(sheet, km, used.missing)


def _combined(sheet: Worksheet, forces: Ratios) -> Ratios:
    """Normal and lateral load add up, unless the maker counts only a share of the smaller."""
    if len(forces.terms) < 2 or (share := sheet.fact("k", "smaller_load_share")) is None:
        return forces
    smaller, larger = sorted(forces.terms, key=forces.terms.__getitem__)
    terms = {larger: forces.terms[larger], f"k·{smaller}": share * forces.terms[smaller]}
    return Ratios(terms, forces.missing)
