"""The book's second filter (4.8): two thresholds, found from the signal, and edges timed between samples."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.acquire.pulses.glitches import without_glitches
from gearnorm.measure.kinematic.acquire.pulses.train import Stream, Train

# The thresholds, as shares of the swing. The book's 6 % and 93 % miss pulses that ring or rise slowly.
THRESHOLDS = (0.3, 0.7)

LEAST_PULSES = 8
MOST_SAMPLES_HELD = 1 << 20

# A swing this many times the calibrated one shows that the calibration saw only hum.
HUM_FACTOR = 3


@dataclass(frozen=True)
class Levels:
    """`logic` signals have two values only. `usual` is the length of a low and of a high run."""

    low: float
    high: float
    logic: bool
    usual: tuple[float, float] = (0, 0)


class WrongLevels(Exception):
    """The real pulses began after something smaller had been taken for them: start again with these levels."""

    def __init__(self, signal: object, levels: Levels) -> None:
        self.signal, self.levels = signal, levels


def crossings(time: Array, samples: Array, levels: Levels) -> tuple[Train, int | None]:
    """Where a signal passes from one threshold to the other, and its last sample that is beyond either."""
    swing = levels.high - levels.low
    zone = (samples > levels.low + THRESHOLDS[1] * swing).view(np.int8) - (
        samples < levels.low + THRESHOLDS[0] * swing
    ).view(np.int8)
    changes = np.flatnonzero(zone[1:] != zone[:-1])
    firsts, lasts = np.concatenate([[0], changes + 1]), np.concatenate([changes, [zone.size - 1]])
    firm = zone[firsts] != 0
    firsts, lasts = firsts[firm], lasts[firm]
    flips = np.flatnonzero(zone[firsts[1:]] != zone[firsts[:-1]])
    before, after = lasts[flips], firsts[flips + 1]
    rising = zone[after] > 0
    if levels.logic:
        # A logic analyser may write a row only when something changes, and then that row's time is the edge's.
        times = time[after]
    else:
        # On a slow flank, the sample half way along says which half holds the crossing.
        half_way = (before + after) // 2
        crossed = (samples[half_way] > levels.low + swing / 2) == rising
        before, after = np.where(crossed, before, half_way), np.where(crossed, half_way, after)
        start, end = (np.clip(samples[rows], levels.low, levels.high) for rows in (before, after))
        times = time[before] + (time[after] - time[before]) * (levels.low + swing / 2 - start) / (end - start)
    return Train.of(times, rising), int(lasts[-1]) if lasts.size else None


def _some(samples: Array) -> Array:
    """A few thousand samples, at a stride that no pulse train keeps step with."""
    return samples if samples.size < 4000 else samples[(np.arange(2000) * 0.6180339887 % 1 * samples.size).astype(int)]


def find_levels(time: Array, samples: Array) -> Levels | None:
    """The levels at which these samples show a regular train of pulses, if there are such."""
    for tail in (0.1, 0.005):
        some = _some(samples)
        middle = float(np.quantile(some, [tail, 1 - tail]).mean())
        lows, highs = some[some < middle], some[some > middle]
        if not lows.size or not highs.size:
            continue
        low, high = float(np.median(lows)), float(np.median(highs))
        levels = Levels(low, high, bool(((samples == low) | (samples == high)).all()))
        train = without_glitches(crossings(time, samples, levels)[0], -np.inf, np.inf)
        periods = np.diff(train.time[train.up])
        if (
            periods.size >= LEAST_PULSES
            and np.median(2 * np.abs(np.diff(periods)) / (periods[1:] + periods[:-1])) <= 0.3
        ):
            runs, up = np.diff(train.time), train.up[:-1]
            return Levels(low, high, levels.logic, (float(np.median(runs[~up])), float(np.median(runs[up]))))
    return None


class EdgeFinder:
    """Turns one signal's samples into clean edges. Until pulses begin, samples are held or let go."""

    def __init__(self, signal: object, levels: Levels | None = None) -> None:
        self._signal = signal
        self.levels = levels
        self.glitches = 0
        self._time, self._samples = np.empty(0), np.empty(0)
        self._filter = Stream(self._deglitched)

    def _deglitched(self, train: Train, start: float, end: float) -> Train:
        clean = without_glitches(train, start, end, self.levels.usual if self.levels else (0, 0))
        self.glitches += (len(train) - len(clean)) // 2
        return clean

    def feed(self, time: Array, samples: Array, final: bool) -> Train:
        time, samples = np.concatenate([self._time, time]), np.concatenate([self._samples, samples])
        if samples.size > 1:
            self._calibrate(time, samples)
        if self.levels is None or samples.size < 2:
            self._time, self._samples = time[-MOST_SAMPLES_HELD:], samples[-MOST_SAMPLES_HELD:]
            return self._filter.feed(Train.empty(), final)
        train, last = crossings(time, samples, self.levels)
        carry = slice(0) if last is None else slice(last, last + 1)
        self._time, self._samples = time[carry].copy(), samples[carry].copy()
        return self._filter.feed(train, final)

    def _calibrate(self, time: Array, samples: Array) -> None:
        if self.levels is None:
            self.levels = find_levels(time, samples)
            return
        too_wide = HUM_FACTOR * (self.levels.high - self.levels.low)
        if np.ptp(samples) > too_wide and np.ptp(np.quantile(_some(samples), [0.1, 0.9])) > too_wide:
            larger = find_levels(time, samples)
            if larger and larger.high - larger.low > too_wide:
                raise WrongLevels(self._signal, larger)
