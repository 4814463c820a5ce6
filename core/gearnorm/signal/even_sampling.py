"""The joint fit on an even grid, where it needs a cosine for each block and not for each sample."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.harmonic_fit import RIDGE, Equations, Samples, Solution, centred_gram

# Samples are even if none is further than this share of a step from its place, as after rounding.
EVEN_WITHIN = 1e-3
# In cycles over the record: the step by which a wave is differentiated.
NUDGE = 1e-4


def is_even(turns: Array) -> bool:
    step = (turns[-1] - turns[0]) / (turns.size - 1)
    return all(
        float(np.max(np.abs(turns[::stride] - turns[0] - step * np.arange(0, turns.size, stride)))) < EVEN_WITHIN * step
        for stride in (1 + turns.size // 50, 1)
    )


def _factors(step: float, count: int, orders: Array) -> tuple[np.ndarray, np.ndarray]:
    """A wave is one shape that all blocks share, over the first factor of its block. Phases count from the middle."""
    block, speeds = math.isqrt(count) + 1, 2j * np.pi * step * orders
    # Each is a geometric series, whose products are many times quicker than a power for each term.
    series = np.empty((block, 2, speeds.size), complex)
    series[0, 0], series[0, 1], series[1:] = np.exp((count - 1) / 2 * speeds), 1, np.exp([-block * speeds, speeds])
    outer, within = np.multiply.accumulate(series, out=series).swapaxes(0, 1)
    return outer[: -(-count // block)], within


def even_waves(step: float, count: int, orders: Array, phasors: np.ndarray) -> Array:
    """The sum of waves for each row of `phasors`, whose parts are the cosine and the sine about the middle."""
    starts, within = _factors(step, count, orders)
    turned = (starts * phasors[..., None, :]).view(float)
    turned = turned.reshape(math.prod(turned.shape[:-1]), 2 * orders.size)
    return np.asarray((turned @ within.view(float).T).reshape(*phasors.shape[:-1], -1)[..., :count])


def _moments(step: float, values: Array, orders: Array) -> Array:
    """For each order, the sums of the values times its cosine and its sine."""
    starts, within = _factors(step, values.size, orders)
    whole = values.size // len(within)
    cut, shape = whole * len(within), within.view(float)
    sums = np.vecdot(starts[:whole].T, (values[:cut].reshape(whole, -1) @ shape).view(complex).T)
    if cut < values.size:
        sums += (values[cut:] @ shape[: values.size - cut]).view(complex) / starts[whole]
    return np.asarray(sums.view(float))


@lru_cache(maxsize=2)
def ramp_of(count: int) -> Array:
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


def _gram(step: float, count: int, orders: Array) -> Array:
    ramp = ramp_of(count)
    gram = centred_gram(orders, partial(_cosine_sums, step, count))
    gram[1, 1] = ramp @ ramp
    gram[1, 2:] = gram[2:, 1] = _moments(step, ramp, orders)
    return gram


@dataclass(frozen=True, eq=False)
class EvenSamples(Samples):
    @cached_property
    def _step(self) -> float:
        return self.span / (self.turns.size - 1)

    def equations(self, orders: Array) -> Equations:
        count, error = self.turns.size, self.error
        moments = np.concatenate([[error.sum(), error @ ramp_of(count)], _moments(self._step, error, orders)])
        return Equations(orders, _gram(self._step, count, orders), moments, float(error @ error), count)

    def residual(self, fit: Solution) -> Array:
        waves = even_waves(self._step, self.turns.size, fit.orders, fit.phasors)
        waves += fit.coefficients[0] + fit.slope * ramp_of(self.turns.size)
        return np.asarray(np.subtract(self.error, waves, out=waves))

    def beside(self, orders: Array, trials: Array) -> tuple[Array, Array, Array]:
        step, count = self._step, self.turns.size
        cross = centred_gram(orders, partial(_cosine_sums, step, count), trials)
        cross[:, 1] = _moments(step, ramp_of(count), trials)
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
    steps, rises, bends = np.diff(turns), np.diff(values), np.zeros(turns.size + 2)
    spans = np.maximum(steps, usual / 2)
    bends[2:-2] = np.diff(rises / spans) / (spans[1:] + spans[:-1])
    sizes = np.abs(bends)
    around = np.maximum(np.maximum(sizes[:-2], sizes[2:]), sizes[1:-1])
    bends = bends[1:-1] * (np.abs(np.diff(np.diff(bends))) < 1.5 * around)
    squares = steps**2 / 3 * (steps < 3 * usual)
    sag, skew = (2 * bends[:-1] + bends[1:]) * squares, np.diff(bends) * squares
    share = np.interp(at, turns, np.arange(turns.size, dtype=float))
    rows = np.minimum(share.astype(np.intp), steps.size - 1)
    share -= rows
    found = skew.take(rows)
    for term in (sag - skew, rises - sag, values):
        found *= share
        found += term.take(rows)
    return np.asarray(found)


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
