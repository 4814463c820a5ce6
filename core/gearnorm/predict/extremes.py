"""The peaks and mean sizes of many sums of harmonics at once, without running through their whole period.

Orders such as 61/20 and 33/17 repeat only after hundreds of turns, and an order of 1500 needs a dense grid.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from gearnorm.predict.chain import Complexes, batches
from gearnorm.predict.model import Floats

# What a grid may miss of a peak, as a share of the sum of the amplitudes. It is added back.
SLACK = 0.005
MOST_POINTS = 4096
PRIMES = (1009, 1013, 1019, 1021, 1031, 1033, 1039, 1049, 1051, 1061, 1063, 1069, 1087, 1091, 1093)
# Curves are made in blocks of this many values, which stay in the processor's cache.
BLOCK = 1 << 16

Group = tuple[int, ...]
Singles = NDArray[np.float32]


def _waves(harmonics: Sequence[int], points: int) -> Singles:
    """The cosines and the sines of lines on an even grid over their period, or rather over its first half."""
    angles = np.pi / points * np.outer([n % (2 * points) for n in harmonics], np.arange(1, points, 2))
    return np.array([np.cos(angles), np.sin(angles)], np.float32)


def _halves(waves: Singles, lines: Complexes) -> Iterator[tuple[slice, Singles, Singles]]:
    """Blocks of curves as an even part and the size of an odd one. At ±θ a curve is their sum and their difference."""
    real, imaginary = np.array([lines.real, lines.imag], np.float32)
    for rows in batches(len(lines), BLOCK // waves.shape[2]):
        odd = imaginary[rows] @ waves[1]
        yield rows, real[rows] @ waves[0], np.abs(odd, out=odd)


def _harmonics(orders: Sequence[Fraction]) -> list[int]:
    """As multiples of their fundamental. Whole numbers are many times quicker than fractions."""
    common = math.lcm(*(order.denominator for order in orders))
    whole = [order.numerator * (common // order.denominator) for order in orders]
    base = math.gcd(*whole)
    return [n // base for n in whole]


def _merged(groups: list[Group], distance: Callable[[Group], int | None]) -> list[Group]:
    """Join groups two at a time, the nearest first. A distance of None keeps two apart."""
    pairs = [(far, a, b) for a, b in combinations(groups, 2) if (far := distance(a + b))]
    while pairs:
        _, a, b = min(pairs)
        groups = [group for group in groups if group not in (a, b)]
        pairs = [pair for pair in pairs if a not in pair and b not in pair]
        pairs += [(far, a + b, other) for other in groups if (far := distance(a + b + other))]
        groups.append(a + b)
    return groups


class Peaks:
    """Bounds on the highest and the lowest value of a curve, over all time. They never fall short.

    Lines are grouped, those in the simplest ratios first, for as long as one grid can hold a group's common period.
    Between its points a curve rises by at most Σ a (kh)²/8, which is added. The groups' peaks are then summed: lines
    with no short common period do come to peak together.
    """

    def __init__(self, orders: Sequence[Fraction], typical: Floats, slack: float = SLACK) -> None:
        def points(members: Sequence[int]) -> float:
            harmonics = np.array(_harmonics([orders[n] for n in members]), float)
            bend = typical.take(members) @ harmonics**2 / (8 * slack * typical.sum())
            return max(2 * math.pi * math.sqrt(bend), 4 * float(harmonics.max()))

        def distance(members: Sequence[int]) -> int | None:
            highest = max(_harmonics([orders[n] for n in members]))
            return highest if highest < MOST_POINTS and points(members) <= MOST_POINTS else None

        rising = np.argsort(typical, kind="stable")
        slight = np.cumsum(typical[rising]) <= slack * typical.sum()
        groups = _merged([(line,) for line in rising[~slight].tolist()], distance)
        # What each amplitude adds to either peak, beyond its group's grid. A line on its own adds itself.
        self._added = np.ones(len(orders), np.float32)
        self._grids = []
        for group in (list(group) for group in groups if len(group) > 1):
            size, harmonics = 32 * math.ceil(points(group) / 32), _harmonics([orders[n] for n in group])
            self._added[group] = (2 * np.pi * np.array(harmonics) / size) ** 2 / 8
            self._grids.append((group, _waves(harmonics, size)))

    def __call__(self, lines: Complexes) -> tuple[Singles, Singles]:
        """How far each curve goes above zero, and how far below."""
        above = np.abs(lines).astype(np.float32, copy=False) @ self._added
        below = above.copy()
        for group, waves in self._grids:
            for rows, even, odd in _halves(waves, lines.take(group, axis=1)):
                above[rows] += (even + odd).max(axis=1)
                below[rows] += np.subtract(odd, even, out=odd).max(axis=1)
        return above, below


class Sides:
    """The mean of a curve's positive values and the mean size of its negative ones, over its whole period.

    Means need no dense grid, only a fair one: a prime number of even steps, on which lines do not fall together.
    Of several primes, the one is taken that agrees best with the others on a few trial curves.
    """

    def __init__(self, orders: Sequence[Fraction], typical: Floats) -> None:
        harmonics = _harmonics(orders)
        trials = typical * np.exp(2j * np.pi * np.random.default_rng(0).random((16, len(orders))))
        found = np.array([np.sum(self._on(_waves(harmonics, prime), trials), axis=0) for prime in PRIMES])
        misses = ((found - np.median(found, axis=0)) ** 2).sum(axis=1)
        self._waves = _waves(harmonics, PRIMES[int(np.argmin(misses))])

    def __call__(self, lines: Complexes) -> tuple[Floats, Floats, Floats]:
        """The two means, and the mean size of all the values."""
        return self._on(self._waves, lines)

    @staticmethod
    def _on(waves: Singles, lines: Complexes) -> tuple[Floats, Floats, Floats]:
        points, ones = 2 * waves.shape[2], np.ones(waves.shape[2], np.float32)
        total, positive = np.empty(len(lines)), np.empty(len(lines))
        for rows, even, odd in _halves(waves, lines):
            signs = np.hstack([np.packbits(even > side, axis=1) for side in (odd, -odd)])
            positive[rows] = np.bitwise_count(signs).sum(axis=1, dtype=np.uint16)
            # |a + b| + |a − b| is twice the larger of |a| and |b|.
            total[rows] = 2 * (np.maximum(np.abs(even, out=even), odd, out=even) @ ones)
        # The mean is zero, so each side holds half of the total.
        return total / 2 / np.maximum(positive, 1), total / 2 / np.maximum(points - positive, 1), total / points
