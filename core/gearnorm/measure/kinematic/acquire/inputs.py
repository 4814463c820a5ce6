"""From a recording's columns to a Curve or a Spectrum, whichever they hold."""

import math
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import HERTZ, TURN
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.acquire.angles import one_encoder_curve, two_encoder_curve, unwrapped_input
from gearnorm.measure.kinematic.acquire.restarts import beside, with_restarts
from gearnorm.measure.kinematic.acquire.samples import Samples, read_samples
from gearnorm.measure.kinematic.acquire.stand_error import OwnError, load_own_error
from gearnorm.measure.kinematic.curve import Curve, Spectrum
from gearnorm.measure.kinematic.stand import INPUT_KINDS, Channels, Stand
from gearnorm.reading.columns import Column, Columns, clock_of, column_key, count_in, header_of, is_ignored, listing
from gearnorm.reading.columns.precision import digit_steps, rounding_of
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.settling import ASIDE
from gearnorm.signal.trend import straight_line
from gearnorm.signal.unwrapping import unwrap_angle

SHAFTS = ("input_angle", "output_angle")
TO_PEAK = {"peak": 1.0, "rms": math.sqrt(2), "peak-to-peak": 0.5}

# Radians. In a larger unit, the two or three decimals that a spreadsheet shows lose a whole allowance.
LARGE_UNIT = 2e-3
# Radians. With more rounding than this, not even the ratio can be checked.
COARSEST = 2e-3


def read_measurement(
    recording: Recording, drive: Drive, stand: Stand, speed_rpm: float | None = None
) -> Curve | Spectrum:
    """The Curve or the Spectrum that a recording holds."""
    own = load_own_error(stand.own_error_curve) if stand.own_error_curve else None
    typed = {role: text for role in Channels.model_fields if (text := getattr(stand, role)) is not None}
    if not any(typed.keys() - {"time"} <= kind for kind in INPUT_KINDS):
        raise InputError(f"these channels do not go together: {', '.join(typed)}. Give those of one kind of input.")
    recording.unsettled += own.unsettled if own else ()
    found = _interpret(recording, typed, drive, stand, speed_rpm, own)
    notes = (*dict.fromkeys(recording.notes), *found.notes, *([own.note] if own else []))
    return replace(found, notes=notes) if notes else found


def _interpret(
    recording: Recording,
    typed: dict[str, str],
    drive: Drive,
    stand: Stand,
    speed_rpm: float | None,
    own: OwnError | None,
) -> Curve | Spectrum:
    if any(role.endswith(("_pulses", "_edges")) for role in typed):
        from gearnorm.measure.kinematic.acquire.pulses.curve import pulse_curve

        return pulse_curve(recording, typed, drive.ratio, stand.rate, own)
    columns = Columns(recording, typed, linear=bool(drive.travel_mm_per_turn))
    if typed.keys() & {"order", "frequency", "amplitude"} or (
        not typed.keys() - {"time"} and ("order" in columns or "frequency" in columns) and "output_angle" not in columns
    ):
        if own:
            raise InputError("a spectrum has no phases, so the stand's own error curve cannot be subtracted from it.")
        return _spectrum(columns, drive, stand, speed_rpm)
    if "error" in typed or ("error" in columns and "input_angle" not in typed):
        curve = _error_curve(columns, drive, stand, speed_rpm, own)
        if not typed.keys() - {"time"} and all(len(columns.candidates(role)) == 1 for role in SHAFTS):
            _compare_with_encoders(columns, drive, curve)
        return curve
    # A servo's target is no nominal angle: the position beside it may be the motor's, and show nothing of the gears.
    if "input_angle" in columns or ("nominal_angle" in columns and "output_angle" in columns):
        return _two_encoders(columns, drive, stand, own)
    if "output_angle" in typed or ("output_angle" in columns and _all_known(recording)):
        return _one_encoder(columns, drive, stand, own)
    raise InputError(
        f"the headers do not say what the columns are ({listing(recording)}). Name them, as in "
        "--output-angle 1:deg --error 2:arcsec; gearnorm inspect FILE suggests the flags."
    )


def _compare_with_encoders(columns: Columns, drive: Drive, curve: Curve) -> None:
    """Beside both shafts' angles, a column called error may be a servo's. The shafts then differ by more than it."""
    recording, used = columns.recording, set(columns.recording.account.used)
    with suppress(InputError):
        shafts = [Column(recording, role, columns.candidates(role)[0], linear=columns.linear) for role in SHAFTS]
        pairs = list(zip(shafts, recording.read([shaft.index for shaft in shafts]), strict=True))
        (driving, driven), ratio = (_angle(*pair, drive) for pair in pairs), abs(float(drive.ratio))
        rounding = _rounding(*pairs[0], drive) / ratio + _rounding(*pairs[1], drive)
        way = slice(*sorted((driven.argmin(), driven.argmax())))  # one direction, without the lost motion
        apart = min(float(np.std(driven[way] - sign * driving[way] / ratio)) for sign in (1, -1))
        if 1.5 * np.std(curve.error) + 2 * rounding < apart < np.std(driven) / 10:
            template = "the shafts' angles show more error than {column}; to judge by them, give --input-angle"
            why = say(template, column=recording.label(columns["error"].index))
            recording.account.doubt(column_key(recording, shafts[0].index), why)
    recording.account.used &= used


def _all_known(recording: Recording) -> bool:
    """A column that is not understood may be the error, and the angle only a nominal one."""
    numeric = [n for n, one in enumerate(recording.channels) if one.numeric and not is_ignored(recording, n)]
    headers = [header_of(recording, n) for n in numeric]
    return all(header.role or header.meanings & {*ASIDE, "number", "status", "valid"} for header in headers)


def _wraps(raw: Array, angle: Array, radians: float) -> Indices:
    """The rows at which unwrapping changed a column."""
    if (
        abs((angle[-1] - angle[0]) / radians - (raw[-1] - raw[0])) < 1e-6
        and float(np.ptp(angle)) < 1.001 * float(np.ptp(raw)) * radians
    ):
        return np.empty(0, dtype=np.intp)
    return 1 + np.flatnonzero(np.abs(np.diff(angle / radians - raw)) > np.ptp(raw) / 2)


def _angle(column: Column, values: Array, drive: Drive, beside: Array | None = None) -> Array:
    if column.is_length:
        return values * column.radians(drive.design_size_mm)
    return unwrap_angle(values, column.radians(drive.design_size_mm), count_in(column.typed_unit) is not None, beside)


def _rounding(column: Column, raw: Array, drive: Drive) -> float:
    """Small counts are exact: their step is the encoder's, and no loss of the file's."""
    exact = count_in(column.typed_unit) and np.abs(raw).max() < 1e6
    return 0 if exact else rounding_of(raw) * column.radians(drive.design_size_mm)


def _samples(columns: Columns, wanted: list[Column], drive: Drive, stand: Stand) -> Samples:
    for column in wanted:
        column.radians(drive.design_size_mm)  # a missing unit is refused before a long file is read
    return read_samples(columns, wanted, stand, drive.design_size_mm)


def _error_curve(columns: Columns, drive: Drive, stand: Stand, speed_rpm: float | None, own: OwnError | None) -> Curve:
    named = columns.typed.keys() & {"output_angle", "input_angle"}
    if stand.revolutions is not None and named:
        raise InputError("--revolutions is for an error column without angles. Give it or the angle, not both.")
    axis = None
    if stand.revolutions is None:
        axis = next((role for role in (*named, "output_angle", "input_angle") if role in columns), None)
    elif "output_angle" in columns:
        columns.recording.notes.append(say("The angle column was not used, since --revolutions was given."))
    if own and axis != "output_angle":
        own.require_zero()

    def curve(error: str, along: str | None) -> Curve:
        wanted = [columns[role] for role in (error, along) if role]
        found = _errors(wanted, _samples(columns, wanted, drive, stand), drive, stand, speed_rpm)
        return replace(found, error=found.error - own.at(found.angle)) if own else found

    if "backward_error" not in columns:
        return curve("error", axis)
    backward = curve("backward_error", "backward_angle" if axis and "backward_angle" in columns else axis)
    forward = curve("error", axis)
    own_clock = clock_of(columns.recording, columns["backward_error"].index) != clock_of(
        columns.recording, columns["error"].index
    )
    return replace(forward, backward=beside(forward, backward if own_clock else replace(backward, time=None)))


def _errors(wanted: list[Column], samples: Samples, drive: Drive, stand: Stand, speed_rpm: float | None) -> Curve:
    """An error column against an angle column, the rows' numbers, or the time."""
    error, ratio = _angle(wanted[0], samples.raw[0], drive), abs(float(drive.ratio))
    rounding, wraps = _rounding(wanted[0], samples.raw[0], drive), samples.marks
    curve = partial(Curve, error=error, time=samples.time, error_column=True)
    if len(wanted) == 2:
        whole, geared = _angle(wanted[1], samples.raw[1], drive), wanted[1].role == "input_angle"
        found = curve(samples.at_first(whole) / (ratio if geared else 1), nominal=geared)
        found = replace(found, input_line=(ratio, 0.0)) if geared else found
        wraps = _wraps(samples.raw[1], whole, wanted[1].radians(drive.design_size_mm))
        wraps = wraps if samples.clocks is None else np.searchsorted(samples.clocks[0], samples.clocks[1][wraps])
        wraps = wraps[(wraps > 0) & (wraps < error.size)]
        # An angle that is out by some share of a step puts the error out by that share of its own.
        share = _rounding(wanted[1], samples.raw[1], drive) / (float(np.ptp(whole)) / whole.size or 1)
        rounding = math.hypot(rounding, min(share, 1) * float(np.median(np.abs(np.diff(error)))) if share else 0)
    elif stand.revolutions is not None:
        found = curve(samples.rows * stand.revolutions * TURN / samples.count)
    elif samples.time is not None and speed_rpm is not None:
        note = say("The angle was worked out from the time, at a steady input speed of {speed:g} rpm.", speed=speed_rpm)
        angle = (samples.time - samples.time[0]) * speed_rpm / 60 * TURN / ratio
        found = curve(angle, nominal=True, notes=(note,), from_speed=True)
    else:
        cure = "give --revolutions N" if samples.time is None else "give the input's --speed RPM, or --revolutions N"
        raise InputError(f"there is no angle column. Name it with --output-angle COLUMN:UNIT, or {cure}.")
    return _finished(found, samples, wraps, rounding)


def _finished(curve: Curve, samples: Samples, wraps: Indices, rounding: float) -> Curve:
    if samples.events:
        wraps = wraps[np.diff(samples.rows)[wraps - 1] == 1]  # the step over a dropout is no seam
    curve = with_restarts(curve, wraps, samples.marks, samples.time is not None, samples.ways)
    backward = curve.backward and replace(curve.backward, rounding=rounding)
    return replace(curve, rounding=rounding, events=samples.events, backward=backward)


def _one_encoder(columns: Columns, drive: Drive, stand: Stand, own: OwnError | None) -> Curve:
    column = columns["output_angle"]
    samples = _samples(columns, [column], drive, stand)
    if (time := samples.time) is None:
        loop = " For a loop of torque, use gearnorm hysteresis." * ("torque" in columns)
        raise InputError(
            "an output angle alone needs a rising clock. Give --time, --rate, --error or --input-angle." + loop
        )
    angle, rounding = _angle(column, samples.raw[0], drive), _rounding(column, samples.raw[0], drive)
    curve = one_encoder_curve(angle - own.at(angle) if own else angle, time)
    step = max(float(digit_steps(samples.raw[0]).max()) * column.radians(drive.design_size_mm), 1e-9)
    if np.ptp(angle - straight_line(time, angle)[0] * time) <= 1.1 * step:
        raise InputError(
            "the angle follows the clock exactly, as a commanded one does. Give a measured angle, or the --error."
        )
    return replace(curve, rounding=rounding, events=samples.events)


def _two_encoders(columns: Columns, drive: Drive, stand: Stand, own: OwnError | None) -> Curve:
    geared = "input_angle" in columns
    driving, driven = columns["input_angle" if geared else "nominal_angle"], columns["output_angle"]
    if "nominal" in driven.header.meanings and "output_angle" not in columns.typed:
        raise InputError("the output's angle is only a nominal one. Give a measured angle, or the --error.")
    scale, gain = (driving.radians(None), 1) if geared else (driving.radians(drive.design_size_mm), drive.ratio)
    samples = _samples(columns, [driven, driving], drive, stand)
    outputs, inputs = samples.raw
    Curve(outputs, outputs)  # refuses a record of too few points
    output = _angle(driven, outputs, drive, inputs)
    counter, ratio = count_in(driving.typed_unit) is not None, drive.ratio / gain
    turned = samples.at_first(unwrapped_input(inputs, scale, counter, samples.at_second(output), ratio, outputs))
    rounding = math.hypot(_rounding(driving, inputs, drive) / float(ratio), _rounding(driven, outputs, drive))
    if rounding > COARSEST:
        raise InputError(
            f"the angles are saved with too few digits: rounding alone adds {math.degrees(rounding):.2g}° to the "
            "error. Save them with more, or start them from zero."
        )
    curve = two_encoder_curve(
        turned * float(gain), output - own.at(output) if own else output, drive.ratio, samples.time, columns.linear
    )
    return _finished(curve, samples, _wraps(outputs, output, driven.radians(drive.design_size_mm)), rounding)


def _spectrum(columns: Columns, drive: Drive, stand: Stand, speed_rpm: float | None) -> Spectrum:
    in_hertz = "frequency" in columns.typed or "order" not in columns
    axis = columns["frequency" if in_hertz else "order"]
    amplitude = columns["error" if "amplitude" not in columns and "error" in columns else "amplitude"]
    per_unit = 1.0
    if in_hertz:
        if speed_rpm is None:
            raise InputError("frequencies become orders only with the input speed. Give --speed RPM.")
        unstated = "frequency" in columns.typed and not (axis.typed_unit or axis.header.unit_text)
        per_unit = (1 if unstated else axis.scale(HERTZ)) / (speed_rpm / 60 / abs(float(drive.ratio)))
    elif axis.header.unit in HERTZ:
        raise InputError(
            f"{columns.recording.label(axis.index)} is in {axis.header.unit}. Give it as --frequency, with --speed."
        )
    stated, account = amplitude.header.amplitude_kind, columns.recording.account
    account.spectrum = True
    account.ignored |= set(TO_PEAK) if stand.amplitude_kind else set()
    kind = stand.amplitude_kind or stated or "peak"
    notes = [] if kind == "peak" else [say("Amplitudes were read as {kind}, and converted to zero to peak.", kind=kind)]
    if stated not in (None, kind):
        template = "The header says that the amplitudes are {stated}, but they were read as {kind}, as told."
        notes.append(say(template, stated=stated, kind=kind))
    scale = amplitude.radians(drive.design_size_mm) * TO_PEAK[kind]
    orders, amplitudes = columns.recording.read([axis.index, amplitude.index])
    floor = stand.floor.to("angle", drive.design_size_mm) * TO_PEAK[kind] if stand.floor else None
    dense = None if stand.spectrum is None else stand.spectrum == "dense"
    resolution = _last_digit(amplitudes) * scale if scale > LARGE_UNIT else 0
    return Spectrum(orders * per_unit, amplitudes * scale, dense, floor, tuple(notes), resolution)


def _last_digit(values: Array) -> float:
    """The decimal step of numbers that have one digit each beside their zeros, else 0."""
    step = 10.0 ** math.floor(math.log10(largest) + 1e-9) if (largest := float(values.max())) > 0 else 0
    return step if step and np.allclose(values / step, np.rint(values / step), 0, 1e-9) else 0
