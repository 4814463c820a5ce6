"""LabVIEW's text (LVM) and binary (TDMS) measurement files."""

import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise
from typing import Any

import numpy as np

from gearnorm import (
    ArrayRecording,
    Channel,
    InputError,
    Layout,
    Source,
    TextRecording,
    decode_text,
    from_arrays,
    head_lines,
    say,
)
from gearnorm_instruments.extras import UNIT_KEYS, require

SEGMENT_KEYS = re.compile(
    r"\*\*\*.*|Channels|Samples|Date|Time|Notes|Test_\w+|UUT_\S+|[XY]_Unit_Label|[XY]_Dimension|X0|Delta_X|X_Value"
)
SECONDS = {"": 1, "s": 1, "sec": 1, "seconds": 1, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9, "min": 60}


def _lvm_channel(name: str, own: int, header: dict[str, list[str]], first: bool) -> Channel:
    """`own` is the place of the channel's settings."""

    def setting(key: str) -> str:
        return "".join(header.get(key, [])[own : own + 1])

    scale = SECONDS.get(setting("X_Unit_Label").lower()) if setting("X_Dimension") in ("Time", "") else None
    step, start = (float(setting(key).replace(",", ".") or 0) * (scale or 0) for key in ("Delta_X", "X0"))
    if name != "X_Value":
        return Channel(name, setting("Y_Unit_Label") or None, step or None, start)
    if not scale:
        return Channel((setting("X_Dimension") if first else "") or name, setting("X_Unit_Label") or None)
    return Channel("Time" if first else name, setting("X_Unit_Label") or "s", step or None, start)


def _lvm_layout(lines: list[str], rows: list[list[str]], at: int, delimiter: str, decimal: str | None) -> Layout:
    """`at` is the row of names. The fields start at 1 where the first, for the time, is left empty."""
    header = {row[0]: row for row in rows[:at]}
    stated, mode = ("".join(header.get(key, [])[1:2]) for key in ("Decimal_Separator", "X_Columns"))
    commas = delimiter != "," and "," in "".join(lines[at + 1 : at + 20])
    decimal = decimal or stated or ("," if commas else ".")
    names = rows[at][:-1] if rows[at][-1] in ("Comment", "") else rows[at]
    fields = [place for place, name in enumerate(names) if name != "X_Value" or mode != "No"]
    # A time column's settings are those of the channel after it.
    channels = [_lvm_channel(names[p], p + (names[p] == "X_Value"), header, p == 0) for p in fields]
    fixed = ["X_Unit_Label", "Delta_X"] if mode == "No" else ["X_Unit_Label"]
    return Layout(
        delimiter=delimiter,
        decimal=decimal,
        first_line=at + 1,
        channels=channels,
        fields=fields,
        width=len(names),
        widest=len(names) + 1,  # a row may end with a comment
        passes_over=lambda row: bool(SEGMENT_KEYS.fullmatch(row[0])),
        titles=[
            (n + 1, lines[n])
            for n in range(at)
            if rows[n][0] in ("Notes", "Description", "Project") and any(rows[n][1:])
        ],
        units_key="Y_Unit_Label",
        fixed_keys={key: header[key] for key in fixed if key in header} | {"X_Value": rows[at]},
    )


class _Lvm(TextRecording):
    """Counts the rows of each segment. There may be more than it states, since one header may serve many segments."""

    def parsed(self, parser: Any) -> Iterator[Any]:
        marks = [(0, *line) for line in enumerate(head_lines(self.source)[: self.layout.first_line], 1)]
        rows = 0
        for block in super().parsed(parser):
            marks += [(rows + one.row, one.number, one.text) for one in block.lines if one.text.startswith("Samples")]
            rows += len(block.columns[0] if block.columns else block.words)
            yield block
        marks = [mark for mark in marks if mark[2].startswith(f"Samples{self.layout.delimiter}")]
        for (start, number, text), (end, *_) in pairwise([*marks, (rows, 0, "")]):
            if end - start < (due := max(map(int, re.findall(r"\d{1,18}", text)), default=0)):
                template = "line {number} states {due} samples, but {count} follow, so the file may be cut off"
                self.account.doubt("Samples", say(template, number=number, due=due, count=end - start))


def read_lvm(source: Source) -> TextRecording:
    lines = head_lines(source)
    delimiter = "," if any(line.startswith("Separator,") for line in lines[:20]) else "\t"
    rows = [[field.strip() for field in line.split(delimiter)] for line in lines]
    at = next((number for number, row in enumerate(rows) if row[0] == "X_Value"), None)
    if at is None:
        raise InputError(f"{source.name}: this LVM file has no X_Value line, and so no data. Save it again.")
    layout = _lvm_layout(lines, rows, at, delimiter, source.options.decimal)
    recording = _Lvm(source.name, "LabVIEW LVM", layout.channels, layout, source, details={"decimal": layout.decimal})
    for number, row in enumerate(rows[at + 1 :], at + 2):
        if row[0] == "Notes" or not SEGMENT_KEYS.fullmatch(row[0]):
            words = row[1 if row[0] == "Notes" else layout.width :]
            recording.account.text(say("line {number}", number=number), " ".join(words), among=True)
    if layout.fields[0] and sum(row[0] == "X_Value" for row in rows) > 1:
        template = "{name!s} has several segments and no time column; they were joined with no pause between."
        recording.notes.append(say(template, name=source.name))
    return recording


@contextmanager
def _warnings(library: Any) -> Iterator[list[str]]:
    """What npTDMS would print, since it goes on with raw or cropped values."""
    said: list[str] = []
    handler = library.log.log_manager.console_handler

    def keep(record: logging.LogRecord) -> bool:
        if record.levelno >= logging.WARNING:
            said.append(record.getMessage())
        return False

    library.log.log_manager.set_level(logging.WARNING)
    handler.addFilter(keep)
    try:
        yield said
    finally:
        handler.removeFilter(keep)


class _TdmsChannel:
    """A channel that is read a slice at a time, and refused if its scale cannot be applied."""

    def __init__(self, library: Any, channel: Any, source: Source) -> None:
        self.channel, self.name = channel, source.name
        with _warnings(library) as self.said:
            self.numeric = channel.dtype.kind in "biuf"
            channel[:1]

    def __len__(self) -> int:
        return len(self.channel)

    def __getitem__(self, rows: slice) -> Any:
        if self.said:
            raise InputError(
                f"{self.name}: the scale of {self.channel.name!r} cannot be applied ({self.said[0]}). "
                "Save the channel scaled."
            )
        return self.channel[rows]


def _time_base(properties: Any, earliest: Any) -> tuple[float | None, float]:
    scale = SECONDS.get(str(properties.get("wf_xunit_string", "")).lower())
    if not scale or not (step := properties.get("wf_increment")):
        return None, 0.0
    late = (properties.get("wf_start_time", earliest) - earliest) / np.timedelta64(1, "s") if earliest else 0
    # A lag within the rounding of a time stamp is none.
    return step * scale, properties.get("wf_start_offset", 0.0) * scale + (float(late) if late > 1e-6 else 0)


def _described(items: list[Any]) -> Iterator[str]:
    for item, key, value in ((one, *pair) for one in items for pair in one.properties.items()):
        channel = f"{item.name}: " if hasattr(item, "dtype") else ""
        own = key.startswith(("NI_", "wf_", "name")) or (channel and key.lower() in UNIT_KEYS)
        if isinstance(value, str | float | int) and value != "" and not own:
            yield f"{channel}{key}: {value}"


def _every_unit(source: Source) -> Iterator[str]:
    """Those of all segments. npTDMS keeps only the last value of a property."""
    with source.open() as file:
        block = b""
        while more := file.read(1 << 22):
            block = block[-64:] + more
            for found in re.finditer(rb"(?s)unit_string \0\0\0([\1-\x20])\0\0\0", block):
                if len(text := block[found.end() : found.end() + found[1][0]]) == found[1][0]:
                    yield decode_text(text, "utf-8")  # TDMS allows no other


def read_tdms(source: Source) -> ArrayRecording:
    library = require("nptdms", "npTDMS", "tdms", source)
    with _warnings(library) as said:
        content = library.TdmsFile.open(source.resources.enter_context(source.open()))
    if content.file_status.incomplete_final_segment:
        raise InputError(f"{source.name}: the TDMS file is cut off in its last segment. Copy or record it again.")
    found = [channel for group in content.groups() for channel in group.channels() if len(channel)]
    if not found:
        raise InputError(f"{source.name}: the TDMS file holds no samples. Check that the stand saved it.")
    # LabVIEW writes the start of 1904 for a time that was never set.
    starts = {c.path: t for c in found if (t := c.properties.get("wf_start_time")) and t > np.datetime64("1905")}
    names, channels, arrays = [channel.name for channel in found], list[Channel](), list[Any]()
    for one in found:
        name = one.name if names.count(one.name) == 1 else f"{one.group_name}/{one.name}"
        array = _TdmsChannel(library, one, source)
        if one.dtype.kind == "M":
            stamps = from_arrays(source.name, "", {name: one[:]})
            channels, arrays = [*channels, *stamps.channels], [*arrays, *stamps.arrays]
            continue
        base = _time_base(one.properties, min(starts.values()) if one.path in starts else None)
        about = {key.lower(): value for key, value in one.properties.items()}
        unit = next((str(about[key]) for key in UNIT_KEYS if about.get(key)), None)
        channels.append(Channel(name, unit, *base, array.numeric))
        arrays.append(array)
    recording = ArrayRecording(source.name, "LabVIEW TDMS", channels, arrays)
    for text in _described([content, *content.groups(), *found]):
        recording.account.text(say("property"), text)
    for group in content.groups():
        recording.account.text(say("property"), group.name, listed=False)
    last = {str(value) for one in found for key, value in one.properties.items() if key.endswith("unit_string")}
    for unit in sorted(set(_every_unit(source)) - last):
        recording.account.doubt(unit, say("a channel's unit was {unit!s} earlier in the file", unit=unit))
    for warning in said:
        recording.account.doubt("npTDMS", say("npTDMS warns: {text!s}", text=warning))
    return recording
