"""Cut torque and angle into sweeps at the large reversals, and make each a monotone curve."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.scatter import COVERAGE, LEAST_READINGS, scatter
from gearnorm.signal.segments import turning_points

# A sweep turns when the torque goes back by this share of its range, and the angle by this share of its own.
TURNING_SHARE = 0.04
# A whole sweep reaches, on its lesser side of zero, this share of its peak on the other.
LEAST_REACH = 0.125
# A turn back by less than this share of the sweeps on both sides is a dip in one sweep.
DIP_SHARE = 0.25
# A reading is as good as at a torque if it is within these shares of the peak torque and of the step to the next.
AT_LEVEL = (0.005, 0.05)
# Ripple averages out over this share of a sweep.
RIPPLE_WITHIN = 0.1
EXACT_WITHIN = 1e-4
MOST_POINTS = 5000


@dataclass(frozen=True, eq=False)
class Branch:
    """A sweep in the order of time, where torque (N·m) and angle (radians) each go one way only.

    The noises are the standard deviations of the readings about it.
    """

    torque: Array
    angle: Array
    torque_noise: float = 0
    angle_noise: float = 0

    @cached_property
    def curve(self) -> tuple[Array, Array]:
        """Angle against rising torque. Readings at one torque are averaged."""
        values, which = np.unique(self.torque, return_inverse=True)
        return values, np.bincount(which, self.angle) / np.bincount(which)

    def at(self, torque: Array | float) -> Array:
        return np.asarray(np.interp(torque, *self.curve))

    def part(self, rows: np.ndarray) -> "Branch":
        return replace(self, torque=self.torque[rows], angle=self.angle[rows])

    def open_at(self, level: float, peak: float, sign: int, noisy: bool) -> tuple[float, float]:
        """The least and the most that `sign` × angle can be at a torque: between the readings, and if `noisy` too."""
        torque, angle = self.curve
        slack, blur = (COVERAGE * error * noisy for error in self._errors)
        low, high = (_between(torque, sign * angle, level + way * slack, peak) for way in (-1, 1))
        return low[0] - blur, high[1] + blur

    @property
    def _errors(self) -> list[float]:
        """A monotone fit is out by about 0.8 (σ² × rise per reading)^⅓, the deviation of Chernoff's distribution."""
        pairs = (self.torque_noise, self.torque), (self.angle_noise, self.angle)
        return [min(noise, 0.8 * float(noise**2 * np.ptp(values) / values.size) ** (1 / 3)) for noise, values in pairs]


def _between(torque: Array, angle: Array, level: float, peak: float) -> tuple[float, float]:
    """The least and the most that a rising angle can be at a torque between two readings.

    The least slope of that step and its two neighbours is taken as elastic. The rest of the step's rise is play,
    which may be taken up anywhere in it.
    """
    step = int(np.clip(np.searchsorted(torque, level) - 1, 0, torque.size - 2))
    around = slice(max(step - 1, 0), step + 3)
    slopes = np.diff(angle[around]) / np.diff(torque[around])
    after, before = level - torque[step], torque[step + 1] - level
    if (off := min(abs(after), abs(before))) <= min(AT_LEVEL[0] * peak, AT_LEVEL[1] * (after + before)):
        value, doubt = np.interp(level, torque, angle), np.abs(slopes).max() * off
        return float(value - doubt), float(value + doubt)
    elastic = max(slopes.min(), 0) if slopes.size == 3 else 0
    ends = float(angle[step] + elastic * after), float(angle[step + 1] - elastic * before)
    return min(ends), max(ends)


def _rising(values: Array) -> Array:
    """The nearest sequence that never falls, by pooling adjacent violators."""
    if (np.diff(values) >= 0).all():
        return values
    means: list[float] = []
    counts: list[int] = []
    for mean in values.tolist():
        count = 1
        while means and means[-1] > mean:
            more = counts.pop()
            mean, count = (mean * count + means.pop() * more) / (count + more), count + more
        means.append(mean)
        counts.append(count)
    return np.repeat(means, counts)


def _monotone(values: Array, way: float, ramp: bool = False) -> tuple[Array, float]:
    """The fit and the noise about it. A `ramp` without steps is first averaged over as long as its noise hides it."""
    if group := values.size // MOST_POINTS:
        starts = np.arange(0, values.size, group + 1)
        values = np.add.reduceat(values, starts) / np.diff(starts, append=values.size)
    fitted = way * _rising(way * values)
    noise = max(scatter(values), 1.25 * float(np.abs(values - fitted).mean()) * (values.size >= LEAST_READINGS))
    if ramp and 0 < np.abs(np.diff(fitted)).max() < 2 * COVERAGE * noise:
        rows, sums = np.arange(values.size), np.append(0, np.cumsum(values))
        half = np.minimum(np.minimum(rows, rows[::-1]), int(min(2 * noise / np.ptp(fitted), 0.03) * rows.size))
        fitted = way * _rising(way * (sums[rows + half + 1] - sums[rows - half]) / (2 * half + 1))
    return fitted, noise


def _by_dwells(sweep: Branch, angle: Array) -> Branch:
    """Where the torque goes in steps and the shaft rests at each, a step's readings are averaged into one."""
    starts = np.flatnonzero(np.abs(np.diff(sweep.torque, prepend=np.inf)) > 2 * COVERAGE * sweep.torque_noise)
    if not sweep.torque_noise or starts.size < 3 or angle.size != sweep.torque.size:
        return sweep
    dwells = np.split(np.array([sweep.torque, angle]), starts[1:], axis=1)
    noises = np.array([sweep.torque_noise, sweep.angle_noise])
    if any((dwell.std(axis=1) > 2 * noises).any() for dwell in dwells):
        return sweep
    return Branch(*np.transpose([dwell.mean(axis=1) for dwell in dwells]), *noises / np.diff(starts)[1:].min() ** 0.5)


def crosses_zero(one: float, other: float) -> bool:
    return one * other < 0 and min(abs(one), abs(other)) > LEAST_REACH * max(abs(one), abs(other))


def _reversals(torque: Array, angle: Array) -> list[int]:
    """The rows at which the load truly turns, with both ends. `angle` rises with the torque.

    Noise, a dip, and the ripple of a motor's current while the shaft crosses the play all turn the torque back. They
    are small beside the sweep that they lie in, or the angle does not come back with them.
    """
    reach, travel, noise = float(np.ptp(torque)), float(np.ptp(angle)), scatter(angle)
    points = turning_points(torque, TURNING_SHARE * reach)

    def size(start: int, end: int) -> float:
        return abs(float(torque[end] - torque[start]))

    def followed(start: int, end: int) -> float:
        return float((angle[end] - angle[start]) * np.sign(torque[end] - torque[start]))

    def is_false(before: int, start: int, end: int, after: int) -> bool:
        if followed(start, end) < -6 * noise and min(followed(before, start), followed(end, after)) > 0:
            return True
        beside = min(size(before, start), size(end, after))
        # An angle that is stuck through a large sweep must be seen, so that sweep stays.
        stuck = angle[start] == angle[end] and size(start, end) > reach / 2
        idle = followed(start, end) < TURNING_SHARE * travel and not stuck
        small = size(start, end) < DIP_SHARE * beside or not crosses_zero(torque[start], torque[end])
        return size(start, end) <= beside and (small or idle)

    kept: list[int] = []
    for point in points:
        kept.append(point)
        while len(kept) > 3 and is_false(*kept[-4:]):
            del kept[-3:-1]
    return kept


def _turns(torque: Array, angle: Array) -> list[int]:
    """Ripple that is as large as the load has crests of its own, so then the turns are those of the mean torque."""
    rows, reach = _reversals(torque, angle), float(np.ptp(torque))
    large = [end - start for start, end in pairwise(rows) if abs(torque[end] - torque[start]) > reach / 4]
    if not large or len(turning_points(torque, reach / 4)) <= len(large) + 3:
        return rows
    half = int(RIPPLE_WITHIN * float(np.median(np.array(large))) / 2)
    ends = np.clip(np.add.outer([-half, half + 1], np.arange(torque.size)), 0, torque.size)
    means = np.diff(np.append(0, np.cumsum(torque))[ends], axis=0)[0] / (ends[1] - ends[0])
    return _reversals(means, angle)


def sweeps(torque: Array, angle: Array) -> tuple[list[Branch], int]:
    """The sweeps of a record, and the sign of the angle that a positive torque gives."""
    together = float((torque - torque.mean()) @ (angle - angle.mean()))
    sign = -1 if together < 0 else 1
    # An angle that has nothing to do with the torque cannot say where it turns.
    alive = abs(together) > 0.2 * torque.size * torque.std() * angle.std()
    found = []
    for start, end in pairwise(_turns(torque, sign * angle if alive else torque)):
        way, rows = 1 if torque[end] > torque[start] else -1, slice(start, end + 1)
        load, turn = _monotone(torque[rows], way, ramp=True), _monotone(angle[rows], way * sign)
        # An angle without noise may creep on a little after the torque has turned, and that is real.
        exact = load[0].size == end + 1 - start and scatter(angle[rows]) < EXACT_WITHIN * np.ptp(turn[0])
        found.append(_by_dwells(Branch(load[0], angle[rows] if exact else turn[0], load[1], turn[1]), angle[rows]))
    return found, sign
