"""What the hysteresis test can be asked: its measurands and its options."""

from typing import Annotated, Any

from pydantic import AliasChoices, BeforeValidator, Field

from gearnorm.base.flags import Flag
from gearnorm.base.models import Number, Positive, TypedFigure
from gearnorm.base.units import parse_numbers
from gearnorm.measure.measurand import NEVER_ZERO, Measurand
from gearnorm.measure.options import Options

MEASURANDS = (
    Measurand("width", "Width at zero torque", plausible=NEVER_ZERO),
    Measurand("lost_motion", "Lost motion", plausible=NEVER_ZERO),
    Measurand("stiffness", "Stiffness", "stiffness", least=True),
)
# Any measurand with the parameter ``between``, two shares of rated torque, is the mid-line's chord between them.
CHORDS = (
    Measurand("k1", "Stiffness K1", "stiffness", least=True, parameters={"between": (0, 0.5)}, listed=False),
    Measurand("k2", "Stiffness K2", "stiffness", least=True, parameters={"between": (0.5, 1)}, listed=False),
)


def _numbers(value: Any) -> Any:
    return parse_numbers(str(value)) if isinstance(value, str | int) else value


LoopNumbers = Annotated[list[int], BeforeValidator(_numbers)]


class LoopOptions(Options):
    """`group` is a column that numbers the loops, and `loops` chooses among them."""

    torque: Annotated[str | None, Flag("The torque's column and unit, as in 1:Nm.", "CHANNEL")] = None
    angle: Annotated[str | None, Flag("The angle's column and unit, as in 2:arcmin.", "CHANNEL")] = Field(
        None, validation_alias=AliasChoices("angle", "output_angle")
    )
    rated_torque_nm: Annotated[
        Positive | None, Flag("Rated torque, at shares of which the figures are taken.", "NM")
    ] = None
    torque_zero_nm: Annotated[
        Number | None, Flag("What the torque's channel reads without load, if that is known.", "NM")
    ] = None
    noise: Annotated[TypedFigure | None, Flag("The rms noise of the angle's sensor, as 0.5arcsec.", "FIGURE")] = None
    lost_motion_percent: Annotated[
        Number, Field(gt=0, le=100), Flag("Take lost motion at ± this % of rated torque.")
    ] = 3
    group: Annotated[
        str | None, Flag("A column that numbers the loops, which are otherwise found by torque.", "COLUMN")
    ] = None
    loops: Annotated[LoopNumbers | None, Flag("The loops to use, such as 2-5.", "N-M")] = None
