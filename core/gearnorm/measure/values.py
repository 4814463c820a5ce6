"""Single figures that were measured some other way, as a test kind."""

import math
from collections.abc import Iterator
from typing import Any

from gearnorm.base.messages import say
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.kind import Request, TestKind
from gearnorm.measure.measurand import VALUES, Measurand

USUAL_PRESSURE_ANGLE_DEG = 20
IN_PLANE = say("how far the axes depart from parallel, within their plane")
ACROSS_PLANE = say("how far the axes depart from parallel, across their plane")


def backlash(drive: Drive | None, pressure_angle_deg: float = USUAL_PRESSURE_ANGLE_DEG) -> Measurand:
    """The gap between the last stage's flanks. A wheel turns freely through 2 × gap ÷ (d cos α)."""
    scale = None
    if drive:
        angle = math.radians(drive.stages[-1].pressure_angle_deg or pressure_angle_deg)
        scale = 2e-3 / (drive.design_size_mm * math.cos(angle))
    definition = say("the free play of the output, with the input held")
    return Measurand(
        "backlash", "Backlash", "length", radians_per_um=scale, gap=True, test=VALUES, definition=definition
    )


class Values(TestKind):
    """Figures that are typed in. They can stand for any measurand; those here have no other test."""

    name = VALUES
    title = "Figures given"
    takes_values = True

    def measurands(self, drive: Drive | None) -> Iterator[Measurand]:
        yield Measurand("coaxiality", "Coaxiality", "length", definition=say("the offset between the shafts' axes"))
        yield Measurand("axis_parallelism", "Axis parallelism", "length", definition=IN_PLANE)
        yield Measurand("axis_skew", "Axis skew", "length", definition=ACROSS_PLANE)
        yield backlash(drive)

    def evidence(self, data: Any, request: Request) -> Evidence:
        return Evidence(form=VALUES, lacking="it was not given")
