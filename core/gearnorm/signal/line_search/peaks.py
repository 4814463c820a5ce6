"""The spectrum of a fit's residual, and the peaks that stand out of it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.harmonic_fit import HarmonicFit

# A line must stand this many times over the noise around it, and have this share of the largest line's amplitude.
OVER_NOISE = 5.0
LEAST_SHARE_OF_LARGEST = 0.002
# A real curve is rough at low orders. There a peak also counts if it has this share of the curve's deviation.
STRONG_SHARE = 0.05
# The tallest peak of white noise is seldom over this many times the median height.
NOISE_CREST = 4.6

# Distances between lines, in cycles over the whole record, where 1 is a bin of its Fourier transform.
LEAST_DISTANCE = 0.2
CROWDED_WITHIN = 3.0
# The half-width of the Hann window's main lobe. Its side lobes are 3 % of the peak, which the last share stays above.
MAIN_LOBE = 2
OVER_SIDE_LOBES = 0.1

# A short record is padded with zeros to about this many times its length, which gives points between the bins.
PADDING = 4
PADDED_UP_TO_POINTS = 50_000
# The noise is the median height in bands of at least so many bins, each a third wider than all those below it.
LEAST_BAND_BINS = 24
MOST_POINTS_FOR_MEDIAN = 5000
MOST_CANDIDATES = 96


@dataclass(frozen=True, eq=False)
class ResidualSpectrum:
    """Amplitudes against order through a Hann window, and the level of the noise at the middle of each band."""

    orders: Array
    amplitudes: Array
    band_orders: Array
    band_noise: Array

    @classmethod
    def of(cls, fit: HarmonicFit) -> "ResidualSpectrum":
        """The fit's positions must rise."""
        count = fit.points
        residual = fit.residual
        if not fit.is_evenly_spaced:
            residual = np.interp(np.linspace(fit.position[0], fit.position[-1], count), fit.position, residual)
        power_of_two = round(math.log2(PADDING * count)) if count < PADDED_UP_TO_POINTS else count.bit_length()
        length = 2**power_of_two
        # The window halves a line's height, and the transform gives n ÷ 2 for an amplitude of 1.
        amplitudes = np.abs(np.fft.rfft(residual * np.hanning(count), length)) * 4 / (count - 1)
        order_step = (count - 1) / (length * fit.span)

        edges = _band_edges(amplitudes.size, LEAST_BAND_BINS * length // count)
        bands = np.split(amplitudes, edges[1:-1])
        thinned = [band[:: 1 + band.size // MOST_POINTS_FOR_MEDIAN] for band in bands]
        noise = [np.sort(band)[band.size // 2] for band in thinned]
        middles = (edges[:-1] + edges[1:]) / 2
        return cls(np.arange(amplitudes.size) * order_step, amplitudes, middles * order_step, np.array(noise))

    def noise_at(self, orders: Array | float) -> Array:
        return np.asarray(np.interp(orders, self.band_orders, self.band_noise))

    def order_of_peak(self, index: int) -> float:
        """The vertex of the parabola through a peak and its two neighbours."""
        before, top, after = self.amplitudes[index - 1 : index + 2]
        shift = (after - before) / (2 * (2 * top - before - after))
        return float(self.orders[index] + shift * self.orders[1])


def _band_edges(count: int, least_width: int) -> np.ndarray:
    """Real curves are rougher at low orders, so the bands are narrower there. The last takes in what is left over."""
    edges = [0]
    while edges[-1] < count:
        edges.append(edges[-1] + max(least_width, edges[-1] // 3))
    whole_bands = max(len(edges) - 2, 1)
    return np.array([*edges[:whole_bands], count])


def residual_is_noise(fit: HarmonicFit) -> bool:
    """Whether nothing stands out of the residual, not even a line too weak to list. It takes nearly even steps."""
    mean_step = fit.span / fit.points
    if np.ptp(np.diff(fit.position)) >= 2 * mean_step:
        return False
    amplitudes = np.abs(np.fft.rfft(fit.residual, 2 * fit.points)) * 2 / fit.points
    return bool(amplitudes.max() <= max(NOISE_CREST * np.median(amplitudes), fit.resolution))


def least_amplitude(fit: HarmonicFit) -> float:
    """The amplitude from which a further line is worth fitting."""
    largest = max(float(fit.partial_amplitudes.max(initial=0)), fit.deviation / 2)
    return max(LEAST_SHARE_OF_LARGEST * largest, OVER_NOISE * fit.lone_line_error, 1e-12)


def distance_to_nearest(orders: Array, others: Array) -> Array:
    """For each order, how far off the nearest of the others is. It is infinite if there are none."""
    return np.asarray(np.abs(np.subtract.outer(orders, others)).min(axis=1, initial=np.inf))


def candidate_orders(fit: HarmonicFit, highest_order: float, tried: Sequence[float]) -> list[float]:
    """The orders of the residual's peaks that may be lines, tallest first, but for those that were `tried`."""
    spectrum = ResidualSpectrum.of(fit)
    candidates: list[float] = []
    tallest = 0.0
    for index in _peaks_over_noise(spectrum, fit, highest_order)[:MOST_CANDIDATES]:
        order = spectrum.order_of_peak(index)
        if any(abs(order - old) * fit.span < LEAST_DISTANCE / 4 for old in tried):
            continue
        height = float(spectrum.amplitudes[index])
        tallest = max(tallest, height)
        # A peak that may be the skirt or a side lobe of a taller one waits until that one has been fitted.
        is_apart = all(abs(order - other) * fit.span > MAIN_LOBE for other in candidates)
        if is_apart and height >= OVER_SIDE_LOBES * tallest:
            candidates.append(order)
    return candidates


def _peaks_over_noise(spectrum: ResidualSpectrum, fit: HarmonicFit, highest_order: float) -> np.ndarray:
    """Their indices, tallest first."""
    every = spectrum.amplitudes
    is_peak = (every[1:-1] > every[:-2]) & (every[1:-1] >= every[2:])
    # Fitted neighbours may have taken up most of a line, so its peak may be well under its amplitude.
    peaks = 1 + np.flatnonzero(is_peak & (every[1:-1] > least_amplitude(fit) / 4))
    heights, orders = every[peaks], spectrum.orders[peaks]

    over_local_noise = heights > OVER_NOISE * spectrum.noise_at(orders)
    white_noise = float(spectrum.noise_at(spectrum.orders[-1] / 2))
    is_strong = heights > max(STRONG_SHARE * fit.deviation, 2 * OVER_NOISE * white_noise)
    # A peak that is only strong must stand clear of the fitted lines, or it would take a share of their amplitudes.
    stands_clear = distance_to_nearest(orders, fit.orders) * fit.span > CROWDED_WITHIN
    in_range = (orders * fit.span >= 1) & (orders < highest_order)

    chosen = in_range & (over_local_noise | (is_strong & stands_clear))
    return np.asarray(peaks[chosen][np.argsort(-heights[chosen])])
