"""Pitch readings from a typed list or a table, in the order of the teeth."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from gearnorm import Columns, InputError, Option, Recording, open_recording, say

MICROMETRES = {"um": 1, "mm": 1000, "inch": 25400, "thou": 25.4, "uin": 0.0254}
_TOOTH = r"(?i)(?:tooth|teeth|pitch|zahn|зуба?|шага?|no|nr|n|k|i|z|num(?:ber)?|nummer|index|номер|[\s_.#№-])+"


@dataclass(frozen=True)
class Readings:
    """`column` is the header, or else the position, of the column that was read.

    `cumulative` says that the header calls the readings summed.
    """

    values_um: list[float]
    column: str | None = None
    notes: list[str] = field(default_factory=list)
    unsettled: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    cumulative: bool = False


def read_pitches(source: str, channel: str | None = None, ignore: Sequence[str] | None = None) -> Readings:
    if re.fullmatch(r"(\s*[-+]?[0-9]+(\.[0-9]+)?\s*,)+\s*[-+]?[0-9]+(\.[0-9]+)?\s*(um|µm)", source):
        return Readings([float(number) for number in source[:-2].split(",")])
    if re.fullmatch(r"[-+0-9., ]+,[-+0-9. ]+", source):
        raise InputError("the pitch readings have no unit. Give them in micrometres, and end the list with um.")
    with open_recording(source, {"ignore": ignore}) as recording:
        found = _from_table(recording, channel)
    return replace(
        found,
        notes=[*dict.fromkeys(recording.notes), *found.notes],
        unsettled=recording.unsettled,
        unused=recording.unused,
    )


def _from_table(recording: Recording, channel: str | None) -> Readings:
    headers = {
        index: Columns(recording, {"any": str(index + 1)})["any"].header
        for index, one in enumerate(recording.channels)
        if one.numeric
    }
    column = Columns(recording, {"pitch_column": channel})["pitch_column"] if channel else None
    bare = [index for index, header in headers.items() if not header.unit and not (column and column.index == index)]
    counters = [index for index in bare if re.fullmatch(_TOOTH, headers[index].label)]
    # Under any other name, a first column numbers the teeth if it holds a run of whole numbers.
    if 0 in bare and 0 not in counters and len(headers) > 1 and not _fault(recording.read([0])[0].tolist()):
        counters.insert(0, 0)
    if column is None:
        meant = [n for n, header in headers.items() if n not in counters and header.unit in (None, *MICROMETRES)]
        meant = [n for n in meant if not recording.account.ignores(str(n + 1), headers[n].label)]
        if len(meant) != 1:
            fault = f"{' and '.join(map(recording.label, meant[:3]))} could each be" if meant else "no column holds"
            raise InputError(
                "{name!s}: {fault} the pitch readings. Name one with {pitch_column}.",
                name=recording.name,
                fault=fault,
                pitch_column=Option("pitch_column", "COLUMN:UNIT"),
            )
        column = Columns(recording, {"pitch_column": str(meant[0] + 1)})["pitch_column"]
    scale = column.scale(MICROMETRES)
    values = [float(value) * scale for value in recording.read([column.index])[0]]
    notes = []
    if counters:
        tooth = max((index for index in counters if index < column.index), default=counters[0])
        teeth = recording.read([tooth, column.index])[0].tolist()
        if wrong := _fault(teeth):
            raise InputError(f"{recording.name}: {recording.label(tooth)} {wrong}. Give one row for each tooth.")
        values = [value for _, value in sorted(zip(teeth, values, strict=True))]
        notes = [say("The readings were put in the order of {column}.", column=recording.label(tooth))] * (
            teeth != sorted(teeth)
        )
    name = recording.channels[column.index].name or str(column.index + 1)
    summed = "cumulative" in column.header.meanings
    notes += [say("The header says that the readings are cumulative, and they were taken so.")] * summed
    return Readings(values, name, notes, cumulative=summed)


def _fault(teeth: Sequence[float]) -> str | None:
    """What keeps these from being the numbers of a wheel's teeth, in any order."""
    for due, tooth in enumerate(sorted(teeth), int(min(teeth))):
        if tooth % 1:
            return f"holds {tooth:g}, which is no tooth's number"
        if tooth != due:
            return f"has tooth {tooth:g} twice" if tooth < due else f"lacks tooth {due}"
    return None
