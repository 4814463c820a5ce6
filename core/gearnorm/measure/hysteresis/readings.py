"""Read the torque and the angle of a hysteresis test."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import NEWTON_METRES, RADIANS
from gearnorm.measure.hysteresis.options import LoopOptions
from gearnorm.measure.hysteresis.twist import follows_load, sense_of_input
from gearnorm.reading.columns import Column, Columns, count_in
from gearnorm.reading.recording import Recording
from gearnorm.signal.noise import angle_resolution
from gearnorm.signal.unwrapping import unwrap_angle

# A spike stands beyond both neighbours by this many usual steps, and by the standard deviation of the whole torque.
SPIKE_STEPS = 10
# An output counts as locked if it moves by less than this share of the twist.
LOCKED_WITHIN = 0.05
# What divides each figure of a stand's uncertainty to give an rms: U has k = 2, and a step is rectangular.
NOISE_DIVISORS = {"default": 2, "resolution": math.sqrt(12), "repeatability": 1}

NEVER_CHANGES = "the column of {option} never changes; check its sensor, or leave it out if that shaft is locked"
COUNT_ALIKE = "The twist is the output's angle less the input's over the ratio."
COUNT_OPPOSITE = (
    "The two encoders count opposite ways, so the twist is the output's angle plus the input's over the ratio."
)


@dataclass(frozen=True, eq=False)
class LoopReadings:
    """Torque in N·m and angle in radians, row by row, and the step of the angle column, in radians.

    `groups` is the number of each row's loop, if the user named a column for that. `established_noise` is the rms of
    the angle's noise that a pass may take credit for. `unit_is_typed` says that the user, not the file, gave its unit.
    `input_angle` is that of the locked shaft, if the user did not name it and it moves with the load. Each of `faults`
    says why these readings allow no pass.
    """

    torque: Array
    angle: Array
    groups: Array | None
    resolution: float
    established_noise: float
    unit_is_typed: bool
    input_angle: Array | None = None
    faults: Sequence[str] = ()


def loop_columns(recording: Recording, options: LoopOptions) -> dict[str, Column]:
    """By their options' keys. With the input's angle and no other named, the output is locked and has no column."""
    columns = _columns(recording, options)
    chosen = {"torque": columns["torque"]}
    if options.angle or not options.input_angle:
        chosen["angle"] = columns["gauge" if "gauge" in columns and "angle" not in columns else "angle"]
    return chosen | {role: columns[role] for role in ("input_angle", "group") if role in columns.typed}


def _columns(recording: Recording, options: LoopOptions) -> Columns:
    return Columns(
        recording, options.model_dump(include={"torque", "angle", "input_angle", "group"}, exclude_none=True)
    )


def read_loop_columns(recording: Recording, options: LoopOptions, ratio: float | None) -> LoopReadings:
    chosen = loop_columns(recording, options)
    newton_metres_per_unit = chosen["torque"].scale(NEWTON_METRES)
    used = [column.index for column in chosen.values()]
    raw = dict(zip(chosen, recording.read(used), strict=True))
    if not options.group and recording.header_repeats:
        raise InputError(
            "the header is repeated, so the runs may not share a zero of angle. Number them in a column for "
            "{group}, or give each in a file of its own.",
            group=Option("group"),
        )

    torque = raw["torque"] * newton_metres_per_unit - (options.torque_zero_nm or 0)
    spikes = _lone_spikes(torque)
    if spikes.size:
        torque[spikes] = (torque[spikes - 1] + torque[spikes + 1]) / 2
        recording.notes.append(
            say(
                "Lone spikes in {column} were replaced by the mean of their neighbours: {count}.",
                column=recording.label(chosen["torque"].index),
                count=spikes.size,
            )
        )

    shafts = {}
    if "angle" in chosen:
        shafts["output"] = _shaft(chosen["angle"], raw["angle"], raw["torque"], options.lever_mm)
    if "input_angle" in chosen:
        if ratio is None:
            raise InputError("the input's angle needs the ratio. Give {ratio}.", ratio=Option("ratio", "U"))
        shafts["input"] = _shaft(chosen["input_angle"], raw["input_angle"], raw["torque"], None, ratio)
    angle, faults = _twist(shafts, torque, recording)
    columns = _columns(recording, options)
    if "output" not in shafts:
        faults += _faults_of_lock(columns, torque, angle)
    resolution = sum(shaft.resolution for shaft in shafts.values())
    return LoopReadings(
        torque=torque,
        angle=angle,
        groups=raw.get("group"),
        resolution=resolution,
        established_noise=max(resolution / math.sqrt(12), _stated_noise(options)),
        unit_is_typed=any(shaft.unit_is_typed for shaft in shafts.values()),
        input_angle=None if "input" in shafts else _moving_shaft(columns, "input_angle", torque, used),
        faults=faults,
    )


class _Shaft(NamedTuple):
    """A shaft's angle and the step of its column, in radians at the output."""

    angle: Array
    resolution: float
    unit_is_typed: bool


def _shaft(column: Column, raw: Array, torque: Array, lever_mm: float | None, ratio: float = 1) -> _Shaft:
    radians_per_unit = column.radians_on_lever(lever_mm)
    if column.is_length:
        angle = raw * radians_per_unit
    else:
        angle = unwrap_angle(raw, radians_per_unit, is_counter=count_in(column.typed_unit) is not None)
    return _Shaft(
        angle=angle / ratio,
        resolution=angle_resolution(raw, torque) * radians_per_unit / ratio,
        unit_is_typed=column.header.unit is None or column.unit != column.header.unit,
    )


def _twist(shafts: Mapping[str, _Shaft], torque: Array, recording: Recording) -> tuple[Array, list[str]]:
    """The angle between the shafts, at the output, and any fault in it."""
    if len(shafts) == 1:
        [only] = shafts.values()
        return only.angle, []
    output, referred = shafts["output"].angle, shafts["input"].angle
    faults = [
        say(NEVER_CHANGES, option=Option(key))
        for key, angle in (("angle", output), ("input_angle", referred))
        if not np.ptp(angle)
    ]
    sense = sense_of_input(torque, output, referred)
    recording.notes.append(say(COUNT_ALIKE if sense > 0 else COUNT_OPPOSITE))
    return output - sense * referred, faults


def _faults_of_lock(columns: Columns, torque: Array, twist: Array) -> list[str]:
    """An output that is said to be locked must not have a column that moves with the load."""
    if "output" in columns["input_angle"].header.meanings:
        reason = say(
            "the column named as {input_angle} is headed as the output's; name it with {angle}, or mend its header",
            input_angle=Option("input_angle"),
            angle=Option("angle"),
        )
        return [reason]
    used = [column.index for column in columns.typed.values()]
    output = _moving_shaft(columns, "angle", torque, used)
    if output is None or np.std(output) < LOCKED_WITHIN * np.std(twist):
        return []
    reason = say(
        "the output's angle follows the load, though that shaft should be locked; name its column with {angle}, or "
        "leave it out with {ignore}",
        angle=Option("angle"),
        ignore=Option("ignore"),
    )
    return [reason]


def _moving_shaft(columns: Columns, role: str, torque: Array, used: list[int]) -> Array | None:
    """The angle, in radians, of a shaft that the user did not name and that moves with the load.

    A column that has no unit of angle, or not a reading in each row, is left unused.
    """
    for index in columns.candidates(role):
        if index in used:
            continue
        with suppress(InputError):
            radians_per_unit = Column(columns.recording, role, index).radians(None)
            angle = unwrap_angle(columns.recording.read([index])[0], radians_per_unit)
            if follows_load(torque, angle):
                return angle
    return None


def _stated_noise(options: LoopOptions) -> float:
    """The rms, in radians, that the stand states as its `noise`, or else allows by its uncertainty."""
    if options.noise:
        return options.noise.to("angle")
    stated = {name: figure.to("angle") for name, figure in options.uncertainty.items() if figure.unit in RADIANS}
    return max(stated.get(name, 0) / divisor for name, divisor in NOISE_DIVISORS.items())


def _lone_spikes(torque: Array) -> Indices:
    """The rows whose torque is far beyond that of both neighbours. Each would count as the peak of a sweep."""
    steps = np.diff(torque, prepend=torque[0], append=torque[-1])
    step_in = steps[:-1]
    step_out = steps[1:]
    height = np.minimum(np.abs(step_in), np.abs(step_out))
    threshold = max(SPIKE_STEPS * np.quantile(np.abs(steps), 0.9), torque.std())
    return np.flatnonzero((step_in * step_out < 0) & (height > threshold))
