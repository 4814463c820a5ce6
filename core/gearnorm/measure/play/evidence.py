"""Backlash from the swing of a rocked shaft, or from where it stops when sent to one target from both sides."""

import math
from itertools import pairwise

import numpy as np

from gearnorm.base.arrays import Array, for_drawing, peak_rows
from gearnorm.base.document import Chart, Series
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import RADIANS, TURN
from gearnorm.measure.evidence import Doubt, Estimate, Evidence
from gearnorm.measure.kind import Request
from gearnorm.reading.columns import Column, Columns, count_in, header_of, is_ignored
from gearnorm.reading.recording import Recording
from gearnorm.signal.scatter import COVERAGE, angle_resolution, scatter
from gearnorm.signal.segments import MAX_REVERSALS, turning_points
from gearnorm.signal.trend import straight_line
from gearnorm.signal.unwrapping import unwrap, unwrap_angle

HEADERS = {"target": {"target", "input"}, "angle": {"angle", "output", "measured", "filler"}}
# A motor's current or a commanded torque is no position, though it has a word of one.
OTHER_THINGS = {"harmless", "derived", "torque", "load", "time", "error", "status"}
# Radians. No drive has this much play, so a wider swing was commanded.
WIDEST_SWING = math.radians(10)
# A swing is this share of the whole range, or more.
LEAST_SWING = 0.3
# A command with more levels than this is a sweep, which is compared over a few stretches of its travel.
MOST_TARGETS = 200
STRETCHES = 10


def evidence_of(recording: Recording, request: Request) -> Evidence:
    columns = Columns(recording, request.options.model_dump(include={"angle", "target"}, exclude_none=True))
    named = "angle" in columns.typed
    for role in (role for role in HEADERS if role not in columns.typed):
        columns.typed |= _by_header(columns, role)
    shaft, command = columns["angle"], columns.typed.get("target")
    recording.account.guessed |= set() if named else {shaft.index}
    scale = shaft.radians(None)
    raw, *targets = recording.read([column.index for column in (shaft, command) if column])
    angle = unwrap_angle(raw, scale, count_in(shaft.typed_unit) is not None)
    size = RADIANS.get(command.header.unit or "") if command and not command.typed_unit else None
    target = unwrap(targets[0], [TURN / size if size else 360]) if targets else np.zeros(1)
    # An input that is locked still gives a little, but by less than the output swings.
    if sent := bool(np.ptp(target) > (np.ptp(angle) / size / 2 if size else 0)):
        gaps, error, fault = _approached(target, angle)
    else:
        gaps, error, fault = _rocked(angle)
    value = float(np.sort(gaps)[-1 if sent else gaps.size // 2])
    step = angle_resolution(raw, np.arange(float(raw.size)))
    # Noise spreads the readings over many steps, and their mean lies between them.
    step = step * scale * (scatter(raw) < step / 2 and np.unique(raw).size > 2)
    spread = say("the readings scatter too much for a verdict so near the limit; repeat the test more times")
    coarse = say("the angle is saved in steps too coarse for a verdict so near the limit; record it more finely")
    open_by = COVERAGE * error + step
    doubts = [Doubt(open_by, coarse if step > COVERAGE * error else spread, open_by)]
    doubts += [
        Doubt(
            gaps.max() - value - COVERAGE * scatter(angle),
            say("some swings are wider than the limit; rock the shaft with the same force each time"),
        )
    ]
    method = say(
        "Backlash is the largest gap between the approaches to one target from both sides. Targets compared: {count}."
        if sent
        else "Backlash is the median swing of the rocked shaft from flank to flank. Swings found: {count}.",
        count=gaps.size,
    )
    rows = peak_rows(angle, 2000)
    drawn = Series("", (rows + 1.0).tolist(), for_drawing(angle[rows] / request.radians_per_unit))
    return Evidence(
        {"backlash": Estimate(value, standard_error=error, doubts=doubts)},
        notes=[method, *[say("Warning: {reason}.", reason=fault)] * bool(fault)],
        doubts=[Doubt(math.inf, fault)] * bool(fault),
        charts=[Chart("The shaft's angle", "Reading", say("Angle, {unit}", unit=request.unit), [drawn])],
    )


def _by_header(columns: Columns, role: str) -> dict[str, Column]:
    recording, taken = columns.recording, {column.index for column in columns.typed.values()}
    free = [n for n, channel in enumerate(recording.channels) if channel.numeric and n not in taken]
    sense = {n: header_of(recording, n).meanings for n in free if not is_ignored(recording, n)}
    found = [n for n, words in sense.items() if words & HEADERS[role] and not words & OTHER_THINGS]
    if len(found) > 1 and role == "target":
        raise InputError(
            f"{' and '.join(map(recording.label, found[:3]))} could each be the target. Give --target COLUMN."
        )
    return {role: Column(recording, role, found[0])} if len(found) == 1 else {}


def _rocked(angle: Array) -> tuple[Array, float, str]:
    """Each swing between the levels at which the shaft rests on its flanks, and their standard error."""
    points = turning_points(angle, LEAST_SWING * float(np.ptp(np.percentile(angle, [1, 99]))))
    if len(points) < 4:
        raise InputError("the shaft does not swing to and fro. Rock it a few times, or name the command with --target.")
    dense = np.median(np.diff(points)) > 4
    noise, levels = scatter(angle) * dense, []
    # The record's ends need not lie on a flank.
    for before, point, after in list(zip(points, points[1:], points[2:], strict=False))[:MAX_REVERSALS]:
        near = angle[before:after]
        levels.append(np.median(near[np.abs(near - angle[point]) <= 2 * COVERAGE * noise]))
    swings = np.abs(np.diff(levels))
    low, middle, high = np.percentile(swings, [25, 50, 75])
    if middle > WIDEST_SWING:
        raise InputError(f"the shaft swings by {math.degrees(middle):.3g}°, too far for play. Name the --target.")
    lost = middle < 2 * COVERAGE * noise or (not dense and high - low > middle / 3)
    error = max(float(high - low) / 1.35, noise) * 1.25 * math.sqrt(2 / swings.size)
    return swings, error, say("the angle shows only noise; check its sensor and column") * bool(lost)


def _approached(target: Array, angle: Array) -> tuple[Array, float, str]:
    """For each target, how far apart the shaft stops when it comes from above and from below."""
    from_ends = np.quantile(np.minimum(angle - angle.min(), angle.max() - angle), 0.7)
    starts = np.flatnonzero(np.diff(target, prepend=np.inf))
    stepped = np.unique(target).size <= MOST_TARGETS
    if stepped and starts.size <= MAX_REVERSALS * 10:
        # The shaft has settled in the last third of its stay.
        stays = pairwise([*starts, target.size])
        target, angle = target[starts], np.array([np.median(angle[b - 1 - (b - a) // 3 : b]) for a, b in stays])
    if len(points := turning_points(target, 0 if stepped else float(np.ptp(target)) / 50)) > MAX_REVERSALS:
        raise InputError(f"the target reverses over {MAX_REVERSALS} times. Check its column.")
    levels = np.unique(target) if stepped else np.linspace(target.min(), target.max(), 20 * STRETCHES)
    sides: dict[bool, list[Array]] = {True: [], False: []}
    for start, end in pairwise(points):
        order = start + 1 + np.argsort(target[start + 1 : end + 1])
        read = np.interp(levels, target[order], angle[order], np.nan, np.nan)
        sides[bool(target[end] > target[start])].append(
            np.where(np.isin(levels, target[order]) | (not stepped), read, np.nan)
        )
    up, down = (np.reshape(sides[way], (-1, levels.size)) for way in (True, False))
    if not (shared := np.isfinite(up).any(axis=0) & np.isfinite(down).any(axis=0)).any():
        raise InputError("no target is approached from both sides. Send the shaft to one from below and from above.")
    up, down = up[:, shared], down[:, shared]
    gaps = np.nanmedian(down, axis=0) - np.nanmedian(up, axis=0)
    if stepped:
        repeats = [np.nanvar(side, axis=0) / np.maximum(np.isfinite(side).sum(axis=0) - 1, 1) for side in (up, down)]
        error = 1.25 * math.sqrt(np.mean(repeats[0] + repeats[1]))
    else:
        error = scatter(gaps) / 4
        gaps = np.array([np.median(part) for part in np.array_split(gaps, min(STRETCHES, gaps.size))])
    # A command that swings by less than twice the play moves the shaft by less than the play.
    short = np.abs(gaps).max() >= 0.9 * np.ptp(angle) - 4 * COVERAGE * scatter(angle) * (not stepped)
    fault = say("the shaft hardly follows the target, so its play may be wider; send it further each way")
    # A shaft that follows keeps within its play of a straight line. One that is rocked does not, or rests at its ends.
    astray = np.ptp(np.percentile(angle - straight_line(target, angle)[0] * target, [2, 98])) - np.abs(gaps).max()
    if (astray > np.ptp(angle) / 10 or 10 * from_ends < np.ptp(angle) < WIDEST_SWING) and not short:
        return np.abs(gaps), error, say("the shaft does not follow the target; if it was rocked, ignore that column")
    return np.abs(gaps), error, fault * bool(short)
