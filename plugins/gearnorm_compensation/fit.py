"""The part of an error that repeats, as a sum of lines. Positions are in output turns, and errors in radians."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from gearnorm.signal import Lines, fit_harmonics

Array = NDArray[np.float64]
Stretch = tuple[Array, Array]

MAX_FITTED_POINTS = 40_000
MAX_FOUND = 150
# Noise alone gives a line this many times its own root mean square once in 8000 lines.
SIGNIFICANT = 3
# Lines that drift apart by less than this share of a cycle over the record cannot be told apart.
APART = 0.2
LEAST_CYCLES = 0.7
# A line under this share of the largest is not worth the rows that it would need.
NEGLIGIBLE = 1e-3
# A little damping keeps lines that are nearly alike from growing against each other.
RIDGE = 1e-6


def repeats(order: Fraction, period: Fraction | None) -> bool:
    return period is None or (order * period).denominator == 1


@dataclass(frozen=True, eq=False)
class Wave:
    """level + slope × turns + the real part of Σ size × exp(2πi × order × turns)."""

    lines: dict[Fraction, complex]
    level: float = 0
    slope: float = 0

    def at(self, turns: Array) -> Array:
        sizes = np.array(list(self.lines.values()), complex)
        lines = Lines(np.array(list(self.lines), float), np.abs(sizes), np.angle(sizes))
        return self.level + self.slope * turns + lines.at(turns)

    def repeating(self, period: Fraction | None) -> "Wave":
        """What a table over this period can hold. One over a travel holds everything."""
        if period is None:
            return self
        return Wave({k: size for k, size in self.lines.items() if repeats(k, period)}, self.level)


def highest_order(stretches: Sequence[Stretch]) -> float:
    """Just under half the points in a turn."""
    steps = np.diff(np.unique(max(stretches, key=lambda one: one[0].size)[0]))
    return 0.48 / max(float(np.median(steps)), float(steps.mean()) / 2) if steps.size else 0


def covers(stretches: Sequence[Stretch], period: Fraction) -> bool:
    """Whether the record has points all round the period."""
    places = np.sort(np.concatenate([turns for turns, _ in stretches]) / float(period) % 1)
    gaps = np.diff(places, append=places[0] + 1)
    return bool(gaps.max() <= max(0.05, min(0.26, 1.5 * float(np.median(gaps[gaps > 1e-9])))))


def orders_shown(stretches: Sequence[Stretch], named: Sequence[Fraction], period: Fraction | None) -> list[Fraction]:
    """The orders that the record can show. Of two that it cannot tell apart, the one that repeats is kept."""
    turns = np.concatenate([turns for turns, _ in stretches])
    span = float(np.ptp(turns))
    highest = highest_order(stretches)
    orders: list[Fraction] = []
    for order in sorted(named, key=lambda order: not repeats(order, period)):
        apart = all(abs(order - other) * span >= APART for other in orders)
        if order < highest and order * span >= LEAST_CYCLES and apart and 3 * len(orders) < turns.size - 4:
            orders.append(order)
    return orders


def fit_error(stretches: Sequence[Stretch], named: Sequence[Fraction], period: Fraction | None, drifts: bool) -> Wave:
    """The drive's `named` lines that the record can show, and then any other harmonics of the period that stand out.

    Lines that do not repeat with the period are fitted too, so that they do not leak into those that do.
    """
    turns = np.concatenate([turns for turns, _ in stretches])
    error = np.concatenate([error for _, error in stretches])
    passes = np.repeat(np.arange(len(stretches)), [one.size for one, _ in stretches])
    if turns.size > MAX_FITTED_POINTS:
        rows = np.random.default_rng(0).choice(turns.size, MAX_FITTED_POINTS, replace=False)
        turns, error, passes = turns[rows], error[rows], passes[rows]
    orders = orders_shown(stretches, named, period)
    highest = highest_order(stretches)
    whole = period is None or covers(stretches, period)
    # Over a single period, a drift cannot be told from the low orders.
    sloped = drifts or period is None or not whole or bool(np.ptp(turns) > 1.5 * period)
    wave, residual = _fit_wave(turns, error, passes, orders, sloped)
    if whole:
        found = [order for order in _standing_out(turns, residual, period, highest) if order not in orders]
        orders += found[: min(MAX_FOUND, turns.size // 3 - len(orders))]
        wave, residual = _fit_wave(turns, error, passes, orders, sloped)
    noise = float(residual.std()) * 2 / math.sqrt(max(turns.size - 2 * len(orders), 1))
    least = max(SIGNIFICANT * noise, NEGLIGIBLE * max(map(abs, wave.lines.values()), default=0))
    wave, _ = _fit_wave(turns, error, passes, [k for k, size in wave.lines.items() if abs(size) > least], sloped)
    return replace(wave, lines=dict(sorted(wave.lines.items())))


def _fit_wave(
    turns: Array, error: Array, passes: NDArray[np.int_], orders: Sequence[Fraction], sloped: bool
) -> tuple[Wave, Array]:
    """The wave and its residual. Each pass has a level of its own, since each run may have its own zero."""
    later_passes = [passes == one for one in np.unique(passes)[1:]]
    fit = fit_harmonics(turns, error, np.array(orders, float), trend=sloped, covariates=later_passes, ridge=RIDGE)
    mean_level = fit.level + fit.effects.sum() / (len(later_passes) + 1)
    sizes = fit.amplitudes * np.exp(1j * fit.phases)
    lines = dict(zip(orders, sizes.tolist(), strict=True))
    return Wave(lines, level=mean_level - fit.slope * fit.centre, slope=fit.slope), fit.residual


def _standing_out(turns: Array, residual: Array, period: Fraction | None, highest: float) -> list[Fraction]:
    """The harmonics of the period that are well over the noise, largest first.

    A travel has no period. Mirrored at its end it has one, and no step at the seam.
    """
    if period is None:
        period = Fraction(2 * float(np.ptp(turns)))
        turns = np.append(turns, 2 * turns.max() - turns)
        residual = np.append(residual, residual)
    count = max(4, min(round(highest / 0.48 * period), 4 * MAX_FITTED_POINTS))
    bins = np.rint((turns - turns[0]) / float(period) * count).astype(int) % count
    sizes = np.abs(np.fft.rfft(np.bincount(bins, residual, count)))[1:]
    # The median of Rayleigh noise is √ln 2 of its root mean square; among n lines the largest is about √ln n of it.
    least = float(np.median(sizes)) * math.sqrt(math.log(100 * sizes.size) / math.log(2))
    orders = ((int(place) + 1) / period for place in np.argsort(-sizes)[: 2 * MAX_FOUND] if sizes[place] > least)
    return [order for order in orders if order < highest]
