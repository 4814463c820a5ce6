"""Find where one run ends and the next begins, in a curve that holds several.

Between two runs the drive has turned by an unknown angle, or a counter was zeroed. Fitted as one curve, their lines
would have different phases and cancel.
"""

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.curve import MAX_RUNS, MIN_POINTS, TURNING_GAP, Curve
from gearnorm.signal.segments import angle_jumps

# Pieces that together span less than this many times the record's range are one run, saved in another order.
OVERLAP_FROM = 1.05


def run_starts(curve: Curve) -> list[int]:
    """The first row of each run but the first. A reversal is no new run, and nor is a gap."""
    angle = curve.angle
    jumps: list[int] = angle_jumps(angle).tolist()
    if len(jumps) > angle.size / MIN_POINTS:
        return []  # the rows are in no order
    candidates = set(curve.restarts)
    if jumps and _pieces_overlap(angle, jumps):
        candidates.update(_lasting_jumps(jumps, angle.size))

    bounds = [0, *sorted(candidates), angle.size]
    starts = []
    for previous, row, following in zip(bounds, bounds[1:], bounds[2:], strict=False):
        jump = angle[row] - angle[row - 1]
        way_before = -_first_way(angle[previous:row][::-1])
        way_after = _first_way(angle[row:following])
        if way_before == -way_after:
            is_start = abs(jump) > TURNING_GAP * min(np.ptp(angle), TURN)  # a smaller jump is part of the reversal
        else:
            is_start = jump * way_before < 0 or row in curve.restarts  # a jump ahead is only a gap
        if is_start:
            starts.append(row)
    if len(starts) >= MAX_RUNS:
        raise InputError(f"the angle starts again over {MAX_RUNS} times. Give a file for each run, as a lot.")
    return starts


def _pieces_overlap(angle: Array, jumps: list[int]) -> bool:
    """Whether the pieces between the jumps cover some of the same angles."""
    covered = sum(np.ptp(piece) for piece in np.split(angle, jumps))
    return bool(covered > OVERLAP_FROM * np.ptp(angle))


def _lasting_jumps(jumps: list[int], row_count: int) -> list[int]:
    """The jumps that have no other close by. One stray reading jumps away and back."""
    far_apart = np.diff([-MIN_POINTS, *jumps, row_count + MIN_POINTS]) >= MIN_POINTS
    return [row for n, row in enumerate(jumps) if far_apart[n] and far_apart[n + 1]]


def _first_way(angle: Array) -> float:
    """Which way an angle first moves by a twentieth of its range: 1, −1, or 0 if it stands."""
    moved = angle - angle[0]
    return float(np.sign(moved[np.argmax(np.abs(moved) > np.ptp(angle) / 20)]))
