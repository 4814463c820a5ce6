"""Read the torque and the angle of a hysteresis test."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.units import NEWTON_METRES
from gearnorm.measure.hysteresis.options import LoopOptions
from gearnorm.reading.columns import Columns, count_in
from gearnorm.reading.recording import Recording
from gearnorm.signal.noise import angle_resolution
from gearnorm.signal.unwrapping import unwrap_angle

# A spike stands beyond both neighbours by this many usual steps, and by the standard deviation of the whole torque.
SPIKE_STEPS = 10


@dataclass(frozen=True, eq=False)
class LoopReadings:
    """Torque in N·m and angle in radians, row by row, and the step of the angle column, in radians.

    `groups` is the number of each row's loop, if the user named a column for that.
    """

    torque: Array
    angle: Array
    groups: Array | None
    resolution: float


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

    torque = raw_torque * newton_metres_per_unit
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
    return LoopReadings(
        torque=torque,
        angle=unwrap_angle(raw_angle, radians_per_unit, is_counter=count_in(angle_column.typed_unit) is not None),
        groups=groups[0] if groups else None,
        resolution=angle_resolution(raw_angle, raw_torque) * radians_per_unit,
    )


def _lone_spikes(torque: Array) -> Indices:
    """The rows whose torque is far beyond that of both neighbours. Each would count as the peak of a sweep."""
    steps = np.diff(torque, prepend=torque[0], append=torque[-1])
    step_in = steps[:-1]
    step_out = steps[1:]
    height = np.minimum(np.abs(step_in), np.abs(step_out))
    threshold = max(SPIKE_STEPS * np.quantile(np.abs(steps), 0.9), torque.std())
    return np.flatnonzero((step_in * step_out < 0) & (height > threshold))
