"""Output speed, acceleration and ratio deviation, from a curve that has its times."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.units import TURN


@dataclass(frozen=True, eq=False)
class Motion:
    """Values between neighbouring points: (4.17), a second difference for (4.18), and input ÷ output speed."""

    time_s: Array
    output_speed_rpm: Array
    acceleration_rad_s2: Array
    ratio_deviation_percent: Array
    mean_output_speed_rpm: float

    def summary(self) -> dict[str, float]:
        return {
            "output_speed_rpm": self.mean_output_speed_rpm,
            "output_speed_min_rpm": float(self.output_speed_rpm.min()),
            "output_speed_max_rpm": float(self.output_speed_rpm.max()),
            "acceleration_peak_rad_s2": float(np.abs(self.acceleration_rad_s2).max()),
            "ratio_deviation_min_percent": float(self.ratio_deviation_percent.min()),
            "ratio_deviation_max_percent": float(self.ratio_deviation_percent.max()),
        }


def motion(time: Array, nominal_angle: Array, error: Array, points_per_turn: int = 1000) -> Motion:
    """The motion of the output in one direction; angles in radians.

    Differences grow with the noise between close points, so a denser record is thinned to `points_per_turn`.
    """
    turns = abs(float(nominal_angle[-1] - nominal_angle[0])) / TURN
    points_wanted = max(turns * points_per_turn, 1)
    stride = max(1, min(int(time.size / points_wanted), time.size // 4))
    rows = np.arange(0, time.size, stride)
    # A logger's clock may be coarser than its sampling.
    rows = rows[np.diff(time[rows], prepend=-np.inf) > 0]
    if rows.size < 3 or turns == 0:
        raise InputError("the time does not advance. Check the time column.")
    time = time[rows]
    forward = np.sign(nominal_angle[rows[-1]] - nominal_angle[0])
    nominal_steps = forward * np.diff(nominal_angle[rows])
    output_steps = forward * np.diff(nominal_angle[rows] + error[rows])

    speed = output_steps / np.diff(time)
    middles = (time[1:] + time[:-1]) / 2
    ratio = np.divide(nominal_steps, output_steps, out=np.ones(speed.size), where=output_steps > 0)
    return Motion(
        time_s=middles,
        output_speed_rpm=speed * 60 / TURN,
        acceleration_rad_s2=np.gradient(speed, middles),
        ratio_deviation_percent=100 * (ratio - 1),
        mean_output_speed_rpm=float(nominal_steps.sum() / (time[-1] - time[0])) * 60 / TURN,
    )
