"""What the kinematic test can show, besides the amplitude of each line."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from gearnorm.base.messages import say
from gearnorm.measure.measurand import ANY_ORDER, LEAST_REAL_ANGLE, NEVER_ZERO, Measurand

MEASURANDS = (
    Measurand(
        "kinematic_error",
        "Kinematic error F",
        plausible=(LEAST_REAL_ANGLE, math.inf),
        definition=say("the error's peak to peak over whole output turns, in the worse direction"),
    ),
    Measurand(
        "mean_error",
        "Mean error",
        plausible=NEVER_ZERO,
        definition=say("the mean of the positive errors plus the mean size of the negative ones"),
    ),
    Measurand(
        "standard_deviation",
        "Standard deviation",
        single_reading=True,
        plausible=NEVER_ZERO,
        definition=say("the error's root mean square about its mean"),
    ),
    Measurand(
        "asymmetry",
        "Asymmetry",
        "percent",
        definition=say("the difference between the mean positive and negative errors, as a share of the larger"),
    ),
    Measurand(
        "local_error",
        "Local error",
        plausible=NEVER_ZERO,
        definition=say("the error's largest change from one point of the standard's grid to the next"),
    ),
    Measurand(
        "mean_local_error",
        "Mean local error",
        plausible=NEVER_ZERO,
        definition=say("the error's mean change from one point of the standard's grid to the next"),
    ),
    # Its parameter ``exempt`` holds the orders that have a limit of their own.
    Measurand(
        ANY_ORDER,
        "Any order",
        single_reading=True,
        definition=say("the largest amplitude, zero to peak, of any line that has no limit of its own"),
    ),
    Measurand(
        "error_over_travel",
        "Error over the travel",
        plausible=NEVER_ZERO,
        definition=say("the error's peak to peak over the angles recorded"),
    ),
    Measurand(
        "lost_motion",
        "Lost motion",
        plausible=NEVER_ZERO,
        definition=say("the mean offset between the forward and the backward error curve"),
    ),
)


@dataclass(frozen=True)
class StepGrid:
    """The points a turn between which local error is taken, and the share by which a record may fall short of them."""

    points_per_turn: int = 1000
    points_tolerance: float = 0.05

    @classmethod
    def of(cls, measurands: Iterable[Measurand]) -> "StepGrid":
        """The first grid that a standard sets, or else the usual one."""
        return next((one.parameters["grid"] for one in measurands if "grid" in one.parameters), cls())
