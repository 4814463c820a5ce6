"""A curve's samples made ready for the fit: averaged if they are dense, and on an even grid if they are long."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.drive.orders import DriveLine
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.even_sampling import EvenSamples, on_even_grid, samples_of
from gearnorm.signal.harmonic_fit import Equations, Samples, Solution
from gearnorm.signal.hidden_lines import LEAST_CYCLES
from gearnorm.signal.line_search import find_unnamed, is_noise

# A record with many more points than its lines need is averaged in groups, down to this.
ENOUGH_POINTS = 1 << 15
POINTS_PER_CYCLE = 10

# From here on, a record that is nearly even is brought onto an even grid, which is many times faster to fit.
LONG_POINTS = 1 << 17


@dataclass(frozen=True, eq=False)
class Setting:
    """Samples ready to be fitted, with the drive's lines that they can hold.

    `blur` is the variance of the angles that averaging and interpolation mix. Interpolation leaves `noise_kept`.
    """

    samples: Samples
    cover: Coverage
    lines: list[DriveLine]
    highest: float
    blur: float
    noise_kept: float = 1

    @cached_property
    def orders(self) -> Array:
        return np.array([float(line.order) for line in self.lines])

    @cached_property
    def equations(self) -> Equations:
        return self.samples.equations(self.orders)

    @cached_property
    def with_trend(self) -> Solution:
        return self.equations.solve(trend=True)

    @cached_property
    def left(self) -> Array:
        return self.samples.residual(self.with_trend)

    @cached_property
    def only_noise_is_left(self) -> bool:
        """Whether the drive's own lines explain the curve, so that there is nothing further to look for."""
        return self.samples.turns.size < LONG_POINTS and is_noise(self.samples, self.with_trend, self.left)

    @cached_property
    def unnamed(self) -> Array:
        return np.empty(0) if self.only_noise_is_left else find_unnamed(self.samples, self.orders, self.highest)

    def gain(self, orders: Array) -> Array:
        """What is left of a line's amplitude."""
        return np.asarray(np.exp(-2 * np.pi**2 * self.blur * orders**2))


def setting_for(turns: Array, error: Array, cover: Coverage, lines: Sequence[DriveLine]) -> Setting:
    highest = cover.points_per_turn / 2 * (1 - 1e-6)
    # A line of under a cycle cannot be assessed, but stays in the fit so that it does not leak.
    held = [line for line in lines if LEAST_CYCLES / cover.turns <= float(line.order) < highest]
    top = float(held[-1].order) if held else 0
    group = int(min(turns.size / ENOUGH_POINTS, cover.points_per_turn / max(POINTS_PER_CYCLE * top, 1)))
    if group < 2 or cover.gaps:
        return Setting(samples_of(turns, error - float(np.mean(error))), cover, held, highest, 0)
    size, shares = turns.size - turns.size % group, np.full(group, 1 / group)
    grouped = turns[:size].reshape(-1, group)
    blur = float(grouped[:: max(1, len(grouped) // 4999)].var(axis=1).mean())
    samples = samples_of(grouped @ shares, error[:size].reshape(-1, group) @ shares - error.mean())
    return Setting(samples, cover, held, highest / group / 2, blur)


def evened(setting: Setting) -> Setting:
    """A long setting on an even grid, if it was dense enough to be averaged and its steps are alike."""
    turns = setting.samples.turns
    if turns.size < LONG_POINTS or not setting.blur or isinstance(setting.samples, EvenSamples):
        return setting
    steps, step = np.diff(turns), setting.samples.span / turns.size
    if steps.min() < 0.7 * step or steps.max() > 1.3 * step:
        return setting
    samples, spread = on_even_grid(setting.samples)
    blur = setting.blur + spread * step**2
    return Setting(samples, setting.cover, setting.lines, setting.highest, blur, math.sqrt(1 - 2 * spread))
