"""A curve rebuilt between its samples from its lines and the rest, finely enough to show every crest."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.coverage import GAP_STEPS, Coverage
from gearnorm.signal.lines import Lines
from gearnorm.signal.normal_equations import TINY
from gearnorm.signal.resampling import interpolate_smoothly
from gearnorm.signal.sinusoids import is_evenly_spaced

# Steps are divided until a crest between the points could add no more than these shares to the sum of the lines'
# amplitudes, and to the sum of their local steps.
CREST_WITHIN = 0.001
STEP_CREST_WITHIN = 0.003
# Where a crest could add less than this share, the samples themselves are enough for a mean.
MEAN_WITHIN = 0.02
# What is no line gets at least this many points in a local step.
POINTS_PER_STEP = 6
MOST_DIVISIONS = 16
MOST_POINTS = 1 << 18


@dataclass(frozen=True, eq=False)
class DenseCurve:
    """`values` at rising `turns`, and the values `ahead` by one local step.

    Where that step ends beyond the record it was not measured, and `ahead` is the value itself. Every
    `mean_stride`-th point is enough for a mean.
    """

    turns: Array
    values: Array
    ahead: Array
    coverage: Coverage
    mean_stride: int = 1

    @classmethod
    def as_sampled(cls, turns: Array, values: Array, coverage: Coverage, step: float) -> "DenseCurve":
        """With straight lines between the samples."""
        return cls(turns, values, np.interp(turns + step, turns, values), coverage)

    def plus(self, turns: Array, values: Array, step: float) -> "DenseCurve":
        """With a further curve added, which runs straight between its points."""
        summed = self.values + np.interp(self.turns, turns, values)
        ahead = self.ahead + np.interp(self.turns + step, turns, values)
        return replace(self, values=summed, ahead=np.where(self.ahead == self.values, summed, ahead))

    def without_drift(self, slope: float, step: float) -> "DenseCurve":
        return replace(self, values=self.values - slope * self.turns, ahead=self.ahead - slope * (self.turns + step))

    def without(self, lines: Lines, pulses: Sequence[tuple[Array, Array]], step: float) -> "DenseCurve":
        """Less these lines, and these further curves of turns and values. Of a long record, only the start is used."""
        count = max(MOST_POINTS, int(1.01 * self.coverage.points_per_turn))
        turns, values, ahead = self.turns[:count], self.values[:count], self.ahead[:count]
        removed = lines.at_shifts(turns, [0, step])
        for pulse_turns, pulse_values in pulses:
            removed += np.interp([turns, turns + step], pulse_turns, pulse_values)
        remaining = values - removed[0]
        remaining_ahead = np.where(ahead == values, remaining, ahead - removed[1])
        coverage = self.coverage
        if turns.size < self.turns.size:
            coverage = replace(coverage, turns=float(turns[-1] - turns[0]))
        return DenseCurve(turns, remaining, remaining_ahead, coverage, self.mean_stride)


def reconstruct(turns: Array, rest: Array, lines: Lines, coverage: Coverage, step: float) -> DenseCurve:
    """The `lines`, which are known everywhere, plus the `rest`, which is interpolated. `step` is the local step."""
    if turns.size > MOST_POINTS:
        return DenseCurve.as_sampled(turns, rest + lines.at(turns), coverage, step)
    sample_step = 1 / coverage.points_per_turn
    rest_is_flat = bool(np.ptp(rest) == 0)

    # Half a sample step from its crest, a line of order k has fallen by (π k × sample step)² ÷ 2 of its amplitude.
    falls = (np.pi * lines.orders * sample_step) ** 2 / 2
    fall_of_curve = _weighted_mean(falls, lines.amplitudes)
    fall_of_steps = _weighted_mean(falls, lines.amplitudes * np.abs(np.sin(np.pi * lines.orders * step)))
    needed = [1, math.sqrt(fall_of_curve / CREST_WITHIN), math.sqrt(fall_of_steps / STEP_CREST_WITHIN)]
    if not rest_is_flat:
        needed.append(POINTS_PER_STEP * sample_step / step - 0.01)
    divisions = min(math.ceil(max(needed)), MOST_DIVISIONS, MOST_POINTS // turns.size)

    dense = _divide_steps(turns, sample_step, divisions)
    both = lines.at_shifts(dense, [0, step])
    if rest_is_flat:
        both += rest[0]
    else:
        both += interpolate_smoothly(turns, rest, sample_step, np.array([dense, dense + step]))
    values, ahead = both
    ends_beyond = dense >= turns[-1] - step * (1 - 1e-6)
    return DenseCurve(
        turns=dense,
        values=values,
        ahead=np.where(ends_beyond, values, ahead),
        coverage=replace(coverage, points_per_turn=coverage.points_per_turn * divisions),
        mean_stride=divisions if fall_of_curve < MEAN_WITHIN else 1,
    )


def _weighted_mean(values: Array, weights: Array) -> float:
    """It is 0 where there is no weight."""
    return float(values @ weights / (weights.sum() + TINY))


def _divide_steps(turns: Array, sample_step: float, divisions: int) -> Array:
    """Each step in so many equal parts, and one more step after the last sample. A gap gets no points."""
    if is_evenly_spaced(turns):
        even_step = (turns[-1] - turns[0]) / (turns.size - 1)
        return np.asarray(turns[0] + np.arange(turns.size * divisions) * (even_step / divisions))
    steps = np.diff(turns, append=turns[-1] + sample_step)
    steps[steps >= GAP_STEPS * sample_step] = 0
    return np.asarray(turns[:, None] + np.outer(steps, np.arange(divisions) / divisions)).ravel()
