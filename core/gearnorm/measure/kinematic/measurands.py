"""What the kinematic test can show, besides the amplitude of each line."""

from collections.abc import Iterable
from dataclasses import dataclass

from gearnorm.measure.measurand import ANY_ORDER, Measurand

MEASURANDS = (
    Measurand("kinematic_error", "Kinematic error F"),
    Measurand("mean_error", "Mean error"),
    Measurand("standard_deviation", "Standard deviation", single_reading=True),
    Measurand("asymmetry", "Asymmetry", "percent"),
    Measurand("local_error", "Local error"),
    Measurand("mean_local_error", "Mean local error"),
    # Its parameter ``exempt`` holds the orders that have a limit of their own.
    Measurand(ANY_ORDER, "Any order", single_reading=True),
    Measurand("error_over_travel", "Error over the travel"),
    Measurand("lost_motion", "Lost motion"),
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
