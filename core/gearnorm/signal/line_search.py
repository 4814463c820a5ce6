"""Find the strong lines that no part names, so that they can join the fit instead of leaking into it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.even_sampling import EvenSamples, between_samples, even_waves
from gearnorm.signal.harmonic_fit import Samples, Solution
from gearnorm.signal.hidden_lines import LEAST_CYCLES, gains, trial_orders

MAX_LINES = 24
LINES_PER_ROUND = 8
PADDING = 4
# The least and the most step, over the mean one.
NEARLY_EVEN = (0.02, 2.5)

# A line must stand this many times over the noise around it, and be this share of the largest line.
OVER_NOISE = 5.0
LEAST_SHARE = 0.002

# The tallest peak of white noise is seldom over this many times the median one.
NOISE_CREST = 4.6

# A real curve is rough at low orders. There a peak also counts if it is this share of the curve's deviation.
STRONG_SHARE = 0.05

# A found line whose standard error is this many times a lone line's leans on the others.
PROPPING_FROM = 4.0

# One line between close ones must leave no more than this share of what could be explained there.
LEFT_BETWEEN = 0.01

# Distances in cycles over the whole record, where 1 is an FFT's bin.
LEAST_DISTANCE = 0.2
CROWDED_WITHIN = 3.0


@dataclass(frozen=True, eq=False)
class Remainder:
    """The amplitude spectrum of what a fit leaves, and the level of the noise along it."""

    orders: Array
    amplitudes: Array
    bands: Array
    noise: Array

    def noise_at(self, orders: Array) -> Array:
        return np.asarray(np.interp(orders, self.bands, self.noise))


@lru_cache(maxsize=1)
def _window(count: int) -> np.ndarray:
    return np.sin(np.linspace(0, np.pi, count, dtype=np.float32)) ** 2


def remainder(samples: Samples, fit: Solution) -> Remainder:
    count = samples.turns.size
    even = samples.residual(fit)
    if not isinstance(samples, EvenSamples):
        even = np.interp(np.linspace(samples.turns[0], samples.turns[-1], count), samples.turns, even)
    size = 1 << (int(np.log2(PADDING * count) + 0.5) if count < 50_000 else count.bit_length())
    amplitudes = np.abs(np.fft.rfft(even.astype(np.float32) * _window(count), size)).astype(float) * 4 / (count - 1)
    orders = np.arange(amplitudes.size) * (count - 1) / (size * samples.span)
    # Real curves are rougher at low orders, so the noise is taken in narrower bands there.
    edges = [0]
    while edges[-1] < amplitudes.size:
        edges.append(edges[-1] + max(24 * size // count, edges[-1] // 3))
    edges[max(len(edges) - 2, 1) :] = [amplitudes.size]
    bands = np.split(amplitudes, edges[1:-1])
    bands = [band[:: 1 + band.size // 5000] for band in bands]
    levels = [np.partition(band, band.size // 2)[band.size // 2] for band in bands]
    middles = np.convolve(edges, [0.5, 0.5], "valid")
    return Remainder(orders, amplitudes, middles * orders[1], np.array(levels))


def is_noise(samples: Samples, fit: Solution, left: Array) -> bool:
    """Whether nothing stands out of what a fit leaves, not even a line too weak to list."""
    if float(np.ptp(np.diff(samples.turns))) >= 2 * samples.span / left.size:
        return False
    heights = np.abs(np.fft.rfft(left, 2 * left.size))
    tallest = float(np.max(heights))
    return bool(
        tallest <= NOISE_CREST * float(np.partition(heights, heights.size // 2)[heights.size // 2])
        or tallest * 2 / left.size <= 1e-6 * fit.amplitudes.max(initial=0)
    )


def find_unnamed(samples: Samples, known: Array, top: float, most: int = MAX_LINES) -> Array:
    """The orders of up to `most` further lines below `top`.

    A straight line is always fitted here, so that drift is never taken for a line. Samples that are nearly even are
    searched on an even grid, which is many times faster, and only the last steps are taken on the samples themselves.
    """
    count, steps = samples.turns.size, np.diff(samples.turns) * samples.turns.size / samples.span
    if isinstance(samples, EvenSamples) or not NEARLY_EVEN[0] < steps.min() <= steps.max() < NEARLY_EVEN[1]:
        found = _searched(samples, known, top, most)
    else:
        fit, grid = samples.equations(known).solve(trend=True), np.linspace(samples.turns[0], samples.turns[-1], count)
        waves = even_waves(samples.span / (count - 1), count, known, fit.phasors)
        even = EvenSamples(
            grid, waves + between_samples(samples.turns, samples.residual(fit), samples.span / count, grid)
        )
        found = _searched(even, known, top, most)
        found = _refined(samples, known, found, top) if found.size else found
    # What repeats with each output turn has a whole order; the search cannot see the difference.
    return np.where(np.abs(found - np.rint(found)) * samples.span < 0.002, np.rint(found), found)


def _searched(samples: Samples, known: Array, top: float, most: int) -> Array:
    found = np.empty(0)
    most = min(most, samples.turns.size // 8 - known.size)
    fit = samples.equations(known).solve(trend=True)
    tried: list[float] = []
    if most > 0:
        fit = _with_line_between(samples, known, fit, top)
        found = fit.orders[known.size :]
    first = found.size
    while found.size < most and len(tried) < 2 * most:
        peaks = _peaks(samples, fit, top, tried)[: min(LINES_PER_ROUND, most - found.size)]
        if not peaks:
            break
        tried += peaks
        # The side lobes of a line beside a fitted one lead to that same line.
        starts = _distinct(np.array([_best_start(samples, fit, peak) for peak in peaks]), 1 / samples.span)
        fit = _fitted(samples, known, _refined(samples, known, np.concatenate([found, starts]), top))
        found = fit.orders[known.size :]
    if not first and 0 < found.size < most:
        fit = _with_line_between(samples, known, fit, top)
        found = fit.orders[known.size :]
    # A line larger than the whole curve only cancels its neighbour, and stands in for one that was not found.
    found = found[fit.amplitudes[known.size :] < np.ptp(samples.error)]
    if (fit.inflation[known.size :] > PROPPING_FROM).any():
        found = _without_props(samples, known, found)
    return found


def _with_line_between(samples: Samples, known: Array, fit: Solution, top: float) -> Solution:
    """Add the best order between close lines, if it leaves next to nothing there. A rough curve leaves much."""
    trials = trial_orders(samples, fit.orders)
    before = gains(samples, fit, trials) if trials.size else np.zeros(1)
    if (
        before.max()
        < samples.turns.size / 2 * max(OVER_NOISE * fit.lone_error, _least_amplitude(samples, fit) / 4) ** 2
    ):
        return fit
    start = np.append(fit.orders[known.size :], trials[np.argmax(before)])
    better = _fitted(samples, known, _refined(samples, known, start, top))
    if better.orders.size <= fit.orders.size:
        return fit
    left = gains(samples, better, trials).max()
    noise = samples.turns.size / 2 * (OVER_NOISE * better.lone_error) ** 2
    clean = left < LEFT_BETWEEN * before.max() or (left < noise / 2 and before.max() > 2 * noise)
    return better if clean else fit


def _without_props(samples: Samples, known: Array, found: Array) -> Array:
    """A nick at the end of a record is fitted by several lines that all but cancel. None of them is a line."""
    equations = samples.equations(np.concatenate([known, found]))
    propped = equations.solve(trend=True).inflation[known.size :] > PROPPING_FROM
    if propped.sum() < 2:
        return found
    # A real line among them is needed on its own too.
    for index in np.flatnonzero(propped).tolist():
        alone = equations.solve(True, [*range(known.size), known.size + index])
        propped[index] = alone.needed[-1] < STRONG_SHARE * samples.deviation
    return found[~propped]


def _least_amplitude(samples: Samples, fit: Solution) -> float:
    largest = max(float(fit.needed.max(initial=0)), samples.deviation / 2)
    return max(LEAST_SHARE * largest, OVER_NOISE * fit.lone_error, 1e-12)


def _peaks(samples: Samples, fit: Solution, top: float, tried: list[float]) -> list[float]:
    left = remainder(samples, fit)
    height, inner = left.amplitudes, slice(1, -1)
    crest = 1 + np.flatnonzero((height[inner] > height[:-2]) & (height[inner] >= height[2:]))
    strong = max(STRONG_SHARE * samples.deviation, 2 * OVER_NOISE * float(left.noise_at(left.orders[-1:] / 2)[0]))
    crest = crest[height[crest] > _least_amplitude(samples, fit) / 4]
    crest = crest[height[crest] > np.minimum(OVER_NOISE * left.noise_at(left.orders[crest]), strong)]
    # Such a peak must stand clear of the fitted lines, or it would take a share of their amplitudes.
    apart = np.abs(np.subtract.outer(left.orders[crest], fit.orders)).min(axis=1, initial=np.inf) * samples.span
    crest = crest[(height[crest] > OVER_NOISE * left.noise_at(left.orders[crest])) | (apart > CROWDED_WITHIN)]
    crest = crest[(left.orders[crest] * samples.span >= 1) & (left.orders[crest] < top)]
    peaks: list[float] = []
    crest = crest[np.argsort(-height[crest])][: 4 * MAX_LINES]
    tallest = 0.0
    for index in crest:
        before, own, after = height[index - 1 : index + 2]
        order = float(left.orders[index] + left.orders[1] * (after - before) / (2 * (2 * own - before - after)))
        if any(abs(order - old) * samples.span < LEAST_DISTANCE / 4 for old in tried):
            continue
        tallest = max(tallest, own)
        # The window's side lobes are 3 % of a peak; lesser peaks wait until the greater are fitted.
        if own >= tallest / 10 and all(abs(order - other) * samples.span > 2 for other in peaks):
            peaks.append(order)
    return peaks


def _best_start(samples: Samples, fit: Solution, peak: float) -> float:
    """Fitted neighbours take up part of a line and move its peak, so try the orders around it."""
    if not (np.abs(fit.orders - peak) * samples.span < CROWDED_WITHIN).any():
        return peak
    trials = peak + np.linspace(-2, 2, 21) / samples.span
    trials = trials[np.abs(np.subtract.outer(trials, fit.orders)).min(axis=1) * samples.span > LEAST_DISTANCE / 2]
    trials = trials[trials * samples.span >= 1]
    return float(trials[np.argmax(gains(samples, fit, trials))]) if trials.size else peak


def _distinct(orders: Array, within: float) -> Array:
    """Less each that is this near an earlier one."""
    kept: list[float] = []
    for order in orders.tolist():
        if all(abs(order - other) >= within for other in kept):
            kept.append(order)
    return np.array(kept, dtype=float)


def _fitted(samples: Samples, known: Array, free: Array) -> Solution:
    return samples.equations(np.concatenate([known, free])).solve(trend=True)


def _refined(samples: Samples, known: Array, free: Array, top: float) -> Array:
    """Move the free orders to their best places, and drop those that turn out to be no line."""
    for round_number in range(12):
        if not free.size:
            break
        fit, steps = samples.with_steps(np.concatenate([known, free]), free.size)
        steps = np.clip(steps * samples.span, -0.25, 0.25)
        sound = fit.needed[known.size :] > _least_amplitude(samples, fit) / 4
        sound &= fit.needed[known.size :] > OVER_NOISE * fit.lone_error
        sound &= (free * samples.span >= LEAST_CYCLES) & (free < top)
        # Noise limits how well an order is known; steps below that are not worth taking.
        settled = np.abs(steps) < np.maximum(1e-3, fit.lone_error / np.maximum(fit.needed[known.size :], 1e-300))
        if sound.all() and settled.all():
            free = free + steps / samples.span
            break
        if settled[sound].all() or round_number > 2:
            free, steps = free[sound], steps[sound]
        # Two that meet share one line. Neither would be needed beside the other, and both would be dropped.
        free = _distinct(free + steps / samples.span, LEAST_DISTANCE / 2 / samples.span)
    return free
