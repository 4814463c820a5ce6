"""``inspect``: what was understood of a file, and the flags that would read it."""

import os
import re
import shlex
from dataclasses import asdict, dataclass, field
from typing import Any, ClassVar

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.document import Document, Grid
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option, plan_entry
from gearnorm.base.units import HERTZ, NEWTON_METRES, RADIANS, SECONDS
from gearnorm.measure.kinematic.acquire.pulses.edges import crossings, find_levels
from gearnorm.measure.kinematic.acquire.readings import run_columns
from gearnorm.reading.columns import header_of, is_ignored, option_for
from gearnorm.reading.columns.directions import marking_columns
from gearnorm.reading.opening import open_recording
from gearnorm.reading.recording import EmptyCell, Recording
from gearnorm.reading.source import Progress

LOOK_FOR_PULSES_IN = 1 << 20
# A train of pulses spends less than this share of its time in the middle half between its two levels.
MOST_BETWEEN_LEVELS = 0.15
_CURVES = (("output_angle", "error"), ("input_angle", "error"), ("input_angle", "output_angle"))
KINDS = (*_CURVES, ("order", "amplitude"), ("frequency", "amplitude"), ("error",), ("torque", "output_angle"))
CURVE = "Try: gearnorm check DRIVE FILE {flags!s}. In a plan: {keys!s}."
LOOP = "Try: gearnorm hysteresis FILE {flags!s}. In a plan: {keys!s}."
_WORDED = ("delimiter", "shape")  # the other details are the file's own text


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


@dataclass(frozen=True)
class Inspection(InNotebook):
    kind: ClassVar[str] = "inspection"
    name: str
    file_format: str
    details: dict[str, str]
    channels: list[ChannelSummary]
    suggestion: str
    notes: list[str]
    input_paths: tuple[str, ...] = ()
    unused: list[str] = field(default_factory=list)
    unsettled: list[str] = field(default_factory=list)

    def to_dict(self) -> dict[str, Any]:
        timed = next((channel for channel in self.channels if channel.step_s), None)
        return {
            "format": 1,
            "file": self.name,
            "file_format": self.file_format,
            "details": self.details,
            "rows": max(channel.samples for channel in self.channels),
            "time_base": timed
            and {"start_s": timed.start_s, "step_s": timed.step_s, "rate_hz": 1 / (timed.step_s or 1)},
            "channels": [asdict(channel) for channel in self.channels],
            "suggestion": self.suggestion,
            "notes": self.notes,
            "unused": self.unused,
            "unsettled": self.unsettled,
        }

    def document(self) -> Document:
        header = ["#", "Name", "Unit", "Looks like", "Samples", "Least", "Greatest", "Time step, s"]
        rows = [
            [c.position, c.name, c.unit, (c.role or "").replace("_", " "), c.samples, c.minimum, c.maximum, c.step_s]
            for c in self.channels
        ]
        facts = [
            ("Format", self.file_format),
            *((k.replace("_", " ").capitalize(), v if k in _WORDED else Verbatim(v)) for k, v in self.details.items()),
        ]
        unused = [say("Not used: {things}.", things=listed(self.unused, "; "))] if self.unused else []
        grids = [Grid("Channels", "", [header], rows)]
        title = self.name if "sheet" in self.details else Verbatim(self.name)
        return Document(title, facts, grids, [*self.notes, *unused, self.suggestion])


def inspect_file(data: Any, *, progress: Progress | None = None, **options: Any) -> Inspection:
    """Read every channel of a file. `options` are `sheet`, `delimiter`, `decimal`, `encoding`, `skip` and `ignore`.

    What is unused is what a check would leave, going by the headers.
    """
    with open_recording(data, options, progress) as recording:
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
        _as_a_check_would(recording, channels)
    paths = (os.fspath(data),) if isinstance(data, str | os.PathLike) else ()
    return Inspection(
        name=recording.name,
        file_format=recording.format,
        details=recording.details,
        channels=channels,
        suggestion=_suggestion(channels),
        notes=list(dict.fromkeys(recording.notes)),
        input_paths=paths,
        unused=recording.unused,
        unsettled=recording.unsettled,
    )


def _as_a_check_would(recording: Recording, channels: list[ChannelSummary]) -> None:
    """Count as used only the channels that a check would take. Where the headers do not say, any may be."""
    roles = _roles(channels)
    if not roles or any(channel.pulses for channel in channels):
        return
    account = recording.account
    fitting = [index for index, channel in enumerate(channels) if channel.role in roles]
    headers = {index: header_of(recording, index) for index in fitting if not is_ignored(recording, index)}
    # A header that fits only loosely yields to a plain one of the same role.
    plain = {header.role for header in headers.values() if not header.loose}
    account.guessed = {index for index, header in headers.items() if not (header.loose and header.role in plain)}
    clocks = {index for index, channel in enumerate(channels) if channel.role == "time"}
    marks = {index for index in (*marking_columns(recording), *run_columns(recording)) if index is not None}
    account.used = account.guessed | clocks | marks
    account.units = {index: channels[index].unit or "" for index in account.guessed}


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


def _word(channel: ChannelSummary) -> str:
    plain = re.fullmatch(r"[^\W\d]\w*", channel.name)
    return channel.name if plain else str(channel.position)


def _roles(channels: list[ChannelSummary]) -> tuple[str, ...]:
    """Those of the first kind of input that the headers show."""
    shown = {channel.role for channel in channels}
    return next((roles for roles in KINDS if shown.issuperset(roles)), ())


def _pulse_options(pulsed: list[ChannelSummary]) -> list[Option]:
    slow = [c for c in pulsed if c.pulses <= 1.02 * pulsed[0].pulses + 1]
    shafts = {"output": slow[:2], "input": [c for c in pulsed if c not in slow][:2]}
    options = []
    for shaft, group in shafts.items():
        if group:
            signals = ",".join(_word(c) for c in sorted(group, key=lambda c: c.position))
            options.append(Option(f"{shaft}_pulses", f"{signals}:LINES"))
    if pulsed[0].step_s is None and not shafts["input"]:
        options.append(Option("rate", "HZ"))
    return options


def _role_options(channels: list[ChannelSummary], roles: tuple[str, ...]) -> list[Option]:
    options = []
    for role in roles:
        channel = next(channel for channel in channels if channel.role == role)
        unit = channel.unit if channel.unit in (*RADIANS, "um", *HERTZ, *NEWTON_METRES) else "UNIT"
        name = shlex.quote(_word(channel))
        column = name if role == "order" else f"{name}:{unit}"
        is_a_loops_angle = "torque" in roles and role == "output_angle"
        options.append(Option("angle", column) if is_a_loops_angle else option_for(role, column))
    timed = roles == ("error",) and any(channel.step_s for channel in channels)
    if "frequency" in roles or timed:
        options.append(Option("speed_rpm", "RPM"))
    elif roles == ("error",):
        options.append(Option("revolutions", "N"))
    return options


def _suggestion(channels: list[ChannelSummary]) -> str:
    """It spells out a command and a plan's entry side by side, so each option is written as plain text."""
    if pulsed := sorted((c for c in channels if c.pulses), key=lambda channel: channel.pulses):
        return say(
            "Try: gearnorm check DRIVE FILE {flags!s} (LINES per revolution; the slower signal is taken "
            "for the output; write A-B for a differential pair).",
            flags=" ".join(_pulse_options(pulsed)),
        )
    if roles := _roles(channels):
        options = _role_options(channels, roles)
        flags = " ".join(options)
        if "torque" in roles or ":UNIT" in flags:
            return say(LOOP if "torque" in roles else CURVE, flags=flags, keys=plan_entry(options))
        return say("Try: gearnorm check DRIVE FILE {flags!s} (the headers already say this).", flags=flags)
    if any(channel.role == "torque" or "torque" in channel.name.casefold() for channel in channels):
        loop = [Option("torque", "COLUMN:Nm"), Option("angle", "COLUMN:UNIT")]
        return say(LOOP, flags=" ".join(loop), keys=plan_entry(loop))
    first, second = [*(c.position for c in channels if c.role not in ("time", "text")), "N", "M"][:2]
    curve = [Option("output_angle", f"{first}:deg"), Option("error", f"{second}:arcsec")]
    counts = [Option("input_angle", f"{first}:4096"), Option("output_angle", f"{second}:4096")]
    loop = [Option("torque", f"{first}:Nm"), Option("angle", f"{second}:arcmin")]
    return say(
        "The headers do not say what the columns are. Name them by position: for a curve, gearnorm check DRIVE FILE "
        "{curve!s}, or {counts!s} for counts; for a loop, gearnorm hysteresis FILE {loop!s}. In a plan: {keys!s}.",
        curve=" ".join(curve),
        counts=" ".join(counts),
        loop=" ".join(loop),
        keys=f"{plan_entry(curve)} / {plan_entry(loop)}",
    )
