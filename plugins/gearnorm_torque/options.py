"""The columns of the torque tests, with the headers by which each is known, and the options that name them."""

import math
from typing import Annotated, Any

from gearnorm import Flag, HeaderRule, Number, Options, Role

NEWTON_METRES = Role("torque", units="torque").sizes
RPM = {"rpm": 1, "rps": 60, "rev/s": 60, "rad/s": 30 / math.pi, "deg/s": 1 / 6, "°/s": 1 / 6}

INPUT_TORQUE = Role(
    "input_torque",
    [
        HeaderRule("torque input|starting", "measured shaft input starting breakaway"),
        HeaderRule("input", "torque measured shaft m t", units=NEWTON_METRES, loose=True),
    ],
    units="torque",
)
OUTPUT_TORQUE = Role(
    "output_torque",
    [
        HeaderRule("torque output|load|brake", "measured shaft output load brake"),
        HeaderRule("output|load|brake", "torque measured shaft m t", units=NEWTON_METRES, loose=True),
    ],
    units="torque",
)
BREAKAWAY_ROLES = (
    INPUT_TORQUE,
    OUTPUT_TORQUE,
    Role("input_angle", same_as="input_angle"),
    Role("output_angle", same_as="output_angle"),
)
RUNNING_ROLES = (
    INPUT_TORQUE,
    OUTPUT_TORQUE,
    Role("output_speed", [HeaderRule("output|load", "speed measured shaft n", units=RPM)], RPM),
    Role(
        "input_speed",
        [
            HeaderRule("speed", "input measured shaft"),
            HeaderRule("speed|input|n", "speed input measured shaft n", units=RPM, loose=True),
        ],
        RPM,
    ),
)


class TorqueOptions(Options):
    """Each channel is ``COLUMN[:UNIT]``, for a file whose headers do not say."""

    input_torque: Annotated[str | None, Flag("The torque at the input, as in 2:Ncm.", "CHANNEL")] = None
    output_torque: Annotated[str | None, Flag("The torque at the output, as in 3:Nm.", "CHANNEL")] = None
    input_torque_zero_nm: Annotated[
        Number | None, Flag("What the input's torque reads without load, if that is known.", "NM")
    ] = None
    output_torque_zero_nm: Annotated[Number | None, Flag("The same for the output's torque.", "NM")] = None


class BreakawayOptions(TorqueOptions):
    """It takes the torque of the shaft that is driven, and the angle of either."""

    input_angle: Annotated[str | None, Flag("The input's angle, as in 1:deg.", "CHANNEL")] = None
    output_angle: Annotated[str | None, Flag("The output's angle. Either angle will do.", "CHANNEL")] = None


class RunningOptions(TorqueOptions):
    """`motor_slip` has inputs of the calculator ``slip-efficiency``, for a test that has no log."""

    input_speed: Annotated[str | None, Flag("The input's speed, as in 1:rpm.", "CHANNEL")] = None
    output_speed: Annotated[str | None, Flag("The output's speed, where the input's is not logged.", "CHANNEL")] = None
    ratio: Annotated[Number | None, Flag("The drive's ratio, or 1 if both torques are referred to one shaft.", "U")] = (
        None
    )
    rows_are_means: Annotated[bool, Flag("Each row is already the mean of one steady stretch.")] = False
    motor_slip: dict[str, Any] | None = None
