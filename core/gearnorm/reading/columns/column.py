"""One column in one role, and the unit in which it is read."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option, flag_of
from gearnorm.base.units import MICROMETRES, RADIANS, TURN, radians_per
from gearnorm.base.words import meanings
from gearnorm.reading.columns.lookup import find_column, header_of, no_column
from gearnorm.reading.headers import WRITTEN_ALIKE, Header, known_unit
from gearnorm.reading.recording import Recording
from gearnorm.reading.roles import declared_unit, role_named

_SQUARE_OR_DENSITY = re.compile(r"(?i)²|\^ ?2|\*\*2|/ ?(√|sqrt\W?)?hz")
_AS_ARC = "The lengths in {label} were taken as arc on a diameter of {diameter:g} mm."
_OVERRIDDEN = "The file gives {label} in {unit}, but it was read in {unit2}, as told."


def option_for(role: str, value: str | None = None) -> Option:
    """The option that names a role's column. A backward column has the flag of the forward one."""
    declared = role_named(role)
    forward = declared.same_as if declared.marked == "backward" else role
    return Option(role, value, flag_of(forward))


def count_in(text: str | None) -> float | None:
    """The number in a unit such as ``4096``: counts or lines per revolution."""
    if not text or not re.fullmatch(r"[0-9]{1,12}(\.[0-9]+)?", text):
        return None
    return float(text) or None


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

    @property
    def unit(self) -> str | None:
        """The unit that was typed, or else the header's; None if it is not a known one."""
        return known_unit(self.typed_unit, self.recording.roles, surely=True) if self.typed_unit else self.header.unit

    @property
    def is_length(self) -> bool:
        return self.unit in MICROMETRES

    def scale(self, known: Mapping[str, float] | None = None) -> float:
        """Base units in one of this column's. `known` gives the size of each unit; the default is the role's."""
        if known is None:
            known = role_named(self.role, self.recording.roles).sizes
            if known is RADIANS:
                return self.radians(None)
            if not known:
                return 1.0
        return known[self._checked_unit(known, choices=", ".join(known))]

    def radians(self, design_size_mm: float | None) -> float:
        """Radians in one of this column's units. With a design size, a length counts as arc on that diameter."""
        known = dict(RADIANS)
        if design_size_mm:
            # On a shaft, a position in mm more likely shows a wrong drive file than an arc.
            is_shaft = self.role.endswith("angle") and not self.linear
            known |= {unit: radians_per(unit, design_size_mm) for unit in (["um"] if is_shaft else MICROMETRES)}
        if counts := count_in(self.typed_unit):
            self._refuse_levels()
            self._note_override(say("{counts:g} counts a turn", counts=counts), known)
            return TURN / counts
        unit = self._checked_unit(known, choices=f"{', '.join(known)}, or counts per revolution")
        if unit in MICROMETRES and not self.linear:
            note = say(_AS_ARC, label=self.recording.label(self.index), diameter=design_size_mm)
            self.recording.notes += [] if note in self.recording.notes else [note]
        return known[unit]

    def radians_on_lever(self, lever_mm: float | None) -> float:
        """Radians in one of this column's units, which may be a length that a dial gauge reads on a lever."""
        if lever_mm and (self.is_length or self.unit is None) and not count_in(self.typed_unit):
            return self.scale(MICROMETRES) * 1e-3 / lever_mm
        if self.is_length:
            raise InputError(
                "{file!s}: {column} is a length. For a dial gauge, give its distance from the axis with {lever}.",
                file=self.recording.name,
                column=self.recording.label(self.index),
                lever=Option("lever_mm", "MM"),
            )
        return self.radians(None)

    def _checked_unit(self, known: Mapping[str, float], choices: str) -> str:
        """The column's unit, which is entered in the account. `choices` are for the error."""
        self._refuse_levels()
        unit = self.unit
        if unit is None or unit not in known:
            spelling = self.typed_unit or self.header.unit_text
            fault = f"has the unit {quoted(spelling)}, which does not fit" if spelling else "has no unit"
            raise InputError(
                "{file!s}: {column} {fault}. Give it as {option}, where UNIT is one of: {choices!s}.",
                file=self.recording.name,
                column=self.recording.label(self.index),
                fault=fault,
                option=option_for(self.role, f"{self.index + 1}:UNIT"),
                choices=choices,
            )
        self._note_override(unit, known)
        self.recording.account.units[self.index] = unit
        return unit

    def _refuse_levels(self) -> None:
        """No typed unit turns decibels, a power or a density into an amplitude. A role may declare such a unit."""
        stated = self.header.unit_text or ""
        if declared_unit(stated, (role_named(self.role, self.recording.roles),)):
            return
        name = self.recording.channels[self.index].name
        if "level" in meanings(f"{name} {stated}") or _SQUARE_OR_DENSITY.search(stated):
            shown = f" ({stated})" if stated else ""
            raise InputError(
                f"{self.recording.name}: {self.recording.label(self.index)} is in dB, or is a power or a density"
                f"{shown}. Export plain amplitudes."
            )

    def _note_override(self, unit: str, known: Mapping[str, float]) -> None:
        recording, stated = self.recording, self.header.unit
        if stated == unit:
            return
        recording.account.units_told.add(self.index)
        fields = {"label": recording.label(self.index), "unit": stated, "unit2": unit}
        if stated in known and say(_OVERRIDDEN, **fields) not in recording.notes:
            recording.notes.append(say(_OVERRIDDEN, **fields))
        agrees = stated == "counts" if count_in(self.typed_unit) else stated == WRITTEN_ALIKE.get(unit)
        if stated and not agrees:
            recording.account.contradict(self.role, recording.label(self.index), stated, unit)


def named_column(recording: Recording, role: str, text: str) -> Column:
    """The column of a ``COLUMN[:UNIT]``. A header may have a colon of its own."""
    index = find_column(recording, text)
    if index is not None:
        return Column(recording, role, index)
    name, colon, unit = text.rpartition(":")
    index = find_column(recording, name) if colon else None
    if index is None:
        raise no_column(recording, name or text)
    return Column(recording, role, index, unit.strip())
