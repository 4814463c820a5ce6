"""The fit of the named lines to one direction's points, which later steps start from."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.drive.orders import DriveLine
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.line_search.peaks import residual_is_noise
from gearnorm.signal.line_search.refinement import LEAST_CYCLES
from gearnorm.signal.line_search.search import find_lines
from gearnorm.signal.resampling import in_groups, resample_evenly
from gearnorm.signal.sinusoids import is_evenly_spaced

# A record is averaged in groups for as long as it keeps this many points, and this many in a cycle of its highest line.
ENOUGH_POINTS = 1 << 15
POINTS_PER_CYCLE = 10
# The spread of the angles within a group is taken from about so many groups.
SAMPLED_GROUPS = 4999

# A record that is still this long is put on an even grid, if its steps are within this share of their mean.
LONG_POINTS = 1 << 17
STEPS_ALIKE_WITHIN = 0.3


@dataclass(frozen=True, eq=False)
class FirstFit:
    """The points that are fitted, and the named `lines` that they can hold. `error` is about its mean.

    Averaging and interpolation mix neighbouring angles. `blur` is the variance of those angles in turns², and
    `noise_kept` the share of the noise's deviation that interpolation leaves. Further lines are looked for up to
    `highest_order`.
    """

    turns: Array
    error: Array
    coverage: Coverage
    lines: list[DriveLine]
    highest_order: float
    blur: float = 0
    noise_kept: float = 1

    @classmethod
    def of(cls, turns: Array, error: Array, coverage: Coverage, lines: Sequence[DriveLine]) -> "FirstFit":
        nyquist = coverage.points_per_turn / 2 * (1 - 1e-6)
        # A line of under a cycle cannot be assessed, but stays in the fit so that it does not leak.
        lowest = LEAST_CYCLES / coverage.turns
        held = [line for line in lines if lowest <= float(line.order) < nyquist]
        centred = error - error.mean()

        points_needed = POINTS_PER_CYCLE * float(held[-1].order) if held else 0
        group = int(min(turns.size / ENOUGH_POINTS, coverage.points_per_turn / max(points_needed, 1)))
        if group < 2 or coverage.gaps:
            return cls(turns, centred, coverage, held, nyquist)
        grouped = in_groups(turns, group)
        return cls(
            turns=grouped.mean(axis=1),
            error=in_groups(centred, group).mean(axis=1),
            coverage=coverage,
            lines=held,
            highest_order=nyquist / group / 2,
            blur=float(grouped[:: max(1, len(grouped) // SAMPLED_GROUPS)].var(axis=1).mean()),
        )

    def resampled_if_long(self) -> "FirstFit":
        """On an even grid, which is many times quicker to fit, if the record was dense enough to be averaged."""
        if self.turns.size < LONG_POINTS or not self.blur or is_evenly_spaced(self.turns):
            return self
        mean_step = float(np.ptp(self.turns)) / self.turns.size
        if np.abs(np.diff(self.turns) / mean_step - 1).max() > STEPS_ALIKE_WITHIN:
            return self
        turns, error, mixing = resample_evenly(self.turns, self.error)
        blur = self.blur + mixing * mean_step**2
        return replace(self, turns=turns, error=error, blur=blur, noise_kept=math.sqrt(1 - 2 * mixing))

    @cached_property
    def orders(self) -> Array:
        return np.array([float(line.order) for line in self.lines])

    @cached_property
    def fit(self) -> HarmonicFit:
        """Of the named lines and a straight line."""
        return fit_harmonics(self.turns, self.error, self.orders, trend=True)

    @cached_property
    def leaves_only_noise(self) -> bool:
        """Whether the named lines explain the curve, so that there is nothing further to look for."""
        return self.turns.size < LONG_POINTS and residual_is_noise(self.fit)

    @cached_property
    def with_unnamed_lines(self) -> HarmonicFit:
        """The fit with the lines that stand out of its residual, after the named ones."""
        if self.leaves_only_noise:
            return self.fit
        return self.fit.with_lines(find_lines(self.fit, self.highest_order))

    def gain(self, orders: Array) -> Array:
        """The share of a line's amplitude that the blur leaves."""
        return np.asarray(np.exp(-2 * np.pi**2 * self.blur * orders**2))
