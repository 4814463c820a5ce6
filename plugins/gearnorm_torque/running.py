"""From the operating points of a log to its no-load torque and its efficiency, at the conditions of each limit."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from gearnorm import Columns, Doubt, Estimate, Evidence, Measurand, Option, Request, Span, say
from gearnorm_torque.measurands import EFFICIENCY, NO_LOAD_TORQUE
from gearnorm_torque.operating_points import (
    OperatingPoint,
    RunningLog,
    faults_of_sensors,
    operating_points,
    read_log,
    reading_at_rest,
)
from gearnorm_torque.running_map import charts_of_points, table_of_points
from gearnorm_torque.torque_column import Torque

# The standard error of a mean comes from ten batches. Student's t then needs 4 where the normal law needs 3.
STUDENT_T = 4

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
WHICH_CONDITIONS = say(
    "the verdict depends on the speed or the load; give the limit's own under 'at', or choose with {speed} and {load}",
    speed=Option("speed_rpm"),
    load=Option("load_nm"),
)


@dataclass(frozen=True, eq=False)
class RunningEvidence(Evidence):
    """`of_each_point` has, for each measurand, the estimate of every stretch that shows it.

    `stated` are the test's own conditions. They choose among the stretches where a limit does not.
    """

    of_each_point: Mapping[str, Sequence[Estimate]] = field(default_factory=dict, kw_only=True)
    stated: Mapping[str, Span] = field(default_factory=dict, kw_only=True)

    def estimate(self, measurand: Measurand) -> Estimate | None:
        every = self.of_each_point.get(measurand.id)
        if not every:
            return super().estimate(measurand)
        stated = {key: span for key, span in self.stated.items() if key != "load_nm" or measurand.id == EFFICIENCY.id}
        wanted = {**stated, **measurand.at}
        matching = [one for one in every if not _distance(one, wanted)]
        if matching:
            return _worst(matching, measurand, wanted)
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


def evidence_of(columns: Columns, request: Request) -> RunningEvidence:
    log = read_log(columns, request)
    points = operating_points(log, request.options.rows_are_means)
    loaded = [point for point in points if point.efficiency]
    unloaded = [point for point in points if not point.efficiency]
    input_zero = reading_at_rest(log, log.input)
    output_zero = reading_at_rest(log, log.output) if log.output else 0
    impossible = (
        [Doubt(math.inf, OVER_100)] if any(one.efficiency and one.efficiency.value >= 100 for one in loaded) else []
    )
    of_each_point = {
        NO_LOAD_TORQUE.id: [_no_load_torque(point, log, input_zero) for point in unloaded],
        EFFICIENCY.id: [_efficiency(point, log, input_zero, output_zero, impossible) for point in loaded],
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
        stated=stated,
    )


def _rounding(torque: Torque, error: float) -> float:
    """Noise that spans a step lets the mean show what lies between two."""
    return torque.step / 2 if not error or torque.noise < torque.step / 2 else 0


def _either_way(shift: float, reason: str) -> Doubt:
    """For a figure that may truly be this much more."""
    return Doubt(max(shift, 0), reason, max(-shift, 0), adds=True)


def _no_load_torque(point: OperatingPoint, log: RunningLog, input_zero: float) -> Estimate:
    torque = point.input_nm
    value = abs(torque.value)
    rounding = _rounding(log.input, torque.error)
    # A drag on the output adds to the input's torque, and a brake that runs ahead takes away from it.
    drag = abs(point.output_nm.value) / log.ratio
    doubts = [
        *(Doubt(math.inf, why) for why in faults_of_sensors(log, point)),
        Doubt(STUDENT_T * torque.error, SCATTERS, STUDENT_T * torque.error, adds=True),
        Doubt(rounding, FEW_DIGITS, rounding, adds=True),
        Doubt(drag, DRAG, drag, adds=True),
        _either_way(abs(torque.value - input_zero) - value, log.input.not_tared(input_zero)),
    ]
    if value <= STUDENT_T * torque.error:
        doubts.append(Doubt(math.inf, say("the input's torque cannot be told from zero; check its sensor and column")))
    return Estimate(value, standard_error=torque.error, doubts=doubts, conditions=point.conditions)


def _efficiency(
    point: OperatingPoint, log: RunningLog, input_zero: float, output_zero: float, impossible: Sequence[Doubt]
) -> Estimate:
    assert point.efficiency and log.output
    value, error = point.efficiency.value, point.efficiency.error
    input_nm, output_nm = point.input_nm, point.output_nm
    rounding = value * (
        _rounding(log.input, input_nm.error) / abs(input_nm.value)
        + _rounding(log.output, output_nm.error) / abs(output_nm.value)
    )
    tared_input = abs(input_nm.value - input_zero) or math.ulp(1)
    doubts = [
        *impossible,
        *(Doubt(math.inf, why) for why in faults_of_sensors(log, point)),
        Doubt(STUDENT_T * error, SCATTERS, STUDENT_T * error, adds=True),
        Doubt(rounding, FEW_DIGITS, rounding, adds=True),
        _either_way(value * (abs(input_nm.value) / tared_input - 1), log.input.not_tared(input_zero)),
        _either_way(value * (abs(1 - output_zero / output_nm.value) - 1), log.output.not_tared(output_zero)),
    ]
    return Estimate(value, standard_error=error, doubts=doubts, conditions=point.conditions)
