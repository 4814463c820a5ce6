"""Mark on a curve where the file says that another run begins, and part the directions that the file names.

A *wrap* is a point at which the file's angle starts again. A *break* is one at which its clock or run's number does.
A break alone is no restart, since the angle goes on. A wrap alone is none either, but it may put the curve in doubt.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.acquire.readings import Readings
from gearnorm.measure.kinematic.curve import MAX_RUNS, MIN_POINTS, TURNING_GAP, Curve
from gearnorm.signal.segments import angle_jumps

# An error that steps this many times as far at a wrap as anywhere else does not go on there.
SEAM_STEP = 2.0
# No more wraps than this are compared with the breaks, which bounds the memory for it.
MAX_WRAPS = 100_000
# The angle follows the named directions if the stretches that agree, less those that do not, are over this share.
MIN_AGREEMENT = 0.8


def mark_restarts(curve: Curve, readings: Readings, wraps: Indices) -> Curve:
    """The curve with its restarts, events and torque. Rows named as backward may become its `backward` curve."""
    if readings.events:
        wraps = wraps[np.diff(readings.rows)[wraps - 1] == 1]  # the step over a dropout is no seam
    curve = replace(curve, torque=readings.torque, clock_was_dropped=readings.has_clock and readings.time is None)
    ways = readings.ways
    if ways is None or _reverses_as_named(curve.angle, ways):
        curve = _with_restarts(curve, wraps, readings.breaks)
    else:
        forward = _one_direction(curve, np.flatnonzero(ways == 1), wraps, readings.breaks)
        backward = _one_direction(curve, np.flatnonzero(ways == -1), wraps, readings.breaks)
        curve = replace(forward, backward=align_turns(backward, forward))
    return replace(curve, events=readings.events)


def align_turns(backward: Curve, forward: Curve) -> Curve:
    """The backward curve over the same turns as the forward one, where unwrapping has left it whole turns away."""
    if abs(np.ptp(forward.angle) - np.ptp(backward.angle)) >= TURN / 2:
        return backward
    between_middles = (forward.angle.min() + forward.angle.max() - backward.angle.min() - backward.angle.max()) / 2
    return replace(backward, angle=backward.angle + TURN * round(between_middles / TURN))


def _reverses_as_named(angle: Array, ways: NDArray[np.int8]) -> bool:
    """Whether the angle itself turns back where the file says so, in which case it tells best where that is."""
    reversals = 1 + np.flatnonzero(np.diff(ways))
    if not reversals.size:
        return True
    first_rows = np.append(0, reversals)
    last_rows = np.append(reversals - 1, -1)
    agreement = np.sign(angle[last_rows] - angle[first_rows]) * ways[first_rows]  # the encoder may count either way
    follows = abs(agreement.sum()) > MIN_AGREEMENT * agreement.size
    is_continuous = np.abs(angle[reversals] - angle[reversals - 1]).max() < TURNING_GAP * min(np.ptp(angle), TURN)
    # Later steps call the first pass forward, so one backward pass followed by one forward is parted here.
    backward_then_forward = ways[0] <= 0 and reversals.size == 1
    return bool(follows and is_continuous and not backward_then_forward)


def _one_direction(curve: Curve, rows: Indices, wraps: Indices, breaks: Indices) -> Curve:
    """These rows as a curve. Where other rows lay between two of them, it both wraps and breaks."""
    time = None if curve.time is None else curve.time[rows]
    torque = None if curve.torque is None else curve.torque[rows]
    part = replace(curve, angle=curve.angle[rows], error=curve.error[rows], time=time, torque=torque)
    joins = 1 + np.flatnonzero(np.diff(rows) > 1)

    def renumber(points: Indices) -> Indices:
        return np.union1d(1 + np.flatnonzero(np.isin(rows[1:], points)), joins)

    return _with_restarts(part, renumber(wraps), renumber(breaks))


def _with_restarts(curve: Curve, wraps: Indices, breaks: Indices) -> Curve:
    """A break beside a wrap is a restart. Without those, and without a clock to vouch for it, a wrap may be a seam."""
    if not wraps.size:
        return curve
    breaks = breaks[: MAX_RUNS + 1]
    to_nearest_wrap = np.abs(np.subtract.outer(breaks, wraps[:MAX_WRAPS])).min(axis=1)
    if restarts := breaks[to_nearest_wrap < MIN_POINTS].tolist():
        return replace(curve, restarts=tuple(restarts))
    if curve.time is not None:
        return curve
    return replace(curve, seam=_has_seam(curve, wraps))


def _has_seam(curve: Curve, wraps: Indices) -> bool:
    """Whether the error or the unwrapped angle jumps at a wrap, away from the record's ends."""
    error_steps = np.abs(np.diff(curve.error))
    largest_elsewhere = float(np.delete(error_steps, wraps - 1).max(initial=0))
    inner_wraps = wraps[(wraps > MIN_POINTS) & (wraps < error_steps.size - MIN_POINTS)]
    error_jumps = (error_steps[inner_wraps - 1] > SEAM_STEP * largest_elsewhere + 1e-9).any()
    return bool(error_jumps or np.isin(inner_wraps, angle_jumps(curve.angle)).any())
