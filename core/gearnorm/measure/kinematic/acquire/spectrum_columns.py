"""A Spectrum from a column of orders or frequencies, and one of amplitudes."""

import math

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import HERTZ
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.curve import Spectrum
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.reading.columns import Column, Columns
from gearnorm.reading.columns.precision import digit_steps

# The zero-to-peak amplitude of a sine wave that measures 1 in each way.
TO_PEAK = {"peak": 1.0, "rms": math.sqrt(2), "peak-to-peak": 0.5}

# One or two round figures were typed, and say nothing of how a file was rounded. That holds only for units up to this
# many radians: in a larger one, the two or three decimals that a spreadsheet shows lose a whole allowance.
TYPED_UP_TO_ROWS = 2
LARGE_UNIT = 2e-3


def spectrum_columns(columns: Columns) -> tuple[Column, Column]:
    """That of the orders or the frequencies, and that of the amplitudes."""
    in_hertz = "frequency" in columns.typed or "order" not in columns
    axis = columns["frequency" if in_hertz else "order"]
    return axis, columns["error" if "amplitude" not in columns and "error" in columns else "amplitude"]


def read_spectrum(columns: Columns, drive: Drive, stand: Stand, speed_rpm: float | None) -> Spectrum:
    """Zero-to-peak amplitudes in radians, against cycles per output turn."""
    recording = columns.recording
    axis, amplitude = spectrum_columns(columns)
    if axis.role == "frequency":
        orders_per_unit = _orders_per_frequency_unit(axis, "frequency" in columns.typed, drive, speed_rpm)
    elif axis.header.unit in HERTZ:
        raise InputError(
            "{column} is in {unit}. Give it as {frequency}, with {speed}.",
            column=recording.label(axis.index),
            unit=axis.header.unit,
            frequency=Option("frequency"),
            speed=Option("speed_rpm"),
        )
    else:
        orders_per_unit = 1.0

    stated_kind = amplitude.header.amplitude_kind
    kind = stand.amplitude_kind or stated_kind or "peak"
    if stand.amplitude_kind:
        _hold_kind_to_file(amplitude, stand.amplitude_kind)
    radians_per_unit = amplitude.radians(drive.design_size_mm) * TO_PEAK[kind]
    positions, amplitudes = recording.read([axis.index, amplitude.index])
    last_digit = float(digit_steps(amplitudes[amplitudes > 0]).min())
    was_typed = amplitudes.size <= TYPED_UP_TO_ROWS and radians_per_unit <= LARGE_UNIT
    return Spectrum(
        order=positions * orders_per_unit,
        amplitude=amplitudes * radians_per_unit,
        dense=None if stand.spectrum is None else stand.spectrum == "dense",
        floor=stand.floor.to("angle", drive.design_size_mm) * TO_PEAK[kind] if stand.floor else None,
        notes=_kind_notes(kind, stated_kind),
        order_step=float(digit_steps(positions).min()) * orders_per_unit if axis.role == "frequency" else 0,
        resolution=0 if was_typed else last_digit * radians_per_unit,
    )


def _hold_kind_to_file(amplitude: Column, kind: str) -> None:
    """A flag settles all that the file says of the kind. A stand file settles only what agrees with it."""
    account = amplitude.recording.account
    stated = amplitude.header.amplitude_kind
    if stated and stated != kind:
        account.contradict("amplitude_kind", amplitude.recording.label(amplitude.index), stated, kind)
    if "amplitude_kind" in account.standing:
        account.amplitude_kind = kind
    else:
        account.ignored |= set(TO_PEAK)


def _orders_per_frequency_unit(axis: Column, named_by_user: bool, drive: Drive, speed_rpm: float | None) -> float:
    """Order = frequency ÷ the output's turns a second. A column that the user named is in hertz, if it has no unit."""
    if speed_rpm is None:
        raise InputError(
            "frequencies become orders only with the input speed. Give {speed}.", speed=Option("speed_rpm", "RPM")
        )
    has_unit = axis.typed_unit or axis.header.unit_text
    hertz_per_unit = 1 if named_by_user and not has_unit else axis.scale(HERTZ)
    output_turns_per_second = speed_rpm / 60 / abs(float(drive.ratio))
    return hertz_per_unit / output_turns_per_second


def _kind_notes(kind: str, stated_kind: str | None) -> tuple[str, ...]:
    notes = []
    if kind != "peak":
        notes.append(say("Amplitudes were read as {kind}, and converted to zero to peak.", kind=kind))
    if stated_kind not in (None, kind):
        notes.append(
            say(
                "The header says that the amplitudes are {stated}, but they were read as {kind}, as told.",
                stated=stated_kind,
                kind=kind,
            )
        )
    return tuple(notes)
