"""The cosine and the sine of each order at each position of a record: the columns of the harmonic fit.

A line is a cos θ + b sin θ, where θ = 2π × order × offset, and the offset is the position less the record's centre.
Coefficients and sums are laid out as a₁, b₁, a₂, b₂, … along an array's last axis. `Sinusoids` works them out from a
table, and `EvenSinusoids` gives the same results much sooner where the positions are evenly spaced.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from gearnorm.signal.arrays import Array

# Positions are evenly spaced if none is further than this share of a step from its place, as after rounding.
EVEN_WITHIN = 1e-3

# A table of up to this many points × orders is kept. A larger one is made in blocks of points, each time it is needed.
LARGEST_KEPT_TABLE = 500_000
BLOCK_POINTS = 8192


def is_evenly_spaced(position: Array) -> bool:
    """Whether positions rise in equal steps."""
    if position.size < 2:
        return False
    grid, step = np.linspace(position[0], position[-1], position.size, retstep=True)
    return bool(np.abs(position - grid).max() < EVEN_WITHIN * step)


def sinusoids_at(position: Array, orders: Array, centre: float) -> "Sinusoids":
    """The sinusoids of these orders about `centre`, which is midway between the least and the greatest position."""
    kind = EvenSinusoids if is_evenly_spaced(position) else Sinusoids
    return kind(position - centre, orders)


@dataclass(frozen=True, eq=False)
class Sinusoids:
    """At any offsets."""

    offsets: Array
    orders: Array

    def of_orders(self, orders: Array) -> Self:
        """Other orders at the same positions."""
        return replace(self, orders=orders)

    def sum_of_lines(self, coefficients: Array) -> Array:
        """Σ (a cos θ + b sin θ) over the orders, at each position. Each row of coefficients gives a row of values."""
        values = np.empty((*coefficients.shape[:-1], self.offsets.size))
        for points in self._blocks():
            values[..., points] = coefficients @ self._table_at(points)
        return values

    def fourier_sums(self, values: Array) -> Array:
        """Σ value × cos θ and Σ value × sin θ over the positions, for each order and each row of values."""
        sums = np.zeros((*values.shape[:-1], 2 * self.orders.size))
        for points in self._blocks():
            sums += values[..., points] @ self._table_at(points).T
        return sums

    def products(self, other: "Sinusoids") -> Array:
        """Σ over the positions of each cosine and sine, as rows, times each of the `other` ones, as columns."""
        products = np.zeros((2 * self.orders.size, 2 * other.orders.size))
        for points in self._blocks():
            table = self._table_at(points)
            products += table @ (table if other is self else other._table_at(points)).T
        return products

    def _blocks(self) -> Iterator[slice]:
        return (slice(start, start + BLOCK_POINTS) for start in range(0, self.offsets.size, BLOCK_POINTS))

    def _table_at(self, points: slice) -> Array:
        if self.offsets.size * self.orders.size <= LARGEST_KEPT_TABLE:
            return self._whole_table[:, points]
        return _tabulate(self.orders, self.offsets[points])

    @cached_property
    def _whole_table(self) -> Array:
        return _tabulate(self.orders, self.offsets)


def _tabulate(orders: Array, offsets: Array) -> Array:
    """A row of cos θ and a row of sin θ for each order.

    Whole cycles are taken off first. Single precision then gives each entry to 2 parts in 10⁷, however long the record
    is, in a fifth of the time.
    """
    cycles = np.outer(orders, offsets)
    cycles -= np.rint(cycles)
    angles = 2 * np.pi * cycles.astype(np.float32)
    table = np.empty((2 * orders.size, offsets.size))
    table[0::2] = np.cos(angles)
    table[1::2] = np.sin(angles)
    return table


@dataclass(frozen=True, eq=False)
class EvenSinusoids(Sinusoids):
    """At n offsets that are a step h apart, and lie symmetrically about zero.

    Lay the points out as a square, in rows of about √n. A point's offset is its row's start plus its column's place in
    the row, so exp(iθ) is the product of a factor for the row and a factor for the column. A sum over all points or all
    orders is then a product of two small matrices, and needs 2√n exponentials for each order in place of n.
    """

    def sum_of_lines(self, coefficients: Array) -> Array:
        by_row, by_column = self._factors
        # a cos θ + b sin θ is the real part of (a − ib) exp(iθ).
        weights = coefficients[..., 0::2] - 1j * coefficients[..., 1::2]
        weighted = by_row * weights[..., None, :]
        square = weighted.real @ by_column.real.T - weighted.imag @ by_column.imag.T
        return np.asarray(square.reshape(*coefficients.shape[:-1], -1)[..., : self.offsets.size])

    def fourier_sums(self, values: Array) -> Array:
        by_row, by_column = self._factors
        padded = np.zeros((*values.shape[:-1], len(by_row) * len(by_column)))
        padded[..., : self.offsets.size] = values
        square = padded.reshape(*values.shape[:-1], len(by_row), len(by_column))
        along_rows = square @ by_column.real + 1j * (square @ by_column.imag)
        total = (along_rows * by_row).sum(axis=-2)
        return np.stack([total.real, total.imag], axis=-1).reshape(*values.shape[:-1], 2 * self.orders.size)

    def products(self, other: Sinusoids) -> Array:
        of_differences = self._dirichlet(np.subtract.outer(self.orders, other.orders))
        of_sums = self._dirichlet(np.add.outer(self.orders, other.orders))
        return symmetric_products(of_differences, of_sums)

    @property
    def _step(self) -> float:
        return float(self.offsets[-1] - self.offsets[0]) / (self.offsets.size - 1)

    @cached_property
    def _factors(self) -> tuple[np.ndarray, np.ndarray]:
        """exp(iθ) at the start of each row, and at each place within a row. Each has a column for each order."""
        count = self.offsets.size
        row_length = math.isqrt(count) + 1
        row_starts = np.arange(0, count, row_length) - (count - 1) / 2
        radians_a_step = 2 * np.pi * self._step * self.orders
        by_row = np.exp(1j * np.outer(row_starts, radians_a_step))
        by_column = np.exp(1j * np.outer(np.arange(row_length), radians_a_step))
        return by_row, by_column

    def _dirichlet(self, orders: Array) -> Array:
        """Σ cos θ over the positions, which is Dirichlet's kernel sin(π k h n) ÷ sin(π k h) at order k."""
        count = self.offsets.size
        # The kernel repeats with each whole cycle in a step, and changes sign each time if the count is even.
        whole = np.rint(orders * self._step)
        fraction = orders * self._step - whole
        sign = np.where(whole * (count - 1) % 2 == 0, 1, -1)
        return np.asarray(sign * count * np.sinc(count * fraction) / np.sinc(fraction))


def symmetric_products(of_differences: Array, of_sums: Array) -> Array:
    """The products of sinusoids over positions that are symmetric about zero, from Σ cos(α − β) and Σ cos(α + β).

    cos α cos β is half the sum of the two and sin α sin β half their difference, while cos α sin β sums to zero.
    """
    rows, columns = of_sums.shape
    products = np.zeros((2 * rows, 2 * columns))
    products[0::2, 0::2] = (of_differences + of_sums) / 2
    products[1::2, 1::2] = (of_differences - of_sums) / 2
    return products
