"""Torque against angle, with one shaft locked: the loop's width, lost motion and stiffness."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.measure.kinematic.runs import turning_points

# A branch turns when the torque goes back by this share of its range.
TURNING_SHARE = 0.04
# A whole branch reaches, on its lesser side of zero, this share of its peak on the other.
LEAST_REACH = 0.125
# Stiffness is taken from this share of the peak torque upward, clear of the play around zero.
STIFF_FROM = 0.5
# A reading is as good as at a torque if it is within these shares of the peak torque and of the step to the next.
AT_LEVEL = (0.005, 0.05)

Branch = tuple[Array, Array]


@dataclass(frozen=True, eq=False)
class Loop:
    """One cycle of torque. Angles are in radians, stiffness in N·m a radian.

    `most_width` and `most_lost_motion` allow for whatever lies between the readings. The angle `follows` if it
    goes with the torque on both branches, and `stalls` if it stands still at high torque on either side.
    """

    torque: Array
    angle: Array
    peak_torque_nm: float
    width: float
    lost_motion: float | None
    stiffness: float | None
    most_width: float
    most_lost_motion: float | None
    follows: bool
    stalls: bool


def angle_resolution(angle: Array, torque: Array) -> float:
    """The step of an angle column, in its own unit: its last digit, or its encoder's count. 0 if it shows none."""
    values = np.unique(angle)
    if values.size < 2:
        return 0.0
    gaps = np.diff(values)
    least = float(gaps.min())
    digits = (10.0**-n for n in range(10) if 10.0**-n < 1.01 * least)
    digit = next((step for step in digits if np.abs(values / step - np.rint(values / step)).max() < 1e-3), 0.0)
    # Even steps may be only those of the torque. An encoder's also make the angle stand while the torque moves.
    stands = ((np.diff(angle) == 0) & (np.diff(torque) != 0)).any()
    counts = gaps[gaps < 4.5 * least] / least
    counted = stands and counts.size >= gaps.size / 2 and np.abs(counts - np.rint(counts)).max() < 0.2
    return least if counted else digit


def _by_torque(torque: Array, angle: Array) -> Branch:
    """A branch in the order of torque. Readings at one torque are averaged."""
    values, which = np.unique(torque, return_inverse=True)
    return values, np.bincount(which, angle) / np.bincount(which)


def _travel(torque: Array, angle: Array) -> float:
    """How far the angle goes from the lowest tenth of a branch's torque to the highest."""
    ends = np.linspace(0.9, 1, 20)
    return float(np.mean(np.interp(torque[-1] * ends, torque, angle) - np.interp(torque[0] * ends, torque, angle)))


def _open_at(torque: Array, angle: Array, level: float, peak: float) -> tuple[float, float]:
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


def _loop(branches: list[Branch], lost_motion_nm: float | None) -> Loop:
    peak = float(min(min(torque.max(), -torque.min()) for torque, _ in branches))
    torque, angle = (np.concatenate(parts) for parts in zip(*branches, strict=True))
    lines = [_by_torque(*branch) for branch in branches]

    def mid_line(levels: Array) -> Array:
        return np.asarray(np.mean([np.interp(levels, *line) for line in lines], axis=0))

    travels = [_travel(*line) for line in lines]
    sign = 1 if sum(travels) >= 0 else -1
    # A stuck angle hardly travels on some branch, and mere noise is far from rising with the torque.
    reach = np.ptp(np.percentile(angle, [5, 95]))
    disorder = max(np.mean(np.abs(sign * line[1] - np.sort(sign * line[1]))) for line in lines)
    follows = bool(min(sign * travel for travel in travels) > max(reach / 4, 8 * disorder))

    def open_at(level: float) -> Array:
        return np.array([_open_at(line[0], sign * line[1], level, peak) for line in lines])

    one, other = (float(np.interp(0, *line)) for line in lines)
    at_zero = open_at(0)
    most_width = float((at_zero[:, 1] - at_zero[::-1, 0]).max())
    lost = most_lost = None
    if lost_motion_nm is not None and lost_motion_nm <= peak:
        lost = float(np.ptp(mid_line(np.array([-lost_motion_nm, lost_motion_nm]))))
        most_lost = max(lost, float(np.mean(open_at(lost_motion_nm)[:, 1] - open_at(-lost_motion_nm)[:, 0])))
    levels = np.linspace(STIFF_FROM * peak, peak, 50)
    slopes = [float(np.polyfit(side * levels, mid_line(side * levels), 1)[0]) for side in (1, -1)]
    compliance, stalls = abs(sum(slopes)) / 2, min(map(abs, slopes)) <= 1e-15
    stiffness = 1 / compliance if compliance > 1e-15 else None
    return Loop(torque, angle, peak, abs(one - other), lost, stiffness, most_width, most_lost, follows, stalls)


def _return_branch(sweeps: list[Branch], index: int) -> Branch | None:
    """The branch that closes the loop which a whole sweep opens.

    A test that ends at zero torque (0, +T, −T, 0) never climbs the upper half of its rising branch again, so
    the first loading stands in for that half, all but its start, which is wherever the drive was left.
    """
    side, peak = np.sign(sweeps[index][0][0]), abs(float(sweeps[index][0][0]))
    torque, angle = sweeps[index + 1]
    reached = float(side * torque[-1])
    if reached >= LEAST_REACH * peak:
        within = side * torque <= peak * (1 + TURNING_SHARE)
        return torque[within], angle[within]
    if index == 0 or reached < -TURNING_SHARE * peak:
        return None
    first_torque, first_angle = sweeps[index - 1]
    beyond = side * first_torque > max(reached, 0) + TURNING_SHARE * peak
    closed = np.append(torque[:-1], 0 if reached < 0 else torque[-1])
    return np.concatenate([closed, first_torque[beyond]]), np.concatenate([angle, first_angle[beyond]])


def find_loops(torque: Array, angle: Array, lost_motion_nm: float | None = None) -> list[Loop]:
    """The loops of a record. Lost motion is the mid-line's angle between ± `lost_motion_nm`."""
    if not torque.min() < 0 < torque.max():
        raise InputError("the torque does not change sign. A loop needs both ways of loading; check the torque column.")
    points = turning_points(torque, TURNING_SHARE * float(np.ptp(torque)))
    sweeps = [(torque[start : end + 1], angle[start : end + 1]) for start, end in pairwise(points)]
    loops, index = [], 0
    while index + 1 < len(sweeps):
        ends = sorted([float(sweeps[index][0].max()), -float(sweeps[index][0].min())])
        back = _return_branch(sweeps, index) if ends[0] > LEAST_REACH * ends[1] else None
        if back:
            loops.append(_loop([sweeps[index], back], lost_motion_nm))
        index += 2 if back else 1
    if not loops:
        raise InputError("the record holds no closed loop. Load one way, the other way, and back at least to zero.")
    return loops
