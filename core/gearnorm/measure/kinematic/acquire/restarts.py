"""Find where separate runs were appended in one file.

Between two runs the drive has turned by an unknown angle, or a counter was zeroed. Fitted as one curve, their lines
would have different phases and cancel.
"""

import re
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.curve import MAX_RUNS, MIN_POINTS, TURNING_GAP, Curve
from gearnorm.signal.segments import angle_jumps

RUN_HEADER = re.compile(
    r"(?i)(номер )?(run|test|trial|lauf|messung|прогона?|опыта?|замера?)[ _]?(number|n[or]\.?|id|#)?"
)


# An error that steps this many times as far at a wrap as anywhere else does not go on there.
SEAM_STEP = 2.0


def with_restarts(
    curve: Curve, wraps: Indices, marks: Indices, clocked: bool, ways: NDArray[np.int8] | None = None
) -> Curve:
    """A curve with its restarts and, where the file gives the `ways` of its rows, parted into its directions."""
    if ways is None or _reverses_as_marked(curve.angle, ways):
        return _marked(curve, wraps, marks, clocked)

    def part(way: int) -> Curve:
        rows = np.flatnonzero(ways == way)
        time = None if curve.time is None else curve.time[rows]
        own = replace(curve, angle=curve.angle[rows], error=curve.error[rows], time=time)
        joins = 1 + np.flatnonzero(np.diff(rows) > 1)
        inner = [np.setdiff1d(np.flatnonzero(np.isin(rows, one)), [0]) for one in (wraps, marks)]
        return _marked(own, np.union1d(inner[0], joins), np.union1d(inner[1], joins), clocked)

    forward = part(1)
    return replace(forward, backward=beside(forward, part(-1)))


def beside(forward: Curve, backward: Curve) -> Curve:
    """A backward curve over the same turns as the forward one, where unwrapping has left it whole turns away."""
    apart = (forward.angle.min() + forward.angle.max() - backward.angle.min() - backward.angle.max()) / 2
    alike = abs(np.ptp(forward.angle) - np.ptp(backward.angle)) < TURN / 2
    return replace(backward, angle=backward.angle + TURN * round(apart / TURN)) if alike else backward


def _reverses_as_marked(angle: Array, ways: NDArray[np.int8]) -> bool:
    """Whether the angle itself turns back where the file says so, in which case it tells best where that is."""
    turns = 1 + np.flatnonzero(np.diff(ways))
    moves = np.sign(angle[np.append(turns - 1, -1)] - angle[np.append(0, turns)]) * ways[np.append(0, turns)]
    joined = np.abs(angle[turns] - angle[turns - 1]).max(initial=0) < TURNING_GAP * min(np.ptp(angle), TURN)
    return not turns.size or bool(joined and abs(moves.sum()) > 0.8 * moves.size and (ways[0] > 0 or turns.size > 1))


def _marked(curve: Curve, wraps: Indices, marks: Indices, clocked: bool) -> Curve:
    """`wraps` are the rows where the file's angle starts again, and `marks` those where its clock or run breaks.

    A mark alone is no restart while the angle goes on. A wrap alone is none either, but it may be a doubt.
    """
    if not wraps.size:
        return curve
    near = np.abs(np.subtract.outer(marks[: MAX_RUNS + 1], wraps[:100_000])).min(axis=1) < MIN_POINTS
    if restarts := marks[: MAX_RUNS + 1][near].tolist():
        return replace(curve, restarts=tuple(restarts))
    if clocked:
        return curve
    steps = np.abs(np.diff(curve.error))
    elsewhere = float(np.delete(steps, wraps - 1).max(initial=0))
    inside = wraps[(wraps > MIN_POINTS) & (wraps < steps.size - MIN_POINTS)]
    broken = (steps[inside - 1] > SEAM_STEP * elsewhere + 1e-9).any() or np.isin(inside, angle_jumps(curve.angle)).any()
    return replace(curve, seam=bool(broken))
