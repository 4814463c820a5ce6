"""One branch of a hysteresis loop, and how far its angle can be out at a torque between two readings."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.noise import INTERVAL_SIGMAS

# A reading is as good as at a torque if it is within these shares of the peak torque and of the step to the next.
AT_LEVEL_OF_PEAK = 0.005
AT_LEVEL_OF_STEP = 0.05
# A step of torque that is this many times as wide as its neighbour is a gap.
GAP_FROM = 5
# Next to a reading, the slope is taken as up to this many times that of the steepest step, since play bends it there.
STEEPEST_AT_READING = 2


class Bounds(NamedTuple):
    """The least and the most that a figure can be."""

    least: float
    most: float

    @property
    def spread(self) -> float:
        return abs(self.most - self.least)

    def minus(self, other: "Bounds") -> "Bounds":
        """The bounds of this figure less another."""
        return Bounds(self.least - other.most, self.most - other.least)


@dataclass(frozen=True, eq=False)
class Branch:
    """A sweep in the order of time, where torque (N·m) and angle (radians) each go one way only.

    The noises are the standard deviations of its points. `angle_scatter` is that of the angle's single readings while
    the shaft moved, which may be the sensor's noise or the drive's roughness. In one that `ends_in_stall`, the angle
    stopped before the torque did. `angle_misfit` is the rms of the angle about its monotone fit, which even a few
    readings show. `backstep` is how far a reading may be out that went back against the load.
    """

    torque: Array
    angle: Array
    torque_noise: float = 0
    angle_noise: float = 0
    angle_scatter: float = 0
    ends_in_stall: bool = False
    angle_misfit: float = 0
    backstep: float = 0

    @cached_property
    def curve(self) -> tuple[Array, Array]:
        """The distinct torques in rising order, and the mean angle at each."""
        torques, index_of_row = np.unique(self.torque, return_inverse=True)
        return torques, np.bincount(index_of_row, self.angle) / np.bincount(index_of_row)

    def at(self, torque: Array | float) -> Array:
        """The angle at a torque, interpolated linearly."""
        return np.asarray(np.interp(torque, *self.curve))

    def step_at(self, level: float) -> float:
        """The step of torque between the two readings around a level."""
        torque, _ = self.curve
        return float(np.interp(level, (torque[1:] + torque[:-1]) / 2, np.diff(torque)))

    def part(self, rows: np.ndarray) -> "Branch":
        return replace(self, torque=self.torque[rows], angle=self.angle[rows])

    def open_at(self, level: float, peak: float, sign: int, noisy: bool) -> Bounds:
        """What `sign` × angle can be at the torque `level`: between the readings and, if `noisy`, in their noise."""
        torque, angle = self.curve
        torque_margin = INTERVAL_SIGMAS * _monotone_fit_error(self.torque, self.torque_noise) if noisy else 0
        angle_margin = INTERVAL_SIGMAS * _monotone_fit_error(self.angle, self.angle_noise) if noisy else 0
        below = _between_readings(torque, sign * angle, level - torque_margin, peak)
        above = _between_readings(torque, sign * angle, level + torque_margin, peak)
        least, most = below.least, above.most

        # A reading that only the torque's noise parts from the level was taken there, and leaves no whole step open.
        nearest = int(np.argmin(np.abs(torque - level)))
        distance = abs(float(torque[nearest]) - level)
        noise_band = INTERVAL_SIGMAS * self.torque_noise
        if 0 < nearest < torque.size - 1 and distance < min(noise_band, AT_LEVEL_OF_PEAK * peak):
            around = slice(nearest - 1, nearest + 2)
            steps = np.diff(torque[around])
            if noise_band < steps.min():
                slope = STEEPEST_AT_READING * float(np.abs(np.diff(angle[around]) / steps).max())
                reach = slope * max(distance, torque_margin)
                value = sign * float(self.at(level))
                least, most = max(least, value - reach), min(most, value + reach)
        return Bounds(least - angle_margin, most + angle_margin)


def _monotone_fit_error(values: Array, noise: float) -> float:
    """A monotone fit is out by about 0.8 (σ² × rise per reading)^⅓, the deviation of Chernoff's distribution."""
    return min(noise, 0.8 * float(noise**2 * np.ptp(values) / values.size) ** (1 / 3))


def _between_readings(torque: Array, angle: Array, level: float, peak_torque: float) -> Bounds:
    """What a rising angle can be at a torque `level` that lies between two readings.

    The least slope of that step and its two neighbours is taken as elastic. The rest of the step's rise is play,
    which may be taken up anywhere in it.
    """
    below = int(np.clip(np.searchsorted(torque, level) - 1, 0, torque.size - 2))
    three_steps = slice(max(below - 1, 0), below + 3)
    slopes = np.diff(angle[three_steps]) / np.diff(torque[three_steps])
    from_below = level - torque[below]
    to_above = torque[below + 1] - level

    to_nearest = min(abs(from_below), abs(to_above))
    if to_nearest <= min(AT_LEVEL_OF_PEAK * peak_torque, AT_LEVEL_OF_STEP * (from_below + to_above)):
        value = np.interp(level, torque, angle)
        margin = np.abs(slopes).max() * to_nearest
        return Bounds(float(value - margin), float(value + margin))

    elastic_slope = max(slopes.min(), 0) if slopes.size == 3 else 0
    step = from_below + to_above
    if elastic_slope and step > GAP_FROM * np.diff(torque[three_steps]).min():
        # Beside a gap in dense readings, single steps show mostly noise, so stretches as wide as the gap count too.
        ends = np.clip(torque[below] + step * np.arange(-1, 3), torque[0], torque[-1])
        elastic_slope = max(min(elastic_slope, *np.diff(np.interp(ends, torque, angle)) / np.diff(ends)), 0)
    if_play_comes_after = float(angle[below] + elastic_slope * from_below)
    if_play_comes_before = float(angle[below + 1] - elastic_slope * to_above)
    return Bounds(*sorted((if_play_comes_after, if_play_comes_before)))
