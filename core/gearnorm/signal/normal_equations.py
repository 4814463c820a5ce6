"""The linear algebra of the harmonic fit.

With the model's columns as the matrix X and the values as y, the coefficients are β = (XᵀX)⁻¹ Xᵀy. XᵀX is the Gram
matrix, Xᵀy the moments, and (XᵀX)⁻¹ the cofactors. The cofactors times the variance of the noise are β's covariance.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearnorm.signal.arrays import Array, Indices
from gearnorm.signal.sinusoids import Sinusoids, symmetric_products

# The first two coefficients: the level, and the straight line's rise from the first position to the last.
LEVEL, RISE = 0, 1

# This times the number of points is added to the Gram matrix's diagonal, so that lines which coincide do not make it
# singular. It is far below what would move a line that can be told from its neighbours.
RIDGE = 1e-10


# Keeps a division by an amplitude or a variance of zero finite.
TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Sampling:
    """What all fits at the same positions share. `baseline` has a row for the level, the ramp and each covariate."""

    position: Array
    centre: float
    span: float
    baseline: Array
    ridge: float


@dataclass(frozen=True, eq=False)
class NormalEquations:
    """XᵀX and Xᵀy. They are made for the values less their mean, so that a large level costs no digits.

    The columns of X are the baseline's, and then those of each group of `sinusoids` as it was added.
    """

    sampling: Sampling
    sinusoids: tuple[Sinusoids, ...]
    gram: Array
    values: Array
    centred: Array
    moments: Array

    @classmethod
    def of_baseline(cls, sampling: Sampling, values: Array) -> "NormalEquations":
        centred = values - values.mean()
        return cls(sampling, (), sampling.baseline @ sampling.baseline.T, values, centred, sampling.baseline @ centred)

    def with_lines(self, lines: Sinusoids) -> "NormalEquations":
        sums = lines.fourier_sums(np.vstack([self.centred, self.sampling.baseline]))
        cross = np.vstack([sums[1:], *(group.products(lines) for group in self.sinusoids)])
        gram = np.vstack([np.hstack([self.gram, cross]), np.hstack([cross.T, lines.products(lines)])])
        return replace(self, sinusoids=(*self.sinusoids, lines), gram=gram, moments=np.append(self.moments, sums[0]))

    def with_values(self, values: Array) -> "NormalEquations":
        centred = values - values.mean()
        return replace(self, values=values, centred=centred, moments=self.products_with(centred))

    def products_with(self, rows: Array) -> Array:
        """Σ row × column, for each column of X."""
        with_lines = [group.fourier_sums(rows) for group in self.sinusoids]
        return np.concatenate([rows @ self.sampling.baseline.T, *with_lines], axis=-1)

    @cached_property
    def orders(self) -> Array:
        return np.concatenate([group.orders for group in self.sinusoids])

    @cached_property
    def total_squares(self) -> float:
        return float(self.centred @ self.centred)

    def columns_of(self, lines: Indices) -> Indices:
        """The columns of X for the baseline and for the lines at these indices."""
        first_line = len(self.sampling.baseline)
        cosines = first_line + 2 * lines
        return np.concatenate([np.arange(first_line), np.column_stack([cosines, cosines + 1]).ravel()])

    def solve(self, lines: Indices, trend: bool) -> tuple[Array, Array, float]:
        """The coefficients, the cofactors and the residual's sum of squares, with only the lines at these indices."""
        columns = self.columns_of(lines)
        gram = self.gram[np.ix_(columns, columns)]
        moments = self.moments[columns]
        points = self.values.size
        if not trend:
            # An equation of its own holds the rise at zero, so that every fit's coefficients are laid out alike.
            gram[RISE, :] = gram[:, RISE] = moments[RISE] = 0
            gram[RISE, RISE] = points
        cofactors = np.asarray(np.linalg.inv(gram + self.sampling.ridge * points * np.eye(len(gram))))
        if not trend:
            cofactors[RISE, RISE] = 0
        coefficients = cofactors @ moments
        # One step of iterative refinement takes out the ridge's bias.
        coefficients += cofactors @ (moments - gram @ coefficients)
        residual_squares = self.total_squares - 2 * coefficients @ moments + coefficients @ gram @ coefficients
        coefficients[LEVEL] += self.values.mean()
        return coefficients, cofactors, max(float(residual_squares), 0)


def diagonal_blocks(matrix: Array) -> Array:
    """The 2 × 2 blocks along the diagonal of a matrix that has two rows and two columns for each line."""
    count = len(matrix) // 2
    each = np.arange(count)
    return matrix.reshape(count, 2, count, 2)[each, :, each, :]


def quadratic_forms(vectors: Array, matrices: Array, least_determinant: float = TINY) -> Array:
    """vᵀ M⁻¹ v for each vector of two entries, with its symmetric 2 × 2 matrix."""
    a, b = vectors.T
    aa, bb, ab = matrices[:, 0, 0], matrices[:, 1, 1], matrices[:, 0, 1]
    # The determinant of a nearly singular matrix is lost in the rounding of its two terms.
    determinants = np.maximum(aa * bb - ab**2, np.maximum(1e-15 * aa * bb, least_determinant))
    return np.asarray((a**2 * bb - 2 * a * b * ab + b**2 * aa) / determinants)


def dense_gram(orders: Array, length: float) -> Array:
    """The mean products of the orders' cosines and sines over a dense and even record of this length.

    The sums over such a record are integrals, and the mean of cos θ at order k is sinc(k × length).
    """
    of_differences = np.sinc(np.subtract.outer(orders, orders) * length)
    of_sums = np.sinc(np.add.outer(orders, orders) * length)
    return symmetric_products(of_differences, of_sums)


def inflation_over(orders: Sequence[float], length: float) -> Array:
    """The `inflation` that each order would have in a dense and even record of this length, fitted with no trend."""
    # The level is the cosine of order 0. That order's sine is no column, and the ridge keeps it out of the way.
    gram = dense_gram(np.concatenate([[0], orders]), length)
    variances = np.abs(np.linalg.inv(gram + RIDGE * np.eye(len(gram))).diagonal()[2:])
    return np.asarray(np.sqrt(variances.reshape(-1, 2).mean(axis=1) / 2))
