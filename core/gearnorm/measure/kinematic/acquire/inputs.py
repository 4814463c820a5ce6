"""Decide what kind of input a recording is, and hand it to the file that reads that kind."""

from dataclasses import replace

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import RADIANS
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.acquire.encoder_columns import read_one_encoder, read_two_encoders
from gearnorm.measure.kinematic.acquire.error_column import choose_angle_role, compare_with_encoders, read_error_curve
from gearnorm.measure.kinematic.acquire.readings import run_columns
from gearnorm.measure.kinematic.acquire.spectrum_columns import read_spectrum, spectrum_columns
from gearnorm.measure.kinematic.acquire.stand_error import OwnError, load_stand_error
from gearnorm.measure.kinematic.curve import Curve, Spectrum
from gearnorm.measure.kinematic.stand import INPUT_KINDS, Channels, Stand
from gearnorm.reading.account import Account
from gearnorm.reading.columns import Column, Columns, clock_of, header_of, is_ignored, listing
from gearnorm.reading.columns.directions import marking_columns
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.texts import ASIDE

# Radians, peak to peak. The finest gears have several times as much, so less shows a unit that was mistaken.
LEAST_CREDIBLE_SPAN = 0.5 * RADIANS["arcsec"]
_TOO_SMALL = (
    "the error spans under 0.5 arcsec, too little to be true; check the unit that was given for it, "
    "or write that unit in the file's header"
)


def read_measurement(
    recording: Recording, drive: Drive, stand: Stand, speed_rpm: float | None = None
) -> Curve | Spectrum:
    """The Curve or the Spectrum that a recording holds. `speed_rpm` is the input's, where the user has given it."""
    stand_error = load_stand_error(stand.own_error_curve) if stand.own_error_curve else None
    typed = _named_channels(stand)
    if stand_error:
        recording.unsettled += stand_error.unsettled

    measurement = _read_by_kind(recording, typed, drive, stand, speed_rpm, stand_error)
    if speed_rpm and _speed_sets_the_orders(recording.account, stand, typed):
        recording.account.speeds_rpm = (speed_rpm, speed_rpm / abs(float(drive.ratio)))
    if _user_gave_the_errors_unit(recording.account) and _span(measurement) < LEAST_CREDIBLE_SPAN:
        recording.unsettled.append(say(_TOO_SMALL))
    notes = [*dict.fromkeys(recording.notes), *measurement.notes]
    if stand_error:
        notes.append(stand_error.note)
    return replace(measurement, notes=tuple(notes))


def _named_channels(stand: Stand) -> dict[str, str]:
    typed = {role: text for role in Channels.model_fields if (text := getattr(stand, role)) is not None}
    if not any(typed.keys() - {"time"} <= kind for kind in INPUT_KINDS):
        raise InputError(f"these channels do not go together: {', '.join(typed)}. Give those of one kind of input.")
    return typed


def _speed_sets_the_orders(account: Account, stand: Stand, typed: dict[str, str]) -> bool:
    """It does for a spectrum against frequency, and for an error against time."""
    roles = set(account.roles.values())
    has_own_axis = roles & {"order", "input_angle", "output_angle", "nominal_angle"} or _are_pulses(typed)
    return "frequency" in roles or not (has_own_axis or stand.revolutions)


def _user_gave_the_errors_unit(account: Account) -> bool:
    """Without a column of errors, it is the unit of the output's angle that gives the error its size."""
    errors = {index for index, role in account.roles.items() if role in ("error", "backward_error", "amplitude")}
    angles = {index for index, role in account.roles.items() if role == "output_angle"}
    return not account.units_told.isdisjoint(errors or angles)


def _span(measurement: Curve | Spectrum) -> float:
    """The peak to peak in radians: that of the smaller direction, or that of a spectrum's largest line."""
    if isinstance(measurement, Spectrum):
        return 2 * float(measurement.amplitude.max())
    return min(float(np.ptp(curve.error)) for curve in (measurement, measurement.backward) if curve)


def _read_by_kind(
    recording: Recording,
    typed: dict[str, str],
    drive: Drive,
    stand: Stand,
    speed_rpm: float | None,
    stand_error: OwnError | None,
) -> Curve | Spectrum:
    """`typed` holds the channels that the user named, by role. The headers give the roles of the other columns."""
    if _are_pulses(typed):
        from gearnorm.measure.kinematic.acquire.pulses.curve import read_pulse_curve

        return read_pulse_curve(recording, typed, drive.ratio, stand.rate, stand_error)

    columns = Columns(recording, typed, linear=bool(drive.travel_mm_per_turn))
    if _is_spectrum(columns):
        if stand_error:
            raise InputError("a spectrum has no phases, so the stand's own error curve cannot be subtracted from it.")
        return read_spectrum(columns, drive, stand, speed_rpm)

    if _has_error_column(columns):
        curve = read_error_curve(columns, drive, stand, speed_rpm, stand_error)
        # Nobody who confirms a layout can see from it whether the error column agrees with the shafts.
        if not typed.keys() - {"time"} or (stand.layout and "error" in stand.standing_keys()):
            compare_with_encoders(columns, drive, curve)
        return curve

    # A servo's target is no nominal angle: the position beside it may be the motor's, and show nothing of the gears.
    if "input_angle" in columns or ("nominal_angle" in columns and "output_angle" in columns):
        return read_two_encoders(columns, drive, stand, stand_error)

    # A column that is not understood may be the error, and the angle only a nominal one.
    if "output_angle" in typed or ("output_angle" in columns and _all_headers_understood(recording)):
        return read_one_encoder(columns, drive, stand, stand_error)

    raise InputError(
        "the headers do not say what the columns are ({names}). Name them, as in {output_angle} {error}, "
        "where UNIT is one of: {units!s}; gearnorm inspect FILE suggests the flags.",
        names=listing(recording),
        output_angle=Option("output_angle", "1:UNIT"),
        error=Option("error", "2:UNIT"),
        units=", ".join(RADIANS),
    )


def columns_to_read(recording: Recording, stand: Stand) -> dict[str, Column]:
    """Those that `read_measurement` would take, by their roles, with those that time or mark their rows."""
    typed = _named_channels(stand)
    if _are_pulses(typed):
        from gearnorm.measure.kinematic.acquire.pulses.wiring import parse_wiring

        wirings = [parse_wiring(recording, role, text) for role, text in typed.items() if role != "time"]
        found = {f"signal {n}": Column(recording, "", n) for wiring in wirings for n in wiring.column_indices}
    else:
        columns = Columns(recording, typed)
        if _is_spectrum(columns):
            axis, amplitude = spectrum_columns(columns)
            return {axis.role: axis, "amplitude": amplitude}
        found = _curve_columns(columns, stand)
    clocks = [clock_of(recording, column.index) for column in found.values()]
    marks = [*clocks, *marking_columns(recording), *run_columns(recording)]
    return found | {f"mark {index}": Column(recording, "", index) for index in marks if index is not None}


def _curve_columns(columns: Columns, stand: Stand) -> dict[str, Column]:
    if not _has_error_column(columns):
        reference = [role for role in ("input_angle", "nominal_angle") if role in columns][:1]
        found = {role: columns[role] for role in (*reference, "output_angle")}
        # To name the angle is to call it a measured one, which only the user may do where the headers leave that open.
        is_nominal = "nominal" in found["output_angle"].header.meanings
        is_open = is_nominal or not (reference or _all_headers_understood(columns.recording))
        return {} if is_open and "output_angle" not in columns.typed else found
    angle = choose_angle_role(columns, stand)
    found = {role: columns[role] for role in (angle, "error") if role}
    if "backward_error" in columns:
        found["backward_error"] = columns["backward_error"]
        if angle and "backward_angle" in columns:
            found["backward_angle"] = columns["backward_angle"]
        if angle == "input_angle":  # it cannot be named beside two directions, and is found by its header
            found["shared angle"] = found.pop(angle)
    return found


def _are_pulses(typed: dict[str, str]) -> bool:
    return any(role.endswith(("_pulses", "_edges")) for role in typed)


def _is_spectrum(columns: Columns) -> bool:
    if named := columns.typed.keys() - {"time"}:
        return bool(named & {"order", "frequency", "amplitude"})
    return ("order" in columns or "frequency" in columns) and "output_angle" not in columns


def _has_error_column(columns: Columns) -> bool:
    return "error" in columns.typed or ("error" in columns and "input_angle" not in columns.typed)


def _all_headers_understood(recording: Recording) -> bool:
    numeric = [n for n, channel in enumerate(recording.channels) if channel.numeric and not is_ignored(recording, n)]
    headers = [header_of(recording, n) for n in numeric]
    return all(header.role or header.meanings & {*ASIDE, "number", "status", "valid"} for header in headers)
