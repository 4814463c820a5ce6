"""One hysteresis loop: its width, lost motion and stiffness, and whether its angle can be trusted."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.hysteresis.branches import Bounds, Branch
from gearnorm.measure.hysteresis.lag import NO_LAG, Lag
from gearnorm.measure.hysteresis.zero import centre_of_symmetry
from gearnorm.signal.noise import INTERVAL_SIGMAS

# A loop whose peak is this share of a torque is taken to reach it, since a stand's control falls a little short.
REACH = 0.95
# Stiffness is taken from this share of the rated torque upward, clear of the play around zero, at this many torques.
STIFF_FROM = 0.5
STIFFNESS_POINTS = 50
# Radians per N·m. A mid-line with no more slope than this is flat.
MIN_COMPLIANCE = 1e-15
# A side that twists by no more than this share of the loop's whole angle stands still.
MIN_TWIST_SHARE = 0.005
# As the load is taken off, each side of a drive unwinds by over this share of what the other does.
MIN_UNWINDING_SHARE = 0.1
# Between half and full torque, a drive's least slope is over this share of its largest, even if it hardens.
EVEN_SLOPES_FROM = 0.5
# The slopes of the two sides count as one if they differ by less than this share.
SIDES_ALIKE_WITHIN = 0.1
# A loop that closes within this share of its width is closed.
MIN_DRIFT_SHARE = 0.002

# A torque is noisy if its noise is over this share of its range.
NOISY_SHARE = 0.005
# A noisy branch of more than the first number of readings gives its peak without the second number at each end.
MIN_READINGS_TO_TRIM = 20
TRIMMED_READINGS = 3


class Compliance(NamedTuple):
    """Twist for each N·m, in radians, with the least and the most that it can be."""

    value: float
    least: float
    most: float


@dataclass(frozen=True, eq=False)
class Loop:
    """One cycle of torque, as two monotone branches. Angles are in radians, stiffness in N·m a radian.

    `sign` is that of the angle which a positive torque gives. Lost motion is taken between ± `lost_motion_nm`.
    `rated_nm` is the rated torque, if it is known. With `zero_is_stated`, the user vouches for the torque's zero.
    `lag` is by how much the torque's channel trails the angle's.
    """

    branches: tuple[Branch, Branch]
    sign: int = 1
    lost_motion_nm: float | None = None
    rated_nm: float | None = None
    zero_is_stated: bool = False
    lag: Lag = NO_LAG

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

    def reaches(self, torque_nm: float) -> bool:
        return self.peak_torque_nm >= REACH * torque_nm

    @property
    def reaches_rated(self) -> bool:
        """Without a rated torque, the loop's own peak stands for it."""
        return self.reaches(self.rated_nm or 0)

    @property
    def stiffness_range_nm(self) -> tuple[float, float]:
        """From half the rated torque to the whole, however far the loop goes. A shorter loop has its own peak."""
        if self.rated_nm and self.reaches_rated:
            return STIFF_FROM * self.rated_nm, min(self.rated_nm, self.peak_torque_nm)
        return STIFF_FROM * self.peak_torque_nm, self.peak_torque_nm

    @cached_property
    def own_zero_nm(self) -> float:
        """The torque about which the loop is symmetric. It is 0 unless the loop shows another."""
        if self.zero_is_stated:
            return 0.0
        angle_noise = max(branch.angle_noise for branch in self.branches)
        return centre_of_symmetry(self.mid_line, self.peak_torque_nm, angle_noise)

    @cached_property
    def centred(self) -> tuple["Loop", ...]:
        """The same loop with its torque counted from its own zero, and from the least and the most that this can be.

        The readings place the zero only to within half a step of torque.
        """
        zero = self.own_zero_nm
        within = min(abs(zero), max(branch.step_at(zero) for branch in self.branches) / 2)
        return tuple(self._counted_from(one) for one in (zero - within, zero, zero + within))

    @cached_property
    def without_lag(self) -> tuple["Loop", "Loop"]:
        """The same loop with the torque of each branch moved on by the likeliest lag, and by the most."""
        return self._moved_on(self.lag.likeliest_nm), self._moved_on(self.lag.most_nm)

    @cached_property
    def drift(self) -> float:
        """By how much the angle has moved when the load is back where the loop began. It is 0 within the noise."""
        first, second = self.branches
        start_nm = float(first.torque[0])
        end_nm = math.copysign(min(abs(start_nm), abs(float(second.torque[-1]))), start_nm)
        if end_nm / start_nm < REACH:
            return 0.0
        # A load that turns a little early is carried on at the slope of its last stretch.
        slope = float(second.at(end_nm) - second.at(STIFF_FROM * end_nm)) / ((1 - STIFF_FROM) * end_nm)
        carried_on = slope * (start_nm - end_nm)
        gap = float(second.at(end_nm) + carried_on - first.at(start_nm))
        noise = max(math.hypot(branch.angle_noise, slope * branch.torque_noise) for branch in self.branches)
        least_drift = INTERVAL_SIGMAS * math.sqrt(2) * noise + abs(carried_on) + MIN_DRIFT_SHARE * self.width
        return gap if abs(gap) > least_drift + self._jump_at_turn else 0.0

    @property
    def _jump_at_turn(self) -> float:
        """The gap between the branches, carried on to the turn that joins them.

        A loop that is open there, as from dry friction, may end as far from its start without any drift.
        """
        first, second = self.branches
        if second.torque.size < 3:
            return 0.0
        nearer, further = first.at(second.torque[1:3]) - second.angle[1:3]
        return abs(float(2 * nearer - further))

    @cached_property
    def without_drift(self) -> "Loop":
        """The same loop, closed by taking its drift out evenly over its readings."""
        first, second = self.branches
        drifted = np.linspace(0, self.drift, first.angle.size + second.angle.size - 1)
        first = replace(first, angle=first.angle - drifted[: first.angle.size])
        second = replace(second, angle=second.angle - drifted[-second.angle.size :])
        return replace(self, branches=(first, second))

    def _moved_on(self, lag_nm: float) -> "Loop":
        first, second = (
            replace(branch, torque=branch.torque + math.copysign(lag_nm, branch.torque[-1])) for branch in self.branches
        )
        return replace(self, branches=(first, second), lag=NO_LAG)

    def _counted_from(self, zero_nm: float) -> "Loop":
        first, second = (replace(branch, torque=branch.torque - zero_nm) for branch in self.branches)
        return replace(self, branches=(first, second), zero_is_stated=True)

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

    @cached_property
    def stiffness(self) -> float | None:
        """The inverse of the mid-line's slope at high torque, both sides averaged. It is None if that is flat."""
        compliance = abs(sum(self._slopes(*self.stiffness_range_nm))) / 2
        return 1 / compliance if compliance > MIN_COMPLIANCE else None

    @property
    def stiffness_error(self) -> float:
        """The stiffness's standard error, as a share of it.

        A slope through n readings of noise σ, spread evenly over a range r, has the relative error σ ÷ r × √(12 ÷ n).
        The mean of four slopes, each through a quarter of those readings, has the same.
        """
        low, high = self.stiffness_range_nm
        stiffness = self.stiffness or 0
        noise_nm = max(math.hypot(branch.torque_noise, branch.angle_noise * stiffness) for branch in self.branches)
        return noise_nm / (high - low) * math.sqrt(12 / self._high_torque_readings)

    def chord(self, low: float, high: float, noisy: bool = True) -> Compliance:
        """The slope of the mid-line's chord between two torques, both sides averaged."""
        torque_range = 2 * (high - low)
        bounds = self._twist_bounds(high, noisy).minus(self._twist_bounds(low, noisy))
        return Compliance(
            value=(self._twist(high) - self._twist(low)) / torque_range,
            least=bounds.least / torque_range,
            most=bounds.most / torque_range,
        )

    def bounds(self, id: str, noisy: bool = True) -> Bounds:
        """What the ``width`` or the ``lost_motion`` can be: between the readings and, if `noisy`, in their noise."""
        if id != "width":
            return self._twist_bounds(self.lost_motion_nm or 0, noisy)
        first, second = self.branches
        # Its sign depends on which branch comes first.
        gap = self._bounds_of_sum([(1, first, 0), (-1, second, 0)], noisy)
        return Bounds(max(gap.least, -gap.most, 0.0), max(gap.most, -gap.least))

    @property
    def most_width(self) -> float:
        return self.bounds("width").most

    @property
    def most_lost_motion(self) -> float | None:
        return None if self.lost_motion is None else max(self.lost_motion, self.bounds("lost_motion").most)

    @cached_property
    def is_clipped(self) -> bool:
        """Whether the angle stops before the torque does, or does not come back as the load is taken off.

        That is what a sensor shows at the end of its range.
        """
        low_nm = min(self.lost_motion_nm or 0, STIFF_FROM * self.peak_torque_nm)
        unwinding = [
            abs(float(branch.at(branch.torque[0]) - branch.at(math.copysign(low_nm, branch.torque[0]))))
            for branch in self.branches
        ]
        stays_wound = min(unwinding) <= max(self._least_twist, MIN_UNWINDING_SHARE * max(unwinding))
        return stays_wound or any(branch.ends_in_stall for branch in self.branches)

    @property
    def stalls(self) -> bool:
        """Whether the angle stands still at high torque, on either side, so that it shows no stiffness."""
        return self.is_clipped or self.high_torque_twist <= self._least_twist

    @property
    def high_torque_twist(self) -> float:
        """The twist over the stiffness's range of torque, on the side that twists less."""
        low, high = self.stiffness_range_nm
        return min(self._slopes(low, high)) * (high - low)

    @property
    def _least_twist(self) -> float:
        """The twist that can be told from standing still. Each side has half of the readings at high torque."""
        scatter = max(branch.angle_scatter for branch in self.branches)
        twist_error = scatter * math.sqrt(12 / (self._high_torque_readings / 2))
        return max(INTERVAL_SIGMAS * twist_error, MIN_TWIST_SHARE * float(np.ptp(self.angle)))

    @property
    def uneven_compliance(self) -> float | None:
        """The slope of the softest part of the stiffness's range, where the mean of them all would hide it.

        That is the largest slope of the range's two halves, on either side, if those four differ much. A sensor whose
        range ends there flattens some of them, and then the steepest is the drive's. Or else it is the slope of the
        softer side, since a least stiffness holds for a load either way.
        """
        low, high = self.stiffness_range_nm
        middle = (low + high) / 2
        slopes = [*self._slopes(low, middle), *self._slopes(middle, high)]
        if min(slopes) < EVEN_SLOPES_FROM * max(slopes):
            return max(slopes)
        stiffer, softer = sorted(self._slopes(low, high))
        # Each side has half of the readings, so their difference has twice the error of their mean.
        by_chance = INTERVAL_SIGMAS * 2 * self.stiffness_error
        return softer if softer - stiffer > max(SIDES_ALIKE_WITHIN, by_chance) * softer else None

    @cached_property
    def follows(self) -> bool:
        """Whether the angle follows the torque. A stuck one hardly travels on some branch, and nor does mere noise."""
        near_peak = np.linspace(0.9, 1, 20)
        travels = [
            np.mean(branch.at(branch.torque.max() * near_peak) - branch.at(branch.torque.min() * near_peak))
            for branch in self.branches
        ]
        angle_range = np.ptp(np.percentile(self.angle, [5, 95]))
        noise_band = 2 * INTERVAL_SIGMAS * max(max(one.angle_noise, one.angle_misfit) for one in self.branches)
        return all(self.sign * travel > max(angle_range / 4, noise_band) for travel in travels)

    def _slopes(self, low: float, high: float) -> list[float]:
        """The mid-line's least-squares slope between two torques, on the positive and on the negative side.

        They are in radians per N·m, and positive where the angle follows the torque.
        """
        torques = np.linspace(low, high, STIFFNESS_POINTS)
        return [self.sign * float(np.polyfit(side * torques, self.mid_line(side * torques), 1)[0]) for side in (1, -1)]

    @property
    def _high_torque_readings(self) -> int:
        low, high = self.stiffness_range_nm
        return max(int(np.sum((np.abs(self.torque) >= low) & (np.abs(self.torque) <= high))), 1)

    def _twist(self, level: float) -> float:
        """The mid-line's angle from −`level` to +`level` of torque."""
        return float(np.ptp(self.mid_line(np.array([-level, level]))))

    def _twist_bounds(self, level: float, noisy: bool = True) -> Bounds:
        if not level:
            return Bounds(0, 0)
        terms = [(side / 2, branch, side * level) for branch in self.branches for side in (1, -1)]
        return self._bounds_of_sum(terms, noisy)

    def _bounds_of_sum(self, terms: list[tuple[float, Branch, float]], noisy: bool) -> Bounds:
        """What Σ weight × angle can be, where each term is a weight, a branch and a torque.

        What the steps of torque leave open adds up. The terms' noises are independent, and add in quadrature.
        """

        def weighted(with_noise: bool) -> Array:
            return np.array(
                [
                    sorted(weight * end for end in branch.open_at(level, self.peak_torque_nm, self.sign, with_noise))
                    for weight, branch, level in terms
                ]
            )

        between_steps = weighted(with_noise=False)
        least, most = between_steps.sum(axis=0)
        if not noisy:
            return Bounds(float(least), float(most))
        below, above = np.linalg.norm(weighted(with_noise=True) - between_steps, axis=0)
        return Bounds(float(least - below), float(most + above))


def _peak_torque(branch: Branch, side: int) -> float:
    """A sweep ends at the reading that noise has raised most. So up to twice the noise is taken off a noisy one."""
    torque = side * branch.torque
    is_noisy = branch.torque_noise > NOISY_SHARE * np.ptp(torque)
    if not is_noisy or torque.size <= MIN_READINGS_TO_TRIM:
        return float(torque.max())
    without_ends = torque[TRIMMED_READINGS:-TRIMMED_READINGS]
    return float(max(without_ends.max(), torque.max() - 2 * branch.torque_noise))
