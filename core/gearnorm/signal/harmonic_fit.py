"""The joint least-squares fit of sinusoids at given orders, on uneven samples."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array

CHUNK = 8192

# Keeps lines that coincide from making the equations singular. It is far below what spoils a line.
RIDGE = 1e-10


@dataclass(frozen=True, eq=False)
class Solution:
    orders: Array
    coefficients: Array
    covariance: Array
    squares_left: float
    points: int

    @property
    def pairs(self) -> Array:
        """Cosine and sine coefficient of each line."""
        return self.coefficients[2:].reshape(-1, 2)

    @property
    def phasors(self) -> np.ndarray:
        return self.coefficients[2:].view(complex)

    @cached_property
    def amplitudes(self) -> Array:
        return np.hypot(self.pairs[:, 0], self.pairs[:, 1])

    @property
    def slope(self) -> float:
        """Rise of the straight line over the whole record; 0 if none was fitted."""
        return float(self.coefficients[1])

    @cached_property
    def lone_error(self) -> float:
        """Standard error of a lone line's amplitude, were what is left white noise."""
        freedom = max(self.points - self.coefficients.size, 1)
        return math.sqrt(2 * self.squares_left / freedom / self.points)

    @cached_property
    def inflation(self) -> Array:
        """Each line's standard error over that of a lone line."""
        variances = self.covariance.diagonal()
        return np.asarray(np.sqrt(np.abs(variances[2::2] + variances[3::2]) * (self.points / 4)))

    @cached_property
    def spread(self) -> Array:
        """The standard error of each line's cosine and sine, over that of a lone line."""
        return np.asarray(np.sqrt(np.abs(self.covariance.diagonal()[2:]) * (self.points / 2)).reshape(-1, 2))

    @cached_property
    def needed(self) -> Array:
        """For each line, the amplitude of the part that the other lines could not stand in for."""
        cc, ss = self.covariance.diagonal()[2:].reshape(-1, 2).T
        cs = self.covariance.diagonal(1)[2::2]
        a, b = self.pairs.T
        squares = (a * a * ss - 2 * a * b * cs + b * b * cc) / np.maximum(cc * ss - cs * cs, 1e-300)
        return np.asarray(np.sqrt(2 * np.maximum(squares, 0) / self.points))


@dataclass(frozen=True, eq=False)
class Equations:
    """Normal equations for a mean, a straight line and a pair of columns for each order."""

    orders: Array
    gram: Array
    moments: Array
    squares: float
    points: int
    _solved: dict[tuple[bool, tuple[int, ...]], Solution] = field(default_factory=dict)

    def solve(self, trend: bool, keep: Sequence[int] | None = None) -> Solution:
        """Fit the orders at the positions `keep`, or all."""
        lines = tuple(range(self.orders.size) if keep is None else keep)
        if (trend, lines) not in self._solved:
            self._solved[trend, lines] = self._solution(trend, lines)
        return self._solved[trend, lines]

    def _solution(self, trend: bool, lines: tuple[int, ...]) -> Solution:
        if lines == tuple(range(len(lines))):
            size, orders = 2 + 2 * len(lines), self.orders[: len(lines)]
            gram, moments = self.gram[:size, :size], self.moments[:size]
        else:
            orders = self.orders[list(lines)]
            columns = np.concatenate([[0, 1], (2 + 2 * np.array(lines)[:, None] + [0, 1]).ravel()])
            gram, moments = self.gram.take(columns, 0).take(columns, 1), self.moments[columns]
        if not trend:
            gram, moments = gram.copy(), moments.copy()
            gram[1, :] = gram[:, 1] = moments[1] = 0
            gram[1, 1] = self.points
        covariance = _inverse(gram, self.points)
        coefficients = covariance.dot(moments)
        coefficients += covariance.dot(moments - gram.dot(coefficients))
        left = self.squares - 2 * coefficients.dot(moments) + coefficients.dot(gram.dot(coefficients))
        return Solution(orders, coefficients, covariance, max(float(left), 0), self.points)


def centred_gram(orders: Array, cosine_sum: Callable[[Array, Array], Array], others: Array | None = None) -> Array:
    """The products of the rows, less the straight line's, for samples that lie evenly about their middle.

    They are those with themselves, or those of the rows of `others` with them.
    """
    every = np.concatenate([[0], orders])
    others = every if others is None else others
    sums = cosine_sum(others, np.concatenate([-every, every]))
    apart, together = sums[:, : every.size], sums[:, every.size :]
    gram = np.zeros((2 * others.size, 2 * every.size))
    gram[0::2, 0::2], gram[1::2, 1::2] = (apart + together) / 2, (apart - together) / 2
    return gram


def phase_table(rows: Array, columns: Array) -> np.ndarray:
    """The phase of each order at each angle in turns. Either may be the rows."""
    cycles = np.multiply.outer(rows, columns)
    cycles -= np.rint(cycles)
    # Within one cycle, single precision is good to 1e-7 and many times faster.
    return np.asarray(cycles.astype(np.float32) * np.float32(2 * np.pi))


def _design(centred_turns: Array, span: float, orders: Array) -> Array:
    """A row for the mean, one for the straight line, and a cosine and a sine for each order."""
    phase = phase_table(orders, centred_turns)
    rows = np.empty((2 + 2 * orders.size, centred_turns.size))
    rows[0], rows[1], rows[2::2], rows[3::2] = 1, centred_turns / span, np.cos(phase), np.sin(phase)
    return rows


def _short_design(turns: Array, orders: Array) -> tuple[Array, Array]:
    """The rows of a short record and their products."""
    # The drive's own lines come first, in rising order, and are shared by every fit of a record.
    falls = np.flatnonzero(orders[1:] < orders[:-1])
    shared = int(falls[0]) + 1 if falls.size else 0
    rows = _design(turns - (turns[-1] + turns[0]) / 2, float(turns[-1] - turns[0]), orders[shared:])
    if not shared:
        return rows, rows @ rows.T
    first, products = _short_design(turns, orders[:shared])
    rows = np.concatenate([first, rows[2:]])
    later = rows[len(first) :] @ rows.T
    return rows, np.vstack([np.hstack([products, later[:, : len(first)].T]), later])


def _inverse(gram: Array, points: int) -> Array:
    return np.asarray(np.linalg.inv(gram + RIDGE * points * np.eye(len(gram))))


@dataclass(frozen=True, eq=False)
class Samples:
    """Error against output turns, sorted. The work goes in chunks, so memory does not grow with the lines."""

    turns: Array
    error: Array

    @property
    def span(self) -> float:
        return float(self.turns[-1] - self.turns[0])

    @property
    def middle(self) -> float:
        return float(self.turns[-1] + self.turns[0]) / 2

    @cached_property
    def deviation(self) -> float:
        return float(np.std(self.error))

    def _chunks(self, orders: Array) -> Iterator[tuple[slice, Array]]:
        if self.turns.size <= CHUNK:
            yield slice(None), _short_design(self.turns, orders)[0]
            return
        for start in range(0, self.turns.size, CHUNK):
            part = slice(start, start + CHUNK)
            yield part, _design(self.turns[part] - self.middle, self.span, orders)

    def equations(self, orders: Array) -> Equations:
        if self.turns.size <= CHUNK:
            rows, gram = _short_design(self.turns, orders)
            moments = rows @ self.error
        else:
            gram, moments = np.zeros((2 + 2 * orders.size,) * 2), np.zeros(2 + 2 * orders.size)
            for part, rows in self._chunks(orders):
                gram += rows @ rows.T
                moments += rows @ self.error[part]
        return Equations(orders, gram, moments, float(self.error @ self.error), self.turns.size)

    def residual(self, fit: Solution) -> Array:
        left = self.error.copy()
        for part, rows in self._chunks(fit.orders):
            left[part] -= fit.coefficients @ rows
        return left

    def beside(self, orders: Array, trials: Array) -> tuple[Array, Array, Array]:
        """The products of each trial order's two rows with the rows of a fit, with each other, and with the error."""
        cross, own = np.zeros((2 * trials.size, 2 + 2 * orders.size)), np.zeros((trials.size, 2, 2))
        moments = np.zeros(2 * trials.size)
        for part, rows in self._chunks(orders):
            tried = _design(self.turns[part] - self.middle, self.span, trials)[2:]
            pairs = tried.reshape(trials.size, 2, -1)
            cross += tried @ rows.T
            own += np.einsum("nit,njt->nij", pairs, pairs)
            moments += tried @ self.error[part]
        return cross, own, moments

    def with_steps(self, orders: Array, free: int) -> tuple[Solution, Array]:
        """The fit with a straight line, and one Gauss-Newton step for its last `free` orders, all else refitted."""
        fit = self.equations(orders).solve(trend=True)
        size = fit.coefficients.size
        cosine, sine = fit.pairs[-free:].T / np.maximum(fit.amplitudes[-free:], 1e-300)
        cross, gram, moments = np.zeros((free, size)), np.zeros((free, free)), np.zeros(free)
        for part, rows in self._chunks(fit.orders):
            own = rows[size - 2 * free :]
            slopes = rows[1] * (sine[:, None] * own[0::2] - cosine[:, None] * own[1::2])
            cross += slopes @ rows.T
            gram += slopes @ slopes.T
            moments += slopes @ (self.error[part] - fit.coefficients @ rows)
        reduced = gram - cross @ fit.covariance @ cross.T + RIDGE * self.turns.size * np.eye(free)
        scale = 2 * np.pi * self.span * np.maximum(fit.amplitudes[-free:], 1e-300)
        return fit, np.linalg.solve(reduced, moments) / scale
