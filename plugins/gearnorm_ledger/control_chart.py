"""A control chart for single values, with the four run rules of Western Electric (1956).

The first units are the baseline. They choose the power in which the values are nearest to normal, since the rules need
a symmetric chart. In that power the centre is their mean, and σ is their mean moving range ÷ 1.128.
"""

import math
from collections import deque
from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from gearnorm import Sample, say

Array = NDArray[np.float64]

# The mean range of two normal values, in standard deviations.
D2 = 1.128
FEWEST_IN_BASELINE = 8
# No process is taken to repeat better than this share of its centre, so that mere rounding gives no signal.
LEAST_SPREAD = 0.001
KEPT_POINTS = 200
KEPT_SIGNALS = 500
# A figure has shifted if the mean of so many latest units is this many standard errors from the centre.
RECENT_UNITS = 20
SHIFTED_FROM = 4


class Rule(NamedTuple):
    """So `many` of so many points in a `row` lie `beyond` this many σ, on one side."""

    many: int
    row: int
    beyond: float
    meaning: str


RULES = {
    1: Rule(1, 1, 3, say("a point beyond 3σ")),
    2: Rule(2, 3, 2, say("two of three beyond 2σ on one side")),
    3: Rule(4, 5, 1, say("four of five beyond 1σ on one side")),
    4: Rule(8, 8, 0, say("eight in a row on one side")),
}
_LOOKED_BACK = max(rule.row for rule in RULES.values()) - 1


class Point(NamedTuple):
    """A unit's value. `rule` is the first that it breaks, or 0."""

    serial: str
    tested_at: str
    value: float
    rule: int = 0


def broken_rules(scores: Array, before: Array, rules: Collection[int]) -> NDArray[np.int_]:
    """For each score, in σ from the centre, the first rule that it completes, or 0. `before` are the scores so far.

    >>> broken_rules(np.array([0.5, 2.5, 0, 2.5, -3.5]), np.zeros(0), RULES).tolist()
    [0, 0, 0, 2, 1]
    """
    history = np.concatenate([np.zeros(_LOOKED_BACK), before, scores])
    broken = np.zeros(scores.size, int)
    for number in sorted(rules, reverse=True):
        rule = RULES[number]
        for side in (1, -1):
            windows = sliding_window_view(side * history > rule.beyond, rule.row)[-scores.size :]
            broken[windows[:, -1] & (windows.sum(axis=1) >= rule.many)] = number
    return broken


class ControlChart:
    """Add the points in the order of time, and then `close` it. It keeps only the latest points and signals."""

    def __init__(self, baseline: int, rules: Collection[int]) -> None:
        self.rules = rules
        self.points = deque[Point](maxlen=KEPT_POINTS)
        self.signals = deque[Point](maxlen=KEPT_SIGNALS)
        self.signal_count = 0
        self.count = 0
        self._baseline_size = baseline
        self._waiting: list[Point] = []
        self._baseline = Sample()
        self._power = 1.0
        self._centre = self._sigma = 0.0
        self._scores: Array = np.zeros(0)

    def add(self, points: Sequence[Point]) -> None:
        self._waiting += points
        if self._baseline.count or len(self._waiting) >= self._baseline_size:
            self.close()

    def close(self) -> None:
        """With too few points for a baseline, the chart has no limits and no signals."""
        if not self._waiting or not (self._baseline.count or len(self._waiting) >= FEWEST_IN_BASELINE):
            return
        points, self._waiting = self._waiting, []
        values = np.array([point.value for point in points])
        if not self._baseline.count:
            self._set_limits(values[: self._baseline_size])
        scores = ((self._baseline.in_power(values, self._power) - self._centre) / self._sigma).round(9)
        broken = broken_rules(scores, self._scores, self.rules)
        self._scores = np.concatenate([self._scores, scores])[-RECENT_UNITS:]
        self.count += len(points)
        self.signal_count += int(np.count_nonzero(broken))
        self.signals += [points[n]._replace(rule=int(broken[n])) for n in np.flatnonzero(broken)[-KEPT_SIGNALS:]]
        self.points += [points[n]._replace(rule=int(broken[n])) for n in range(len(points))[-KEPT_POINTS:]]

    def _set_limits(self, values: Array) -> None:
        self._baseline.add(values)
        self._power = next((fit.power for fit in self._baseline.fits()), 1)
        transformed = self._baseline.in_power(values, self._power)
        self._centre = float(transformed.mean())
        next_to_centre = self._baseline.in_power(self._baseline.mean * np.array([1, 1 + LEAST_SPREAD]), self._power)
        self._sigma = max(float(np.abs(np.diff(transformed)).mean()) / D2, float(np.ptp(next_to_centre)), 1e-12)

    def level(self, sigmas: float) -> float | None:
        """The value that lies so many σ from the centre."""
        if not self._baseline.count:
            return None
        return self._baseline.from_power(self._centre + sigmas * self._sigma, self._power)

    @property
    def shift(self) -> float | None:
        """How far the latest units lie from the centre, where chance cannot explain it."""
        recent = min(self.count - self._baseline.count, RECENT_UNITS)
        if recent < 1:
            return None
        score = float(self._scores[-recent:].mean())
        if abs(score) < SHIFTED_FROM * math.sqrt(1 / recent + 1 / self._baseline.count):
            return None
        return (self.level(score) or 0) - (self.level(0) or 0)
