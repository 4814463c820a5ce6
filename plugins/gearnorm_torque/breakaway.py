"""From the starts in a log to the starting torque or the back-driving torque, with what the log leaves open."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from statistics import median_low

import numpy as np

from gearnorm import (
    Chart,
    Columns,
    Doubt,
    Entry,
    Estimate,
    Evidence,
    Grid,
    InputError,
    Measurand,
    Option,
    Request,
    Series,
    for_drawing,
    peak_rows,
    say,
)
from gearnorm.signal import unwrap_angle
from gearnorm_torque.measurands import BACK_DRIVING_TORQUE, STARTING_TORQUE
from gearnorm_torque.starts import MIN_RAMP_ROWS, Push, find_pushes, reading_at_rest
from gearnorm_torque.torque_column import CLIPPED, NO_NOISE, SIGMAS, Array, Torque, refuse_unplaced_torque

MEASURED_BY = {"input_torque": STARTING_TORQUE, "output_torque": BACK_DRIVING_TORQUE}
# The usual method has this many positions of the output, evenly spread (GB/T 30819, 6.1.2).
USUAL_POSITIONS = 5
# A ramp that was given up under this share of the greatest start says nothing of its position.
GIVEN_UP_FROM = 0.5
# A sensor is at the end of its range if the torque dwells at its greatest value this many times as long as at others.
CLIPPED_FROM = 3
# A sensor has stopped if it keeps one value this many times as long as a start takes, while the shaft turns.
FROZEN_FROM = 1.5
LISTED_STARTS = 40
DRAWN_POINTS = 2000

NO_START = say(
    "the log shows no start; raise the torque slowly from zero with the shaft at rest, and log until it has turned"
)
ONE_WAY = say("the shaft starts in one direction only; test it both ways")
HELD = "the shaft withstood {torque:.3g} N·m at data row {row} and did not start; raise the torque there until it turns"
UNCLEAR = "from data row {row} a greater torque turns the shaft with no slow ramp at rest; raise it more slowly"
FROZEN = "{column} keeps one value from data row {row}, while the shaft turns; check its sensor"
MOVES = "Moves that did not begin with a slow ramp at rest were passed over: {count}."
COARSE = say("the torque rises too far from row to row for a verdict so near the limit; raise it more slowly")
RISES_ON = say("the torque goes on rising after the start, as if it were read late; stop the ramp at the start")
LOST_ROWS = "rows are missing at data row {row}, during a start; log it again"
NOISY = say("the torque is too noisy, or the start too gradual, for a verdict so near the limit")


@dataclass(frozen=True, eq=False)
class BreakawayEvidence(Evidence):
    """A standard may ask for so many starts each way, by its measurand's parameter ``positions``."""

    starts_each_way: int = field(default=0, kw_only=True)

    def estimate(self, measurand: Measurand) -> Estimate | None:
        found = super().estimate(measurand)
        positions = measurand.parameters.get("positions", 0)
        if found is None or not 0 < self.starts_each_way < positions:
            return found
        reason = say(
            "the standard asks for starts at {positions} positions each way, and the log has {count}",
            positions=positions,
            count=self.starts_each_way,
        )
        return replace(found, doubts=[Doubt(math.inf, reason), *found.doubts])


def evidence_of(columns: Columns, request: Request) -> BreakawayEvidence:
    role = _driven_shaft(columns)
    shafts = [one for one in ("input_angle", "output_angle") if one in columns.typed]
    shafts = shafts or [one for one in ("input_angle", "output_angle") if one in columns] or ["input_angle"]
    [values] = columns.read(role)
    torque = Torque.of(role, columns, values, request.options)
    angles: dict[str, Array] = {shaft: _angle(columns, shaft) for shaft in shafts}
    angle = angles[shafts[0]]  # the input's shows a start sooner, by the ratio
    if angle.size != values.size:
        raise InputError("the torque and the angle have different numbers of rows. Give both in every row.")

    at_rest = 0.0 if torque.zero_is_stated else reading_at_rest(torque.values, angle)
    pushes = find_pushes(torque.values - at_rest, angle, torque.noise)
    starts = [push for push in pushes if push.outcome == "start"]
    each_way = min(sum(np.sign(start.travel) == way for start in starts) for way in (1, -1))
    measurand = MEASURED_BY[role]
    estimate = Estimate(reason=NO_START)
    if starts:
        estimate = _greatest(starts, torque, at_rest)
        doubts = [] if each_way else [Doubt(math.inf, ONE_WAY)]
        doubts += _open_ends(pushes, torque, angle, at_rest, estimate.value or 0)
        doubts += [*_lost_rows(starts, columns, torque, estimate.value or 0), *estimate.doubts]
        estimate = replace(estimate, doubts=doubts, proof=_held_without_start(pushes, torque, at_rest))

    positions = _output_positions(starts, angles)
    moves = sum(push.outcome == "move" for push in pushes)
    return BreakawayEvidence(
        {measurand.id: estimate},
        notes=[say(MOVES, count=moves)] if moves else [],
        departures=list(_departures(each_way, positions)),
        grids=[_table(starts, positions, at_rest, measurand)],
        charts=[_chart(torque, starts, measurand)],
        form=role,
        lacking=say("it needs a log in which the other shaft is driven"),
        listed=[measurand.id],
        starts_each_way=int(each_way),
    )


def _driven_shaft(columns: Columns) -> str:
    roles = [role for role in MEASURED_BY if role in columns.typed] or [role for role in MEASURED_BY if role in columns]
    if not roles:
        refuse_unplaced_torque(columns)
    if len(roles) != 1:
        raise InputError(
            "name the torque of the one shaft that is driven: {input} for the starting torque, or {output} for the "
            "back-driving torque.",
            input=Option("input_torque", "COLUMN:UNIT"),
            output=Option("output_torque", "COLUMN:UNIT"),
        )
    return roles[0]


def _angle(columns: Columns, role: str) -> Array:
    column = columns[role]
    radians_per_unit = column.radians(None)
    [raw] = columns.recording.read([column.index])
    return unwrap_angle(raw, radians_per_unit)


def _as_read(push: Push, at_rest: float) -> float:
    """The size of a push's torque, from the zero that the file gives."""
    return push.torque + push.sign * at_rest


def _greatest(starts: Sequence[Push], torque: Torque, at_rest: float) -> Estimate:
    """As read. A verdict must also hold for the torque counted from what it reads at rest."""
    value = max(_as_read(start, at_rest) for start in starts)
    shift = max(start.torque for start in starts) - value
    above = max(start.most - start.torque + _as_read(start, at_rest) for start in starts) - value
    below = value - max(start.least - start.torque + _as_read(start, at_rest) for start in starts)
    one_row = max(start.rise for start in starts)
    doubts = [
        Doubt(above, COARSE if above <= 2 * one_row else RISES_ON, 0, adds=True),
        Doubt(0, NOISY, below, adds=True),
        Doubt(torque.step / 2, say("the torque has too few digits for this limit"), torque.step / 2, adds=True),
        # The greatest of many noisy readings is more likely to be high than low.
        Doubt(torque.noise, NOISY, SIGMAS * torque.noise, adds=True),
        Doubt(max(shift, 0), torque.not_tared(at_rest), max(-shift, 0), adds=True),
    ]
    return Estimate(value, standard_error=torque.noise, doubts=doubts)


def _open_ends(pushes: Sequence[Push], torque: Torque, angle: Array, at_rest: float, value: float) -> Iterator[Doubt]:
    """Whatever may hide a harder start than the greatest that was found, which is `value`."""
    if _is_clipped(pushes, torque):
        yield Doubt(math.inf, say(CLIPPED, column=torque.label))
    starts = [push for push in pushes if push.outcome == "start"]
    frozen = torque.longest_dwell
    usual_rows = median_low(one.rows.stop - one.rows.start for one in starts)
    is_long = frozen.stop - frozen.start > FROZEN_FROM * usual_rows
    if is_long and np.ptp(angle[frozen]) > min(abs(one.travel) for one in starts) / 2:
        yield Doubt(math.inf, say(FROZEN, column=torque.label, row=frozen.start + 1))

    noise_band = SIGMAS * torque.noise
    greatest = max(start.torque + start.rise for start in starts) + noise_band
    for place, push in enumerate(pushes):
        if push.outcome == "unclear":
            yield Doubt(_as_read(push, at_rest) - value, say(UNCLEAR, row=push.rows.start + 1), 0)
        # A shaft that crosses its play, and then stands, has not started either.
        stopped_again = push.outcome == "start" and push.held_after > push.torque + 2 * push.rise + 2 * noise_band
        if push.outcome == "held" or stopped_again:
            withstood = push.held_after if stopped_again else push.least
            was_given_up = push.rise and withstood > GIVEN_UP_FROM * greatest and not _starts_next(pushes, place)
            if withstood > greatest or was_given_up:
                yield Doubt(math.inf, say(HELD, torque=withstood + push.sign * at_rest, row=push.row + 1))


def _starts_next(pushes: Sequence[Push], place: int) -> bool:
    """Whether the shaft was tried again where this push left it, the same way, and then started."""
    push = pushes[place]
    later = next((one for one in pushes[place + 1 :] if one.outcome != "held"), None)
    if later is None or (later.outcome, later.sign) != ("start", push.sign):
        return False
    return abs(later.position - push.position - push.travel) < abs(later.travel) / 2


def _held_without_start(pushes: Sequence[Push], torque: Torque, at_rest: float) -> Estimate | None:
    """A shaft that withstood a torque needs more than that. Other starts have shown that the angle is live."""
    held = [push for push in pushes if push.outcome == "held"]
    if not held:
        return None
    worst = max(held, key=lambda push: push.least)
    least = worst.least - abs(at_rest) - SIGMAS * torque.noise - torque.step
    return Estimate(least, say(HELD, torque=least, row=worst.row + 1), "at_least")


def _is_clipped(pushes: Sequence[Push], torque: Torque) -> bool:
    """Whether a ramp stops rising at the log's greatest torque, and stays there before the shaft starts."""
    # Noise that comes in after the sensor has saturated blurs that level.
    levels = {NO_NOISE * float(np.ptp(torque.values)), 2 * SIGMAS * torque.noise} - {0}
    for push, level in product((push for push in pushes if push.outcome == "start"), levels):
        ramp = push.sign * torque.values[push.rows][: push.rows_at_rest]
        if ramp.max() >= max(push.sign * extreme for extreme in torque.extremes) - level:
            _, dwells = np.unique((ramp.max() - ramp) // level, return_counts=True)
            if dwells[0] >= max(CLIPPED_FROM * dwells[1:4].max(initial=0), MIN_RAMP_ROWS):
                return True
    return False


def _lost_rows(starts: Sequence[Push], columns: Columns, torque: Torque, value: float) -> Iterator[Doubt]:
    """Where the log has a clock, a ramp is taken to have gone on through any gap in it."""
    clock = columns.clock(columns[torque.role].index)
    if clock is None:
        return
    intervals = np.diff(columns.recording.read([clock.index])[0])
    usual = np.median(intervals[intervals > 0]) if (intervals > 0).any() else np.inf
    for start in starts:
        last_at_rest = start.rows.start + start.rows_at_rest - 1
        lost = intervals[min(last_at_rest, intervals.size - 1)] / usual - 1
        if lost > 1:
            yield Doubt(start.most + lost * start.rise - value, say(LOST_ROWS, row=last_at_rest + 1), 0)


def _output_positions(starts: Sequence[Push], angles: dict[str, Array]) -> list[float] | None:
    """In degrees, within one turn. The input's angle does not show them, since a stand may not log its moves."""
    if "output_angle" not in angles:
        return None
    return [round(math.degrees(angles["output_angle"][start.row]) % 360, 1) % 360 for start in starts]


def _departures(each_way: int, positions: list[float] | None) -> Iterator[str]:
    if 0 < each_way < USUAL_POSITIONS:
        yield say("starts each way: {count}, where the usual method has {usual}", count=each_way, usual=USUAL_POSITIONS)
    elif each_way and positions and np.diff(sorted(positions), append=min(positions) + 360).max() > 180:
        yield say("the starts all lie within half a turn of the output")


def _shown_unit(measurand: Measurand) -> tuple[str, float]:
    """With its size in N·m."""
    return ("Ncm", 0.01) if measurand is STARTING_TORQUE else ("Nm", 1)


def _table(starts: Sequence[Push], positions: list[float] | None, at_rest: float, measurand: Measurand) -> Grid:
    """The greatest of them, in the order of the log."""
    unit, size = _shown_unit(measurand)
    listed = sorted(sorted(range(len(starts)), key=lambda place: -starts[place].torque)[:LISTED_STARTS])
    rows: list[list[Entry]] = [
        [
            place + 1,
            starts[place].row + 1,
            positions[place] if positions else None,
            "forward" if starts[place].travel > 0 else "backward",
            _as_read(starts[place], at_rest) / size,
        ]
        for place in listed
    ]
    header = [
        say("Start"),
        say("Data row"),
        say("Output angle, degrees"),
        say("Direction"),
        say("Torque, {unit}", unit=unit),
    ]
    return Grid(
        say("Starts"), say("{title}: each start", title=measurand.title), [header], rows
    ).without_empty_columns()


def _chart(torque: Torque, starts: Sequence[Push], measurand: Measurand) -> Chart:
    unit, size = _shown_unit(measurand)
    drawn = peak_rows(torque.values, DRAWN_POINTS)
    rows = np.array([start.row for start in starts], dtype=int)
    series = [
        Series("", (drawn + 1).tolist(), for_drawing(torque.values[drawn] / size)),
        Series(say("start"), (rows + 1).tolist(), (torque.values[rows] / size).tolist(), "points"),
    ]
    title = say("{title}: the log", title=measurand.title)
    return Chart(title, say("Data row"), say("Torque, {unit}", unit=unit), [one for one in series if len(one.x)])
