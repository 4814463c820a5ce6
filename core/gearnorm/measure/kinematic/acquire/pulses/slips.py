"""Find lost and extra pulses, and put the count right, so that they are never graded as gear error."""

from dataclasses import dataclass, field

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.acquire.pulses.rough import LEAST_INTERVALS, rough_slips
from gearnorm.measure.kinematic.acquire.pulses.train import Train

# An interval is suspect when it is out by this many lines, and by this many times the usual unevenness.
SUSPECT_LINES = 0.45
OVER_UNEVENNESS = 1.5

# Over this unevenness, in lines, the next intervals no longer show a single slip.
ROUGH_FROM = 0.2

# A slip is repaired only if it is this near a whole number of lines, and no longer than this.
WHOLE_WITHIN = 0.3
IN_STEP_WITHIN = 0.12
MOVED_FROM = 0.02
MOST_LOST_IN_A_ROW = 8

# A disturbance is at most this many intervals, and the period is taken from this many on either side.
MOST_DISTURBED = 3
AROUND = 8


@dataclass(frozen=True)
class Slip:
    """`lines` were lost (negative: gained) at `time`."""

    time: float
    position: float
    lines: int


@dataclass
class SlipFinder:
    """`roughness` is how far, in lines, sound intervals differ from what their neighbours suggest.

    `correction` is what the repairs so far have added to the count, and so what later edges need.
    """

    quadrature: bool
    slips: list[Slip] = field(default_factory=list)
    roughness: float = 0.0
    correction: float = 0.0

    def repaired(self, train: Train, start: float, end: float) -> Train:
        if len(train) < 12:
            return train
        spans, steps = np.diff(train.time), np.abs(np.diff(train.position))
        periods = np.divide(spans, steps, out=np.full(spans.size, np.inf), where=steps > 0)
        padded = np.pad(periods, 2, mode="reflect")
        a, b, c, d = padded[:-4], padded[1:-3], padded[3:-1], padded[4:]
        local = (np.maximum(np.minimum(a, b), np.minimum(c, d)) + np.minimum(np.maximum(a, b), np.maximum(c, d))) / 2
        excess = spans / np.maximum(local, 1e-300) - steps
        usual = float(np.quantile(np.abs(excess[:20_000]), 0.97))
        if len(train) > 500:
            self.roughness = max(self.roughness, usual)
        suspects = np.flatnonzero(np.abs(excess) > max(SUSPECT_LINES, min(OVER_UNEVENNESS * usual, 0.7)))
        predicted: dict[int, int] = {}
        if usual > ROUGH_FROM and not self.quadrature and spans.size >= LEAST_INTERVALS:
            predicted = rough_slips(spans)
            suspects = np.union1d(suspects[excess[suspects] > 1 + usual], np.array(list(predicted), dtype=np.intp))
        suspects = suspects[(suspects >= 2) & (suspects < spans.size - 2)]

        shifts, keep, done = np.zeros(len(train)), np.ones(len(train), dtype=bool), -1
        for at in suspects[(train.time[suspects] > start) & (train.time[suspects + 1] < end)].tolist():
            if at <= done or (train.up[at - 2 : at + 4] != train.up[at]).any():
                continue
            found = (at, at, predicted[at]) if at in predicted else self._miscount(spans, steps, at, usual)
            if found and train.time[found[0]] > start:
                first, done, lines = found
                # Only a plain gap has edges that can be trusted. Of any other disturbance, only the count can.
                keep[first : done + 2] &= first == done and lines > 0
                shifts[done + 1] += lines if train.up[at] else -lines
                self.slips.append(Slip(float(train.time[first]), float(train.position[first]), lines))
        self.correction += float(shifts.sum())
        return Train(train.time, train.position + np.cumsum(shifts), train.up, train.sure)[keep]

    def _miscount(self, spans: Array, steps: Array, at: int, usual: float) -> tuple[int, int, int] | None:
        """The first and last interval of the disturbance at `at`, and the lines that it lost.

        A fault of the signal starts and ends at once, and lasts a whole number of periods. A shaft that really
        hesitates slows down and speeds up again, or makes the distance up.
        """
        start = max(at - AROUND, 0)
        spans, steps, at = spans[start : at + AROUND], steps[start : at + AROUND], at - start
        if not steps.all() or (period := float(np.median(spans / steps))) <= 0:
            return None
        slack = IN_STEP_WITHIN * steps + usual * (1 if self.quadrature or usual > ROUGH_FROM else 0.5)
        in_step = np.abs(spans / period - steps) <= slack
        excess = spans / period - steps
        if excess[at] > MOST_LOST_IN_A_ROW + 0.5 and min(excess[at - 1], excess[at + 1]) < steps[at - 1] / 2:
            return start + at, start + at, round(excess[at])
        before, after = np.flatnonzero(in_step[:at]), at + np.flatnonzero(in_step[at:])
        if in_step[at] or before.size < 2 or after.size < 2 or after[0] - before[-1] > MOST_DISTURBED + 1:
            return None
        if before[-1] - before[-2] > 1 or after[1] - after[0] > 1:
            return None
        first, last, sound = int(before[-1]) + 1, int(after[0]) - 1, np.r_[before[-3:], after[:3]]
        excess = spans / (spans[sound].sum() / steps[sound].sum()) - steps
        found = self._whole_lines(excess, slack, first, last, usual)
        return found and (start + first - found[0], start + last + found[0], found[1])

    def _whole_lines(self, excess: Array, slack: Array, first: int, last: int, usual: float) -> tuple[int, int] | None:
        """By how many intervals a disturbance is wider at each end, and the lines that it lost, if they are whole."""
        own, whole_each = excess[first : last + 1], np.abs(excess - np.rint(excess)) <= slack
        if first < last and own.min() > 0 and not whole_each[first : last + 1].all():
            return None
        # A dropout may also have moved the edge at either end a little, which shows in the interval beyond it.
        totals = [float(own.sum()), float(excess[first - 1 : last + 2].sum())]
        misses = [abs(total - round(total)) for total in totals]
        wider = int(misses[1] < misses[0] and misses[0] > usual + MOVED_FROM and abs(totals[0]) > 1 - WHOLE_WITHIN)
        lines = round(totals[wider])
        # No shaft stops dead for two periods and goes on as before; for less, the count must come out whole.
        whole = abs(lines) > 1 or misses[wider] <= min(1.5 * (IN_STEP_WITHIN + usual), WHOLE_WITHIN)
        if not (lines and whole) or (lines < 0 and self.quadrature):
            return None
        return wider, lines
