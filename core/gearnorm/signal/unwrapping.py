"""Undo the wraps of an angle that starts again at a turn, or of a counter that overflows.

The *period* is the value at which the readings start again. A *jump* is a step of over half their range.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gearnorm.signal.arrays import Array

# Counts at which a counter may overflow: 8 to 48 bits, or 3 to 9 decimal digits.
COUNTER_SIZES = sorted([*(2.0**bits for bits in range(8, 49)), *(10.0**digits for digits in range(3, 10))])

# Turns. Readings that span more than this do not wrap at a turn.
WRAPPED_RANGE = 1.001
# The step left at a counter's overflow is at most this many times the longest step elsewhere.
MAX_OVERFLOW_STEP = 4
# Rows are in no order if more than this share of the steps go far up, and as many go far down.
UNORDERED_SHARE = 0.1

# Rows. The size of a jump is fitted through this many on each side, and the more certain fit is kept.
FIT_HALF_WIDTHS = (2, 12)
# No more jumps than this are fitted, and about as many places without one.
MAX_FITS = 2000
# Counts. The period of a counter is never taken as more certain than this.
MIN_COUNT_UNCERTAINTY = 0.4
# Counts. A period this near to a known size is that size, or one count off it.
NEAR_KNOWN_SIZE = 1.5
# Rows. A longer gap at a jump is not taken for rows that were left out.
MAX_MISSING_ROWS = 30


@dataclass(frozen=True)
class _JumpSize:
    """The common size of the jumps, and how far it may be out, both in the readings' unit."""

    size: float
    uncertainty: float

    def allows(self, period: float) -> bool:
        return abs(self.size - period) <= self.uncertainty


def unwrap_angle(
    values: Array, radians_per_unit: float, is_counter: bool = False, other_encoder: Array | None = None
) -> Array:
    """Readings of an angle, in radians and without their wraps.

    Any angle may wrap at a turn, and one that `is_counter` may also overflow. Given the readings of the
    `other_encoder` of the same record, which tell a wrap from a new run, it may wrap at any value.

    >>> degrees = np.array([340.0, 350, 0, 10])
    >>> np.degrees(unwrap_angle(degrees, math.pi / 180)).round().tolist()
    [340.0, 350.0, 360.0, 370.0]
    """
    counter_sizes = COUNTER_SIZES if is_counter else ()
    return unwrap(values, counter_sizes, math.tau / radians_per_unit, other_encoder) * radians_per_unit


def unwrap(values: Array, counter_sizes: Sequence[float], turn: float = 0, other_encoder: Array | None = None) -> Array:
    """Readings without their wraps, in their own unit. The period may be a `turn` or one of the `counter_sizes`.

    Unlike `numpy.unwrap`, this chooses the period, and leaves the readings as they are if no period fits their jumps.

    >>> unwrap(np.array([236.0, 246, 0, 10]), COUNTER_SIZES).tolist()
    [236.0, 246.0, 256.0, 266.0]
    """
    steps = np.diff(values)
    if not steps.size:
        return values
    span = float(np.ptp(values))
    if np.abs(steps).max() <= span / 2:
        return values

    known_periods = [size for size in counter_sizes if span <= size]
    if 0 < span <= turn * WRAPPED_RANGE:
        known_periods.insert(0, turn)
    period = _unusual_period(values, known_periods, turn, bool(counter_sizes), other_encoder)
    if not period:
        period = _best_known_period(steps, known_periods, turn)
    if not period:
        return values
    wraps_so_far = np.concatenate([[0], np.cumsum(np.rint(steps / period))])
    return np.asarray(values - period * wraps_so_far)


def _best_known_period(steps: Array, periods: Sequence[float], turn: float) -> float | None:
    """The period that leaves the shortest steps at its wraps, or None if none of them explains the jumps."""
    best_period = None
    best_step = math.inf
    for period in periods:
        wraps = np.rint(steps / period)
        if not wraps.any():
            continue
        residual = steps - wraps * period
        # Rows in no order jump every way, whereas a counter's overflow leaves a step like any other.
        far = residual[np.abs(residual) > period / 4]
        unordered = min(np.sum(far > 0), np.sum(far < 0)) > UNORDERED_SHARE * steps.size
        step_at_wraps = float(np.abs(residual[wraps != 0]).max())
        step_elsewhere = float(np.abs(residual[wraps == 0]).max(initial=1))
        plausible = period == turn or step_at_wraps <= MAX_OVERFLOW_STEP * step_elsewhere
        if plausible and not unordered and step_at_wraps < best_step:
            best_period, best_step = period, step_at_wraps
    return best_period


def _unusual_period(
    values: Array, known_periods: Sequence[float], turn: float, is_counter: bool, other_encoder: Array | None
) -> float | None:
    """The period that the jumps themselves show, if it is none of the known ones."""
    span = float(np.ptp(values))
    is_jump = np.abs(np.diff(values)) > span / 2
    min_uncertainty = max(1e-9 * span, MIN_COUNT_UNCERTAINTY if is_counter else 0)

    # A known period stands if the jumps fit it, whether or not rows are missing at them.
    jump = _jump_size(values, is_jump, min_uncertainty)
    if jump and any(map(jump.allows, known_periods)):
        return None
    if other_encoder is not None and other_encoder.size == values.size:
        jump = _jump_size(_close_gaps_at_jumps(values, is_jump, other_encoder), is_jump, min_uncertainty)
        if jump and any(map(jump.allows, known_periods)):
            return None
    if jump is None or jump.size < span - jump.uncertainty:
        return None

    # A new run jumps too. Unless the other encoder rules that out, only a count next to a known size is taken.
    near_known = is_counter and any(abs(jump.size - period) < NEAR_KNOWN_SIZE for period in known_periods)
    if not near_known and not _rules_out_new_runs(other_encoder, is_jump):
        return None

    # The likeliest period is a whole number of turns, then a known size less one, then the roundest number.
    candidates = [turn * round(jump.size / turn)] if turn else []
    candidates += [period - 1 for period in known_periods]
    candidates += [round(jump.size, digits) for digits in range(-9, 10)]
    return next((period for period in candidates if jump.allows(period) and period >= span), jump.size)


def _close_gaps_at_jumps(values: Array, is_jump: NDArray[np.bool_], other_encoder: Array) -> Array:
    """The readings less the travel of rows that were left out at a jump. The other encoder shows how many those are."""
    rows = 1 + np.flatnonzero(is_jump[1:])
    other_steps = np.abs(np.diff(other_encoder))
    at_jump = other_steps[rows]
    missing_rows = np.rint(at_jump / np.maximum(other_steps[rows - 1], 1e-30)) - 1
    is_gap = (missing_rows > 0) & (missing_rows <= MAX_MISSING_ROWS) & (at_jump < np.ptp(other_encoder) / 8)
    # Where the steps are uneven anyway, a long one is no sign of a gap.
    ninth_decile = np.sort(other_steps)[other_steps.size * 9 // 10]
    is_gap &= at_jump > 1.5 * ninth_decile

    skipped_travel = np.zeros(values.size)
    skipped_travel[rows + 1] = np.where(is_gap, missing_rows * (values[rows] - values[rows - 1]), 0)
    return values - np.cumsum(skipped_travel)


def _jump_size(values: Array, is_jump: NDArray[np.bool_], min_uncertainty: float) -> _JumpSize | None:
    """The more certain of the narrow and the wide fit of the jumps' size."""
    fits = [fit for half_width in FIT_HALF_WIDTHS if (fit := _fit_jumps(values, is_jump, half_width))]
    best = min(fits, key=lambda fit: (fit.uncertainty, fit.size), default=None)
    if best is None or not best.size:
        return None
    return _JumpSize(best.size, max(best.uncertainty, min_uncertainty))


def _fit_jumps(values: Array, is_jump: NDArray[np.bool_], half_width: int) -> _JumpSize | None:
    """Fit a parabola plus a step through `half_width` rows on each side of every jump, and average the steps.

    The same fit where nothing jumps shows its noise. The result is None if the jumps differ by more than that.
    """
    offsets = np.arange(1 - half_width, half_width + 1)
    design = np.column_stack([offsets > 0, np.vander(offsets, 3)])
    step_weights = np.linalg.pinv(design)[0]

    def fitted_steps(rows: NDArray[np.intp]) -> Array:
        return np.asarray(np.abs(values[np.add.outer(rows, offsets)] @ step_weights))

    rows = np.arange(half_width, values.size - half_width)
    jumps_before = np.concatenate([[0], np.cumsum(is_jump)])
    jumps_in_window = jumps_before[rows + half_width] - jumps_before[rows + 1 - half_width]
    jump_rows = rows[(jumps_in_window == 1) & is_jump[rows]][:MAX_FITS]
    calm_rows = rows[jumps_in_window == 0]
    if not jump_rows.size or calm_rows.size < 4 * jump_rows.size:
        return None
    calm_rows = calm_rows[:: calm_rows.size // MAX_FITS + 1]

    sizes = fitted_steps(jump_rows)
    noise = float(np.quantile(fitted_steps(calm_rows), 0.99))
    if np.ptp(sizes) > 4 * noise + 1e-9 * sizes.max():
        return None

    # Among uneven steps a jump falls in the long ones more often, and that does not average out.
    step_after = values[calm_rows + 1] - values[calm_rows]
    step_before = values[calm_rows] - values[calm_rows - 1]
    bias = float(np.var(step_after - step_before) / (np.abs(step_after).mean() + 1e-300))
    # Jumps that all fall at one phase of the counts, or of the error, are all out alike, so their mean is no better.
    independent_jumps = jump_rows.size if np.std(sizes) > noise / 5 else 1
    return _JumpSize(size=float(sizes.mean()), uncertainty=bias + 1.5 * noise / math.sqrt(independent_jumps))


def _rules_out_new_runs(other_encoder: Array | None, is_jump: NDArray[np.bool_]) -> bool:
    """Whether the jumps cannot be the starts of new runs, at which the other encoder would jump as well."""
    if other_encoder is None:
        return False
    if other_encoder.size != is_jump.size + 1:
        # It was read at other moments, so its rows cannot be compared. Several jumps of one size must do.
        return bool(is_jump.sum() > 1)
    steps = np.abs(np.diff(other_encoder))
    span = np.ptp(other_encoder)
    if not (steps[is_jump] > span / 4).all():
        return True
    # Both jump together. That is still a wrap if the other encoder jumps at other rows too, and by as much.
    own_wraps = steps[~is_jump & (steps > span / 2)]
    if not own_wraps.size:
        return False
    tolerance = np.ptp(own_wraps) + np.median(steps) / 10
    return bool((np.abs(steps[is_jump] - np.median(own_wraps)) <= tolerance).all())
