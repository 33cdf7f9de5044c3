"""What the guide must carry and endure."""

import re
from collections.abc import Mapping
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from configurator.errors import UsageError, unknown

_MOST = 1e12  # far past any guide, and far from overflow when cubed
Signed = Annotated[float, Field(ge=-_MOST, le=_MOST)]
Amount = Annotated[float, Field(ge=0, le=_MOST)]
Positive = Annotated[float, Field(ge=0.001, le=_MOST)]
Factor = Annotated[float, Field(ge=1, le=1000)]
Mounting = Literal["horizontal", "wall", "vertical", "overhead"]


def _key(title: str, description: str, default: Any = None) -> Any:
    return Field(default, title=title, description=description)


class LoadCase(BaseModel):
    """The frame is fixed to the guide, with its origin in the middle of the carriages' top face:
    along is the travel, lateral is across it, and height is away from the rail."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)

    mounting: Mounting = _key("Mounting", "Where gravity points.", "horizontal")
    mass_kg: Amount = _key("Mass", "The moved mass.", 0.0)
    cog_along_mm: Signed = _key("Centre of gravity, along", "Along the travel.", 0.0)
    cog_lateral_mm: Signed = _key("Centre of gravity, lateral", "Across the travel.", 0.0)
    cog_height_mm: Signed = _key("Centre of gravity, height", "Above the top face.", 0.0)
    drive_lateral_mm: Signed = _key("Drive, lateral", "Where the drive pushes.", 0.0)
    drive_height_mm: Signed = _key("Drive, height", "Where the drive pushes.", 0.0)
    normal_n: Signed = _key("Normal force", "Besides the weight; positive presses on.", 0.0)
    lateral_n: Signed = _key("Lateral force", "Besides the weight.", 0.0)
    axial_n: Signed = _key("Axial force", "Along the travel, besides the weight.", 0.0)
    roll_nm: Signed = _key("Roll moment", "About the direction of travel.", 0.0)
    pitch_nm: Signed = _key("Pitch moment", "About the lateral axis.", 0.0)
    yaw_nm: Signed = _key("Yaw moment", "About the height axis.", 0.0)
    rails: Annotated[int, Field(ge=1, le=2)] = _key("Rails", "1 or 2.", 1)
    carriages: Annotated[int, Field(ge=1, le=99)] | None = _key(
        "Carriages a rail", "A count in the code wins."
    )
    rail_spacing_mm: Positive | None = _key("Rail spacing", "Between centres.")
    carriage_spacing_mm: Positive | None = _key("Carriage spacing", "Between neighbours' centres.")
    stroke_mm: Amount | None = _key("Stroke", "The travel needed.")
    speed_m_s: Amount | None = _key("Speed", "The highest speed; 0 for a load at rest.")
    acceleration_m_s2: Amount = _key("Acceleration", "Acts in both directions.", 0.0)
    cycles_per_min: Amount | None = _key("Cycles a minute", "A cycle is there and back.")
    temperature_c: Annotated[float, Field(ge=-273.15, le=_MOST)] | None = _key(
        "Temperature", "Of the surroundings."
    )
    life_km: Amount | None = _key("Life needed", "As a distance.")
    life_h: Amount | None = _key("Life needed", "In operating hours.")
    static_safety: Positive | None = _key("Static safety needed", "By default the maker's advice.")
    load_factor: Factor = _key("Load factor", "Multiplies the load in a rolling life.", 1.0)
    drive_safety: Factor | None = _key("Drive safety", "In an axis's drive torque.")
    free_length_mm: Positive | None = _key("Free length", "Of an axis, between its supports.")
    max_deflection_mm: Positive | None = _key("Deflection allowed", "Over the free length.")

    @model_validator(mode="before")
    @classmethod
    def _without_nulls(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return data
        return {k: v for k, v in data.items() if v is not None or k not in cls.model_fields}

    @field_validator("*", mode="before")
    @classmethod
    def _as_typed(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, bool):
            raise ValueError("true and false are no figures")
        if not isinstance(value, str):
            return value
        text = value.strip().replace("\u2212", "-")
        if info.field_name == "mounting":
            return text.lower()
        # 1.500 is a fair mass in kg, but as newtons or millimetres it is as likely a German 1500.
        large = (info.field_name or "").endswith(("_n", "_mm", "_km", "_h"))
        if re.fullmatch(r"[+-]?[1-9][0-9]{0,2}(,[0-9]{3}" + r"|\.[0-9]{2}0" * large + ")", text):
            decimal = float(text.replace(",", "."))
            raise ValueError(f"it is ambiguous; write {re.sub('[.,]', '', text)} or {decimal:g}")
        return text.replace(",", ".")

    def with_carriages(self, count: int) -> "LoadCase":
        return self.model_copy(update={"carriages": count})

    @property
    def drive(self) -> tuple[float, float]:
        return self.drive_lateral_mm, self.drive_height_mm

    @property
    def mean_speed_m_s(self) -> float | None:
        if self.stroke_mm is None or self.cycles_per_min is None:
            return None
        return 2 * self.stroke_mm * self.cycles_per_min / 60_000

    @property
    def top_speed_m_s(self) -> float | None:
        """The speed given, unless stroke and cycles need more."""
        return max(
            (v for v in (self.speed_m_s, self.mean_speed_m_s) if v is not None), default=None
        )

    @property
    def forced(self) -> bool:
        """Whether there is any load besides the weight."""
        forces = self.normal_n, self.lateral_n, self.axial_n
        return any((*forces, self.roll_nm, self.pitch_nm, self.yaw_nm))


Load = LoadCase | Mapping[str, Any]


def load_case(load: Load | None) -> LoadCase | None:
    """Check a load case that is given as a mapping."""
    if load is None or isinstance(load, LoadCase):
        return load
    if not isinstance(load, Mapping):
        raise UsageError("A load case maps keys such as mass_kg to values.", field="load")
    try:
        return LoadCase.model_validate(dict(load))
    except ValidationError as error:
        first = error.errors()[0]
        key = str(first["loc"][0]) if first["loc"] else ""
        raise UsageError(complaint(key, first), field=f"load.{key}") from None


def complaint(key: str, error: Mapping[str, Any]) -> str:
    """One of pydantic's errors about a key, in the user's words."""
    if key not in LoadCase.model_fields:
        return unknown("load key", key, LoadCase.model_fields)
    reason = error["msg"].removeprefix("Value error, ").replace("Input should", "it must")
    reason = reason.replace(", unable to parse string as a number", "")
    return f"Load key {key} cannot be {str(error['input'])[:40]!r}: {reason}."
