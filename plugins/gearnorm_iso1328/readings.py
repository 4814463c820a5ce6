"""Pitch readings from a typed list or a table, in the order of the teeth."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from gearnorm import Columns, InputError, Option, Recording, open_recording, say

MICROMETRES = {"um": 1, "mm": 1000, "inch": 25400, "thou": 25.4, "uin": 0.0254}
# µm. No wheel's readings span so little, so a unit that makes them do so was mistyped.
MIN_SPAN_UM = 0.5
_TOOTH = r"(?i)(?:tooth|teeth|pitch|zahn|зуба?|шага?|no|nr|n|k|i|z|num(?:ber)?|nummer|index|номер|[\s_.#№-])+"
# ISO 1328-1 writes a cumulative pitch deviation with a capital, as Fp or Fpk, and a single one as fp or fpt.
_SUMMED_SYMBOL = r"(?<![^\W_])F_?p[kir]?(?![^\W\d_])"
# AGMA calls a cumulative one the index error.
_SUMMED_WORDS = r"(?i)(?<![^\W_])(?:index|position)(?![^\W_])"
_SINGLE = r"(?<![^\W_])f_?p[tir]?(?![^\W\d_])|(?i:single|einzel)"
# The difference between adjacent pitches is fu.
_DIFFERENCE = r"(?<![^\W_])f_?ui?(?![^\W\d_])|(?i:adjacent.*difference|teilungssprung)"
_PITCH_SYMBOL = r"(?<![^\W_])[Ff]_?p[ktir]?(?![^\W\d_])"
_CAPITALS_ONLY = r"(?<![^\W_])F_?P(?![^\W\d_])"
_FLANK = (
    r"(?i)(?<![^\W_])(?:left|right|[lr]f?|drive|coast|links?|linke|rechts?|rechte|лев\w*|прав\w*)(?![^\W_])|flank|左|右"
)


@dataclass(frozen=True)
class Readings:
    """`column` is the header, or else the position, of the column that was read.

    `cumulative` says that the header calls the readings summed, and `single` that it calls them single pitches.
    `others` are the further columns of the same file, such as the other flank's.
    """

    values_um: list[float]
    column: str | None = None
    notes: list[str] = field(default_factory=list)
    unsettled: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    cumulative: bool = False
    others: list["Readings"] = field(default_factory=list)
    single: bool = False


def read_pitches(
    source: str, channel: str | Sequence[str] | None = None, ignore: Sequence[str] | None = None
) -> Readings:
    """`channel` names the column of a table, or one for each flank."""
    if re.fullmatch(r"(\s*[-+]?[0-9]+(\.[0-9]+)?\s*,)+\s*[-+]?[0-9]+(\.[0-9]+)?\s*(um|µm)", source):
        return Readings([float(number) for number in source[:-2].split(",")])
    if re.fullmatch(r"[-+0-9., ]+,[-+0-9. ]+", source):
        raise InputError("the pitch readings have no unit. Give them in micrometres, and end the list with um.")
    with open_recording(source, {"ignore": ignore}) as recording:
        first, *others = _from_table(recording, [channel] if isinstance(channel, str) else channel or [])
    return replace(
        first,
        notes=list(dict.fromkeys(recording.notes)),
        unsettled=recording.unsettled,
        unused=recording.unused,
        others=others,
    )


def _from_table(recording: Recording, channels: Sequence[str]) -> list[Readings]:
    headers = {
        index: Columns(recording, {"any": str(index + 1)})["any"].header
        for index, one in enumerate(recording.channels)
        if one.numeric
    }
    columns = [_column(recording, channel) for channel in channels]
    named = {column.index for column in columns}
    bare = [index for index, header in headers.items() if not header.unit and index not in named]
    counters = [index for index in bare if re.fullmatch(_TOOTH, headers[index].label)]
    # Under any other name, a first column numbers the teeth if it holds a run of whole numbers.
    if 0 in bare and 0 not in counters and len(headers) > 1 and not _fault(recording.read([0])[0].tolist()):
        counters.insert(0, 0)
    others = [
        index
        for index, header in headers.items()
        if index not in (*counters, *named)
        and header.unit in (None, *MICROMETRES)
        and not recording.account.ignores(str(index + 1), header.label)
    ]
    flanks = [index for index in others if re.search(_FLANK, recording.channels[index].name)]
    named_as_pitches = [index for index in others if re.search(_PITCH_SYMBOL, recording.channels[index].name)]
    if columns:
        for index in flanks:
            reason = say(
                "{column} may hold a flank that was not judged; name it with {pitch_column} too, or with {ignore}",
                column=recording.label(index),
                pitch_column=Option("pitch_column"),
                ignore=Option("ignore"),
            )
            recording.unsettled.append(reason)
    elif len(others) == 1 or (others and others in (flanks, named_as_pitches)):
        columns = [_column(recording, str(index + 1)) for index in others]
    else:
        fault = f"{' and '.join(map(recording.label, others[:3]))} could each be" if others else "no column holds"
        raise InputError(
            "{name!s}: {fault} the pitch readings. Name one for each flank with {pitch_column}.",
            name=recording.name,
            fault=fault,
            pitch_column=Option("pitch_column", "COLUMN:UNIT"),
        )
    return [one for column in columns for one in _from_column(recording, column, counters)]


def _column(recording: Recording, channel: str) -> Any:
    return Columns(recording, {"pitch_column": channel})["pitch_column"]


def _by_tooth(recording: Recording, column: Any, counters: Sequence[int]) -> list[list[float]]:
    """A column's readings in the order of the teeth. The nearest of the `counters` to its left numbers them.

    A last row that reads the first tooth again gives a second set, since either reading of that tooth may be right.
    """
    scale = column.scale(MICROMETRES)
    values = [float(value) * scale for value in recording.read([column.index])[0]]
    if not counters:
        return [values]
    tooth = max((index for index in counters if index < column.index), default=counters[0])
    teeth = recording.read([tooth, column.index])[0].tolist()
    sets = [values]
    if len(teeth) > 2 and teeth[-1] == teeth[0]:
        teeth, sets = teeth[:-1], [values[:-1], [values[-1], *values[1:-1]]]
    if wrong := _fault(teeth):
        raise InputError(f"{recording.name}: {recording.label(tooth)} {wrong}. Give one row for each tooth.")
    if teeth != sorted(teeth):
        recording.notes.append(say("The readings were put in the order of {column}.", column=recording.label(tooth)))
    return [[value for _, value in sorted(zip(teeth, one, strict=True))] for one in sets]


def _from_column(recording: Recording, column: Any, counters: Sequence[int]) -> list[Readings]:
    sets = _by_tooth(recording, column, counters)
    values = sets[0]
    name = recording.channels[column.index].name or str(column.index + 1)
    says_single = bool(re.search(_SINGLE, name))
    says_index = bool(re.search(_SUMMED_WORDS, name)) and not says_single and "adjacent" not in name.lower()
    summed = "cumulative" in column.header.meanings or bool(re.search(_SUMMED_SYMBOL, name)) or says_index
    if summed:
        recording.notes.append(say("The header says that the readings are cumulative, and they were taken so."))
    elif re.search(_CAPITALS_ONLY, name):
        reason = say(
            "{column} may be cumulative or single pitch; write Fp or fp in its header",
            column=recording.label(column.index),
        )
        recording.unsettled.append(reason)
    if re.search(_DIFFERENCE, name):
        reason = say(
            "{column} holds the differences between adjacent pitches; give the pitches themselves, headed fp",
            column=recording.label(column.index),
        )
        recording.unsettled.append(reason)
    if column.unit != column.header.unit and max(values) - min(values) < MIN_SPAN_UM:
        reason = say(
            "the readings span under 0.5 µm, too little to be true; check the unit given to {pitch_column}, or write "
            "it in the file's header",
            pitch_column=Option("pitch_column"),
        )
        recording.unsettled.append(reason)
    return [Readings(one, name, cumulative=summed, single=says_single and not summed) for one in sets]


def _fault(teeth: Sequence[float]) -> str | None:
    """What keeps these from being the numbers of a wheel's teeth, in any order."""
    for due, tooth in enumerate(sorted(teeth), int(min(teeth))):
        if tooth % 1:
            return f"holds {tooth:g}, which is no tooth's number"
        if tooth != due:
            return f"has tooth {tooth:g} twice" if tooth < due else f"lacks tooth {due}"
    return None
