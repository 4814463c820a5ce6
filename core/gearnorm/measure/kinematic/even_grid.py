"""The joint fit on a long, even grid, where it needs a cosine for each block and not for each sample."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.fit import Equations, Samples, Solution, centred_gram

BLOCK = 1024


@dataclass(frozen=True, eq=False)
class EvenSamples(Samples):
    """A whole number of blocks. A wave is its phase at a block's start times one shape that all blocks share."""

    @cached_property
    def _ramp(self) -> Array:
        return np.linspace(-0.5, 0.5, self.turns.size)

    def _factors(self, orders: Array) -> tuple[np.ndarray, np.ndarray]:
        starts, within = self.turns[::BLOCK] - self.middle, self.turns[:BLOCK] - self.turns[0]
        return np.exp(2j * np.pi * np.outer(starts, orders)), np.exp(2j * np.pi * np.outer(within, orders))

    def _moments(self, values: Array, orders: Array) -> Array:
        """For each order, the sums of the values times its cosine and its sine."""
        starts, within = self._factors(orders)
        by_block = (values.reshape(-1, BLOCK) @ within.view(float)).view(complex)
        return np.asarray((by_block * starts).sum(axis=0).view(float))

    def equations(self, orders: Array) -> Equations:
        count, step = self.turns.size, self.span / (self.turns.size - 1)
        gram = centred_gram(orders, lambda order: count * np.sinc(order * step * count) / np.sinc(order * step))
        gram[1, 1] = self._ramp @ self._ramp
        gram[1, 2:] = gram[2:, 1] = self._moments(self._ramp, orders)
        moments = np.concatenate([[self.error.sum(), self.error @ self._ramp], self._moments(self.error, orders)])
        return Equations(orders, gram, moments, float(self.error @ self.error), count)

    def residual(self, fit: Solution) -> Array:
        starts, within = self._factors(fit.orders)
        weights = np.conj(starts) * (fit.pairs[:, 0] + 1j * fit.pairs[:, 1])
        waves = (weights.view(float) @ within.view(float).T).ravel()
        waves += fit.coefficients[0] + fit.slope * self._ramp
        return np.asarray(np.subtract(self.error, waves, out=waves))

    def order_steps(self, fit: Solution, free: int) -> Array:
        """Each order on its own: in a record this long, lines seldom lie near enough to pull on each other."""
        cosine, sine = self._moments(self.residual(fit) * self._ramp, fit.orders[-free:]).reshape(-1, 2).T
        pull = fit.pairs[-free:, 1] * cosine - fit.pairs[-free:, 0] * sine
        stiffness = np.maximum(fit.amplitudes[-free:] ** 2, 1e-300) * self.turns.size / 24
        return np.asarray(pull / (2 * np.pi * self.span * stiffness))


def on_even_grid(samples: Samples) -> tuple[EvenSamples, float]:
    """The samples by linear interpolation, and the mean of f (1 − f) over the shares f of a step that it took."""
    turns = samples.turns
    grid = np.linspace(turns[0], turns[-1], -(-turns.size // BLOCK) * BLOCK)
    some = grid[np.linspace(0, grid.size - 2, 9973).astype(int)]
    before = np.searchsorted(turns, some, "right") - 1
    shares = (some - turns[before]) / (turns[before + 1] - turns[before])
    return EvenSamples(grid, np.interp(grid, turns, samples.error)), float(np.mean(shares * (1 - shares)))
