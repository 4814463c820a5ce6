"""``inspect``: what was understood of a file, the flags that would read it, and its layout for a stand file."""

import copy
import os
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from gearnorm.base.document import Document, Grid
from gearnorm.base.errors import InputError
from gearnorm.base.messages import Verbatim, listed, say
from gearnorm.base.notebook import InNotebook
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike
from gearnorm.base.yamlfile import plain_spaces, read_text_file, read_yaml
from gearnorm.measure.channel_choice import Choice, choose, possible_kinds
from gearnorm.measure.channel_summary import ChannelSummary, summarise_channels
from gearnorm.measure.names import kind_named
from gearnorm.measure.stand_file import StandFile
from gearnorm.measure.suggested_command import suggested_command
from gearnorm.reading.columns import listing
from gearnorm.reading.opening import open_recording
from gearnorm.reading.options import FileLayout, file_options
from gearnorm.reading.recording import Recording
from gearnorm.reading.source import Progress
from gearnorm.reading.unused.holding import hold_to, layout_of

MOST_DIFFERENCES = 20
_DIFFERS = "The file differs from the layout that the stand file had: {how}."
_WORDED = ("delimiter", "shape")  # the other details are the file's own text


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
        summaries = summarise_channels(recording)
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
        suggestion=suggested_command(summaries),
        notes=list(dict.fromkeys(recording.notes)),
        input_paths=(os.fspath(data),) if isinstance(data, str | os.PathLike) else (),
        unused=recording.unused,
        unsettled=recording.unsettled,
        test=choice.kind.name if layout else None,
        stand=_stand_file(recording, choice, layout, settings, stand) if layout else None,
        no_stand="" if layout else _why_no_stand(recording, choice),
    )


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
