"""Ppk of an indicator that may be skewed, from the percentiles of a fitted distribution (ISO 22514-2).

    Ppk = (limit − median) ÷ (the 99.865th percentile − median)

and likewise with the 0.135th percentile for a lower limit. The values are taken to be normal as they are, in their
square root, or in their logarithm, whichever is likeliest (Box and Cox, 1964). Only sums are kept, and not the values.
"""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from gearnorm.base.arrays import Array

# The power in which each distribution is normal, where 0 stands for the logarithm.
DISTRIBUTIONS = {0.0: "log-normal", 0.5: "root-normal", 1.0: "normal"}
# The percentiles of Ppk lie this many standard deviations from the median of a normal distribution.
SIGMAS = 3
# Of fits whose log-likelihoods are this close to the best, the one with the lowest Ppk is reported.
AS_LIKELY_WITHIN = 1
# Its interval covers every fit that a likelihood-ratio test at 5 % cannot reject.
PLAUSIBLE_WITHIN = 1.92
# A value under this share of the first ones' median counts as that much, so that one zero does not decide the fit.
LEAST_SHARE = 0.01
DRAWS = 2000


def transformed(values: Any, power: float) -> Any:
    return values**power if power else np.log(values)


def untransformed(values: Any, power: float) -> Any:
    if power == 1:
        return values
    return np.maximum(values, 0) ** (1 / power) if power else np.exp(np.minimum(values, 700))


class Ppk(NamedTuple):
    """With the ends of its 95 % interval, and the name of the distribution that it rests on."""

    value: float
    least: float
    most: float
    distribution: str


@dataclass(frozen=True)
class Fit:
    """The `mean` and the standard `deviation` of the values to this `power`."""

    power: float
    mean: Any
    deviation: Any
    log_likelihood: float = 0

    def ppk(self, lower: float | None, upper: float | None) -> Any:
        """Of the nearer limit.

        >>> round(float(Fit(0, math.log(20), 0.4).ppk(None, 60)), 3)
        0.862
        """
        low, median, high = (untransformed(self.mean + n * self.deviation, self.power) for n in (-SIGMAS, 0, SIGMAS))
        ends = ((limit, end) for limit, end in ((lower, low), (upper, high)) if limit is not None)
        with np.errstate(divide="ignore", invalid="ignore"):
            return np.min([(limit - median) / (end - median) for limit, end in ends], axis=0)


class Sample:
    """Add an indicator's values, in as many batches as you like, and then ask for its Ppk."""

    def __init__(self) -> None:
        self.count = 0
        self.least, self.greatest = math.inf, -math.inf
        self.floor = 0.0
        self._means = dict.fromkeys(DISTRIBUTIONS, 0.0)
        self._squares = dict.fromkeys(DISTRIBUTIONS, 0.0)

    def add(self, values: Array) -> "Sample":
        if not values.size:
            return self
        self.floor = self.floor or max(LEAST_SHARE * float(np.median(np.abs(values))), math.ulp(1))
        self.least, self.greatest = min(self.least, float(values.min())), max(self.greatest, float(values.max()))
        count = self.count + values.size
        for power in DISTRIBUTIONS:
            # The sums of squares about two means are joined as by Chan, Golub and LeVeque (1979).
            batch = self.in_power(values, power)
            shift = float(batch.mean()) - self._means[power]
            self._squares[power] += values.size * (float(batch.var()) + shift**2 * self.count / count)
            self._means[power] += shift * values.size / count
        self.count = count
        return self

    def in_power(self, values: Array, power: float) -> Array:
        return values if power == 1 else np.asarray(transformed(np.maximum(values, self.floor), power))

    def from_power(self, value: float, power: float) -> float:
        return float(untransformed(value, power))

    @property
    def mean(self) -> float:
        return self._means[1]

    @property
    def deviation(self) -> float | None:
        return math.sqrt(self._squares[1] / (self.count - 1)) if self.count > 1 else None

    def fits(self) -> list[Fit]:
        """The likeliest first. There is none if all values are alike, and only the normal one if any is negative."""
        if not self.deviation or self.deviation <= 1e-9 * abs(self.mean):
            return []
        found = []
        for power in DISTRIBUTIONS if self.least >= 0 else [1.0]:
            if deviation := math.sqrt(self._squares[power] / (self.count - 1)):
                # The mean logarithm of the transformation's slope makes the likelihoods comparable.
                log_slope = math.log(power or 1) + (power - 1) * self._means[0]
                log_likelihood = self.count * (log_slope - math.log(deviation))
                found.append(Fit(power, self._means[power], deviation, log_likelihood))
        return sorted(found, key=lambda fit: -fit.log_likelihood)

    def ppk(self, lower: float | None, upper: float | None) -> Ppk | None:
        """A natural bound at zero is no limit."""
        lower, upper = lower or None, upper or None
        fits = self.fits()
        if not fits or (lower is None and upper is None):
            return None
        best = fits[0].log_likelihood
        as_likely = (fit for fit in fits if best - fit.log_likelihood <= AS_LIKELY_WITHIN)
        chosen = min(as_likely, key=lambda fit: float(fit.ppk(lower, upper)))
        plausible = (fit for fit in fits if best - fit.log_likelihood <= PLAUSIBLE_WITHIN)
        ends = [self._interval(fit, lower, upper) for fit in plausible]
        least, most = float(np.min(ends)), float(np.max(ends))
        return Ppk(float(chosen.ppk(lower, upper)), least, most, DISTRIBUTIONS[chosen.power])

    def _interval(self, fit: Fit, lower: float | None, upper: float | None) -> Array:
        """From seeded draws of the means and deviations that could have given this sample."""
        random = np.random.default_rng(0)
        deviations = fit.deviation * np.sqrt((self.count - 1) / random.chisquare(self.count - 1, DRAWS))
        means = fit.mean + deviations * random.standard_normal(DRAWS) / math.sqrt(self.count)
        draws = Fit(fit.power, means, deviations).ppk(lower, upper)
        return np.asarray(np.quantile(draws[np.isfinite(draws)], [0.025, 0.975]))
