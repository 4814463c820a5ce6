"""An error curve from pulse waveforms or lists of edge times, of one encoder or two."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import MAX_POINTS, Array
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import SECONDS, TURN
from gearnorm.measure.kinematic.acquire.angles import one_encoder_curve, two_encoder_curve
from gearnorm.measure.kinematic.acquire.pulses.closure import closes_as_counted
from gearnorm.measure.kinematic.acquire.pulses.edges import EdgeFinder, Levels, WrongLevels
from gearnorm.measure.kinematic.acquire.pulses.encoder import Counter, Signal, Wiring, parse_wiring
from gearnorm.measure.kinematic.acquire.pulses.slips import MOST_LOST_IN_A_ROW, SUSPECT_LINES
from gearnorm.measure.kinematic.acquire.pulses.train import Train
from gearnorm.measure.kinematic.acquire.stand_error import OwnError
from gearnorm.measure.kinematic.curve import MIN_POINTS, Curve
from gearnorm.measure.kinematic.events import Event
from gearnorm.reading.columns import Columns, header_of
from gearnorm.reading.recording import Recording
from gearnorm.signal.unwrapping import COUNTER_SIZES, unwrap

# An encoder that slips more often than this is not fit to measure with.
MOST_SLIPS_SHARE = 0.01
# The catalogue has this sentence whole, for each shaft.
_UNEVEN = "The {} encoder's pulses come so unevenly that a lost or extra one could go unseen."
_SLIPS = {"lost_pulse": ("1 lost pulse", "{n} lost pulses"), "extra_pulse": ("1 extra pulse", "{n} extra pulses")}


class Pairing:
    """The input's position at each edge of the output. Both are read at one instant, so speed ripple cancels."""

    def __init__(self) -> None:
        self._outputs, self._inputs = Train.empty(), [Train.empty()]
        self._rows: list[Array] = []
        self._count = 0

    def feed(self, outputs: Train, inputs: Train | None = None) -> None:
        if inputs is None:
            self._keep(outputs.time, outputs.position)
            return
        self._outputs = Train.joined(self._outputs, outputs)
        self._inputs.append(inputs)
        if not len(self._outputs) or not len(inputs := Train.joined(*self._inputs)):
            return
        ready = self._outputs[(self._outputs.time >= inputs.time[0]) & (self._outputs.time <= inputs.time[-1])]
        self._keep(ready.time, ready.position, np.interp(ready.time, inputs.time, inputs.position))
        needed_from = int(np.searchsorted(inputs.time, self._outputs.time[-1])) - 1
        self._outputs, self._inputs = (
            self._outputs[self._outputs.time > inputs.time[-1]],
            [inputs[max(needed_from, 0) :]],
        )

    def _keep(self, *columns: Array) -> None:
        self._rows.append(np.array(columns))
        self._count += columns[0].size
        if self._count > MAX_POINTS:
            raise InputError(f"the output encoder gives over {MAX_POINTS:,} pulses. Record fewer turns.")

    def columns(self) -> Array:
        """Time, output position and, with two encoders, input position."""
        if self._count < MIN_POINTS:
            raise InputError("too few pulses were found while the shafts turned. Check the pulse columns.")
        return np.concatenate(self._rows, axis=1)


@dataclass
class _Decoded:
    counters: list[Counter]
    pairing: Pairing
    seconds: bool
    time_word: str
    notes: list[str]


def pulse_curve(
    recording: Recording, typed: Mapping[str, str], ratio: Fraction, rate: float | None, own: OwnError | None
) -> Curve:
    kind = "pulses" if any(role.endswith("_pulses") for role in typed) else "edges"
    if f"output_{kind}" not in typed:
        raise InputError(f"--input-{kind} needs --output-{kind} beside it.")
    wirings = [
        parse_wiring(recording, role, typed[role]) for role in (f"output_{kind}", f"input_{kind}") if role in typed
    ]
    used = [index for wiring in wirings for signal in wiring.signals for index in signal]
    if len(set(used)) < len(used):
        raise InputError("one column is given for two signals. Name each signal's own.")
    if own:
        own.require_zero()
    if kind == "edges":
        decoded = _edge_lists(recording, wirings, rate)
    else:
        decoded = _waveforms(
            recording, wirings, Columns(recording, {k: typed[k] for k in typed.keys() & {"time"}}), rate
        )

    events = [event for counter in decoded.counters for event in _events(counter, decoded)]
    time, output, *driving = decoded.pairing.columns()
    if driving and len(wirings[0].signals) == 1:
        nominal = driving[0] * TURN / wirings[1].lines / abs(float(ratio))
        output, events = _closed(decoded, time, nominal, output, events)
    output = (output - output[0]) * TURN / wirings[0].lines
    output = output - own.at(output) if own else output
    if driving:
        curve = two_encoder_curve(driving[0] * TURN / wirings[1].lines, output, ratio, time)
    else:
        curve = one_encoder_curve(output, time)
    notes = (*decoded.notes, *_slip_notes(decoded, events), *curve.notes)
    return replace(curve, notes=notes, events=tuple(events), time_in_seconds=decoded.seconds)


def _closed(
    decoded: _Decoded, time: Array, nominal: Array, output: Array, events: list[Event]
) -> tuple[Array, list[Event]]:
    """Undo the repair of the output's count, if the curve closes after a turn only as it was counted."""
    slips, pitch = decoded.counters[0].slips.slips, TURN / decoded.counters[0].wiring.lines
    counted = output - sum(slip.lines * (time > slip.time) for slip in slips)
    if not (slips and closes_as_counted((nominal, counted * pitch), (nominal, output * pitch))):
        return output, events
    decoded.notes.append(
        say("Steps that look like lost or extra pulses were left in: the curve closes after a turn only with them.")
    )
    return counted, events[len(slips) :]


def _clock(columns: Columns, index: int, rate: float | None) -> tuple[int | None, float, bool]:
    """The time column, the seconds in its unit or else in a sample, and whether those are known."""
    if clock := None if rate and "time" not in columns.typed else columns.clock(index):
        return clock.index, clock.scale(SECONDS), True
    step = 1 / rate if rate else columns.recording.channels[index].step_s
    return None, step or 1.0, bool(step)


def _waveforms(recording: Recording, wirings: Sequence[Wiring], columns: Columns, rate: float | None) -> _Decoded:
    indices = [index for wiring in wirings for signal in wiring.signals for index in signal]
    clock, scale, timed = _clock(columns, indices[0], rate)
    if len(wirings) == 1 and not timed:
        raise InputError(
            "with one encoder the samples need a clock. Give --time COLUMN:s or --rate HZ, or --input-pulses."
        )
    known: dict[object, Levels] = {}
    while True:
        finders = {signal: EdgeFinder(signal, known.get(signal)) for wiring in wirings for signal in wiring.signals}
        decoded = _Decoded(list(map(Counter, wirings)), Pairing(), timed, "s" if timed else "samples", [])
        try:
            for time, block, final in _timed_blocks(recording, indices, clock, scale):
                edges = {s: finder.feed(time, _samples(block, s), final) for s, finder in finders.items()}
                decoded.pairing.feed(*(c.feed([edges[s] for s in c.wiring.signals], final) for c in decoded.counters))
            break
        except WrongLevels as better:
            known[better.signal] = better.levels
    decoded.notes += _signal_notes(recording, finders)
    return decoded


def _signal_notes(recording: Recording, finders: Mapping[Signal, EdgeFinder]) -> Iterator[str]:
    for signal, finder in finders.items():
        labels = [recording.label(index) for index in signal]
        label = say("{one} less {other}", one=labels[0], other=labels[1]) if labels[1:] else labels[0]
        if finder.levels is None:
            raise InputError(
                f"no regular pulses were found in {label}. Check the column, and sample each pulse at least 4 times."
            )
        if finder.glitches:
            yield say("Glitches removed from {label}: {glitches:,}.", label=label, glitches=finder.glitches)


def _samples(block: Mapping[int, Array], signal: Signal) -> Array:
    """The book's first filter (4.7): noise that both lines of a differential pair pick up cancels."""
    return block[signal[0]] if len(signal) == 1 else block[signal[0]] - block[signal[1]]


def _timed_blocks(
    recording: Recording, indices: list[int], clock: int | None, scale: float
) -> Iterator[tuple[Array, dict[int, Array], bool]]:
    """Blocks with the time of each sample, and then an empty one that marks the end."""
    rows, latest = 0, -np.inf
    for block in recording.blocks(indices if clock is None else [*indices, clock]):
        count = block[0].size
        if not count:
            continue
        time = np.arange(rows, rows + count, dtype=float) if clock is None else block[-1]
        if clock is not None:
            steps = np.diff(time, prepend=latest)
            if steps.min() < 0 or (count > 100 and time[0] == time[-1]):
                row = rows + int(np.argmin(steps)) + 1
                raise InputError(
                    f"the time does not rise at data row {row}. Check the time column, or give --rate instead."
                )
            latest = float(time[-1])
            if count > 100 and np.count_nonzero(steps == 0) > count // 100:
                # The times are printed with too few digits to tell the samples apart.
                centred = np.arange(count) - (count - 1) / 2
                time = time.mean() + centred * (centred @ (time - time.mean()) / (centred @ centred))
        yield time * scale, dict(zip(indices, block, strict=False)), False
        rows += count
    yield np.empty(0), dict.fromkeys(indices, np.empty(0)), True


def _edge_lists(recording: Recording, wirings: Sequence[Wiring], rate: float | None) -> _Decoded:
    if any(len(wiring.signals) > 1 or len(wiring.signals[0]) > 1 for wiring in wirings):
        raise InputError("a list of edge times is one column, with one time for each line. Give it as COLUMN:LINES.")
    indices = [wiring.signals[0][0] for wiring in wirings]
    scales = [SECONDS.get(header_of(recording, index).unit or "", 1 / rate if rate else None) for index in indices]
    if None in scales and any(scales):
        raise InputError("only one list of edge times has a unit in its header. Give both theirs, such as [s].")
    decoded = _Decoded([Counter(w) for w in wirings], Pairing(), all(scales), "s" if all(scales) else "time units", [])
    if not decoded.seconds:
        decoded.notes.append(
            "The edge times have no unit, so speeds are not given. Put [s] in the header, or give --rate for ticks."
        )
    trains = []
    for index, scale, counter in zip(indices, scales, decoded.counters, strict=True):
        ticks = recording.read_list(index)
        times = (unwrap(ticks, COUNTER_SIZES) if (ticks == np.rint(ticks)).all() else ticks) * (scale or 1)
        if (np.diff(times) <= 0).any():
            row = int(np.argmax(np.diff(times) <= 0)) + 2
            raise InputError(
                f"{recording.label(index)} does not rise at data row {row}. Give each edge's time, not the intervals."
            )
        trains.append(counter.feed([Train.of(times)], final=True))
    decoded.pairing.feed(*trains)
    return decoded


def _events(counter: Counter, decoded: _Decoded) -> Iterator[Event]:
    shaft, slips = counter.wiring.shaft, counter.slips.slips
    for slip in slips:
        where = say(
            "{encoder}, at {time:.7g} {unit} (after pulse {pulse:.0f})",
            encoder=shaft + " encoder",
            time=slip.time,
            unit=decoded.time_word,
            pulse=abs(slip.position) + 1,
        )
        if slip.lines > MOST_LOST_IN_A_ROW:
            raise InputError(
                f"about {slip.lines} pulses in a row are lost: {where}. That is too many to count safely. "
                "Check the encoder's wiring, and measure again without a pause."
            )
        if len(slips) > max(10, MOST_SLIPS_SHARE * counter.edges):
            raise InputError(
                f"{len(slips)} pulses are lost or extra, the first: {where}. "
                "Check the encoder's wiring and the sampling rate."
            )
        yield Event(
            "lost_pulse" if slip.lines > 0 else "extra_pulse",
            where,
            "repaired",
            time_s=slip.time if decoded.seconds else None,
            count=abs(slip.lines),
        )


def _slip_notes(decoded: _Decoded, events: Sequence[Event]) -> Iterator[str]:
    for event in events[:5]:
        what = say(_SLIPS[event.kind][event.count > 1], n=event.count)
        yield say(
            "{what}: {where}. The count was put right, and it is not graded as gear error.",
            what=what,
            where=event.where,
        )
    if len(events) > 5:
        yield say("{n} more places with lost or extra pulses were put right.", n=len(events) - 5)
    for counter in decoded.counters:
        if counter.slips.roughness > SUSPECT_LINES:
            yield _UNEVEN.format(counter.wiring.shaft)
