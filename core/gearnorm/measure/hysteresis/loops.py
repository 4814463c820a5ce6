"""One hysteresis loop: its width, lost motion and stiffness, and whether its angle can be trusted."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.hysteresis.branches import Bounds, Branch
from gearnorm.measure.hysteresis.sweeps import TURNING_SHARE
from gearnorm.signal.noise import INTERVAL_SIGMAS

# Stiffness is taken from this share of the peak torque upward, clear of the play around zero, at this many torques.
STIFF_FROM = 0.5
STIFFNESS_POINTS = 50
# Radians per N·m. A mid-line with no more slope than this is flat.
MIN_COMPLIANCE = 1e-15

# A torque is noisy if its noise is over this share of its range.
NOISY_SHARE = 0.005
# A noisy branch of more than the first number of readings gives its peak without the second number at each end.
MIN_READINGS_TO_TRIM = 20
TRIMMED_READINGS = 3
# An angle has stalled if it should have moved by this many of its steps, each with its noise, while it stood.
STALLED_STEPS = 4


class Compliance(NamedTuple):
    """Twist for each N·m, in radians, with the least and the most that it can be."""

    value: float
    least: float
    most: float


@dataclass(frozen=True, eq=False)
class Loop:
    """One cycle of torque, as two monotone branches. Angles are in radians, stiffness in N·m a radian.

    `sign` is that of the angle which a positive torque gives. Lost motion is taken between ± `lost_motion_nm`.
    """

    branches: tuple[Branch, Branch]
    sign: int = 1
    lost_motion_nm: float | None = None

    @property
    def torque(self) -> Array:
        return np.concatenate([branch.torque for branch in self.branches])

    @property
    def angle(self) -> Array:
        return np.concatenate([branch.angle for branch in self.branches])

    @cached_property
    def peak_torque_nm(self) -> float:
        """The torque that both branches reach, both ways."""
        return min(_peak_torque(branch, side) for branch in self.branches for side in (1, -1))

    def mid_line(self, torque: Array) -> Array:
        """The angle half way between the branches."""
        return np.asarray((self.branches[0].at(torque) + self.branches[1].at(torque)) / 2)

    @property
    def width(self) -> float:
        """The angle between the branches at zero torque."""
        return abs(float(self.branches[0].at(0) - self.branches[1].at(0)))

    @property
    def lost_motion(self) -> float | None:
        """The mid-line's twist between ± `lost_motion_nm`. It is None if the loop does not reach that torque."""
        if not self.lost_motion_nm or self.lost_motion_nm > self.peak_torque_nm:
            return None
        return self._twist(self.lost_motion_nm)

    @property
    def stiffness(self) -> float | None:
        """The inverse of the mid-line's slope at high torque, both sides averaged. It is None if that is flat."""
        compliance = abs(sum(self._high_torque_slopes)) / 2
        return 1 / compliance if compliance > MIN_COMPLIANCE else None

    @property
    def stiffness_error(self) -> float:
        """The stiffness's standard error, as a share of it.

        A slope through n readings of noise σ, spread evenly over a range r, has the relative error σ ÷ r × √(12 ÷ n).
        The mean of four slopes, each through a quarter of those readings, has the same.
        """
        torque_range = (1 - STIFF_FROM) * self.peak_torque_nm
        stiffness = self.stiffness or 0
        noise_nm = max(math.hypot(branch.torque_noise, branch.angle_noise * stiffness) for branch in self.branches)
        reading_count = int(np.sum(np.abs(self.torque) >= STIFF_FROM * self.peak_torque_nm))
        return noise_nm / torque_range * math.sqrt(12 / max(reading_count, 1))

    def chord(self, low: float, high: float) -> Compliance:
        """The slope of the mid-line's chord between two torques, both sides averaged."""
        torque_range = 2 * (high - low)
        bounds = self._twist_bounds(high).minus(self._twist_bounds(low))
        return Compliance(
            value=(self._twist(high) - self._twist(low)) / torque_range,
            least=bounds.least / torque_range,
            most=bounds.most / torque_range,
        )

    def bounds(self, id: str, noisy: bool = True) -> Bounds:
        """What the ``width`` or the ``lost_motion`` can be: between the readings and, if `noisy`, in their noise."""
        if id != "width":
            return self._twist_bounds(self.lost_motion_nm or 0, noisy)
        first, second = (self._angle_bounds(branch, 0, noisy) for branch in self.branches)
        gap = first.minus(second)  # its sign depends on which branch comes first
        return Bounds(max(gap.least, -gap.most, 0.0), max(gap.most, -gap.least))

    @property
    def most_width(self) -> float:
        return self.bounds("width").most

    @property
    def most_lost_motion(self) -> float | None:
        return None if self.lost_motion is None else max(self.lost_motion, self.bounds("lost_motion").most)

    @property
    def stalls(self) -> bool:
        """Whether the angle stands still at high torque, on either side, as where its sensor's range ends."""
        if any(_ends_in_stall(branch) for branch in self.branches):
            return True
        return any(abs(slope) <= MIN_COMPLIANCE for slope in self._high_torque_slopes)

    @cached_property
    def follows(self) -> bool:
        """Whether the angle follows the torque. A stuck one hardly travels on some branch, and nor does mere noise."""
        near_peak = np.linspace(0.9, 1, 20)
        travels = [
            np.mean(branch.at(branch.torque.max() * near_peak) - branch.at(branch.torque.min() * near_peak))
            for branch in self.branches
        ]
        angle_range = np.ptp(np.percentile(self.angle, [5, 95]))
        noise_band = 2 * INTERVAL_SIGMAS * max(branch.angle_noise for branch in self.branches)
        return all(self.sign * travel > max(angle_range / 4, noise_band) for travel in travels)

    @cached_property
    def _high_torque_slopes(self) -> list[float]:
        """The mid-line's least-squares slope on the positive and on the negative side, in radians per N·m."""
        torques = np.linspace(STIFF_FROM, 1, STIFFNESS_POINTS) * self.peak_torque_nm
        return [float(np.polyfit(side * torques, self.mid_line(side * torques), 1)[0]) for side in (1, -1)]

    def _twist(self, level: float) -> float:
        """The mid-line's angle from −`level` to +`level` of torque."""
        return float(np.ptp(self.mid_line(np.array([-level, level]))))

    def _twist_bounds(self, level: float, noisy: bool = True) -> Bounds:
        if not level:
            return Bounds(0, 0)
        first, second = (
            self._angle_bounds(branch, level, noisy).minus(self._angle_bounds(branch, -level, noisy))
            for branch in self.branches
        )
        return Bounds((first.least + second.least) / 2, (first.most + second.most) / 2)

    def _angle_bounds(self, branch: Branch, level: float, noisy: bool) -> Bounds:
        return branch.open_at(level, self.peak_torque_nm, self.sign, noisy)


def _peak_torque(branch: Branch, side: int) -> float:
    """A sweep ends at the reading that noise has raised most. So up to twice the noise is taken off a noisy one."""
    torque = side * branch.torque
    is_noisy = branch.torque_noise > NOISY_SHARE * np.ptp(torque)
    if not is_noisy or torque.size <= MIN_READINGS_TO_TRIM:
        return float(torque.max())
    without_ends = torque[TRIMMED_READINGS:-TRIMMED_READINGS]
    return float(max(without_ends.max(), torque.max() - 2 * branch.torque_noise))


def _ends_in_stall(branch: Branch) -> bool:
    """Whether the angle keeps its last value over a range of torque that should have moved it."""
    torque_range = np.ptp(branch.torque)
    first_at_last_angle = np.argmax(branch.angle == branch.angle[-1])
    allowance = 2 * INTERVAL_SIGMAS * branch.torque_noise
    stalled_torque = abs(branch.torque[-1] - branch.torque[first_at_last_angle]) - allowance
    expected_travel = stalled_torque * np.ptp(branch.angle) / torque_range
    angle_step = np.diff(np.unique(branch.angle)).min(initial=np.inf)
    visible_travel = STALLED_STEPS * (angle_step + INTERVAL_SIGMAS * branch.angle_noise)
    return bool(stalled_torque > TURNING_SHARE * torque_range and expected_travel > visible_travel)
