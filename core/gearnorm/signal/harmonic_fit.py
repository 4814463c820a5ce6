"""Harmonic regression: the joint least-squares fit of sinusoids at given orders, on even or uneven positions.

value = level + slope × (position − centre) + Σ effect × covariate
        + Σ amplitude × cos(2π × order × position + phase)
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from gearnorm.signal.arrays import Array, Indices
from gearnorm.signal.lines import Lines
from gearnorm.signal.normal_equations import (
    LEVEL,
    RIDGE,
    RISE,
    TINY,
    NormalEquations,
    Sampling,
    diagonal_blocks,
    quadratic_forms,
)
from gearnorm.signal.sinusoids import EvenSinusoids, Sinusoids, sinusoids_at

# An amplitude under this share of the values' standard deviation may be nothing but the rounding of arithmetic.
ARITHMETIC_RESOLUTION = 1e-6


def fit_harmonics(
    position: ArrayLike,
    values: ArrayLike,
    orders: ArrayLike,
    *,
    trend: bool = False,
    covariates: Sequence[ArrayLike] = (),
    ridge: float = RIDGE,
) -> "HarmonicFit":
    """Fit a level and a line at each order, all at once. An order is the number of cycles in one unit of position.

    With `trend`, a straight line is fitted too. Each of the `covariates` is a further column of the model with an
    entry for each position, such as a torque, or ones for the points of a run that has its own zero. Scale it to a
    size of about 1. The record may be uneven, unsorted, and no whole number of cycles long.

    >>> turns = np.linspace(0, 1.3, 200)
    >>> error = 5 + 2 * np.cos(2 * np.pi * 3 * turns + 1) + 0.5 * np.cos(2 * np.pi * 3.6 * turns + 4)
    >>> fit = fit_harmonics(turns, error, [3, 3.6])
    >>> fit.amplitudes.round(6).tolist(), fit.phases.round(6).tolist(), round(fit.level, 6)
    ([2.0, 0.5], [1.0, 4.0], 5.0)
    """
    position = np.asarray(position, dtype=float)
    values = np.asarray(values, dtype=float)
    orders = np.asarray(orders, dtype=float)
    columns = [np.asarray(covariate, dtype=float) for covariate in covariates]
    if position.ndim != 1 or orders.ndim != 1 or any(one.shape != position.shape for one in (values, *columns)):
        raise ValueError("give a flat list of orders, and flat arrays of one length for the rest.")
    if not all(np.isfinite(one).all() for one in (position, values, orders, *columns)):
        raise ValueError("a number is missing or infinite. Leave its point out.")
    if position.size < 2 or position.min() == position.max():
        raise ValueError("the position never changes. Give at least two different ones.")

    first, last = float(position.min()), float(position.max())
    centre, span = (first + last) / 2, last - first
    baseline = np.array([np.ones(position.size), (position - centre) / span, *columns])
    sampling = Sampling(position, centre, span, baseline, ridge)
    equations = NormalEquations.of_baseline(sampling, values).with_lines(sinusoids_at(position, orders, centre))
    return _solve(equations, np.arange(orders.size), trend)


def _solve(equations: NormalEquations, lines: Indices, trend: bool) -> "HarmonicFit":
    coefficients, cofactors, residual_squares = equations.solve(lines, trend)
    return HarmonicFit(
        orders=equations.orders[lines],
        coefficients=coefficients,
        cofactors=cofactors,
        residual_squares=residual_squares,
        has_trend=trend,
        _equations=equations,
        _lines=lines,
    )


@dataclass(frozen=True, eq=False)
class HarmonicFit:
    """What `fit_harmonics` gives. Arrays with an entry for each line are in the order of `orders`.

    `coefficients` are the level at the centre, the straight line's rise over the record, each covariate's effect, and
    then a and b of each line as a cos θ + b sin θ, with θ = 2π × order × (position − centre). Standard errors and the
    covariance take the residual for white noise.
    """

    orders: Array
    coefficients: Array
    cofactors: Array = field(repr=False)
    residual_squares: float
    has_trend: bool
    _equations: NormalEquations = field(repr=False)
    _lines: Indices = field(repr=False)

    # The record

    @property
    def position(self) -> Array:
        return self._equations.sampling.position

    @property
    def values(self) -> Array:
        return self._equations.values

    @property
    def points(self) -> int:
        return self.values.size

    @property
    def centre(self) -> float:
        """Midway between the least and the greatest position."""
        return self._equations.sampling.centre

    @property
    def span(self) -> float:
        """From the least position to the greatest."""
        return self._equations.sampling.span

    @property
    def is_evenly_spaced(self) -> bool:
        return isinstance(self._equations.sinusoids[0], EvenSinusoids)

    @property
    def deviation(self) -> float:
        """The standard deviation of the values."""
        return math.sqrt(self._equations.total_squares / self.points)

    @property
    def resolution(self) -> float:
        """The amplitude under which a line may be nothing but the rounding of arithmetic."""
        return ARITHMETIC_RESOLUTION * self.deviation

    # The estimates

    @property
    def level(self) -> float:
        return float(self.coefficients[LEVEL])

    @property
    def rise(self) -> float:
        """Of the straight line, over the whole record. It is 0 if none was fitted."""
        return float(self.coefficients[RISE])

    @property
    def slope(self) -> float:
        return self.rise / self.span

    @property
    def effects(self) -> Array:
        """The coefficient of each covariate."""
        return self.coefficients[RISE + 1 : self._first_line]

    @property
    def pairs(self) -> Array:
        """A row of a and b for each line."""
        return self.coefficients[self._first_line :].reshape(-1, 2)

    @cached_property
    def amplitudes(self) -> Array:
        """Zero to peak."""
        return np.hypot(self.pairs[:, 0], self.pairs[:, 1])

    @property
    def phases(self) -> Array:
        """In radians from 0 to 2π, counted from position zero."""
        return phases_of(self.pairs, self.orders, self.centre)

    @property
    def lines(self) -> Lines:
        return Lines(self.orders, self.amplitudes, self.phases)

    @cached_property
    def residual(self) -> Array:
        """The values less all that was fitted."""
        baseline = self.coefficients[: self._first_line] @ self._equations.sampling.baseline
        return np.asarray(self.values - baseline - self.sum_of_lines(self.pairs))

    # Their uncertainty

    @property
    def noise_variance(self) -> float:
        """The residual's sum of squares over its degrees of freedom."""
        fitted = self.coefficients.size if self.has_trend else self.coefficients.size - 1
        return self.residual_squares / max(self.points - fitted, 1)

    @property
    def covariance(self) -> Array:
        """Of the `coefficients`."""
        return self.noise_variance * self.cofactors

    @property
    def amplitude_errors(self) -> Array:
        """The standard error of each amplitude, to first order."""
        return self._errors_along(np.arctan2(self.pairs[:, 1], self.pairs[:, 0]))

    @property
    def phase_errors(self) -> Array:
        """The standard error of each phase in radians, to first order, and π at most."""
        across = self._errors_along(np.arctan2(self.pairs[:, 1], self.pairs[:, 0]) + np.pi / 2)
        return np.minimum(across / np.maximum(self.amplitudes, TINY), np.pi)

    @property
    def lone_line_error(self) -> float:
        """σ √(2 ÷ n): the standard error of a line that has no neighbours, over whole cycles."""
        return math.sqrt(2 * self.noise_variance / self.points)

    @cached_property
    def pair_inflation(self) -> Array:
        """The standard error of each a and b, over that of a lone line."""
        variances = np.abs(self.cofactors.diagonal()[self._first_line :])
        return np.asarray(np.sqrt(variances * self.points / 2)).reshape(-1, 2)

    @cached_property
    def inflation(self) -> Array:
        """Each line's standard error over that of a lone line: the root of its variance inflation factor."""
        return np.asarray(np.sqrt(np.mean(self.pair_inflation**2, axis=1)))

    @cached_property
    def partial_amplitudes(self) -> Array:
        """The amplitude of the part of each line that the rest of the model could not stand in for.

        A lone line of amplitude A explains the squares n A² ÷ 2. This is the A of the squares that would be lost by
        leaving the line out.
        """
        squares = quadratic_forms(self.pairs, self._pair_cofactors)
        return np.asarray(np.sqrt(2 * np.maximum(squares, 0) / self.points))

    # Related fits, which reuse this one's work

    def with_lines(self, orders: Array) -> "HarmonicFit":
        """The fit with these further orders after its own."""
        if orders.size == 0:
            return self
        equations = self._equations.with_lines(self.sinusoids_of(orders))
        added = self._equations.orders.size + np.arange(orders.size)
        return _solve(equations, np.concatenate([self._lines, added]), self.has_trend)

    def with_only(self, lines: Sequence[int] | Indices) -> "HarmonicFit":
        """The fit with only the lines at these indices."""
        kept = self._lines[np.asarray(lines, dtype=np.intp)]
        return self if np.array_equal(kept, self._lines) else _solve(self._equations, kept, self.has_trend)

    def with_trend(self, trend: bool) -> "HarmonicFit":
        """The fit with a straight line, or without one."""
        return self if trend == self.has_trend else _solve(self._equations, self._lines, trend)

    def with_values(self, values: Array) -> "HarmonicFit":
        """The same model, fitted to other values at the same positions."""
        return _solve(self._equations.with_values(values), self._lines, self.has_trend)

    # Products with the model's columns, for a search that tries further ones

    def sum_of_lines(self, pairs: Array) -> Array:
        """The curve of the fit's orders with these pairs of a and b, at its positions."""
        every_pair = np.zeros((self._equations.orders.size, 2))
        every_pair[self._lines] = pairs
        curve = np.zeros(self.points)
        first = 0
        for group in self._equations.sinusoids:
            curve += group.sum_of_lines(every_pair[first : first + group.orders.size].ravel())
            first += group.orders.size
        return curve

    def sinusoids_of(self, orders: Array) -> Sinusoids:
        """Any orders at the fit's positions."""
        return self._equations.sinusoids[0].of_orders(orders)

    def products_with(self, rows: Array) -> Array:
        """Σ row × column, with a row for each of `rows` and a column for each coefficient."""
        return self._equations.products_with(rows)[:, self._equations.columns_of(self._lines)]

    def products_with_lines(self, lines: Sinusoids) -> Array:
        """The same, where the rows are the cosine and the sine of other lines."""
        with_baseline = lines.fourier_sums(self._equations.sampling.baseline).T
        products = np.hstack([with_baseline, *(lines.products(group) for group in self._equations.sinusoids)])
        return products[:, self._equations.columns_of(self._lines)]

    @property
    def _first_line(self) -> int:
        return len(self._equations.sampling.baseline)

    @property
    def _pair_cofactors(self) -> Array:
        """The 2 × 2 block of each line."""
        return diagonal_blocks(self.cofactors[self._first_line :, self._first_line :])

    def _errors_along(self, angles: Array) -> Array:
        """The standard error of each pair of a and b in one direction of their plane."""
        directions = np.column_stack([np.cos(angles), np.sin(angles)])
        variances = np.einsum("ki,kij,kj->k", directions, self._pair_cofactors, directions)
        return np.asarray(np.sqrt(self.noise_variance * np.abs(variances)))


def phases_of(pairs: Array, orders: Array, centre: float) -> Array:
    """The phases from position zero, of lines whose a and b count from `centre`."""
    return np.asarray((np.arctan2(-pairs[:, 1], pairs[:, 0]) - 2 * np.pi * orders * centre) % (2 * np.pi))
