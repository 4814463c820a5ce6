"""The book's second filter (4.8): two thresholds, found from the signal, and edges timed between samples."""

from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.measure.kinematic.acquire.pulses.glitches import remove_glitches
from gearnorm.measure.kinematic.acquire.pulses.train import Flags, StreamFilter, Train
from gearnorm.measure.kinematic.acquire.pulses.wiring import Signal

# The thresholds, as shares of the swing. The book's 6 % and 93 % miss pulses that ring or rise slowly.
LOW_THRESHOLD = 0.3
HIGH_THRESHOLD = 0.7

# Low is parted from high midway between the quantiles this far from each end. The second suits narrow pulses.
TAIL_SHARES = (0.1, 0.005)
# Pulses are regular if there are this many, and a period usually differs from the next by no more than this share.
MIN_PULSES = 8
MAX_PERIOD_CHANGE = 0.3
# Samples. Until pulses begin, the latest so many are kept to find the levels from.
MAX_SAMPLES_HELD = 1 << 20
# The levels of a long block are found from this many of its samples.
SUBSAMPLE_SIZE = 2000
GOLDEN_SECTION = 0.6180339887

# A swing this many times the calibrated one shows that the calibration saw only hum.
HUM_FACTOR = 3


@dataclass(frozen=True)
class Levels:
    """A signal's two levels, in its own unit. One that `is_logic` takes no other values.

    `low_duration` and `high_duration` are how long it usually stays at each, or 0 until that is known.
    """

    low: float
    high: float
    is_logic: bool
    low_duration: float = 0
    high_duration: float = 0

    @property
    def swing(self) -> float:
        return self.high - self.low


class WrongLevels(Exception):
    """The real pulses began after something smaller had been taken for them. Start again with the better levels."""

    def __init__(self, signal: Signal, better_levels: Levels) -> None:
        self.signal = signal
        self.better_levels = better_levels


def crossings(time: Array, samples: Array, levels: Levels) -> tuple[Train, int | None]:
    """The edges at which a signal passes from one threshold to the other, and its last sample beyond either."""
    is_high = samples > levels.low + HIGH_THRESHOLD * levels.swing
    is_low = samples < levels.low + LOW_THRESHOLD * levels.swing
    settled_rows = np.flatnonzero(is_high | is_low)
    settled_high = is_high[settled_rows]
    flips = np.flatnonzero(settled_high[1:] != settled_high[:-1])
    before = settled_rows[flips]
    after = settled_rows[flips + 1]
    rising = is_high[after]
    # A logic analyser may write a row only when something changes, and then that row's time is the edge's.
    times = time[after] if levels.is_logic else _mid_level_times(time, samples, levels, before, after, rising)
    last_settled_row = int(settled_rows[-1]) if settled_rows.size else None
    return Train.of(times, rising), last_settled_row


def _mid_level_times(
    time: Array, samples: Array, levels: Levels, before: Indices, after: Indices, rising: Flags
) -> Array:
    """When each flank passes half the swing, by linear interpolation. It lies between the rows `before` and `after`."""
    mid_level = levels.low + levels.swing / 2
    # On a slow flank, the sample half way along says which half holds the crossing.
    half_way = (before + after) // 2
    in_first_half = (samples[half_way] > mid_level) == rising
    before = np.where(in_first_half, before, half_way)
    after = np.where(in_first_half, half_way, after)
    start = np.clip(samples[before], levels.low, levels.high)
    end = np.clip(samples[after], levels.low, levels.high)
    return np.asarray(time[before] + (time[after] - time[before]) * (mid_level - start) / (end - start))


def _subsample(samples: Array) -> Array:
    """A few thousand samples, at an irrational stride, which no pulse train keeps step with."""
    if samples.size < 2 * SUBSAMPLE_SIZE:
        return samples
    places = np.arange(SUBSAMPLE_SIZE) * GOLDEN_SECTION % 1
    return np.asarray(samples[(places * samples.size).astype(int)])


def find_levels(time: Array, samples: Array) -> Levels | None:
    """The levels at which these samples show a regular train of pulses, or None if they show none."""
    subsample = _subsample(samples)
    for tail in TAIL_SHARES:
        middle = float(np.quantile(subsample, [tail, 1 - tail]).mean())
        lows = subsample[subsample < middle]
        highs = subsample[subsample > middle]
        if not lows.size or not highs.size:
            continue
        low = float(np.median(lows))
        high = float(np.median(highs))
        levels = Levels(low, high, is_logic=bool(((samples == low) | (samples == high)).all()))
        edges, _ = crossings(time, samples, levels)
        edges = remove_glitches(edges, -np.inf, np.inf)
        if _is_regular(edges):
            durations = np.diff(edges.time)
            is_high = edges.up[:-1]
            low_duration = float(np.median(durations[~is_high]))
            high_duration = float(np.median(durations[is_high]))
            return replace(levels, low_duration=low_duration, high_duration=high_duration)
    return None


def _is_regular(edges: Train) -> bool:
    periods = np.diff(edges.time[edges.up])
    if periods.size < MIN_PULSES:
        return False
    relative_change = 2 * np.abs(np.diff(periods)) / (periods[1:] + periods[:-1])
    return bool(np.median(relative_change) <= MAX_PERIOD_CHANGE)


class EdgeFinder:
    """Turns one signal's samples into edges without glitches. It finds the `levels` itself, unless they are given."""

    def __init__(self, signal: Signal, levels: Levels | None = None) -> None:
        self.levels = levels
        self.glitch_count = 0
        self._signal = signal
        self._held_time = np.empty(0)
        self._held_samples = np.empty(0)
        self._glitch_filter = StreamFilter(self._remove_glitches)

    def feed(self, time: Array, samples: Array, final: bool) -> Train:
        """Take the next samples, and give the edges that are settled."""
        time = np.concatenate([self._held_time, time])
        samples = np.concatenate([self._held_samples, samples])
        if samples.size > 1:
            self._calibrate(time, samples)
        if self.levels is None or samples.size < 2:
            self._held_time = time[-MAX_SAMPLES_HELD:]
            self._held_samples = samples[-MAX_SAMPLES_HELD:]
            return self._glitch_filter.feed(Train.empty(), final)
        edges, last_settled_row = crossings(time, samples, self.levels)
        # The next block begins with the last settled sample, so that an edge between two blocks is not lost.
        held_rows = [] if last_settled_row is None else [last_settled_row]
        self._held_time = time[held_rows]
        self._held_samples = samples[held_rows]
        return self._glitch_filter.feed(edges, final)

    def _calibrate(self, time: Array, samples: Array) -> None:
        """Find the levels, or raise WrongLevels if these samples show much larger pulses than those found before."""
        if self.levels is None:
            self.levels = find_levels(time, samples)
            return
        too_wide = HUM_FACTOR * self.levels.swing
        if np.ptp(samples) <= too_wide:
            return
        if np.ptp(np.quantile(_subsample(samples), [0.1, 0.9])) <= too_wide:
            return  # only spikes go so far
        larger = find_levels(time, samples)
        if larger and larger.swing > too_wide:
            raise WrongLevels(self._signal, larger)

    def _remove_glitches(self, edges: Train, start: float, end: float) -> Train:
        if self.levels is None:
            return edges  # there are none yet
        clean = remove_glitches(edges, start, end, self.levels.low_duration, self.levels.high_duration)
        self.glitch_count += (len(edges) - len(clean)) // 2
        return clean
