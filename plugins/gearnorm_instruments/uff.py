"""Universal File Format, data set 58: functions of time, frequency or order."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from gearnorm import ArrayRecording, Channel, InputError, Source, say
from gearnorm_instruments.extras import require
from gearnorm_instruments.labview import SECONDS

# The format's codes for what the abscissa is.
TIME, FREQUENCY, ORDER = 17, 18, 20
# The function types that hold a signal or its amplitudes: unknown, time response, auto spectrum, spectrum, order.
AUTO_SPECTRUM = 2
PLAIN_TYPES = (0, 1, AUTO_SPECTRUM, 12, 27)
OTHER_TYPES = {
    9: "a power spectral density",
    10: "an energy spectral density",
    4: "a frequency response",
    6: "a coherence",
}
OTHER_ORDINATES = {11: "a velocity", 12: "an acceleration"}
# The amplitude units of data set 1858.
HALF_PEAK, RMS = 1, 3
# Its windows. "Hanning broad" is corrected to keep the power of noise, so that a line reads low by the root of the
# window's noise bandwidth, which is 1.5 bins. The exponential and impact windows are for transients, and damp a
# steady line by a share that no correction restores. The others are corrected to keep a line's amplitude.
HANNING_BROAD = 2
HANNING_BANDWIDTH_BINS = 1.5
TRANSIENT_WINDOWS = (4, 5, 6)
_RESTORED = "The amplitudes of {where} were corrected for a Hanning window by power, and were multiplied by √1.5."


class _Refused:
    """A function that can be listed, and is refused once it is read."""

    def __init__(self, length: int, message: str) -> None:
        self.length, self.message = length, message

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, rows: slice) -> Any:
        raise InputError(self.message)


def _label(text: object) -> str:
    return "" if str(text).strip().upper() == "NONE" else str(text).strip()


def _sets(source: Source, recording: ArrayRecording) -> Iterator[tuple[dict[str, Any], dict[str, Any]]]:
    """Each data set 58, with the set 1858 before it, which qualifies it."""
    library = require("pyuff", "pyuff", "uff", source)
    # pyuff opens by name, and the file may be packed.
    with tempfile.TemporaryDirectory(prefix="gearnorm-") as folder, source.open() as content:
        with Path(folder, "data.uff").open("w+b") as copy:
            shutil.copyfileobj(content, copy)
            copy.seek(max(copy.tell() - 1000, 0))
            ending = copy.read().rstrip(b" \r\n\0\x1a")
        # pyuff drops a set that does not close, without a word.
        if not ending.endswith(b"    -1") or ending[:-2].rstrip().endswith(b"\n    -1"):
            raise InputError(f"{source.name}: the UFF file is cut off in its last data set. Export it again.")
        file, qualifiers = library.UFF(copy.name), dict[str, Any]()
        for number, kind in enumerate(file.get_set_types()):
            if kind == 58:
                yield file.read_sets(number), qualifiers
            elif kind != 1858:
                recording.account.leave(say("data set {kind}", kind=int(kind)))
            qualifiers = file.read_sets(number) if kind == 1858 else {}


def _unfit(function: dict[str, Any], qualifiers: dict[str, Any], unit: str) -> str | None:
    """What a function is, if it is neither a signal nor its amplitudes."""
    kind = function["func_type"]
    if kind not in PLAIN_TYPES:
        return OTHER_TYPES.get(kind, f"of type {kind}")
    if qualifiers.get("normalization_method"):
        return "a power or a power density"
    if qualifiers.get("weighting_type"):
        return "weighted by frequency, as sound is"
    if qualifiers.get("octave_format"):
        return "a spectrum in bands of an octave or its parts"
    if function["orddenom_spec_data_type"] > 1:  # 0 is unknown, and 1 general
        return "a ratio of two quantities"
    # A rate of an angle is often labelled with the angle's unit alone.
    angular = unit.lower().startswith(("rad", "mrad", "urad", "deg", "arc")) and "/" not in unit
    return OTHER_ORDINATES.get(function["ordinate_spec_data_type"]) if angular else None


def read_uff(source: Source) -> ArrayRecording:
    channels, arrays = list[Channel](), list[Any]()
    recording = ArrayRecording(source.name, "UFF58", channels, arrays)
    axes: list[Any] = []
    for number, (function, qualifiers) in enumerate(_sets(source, recording), 1):
        x, values, kind = (np.asarray(function["x"]), np.asarray(function["data"]), function["abscissa_spec_data_type"])
        where = say("function {number}", number=number)
        if values.size != function["num_pts"]:
            raise InputError(
                f"{source.name}: {where} has {values.size} of its {function['num_pts']} points. Export it again."
            )
        x_unit, unit = _label(function["abscissa_axis_units_lab"]), _label(function["ordinate_axis_units_lab"])
        scale = SECONDS.get(x_unit) if kind == TIME and function["abscissa_spacing"] == 1 else None
        if not scale and not any(np.array_equal(x, other) for other in axes):
            axis = {TIME: "time", FREQUENCY: "frequency", ORDER: "order"}.get(kind) or _label(
                function["abscissa_axis_lab"]
            )
            channels.append(Channel(axis, x_unit or None))
            arrays.append(x)
            axes.append(x)
        name = _label(function["ordinate_axis_lab"]) or _label(function["id1"]) or str(where)
        base = (function["abscissa_inc"] * scale, function["abscissa_min"] * scale) if scale else (None, 0.0)
        stated = qualifiers.get("amplitude_units") if kind != TIME else None
        channels.append(Channel(name, f"{unit}{' rms' * (stated == RMS)}" or None, *base))
        values = np.abs(values) if np.iscomplexobj(values) else values
        window = qualifiers.get("window_type") if kind != TIME else None
        if window == HANNING_BROAD:
            values = values * np.sqrt(HANNING_BANDWIDTH_BINS)
            recording.notes.append(say(_RESTORED, where=where))
        elif window in TRANSIENT_WINDOWS:
            why = say("{where} was taken with a window for transients, which damps a steady line", where=where)
            recording.account.doubt("window", why)
        what = _unfit(function, qualifiers, unit)
        refusal = f"{source.name}: {where} is {what}. Export the error or its amplitudes."
        arrays.append(_Refused(values.size, refusal) if what else values)
        _account_for(function, stated, where, name, recording)
    if not channels:
        raise InputError(f"{source.name}: it holds no whole data set 58. Export the functions as UFF58.")
    return recording


def _account_for(
    function: dict[str, Any], stated: int | None, where: str, name: str, recording: ArrayRecording
) -> None:
    for text in (_label(function[f"id{line}"]) for line in range(1, 6)):
        recording.account.text(where, text * (text != name))
    if stated == HALF_PEAK:
        recording.account.doubt("half-peak", say("{where} is scaled to half the peak", where=where))
    elif function["func_type"] == AUTO_SPECTRUM and not stated:
        recording.account.doubt("power", say("{where} is an auto spectrum, which may hold powers", where=where))
