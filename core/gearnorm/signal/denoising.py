"""Take the white noise out of a residual. What stands above that floor, in order or in position, is kept.

Power here is |Fourier coefficient|² ÷ n, so that white noise has its own variance as its mean power. The margins and
caps below were chosen on simulated records, and are not derived.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from gearnorm.signal.arrays import Array, Indices
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.noise import INTERVAL_SIGMAS, white_noise_deviation
from gearnorm.signal.pulses import bridged, pulse_rows
from gearnorm.signal.resampling import ramp
from gearnorm.signal.trend import straight_line

LEAST_POINTS = 200
# The spectrum is compared with the floor in bands of at least so many bins, each this share of its first bin wide.
LEAST_BAND = 8
BAND_SHARE = 0.25
# A band's mean power has a relative standard error of 1 ÷ √bins. It holds a signal if it is so many of those over the
# floor, and it lowers the floor if it is so many under it.
SIGNAL_FROM = 3.5
LOWER_FLOOR_FROM = 4
# The largest of n powers of white noise is about ln n times their mean. A peak is so many times the mean over that.
PEAK_MARGIN = 6
# The largest of n normal values is about √(2 ln n) deviations. A pulse is so many deviations over that.
PULSE_MARGIN = 1.2
# A pulse is looked for at these widths, in points.
PULSE_WIDTHS = (1, 3, 9, 27)
# A shaft's turns are averaged once a tenth of a turn has been seen twice. Up to there the average is the record itself.
LEAST_SHAFT_TURNS = 1.1
# Keeps the floor above zero.
LEAST_FLOOR = 1e-40


@dataclass(frozen=True, eq=False)
class Denoised:
    """`noise` is the deviation of what was taken out.

    The filter leaves some noise in and takes some signal out. `error` is what that puts into the `values`.
    """

    values: Array
    noise: float
    error: ErrorSpectrum = field(default_factory=ErrorSpectrum)


def remove_white_noise(
    position: Array, residual: Array, fitted_orders: Array, shafts: Sequence[float], negligible: float
) -> Denoised:
    """Filter what the lines at `fitted_orders` leave of a curve. Noise of a `negligible` size is left in.

    What repeats with one of the `shafts` is first averaged over that shaft's turns, where it stands higher above the
    noise. A pulse stays as it was read, since any filter would blunt it.
    """
    rough_noise = white_noise_deviation(residual)
    if residual.size < LEAST_POINTS or INTERVAL_SIGMAS * rough_noise <= negligible:
        return Denoised(residual, 0)
    is_pulse = pulse_rows(residual)
    rest = bridged(residual, is_pulse)
    span = float(position[-1] - position[0])
    floor = _noise_floor(rest, rough_noise, fitted_orders * span)

    # A drift would be a sawtooth in the average over a shaft's turns.
    drift = straight_line(position, rest)[0] * (position - position.mean())
    rest = rest - drift

    parts = []
    for shaft in sorted(shafts, reverse=True):
        bins = round((rest.size - 1) / span / shaft)
        if span * shaft <= LEAST_SHAFT_TURNS or bins < 4 * LEAST_BAND:
            continue
        average = _SynchronousAverage.of(position, rest, shaft, bins)
        floor = min(floor, average.noise_bound)
        if average.stands_out_of(floor):
            repeating = average.denoised(floor, period=1 / shaft)
            rest = rest - repeating.values
            parts.append(repeating)
    closing = _line_between_ends(rest, floor)
    parts.append(_above_floor(rest - closing, floor, span))

    error = sum((part.error for part in parts), ErrorSpectrum())
    if is_pulse.any():
        # The pulses keep their noise, and one of them is then at one end of the curve's range.
        error += ErrorSpectrum.white(floor / 2, highest_order=residual.size / span / 2)
    values = np.where(is_pulse, residual, drift + closing + np.sum([part.values for part in parts], axis=0))
    return Denoised(values, math.sqrt(floor), error)


def _bands(count: int) -> tuple[Indices, Indices]:
    """The first bin of each band, and its width. The last band takes in what is left over."""
    starts = [0]
    while True:
        width = max(LEAST_BAND, int(starts[-1] * BAND_SHARE))
        if starts[-1] + 2 * width > count:
            return np.array(starts), np.diff(starts, append=count)
        starts.append(starts[-1] + width)


def _noise_floor(values: Array, rough_noise: float, fitted_cycles: Array) -> float:
    """The variance of the white noise: the mean power of the spectrum's upper half, if no band lies clearly below it.

    `rough_noise` is a first estimate of its deviation, which caps both the peaks that count and the result.
    """
    closed = values - (values[-1] - values[0]) * ramp(values.size)
    power = np.abs(np.fft.rfft(closed)[1:]) ** 2 / values.size
    upper_half = float(np.minimum(power[power.size // 2 :], 10 * rough_noise**2).mean())

    # Each fitted line has taken the noise of one bin with it.
    starts, widths = _bands(power.size)
    lines_in_band = np.bincount(np.searchsorted(starts[1:], fitted_cycles - 0.5), minlength=starts.size)
    freedom = widths - lines_in_band
    usable = freedom > 1
    levels = np.add.reduceat(power, starts)[usable] / freedom[usable]
    upper_bounds = levels / (1 - 1 / np.sqrt(freedom[usable])) ** LOWER_FLOOR_FROM
    return max(min(upper_half, float(upper_bounds.min(initial=np.inf)), 1.5 * rough_noise**2), LEAST_FLOOR)


@dataclass(frozen=True, eq=False)
class _SynchronousAverage:
    """The mean of the points in each bin of a shaft's turn.

    `phase` is each point's place, counted in bins. A mean has `noise_share` of the noise's variance. `noise_bound` is
    the most that this variance can be, by the scatter about the means.
    """

    means: Array
    phase: Array
    noise_share: float
    noise_bound: float

    @classmethod
    def of(cls, position: Array, values: Array, shaft: float, count: int) -> "_SynchronousAverage":
        phase = (position - position[0]) * shaft * count
        bins = np.rint(phase).astype(np.intp) % count
        points_in_bin = np.maximum(np.bincount(bins, minlength=count), 1)
        means = np.bincount(bins, values, count) / points_in_bin
        about_means = values - means[bins]
        freedom = max(values.size - int(np.count_nonzero(means)), 1)
        # A variance has the relative standard error √(2 ÷ freedom).
        scatter = float(about_means @ about_means) / freedom
        noise_bound = scatter * (1 + INTERVAL_SIGMAS * math.sqrt(2 / freedom)) + LEAST_FLOOR
        return cls(means, phase, float(np.mean(1 / points_in_bin)), noise_bound)

    def stands_out_of(self, floor: float) -> bool:
        """Whether the means' χ² is two of its deviations over that of noise, or one mean is four deviations out."""
        squares = (self.means - self.means.mean()) ** 2 / (floor * self.noise_share)
        return bool(squares.sum() > squares.size + 2 * math.sqrt(2 * squares.size) or squares.max() > 4**2)

    def denoised(self, floor: float, period: float) -> Denoised:
        """What stands above the noise, at each of the record's points."""
        turn = _above_floor(self.means, floor * self.noise_share, period)
        count = self.means.size
        closed = np.append(turn.values, turn.values[0])
        return replace(turn, values=np.interp(self.phase % count, np.arange(count + 1), closed))


def _above_floor(values: Array, floor: float, length: float) -> Denoised:
    """What stands above white noise of the variance `floor`, in even values that repeat after this `length`."""
    count = values.size
    spectrum = np.fft.rfft(values)
    power = np.abs(spectrum) ** 2 / count
    power[0] = floor  # the mean is no part of the lowest band's level

    # A peak is kept whole. It is left out of its band's level, unless peaks fill a quarter of that band.
    is_peak = power > (math.log(count) + PEAK_MARGIN) * floor
    is_peak[0] = True
    starts, widths = _bands(spectrum.size)
    with_peaks = np.add.reduceat(power, starts) / widths
    without_peaks = np.add.reduceat(np.where(is_peak, floor, power), starts) / widths
    levels = np.where(np.add.reduceat(is_peak, starts) > widths / 4, with_peaks, without_peaks)

    # Power subtraction keeps the signal's power, and so its crests, which a Wiener filter would flatten.
    has_signal = levels > floor * (1 + 1 / np.sqrt(widths)) ** SIGNAL_FROM
    signal = np.maximum(levels - floor, 0)
    gain = np.where(has_signal, np.sqrt(signal / np.maximum(levels, floor)), 0)
    kept = np.fft.irfft(spectrum * np.where(is_peak, 1, np.repeat(gain, widths)), count)

    error = ErrorSpectrum()
    if has_signal.any() or is_peak[1:].any():
        # Signal that is too weak to be seen is allowed for up to three times the frequency at which it last was.
        lost_signal = np.where(starts <= 3 * starts[has_signal].max(initial=0), (1 - gain) ** 2 * signal, 0)
        error_power = np.where(is_peak, floor, np.repeat(gain**2 * floor + lost_signal, widths))
        error = ErrorSpectrum.of_power(error_power, count, length)

    kept, pulse_variance = _with_pulses(values, kept, floor)
    if pulse_variance:
        error += ErrorSpectrum.white(pulse_variance / 2, highest_order=count / length / 2)
    return Denoised(kept, math.sqrt(floor), error)


def _line_between_ends(values: Array, floor: float) -> Array:
    """A ramp that closes the ends, if they differ by four standard errors. A gap would spread over the spectrum."""
    points = int(np.clip(values.size // 50, 3, 20))
    rise = float(np.mean(values[-points:] - values[:points]))
    if abs(rise) <= 4 * math.sqrt(2 * floor / points):
        return np.zeros(values.size)
    return rise * ramp(values.size)


def _with_pulses(values: Array, kept: Array, floor: float) -> tuple[Array, float]:
    """What was kept, plus each short stretch of the rest that noise cannot explain; and the variance that this adds."""
    least_height = (math.sqrt(2 * math.log(values.size)) + PULSE_MARGIN) * math.sqrt(floor)
    variance = 0.0
    for width in PULSE_WIDTHS:
        if 8 * width >= values.size:
            break
        removed = values - kept
        running_total = np.concatenate([[0], np.cumsum(removed)])
        window_sums = running_total[width:] - running_total[:-width]
        is_pulse = np.abs(window_sums) > least_height * math.sqrt(width)
        if is_pulse.any():
            # Each such window goes back with two points to each side, smoothed over a third of its width.
            goes_back = np.convolve(is_pulse, np.ones(width + 4))[2:-2] > 0
            smoothing = max(width // 3, 1)
            kept = kept + np.where(goes_back, np.convolve(removed, np.ones(smoothing) / smoothing, "same"), 0)
            variance = max(variance, floor / smoothing)
    return kept, variance
