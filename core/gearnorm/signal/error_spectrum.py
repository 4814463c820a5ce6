"""A random error in a curve, described by its variance at each order, and draws of it."""

from dataclasses import dataclass, field

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.sinusoids import Sinusoids

# A broad spectrum is drawn from so many waves. Their sum is then as good as normal.
MOST_WAVES = 32


@dataclass(frozen=True, eq=False)
class ErrorSpectrum:
    """The error Σ (a cos θ + b sin θ) over the `orders`, where each a and b is normal with its order's variance.

    The error of a single value then has the sum of the `variances` as its variance.

    >>> error = ErrorSpectrum.white(variance=4, highest_order=500) + ErrorSpectrum(np.array([2.0]), np.array([5.0]))
    >>> error.variance, round(error.up_to(250).variance, 6)
    (9.0, 7.0)
    """

    orders: Array = field(default_factory=lambda: np.empty(0))
    variances: Array = field(default_factory=lambda: np.empty(0))

    @classmethod
    def white(cls, variance: float, highest_order: float) -> "ErrorSpectrum":
        """The same variance at every order up to the highest."""
        if variance == 0:
            return cls()
        orders = highest_order * (np.arange(MOST_WAVES) + 0.5) / MOST_WAVES
        return cls(orders, np.full(MOST_WAVES, variance / MOST_WAVES))

    @classmethod
    def of_power(cls, power: Array, points: int, length: float) -> "ErrorSpectrum":
        """From |Fourier coefficient|² ÷ n in each bin of a record of so many points and this length."""
        return cls(np.arange(power.size) / length, 2 * power / points)

    def __add__(self, other: "ErrorSpectrum") -> "ErrorSpectrum":
        """The sum of two independent errors."""
        return ErrorSpectrum(np.append(self.orders, other.orders), np.append(self.variances, other.variances))

    @property
    def variance(self) -> float:
        return float(self.variances.sum())

    def up_to(self, highest_order: float) -> "ErrorSpectrum":
        kept = self.orders <= highest_order
        return ErrorSpectrum(self.orders[kept], self.variances[kept])

    def draw(self, position: Array, count: int, random: np.random.Generator) -> Array:
        """A row for each of so many draws, with the error at each position."""
        if self.variance == 0:
            return np.zeros((count, position.size))
        waves = self._as_few_waves()
        deviations = np.repeat(np.sqrt(waves.variances), 2)
        coefficients = deviations * random.standard_normal((count, deviations.size))
        return Sinusoids(position, waves.orders).sum_of_lines(coefficients)

    def _as_few_waves(self) -> "ErrorSpectrum":
        """Cut the spectrum into bands of equal variance, and let one wave at its median order stand for each."""
        if self.orders.size <= MOST_WAVES:
            return self
        rising = np.argsort(self.orders, kind="stable")
        running_total = np.cumsum(self.variances[rising])
        medians = running_total[-1] * (np.arange(MOST_WAVES) + 0.5) / MOST_WAVES
        orders = self.orders[rising][np.searchsorted(running_total, medians)]
        return ErrorSpectrum(orders, np.full(MOST_WAVES, self.variance / MOST_WAVES))
