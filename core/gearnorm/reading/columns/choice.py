"""Which column of a recording plays which role, and in what unit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.messages import say
from gearnorm.base.units import MICROMETRES, RADIANS, SECONDS, TURN, canonical_unit, radians_per
from gearnorm.base.words import meanings, phrase
from gearnorm.reading.headers import Header, parse_header
from gearnorm.reading.recording import Recording

_ANGLES = ("angle", "backward_angle")


def flag(role: str) -> str:
    return "--" + {"backward_error": "error", "backward_angle": "output-angle"}.get(role, role).replace("_", "-")


def header_of(recording: Recording, index: int) -> Header:
    channel = recording.channels[index]
    header = parse_header(channel.name, channel.unit)
    return replace(header, role="time", unit=channel.unit) if channel.clock else header


def is_ignored(recording: Recording, index: int) -> bool:
    if not recording.account.ignored:
        return False
    return recording.account.ignores(str(index + 1), recording.channels[index].name, header_of(recording, index).label)


def column_key(recording: Recording, index: int) -> str:
    """The shortest way to name a column."""
    labels = [header_of(recording, n).label.casefold() for n in range(len(recording.channels))]
    own = header_of(recording, index).label
    return own if own and labels.count(own.casefold()) == 1 and not own.isdecimal() else str(index + 1)


def clock_columns(recording: Recording) -> list[int]:
    """The time columns. The time of day, or a time with no unit, counts only where there is no better."""
    found = [
        (channel.clock + 2 * (header.unit not in SECONDS), index)
        for index, channel in enumerate(recording.channels)
        if channel.numeric and (header := header_of(recording, index)).role == "time"
        if not is_ignored(recording, index)
    ]
    return [index for rank, index in found if rank == min(found)[0]]


def clock_of(recording: Recording, index: int) -> int | None:
    """A channel's own time column: that of its shaft, the nearest before it or, if the table ends with one, after."""
    if not (clocks := clock_columns(recording)):
        return None
    shaft = header_of(recording, index).meanings & {"input", "output"}
    if len(named := [n for n in clocks if header_of(recording, n).meanings & shaft]) == 1:
        return named[0]
    firsts = [n for n in clocks if n - 1 not in clocks]
    if len(firsts) > 1 and firsts[0] > 0 and clocks[-1] == len(recording.channels) - 1:
        return next((n for n in firsts if n > index), firsts[-1])
    return next((n for n in reversed(firsts) if n < index), firsts[0] if firsts else None)


def listing(recording: Recording) -> str:
    names = [f"{n} {quoted(c.name)}" if c.name else str(n) for n, c in enumerate(recording.channels[:8], 1)]
    return ", ".join(names) + ", …" * (len(recording.channels) > 8)


def find_column(recording: Recording, text: str) -> int | None:
    """A column by its whole header, by its header less the unit, or by its position from 1."""
    wanted = text.strip().casefold()
    names = [channel.name.casefold() for channel in recording.channels]
    labels = [header_of(recording, index).label.casefold() for index in range(len(names))]
    if wanted.isdecimal() and 1 <= int(wanted[:9]) <= len(names):
        return int(wanted) - 1
    exact = [channel.name for channel in recording.channels]
    for known, word in (
        (exact, text.strip()),
        (names, wanted),
        (labels, wanted),
        ([n.rpartition("/")[2] for n in names], wanted),
    ):
        found = [index for index, name in enumerate(known) if name == word and name]
        if len(found) > 1:
            places = " and ".join(str(index + 1) for index in found[:4])
            raise InputError(f"{recording.name}: columns {places} are all named {quoted(text)}. Give the position.")
        if found:
            return found[0]
    return None


def no_column(recording: Recording, text: str) -> InputError:
    names = [channel.name for channel in recording.channels if channel.name]
    near = suggest(text, names)
    cure = near if near.startswith("Did") else f"Its columns are {listing(recording)}."
    return InputError(f"{recording.name}: there is no column {quoted(text)}. {cure}")


def first_numbers(recording: Recording, index: int) -> Array:
    """A sample of a column's first block, without its gaps and units, or else a zero. It does not count as used."""
    cells = next(recording.word_blocks(index), [])
    found = (re.search(r"\d+[.,]?\d*(?:[eE][-+]?\d\d?)?", cell) for cell in cells[:: len(cells) // 2000 | 1])
    return np.array([float(one[0].replace(",", ".")) for one in found if one] or [0])


def _sixtieth(header: Header) -> int:
    """0 for a header that may be of degrees, 1 for minutes, 2 for seconds, and −2 for any other."""
    said = header.unit or header.unit_text or header.label
    named = (n for n, name in enumerate(("degrees", "minutes", "seconds")) if phrase(name).search(said))
    return next(named, 0 if not header.unit_text and header.meanings & {"angle", "error"} else -2)


def count_in(text: str | None) -> float | None:
    """The number in a unit such as ``4096``: counts or lines per revolution."""
    return float(text) if text and re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", text) and float(text) else None


@dataclass(frozen=True)
class Column:
    """A column in a role. `typed_unit` is the one given after the colon. A `linear` drive's output travels."""

    recording: Recording
    role: str
    index: int
    typed_unit: str | None = None
    linear: bool = False

    @cached_property
    def header(self) -> Header:
        return header_of(self.recording, self.index)

    def _unit(self, known: Mapping[str, float], example: str, choices: str) -> str:
        self._refuse_levels()
        unit = canonical_unit(self.typed_unit, surely=True) if self.typed_unit else self.header.unit
        if unit is None or unit not in known:
            spelling = self.typed_unit or self.header.unit_text
            fault = f"has the unit {quoted(spelling)}, which does not fit" if spelling else "has no unit"
            raise InputError(
                f"{self.recording.name}: {self.recording.label(self.index)} {fault}. "
                f"Give it as {flag(self.role)} {self.index + 1}:{example} ({choices})."
            )
        self._note_override(unit, known)
        self.recording.account.units[self.index] = unit
        return unit

    def _refuse_levels(self) -> None:
        """No unit that is typed turns decibels, a power or a density into an amplitude."""
        channel, stated = self.recording.channels[self.index], self.header.unit_text or ""
        if "level" in meanings(f"{channel.name} {stated}") or re.search(r"(?i)²|\^ ?2|\*\*2|/ ?(√|sqrt\W?)?hz", stated):
            raise InputError(
                f"{self.recording.name}: {self.recording.label(self.index)} is in dB, or is a power or a density"
                f"{f' ({stated})' * bool(stated)}. Export plain amplitudes."
            )

    def _note_override(self, unit: str, known: Mapping[str, float]) -> None:
        if self.header.unit in known and self.header.unit != unit:
            label = self.recording.label(self.index)
            template = "The file gives {label} in {unit}, but it was read in {unit2}, as told."
            self.recording.notes.append(say(template, label=label, unit=self.header.unit, unit2=unit))

    def scale(self, known: Mapping[str, float]) -> float:
        """Base units in one of this column's."""
        return known[self._unit(known, next(iter(known)), f"or {', '.join(list(known)[1:])}")]

    @property
    def is_length(self) -> bool:
        return (canonical_unit(self.typed_unit, surely=True) if self.typed_unit else self.header.unit) in MICROMETRES

    @cached_property
    def _radians(self) -> dict[float | None, float]:
        return {}

    def radians(self, design_size_mm: float | None) -> float:
        if design_size_mm not in self._radians:
            self._radians[design_size_mm] = self._in_radians(design_size_mm)
        return self._radians[design_size_mm]

    def _in_radians(self, design_size_mm: float | None) -> float:
        # On a shaft, a position in mm more likely shows a wrong drive file than an arc.
        arcs = () if not design_size_mm else ("um",) if self.role.endswith("angle") and not self.linear else MICROMETRES
        known = RADIANS | {unit: radians_per(unit, design_size_mm) for unit in arcs}
        if counts := count_in(self.typed_unit):
            self._refuse_levels()
            self._note_override(say("{counts:g} counts a turn", counts=counts), known)
            return TURN / counts
        return known[self._unit(known, "UNIT", f"{', '.join(known)}, or counts per revolution")]


def named_column(recording: Recording, role: str, text: str) -> Column:
    """The column of a ``COLUMN[:UNIT]``. A header may have a colon of its own."""
    if (index := find_column(recording, text)) is not None:
        return Column(recording, role, index)
    name, colon, unit = text.rpartition(":")
    if not colon or (index := find_column(recording, name)) is None:
        raise no_column(recording, name or text)
    return Column(recording, role, index, unit.strip())


class Columns:
    """The roles that the user gave, and those that the headers of the other columns show."""

    def __init__(self, recording: Recording, typed: Mapping[str, str], linear: bool = False) -> None:
        self.recording, self.linear = recording, linear
        self.typed = {role: named_column(recording, role, text) for role, text in typed.items()}
        indices = [column.index for column in self.typed.values()]
        free = (n for n in range(len(recording.channels)) if n not in indices and not is_ignored(recording, n))
        self._free = {n: header_of(recording, n) for n in free}
        if len(set(indices)) < len(indices):
            raise InputError(f"{recording.name}: one column is given two roles. Its columns are {listing(recording)}.")

    def candidates(self, role: str) -> list[int]:
        if role in self.typed:
            return [self.typed[role].index]
        if role == "nominal_angle":
            return sorted(self._with_role("output_angle", nominal=True).keys() - self.candidates("output_angle"))
        headers = self._with_role({"backward_error": "error"}.get(role, "output_angle" if role in _ANGLES else role))
        found = list(headers)
        if role.startswith("backward"):
            # A backward column counts as such only beside a forward one that was not picked out by hand.
            paired = "error" not in self.typed and any(not headers[n].backward for n in found)
            return [n for n in found if headers[n].backward and (paired or "backward_error" in self.typed)]
        return [n for n in found if not headers[n].backward] or found

    def _with_role(self, role: str, nominal: bool = False) -> dict[int, Header]:
        found = {n: header for n, header in self._free.items() if header.role == role}
        if len(found) < 2 and not nominal:
            return found
        fitting = {n: header for n, header in found.items() if (header.unit in MICROMETRES) == self.linear}
        found = (fitting or found) if role == "output_angle" else found
        found = {n: h for n, h in found.items() if ("nominal" in h.meanings) == nominal} or ({} if nominal else found)
        return {n: header for n, header in found.items() if not header.loose} or found

    def __contains__(self, role: str) -> bool:
        return bool(self.candidates(role))

    def __getitem__(self, role: str) -> Column:
        found, recording = self.candidates(role), self.recording
        for index in found:
            self._refuse_parts(index)
        if len(found) != 1:
            rivals = " and ".join(map(recording.label, found[:3]))
            fault = f"{rivals} could each be" if found else "no column is known to be"
            raise InputError(
                f"{recording.name}: {fault} the {role.replace('_', ' ')}. "
                f"Name it with {flag(role)} COLUMN:UNIT; the columns are {listing(recording)}."
            )
        if role not in self.typed:
            recording.account.guessed.add(found[0])
        return Column(
            recording, role, found[0], self.typed[role].typed_unit if role in self.typed else None, self.linear
        )

    def _refuse_parts(self, index: int) -> None:
        """Degrees, minutes and seconds may have a column each, and then none of them is the reading."""
        first, last, recording = index, index, self.recording
        while self._divides(first, index):
            first -= 1
        while self._divides(last + 1, index):
            last += 1
        for other in (n for n in range(first, last + 1) if n != index and first_numbers(recording, n).any()):
            raise InputError(
                f"{recording.name}: {recording.label(index)} and {recording.label(other)} may be parts of one angle. "
                f"Join them in one column, as a decimal or like 3°05′12″; if they are not, give --ignore {other + 1}."
            )

    def _divides(self, index: int, chosen: int) -> bool:
        """Whether a column holds the minutes or the seconds of the one before it, and neither has another use."""
        recording, pair = self.recording, (index - 1, index)
        if not 0 < index < len(recording.channels):
            return False
        whole, part = header_of(recording, index - 1), header_of(recording, index)
        if len({whole.role, part.role} - {None}) > 1 or (index <= chosen and whole.role == "output_angle"):
            return False
        taken = {column.index for column in self.typed.values()} - {chosen}
        if any(n in taken or is_ignored(recording, n) or not recording.channels[n].numeric for n in pair):
            return False
        named = not part.meanings - whole.meanings and _sixtieth(part) == _sixtieth(whole) + 1
        merged = index > chosen and not (part.label or part.unit_text)  # under one header
        if not (named or (merged and 0 <= _sixtieth(header_of(recording, chosen)) <= 2 + chosen - index)):
            return False
        return not (first_numbers(recording, index - 1) % 1).any() and first_numbers(recording, index).max() <= 60

    def clock(self, index: int = 0) -> Column | None:
        """The time column that was named, or else that of the channel at `index`, if it is in a unit of time."""
        if "time" in self.typed:
            return self.typed["time"]
        found = clock_of(self.recording, index)
        if found is None or any(column.index == found for column in self.typed.values()):
            return None
        return Column(self.recording, "time", found) if header_of(self.recording, found).unit in SECONDS else None
