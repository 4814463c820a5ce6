"""An error curve from pulse waveforms or lists of edge times, of one encoder or two, with its slips reported."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.acquire.kinematic_error import one_encoder_curve, two_encoder_curve
from gearnorm.measure.kinematic.acquire.pulses.closure import closes_only_as_counted
from gearnorm.measure.kinematic.acquire.pulses.counting import PulseCounter
from gearnorm.measure.kinematic.acquire.pulses.pairing import Positions
from gearnorm.measure.kinematic.acquire.pulses.slips import MAX_LOST_IN_A_ROW, SUSPECT_LINES
from gearnorm.measure.kinematic.acquire.pulses.sources import Counts, count_edge_lists, count_waveforms
from gearnorm.measure.kinematic.acquire.pulses.wiring import parse_wiring
from gearnorm.measure.kinematic.acquire.stand_error import OwnError
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.events import Event
from gearnorm.reading.columns import Columns
from gearnorm.reading.recording import Recording

# An encoder that slips at more than this share of its edges, and more than this many times, is not fit to measure with.
MAX_SLIP_SHARE = 0.01
MAX_SLIPS_IN_ANY_RECORD = 10
# This many slips get a note each.
MAX_NOTED_SLIPS = 5
# The catalogue has this sentence whole, for each shaft.
_UNEVEN = "The {} encoder's pulses come so unevenly that a lost or extra one could go unseen."


def read_pulse_curve(
    recording: Recording,
    typed: Mapping[str, str],
    ratio: Fraction,
    rate_hz: float | None,
    stand_error: OwnError | None,
) -> Curve:
    """The curve at each edge of the output encoder. `typed` holds the channels that the user named, by role."""
    counts = _count(recording, typed, rate_hz, stand_error)
    events_by_encoder = [_slip_events(counter, counts) for counter in counts.counters]
    positions = counts.pairing.positions()
    notes = list(counts.notes)

    output_counter = counts.counters[0]
    output_lines = positions.output
    input_angle = None
    if positions.input is not None:
        input_angle = positions.input * TURN / counts.counters[1].wiring.lines
        unmended = _unmended_if_it_closes(output_counter, positions, nominal=input_angle / abs(float(ratio)))
        if unmended is not None:
            output_lines = unmended
            events_by_encoder[0] = []
            notes.append(
                say(
                    "Steps that look like lost or extra pulses were left in: the curve closes after a turn only with "
                    "them."
                )
            )

    output_angle = (output_lines - output_lines[0]) * TURN / output_counter.wiring.lines
    if stand_error:
        output_angle = stand_error.correct(output_angle)
    if input_angle is None:
        curve = one_encoder_curve(output_angle, positions.time)
    else:
        curve = two_encoder_curve(input_angle, output_angle, ratio, positions.time)

    events = tuple(event for own_events in events_by_encoder for event in own_events)
    notes += _slip_notes(events)
    for counter in counts.counters:
        if counter.slip_finder.roughness > SUSPECT_LINES:
            notes.append(_UNEVEN.format(counter.wiring.shaft))
    return replace(curve, notes=(*notes, *curve.notes), events=events, time_in_seconds=counts.in_seconds)


def _count(
    recording: Recording, typed: Mapping[str, str], rate_hz: float | None, stand_error: OwnError | None
) -> Counts:
    kind = "pulses" if any(role.endswith("_pulses") for role in typed) else "edges"
    if f"output_{kind}" not in typed:
        raise InputError(
            "{input} needs {output} beside it.", input=Option(f"input_{kind}"), output=Option(f"output_{kind}")
        )
    roles = [role for role in (f"output_{kind}", f"input_{kind}") if role in typed]
    wirings = [parse_wiring(recording, role, typed[role]) for role in roles]
    indices = [index for wiring in wirings for index in wiring.column_indices]
    if len(set(indices)) < len(indices):
        raise InputError("one column is given for two signals. Name each signal's own.")
    if stand_error:
        stand_error.require_zero()
    if kind == "edges":
        return count_edge_lists(recording, wirings, rate_hz)
    typed_time = {"time": typed["time"]} if "time" in typed else {}
    return count_waveforms(Columns(recording, typed_time), wirings, rate_hz)


def _unmended_if_it_closes(output_counter: PulseCounter, positions: Positions, nominal: Array) -> Array | None:
    """The output's position as it was counted, in lines, if the curve closes after a turn only so. Otherwise None."""
    slips = output_counter.slip_finder.slips
    if not slips or output_counter.wiring.is_quadrature:
        return None
    counted = positions.output.copy()
    for slip in slips:
        counted[positions.time > slip.time] -= slip.lines
    pitch = TURN / output_counter.wiring.lines
    closes = closes_only_as_counted(nominal, counted=counted * pitch, mended=positions.output * pitch)
    return counted if closes else None


def _slip_events(counter: PulseCounter, counts: Counts) -> list[Event]:
    """An event for each slip of one encoder. Slips that are too long or too many to mend safely are refused."""
    slips = counter.slip_finder.slips
    events = []
    for slip in slips:
        where = say(
            "{encoder}, at {time:.7g} {unit} (after pulse {pulse:.0f})",
            encoder=counter.wiring.shaft + " encoder",
            time=slip.time,
            unit=counts.time_unit,
            pulse=abs(slip.position) + 1,
        )
        if slip.lines > MAX_LOST_IN_A_ROW:
            raise InputError(
                f"about {slip.lines} pulses in a row are lost: {where}. That is too many to count safely. "
                "Check the encoder's wiring, and measure again without a pause."
            )
        if len(slips) > max(MAX_SLIPS_IN_ANY_RECORD, MAX_SLIP_SHARE * counter.edge_count):
            raise InputError(
                f"{len(slips)} pulses are lost or extra, the first: {where}. "
                "Check the encoder's wiring and the sampling rate."
            )
        events.append(
            Event(
                kind="lost_pulse" if slip.lines > 0 else "extra_pulse",
                where=where,
                action="repaired",
                time_s=slip.time if counts.in_seconds else None,
                count=abs(slip.lines),
            )
        )
    return events


def _slip_notes(events: Sequence[Event]) -> list[str]:
    notes = []
    for event in events[:MAX_NOTED_SLIPS]:
        if event.kind == "lost_pulse":
            what = say("1 lost pulse" if event.count == 1 else "{n} lost pulses", n=event.count)
        else:
            what = say("1 extra pulse" if event.count == 1 else "{n} extra pulses", n=event.count)
        notes.append(
            say(
                "{what}: {where}. The count was put right, and it is not graded as gear error.",
                what=what,
                where=event.where,
            )
        )
    if len(events) > MAX_NOTED_SLIPS:
        notes.append(say("{n} more places with lost or extra pulses were put right.", n=len(events) - MAX_NOTED_SLIPS))
    return notes
