"""Take a record's white noise out of its curve. What stands above that floor, in order or in angle, is kept."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.signal.even_sampling import ramp_of
from gearnorm.signal.pulses import bridged, pulse_rows
from gearnorm.signal.scatter import COVERAGE, scatter

LEAST_POINTS = 200
# The spectrum is compared with the floor in bands of at least this many bins, each this much wider than the last.
LEAST_BAND = 8
BAND_GROWTH = 1.25
# A pulse is looked for at these widths, in samples.
WIDTHS = (1, 3, 9, 27)


@dataclass(frozen=True, eq=False)
class Filtered:
    """`noise` is the deviation of what was taken out. `variance` is that left in a value, and in a local step."""

    kept: Array
    noise: float
    variance: Array


@cache
def _bands(count: int) -> tuple[Indices, Indices, Array]:
    """Where each band starts, its width, and the standard error of its level as a share."""
    edges = [0]
    while (width := max(LEAST_BAND, int(edges[-1] * (BAND_GROWTH - 1)))) * 2 <= count - edges[-1]:
        edges.append(edges[-1] + width)
    widths = np.diff(edges, append=count)
    return np.array(edges), widths, np.sqrt(1 / widths)


def _power(spectrum: np.ndarray, count: int) -> Array:
    return np.asarray((spectrum.real**2 + spectrum.imag**2) / count)


def _level_factors(count: int, fitted: Array) -> tuple[Indices, Array]:
    """The bands that can show a level, and what turns the power in each into the most that its level may be.

    A line that was `fitted`, at so many cycles, has taken the noise of one bin with it.
    """
    edges, widths, _ = _bands(count)
    free = widths - np.bincount(np.searchsorted(edges[1:], fitted - 0.5), minlength=edges.size)
    [shown] = (free > 1).nonzero()
    return shown, 1 / free[shown] / (1 - np.sqrt(1 / free[shown])) ** 4


def _floor(values: Array, rough: float, fitted: Array) -> float:
    """The variance of the white noise: the level of the spectrum's upper half, if no band lies clearly below it."""
    power = _power(np.fft.rfft(values - (values[-1] - values[0]) * ramp_of(values.size))[1:], values.size)
    upper, (shown, factors) = np.minimum(power[power.size // 2 :], 10 * rough**2), _level_factors(power.size, fitted)
    levels = np.add.reduceat(power, _bands(power.size)[0])[shown] * factors
    return min(float(np.mean(upper)), *levels.tolist(), 1.5 * rough**2)


def _above_floor(values: Array, floor: float, cycles_a_step: float) -> tuple[Array, Array]:
    """What stands above white noise of this variance, and the variances that are left open in it."""
    ends = max(3, min(values.size // 50, 20))
    # Ends that do not meet would spread over the whole spectrum.
    rise = float(np.mean(values[-ends:] - values[:ends]))
    line = rise * ramp_of(values.size) if rise**2 > 32 * floor / ends else np.zeros(values.size)
    spectrum = np.fft.rfft(values - line)
    power, (edges, widths, errors) = _power(spectrum, values.size), _bands(spectrum.size)
    power[0] = floor
    peaks, levels = power > (math.log(values.size) + 6) * floor, np.add.reduceat(power, edges) / widths
    peaked = np.count_nonzero(peaks)
    peaks[0] = True  # the mean is always kept
    if peaked:
        crowded = np.add.reduceat(peaks, edges) > widths / 4
        levels = np.where(crowded, levels, np.add.reduceat(np.where(peaks, floor, power), edges) / widths)
    seen = levels > floor * (1 + errors) ** 3.5
    kept, variance = line + spectrum[0].real / values.size, np.zeros(2)
    if peaked or np.count_nonzero(seen):
        # This gain keeps the power of the signal, and so its crests; a Wiener filter would flatten them.
        signal = np.maximum(levels - floor, 0)
        gain = np.sqrt(signal / np.maximum(levels, 1e-300)) * seen
        tail = edges <= 3 * edges[seen].max(initial=0)
        open_ = np.where(peaks, floor, np.repeat(gain**2 * floor + (1 - gain) ** 2 * signal * tail, widths))
        steps = 4 * np.sin(np.pi * cycles_a_step * np.arange(open_.size)) ** 2
        variance = np.array([open_.sum(), open_ @ steps]) * 2 / values.size
        kept = line + np.fft.irfft(spectrum * np.where(peaks, 1, np.repeat(gain, widths)), values.size)
    return kept, variance + _keep_pulses(values, kept, floor)


def _keep_pulses(values: Array, kept: Array, floor: float) -> float:
    """Put back into `kept` each short stretch that noise cannot explain. Gives the variance that this brings."""
    least, variance, sums = (math.sqrt(2 * math.log(values.size)) + 1.2) * math.sqrt(floor), 0.0, None
    for width in (width for width in WIDTHS if 8 * width < values.size):
        sums = np.concatenate([[0], (values - kept).cumsum()]) if sums is None else sums
        if float(np.max(np.abs(windows := sums[width:] - sums[:-width]))) > least * math.sqrt(width):
            hits = np.abs(windows) > least * math.sqrt(width)
            finer, around = max(width // 3, 1), np.convolve(hits, np.ones(width + 4))[2:-2] > 0
            kept += around * np.convolve(values - kept, np.full(finer, 1 / finer), "same")
            variance, sums = max(variance, floor / finer), None
    return variance


def _folding(turns: Array, order: float, count: int) -> tuple[Array, Indices, Array, float]:
    """On a shaft's turn of `count` bins: each point's place and bin, each bin's share of a point, and their mean."""
    phase = (turns - turns[0]) * order * count
    bins = np.rint(phase).astype(np.intp) % count
    shares = 1 / np.maximum(np.bincount(bins, minlength=count), 1)
    return phase, bins, shares, float(np.mean(shares))


def without_noise(
    turns: Array, left: Array, orders: Array, shafts: Sequence[float], step: float, negligible: float
) -> Filtered:
    """Filter what a curve's lines at these `orders` leave. `step` is that of the local error, in turns.

    What repeats with a shaft is first averaged over that shaft's turns, where it stands higher above the noise.
    A pulse stays as it was read, since any filter would blunt it.
    """
    if left.size < LEAST_POINTS or (rough := scatter(left)) * COVERAGE <= negligible:
        return Filtered(left, 0, np.zeros(2))
    pulses, as_read = pulse_rows(left), left
    left = bridged(left, pulses)
    span = float(turns[-1] - turns[0])
    floor = max(_floor(left, rough, orders * span), 1e-40)
    kept, variance = np.zeros(left.size), np.array([0.5, 2]) * (floor * bool(np.count_nonzero(pulses)))
    for order in sorted(shafts, reverse=True):
        if span * order > 1.9 and (count := round((left.size - 1) / span / order)) >= 4 * LEAST_BAND:
            phase, bins, shares, share = _folding(turns, order, count)
            mean = np.bincount(bins, left, count) * shares
            around = left - mean[bins]
            floor = min(floor, 1.1 * float(around.dot(around)) / max(left.size - count, 0.3 * left.size) + 1e-40)
            level, centred = floor * share, mean - float(np.mean(mean))
            if centred.dot(centred) > level * (count + math.sqrt(8 * count)) or np.max(centred**2) > 16 * level:
                own, more = _above_floor(mean, level, order * step)
                repeating = np.interp(phase % count, np.arange(count + 1), np.append(own, own[0]))
                kept, left, variance = kept + repeating, left - repeating, variance + more
    own, more = _above_floor(left, floor, step / span)
    own += kept
    np.copyto(own, as_read, where=pulses)
    return Filtered(own, math.sqrt(floor), variance + more)
