"""Decide what kind of input a recording is, and hand it to the file that reads that kind."""

from dataclasses import replace

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.acquire.encoder_columns import read_one_encoder, read_two_encoders
from gearnorm.measure.kinematic.acquire.error_column import compare_with_encoders, read_error_curve
from gearnorm.measure.kinematic.acquire.spectrum_columns import read_spectrum
from gearnorm.measure.kinematic.acquire.stand_error import OwnError, load_stand_error
from gearnorm.measure.kinematic.curve import Curve, Spectrum
from gearnorm.measure.kinematic.stand import INPUT_KINDS, Channels, Stand
from gearnorm.reading.columns import Columns, header_of, is_ignored, listing
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.texts import ASIDE


def read_measurement(
    recording: Recording, drive: Drive, stand: Stand, speed_rpm: float | None = None
) -> Curve | Spectrum:
    """The Curve or the Spectrum that a recording holds. `speed_rpm` is the input's, where the user has given it."""
    stand_error = load_stand_error(stand.own_error_curve) if stand.own_error_curve else None
    typed = {role: text for role in Channels.model_fields if (text := getattr(stand, role)) is not None}
    if not any(typed.keys() - {"time"} <= kind for kind in INPUT_KINDS):
        raise InputError(f"these channels do not go together: {', '.join(typed)}. Give those of one kind of input.")
    if stand_error:
        recording.unsettled += stand_error.unsettled

    measurement = _read_by_kind(recording, typed, drive, stand, speed_rpm, stand_error)
    notes = [*dict.fromkeys(recording.notes), *measurement.notes]
    if stand_error:
        notes.append(stand_error.note)
    return replace(measurement, notes=tuple(notes))


def _read_by_kind(
    recording: Recording,
    typed: dict[str, str],
    drive: Drive,
    stand: Stand,
    speed_rpm: float | None,
    stand_error: OwnError | None,
) -> Curve | Spectrum:
    """`typed` holds the channels that the user named, by role. The headers give the roles of the other columns."""
    if any(role.endswith(("_pulses", "_edges")) for role in typed):
        from gearnorm.measure.kinematic.acquire.pulses.curve import read_pulse_curve

        return read_pulse_curve(recording, typed, drive.ratio, stand.rate, stand_error)

    columns = Columns(recording, typed, linear=bool(drive.travel_mm_per_turn))
    by_headers_alone = not typed.keys() - {"time"}
    if typed.keys() & {"order", "frequency", "amplitude"} or (by_headers_alone and _headers_show_spectrum(columns)):
        if stand_error:
            raise InputError("a spectrum has no phases, so the stand's own error curve cannot be subtracted from it.")
        return read_spectrum(columns, drive, stand, speed_rpm)

    if "error" in typed or ("error" in columns and "input_angle" not in typed):
        curve = read_error_curve(columns, drive, stand, speed_rpm, stand_error)
        if by_headers_alone:
            compare_with_encoders(columns, drive, curve)
        return curve

    # A servo's target is no nominal angle: the position beside it may be the motor's, and show nothing of the gears.
    if "input_angle" in columns or ("nominal_angle" in columns and "output_angle" in columns):
        return read_two_encoders(columns, drive, stand, stand_error)

    # A column that is not understood may be the error, and the angle only a nominal one.
    if "output_angle" in typed or ("output_angle" in columns and _all_headers_understood(recording)):
        return read_one_encoder(columns, drive, stand, stand_error)

    raise InputError(
        "the headers do not say what the columns are ({names}). Name them, as in {output_angle} {error}; "
        "gearnorm inspect FILE suggests the flags.",
        names=listing(recording),
        output_angle=Option("output_angle", "1:deg"),
        error=Option("error", "2:arcsec"),
    )


def _headers_show_spectrum(columns: Columns) -> bool:
    return ("order" in columns or "frequency" in columns) and "output_angle" not in columns


def _all_headers_understood(recording: Recording) -> bool:
    numeric = [n for n, channel in enumerate(recording.channels) if channel.numeric and not is_ignored(recording, n)]
    headers = [header_of(recording, n) for n in numeric]
    return all(header.role or header.meanings & {*ASIDE, "number", "status", "valid"} for header in headers)
