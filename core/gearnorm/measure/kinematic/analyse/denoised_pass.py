"""One pass less its white noise: the fitted lines, plus what stands above the noise in their residual."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.denoising import LEAST_POINTS, Denoised, remove_white_noise
from gearnorm.signal.lines import Lines
from gearnorm.signal.noise import robust_deviation, white_noise_deviation
from gearnorm.signal.reconstruction import MOST_POINTS, DenseCurve, reconstruct
from gearnorm.signal.resampling import in_groups

# From this many turns on, a record shows what repeats.
REPEATS_FROM_TURNS = 1.9
COMPARED_POINTS = 2000
# Noise under this share of the curve's deviation is left in.
NEGLIGIBLE_NOISE = 1e-4
# A long record is averaged in groups only if this many points are left in a local step, and in a cycle of each line
# that has this share of the largest.
POINTS_PER_STEP = 4
POINTS_PER_CYCLE = 32
MATTERS_FROM = 0.01
MOST_FILTERED_POINTS = 1 << 21


@dataclass(frozen=True)
class Deviations:
    """Of the error in a single value of the curve, and in a single local step."""

    value: float = 0
    step: float = 0


@dataclass(frozen=True, eq=False)
class DenoisedPass:
    """`noise` is the deviation of the white noise in a recorded point.

    `white` is the error that this noise leaves in the curve. `unrepeated` is the size of what stays in the curve though
    it does not repeat, and so may be the stand's.
    """

    curve: DenseCurve
    noise: float
    white: Deviations
    unrepeated: Deviations


def denoise_pass(
    turns: Array, error: Array, coverage: Coverage, lines: Lines, shafts: Sequence[float], step: float, rounding: float
) -> DenoisedPass:
    """`step` is that of the local error, in turns. `rounding` is the deviation that the file's digits add."""
    group = _group_size(error, coverage, lines, step)
    if group > 1:
        turns = in_groups(turns, group).mean(axis=1)
        error = in_groups(error, group).mean(axis=1)
        coverage = replace(coverage, points_per_turn=coverage.points_per_turn / group)
    if turns.size > MOST_FILTERED_POINTS:
        # Too long to filter. Its crests hold noise, which can undo a fail but not a pass.
        in_a_crest = 0.7 * white_noise_deviation(error) * _largest_of_normal(turns.size)
        curve = DenseCurve.as_sampled(turns, error, coverage, step)
        return DenoisedPass(curve, noise=0, white=Deviations(), unrepeated=Deviations(in_a_crest, in_a_crest))

    residual = error - lines.at(turns)
    denoised = remove_white_noise(turns, residual, lines.orders, shafts, step, NEGLIGIBLE_NOISE * float(error.std()))

    unrepeated = Deviations()
    if coverage.turns > REPEATS_FROM_TURNS and np.ptp(denoised.values) > 0:
        unrepeated = _unrepeated(turns, denoised.values, shafts, step)
    elif turns.size < LEAST_POINTS:
        # So few points are not filtered, and their residual may all be noise. A value has about 1 ÷ √2 of a step's.
        in_a_step = float(np.diff(residual).std())
        unrepeated = Deviations(value=0.7 * in_a_step, step=in_a_step)

    return DenoisedPass(
        curve=reconstruct(turns, denoised.values, lines, coverage, step),
        noise=denoised.noise * math.sqrt(group),
        white=_error_from_white_noise(denoised, lines, step, rounding**2 / group),
        unrepeated=unrepeated,
    )


def _error_from_white_noise(denoised: Denoised, lines: Lines, step: float, rounding_variance: float) -> Deviations:
    """The filter's own error, that of the fitted lines, and that of rounding which the filter did not take out."""
    # Each line's a and b have the variance 2 σ² ÷ n. A step multiplies a line by 2 sin(π × order × step).
    of_a_line = 2 * denoised.noise**2 / denoised.values.size
    step_gains = 2 * np.sin(np.pi * lines.orders * step)
    # Rounding may be a sawtooth, which reaches its bounds in every stretch. So it counts 1.5 times its variance.
    of_rounding = 1.5 * max(rounding_variance - denoised.noise**2, 0)
    return Deviations(
        value=math.sqrt(denoised.value_variance + of_a_line * lines.orders.size + of_rounding),
        step=math.sqrt(denoised.step_variance + of_a_line * float(step_gains @ step_gains) + 2 * of_rounding),
    )


def _unrepeated(turns: Array, values: Array, shafts: Sequence[float], step: float) -> Deviations:
    """What differs from one turn of a shaft to its next, for the shaft with which the values repeat best."""
    in_values, in_steps = [], []
    for order in {1.0, *(order for order in shafts if order >= 1)}:
        period = 1 / order
        end = max(int(np.searchsorted(turns, turns[-1] - period - step)), 1)
        at = turns[: end : 1 + turns.size // COMPARED_POINTS]
        change = np.interp(at + period, turns, values) - np.interp(at, turns, values)
        change_ahead = np.interp(at + step + period, turns, values) - np.interp(at + step, turns, values)
        in_values.append(robust_deviation(change - change.mean()))
        in_steps.append(robust_deviation(change_ahead - change))
    # A change is the difference of two turns.
    return Deviations(value=min(in_values) / math.sqrt(2), step=min(in_steps) / math.sqrt(2))


def _group_size(error: Array, coverage: Coverage, lines: Lines, step: float) -> int:
    """How many points of a long pass to average: 1, unless its lines allow more and a group differs only by noise."""
    group = math.ceil(error.size / MOST_POINTS)
    if group < 2 or coverage.gaps:
        return 1
    matters = lines.amplitudes > MATTERS_FROM * lines.amplitudes.max(initial=0)
    points_needed = max(POINTS_PER_CYCLE * lines.orders[matters].max(initial=0), POINTS_PER_STEP / step)
    if coverage.points_per_turn / group <= points_needed:
        return 1
    grouped = in_groups(error, group)
    furthest = np.abs(grouped - grouped.mean(axis=1, keepdims=True)).max()
    return group if furthest < (_largest_of_normal(error.size) + 2) * white_noise_deviation(error) else 1


def _largest_of_normal(count: int) -> float:
    """About how many deviations the largest of so many normal values reaches."""
    return math.sqrt(2 * math.log(count))
