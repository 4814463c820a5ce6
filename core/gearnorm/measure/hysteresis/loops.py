"""Torque against angle, with one shaft locked: the loop's width, lost motion and stiffness."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.measure.hysteresis.branches import LEAST_REACH, TURNING_SHARE, Branch, crosses_zero, sweeps
from gearnorm.signal.scatter import COVERAGE

# Stiffness is taken from this share of the peak torque upward, clear of the play around zero.
STIFF_FROM = 0.5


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
        """What both branches reach both ways. A sweep ends at the reading that noise has raised most."""
        ends = []
        for one in self.branches:
            inner = (
                one.torque[3:-3] if 200 * one.torque_noise > np.ptp(one.torque) and one.torque.size > 20 else one.torque
            )
            ends += [max((way * inner).max(), (way * one.torque).max() - 2 * one.torque_noise) for way in (1, -1)]
        return float(min(ends))

    def mid_line(self, torque: Array) -> Array:
        """The angle half way between the branches."""
        return np.asarray((self.branches[0].at(torque) + self.branches[1].at(torque)) / 2)

    @cached_property
    def width(self) -> float:
        return abs(float(self.branches[0].at(0) - self.branches[1].at(0)))

    @cached_property
    def lost_motion(self) -> float | None:
        level = self.lost_motion_nm
        reached = level is not None and level <= self.peak_torque_nm
        return float(np.ptp(self.mid_line(np.array([-1, 1]) * level))) if level and reached else None

    def bounds(self, id: str, noisy: bool = True) -> tuple[float, float]:
        """The least and the most that the width or the lost motion can be, between the readings and in their noise."""
        if id != "width":
            return self._twist_bounds(self.lost_motion_nm or 0, noisy)
        least, most = self._open_at(0, noisy).T
        return float((least - most[::-1]).max(initial=0)), float((most - least[::-1]).max())

    def _open_at(self, level: float, noisy: bool) -> Array:
        return np.array([one.open_at(level, self.peak_torque_nm, self.sign, noisy) for one in self.branches])

    def _twist_bounds(self, level: float, noisy: bool = True) -> tuple[float, float]:
        """Of the mid-line's angle between ± a torque."""
        least, most = (self._open_at(level, noisy) - self._open_at(-level, noisy)[:, ::-1]).mean(axis=0)
        return (float(least), float(most)) if level else (0, 0)

    def chord(self, low: float, high: float) -> tuple[float, float, float]:
        """The mid-line's twist for each N·m between two torques, both sides averaged, and its least and most."""
        inner, outer = (float(np.ptp(self.mid_line(np.array([-at, at])))) for at in (low, high))
        within, without, reach = self._twist_bounds(low), self._twist_bounds(high), 2 * (high - low)
        return (outer - inner) / reach, (without[0] - within[1]) / reach, (without[1] - within[0]) / reach

    @property
    def most_width(self) -> float:
        return self.bounds("width")[1]

    @property
    def most_lost_motion(self) -> float | None:
        return None if self.lost_motion is None else max(self.lost_motion, self.bounds("lost_motion")[1])

    @cached_property
    def _slopes(self) -> list[float]:
        levels = np.linspace(STIFF_FROM, 1, 50) * self.peak_torque_nm
        return [float(np.polyfit(side * levels, self.mid_line(side * levels), 1)[0]) for side in (1, -1)]

    @property
    def stiffness(self) -> float | None:
        compliance: float = abs(math.fsum(self._slopes)) / 2
        return 1 / compliance if compliance > 1e-15 else None

    @property
    def stiffness_error(self) -> float:
        """Its standard error, as a share: that of four straight lines, each through a quarter of these readings."""
        reach = (1 - STIFF_FROM) * self.peak_torque_nm
        noise = max(math.hypot(one.torque_noise, one.angle_noise * (self.stiffness or 0)) for one in self.branches)
        return noise / reach * math.sqrt(12 / max(int((np.abs(self.torque) >= reach).sum()), 1))

    @property
    def stalls(self) -> bool:
        """Whether the angle stands still at high torque, on either side, as where its sensor's range ends."""
        for one in self.branches:
            held = (
                abs(one.torque[-1] - one.torque[np.argmax(one.angle == one.angle[-1])])
                - 2 * COVERAGE * one.torque_noise
            )
            step = np.diff(np.unique(one.angle)).min(initial=np.inf)
            due = held * np.ptp(one.angle) / np.ptp(one.torque)
            if held > TURNING_SHARE * np.ptp(one.torque) and due > 4 * (step + COVERAGE * one.angle_noise):
                return True
        return any(abs(slope) <= 1e-15 for slope in self._slopes)

    @cached_property
    def follows(self) -> bool:
        """A stuck angle hardly travels on some branch, and mere noise is far from rising with the torque."""
        ends = np.linspace(0.9, 1, 20)
        travels = [np.mean(one.at(one.torque.max() * ends) - one.at(one.torque.min() * ends)) for one in self.branches]
        least = max(
            np.ptp(np.percentile(self.angle, [5, 95])) / 4, *(2 * COVERAGE * one.angle_noise for one in self.branches)
        )
        return bool(min(self.sign * travel for travel in travels) > least)


def _return_branch(every: list[Branch], index: int) -> Branch | None:
    """The branch that closes the loop which a whole sweep opens.

    A test that ends at zero torque (0, +T, −T, 0) never climbs the upper half of its rising branch again, so
    the first loading stands in for that half, all but its start, which is wherever the drive was left.
    """
    side, peak = np.sign(every[index].torque[0]), abs(float(every[index].torque[0]))
    back = every[index + 1]
    # A short last branch has too few readings to show its own noise.
    reached = float(side * back.torque[-1])
    slack = TURNING_SHARE * peak + max(back.torque_noise, every[index].torque_noise)
    if reached >= LEAST_REACH * peak + COVERAGE * back.torque_noise:
        return back.part(side * back.torque <= peak + slack)
    if index == 0 or reached < -slack:
        return None
    first = every[index - 1]
    first = first.part(side * first.torque > max(reached, 0) + slack)
    torque = np.concatenate([back.torque[:-1], [0 if reached < 0 else back.torque[-1]], first.torque])
    return replace(back, torque=torque, angle=np.concatenate([back.angle, first.angle]))


def _is_whole(sweep: Branch, reach: float, travel: float) -> bool:
    """Whether it loads both ways, and is more than the noise of a drive at rest."""
    large = np.ptp(sweep.torque) > reach / 2 or np.ptp(sweep.angle) > TURNING_SHARE * travel
    return bool(large) and crosses_zero(sweep.torque[0], sweep.torque[-1])


def find_loops(torque: Array, angle: Array, lost_motion_nm: float | None = None) -> list[Loop]:
    """The loops of a record. Lost motion is the mid-line's angle between ± `lost_motion_nm`."""
    if not torque.min() < 0 < torque.max():
        raise InputError("the torque does not change sign. A loop needs both ways of loading; check the torque column.")
    (every, sign), ranges = sweeps(torque, angle), (float(np.ptp(torque)), float(np.ptp(angle)))
    loops, index = [], 0
    while index + 1 < len(every):
        back = _return_branch(every, index) if _is_whole(every[index], *ranges) else None
        closed = back is not None and back.torque.min() < 0 < back.torque.max()
        if back and closed:
            loops.append(Loop((every[index], back), sign, lost_motion_nm))
        index += 1 + closed
    if not loops:
        raise InputError("the record holds no closed loop. Load one way, the other way, and back at least to zero.")
    return loops
