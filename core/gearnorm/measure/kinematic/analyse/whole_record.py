"""From all the passes of a curve to its Findings."""

import math
from collections.abc import Iterator, Sequence
from itertools import chain, cycle

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import TURN
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.direction import analyse_direction
from gearnorm.measure.kinematic.analyse.lost_motion import lost_motion
from gearnorm.measure.kinematic.analyse.motion import motion
from gearnorm.measure.kinematic.analyse.worst import worst_lines, worst_values
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.events import Event
from gearnorm.measure.kinematic.findings import DirectionFindings, Findings, Name
from gearnorm.measure.kinematic.needs.live_channel import doubt_of_life
from gearnorm.measure.kinematic.needs.one_zero import each_way_was_zeroed
from gearnorm.measure.kinematic.needs.sensor_faults import sensor_fault, stopped_input
from gearnorm.measure.kinematic.needs.smearing import smeared_line_doubts, smeared_line_notes
from gearnorm.measure.kinematic.prepare.lag import possible_lag_notes
from gearnorm.measure.kinematic.prepare.nominal_angle import PreparedDirection, put_on_nominal_angle
from gearnorm.measure.kinematic.prepare.passes import PreparedCurve, by_direction
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.measure.kinematic.prepare.spikes import handle_spikes, spike_notes
from gearnorm.reading.columns import count_in
from gearnorm.reading.recording import SIMULATED

MAX_EVENTS = 200
SEAM = (
    "the curve breaks where its angle starts again, as between two runs; number the runs in a column named run, "
    "or give a file for each"
)
EACH_WAY_ZEROED = "each direction's error starts from its own zero; record both with one zero"

# The input is taken to turn steadily between its pulses. That can blunt a line with fewer of them in a cycle than this.
PULSES_PER_CYCLE = 4
FEW_INPUT_PULSES = (
    "The input encoder is coarse, so above order {order:.3g} steady input speed is assumed, as with one encoder."
)


def analyse_passes(prepared: PreparedCurve, context: Context) -> Findings:
    """Each direction of each run is analysed apart, and the worst decides."""
    curve, stand = prepared.curve, context.stand
    inputs, directions = _analyse_each(prepared.passes, prepared, context)
    # A spike can be told from a nick only once the nicks are known. If it is then dropped, the analysis starts again.
    nicks = [nick for direction in directions for nick in direction.nicks]
    passes, spikes = handle_spikes(prepared.passes, nicks, context, curve.time_in_seconds)
    if spikes and stand.drop_spikes:
        inputs, directions = _analyse_each(passes, prepared, context)

    values = worst_values(directions)
    lines = worst_lines(directions)
    notes = [*prepared.notes, *spike_notes(spikes)]
    reverses = len({one.direction for one in directions}) == 2
    if reverses:
        notes.append("The record reverses. Its two directions were judged apart, and the worse one decides.")
        if curve.steady:
            values["lost_motion"] = Estimate(reason="one encoder cannot show it; add the input's")
        elif each_way_was_zeroed(curve):
            values["lost_motion"] = Estimate(reason=EACH_WAY_ZEROED)
        else:
            values["lost_motion"] = lost_motion(_in_order(passes, inputs), directions, prepared.lag, stand.detrend)
    notes += _direction_notes(directions, reverses)

    speeds = _motion_figures(inputs, directions, curve, context)
    if (pulses := _input_pulses_per_turn(context)) and pulses < PULSES_PER_CYCLE * context.main_orders[-1]:
        notes.append(say(FEW_INPUT_PULSES, order=pulses / PULSES_PER_CYCLE))
    if prepared.removed_lag_s:
        speeds["channel_lag_s"] = prepared.removed_lag_s
    else:
        notes += possible_lag_notes(prepared.lag, values)
    if stand.detrend and not curve.steady:
        notes.append(
            say(
                "A straight line, fitted jointly with the harmonics, was removed ({detrend}).",
                detrend=Option("detrend", True),
            )
        )

    doubts: list[tuple[Name | None, Doubt]] = []
    angle_was_typed = bool(stand.revolutions or curve.from_speed)
    if angle_was_typed:
        smeared = list(smeared_line_doubts(values, directions, context.main_orders, curve.from_speed))
        notes += smeared_line_notes(smeared, values, directions)
        doubts += smeared
    doubts += [doubt for one in directions for doubt in one.doubts]
    if curve.seam:
        doubts += [(slot, Doubt(math.inf, SEAM)) for slot in context.slots]
    if fault := _sensor_fault(curve, passes, directions):
        doubts.append((None, fault))
        notes.append(say("Warning: {reason}.", reason=fault.reason))

    return Findings(
        kind="curve",
        values=values,
        lines=lines,
        notes=notes,
        events=[*curve.events, *_nick_events(directions), *spikes][:MAX_EVENTS],
        directions=directions,
        motion=speeds,
        doubts=doubts,
        angle_was_typed=angle_was_typed,
    )


def _analyse_each(
    passes: Sequence[Pass], prepared: PreparedCurve, context: Context
) -> tuple[list[PreparedDirection], list[DirectionFindings]]:
    inputs = [put_on_nominal_angle(group, prepared.curve, context.lines) for group in by_direction(passes)]
    return inputs, [analyse_direction(one, prepared.curve, prepared.lag, context) for one in inputs]


def _input_pulses_per_turn(context: Context) -> float | None:
    """In a turn of the output, where the input's pulses were counted."""
    channel = context.stand.input_pulses or context.stand.input_edges or ""
    lines = count_in(channel.partition(":")[2])
    return lines and lines * context.input_order


def _in_order(passes: Sequence[Pass], inputs: Sequence[PreparedDirection]) -> list[Pass]:
    """The passes against the nominal angle, in the order recorded."""
    on_nominal_angle = {(one.passes[0].run, one.passes[0].direction): iter(one.passes) for one in inputs}
    return [next(on_nominal_angle[one.run, one.direction]) for one in passes]


def _sensor_fault(curve: Curve, passes: Sequence[Pass], directions: Sequence[DirectionFindings]) -> Doubt | None:
    """In each direction's longest pass. An error that came from the time, or was simulated, came from no sensor."""
    if curve.steady or SIMULATED in curve.notes:
        return None
    longest = (max(group, key=lambda one: one.travel) for group in by_direction(passes))
    faults = chain((sensor_fault(one.error) for one in longest), map(doubt_of_life, directions))
    return stopped_input(curve.angle, curve.error) or next(filter(None, faults), None)


def _direction_notes(directions: Sequence[DirectionFindings], reverses: bool) -> Iterator[str]:
    """A note that does not hold for them all says which run and direction it is about."""
    for one in directions:
        for note in one.notes:
            if all(note in other.notes for other in directions):
                yield note
                continue
            if reverses:
                note = say("{way}: {note}", way=one.direction.capitalize(), note=note)
            yield say("Run {run}: {note}", run=one.run, note=note) if one.run else note


def _nick_events(directions: Sequence[DirectionFindings]) -> Iterator[Event]:
    """Each nick once, as the first direction that shows it has it."""
    nicks = {(nick.shaft.part, nick.tooth or nick.centres[0]): nick for one in directions[::-1] for nick in one.nicks}
    for nick in nicks.values():
        part = nick.shaft.part
        yield Event(
            kind="nick",
            where=say("{part}, tooth {tooth}", part=part, tooth=nick.tooth) if nick.tooth else part,
            action="kept",
            angle_deg=float(360 * nick.centres[0]),
            count=nick.centres.size,
            part=part,
            tooth=nick.tooth,
        )


def _motion_figures(
    inputs: Sequence[PreparedDirection], directions: Sequence[DirectionFindings], curve: Curve, context: Context
) -> dict[str, float]:
    """The speeds of the longest pass, from its curve less the noise. There are none without a clock that advances."""
    candidates = []
    for prepared, found in zip(inputs, directions, strict=True):
        # Passes that only together make a turn share one curve.
        candidates += list(zip(prepared.passes, cycle(found.curves)))
    longest, denoised = max(candidates, key=lambda pair: pair[0].travel)
    time = longest.time
    if time is None or not curve.time_in_seconds or np.count_nonzero(np.diff(time) > 0) < time.size // 2:
        return {}
    error = np.interp(longest.angle / TURN, denoised.turns, denoised.values)
    return motion(time, longest.angle, error, context.grid.points_per_turn).summary()
