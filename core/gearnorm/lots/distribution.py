"""How a size that cannot be negative is spread over good units, fitted so that a few bad ones do not widen it."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from gearnorm.base.arrays import Array

# The median distance from the median of a normal distribution, in standard deviations.
MEDIAN_DISTANCE = 0.6745
# A value this many robust deviations out is left out of the first fit.
FAR_OUT = 3.5
# No lot is taken to be more alike than this share of its size.
LEAST_SPREAD = 0.01
# The log-normal has the longer tail, so it stands unless the other is this much likelier, as a logarithm.
CLEARLY_LIKELIER = 2
# A value that so few good units reach belongs to a bad one.
STRAY_SHARE = 1e-4


@dataclass(frozen=True)
class Distribution:
    """Normal in the logarithm, as a product of causes is; or in the square `root`, as a sum of runouts nearly is."""

    root: bool
    mean: float
    deviation: float
    count: int

    @classmethod
    def of(cls, sizes: Array) -> "Distribution":
        middle, spread = _middle_and_spread(sizes)
        # One very good unit must not widen the upper side either.
        roots = np.maximum(np.sqrt(sizes), max(middle - FAR_OUT * spread, middle / 30))
        logarithms = 2 * np.log(roots)
        by_root = max(float(roots.std(ddof=1)), LEAST_SPREAD * middle / 2)
        by_logarithm = max(float(logarithms.std(ddof=1)), LEAST_SPREAD)
        if sizes.size * math.log(by_logarithm / by_root) + np.log(roots / 2).sum() > CLEARLY_LIKELIER:
            return cls(True, float(roots.mean()), by_root, sizes.size)
        return cls(False, float(logarithms.mean()), by_logarithm, sizes.size)

    @classmethod
    def of_the_good(cls, sizes: Array) -> "Distribution":
        middle, spread = _middle_and_spread(sizes)
        first = cls.of(sizes[np.sqrt(sizes) <= middle + FAR_OUT * spread])
        return cls.of(sizes[sizes <= first.limit(STRAY_SHARE)])

    def limit(self, share: float) -> float:
        """What this share of further units will exceed, allowing for how few were seen: a prediction bound."""
        bound = self.mean + deviations_for(share, self.count) * self.deviation
        return bound**2 if self.root else math.exp(min(bound, 700))


def _middle_and_spread(sizes: Array) -> tuple[float, float]:
    roots = np.sqrt(sizes)
    middle = max(float(np.median(roots)), 1e-12)
    return middle, max(float(np.median(np.abs(roots - middle))) / MEDIAN_DISTANCE, LEAST_SPREAD * middle)


def deviations_for(share: float, count: int) -> float:
    """Student's t × √(1 + 1/n), with t from a closed approximation, which spares a lot the loading of scipy.

    >>> round(deviations_for(0.0005, 31) / math.sqrt(1 + 1 / 31), 2)  # tables give 3.646
    3.65
    """
    normal, freedom = NormalDist().inv_cdf(1 - share), count - 1
    return math.sqrt(freedom * math.expm1(normal**2 * (freedom - 1.5) / (freedom - 1) ** 2) * (1 + 1 / count))


def share_range(share: float, limits: int, count: int) -> tuple[float, float]:
    """Between what shares of units over any of so many independent limits nine lots of this size in ten end up."""
    random, shape = np.random.default_rng(0), (2000, limits)
    bounds = deviations_for(share / limits, count) * np.sqrt(random.chisquare(count - 1, shape) / (count - 1))
    bounds += random.normal(0, count**-0.5, shape)
    over = 1 - np.prod(1 - np.vectorize(math.erfc)(bounds / math.sqrt(2)) / 2, axis=1)
    low, high = np.quantile(over, [0.05, 0.95])
    return float(low), float(high)
