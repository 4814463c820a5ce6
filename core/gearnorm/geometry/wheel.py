"""One cylindrical gear."""

import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Wheel:
    """One cylindrical gear. The module is the normal one; a positive shift moves the teeth away from the axis."""

    teeth: int
    module_mm: float
    helix_deg: float = 0
    shift: float = 0
    internal: bool = False

    @property
    def diameter_mm(self) -> float:
        return self.teeth * self.module_mm / math.cos(math.radians(self.helix_deg))
