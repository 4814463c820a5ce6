"""What the hysteresis test can be asked: its measurands and its options."""

from dataclasses import replace
from typing import Annotated, Any

from pydantic import AliasChoices, BeforeValidator, Field

from gearnorm.base.flags import Flag
from gearnorm.base.messages import say
from gearnorm.base.models import Number, Positive, TypedFigure
from gearnorm.base.units import Figure, parse_numbers
from gearnorm.measure.hysteresis.ranges import defined_between
from gearnorm.measure.measurand import NEVER_ZERO, Measurand
from gearnorm.measure.options import Lever, Options

MEASURANDS = (
    Measurand(
        "width",
        "Width at zero torque",
        plausible=NEVER_ZERO,
        definition=say("the angle between the loop's branches at zero torque"),
    ),
    Measurand(
        "lost_motion",
        "Lost motion",
        plausible=NEVER_ZERO,
        definition=say("the twist of the loop's mid-line between a small torque each way"),
    ),
    Measurand(
        "stiffness",
        "Stiffness",
        "stiffness",
        least=True,
        definition=say("the slope of the loop's mid-line from half the rated torque to the whole, both sides averaged"),
    ),
)


def _chord(id: str, percents: tuple[float, float] | None) -> Measurand:
    chord = Measurand(id, f"Stiffness {id.upper()}", "stiffness", least=True, listed=False)
    if percents is None:
        return replace(chord, definition=say("the chord of the loop's mid-line over the maker's third range of torque"))
    return defined_between(chord, (Figure(percents[0], "%"), Figure(percents[1], "%")))


# Unless a limit gives its own torques, K1 and K2 are those of GB/T 30819, which has no K3.
CHORDS = (_chord("k1", (0, 50)), _chord("k2", (50, 100)), _chord("k3", None))


def _numbers(value: Any) -> Any:
    return parse_numbers(str(value)) if isinstance(value, str | int) else value


LoopNumbers = Annotated[list[int], BeforeValidator(_numbers)]


class LoopOptions(Options):
    """`group` is a column that numbers the loops, and `loops` chooses among them."""

    torque: Annotated[str | None, Flag("The torque's column and unit, as in 1:Nm.", "CHANNEL")] = None
    angle: Annotated[str | None, Flag("The angle's column and unit, as in 2:arcmin.", "CHANNEL")] = Field(
        None, validation_alias=AliasChoices("angle", "output_angle")
    )
    input_angle: Annotated[
        str | None, Flag("The input's angle, if it is logged. Without --angle, the output is locked.", "CHANNEL")
    ] = None
    ratio: Annotated[Number | None, Flag("The drive's ratio, by which the input's angle is divided.", "U")] = None
    lever_mm: Lever = None
    fixture_stiffness: Annotated[
        TypedFigure | None, Flag("The fixture's own stiffness, to be taken out, as 500Nm/arcmin.", "FIGURE")
    ] = None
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
