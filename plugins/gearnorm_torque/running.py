"""From the operating points of a log to its no-load torque and its efficiency, at the conditions of each limit."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gearnorm import Columns, Doubt, Estimate, Evidence, Measurand, Option, Request, Span, say
from gearnorm_torque.measurands import EFFICIENCY, NO_LOAD_TORQUE
from gearnorm_torque.operating_points import (
    OperatingPoint,
    Points,
    RunningLog,
    faults_of_sensors,
    operating_points,
    read_log,
    readings_at_rest,
)
from gearnorm_torque.running_map import charts_of_points, table_of_points
from gearnorm_torque.torque_column import SIGMAS, Torque

# A stretch with an efficiency under this, in %, is so lightly loaded that it says something of the no-load torque.
LIGHT_UNDER = 25

NO_STRETCH = say(
    "the log has no steady stretch; hold the speed and the load for a while, or give {means} for a table of means",
    means=Option("rows_are_means", True),
)
NO_LOAD = say("the log has no steady stretch with the output free")
UNDER_LOAD = say("the log has no steady stretch under load, with the output's torque")
SCATTERS = say("the torques scatter too much for a verdict so near the limit; hold each stretch for longer")
FEW_DIGITS = say("the torque has too few digits for this limit")
DRAG = say("the output is not quite free, and the verdict depends on its torque; uncouple it")
OVER_100 = say(
    "a stretch gives an efficiency of 100 % or more; check the ratio, the units and the torques' zeros, and leave out "
    "any in which the output drives"
)
UNSTEADY = "data rows {first} to {last} are at these conditions too, and would not pass; run them again, held steady"
WHICH_CONDITIONS = say(
    "the verdict depends on the speed or the load; give the limit's own under 'at', or choose with {speed} and {load}",
    speed=Option("speed_rpm"),
    load=Option("load_nm"),
)


@dataclass(frozen=True, eq=False)
class RunningEvidence(Evidence):
    """`of_each_point` has, for each measurand, the estimate of every stretch that shows it.

    `beside` has those of the other rows at a steady speed, which can only keep a unit from passing. `stated` are the
    test's own conditions. They choose among the stretches where a limit does not.
    """

    of_each_point: Mapping[str, Sequence[Estimate]] = field(default_factory=dict, kw_only=True)
    beside: Mapping[str, Sequence[Estimate]] = field(default_factory=dict, kw_only=True)
    stated: Mapping[str, Span] = field(default_factory=dict, kw_only=True)

    def estimate(self, measurand: Measurand) -> Estimate | None:
        every = self.of_each_point.get(measurand.id)
        if not every:
            return super().estimate(measurand)
        stated = {key: span for key, span in self.stated.items() if key != "load_nm" or measurand.id == EFFICIENCY.id}
        wanted = {**stated, **measurand.at}
        matching = [one for one in every if not _distance(one, wanted)]
        if matching:
            worst = _worst(matching, measurand, wanted)
            return _held_to(worst, self.beside.get(measurand.id, ()), measurand, wanted)
        nearest = min(every, key=lambda one: _distance(one, wanted))
        if _distance(nearest, measurand.at):
            return nearest  # the judge sees that it is at other conditions, and says so
        reason = say(
            "no steady stretch is at the speed and load that the test states; check {speed} and {load}",
            speed=Option("speed_rpm"),
            load=Option("load_nm"),
        )
        return replace(nearest, unsure=True, reason=reason)


def _distance(estimate: Estimate, wanted: Mapping[str, Span]) -> float:
    """How far a stretch is from these conditions, as a sum of shares. It is 0 for one that is at them."""
    known = estimate.conditions
    missed = ((known[key], span) for key, span in wanted.items() if key in known and not span.holds(known[key]))
    return sum(abs(value - span.most) / (abs(value) + abs(span.most)) for value, span in missed)


def _worst(estimates: Sequence[Estimate], measurand: Measurand, wanted: Mapping[str, Span]) -> Estimate:
    """A pass must hold for every stretch.

    One that fails is enough, unless the limit leaves it open at which speed or load it holds, and another would pass.
    """
    sign = -1 if measurand.least else 1
    ordered = sorted(estimates, key=lambda one: sign * (one.value or 0))
    best, worst = ordered[0], ordered[-1]
    value = worst.value or 0
    doubts = list(worst.doubts)
    for other in ordered[:-1]:
        interval = other.interval(measurand.least)
        if measurand.least:
            doubts.append(Doubt(0, interval.least.reason or "", value - interval.least.value))
        else:
            doubts.append(Doubt(interval.most.value - value, interval.most.reason or "", 0))
    open_keys = [key for key in ("speed_rpm", "load_nm") if key not in wanted]
    for other in ordered[:-1]:
        if not all(Span.around(worst.conditions[key]).holds(other.conditions[key]) for key in open_keys):
            better = abs((other.value or 0) - value)
            doubts.append(Doubt(better, WHICH_CONDITIONS, 0) if measurand.least else Doubt(0, WHICH_CONDITIONS, better))
            break
    return replace(worst, doubts=doubts, other_end=best if best is not worst else None)


def _held_to(worst: Estimate, others: Sequence[Estimate], measurand: Measurand, wanted: Mapping[str, Span]) -> Estimate:
    """With a doubt for each of the others that is at the same conditions. Each has the `reason` to give."""
    alike = {key: Span.around(worst.conditions[key]) for key in ("speed_rpm", "load_nm")} | dict(wanted)
    shifts = [((one.value or 0) - (worst.value or 0), one.reason or "") for one in others if not _distance(one, alike)]
    doubts = [Doubt(0, why, -shift) if measurand.least else Doubt(shift, why, 0) for shift, why in shifts]
    return replace(worst, doubts=[*worst.doubts, *doubts])


def _beside(points: Points, log: RunningLog) -> dict[str, list[Estimate]]:
    """The efficiency of the unsteady points, and the no-load torque of those and of the lightly loaded ones."""

    def estimate(value: float, point: OperatingPoint, **changes: float) -> Estimate:
        reason = say(UNSTEADY, first=point.rows.start + 1, last=point.rows.stop)
        return Estimate(value, reason, conditions=point.conditions | changes)

    light = [one for one in (*points.steady, *points.unsteady) if one.efficiency and one.efficiency.value < LIGHT_UNDER]
    free = [one for one in points.unsteady if not one.efficiency]
    return {
        EFFICIENCY.id: [estimate(one.efficiency.value, one) for one in points.unsteady if one.efficiency],
        NO_LOAD_TORQUE.id: [
            estimate(abs(one.input_nm.value) - abs(one.output_nm.value) / log.ratio, one, load_nm=0)
            for one in (*free, *light)
        ],
    }


def evidence_of(columns: Columns, request: Request) -> RunningEvidence:
    log = read_log(columns, request)
    found = operating_points(log, request.options.rows_are_means)
    points = found.steady
    loaded = [point for point in points if point.efficiency]
    unloaded = [point for point in points if not point.efficiency]
    input_zeros = readings_at_rest(log, log.input, found.rests)
    output_zeros = readings_at_rest(log, log.output, found.rests) if log.output else []
    is_impossible = any(point.efficiency and point.efficiency.value >= 100 for point in loaded)
    impossible = [Doubt(math.inf, OVER_100)] if is_impossible else []
    of_each_point = {
        NO_LOAD_TORQUE.id: [_no_load_torque(point, log, input_zeros) for point in unloaded],
        EFFICIENCY.id: [_efficiency(point, log, input_zeros, output_zeros, impossible) for point in loaded],
    }

    # A log with the output's torque was meant to show the efficiency, so a standard may not pass over its absence.
    lacking: dict[str, Estimate] = {}
    if not points:
        lacking[NO_LOAD_TORQUE.id] = Estimate(reason=NO_STRETCH)
    if log.output and not loaded:
        lacking[EFFICIENCY.id] = Estimate(reason=UNDER_LOAD if points else NO_STRETCH)
    stated = {key: Span.around(value) for key, value in vars(request.conditions).items() if value is not None}
    if log.output is None and request.conditions.load_nm:
        of_each_point[NO_LOAD_TORQUE.id] = []  # the test says that it was under load
    departures = [say("each row was taken as the mean of a steady stretch")] if request.options.rows_are_means else []
    return RunningEvidence(
        dict(lacking.items()),
        notes=[say("Warning: {reason}.", reason=doubt.reason) for doubt in impossible],
        departures=departures,
        facts=[(say("Steady stretches"), str(len(points)))],
        grids=[table_of_points(points, log)],
        charts=charts_of_points(points, log) if request.drawn else [],
        form="loaded" if loaded else "unloaded",
        lacking=NO_LOAD if loaded else UNDER_LOAD,
        listed=[id for id, own in of_each_point.items() if own] or list(lacking),
        of_each_point=of_each_point,
        beside=_beside(found, log),
        stated=stated,
    )


def _rounding(torque: Torque, error: float) -> float:
    """Noise that spans a step lets the mean show what lies between two."""
    return torque.step / 2 if not error or torque.noise < torque.step / 2 else 0


def _doubt_of_zero(torque: Torque, zeros: Sequence[float], shifts: Sequence[float], worse: int) -> Doubt:
    """With each of these zeros the figure would be so much more. `worse` is the sign of a change for the worse.

    The first rest counts both ways. In a later one the drive may still be wound up, so it cannot undo a fail.
    """
    counted = [shifts[0], *(worse * max(worse * shift, 0) for shift in shifts[1:])]
    largest = max(range(len(counted)), key=lambda place: abs(counted[place]))
    return Doubt(max(*counted, 0), torque.not_tared(zeros[largest]), -min(*counted, 0), adds=True)


def _no_load_torque(point: OperatingPoint, log: RunningLog, input_zeros: Sequence[float]) -> Estimate:
    torque = point.input_nm
    value = abs(torque.value)
    rounding = _rounding(log.input, torque.error)
    # A drag on the output adds to the input's torque, and a brake that runs ahead takes away from it.
    drag = abs(point.output_nm.value) / log.ratio
    doubts = [
        *(Doubt(math.inf, why) for why in faults_of_sensors(log, point)),
        Doubt(torque.above, SCATTERS, torque.below, adds=True),
        Doubt(rounding, FEW_DIGITS, rounding, adds=True),
        Doubt(drag, DRAG, drag, adds=True),
        _doubt_of_zero(log.input, input_zeros, [abs(torque.value - zero) - value for zero in input_zeros], worse=1),
    ]
    if value <= SIGMAS * torque.error:
        doubts.append(Doubt(math.inf, say("the input's torque cannot be told from zero; check its sensor and column")))
    return Estimate(value, standard_error=torque.error, doubts=doubts, conditions=point.conditions)


def _efficiency(
    point: OperatingPoint,
    log: RunningLog,
    input_zeros: Sequence[float],
    output_zeros: Sequence[float],
    impossible: Sequence[Doubt],
) -> Estimate:
    assert point.efficiency and log.output
    value, error = point.efficiency.value, point.efficiency.error
    input_nm, output_nm = point.input_nm, point.output_nm
    rounding = value * (
        _rounding(log.input, input_nm.error) / abs(input_nm.value)
        + _rounding(log.output, output_nm.error) / abs(output_nm.value)
    )
    by_input = [value * (abs(input_nm.value) / (abs(input_nm.value - zero) or math.ulp(1)) - 1) for zero in input_zeros]
    by_output = [value * (abs(1 - zero / output_nm.value) - 1) for zero in output_zeros]
    doubts = [
        *impossible,
        *(Doubt(math.inf, why) for why in faults_of_sensors(log, point)),
        Doubt(point.efficiency.above, SCATTERS, point.efficiency.below, adds=True),
        Doubt(rounding, FEW_DIGITS, rounding, adds=True),
        _doubt_of_zero(log.input, input_zeros, by_input, worse=-1),
        _doubt_of_zero(log.output, output_zeros, by_output, worse=-1),
    ]
    return Estimate(value, standard_error=error, doubts=doubts, conditions=point.conditions)
