"""What a stand says of itself: its instruments with their calibration, and its own terms of uncertainty."""

import math
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from gearnorm.base.messages import say
from gearnorm.base.models import AnyFigure, Date, Model

Name = Annotated[str, Field(min_length=1, max_length=200)]
Distribution = Literal["standard", "expanded", "rectangular", "triangular", "u_shaped"]
# What divides a term's size to give a standard uncertainty (GUM 4.3). An expanded one has k = 2.
DIVISORS = {
    "standard": 1,
    "expanded": 2,
    "rectangular": math.sqrt(3),
    "triangular": math.sqrt(6),
    "u_shaped": math.sqrt(2),
}


class Instrument(Model):
    """Its calibration holds from `calibrated_on` to `valid_until`, both days included."""

    name: Name
    serial: Name | None = None
    certificate: Name | None = None
    calibrated_on: Date | None = None
    valid_until: Date

    @model_validator(mode="after")
    def _dates_in_order(self) -> Self:
        if self.calibrated_on and self.calibrated_on > self.valid_until:
            raise ValueError("give 'valid_until' a date after 'calibrated_on'")
        return self

    def fault_on(self, day: str) -> str | None:
        """Why a test of that day cannot rest on it."""
        if day > self.valid_until:
            return say(
                "the calibration of {name!s} ran out on {until!s}, before the test of {day!s}; calibrate it and test "
                "again, or state the true date of the test",
                name=self.name,
                until=self.valid_until,
                day=day,
            )
        if self.calibrated_on and day < self.calibrated_on:
            return say(
                "{name!s} was calibrated on {first!s}, after the test of {day!s}; state the calibration that held then",
                name=self.name,
                first=self.calibrated_on,
                day=day,
            )
        return None


class UncertaintyTerm(Model):
    """A cause of error in a figure. `size` is ± a bound, unless its `distribution` is standard or expanded."""

    size: AnyFigure
    distribution: Distribution = "rectangular"
