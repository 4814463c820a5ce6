"""The speed and load of a test."""

import math
from dataclasses import dataclass

from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed, say


@dataclass(frozen=True)
class Conditions:
    """Input speed and output load. Either may be unknown."""

    speed_rpm: float | None = None
    load_nm: float | None = None

    def __post_init__(self) -> None:
        if self.speed_rpm is not None and not 0 < self.speed_rpm < math.inf:
            raise InputError(f"a speed of {self.speed_rpm:g} rpm cannot be used. Give the input speed, over 0.")
        if self.load_nm is not None and not 0 <= self.load_nm < math.inf:
            raise InputError(f"a load of {self.load_nm:g} N·m cannot be used. Give its size, 0 or more.")

    def __str__(self) -> str:
        given = ((self.speed_rpm, "{value:g} rpm"), (self.load_nm, "{value:g} N·m"))
        return listed(say(template, value=value) for value, template in given if value is not None)
