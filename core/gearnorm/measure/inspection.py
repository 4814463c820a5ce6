"""``inspect``: what was understood of a file, the flags that would read it, and its layout for a stand file."""

import copy
import os
import re
import shlex
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, ClassVar

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.document import Document, Grid
from gearnorm.base.errors import InputError
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option, plan_entry
from gearnorm.base.output import PathLike
from gearnorm.base.units import HERTZ, NEWTON_METRES, RADIANS, SECONDS
from gearnorm.base.yamlfile import plain_spaces, read_text_file, read_yaml
from gearnorm.measure.channel_choice import Choice, choose, possible_kinds
from gearnorm.measure.kinematic.acquire.pulses.edges import crossings, find_levels
from gearnorm.measure.names import kind_named
from gearnorm.measure.stand_file import StandFile
from gearnorm.reading.columns import header_of, listing, option_for
from gearnorm.reading.opening import open_recording
from gearnorm.reading.options import FileLayout, file_options
from gearnorm.reading.recording import EmptyCell, Recording
from gearnorm.reading.source import Progress
from gearnorm.reading.unused.holding import hold_to, layout_of

LOOK_FOR_PULSES_IN = 1 << 20
# A train of pulses spends less than this share of its time in the middle half between its two levels.
MOST_BETWEEN_LEVELS = 0.15
_CURVES = (("output_angle", "error"), ("input_angle", "error"), ("input_angle", "output_angle"))
KINDS = (*_CURVES, ("order", "amplitude"), ("frequency", "amplitude"), ("error",), ("torque", "output_angle"))
CURVE = "Try: gearnorm check DRIVE FILE {flags!s}. In a plan: {keys!s}."
LOOP = "Try: gearnorm hysteresis FILE {flags!s}. In a plan: {keys!s}."
MOST_DIFFERENCES = 20
_DIFFERS = "The file differs from the layout that the stand file had: {how}."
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
    """`test` is the kind of test that the file was taken for. Where none fits, `no_stand` says why."""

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
    test: str | None = None
    stand: StandFile | None = None
    no_stand: str = ""

    def stand_file(self) -> str:
        """The text of a stand file that holds later files to what was understood of this one."""
        if self.stand is None:
            raise InputError(self.no_stand)
        return self.stand.text()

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
            "test": self.test,
        }

    def document(self) -> Document:
        header = ["#", "Name", "Unit", "Looks like", "Samples", "Least", "Greatest", "Time step, s"]
        rows = [
            [c.position, c.name, c.unit, (c.role or "").replace("_", " "), c.samples, c.minimum, c.maximum, c.step_s]
            for c in self.channels
        ]
        facts = [
            ("Format", self.file_format),
            *([("Test", kind_named(self.test).title)] if self.test else []),
            *((k.replace("_", " ").capitalize(), v if k in _WORDED else Verbatim(v)) for k, v in self.details.items()),
        ]
        unused = [say("Not used: {things}.", things=listed(self.unused, "; "))] if self.unused else []
        grids = [Grid("Channels", "", [header], rows)]
        title = self.name if "sheet" in self.details else Verbatim(self.name)
        return Document(title, facts, grids, [*self.notes, *unused, self.suggestion])


def inspect_file(
    data: Any,
    *,
    progress: Progress | None = None,
    kind: str | None = None,
    channels: Mapping[str, str] | None = None,
    stand: PathLike | None = None,
    **options: Any,
) -> Inspection:
    """Read every channel of a file. `options` are `sheet`, `delimiter`, `decimal`, `encoding`, `skip` and `ignore`.

    What is unused is what the test would leave. Its `kind` and its `channels`, such as ``{"error": "2:arcsec"}``, are
    taken from the headers unless they are given. A `stand` file is the one that the new layout goes into.
    """
    settings = file_options(options).model_dump(exclude_unset=True, exclude={"layout"})
    named = {key.replace("-", "_"): text for key, text in (channels or {}).items()}
    possible = possible_kinds(kind, stand, settings | named)
    given = possible[0].options
    if "ignore" in settings and stand:
        saved = possible_kinds(kind, stand, {})[0].options.ignore
        settings["ignore"] = tuple(dict.fromkeys([*saved, *settings["ignore"]]))
    # The layout is left out, so that all is shown which a person is asked to confirm.
    reading = given.model_copy(update={"layout": None, "ignore": settings.get("ignore", given.ignore)})
    roles = possible[0].kind.channels if len(possible) == 1 else ()

    with open_recording(data, reading, progress, roles) as recording:
        summaries = _summaries(recording)
        choice = choose(recording, possible)
        if named and choice.fault:
            raise choice.fault
        # What looks like pulses is counted only once the user has named it, whatever its header.
        has_pulses = any(channel.pulses for channel in summaries) and not (kind or choice.named())
        is_understood = not has_pulses and bool(choice.columns or (kind and not choice.kind.channels))
        if is_understood and choice.columns:
            _use_only(recording, choice)
        layout = layout_of(recording, set(recording.account.used), given.layout) if is_understood else None
        if given.layout and (differences := hold_to(given.layout, _with_own_account(recording))):
            recording.notes.append(say(_DIFFERS, how=listed(differences, "; ", most=MOST_DIFFERENCES)))
    return Inspection(
        name=recording.name,
        file_format=recording.format,
        details=recording.details,
        channels=summaries,
        suggestion=_with_units(_suggestion(summaries)),
        notes=list(dict.fromkeys(recording.notes)),
        input_paths=(os.fspath(data),) if isinstance(data, str | os.PathLike) else (),
        unused=recording.unused,
        unsettled=recording.unsettled,
        test=choice.kind.name if layout else None,
        stand=_stand_file(recording, choice, layout, settings, stand) if layout else None,
        no_stand="" if layout else _why_no_stand(recording, choice),
    )


def _summaries(recording: Recording) -> list[ChannelSummary]:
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


def _use_only(recording: Recording, choice: Choice) -> None:
    """Count as used only the channels that the test would take."""
    account = recording.account
    account.used = {column.index for column in choice.columns.values()}
    account.units = {choice.columns[role].index: choice.columns[role].unit or "" for role in choice.roles}
    account.spectrum = account.spectrum or "amplitude" in choice.roles


def _with_own_account(recording: Recording) -> Recording:
    """A copy, in whose account a layout may settle doubts without hiding them from this one."""
    other = copy.copy(recording)
    other.account = copy.deepcopy(recording.account)
    return other


def _stand_file(
    recording: Recording, choice: Choice, layout: FileLayout, settings: Mapping[str, Any], stand: PathLike | None
) -> StandFile:
    account = recording.account
    warnings = [why for name, why in account.doubts.items() if not account.ignores(name)]
    if stand is None:
        return StandFile(choice.channels(), layout, settings, warnings)
    replaced = choice.spellings()
    entries = read_yaml(Path(stand)).data
    grouped = entries.get("channels") or {}
    others = {key: value for key, value in grouped.items() if key not in replaced}
    earlier = plain_spaces(read_text_file(Path(stand))).replace("\r\n", "\n")
    return StandFile(choice.channels() | others, layout, settings, warnings, earlier, entries, replaced)


def _why_no_stand(recording: Recording, choice: Choice) -> str:
    if choice.fault and choice.named():
        return choice.fault.message
    return say(
        "{name!s}: the headers do not say which of the columns are to be read ({columns}). Name each with {channel}. "
        "The roles of a {kind!s} test are {roles!s}; {other} names another test.",
        name=recording.name,
        columns=listing(recording),
        channel=Option("channels", "ROLE=COLUMN:UNIT", flag="--channel"),
        kind=choice.kind.name,
        roles=", ".join(choice.keys()),
        other=Option("kind"),
    )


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


def _with_units(advice: str) -> str:
    """A unit that the file does not state is never guessed, so the advice lists those to choose from."""
    if ":UNIT" not in advice:
        return advice
    choices = say(
        "UNIT is one of {angles!s} for an angle, or of {torques!s} for a torque.",
        angles=", ".join(RADIANS),
        torques=", ".join(NEWTON_METRES),
    )
    return listed([advice, choices], " ")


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
        loop = [Option("torque", "COLUMN:UNIT"), Option("angle", "COLUMN:UNIT")]
        return say(LOOP, flags=" ".join(loop), keys=plan_entry(loop))
    first, second = [*(c.position for c in channels if c.role not in ("time", "text")), "N", "M"][:2]
    curve = [Option("output_angle", f"{first}:UNIT"), Option("error", f"{second}:UNIT")]
    counts = [Option("input_angle", f"{first}:COUNTS"), Option("output_angle", f"{second}:COUNTS")]
    loop = [Option("torque", f"{first}:UNIT"), Option("angle", f"{second}:UNIT")]
    return say(
        "The headers do not say what the columns are. Name them by position: for a curve, gearnorm check DRIVE FILE "
        "{curve!s}, or {counts!s} for counts; for a loop, gearnorm hysteresis FILE {loop!s}. In a plan: {keys!s}.",
        curve=" ".join(curve),
        counts=" ".join(counts),
        loop=" ".join(loop),
        keys=f"{plan_entry(curve)} / {plan_entry(loop)}",
    )
