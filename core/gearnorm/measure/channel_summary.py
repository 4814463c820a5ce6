"""For ``inspect``: each channel's unit, range and time step, and whether it is a train of pulses."""

from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.units import SECONDS
from gearnorm.measure.kinematic.acquire.pulses.edges import crossings, find_levels
from gearnorm.reading.columns import header_of
from gearnorm.reading.recording import EmptyCell, Recording

LOOK_FOR_PULSES_IN = 1 << 20
# A train of pulses spends less than this share of its time in the middle half between its two levels.
MOST_BETWEEN_LEVELS = 0.15


@dataclass
class ChannelSummary:
    """`pulses` counts the regular pulses in the channel's first million samples."""

    position: int
    name: str
    unit: str | None
    role: str | None
    samples: int = 0
    minimum: float | None = None
    maximum: float | None = None
    start_s: float | None = None
    step_s: float | None = None
    pulses: int = 0


def summarise_channels(recording: Recording) -> list[ChannelSummary]:
    channels = []
    for index, channel in enumerate(recording.channels):
        header = header_of(recording, index)
        role = header.role if channel.numeric else "text"
        start = channel.start_s if channel.step_s else None
        name = Verbatim(channel.name) or say("column {name}", name=index + 1)
        unit = header.unit or header.unit_text
        channels.append(ChannelSummary(index + 1, name, unit, role, start_s=start, step_s=channel.step_s))
    for group in recording.groups():
        _survey(recording, group, channels)
    _time_base(channels)
    return channels


def _survey(recording: Recording, group: list[int], channels: list[ChannelSummary]) -> None:
    """Fill in the count, the range and the pulses of a group of channels that are read together."""
    starts: dict[int, list[Array]] = {index: [] for index in group}

    def take(index: int, values: Array) -> None:
        summary = channels[index]
        if values.size:
            summary.minimum = float(values.min(initial=np.inf if summary.minimum is None else summary.minimum))
            summary.maximum = float(values.max(initial=-np.inf if summary.maximum is None else summary.maximum))
            if summary.samples < LOOK_FOR_PULSES_IN:
                starts[index].append(values)
            summary.samples += values.size

    try:
        for block in recording.blocks(group):
            for index, values in zip(group, block, strict=True):
                take(index, values)
    except EmptyCell:
        # Lists end at different rows, and a slower channel leaves cells blank.
        for index in group:
            starts[index] = []
            channels[index].samples = 0
            values = recording.read_with_gaps([index])[0]
            take(index, values[~np.isnan(values)])
            if np.isnan(values[: channels[index].samples]).any():
                count = values.size - channels[index].samples
                recording.notes.append(
                    say("Cells with no reading in {column}: {count}.", column=recording.label(index), count=count)
                )
    for index, parts in starts.items():
        if parts and channels[index].role not in ("time", "error", "amplitude"):
            pulses = _count_pulses(np.concatenate(parts))
            if pulses is not None:
                channels[index].role = "pulses"
                channels[index].pulses = pulses


def _count_pulses(samples: Array) -> int | None:
    """None for a signal that is no train of pulses."""
    clock = np.arange(samples.size, dtype=float)
    levels = find_levels(clock, samples)
    if not levels:
        return None
    # A wrapped angle is regular too, but it does not rest at two levels.
    middle = (levels.low + levels.high) / 2
    between_levels = np.abs(samples - middle) < (levels.high - levels.low) / 4
    if np.mean(between_levels) >= MOST_BETWEEN_LEVELS:
        return None
    return int(crossings(clock, samples, levels)[0].up.sum())


def _time_base(channels: list[ChannelSummary]) -> None:
    """A time column gives its mean step to the channels that have none of their own."""
    clock = next((c for c in channels if c.role == "time" and c.unit in SECONDS and c.samples > 1), None)
    if clock and clock.unit and clock.minimum is not None and clock.maximum is not None:
        scale = SECONDS[clock.unit]
        for channel in channels:
            if channel.step_s is None and channel.samples == clock.samples:
                channel.start_s = clock.minimum * scale
                channel.step_s = (clock.maximum - clock.minimum) * scale / (clock.samples - 1)
