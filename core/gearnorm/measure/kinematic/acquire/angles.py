"""Turn the readings of an angle column into radians without wraps, and say how much their digits round them."""

from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.units import TURN
from gearnorm.reading.columns import Column, count_in
from gearnorm.reading.columns.precision import rounding_of
from gearnorm.signal.unwrapping import WRAPPED_RANGE, unwrap_angle

# Radians. An input that steps less than this, which is safely under half a turn, shows its wraps by itself.
MAX_PLAIN_STEP = 0.4 * TURN


def is_counter(column: Column) -> bool:
    """Whether the column's unit was given as counts per revolution."""
    return count_in(column.typed_unit) is not None


def to_radians(column: Column, raw: Array, design_size_mm: float, other_encoder: Array | None = None) -> Array:
    """A column's readings in radians. Angles are unwrapped; lengths, which are arcs at the design size, never wrap."""
    radians_per_unit = column.radians(design_size_mm)
    if column.is_length:
        return raw * radians_per_unit
    return unwrap_angle(raw, radians_per_unit, is_counter(column), other_encoder)


def rounding_in_radians(column: Column, raw: Array, design_size_mm: float) -> float:
    """The standard deviation that the file's digits, or an encoder's whole counts, add to a column's readings."""
    return rounding_of(raw) * column.radians(design_size_mm)


def wrap_rows(raw: Array, angle: Array, radians_per_unit: float) -> Indices:
    """The rows at which the `raw` readings start again, found by comparing them with the unwrapped `angle`.

    A record that only crosses a wrap and comes back, within one period, has none.
    """
    added_by_unwrapping = angle / radians_per_unit - raw
    wraps_cancel = abs(added_by_unwrapping[-1] - added_by_unwrapping[0]) < 1e-6
    if wraps_cancel and np.ptp(angle) < WRAPPED_RANGE * np.ptp(raw) * radians_per_unit:
        return np.empty(0, dtype=np.intp)
    return 1 + np.flatnonzero(np.abs(np.diff(added_by_unwrapping)) > np.ptp(raw) / 2)


def unwrap_input(
    raw: Array, radians_per_unit: float, *, is_counter: bool, ratio: Fraction, output_angle: Array, raw_output: Array
) -> Array:
    """The input's angle in radians. It may turn by over half a turn between rows; the output then counts its wraps.

    `output_angle` is unwrapped, and taken at the input's rows. `raw_output` is the output as it was saved.
    """
    expected_steps = np.diff(output_angle) * abs(float(ratio))
    wraps_at_a_turn = np.ptp(raw) * radians_per_unit <= TURN * WRAPPED_RANGE
    if not wraps_at_a_turn or np.abs(expected_steps).max() < MAX_PLAIN_STEP:
        return unwrap_angle(raw, radians_per_unit, is_counter, raw_output)

    # Add to each step the whole turns that bring it nearest to the expected one. The encoders may count opposite ways.
    steps = np.diff(raw) * radians_per_unit
    trials = [steps + TURN * np.rint((sign * expected_steps - steps) / TURN) for sign in (1, -1)]
    best_steps = min(trials, key=lambda trial: float(np.abs(np.abs(trial) - np.abs(expected_steps)).sum()))
    return np.asarray(raw[0] * radians_per_unit + np.concatenate([[0], np.cumsum(best_steps)]))
