"""Find lost and extra pulses, and put the count right, so that they are never graded as gear error.

An interval, from one edge to the next, has a duration and a *step*: the lines that were counted in it. Its *excess* is
the lines that its duration would hold at the speed around it, less its step. A lost pulse has an excess of 1.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.measure.kinematic.acquire.pulses.rough import MIN_INTERVALS, rough_slips
from gearnorm.measure.kinematic.acquire.pulses.train import Train

# Edges. Fewer than the first number are not searched, and it takes more than the second to say how rough a train is.
MIN_EDGES = 12
MIN_EDGES_FOR_ROUGHNESS = 500
# A train's unevenness is this quantile of the size of the excess, over at most this many intervals.
UNEVENNESS_QUANTILE = 0.97
UNEVENNESS_INTERVALS = 20_000

# An interval is suspect when it is out by this many lines, and by this many times the unevenness.
SUSPECT_LINES = 0.45
OVER_UNEVENNESS = 1.5
# Lines. An interval that is out by more than this is suspect however uneven the train is.
ALWAYS_SUSPECT_LINES = 0.7
# Lines. Over this unevenness, the next intervals no longer show a single slip, and `rough.py` predicts them.
ROUGH_FROM = 0.2

# Lines. A slip of one line is mended only if it is this near to a whole one.
WHOLE_WITHIN = 0.3
# An interval is in step if its excess is within this share of its step, with an allowance for the unevenness.
IN_STEP_WITHIN = 0.12
# Lines. A disturbance that misses a whole number by this much over the unevenness may have moved its outer edges.
MOVED_FROM = 0.02
# Lines. A longer slip cannot be counted safely.
MAX_LOST_IN_A_ROW = 8

# A disturbance is at most this many intervals, and the period is taken from this many on either side.
MAX_DISTURBED = 3
INTERVALS_AROUND = 8


@dataclass(frozen=True)
class Slip:
    """`lines` were lost (negative: gained) after the edge at this `time` and `position`."""

    time: float
    position: float
    lines: int


@dataclass(frozen=True)
class _Disturbance:
    """The intervals from `first` to `last`, inclusive, in which `lines` were lost (negative: gained)."""

    first: int
    last: int
    lines: int


@dataclass
class SlipFinder:
    """Mends one encoder's count, a piece at a time, and keeps its `slips`.

    `roughness` is the largest unevenness of any piece, in lines. `correction` is what the repairs so far have added
    to the count, and so what later edges need.
    """

    quadrature: bool
    slips: list[Slip] = field(default_factory=list)
    roughness: float = 0.0
    correction: float = 0.0

    def repair(self, train: Train, start: float, end: float) -> Train:
        """The train with its count mended between the times `start` and `end`."""
        if len(train) < MIN_EDGES:
            return train
        durations = np.diff(train.time)
        steps = np.abs(np.diff(train.position))
        excess = durations / np.maximum(_local_periods(durations, steps), 1e-300) - steps
        unevenness = float(np.quantile(np.abs(excess[:UNEVENNESS_INTERVALS]), UNEVENNESS_QUANTILE))
        if len(train) > MIN_EDGES_FOR_ROUGHNESS:
            self.roughness = max(self.roughness, unevenness)

        suspects, predicted = self._suspects(durations, excess, unevenness)
        suspects = suspects[(train.time[suspects] > start) & (train.time[suspects + 1] < end)]
        added_lines = np.zeros(len(train))
        keep = np.ones(len(train), dtype=bool)
        mended_until = -1
        for suspect in suspects.tolist():
            near_reversal = (train.up[suspect - 2 : suspect + 4] != train.up[suspect]).any()
            if suspect <= mended_until or near_reversal:
                continue
            found: _Disturbance | None
            if suspect in predicted:
                found = _Disturbance(suspect, suspect, predicted[suspect])
            else:
                found = self._find_disturbance(durations, steps, suspect, unevenness)
            if found is None or train.time[found.first] <= start:
                continue
            # Only a plain gap has edges that can be trusted. Of any other disturbance, only the count can.
            is_plain_gap = found.first == found.last and found.lines > 0
            if not is_plain_gap:
                keep[found.first : found.last + 2] = False
            added_lines[found.last + 1] += found.lines if train.up[suspect] else -found.lines
            self.slips.append(Slip(float(train.time[found.first]), float(train.position[found.first]), found.lines))
            mended_until = found.last
        self.correction += float(added_lines.sum())
        return replace(train, position=train.position + np.cumsum(added_lines))[keep]

    def _suspects(self, durations: Array, excess: Array, unevenness: float) -> tuple[Indices, dict[int, int]]:
        """The intervals to look at, and for those that a rough train's prediction has settled, the lines lost."""
        threshold = max(SUSPECT_LINES, min(OVER_UNEVENNESS * unevenness, ALWAYS_SUSPECT_LINES))
        suspects = np.flatnonzero(np.abs(excess) > threshold)
        predicted: dict[int, int] = {}
        if unevenness > ROUGH_FROM and not self.quadrature and durations.size >= MIN_INTERVALS:
            predicted = rough_slips(durations)
            over_one_line = suspects[excess[suspects] > 1 + unevenness]
            suspects = np.union1d(over_one_line, np.array(list(predicted), dtype=np.intp))
        return suspects[(suspects >= 2) & (suspects < durations.size - 2)], predicted

    def _find_disturbance(self, durations: Array, steps: Array, suspect: int, unevenness: float) -> _Disturbance | None:
        """The miscount around a suspect interval, or None if the shaft may really have moved so."""
        offset = max(suspect - INTERVALS_AROUND, 0)
        around = slice(offset, suspect + INTERVALS_AROUND)
        found = self._disturbance_within(durations[around], steps[around], suspect - offset, unevenness)
        return None if found is None else _Disturbance(offset + found.first, offset + found.last, found.lines)

    def _disturbance_within(
        self, durations: Array, steps: Array, suspect: int, unevenness: float
    ) -> _Disturbance | None:
        """A fault of the signal starts and ends at once, and lasts a whole number of periods.

        A shaft that really hesitates slows down and speeds up again, or makes the distance up.
        """
        if not steps.all():
            return None
        period = float(np.median(durations / steps))
        if period <= 0:
            return None
        excess = durations / period - steps
        one_side_is_abrupt = min(excess[suspect - 1], excess[suspect + 1]) < steps[suspect - 1] / 2
        if excess[suspect] > MAX_LOST_IN_A_ROW + 0.5 and one_side_is_abrupt:
            return _Disturbance(suspect, suspect, round(excess[suspect]))  # the record is refused for it later

        allowance = unevenness if self.quadrature or unevenness > ROUGH_FROM else unevenness / 2
        tolerance = IN_STEP_WITHIN * steps + allowance
        in_step = np.abs(excess) <= tolerance
        sound_before = np.flatnonzero(in_step[:suspect])
        sound_after = suspect + np.flatnonzero(in_step[suspect:])
        if in_step[suspect] or sound_before.size < 2 or sound_after.size < 2:
            return None
        first = int(sound_before[-1]) + 1
        last = int(sound_after[0]) - 1
        two_sound_on_each_side = in_step[first - 2] and in_step[last + 2]
        if last - first + 1 > MAX_DISTURBED or not two_sound_on_each_side:
            return None

        # The nearest sound intervals give a better period than the median did.
        sound = np.concatenate([sound_before[-3:], sound_after[:3]])
        period = durations[sound].sum() / steps[sound].sum()
        return self._whole_lines(durations / period - steps, tolerance, first, last, unevenness)

    def _whole_lines(
        self, excess: Array, tolerance: Array, first: int, last: int, unevenness: float
    ) -> _Disturbance | None:
        """The intervals from `first` to `last` as a miscount, if their excess comes to whole lines."""
        own = slice(first, last + 1)
        all_too_long = first < last and excess[own].min() > 0
        if all_too_long and (_off_whole(excess[own]) > tolerance[own]).any():
            return None  # the shaft slowed down

        # A dropout may also have moved the edge at either end a little, which shows in the interval beyond it.
        total = excess[own].sum()
        wider_total = excess[first - 1 : last + 2].sum()
        may_have_moved = _off_whole(total) > unevenness + MOVED_FROM and abs(total) > 1 - WHOLE_WITHIN
        if may_have_moved and _off_whole(wider_total) < _off_whole(total):
            first, last = first - 1, last + 1
            total = wider_total

        lines = round(float(total))
        # No shaft stops dead for two periods and goes on as before; for less, the count must come out whole.
        is_whole = abs(lines) > 1 or _off_whole(total) <= min(1.5 * (IN_STEP_WITHIN + unevenness), WHOLE_WITHIN)
        if lines == 0 or not is_whole or (lines < 0 and self.quadrature):
            return None
        return _Disturbance(first, last, lines)


def _off_whole(lines: Array) -> Array:
    """The distance to the nearest whole number."""
    return np.asarray(np.abs(lines - np.rint(lines)))


def _local_periods(durations: Array, steps: Array) -> Array:
    """The time for one line at each interval: the median over the two intervals on either side, without itself."""
    periods = np.divide(durations, steps, out=np.full(durations.size, np.inf), where=steps > 0)
    padded = np.pad(periods, 2, mode="reflect")
    return np.asarray(np.median([padded[:-4], padded[1:-3], padded[3:-1], padded[4:]], axis=0))
