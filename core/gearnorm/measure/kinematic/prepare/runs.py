"""Cut a record into the passes that are judged: by direction, without standstill, run-up or take-up of backlash."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.acquire.restarts import run_starts
from gearnorm.measure.kinematic.curve import MIN_POINTS, Curve
from gearnorm.signal.coverage import WHOLE, weighted_median
from gearnorm.signal.segments import MAX_REVERSALS, turning_points

# An end of a pass is run-up if it starts below the first share of the steady speed, until it reaches the second.
RUN_UP = (0.5, 0.9)
# Where time stands in for the input's angle, a slow end is an error of its own, so more of it goes.
RUN_UP_BY_TIME = (0.8, 1.0)

# A direction with less than this share of the other's travel is only the drive rocking as it stops.
LEAST_TRAVEL = 0.03

# Backlash at the start of a pass is looked for within this angle, and this many points.
MOST_BACKLASH = TURN / 72
TAKE_UP_POINTS = 100_000


@dataclass(frozen=True, eq=False)
class Pass:
    """A stretch of a curve in one direction, in the order recorded. `reading` × error was taken from its angle."""

    direction: str
    angle: Array
    error: Array
    time: Array | None = None
    run: int | None = None
    reading: int = 0

    @property
    def travel(self) -> float:
        return abs(float(self.angle[-1] - self.angle[0]))

    def part(self, rows: slice | np.ndarray) -> "Pass":
        time = None if self.time is None else self.time[rows]
        return Pass(self.direction, self.angle[rows], self.error[rows], time, self.run, self.reading)


@dataclass
class Runs:
    passes: list[Pass] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


def split_runs(curve: Curve, keep_run_up: bool = False) -> Runs:
    """The passes of a curve. Forward is the way the record first moves."""
    whole = Pass("forward", curve.angle, curve.error, curve.time)
    if not (starts := run_starts(curve)):
        return _one_run(whole, curve, keep_run_up)
    places = ", ".join(str(row + 1) for row in starts[:5]) + ", …" * (len(starts) > 5)
    runs = Runs(
        notes=[
            say(
                "Another run starts at data row {places!s}. The runs were judged apart, and the worst decides.",
                places=places,
            )
        ]
    )
    for number, (start, end) in enumerate(pairwise([0, *starts, whole.angle.size]), 1):
        piece = whole.part(slice(start, end))
        if end - start < 4 * MIN_POINTS or np.ptp(piece.angle) < LEAST_TRAVEL * min(np.ptp(whole.angle), TURN):
            runs.notes.append(say("Run {number}: it hardly moves, and was dropped.", number=number))
            continue
        one = _one_run(piece, curve, keep_run_up)
        runs.passes += [replace(p, run=number) for p in one.passes]
        runs.notes += [say("Run {number}: {note}", number=number, note=note) for note in one.notes]
    if not runs.passes:
        raise InputError("the angle starts again every few rows. Check the angle column and its unit.")
    rising = [bool(p.angle[-1] > p.angle[0]) for p in runs.passes]
    ways = ("forward" if way == rising[0] else "backward" for way in rising)
    return Runs([replace(p, direction=way) for p, way in zip(runs.passes, ways, strict=True)], runs.notes)


def _one_run(whole: Pass, curve: Curve, keep_run_up: bool) -> Runs:
    runs, reach = Runs(), float(np.ptp(whole.angle))
    if reach == 0:
        raise InputError("the angle never changes. Check which column is the angle.")
    angle = whole.angle if whole.angle[-1] > whole.angle[0] else whole.angle[::-1]
    if whole.time is None and float(np.min(np.diff(angle))) > 0 and not _take_up(whole):
        return Runs([whole])  # it never stands or turns back, and without a clock no run-up can show
    least = min(reach / 50, TURN / 100)
    if not curve.nominal:
        # A measured angle may fall back by as much as its error does.
        least = max(least, min(2 * float(np.ptp(whole.error)), reach / 10))
    points = turning_points(whole.angle, least)
    if len(points) > 4 and float(np.median(np.diff(points))) < 4:
        runs.notes.append("The rows are not in order of angle; they were sorted and judged as one direction.")
        runs.passes.append(replace(whole.part(np.argsort(whole.angle, kind="stable")), time=None))
        return runs
    if len(points) > MAX_REVERSALS:
        raise InputError(f"the angle reverses over {MAX_REVERSALS} times. Check the angle column and its unit.")

    passes = [
        replace(whole.part(slice(start + (start > 0), end + 1)), direction=("forward", "backward")[number % 2])
        for number, (start, end) in enumerate(pairwise(points))
    ]
    return _trimmed(_without_rocking(passes, runs), runs, curve, keep_run_up)


def _trimmed(passes: list[Pass], runs: Runs, curve: Curve, keep_run_up: bool) -> Runs:
    clocked = curve.time is not None or any(_standing(p.angle[::way]) for p in passes for way in (1, -1))
    steady = [_steady_part(_under_way(p), curve.steady, clocked and not keep_run_up) for p in passes]
    if not curve.steady:
        # With two encoders a slow end is still the drive's error, so it stays if the turn needs it to be whole.
        steady = [
            _steady_part(_under_way(p), False, False) if cut.travel < WHOLE * TURN <= p.travel else cut
            for p, cut in zip(passes, steady, strict=True)
        ]
    if dropped := sum(p.angle.size for p in passes) - sum(p.angle.size for p in steady):
        turns = (sum(p.travel for p in passes) - sum(p.travel for p in steady)) / TURN
        runs.notes.append(
            say(
                "Standstill and run-up were dropped: {dropped:,} points, {turns:.3g} output turn.",
                dropped=dropped,
                turns=max(turns, 0),
            )
        )
    # A record may begin inside the play, which shows if the way back passes its start.
    start = float(passes[0].angle[0])
    passed = len(steady) > 1 and steady[1].angle.min() < start < steady[1].angle.max()
    runs.passes = [_after_take_up(steady[1], steady[0], start) if passed else steady[0]]
    for (before, after), uncut in zip(pairwise(steady), passes[1:], strict=True):
        runs.passes.append(_after_take_up(before, after, float(uncut.angle[0])))
    if dropped := sum(p.angle.size for p in steady) - sum(p.angle.size for p in runs.passes):
        runs.notes.append(
            say("The take-up of backlash after a reversal was dropped: {dropped:,} points.", dropped=dropped)
        )
    return runs


def _without_rocking(passes: list[Pass], runs: Runs) -> list[Pass]:
    longest = max(p.travel for p in passes)
    kept = [p for p in passes if p.angle.size >= MIN_POINTS and p.travel >= LEAST_TRAVEL * min(longest, TURN) > 0]
    if not kept:
        raise InputError(f"the angle never moves one way for {MIN_POINTS} points. Check the angle column and its unit.")
    # A stub of a pass is a jump to rows that are out of order, and its points belong with them.
    for stub, following in pairwise(passes):
        if stub not in kept and stub.travel == 0 and following in kept:
            time = None if stub.time is None or following.time is None else np.append(stub.time, following.time)
            joined = np.append(stub.angle, following.angle), np.append(stub.error, following.error)
            kept[kept.index(following)] = Pass(following.direction, *joined, time)
    if dropped := sum(p.angle.size for p in passes) - sum(p.angle.size for p in kept):
        runs.notes.append(say("Short movements to and fro were dropped: {dropped:,} points.", dropped=dropped))
    first = kept[0].direction
    return [replace(p, direction="forward" if p.direction == first else "backward") for p in kept]


def _standing(angle: Array) -> int:
    """How many points at the start are taken at rest."""
    steps = np.abs(np.diff(angle))
    moving = steps[steps > 0]
    usual = weighted_median(moving, moving)
    away = np.abs(angle - angle[0]) > usual / 2
    count = int(np.argmax(away))
    first = np.diff(angle[:count])
    advancing = (first > 0).all() or (first < 0).all()
    # A coarse counter read often holds each count for a while, without standing still.
    moves = np.flatnonzero(steps > usual / 2)
    dwell = float(np.median(np.diff(moves))) if moves.size > 2 else 1
    return count if count > 3 * dwell + 1 and not advancing else 0


def _under_way(run: Pass) -> Pass:
    """A pass without a jog the other way at its ends, and without the backlash that the input first takes up."""
    progress = run.angle * np.sign(run.angle[-1] - run.angle[0])
    start, end = int(np.argmin(progress)), progress.size - int(np.argmax(progress[::-1]))
    run = _if_enough(run, slice(start if start > 2 else 0, end if end < progress.size - 2 else None))
    return _if_enough(run, slice(_take_up(run), None))


def _take_up(run: Pass) -> int:
    """How many points at the start are taken before the output has made half the input's way."""
    angle = np.abs(run.angle[:TAKE_UP_POINTS] - run.angle[0])
    angle = angle[: (angle >= MOST_BACKLASH).argmax() or None]
    error = np.abs(run.error[: angle.size] - run.error[0])
    # The error takes up the angle, with either sign, and no more than all of it.
    [standing] = (np.abs(error - angle) < angle / 2).nonzero()
    moved = np.count_nonzero(angle[: standing[-1] + 1]) if standing.size else 0
    return int(standing[-1]) + 1 if standing.size > moved / 2 or (standing.size and _standing(run.angle)) else 0


def _steady_part(run: Pass, by_time: bool, drop_run_up: bool) -> Pass:
    cut = run = _between_pauses(run) if by_time and drop_run_up else run
    if drop_run_up:
        clock = np.arange(run.angle.size, dtype=float) if run.time is None else run.time
        start, end = (_run_up(run.angle[::way], clock[::way], by_time) for way in (1, -1))
        cut = _if_enough(run, slice(start, run.angle.size - end))
    cut = _if_enough(cut, slice(_standing(cut.angle), cut.angle.size - _standing(cut.angle[::-1])))
    changes = np.flatnonzero(np.diff(cut.angle, prepend=np.inf))
    dwells = np.diff(changes, append=cut.angle.size)
    paused = np.repeat(dwells > 20 * float(np.median(dwells)), dwells)
    paused[changes] = False
    return _if_enough(cut, ~paused) if paused.any() else cut


def _between_pauses(run: Pass) -> Pass:
    """The longest stretch without a pause. Where time stands in for the input's angle, a pause is no gear error."""
    speed, steady, window = _speeds(run.angle, run.time)
    slow = np.concatenate([[0], np.flatnonzero(speed < RUN_UP[0] * steady) + window // 2, [run.angle.size]])
    longest = int(np.argmax(np.diff(slow)))
    return _if_enough(run, slice(slow[longest], slow[longest + 1]))


def _speeds(angle: Array, clock: Array | None) -> tuple[Array, float, int]:
    """The speed over each window of points, the steady speed, and the window."""
    window = max(4, angle.size // 200)
    travel = np.abs(angle[window:] - angle[:-window])
    speed = travel / (window if clock is None else np.maximum(np.abs(clock[window:] - clock[:-window]), 1e-30))
    return speed, weighted_median(speed, travel), window


def _if_enough(run: Pass, rows: slice | np.ndarray) -> Pass:
    cut = run.part(rows)
    return cut if cut.angle.size >= MIN_POINTS and cut.travel else run


def _run_up(angle: Array, clock: Array, by_time: bool) -> int:
    """How many points at the start are taken before the speed is steady."""
    speed, steady, window = _speeds(angle, clock)
    slow, enough = RUN_UP_BY_TIME if by_time else RUN_UP
    # Points that come from pulses are sparse where the shaft is slow, so a short run-up shows in the first few.
    first = abs(angle[4] - angle[0]) / max(abs(clock[4] - clock[0]), 1e-30)
    usual_low = float(
        np.quantile(np.abs(angle[4:] - angle[:-4]) / np.maximum(np.abs(clock[4:] - clock[:-4]), 1e-30), 0.25)
    )
    if speed[0] >= slow * steady and first >= slow / 2 * usual_low:
        return 0
    count = int(np.argmax(speed >= enough * steady))
    return count + count // 4 + window if by_time else max(count, 4 * int(speed[0] >= slow * steady))


def _after_take_up(before: Pass, after: Pass, reversal: float) -> Pass:
    """Drop the start of a pass while the error is still crossing from the other flank's level to its own."""
    order = np.argsort(before.angle)
    shared = (after.angle >= before.angle.min()) & (after.angle <= before.angle.max())
    if before.direction == after.direction or not shared.any():
        return after
    offsets = after.error - np.interp(after.angle, before.angle[order], before.error[order])
    travel = np.abs(after.angle - reversal)
    gap = float(np.median(offsets[shared]))
    near = (travel > 1.5 * abs(gap)) & (travel < 1.5 * abs(gap) + after.travel / 50)
    gap = float(np.median(offsets[near])) if near.any() else gap
    crossed = (offsets * np.sign(gap) >= 0.9 * abs(gap)) | (travel > 2 * abs(gap))
    if (crossed[0] and travel[0] > abs(gap)) or offsets[0] * np.sign(gap) >= 0.98 * abs(gap):
        return after
    start = travel[np.argmax(crossed)]
    return _if_enough(after, slice(int(np.argmax(travel >= start + 0.15 * abs(gap) * (start < abs(gap)))), None))
