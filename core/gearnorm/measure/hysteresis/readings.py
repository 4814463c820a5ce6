"""Read the torque and the angle of a hysteresis test."""

import math
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import NEWTON_METRES, RADIANS
from gearnorm.measure.hysteresis.options import LoopOptions
from gearnorm.reading.columns import Column, Columns, count_in
from gearnorm.reading.recording import Recording
from gearnorm.signal.noise import angle_resolution
from gearnorm.signal.unwrapping import unwrap_angle

# A spike stands beyond both neighbours by this many usual steps, and by the standard deviation of the whole torque.
SPIKE_STEPS = 10
# The input's angle moves with the load if their correlation is over this. The noise of a shaft at rest has less.
FOLLOWS_FROM = 0.5
# What divides each figure of a stand's uncertainty to give an rms: U has k = 2, and a step is rectangular.
NOISE_DIVISORS = {"default": 2, "resolution": math.sqrt(12), "repeatability": 1}


@dataclass(frozen=True, eq=False)
class LoopReadings:
    """Torque in N·m and angle in radians, row by row, and the step of the angle column, in radians.

    `groups` is the number of each row's loop, if the user named a column for that. `established_noise` is the rms of
    the angle's noise that a pass may take credit for. `unit_is_typed` says that the user, not the file, gave its unit.
    `input_angle` is that of the locked shaft, if the file has it and it moves with the load.
    """

    torque: Array
    angle: Array
    groups: Array | None
    resolution: float
    established_noise: float
    unit_is_typed: bool
    input_angle: Array | None = None


def read_loop_columns(recording: Recording, options: LoopOptions) -> LoopReadings:
    columns = Columns(recording, options.model_dump(include={"torque", "angle", "group"}, exclude_none=True))
    torque_column = columns["torque"]
    angle_column = columns["angle"]
    newton_metres_per_unit = torque_column.scale(NEWTON_METRES)
    radians_per_unit = angle_column.radians(None)
    indices = [torque_column.index, angle_column.index]
    if options.group:
        indices.append(columns["group"].index)
    raw_torque, raw_angle, *groups = recording.read(indices)
    if not options.group and recording.header_repeats:
        raise InputError(
            "the header is repeated, so the runs may not share a zero of angle. Number them in a column for "
            "{group}, or give each in a file of its own.",
            group=Option("group"),
        )

    torque = raw_torque * newton_metres_per_unit - (options.torque_zero_nm or 0)
    spikes = _lone_spikes(torque)
    if spikes.size:
        torque[spikes] = (torque[spikes - 1] + torque[spikes + 1]) / 2
        recording.notes.append(
            say(
                "Lone spikes in {column} were replaced by the mean of their neighbours: {count}.",
                column=recording.label(torque_column.index),
                count=spikes.size,
            )
        )
    resolution = angle_resolution(raw_angle, raw_torque) * radians_per_unit
    return LoopReadings(
        torque=torque,
        angle=unwrap_angle(raw_angle, radians_per_unit, is_counter=count_in(angle_column.typed_unit) is not None),
        groups=groups[0] if groups else None,
        resolution=resolution,
        established_noise=max(resolution / math.sqrt(12), _stated_noise(options)),
        unit_is_typed=angle_column.header.unit is None or angle_column.unit != angle_column.header.unit,
        input_angle=_moving_input(columns, indices, torque),
    )


def _moving_input(columns: Columns, used: list[int], torque: Array) -> Array | None:
    """In radians. A column that has no unit of angle, or not a reading in each row, is left unused."""
    for index in columns.candidates("input_angle"):
        if index in used:
            continue
        with suppress(InputError):
            radians_per_unit = Column(columns.recording, "input_angle", index).radians(None)
            angle = unwrap_angle(columns.recording.read([index])[0], radians_per_unit)
            is_comparable = angle.size == torque.size and np.ptp(angle) and np.ptp(torque)
            if is_comparable and abs(np.corrcoef(torque, angle)[0, 1]) > FOLLOWS_FROM:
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
