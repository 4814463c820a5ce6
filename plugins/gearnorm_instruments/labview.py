"""LabVIEW's text (LVM) and binary (TDMS) measurement files."""

import logging
import re
from dataclasses import dataclass
from typing import Any

from gearnorm import ArrayRecording, Channel, InputError, Layout, Reader, Source, TextRecording, head_lines, say
from gearnorm_instruments.extras import require

SEGMENT_KEYS = re.compile(
    r"\*\*\*.*|Channels|Samples|Date|Time|Notes|Test_\w+|UUT_\S+|[XY]_Unit_Label|[XY]_Dimension|X0|Delta_X|X_Value"
)


def read_lvm(source: Source) -> TextRecording:
    lines = head_lines(source)
    delimiter = "," if any(line.startswith("Separator,") for line in lines[:20]) else "\t"
    rows = [[field.strip() for field in line.split(delimiter)] for line in lines]
    at = next((number for number, row in enumerate(rows) if row[0] == "X_Value"), None)
    if at is None:
        raise InputError(f"{source.name}: this LVM file has no X_Value line, and so no data. Save it again.")
    header = {row[0]: row for row in rows[:at]}

    def setting(key: str, place: int = 1) -> str:
        row = header.get(key, [])
        return row[place] if place < len(row) else ""

    def number(key: str, place: int) -> float:
        return float(setting(key, place).replace(",", ".") or 0)

    sample = "".join(lines[at + 1 : at + 20])
    decimal = (
        source.options.decimal or setting("Decimal_Separator") or ("," if delimiter != "," and "," in sample else ".")
    )
    mode = setting("X_Columns")
    names = rows[at][:-1] if rows[at][-1] in ("Comment", "") else rows[at]
    channels: list[Channel] = []
    fields: list[int] = []
    for place, name in enumerate(names):
        # With a time column for each channel, a channel's settings stand one field to the left of its own.
        own = place + 1 if name == "X_Value" else place
        timed = setting("X_Dimension", own) in ("Time", "")
        base = (number("Delta_X", own) or None, number("X0", own)) if timed else (None, 0.0)
        if name != "X_Value":
            channels.append(Channel(name, setting("Y_Unit_Label", own) or None, *base))
        elif mode != "No":
            first_clock = timed and not fields
            channels.append(
                Channel(
                    "Time" if first_clock else name, setting("X_Unit_Label", own) or ("s" if timed else None), *base
                )
            )
        else:
            continue
        fields.append(place)
    layout = Layout(
        delimiter,
        decimal,
        at + 1,
        channels,
        fields,
        len(names),
        len(names) + 1,
        passes_over=lambda row: bool(SEGMENT_KEYS.fullmatch(row[0])),
    )
    recording = TextRecording(source.name, "LabVIEW LVM", channels, layout, source, details={"decimal": decimal})
    if mode == "No" and sum(row[0] == "X_Value" for row in rows) > 1:
        recording.notes.append(
            say(
                "{name} has several segments and no time column; they were joined with no pause between.",
                name=source.name,
            )
        )
    return recording


@dataclass(frozen=True)
class _TdmsChannel:
    """Opens the file for each slice, so that a long channel is never in memory whole."""

    library: Any
    source: Source
    path: tuple[str, str]
    length: int

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, rows: slice) -> Any:
        with self.source.open() as file:
            return self.library.TdmsFile.open(file)[self.path[0]][self.path[1]][rows]


def read_tdms(source: Source) -> ArrayRecording:
    library = require("nptdms", "npTDMS", "tdms", source)
    library.log.log_manager.set_level(logging.ERROR)
    with source.open() as file:
        content = library.TdmsFile.open(file)
        if content.file_status.incomplete_final_segment:
            raise InputError(f"{source.name}: the TDMS file is cut off in its last segment. Copy or record it again.")
        found = [channel for group in content.groups() for channel in group.channels() if len(channel)]
        if not found:
            raise InputError(f"{source.name}: the TDMS file holds no samples. Check that the stand saved it.")
        names = [channel.name for channel in found]
        channels = [
            Channel(
                channel.name if names.count(channel.name) == 1 else f"{channel.group_name}/{channel.name}",
                channel.properties.get("unit_string") or None,
                channel.properties.get("wf_increment"),
                channel.properties.get("wf_start_offset", 0.0),
                channel.dtype.kind in "biuf",
            )
            for channel in found
        ]
        arrays = [_TdmsChannel(library, source, (c.group_name, c.name), len(c)) for c in found]
    return ArrayRecording(source.name, "LabVIEW TDMS", channels, arrays)


READERS = [
    Reader("LabVIEW LVM", lambda source: b"LabVIEW Measurement" in source.head[:60].replace(b"\0", b""), read_lvm),
    Reader("LabVIEW TDMS", lambda source: source.head.startswith(b"TDSm"), read_tdms),
]
