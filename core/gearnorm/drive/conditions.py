"""The speed and load of a test, and the factors that they select."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from gearnorm.base.errors import InputError
from gearnorm.norm.schema import TestRange


@dataclass(frozen=True)
class Conditions:
    """Input speed and output load. Where one is not known, the low-speed or unloaded factors apply."""

    speed_rpm: float | None = None
    load_nm: float | None = None

    def __post_init__(self) -> None:
        if self.speed_rpm is not None and not 0 < self.speed_rpm < math.inf:
            raise InputError(f"a speed of {self.speed_rpm:g} rpm cannot be used. Give the input speed, over 0.")
        if self.load_nm is not None and not 0 <= self.load_nm < math.inf:
            raise InputError(f"a load of {self.load_nm:g} N·m cannot be used. Give its size, 0 or more.")

    def __str__(self) -> str:
        given = ((self.speed_rpm, "rpm"), (self.load_nm, "N·m"))
        return ", ".join(f"{value:g} {unit}" for value, unit in given if value is not None)

    def loaded(self, rules: TestRange, rated_torque_nm: float | None) -> bool:
        threshold = rated_torque_nm * rules.loaded_from_rated_share if rated_torque_nm else rules.loaded_from_nm
        return (self.load_nm or 0) >= round(threshold, 9)

    def notes(self, rules: TestRange, rated_torque_nm: float | None) -> Iterator[str]:
        if self.speed_rpm is None and self.load_nm is None:
            yield "Speed and load were not given (--speed, --load), so the unloaded low-speed factors apply."
        elif self.speed_rpm is None:
            yield "The speed was not given (--speed), so the low-speed factors apply."
        elif self.load_nm is None:
            yield "The load was not given (--load), so the unloaded factors apply."
        if self.load_nm is not None:
            low, high = rules.tried_load_nm
            if not self.loaded(rules, rated_torque_nm):
                yield rules.unloaded_note
            if not low <= self.load_nm <= high:
                yield f"The load of {self.load_nm:g} N·m is outside the {low:g} to {high:g} N·m that the norm tried."
        if (self.speed_rpm or 0) > rules.tried_up_to_rpm:
            yield f"The speed of {self.speed_rpm:g} rpm is above the {rules.tried_up_to_rpm:g} rpm that the norm tried."

    def factor(self, curve: Sequence[tuple[float, float]]) -> float:
        """A factor at this speed: linear between the curve's points, and held beyond its ends."""
        speed = max(self.speed_rpm or 0, curve[0][0])
        for (slow, low), (fast, high) in pairwise(curve):
            if speed <= fast:
                return low + (high - low) * (speed - slow) / (fast - slow)
        return curve[-1][1]
