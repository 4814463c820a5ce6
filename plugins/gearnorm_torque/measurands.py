"""What the torque tests can show, each with its definition and with what to record for it."""

import math

from gearnorm import Measurand, say

# Every drive has some friction. An efficiency under 1 % is a fraction that was typed as per cent.
SOME_TORQUE = (math.ulp(0), math.inf)
REAL_EFFICIENCY = (1, 100)

_STARTS = (
    say("the torque of the driven shaft, raised slowly from zero until it turns, with the angle of either shaft"),
    say("starts in both directions, at five or more positions of the output"),
)
STARTING_TORQUE = Measurand(
    "starting_torque",
    "Starting torque",
    "torque",
    listed=False,
    definition=say("the greatest input torque before a start with the output free, over all positions and both ways"),
    needs=_STARTS,
    plausible=SOME_TORQUE,
)
BACK_DRIVING_TORQUE = Measurand(
    "back_driving_torque",
    "Back-driving torque",
    "torque",
    listed=False,
    definition=say("the greatest output torque before the free input starts, over all positions and both ways"),
    needs=_STARTS,
    plausible=SOME_TORQUE,
)
NO_LOAD_TORQUE = Measurand(
    "no_load_torque",
    "No-load running torque",
    "torque",
    listed=False,
    definition=say("the mean input torque at a steady speed, with the output free"),
    needs=[say("the input's torque and speed, held steady with no load at the limit's conditions")],
    plausible=SOME_TORQUE,
)
EFFICIENCY = Measurand(
    "efficiency",
    "Efficiency",
    "percent",
    least=True,
    listed=False,
    definition=say("the mean output torque ÷ (the ratio × the mean input torque), at a steady speed and load"),
    needs=[say("both torques and the input's speed, held steady under load at the limit's conditions")],
    plausible=REAL_EFFICIENCY,
)
