"""What each log reads in a pure mineral or fluid."""

from typing import Literal

from pydantic import BaseModel, ConfigDict, Field


class EndPoint(BaseModel):
    """Neutron is in limestone units; ``u`` is the volumetric photoelectric factor in b/cm3."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    density_g_cm3: float = Field(gt=0, le=8)
    slowness_us_ft: float = Field(gt=0, le=1000)
    u: float = Field(ge=0, le=1200)
    neutron: float = Field(ge=-0.2, le=1.2)
    gamma_api: float = Field(default=0.0, ge=0, le=5000)


def _point(density: float, slowness: float, u: float, neutron: float, gamma: float) -> EndPoint:
    return EndPoint(
        density_g_cm3=density, slowness_us_ft=slowness, u=u, neutron=neutron, gamma_api=gamma
    )


# Clay, feldspar and kerogen vary from basin to basin: these are starting values.
MINERALS: dict[str, EndPoint] = {
    "quartz": _point(2.65, 55.5, 4.8, -0.03, 15),
    "calcite": _point(2.71, 47.6, 13.8, 0.0, 10),
    "dolomite": _point(2.87, 43.5, 9.0, 0.02, 10),
    "anhydrite": _point(2.98, 50.0, 14.95, -0.01, 5),
    "halite": _point(2.04, 67.0, 9.7, -0.03, 5),
    "gypsum": _point(2.35, 52.0, 9.5, 0.55, 5),
    "clay": _point(2.62, 90.0, 9.5, 0.33, 160),
    "feldspar": _point(2.54, 69.0, 7.3, -0.02, 220),
    "kerogen": _point(1.30, 160.0, 0.26, 0.65, 500),
}

Mud = Literal["fresh", "salt"]
FLUIDS: dict[Mud, EndPoint] = {
    "fresh": _point(1.0, 189.0, 0.398, 1.0, 0),
    "salt": _point(1.1, 185.0, 1.36, 1.0, 0),
}
