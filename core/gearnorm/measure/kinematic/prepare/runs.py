"""Split a curve into runs, and each run into passes at its reversals. `trimming.py` then cuts the passes' ends."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.curve import MIN_POINTS, Curve
from gearnorm.measure.kinematic.prepare.run_starts import run_starts
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.measure.kinematic.prepare.trimming import initial_take_up, point_count, trim_passes
from gearnorm.signal.segments import MAX_REVERSALS, turning_points

__all__ = ["Pass", "Runs", "split_runs"]

# A pass or a run with less than this share of the longest travel, or of a turn, is only the drive rocking.
MIN_TRAVEL_SHARE = 0.03
# Points. A shorter run is dropped.
MIN_RUN_POINTS = 4 * MIN_POINTS
# Rows. An angle that usually turns back sooner than this was not saved in order.
MIN_ROWS_BETWEEN_REVERSALS = 4
# A note names the first rows of this many runs.
MAX_NAMED_STARTS = 5


@dataclass
class Runs:
    """The passes that are judged, and notes on what was left out of them."""

    passes: list[Pass] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def split_runs(curve: Curve, keep_run_up: bool = False) -> Runs:
    """The passes of a curve, without standstill, run-up or take-up of backlash. Forward is the way it first moves."""
    record = Pass("forward", curve.angle, curve.error, curve.time, torque=curve.torque)
    starts = run_starts(curve)
    if not starts:
        return _split_at_reversals(record, curve, keep_run_up)

    passes: list[Pass] = []
    notes = [_starts_note(starts)]
    min_travel = MIN_TRAVEL_SHARE * min(np.ptp(record.angle), TURN)
    for number, (start, end) in enumerate(pairwise([0, *starts, record.angle.size]), 1):
        run = record.part(slice(start, end))
        if end - start < MIN_RUN_POINTS or np.ptp(run.angle) < min_travel:
            notes.append(say("Run {number}: it hardly moves, and was dropped.", number=number))
            continue
        split = _split_at_reversals(run, curve, keep_run_up)
        passes += [replace(one, run=number) for one in split.passes]
        notes += [say("Run {number}: {note}", number=number, note=note) for note in split.notes]
    if not passes:
        raise InputError("the angle starts again every few rows. Check the angle column and its unit.")

    # Each run has called its own first way forward. Now the first run's way holds for all.
    first_rises = _rises(passes[0])
    passes = [replace(one, direction="forward" if _rises(one) == first_rises else "backward") for one in passes]
    return Runs(passes, notes)


def _rises(one: Pass) -> bool:
    return bool(one.angle[-1] > one.angle[0])


def _starts_note(starts: list[int]) -> str:
    places = ", ".join(str(row + 1) for row in starts[:MAX_NAMED_STARTS])
    if len(starts) > MAX_NAMED_STARTS:
        places += ", …"
    return say(
        "Another run starts at data row {places!s}. The runs were judged apart, and the worst decides.", places=places
    )


def _split_at_reversals(run: Pass, curve: Curve, keep_run_up: bool) -> Runs:
    """The trimmed passes of one run of `curve`."""
    if np.ptp(run.angle) == 0:
        raise InputError("the angle never changes. Check which column is the angle.")
    steps = np.diff(run.angle)
    always_moves_on = (steps > 0).all() or (steps < 0).all()
    if always_moves_on and run.time is None and not initial_take_up(run):
        return Runs([run])  # without a clock, no run-up can show either

    points = turning_points(run.angle, _reversal_threshold(run, curve.nominal))
    if len(points) > 4 and np.median(np.diff(points)) < MIN_ROWS_BETWEEN_REVERSALS:
        in_order = replace(run.part(np.argsort(run.angle, kind="stable")), time=None)
        return Runs([in_order], ["The rows are not in order of angle; they were sorted and judged as one direction."])
    if len(points) > MAX_REVERSALS:
        raise InputError(f"the angle reverses over {MAX_REVERSALS} times. Check the angle column and its unit.")

    passes = []
    for number, (start, end) in enumerate(pairwise(points)):
        first_row = start + 1 if start > 0 else 0  # a turning point belongs to the pass that it ends
        direction = "forward" if number % 2 == 0 else "backward"
        passes.append(replace(run.part(slice(first_row, end + 1)), direction=direction))

    notes = []
    kept = _drop_rocking(passes)
    if dropped := point_count(passes) - point_count(kept):
        notes.append(say("Short movements to and fro were dropped: {dropped:,} points.", dropped=dropped))
    trimmed, trimming_notes = trim_passes(kept, one_encoder=curve.steady, keep_run_up=keep_run_up)
    return Runs(trimmed, [*notes, *trimming_notes])


def _reversal_threshold(run: Pass, angle_is_nominal: bool) -> float:
    """The angle by which a run must turn back to have reversed: 2 % of its range, and at most 1 % of a turn."""
    span = float(np.ptp(run.angle))
    threshold = min(span / 50, TURN / 100)
    if angle_is_nominal:
        return threshold
    # A measured angle may fall back by as much as its error does.
    return max(threshold, min(2 * float(np.ptp(run.error)), span / 10))


def _drop_rocking(passes: list[Pass]) -> list[Pass]:
    """The passes that are long enough to judge. The first of them is forward."""
    longest = max(one.travel for one in passes)
    min_travel = MIN_TRAVEL_SHARE * min(longest, TURN)
    kept = [one for one in passes if one.angle.size >= MIN_POINTS and one.travel >= min_travel]
    if not kept or min_travel == 0:
        raise InputError(f"the angle never moves one way for {MIN_POINTS} points. Check the angle column and its unit.")
    # A pass without travel is a jump to rows that are out of order, and its points belong with those.
    for stub, following in pairwise(passes):
        if stub.travel == 0 and following in kept:
            kept[kept.index(following)] = _prepend(stub, following)
    first_direction = kept[0].direction
    return [replace(one, direction="forward" if one.direction == first_direction else "backward") for one in kept]


def _prepend(stub: Pass, following: Pass) -> Pass:
    time = None if stub.time is None or following.time is None else np.append(stub.time, following.time)
    angle = np.append(stub.angle, following.angle)
    error = np.append(stub.error, following.error)
    return Pass(following.direction, angle, error, time)
