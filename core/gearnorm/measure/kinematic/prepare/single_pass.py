"""A pass: the stretch of a curve in which the drive turns one way."""

from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array


@dataclass(frozen=True, eq=False)
class Pass:
    """A stretch of a curve in one direction, in the order recorded. Angle and error are in radians.

    `direction` is ``forward`` or ``backward``. `run` counts from 1 in a file of several runs. `reading` × error was
    taken from the recorded angle to give this one.
    """

    direction: str
    angle: Array
    error: Array
    time: Array | None = None
    run: int | None = None
    reading: int = 0
    torque: Array | None = None

    @property
    def travel(self) -> float:
        """The angle from the first point to the last, without its sign."""
        return abs(float(self.angle[-1] - self.angle[0]))

    def part(self, rows: slice | np.ndarray) -> "Pass":
        """The same pass with only these rows."""
        time = None if self.time is None else self.time[rows]
        torque = None if self.torque is None else self.torque[rows]
        return replace(self, angle=self.angle[rows], error=self.error[rows], time=time, torque=torque)
