"""Inputs that the load-sharing calculators have in common, and how a planetary stage gives them."""

import math
from typing import Annotated, Any

from pydantic import Field

from gearnorm import Count, Drive, Number
from gearnorm.calc import Size, stage_torque_nm
from gearnorm_planetary.simple import Planetary

SUNTSOV = "Suntsov, Reducing uneven load in the meshes of a planetary gear by improving its design (2017)"
MAX_PLANETS = 12

Length = Annotated[Number, Field(ge=0.1, le=10_000)]
Planets = Annotated[Count, Field(le=MAX_PLANETS), "Planets"]
Torque = Annotated[Size, "Torque on the carrier, N·m"]
CentreDistance = Annotated[Length, "Centre distance, mm"]
FaceWidth = Annotated[Length, "Face width, mm"]
RowWidth = Annotated[Length, "Face width of one row, mm"]
SunTeeth = Annotated[Count, Field(ge=4), "Teeth of the sun"]
Module = Annotated[Length, "Module, mm"]
SunBore = Annotated[Number, Field(ge=0, le=10_000), "Bore of the sun, mm"]
PressureAngle = Annotated[Number, Field(ge=10, le=35), "Working pressure angle, degrees"]
Modulus = Annotated[Number, Field(ge=100, le=1e6), "Young's modulus, MPa"]
Floating = Annotated[bool, "Floating sun"]
Support = Annotated[Number, Field(ge=0, le=1e6), "Compliance of a planet's support, µm/kN"]
PinDiameter = Annotated[Length, "Diameter of the pin, mm"]
CheekWidth = Annotated[Length, "Thickness of a cheek, mm"]
BearingWidth = Annotated[Length, "Width of a bearing, mm"]
PlanetForce = Annotated[Size, "Force on the planet's axis, N"]
Misalignment = Annotated[Number, Field(ge=0, le=20), "Misalignment, mrad"]
# The fit (3.19) holds over this range only.
SlotRatio = Annotated[Annotated[Number, Field(ge=0.55, le=0.7)] | None, "Pin's centre to the slot ÷ pin diameter"]


def of_stage(drive: Drive, index: int) -> dict[str, Any] | None:
    """What a simple planetary stage knows. The carrier's torque follows from the drive's rated torque."""
    stage = drive.stages[index]
    if not isinstance(stage, Planetary):
        return None
    torque = stage_torque_nm(drive, index)
    return {
        "planets": stage.planets,
        "sun_teeth": stage.sun_teeth,
        "module_mm": stage.module_mm,
        "centre_distance_mm": stage.planet_circle_mm / 2,
        "face_width_mm": stage.face_width_mm,
        "pressure_angle_deg": round(math.degrees(stage.working_angle(stage.wheels()[0])), 6),
        "torque_nm": torque and round(torque * stage.lever_mm("carrier") / stage.lever_mm(stage.output_member), 9),
    }
