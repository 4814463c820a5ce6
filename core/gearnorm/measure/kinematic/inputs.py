"""From a recording's columns to a Curve or a Spectrum, whichever they hold."""

import math
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.units import HERTZ, SECONDS, TURN
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.angles import one_encoder_curve, two_encoder_curve, unwrapped, unwrapped_input
from gearnorm.measure.kinematic.coverage import GAP_STEPS
from gearnorm.measure.kinematic.curve import MIN_POINTS, Curve, Spectrum
from gearnorm.measure.kinematic.restarts import MAX_RUNS, RUN_HEADER, with_restarts
from gearnorm.measure.kinematic.stand import INPUT_KINDS, Channels, Stand
from gearnorm.measure.kinematic.stand_error import OwnError, load_own_error
from gearnorm.reading.columns import Column, Columns, count_in, listing
from gearnorm.reading.precision import rounding_of
from gearnorm.reading.source import Recording

TO_PEAK = {"peak": 1.0, "rms": math.sqrt(2), "peak-to-peak": 0.5}

# Radians. In a larger unit, the two or three decimals that a spreadsheet shows lose a whole allowance.
LARGE_UNIT = 2e-3


def read_measurement(
    recording: Recording, drive: Drive, stand: Stand, speed_rpm: float | None = None
) -> Curve | Spectrum:
    """The Curve or the Spectrum that a recording holds."""
    own = load_own_error(stand.own_error_curve) if stand.own_error_curve else None
    typed = stand.model_dump(include=set(Channels.model_fields), exclude_none=True)
    if not any(typed.keys() - {"time"} <= kind for kind in INPUT_KINDS):
        raise InputError(f"these channels do not go together: {', '.join(typed)}. Give those of one kind of input.")
    found = _interpret(recording, typed, drive, stand, speed_rpm, own)
    return replace(found, notes=(*dict.fromkeys(recording.notes), *found.notes, *([own.note] if own else [])))


def _interpret(
    recording: Recording,
    typed: dict[str, str],
    drive: Drive,
    stand: Stand,
    speed_rpm: float | None,
    own: OwnError | None,
) -> Curve | Spectrum:
    if any(role.endswith(("_pulses", "_edges")) for role in typed):
        from gearnorm.measure.kinematic.pulses.curve import pulse_curve

        return pulse_curve(recording, typed, drive.ratio, stand.rate, own)
    columns = Columns(recording, typed)
    if typed.keys() & {"order", "frequency", "amplitude"} or (
        not typed.keys() - {"time"} and ("order" in columns or "frequency" in columns) and "output_angle" not in columns
    ):
        if own:
            raise InputError("a spectrum has no phases, so the stand's own error curve cannot be subtracted from it.")
        return _spectrum(columns, drive, stand, speed_rpm)
    if "error" in typed or ("error" in columns and "input_angle" not in typed):
        if stand.revolutions is None and "output_angle" not in columns and "input_angle" not in columns:
            return _error_against_time(columns, drive, stand, speed_rpm, own)
        return _error_curve(columns, drive, stand, own)
    if "input_angle" in columns:
        return _two_encoders(columns, drive, stand, own)
    known = sum(channel.numeric for channel in recording.channels) <= 1 + bool(columns.clock())
    if "output_angle" in typed or ("output_angle" in columns and known):
        return _one_encoder(columns, drive, stand, own)
    raise InputError(
        f"the headers do not say what the columns are ({listing(recording)}). Name them, as in "
        "--output-angle 1:deg --error 2:arcsec; gearnorm inspect FILE suggests the flags."
    )


def _read(columns: Columns, wanted: list[Column], stand: Stand) -> tuple[list[Array], Array | None, Indices]:
    """The wanted columns, the time of each row if that is known, and the rows where the clock or the run breaks."""
    recording, clock = columns.recording, columns.clock()
    indices = [column.index for column in (*wanted, *filter(None, [clock]))]
    runs = [n for n, c in enumerate(recording.channels) if c.numeric and RUN_HEADER.fullmatch(c.name)]
    runs = [index for index in runs[:1] if index not in indices]
    scale = clock.scale(SECONDS) if clock else 0
    values = recording.read([*indices, *runs])
    marks = 1 + np.flatnonzero(np.diff(values.pop())) if runs else np.empty(0, dtype=np.intp)
    if marks.size > values[0].size / MIN_POINTS:
        marks = marks[:0]  # it numbers the rows
    if clock is None:
        step = 1 / stand.rate if stand.rate else recording.channels[wanted[0].index].step_s
        return values, np.arange(values[0].size, dtype=np.float64) * step if step else None, marks
    time = values.pop() * scale
    steps = np.diff(time)
    breaks = 1 + np.flatnonzero((steps < 0) | (steps > GAP_STEPS * np.abs(steps).sum() / time.size))
    marks = marks if breaks.size > MAX_RUNS else np.union1d(marks, breaks)
    if (steps < 0).any():
        recording.notes.append("The time column does not only rise, so it was not used.")
        return values, None, marks
    return values, time, marks


def _wraps(raw: Array, angle: Array, radians: float) -> Indices:
    """The rows at which unwrapping changed a column."""
    if (
        abs((angle[-1] - angle[0]) / radians - (raw[-1] - raw[0])) < 1e-6
        and np.ptp(angle) < 1.001 * np.ptp(raw) * radians
    ):
        return np.empty(0, dtype=np.intp)
    return 1 + np.flatnonzero(np.abs(np.diff(angle / radians - raw)) > np.ptp(raw) / 2)


def _angle(column: Column, values: Array, design_size_mm: float | None) -> Array:
    return unwrapped(values, column.radians(design_size_mm), count_in(column.typed_unit) is not None)


def _error_curve(columns: Columns, drive: Drive, stand: Stand, own: OwnError | None) -> Curve:
    by_count = stand.revolutions is not None and not columns.typed.keys() & {"output_angle", "input_angle"}
    if stand.revolutions is not None and not by_count:
        raise InputError("--revolutions is for an error column without angles. Give it or the angle, not both.")
    from_input = not by_count and ("input_angle" in columns.typed or "output_angle" not in columns)
    roles = ["error", *([] if by_count else ["input_angle" if from_input else "output_angle"])]
    if "backward_error" in columns:
        roles += ["backward_error", *(["backward_angle"] if not by_count and "backward_angle" in columns else [])]
    wanted = [columns[role] for role in roles]
    for column in wanted:
        column.radians(drive.design_size_mm)  # a missing unit is refused before a long file is read
    raw, time, marks = _read(columns, wanted, stand)
    if raw[0].size < 2:
        raise InputError("it has one row. A curve needs many; a single figure goes in --value.")
    values = {c.role: _angle(c, column, drive.design_size_mm) for c, column in zip(wanted, raw, strict=True)}

    if stand.revolutions is not None:
        angle = np.arange(raw[0].size) * stand.revolutions * TURN / raw[0].size
        if "output_angle" in columns:
            columns.recording.notes.append("The angle column was not used, since --revolutions was given.")
    else:
        angle = values["input_angle"] / abs(float(drive.ratio)) if from_input else values["output_angle"]
    if own and (by_count or from_input):
        own.require_zero()
    wraps = marks if by_count else _wraps(raw[1], values[roles[1]], wanted[1].radians(drive.design_size_mm))
    clocked = time is not None

    def curve(angle: Array, error: Array, time: Array | None, backward: Curve | None = None) -> Curve:
        found = Curve(angle, error - own.at(angle) if own else error, time, nominal=from_input, backward=backward)
        found = replace(found, rounding=_rounding(wanted[0], raw[0], drive))
        return with_restarts(found, wraps, marks, clocked)

    backward = (
        curve(values.get("backward_angle", angle), values["backward_error"], None)
        if "backward_error" in values
        else None
    )
    return curve(angle, values["error"], time, backward)


def _two_encoders(columns: Columns, drive: Drive, stand: Stand, own: OwnError | None) -> Curve:
    driving, driven = columns["input_angle"], columns["output_angle"]
    scale = driving.radians(None)
    driven.radians(drive.design_size_mm)
    (inputs, outputs), time, marks = _read(columns, [driving, driven], stand)
    Curve(inputs, outputs)  # refuses a record of too few points
    output = _angle(driven, outputs, drive.design_size_mm)
    turned = unwrapped_input(inputs, scale, count_in(driving.typed_unit) is not None, output, drive.ratio)
    curve = two_encoder_curve(turned, output - own.at(output) if own else output, drive.ratio, time)
    rounding = _rounding(driving, inputs, drive) / float(drive.ratio), _rounding(driven, outputs, drive)
    curve = replace(curve, rounding=math.hypot(*rounding))
    return with_restarts(curve, _wraps(outputs, output, driven.radians(drive.design_size_mm)), marks, time is not None)


def _rounding(column: Column, raw: Array, drive: Drive) -> float:
    """Counts are exact: their step is the encoder's, and no loss of the file's."""
    exact = count_in(column.typed_unit) and np.abs(raw).max() < 1e6
    return 0 if exact else rounding_of(raw) * column.radians(drive.design_size_mm)


def _error_against_time(
    columns: Columns, drive: Drive, stand: Stand, speed_rpm: float | None, own: OwnError | None
) -> Curve:
    column = columns["error"]
    column.radians(drive.design_size_mm)
    (raw,), time, _ = _read(columns, [column], stand)
    if time is None or speed_rpm is None:
        cure = "give --revolutions N" if time is None else "give the input's --speed RPM, or --revolutions N"
        raise InputError(f"there is no angle column. Name it with --output-angle COLUMN:UNIT, or {cure}.")
    angle = (time - time[0]) * speed_rpm / 60 * TURN / abs(float(drive.ratio))
    error = _angle(column, raw, drive.design_size_mm)
    if own:
        own.require_zero()
    note = say("The angle was worked out from the time, at a steady input speed of {speed:g} rpm.", speed=speed_rpm)
    found = Curve(angle, error - own.at(angle) if own else error, time, nominal=True, notes=(note,), from_speed=True)
    return replace(found, rounding=_rounding(column, raw, drive))


def _one_encoder(columns: Columns, drive: Drive, stand: Stand, own: OwnError | None) -> Curve:
    column = columns["output_angle"]
    column.radians(drive.design_size_mm)
    (raw,), time, _ = _read(columns, [column], stand)
    if time is None:
        raise InputError("an output angle alone needs a rising clock. Give --time, --rate, --error or --input-angle.")
    angle = _angle(column, raw, drive.design_size_mm)
    curve = one_encoder_curve(angle - own.at(angle) if own else angle, time)
    return replace(curve, rounding=_rounding(column, raw, drive))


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
    stated = amplitude.header.amplitude_kind
    kind = stand.amplitude_kind or stated or "peak"
    notes = [] if kind == "peak" else [say("Amplitudes were read as {kind}, and converted to zero to peak.", kind=kind)]
    if stated not in (None, kind):
        notes.append(
            say(
                "The header says that the amplitudes are {stated}, but they were read as {kind}, as told.",
                stated=stated,
                kind=kind,
            )
        )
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
