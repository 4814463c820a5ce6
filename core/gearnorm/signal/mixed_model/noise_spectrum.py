"""The Fourier coefficients of a fit's residual, and their variance at each frequency."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.harmonic_fit import HarmonicFit

# Variances are alike within a Gaussian kernel of this width in cycles, once their general fall is allowed for.
KERNEL_WIDTH = 5.0
# What is not white falls as 1 ÷ (frequency + KNEE)² in variance, as accumulated pitch errors and random walks do.
KNEE = 2.0
# The noise is coloured where its variance is over this many times that of white noise.
COLOURED_FROM = 2.0

# Uneven points go to their nearest places on a grid that is this much finer. A long record needs less.
FINER_GRID, FINER_GRID_IF_LONG, LONG_POINTS = 8, 2, 50_000
# A point beside a gap stands for no more than this many mean steps.
MOST_WEIGHT = 4


@dataclass(frozen=True, eq=False)
class NoiseSpectrum:
    """`coefficients` has a cosine row and a sine row, about the record's centre, with a column for each bin.

    `length` is the record's span and one step, so that order × length is a frequency. `white_variance` is what
    white noise gives to a coefficient, and `least` is the least variance that any may be taken to have.
    """

    length: float
    fitted_frequencies: Array
    coefficients: Array
    white_variance: float
    least: float

    @classmethod
    def of(cls, fit: HarmonicFit, rounding: float) -> "NoiseSpectrum":
        """`rounding` is the deviation that the values' last digits add to them."""
        count = fit.points
        length = fit.span * count / (count - 1)
        values = fit.residual if fit.is_evenly_spaced else _on_fine_grid(fit, length)
        transform = np.fft.rfft(values)[: (count + 1) // 2] * 2 / count
        # The transform counts from the first point, which lies (n − 1) ÷ 2 steps before the centre.
        centred = transform * np.exp(1j * np.pi * np.arange(transform.size) * (count - 1) / count)
        coefficients = np.array([centred.real, -centred.imag])

        of_arithmetic = (1e-8 * fit.deviation) ** 2
        least = max(2 * rounding**2 / count, of_arithmetic, 1e-40)
        # The power of white noise has an exponential distribution, whose median is ln 2 of its mean.
        power = np.mean(coefficients**2, axis=0)
        white = max(float(np.quantile(power, 0.5, method="higher")) / 0.693, least)
        return cls(length, fit.orders * length, coefficients, white, least)

    @property
    def bins(self) -> int:
        return len(self.coefficients[0])

    def variance_at(self, frequencies: Array) -> Array:
        """The variance of a coefficient near each frequency, whatever its cause."""
        reach = math.ceil(3 * KERNEL_WIDTH)
        nearest = np.rint(np.minimum(frequencies, self.bins)).astype(np.intp)
        wanted = nearest[:, None] + np.arange(-reach, reach + 1)
        bins = np.clip(wanted, 0, self.bins - 1)
        kernel = np.exp(-0.5 * ((wanted - frequencies[:, None]) / KERNEL_WIDTH) ** 2)
        # The small addition gives equal weights where no bin is usable.
        weights = np.where((bins == wanted) & self._holds_noise[bins], kernel, 0) + 1e-12
        weights /= weights.sum(axis=1, keepdims=True)

        power = self._power[bins]
        if_flat = np.vecdot(weights, power)
        fall = ((bins + KNEE) / (frequencies[:, None] + KNEE)) ** 2
        if_falling = self.white_variance + np.vecdot(weights * fall, power - self.white_variance)
        return np.asarray(np.maximum(np.where(self.is_coloured(if_flat), if_falling, if_flat), self.least))

    def is_coloured(self, variances: Array) -> np.ndarray:
        return variances > COLOURED_FROM * self.white_variance

    @cached_property
    def _power(self) -> Array:
        return np.asarray(np.mean(self.coefficients**2, axis=0))

    @cached_property
    def _holds_noise(self) -> np.ndarray:
        """For each bin. The level and each fitted line have taken the noise of their nearest bin with them."""
        emptied = np.rint(np.append(self.fitted_frequencies, 0)).astype(np.intp)
        holds = np.ones(self.bins, dtype=bool)
        holds[emptied[emptied < self.bins]] = False
        return holds


def _on_fine_grid(fit: HarmonicFit, length: float) -> Array:
    """Each point of the residual at its nearest place on a fine grid, weighted by its share of the record.

    Interpolating would damp the high orders.
    """
    finer = FINER_GRID if fit.points < LONG_POINTS else FINER_GRID_IF_LONG
    in_steps = (fit.position - fit.position[0]) * fit.points / length
    weights = np.minimum(np.gradient(in_steps), MOST_WEIGHT)
    places = np.rint(in_steps * finer).astype(np.intp)
    return np.asarray(np.bincount(places, fit.residual * weights / weights.mean(), fit.points * finer), dtype=float)
