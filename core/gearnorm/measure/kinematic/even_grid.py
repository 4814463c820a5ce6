"""The joint fit on an even grid, where it needs a cosine for each block and not for each sample."""

import math
from functools import cached_property, lru_cache, partial

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.frozen import holder
from gearnorm.measure.kinematic.fit import RIDGE, Equations, Samples, Solution, centred_gram

# Samples are even if none is further than this share of a step from its place, as after rounding.
EVEN_WITHIN = 1e-3
# In cycles over the record: the step by which a wave is differentiated.
NUDGE = 1e-4


def is_even(turns: Array) -> bool:
    step = (turns[-1] - turns[0]) / (turns.size - 1)
    parts = turns[:: 1 + turns.size // 50], turns
    strides = 1 + turns.size // 50, 1
    return all(
        np.abs(part - turns[0] - step * stride * np.arange(part.size)).max() < EVEN_WITHIN * step
        for part, stride in zip(parts, strides, strict=True)
    )


@lru_cache(maxsize=8)
def _factors(step: float, count: int, orders_bytes: bytes) -> tuple[np.ndarray, np.ndarray]:
    """A wave is its phase at a block's start times one shape that all blocks share. Phases count from the middle."""
    block, speeds = math.isqrt(count) + 1, 2j * np.pi * step * np.frombuffer(orders_bytes)
    # Each is a geometric series, whose products are many times quicker than a power for each term.
    series = np.empty((block, 2, speeds.size), complex)
    series[0, 0], series[0, 1], series[1:] = np.exp((1 - count) / 2 * speeds), 1, np.exp([block * speeds, speeds])
    outer, within = np.multiply.accumulate(series, out=series).swapaxes(0, 1)
    return outer[: -(-count // block)], within


def even_waves(step: float, count: int, orders: Array, phasors: np.ndarray) -> Array:
    """The sum of waves whose cosine and sine coefficients about the middle are the parts of `phasors`."""
    starts, within = _factors(step, count, orders.tobytes())
    return np.asarray(((np.conj(starts) * phasors).view(float) @ within.view(float).T).ravel()[:count])


def _moments(step: float, values: Array, orders: Array) -> Array:
    """For each order, the sums of the values times its cosine and its sine."""
    starts, within = _factors(step, values.size, orders.tobytes())
    whole = values.size // len(within)
    cut, shape = whole * len(within), within.view(float)
    by_block = np.vstack([values[:cut].reshape(whole, -1) @ shape, values[cut:] @ shape[: values.size - cut]])
    return np.asarray((by_block[: len(starts)].view(complex) * starts).sum(axis=0).view(float))


@lru_cache(maxsize=2)
def _ramp(count: int) -> Array:
    return np.linspace(-0.5, 0.5, count)


def _cosine_sums(step: float, count: int, these: Array, those: Array) -> Array:
    """Dirichlet's kernel. The sine of a sum needs no sine for each pair, but loses digits where it is near 0."""
    angles = np.multiply.outer([np.pi * step, np.pi * step * count], np.concatenate([these, those]))
    both = np.array([np.sin(angles), np.cos(angles)])
    below, above = both[:, :, : these.size].transpose(1, 2, 0) @ both[::-1, :, these.size :].swapaxes(0, 1)
    near = np.nonzero(np.abs(below) < 10 / count)
    above[near], below[near] = _cosine_sum(step, count, these[near[0]] + those[near[1]]), 1
    return np.asarray(above / below)


def _cosine_sum(step: float, count: int, orders: Array) -> Array:
    folds = np.rint(orders * step)
    off = np.pi * (orders * step - folds) + 1e-30
    return np.asarray(np.sin(off * count) / np.sin(off) * (1 if count % 2 else 1 - 2 * (folds % 2)))


@lru_cache(maxsize=4)
def _gram(step: float, count: int, orders_bytes: bytes) -> Array:
    """The units of a lot are often sampled at the same angles, and then share this."""
    orders, ramp = np.frombuffer(orders_bytes), _ramp(count)
    gram = centred_gram(orders, partial(_cosine_sums, step, count))
    gram[1, 1] = ramp @ ramp
    gram[1, 2:] = gram[2:, 1] = _moments(step, ramp, orders)
    return gram


@holder
class EvenSamples(Samples):
    @cached_property
    def _step(self) -> float:
        return self.span / (self.turns.size - 1)

    def equations(self, orders: Array) -> Equations:
        count, error = self.turns.size, self.error
        moments = np.concatenate([[error.sum(), error @ _ramp(count)], _moments(self._step, error, orders)])
        return Equations(orders, _gram(self._step, count, orders.tobytes()), moments, float(error @ error), count)

    def residual(self, fit: Solution) -> Array:
        waves = even_waves(self._step, self.turns.size, fit.orders, fit.phasors)
        waves += fit.coefficients[0] + fit.slope * _ramp(self.turns.size)
        return np.asarray(np.subtract(self.error, waves, out=waves))

    def beside(self, orders: Array, trials: Array) -> tuple[Array, Array, Array]:
        step, count = self._step, self.turns.size
        cross = centred_gram(orders, partial(_cosine_sums, step, count), trials)
        cross[:, 1] = _moments(step, _ramp(count), trials)
        own = count * np.eye(2) + _cosine_sum(step, count, 2 * trials)[:, None, None] * np.diag([1, -1])
        return cross, own / 2, _moments(step, self.error, trials)

    def with_steps(self, orders: Array, free: int) -> tuple[Solution, Array]:
        both = self.equations(np.concatenate([orders, orders[-free:] + NUDGE / self.span]))
        fit = both.solve(True, range(orders.size))
        size, amplitudes = fit.coefficients.size, np.maximum(fit.amplitudes[-free:], 1e-300)
        along = (np.eye(free)[:, :, None] * fit.pairs[-free:] / amplitudes[:, None]).reshape(free, -1)
        slopes = np.hstack([np.zeros((free, size - 2 * free)), -along, along]) / NUDGE
        cross = slopes @ both.gram
        reduced = cross @ slopes.T - cross[:, :size] @ fit.covariance @ cross[:, :size].T
        pull = slopes @ both.moments - cross[:, :size] @ fit.coefficients
        return fit, np.linalg.solve(reduced + 1e3 * RIDGE * both.points * np.eye(free), pull) / amplitudes / self.span


def between_samples(turns: Array, values: Array, usual: float, at: Array) -> Array:
    """Values on a cubic, but on a straight line beside a spike, a step or a gap, where a cubic would ring."""
    steps = np.diff(turns)
    spans = np.maximum(steps, usual / 2)
    bends = np.pad(np.diff(np.diff(values) / spans) / (spans[1:] + spans[:-1]), 2)
    around = np.maximum(np.maximum(np.abs(bends[:-2]), np.abs(bends[2:])), np.abs(bends[1:-1]))
    bends = bends[1:-1] * (np.abs(np.diff(bends, 2)) < 1.5 * around)
    place = np.interp(at, turns, np.arange(turns.size, dtype=float))
    rows = np.minimum(place.astype(np.intp), steps.size - 1)
    share, squares = place - rows, steps**2 / 3 * (steps < 3 * usual)
    sag = (bends[rows] * (2 - share) + bends[rows + 1] * (1 + share)) * squares[rows]
    return np.asarray(values[rows] + share * (np.diff(values)[rows] - (1 - share) * sag))


def samples_of(turns: Array, error: Array) -> Samples:
    return (EvenSamples if is_even(turns) else Samples)(turns, error)


def on_even_grid(samples: Samples) -> tuple[EvenSamples, float]:
    """The samples by linear interpolation, and the mean of f (1 − f) over the shares f of a step that it took."""
    turns = samples.turns
    grid = np.linspace(turns[0], turns[-1], turns.size)
    some = grid[np.linspace(0, grid.size - 2, 9973).astype(int)]
    before = np.searchsorted(turns, some, "right") - 1
    shares = (some - turns[before]) / (turns[before + 1] - turns[before])
    return EvenSamples(grid, np.interp(grid, turns, samples.error)), float(np.mean(shares * (1 - shares)))
