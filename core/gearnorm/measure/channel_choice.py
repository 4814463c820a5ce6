"""For ``inspect``: which kind of test a file is for, and which of its columns that test would read."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.flags import Flag
from gearnorm.base.yamlfile import UserData
from gearnorm.measure.kind import TestKind
from gearnorm.measure.measurand import KINEMATIC
from gearnorm.measure.names import installed_kinds, kind_named
from gearnorm.measure.options import Options, StandLike
from gearnorm.reading.columns import Column, find_column
from gearnorm.reading.columns.column import named_column
from gearnorm.reading.recording import Recording
from gearnorm.reading.roles import role_named
from gearnorm.reading.unused.holding import is_same_column


@dataclass(frozen=True, eq=False)
class Choice:
    """A kind of test with its options. `columns` are those that it would read; `fault` says why there are none."""

    kind: TestKind
    options: Options
    columns: Mapping[str, Column]
    fault: InputError | None = None

    @property
    def roles(self) -> list[str]:
        return [role.name for role in self.kind.channels if role.name in self.columns]

    def keys(self) -> list[str]:
        """Those of the options that name a column."""
        roles = {role.name for role in self.kind.channels}
        flags = {key: Flag.on(field) for key, field in self.kind.options.model_fields.items()}
        return [key for key, flag in flags.items() if key in roles or (flag and flag.metavar in ("CHANNEL", "COLUMN"))]

    def spellings(self) -> set[str]:
        """The `keys`, with their aliases."""
        fields = self.kind.options.model_fields
        aliases = (getattr(fields[key].validation_alias, "choices", ()) for key in self.keys())
        return set(self.keys()).union(*aliases)

    def named(self) -> dict[str, str]:
        return {key: text for key in self.keys() if (text := getattr(self.options, key))}

    def channels(self) -> dict[str, str]:
        """The columns as a stand file names them. What the user wrote stays as it is."""
        found = {key: _name_of(self.columns[key]) for key in self.keys() if key in self.columns}
        return found | self.named()


def possible_kinds(name: str | None, stand: StandLike, typed: Mapping[str, Any]) -> list[Choice]:
    """The kinds of test that have all of these options, the kinematic one first."""
    kinds = [kind_named(name)] if name else [kind for kind in installed_kinds().values() if kind.channels]
    found, faults = [], []
    for kind in sorted(kinds, key=lambda kind: kind.name != KINEMATIC):
        try:
            found.append(Choice(kind, kind.options.load(stand, UserData(dict(typed), "option")), {}))
        except InputError as fault:
            faults.append(fault)
    if not found:
        raise faults[0]
    return found


def choose(recording: Recording, possible: list[Choice]) -> Choice:
    """The kind that finds the most of its columns. The recording is left with that kind's roles."""
    tried = [_with_columns(recording, choice) for choice in possible]
    # One column alone, such as a torque, does not show that a file is for another test than the first.
    first, *others = tried
    best = max([first, *(other for other in others if len(other.roles) > 1)], key=lambda choice: len(choice.roles))
    return _with_columns(recording, possible[tried.index(best)])


def _with_columns(recording: Recording, choice: Choice) -> Choice:
    recording.roles = tuple(choice.kind.channels)
    recording.account.guessed.clear()
    recording.account.roles.clear()
    options = choice.options.model_copy(update=dict.fromkeys(_outdated(recording, choice)))
    choice = replace(choice, options=options)
    try:
        columns = dict(choice.kind.columns_to_read(recording, options))
    except InputError as fault:
        return replace(choice, fault=fault)
    for key, text in choice.named().items():
        with suppress(InputError):  # such as a pair of pulse signals
            columns.setdefault(key, named_column(recording, key, text))
    return replace(choice, columns=columns)


def _outdated(recording: Recording, choice: Choice) -> Iterator[str]:
    """The channels of a stand file whose columns are no longer those of its layout. They are chosen afresh."""
    layout = choice.options.layout
    roles = {role.name for role in choice.kind.channels}
    for key, text in choice.named().items():
        if layout is None or key not in roles & choice.options.standing_keys():
            continue
        try:
            index = named_column(recording, key, text).index
        except InputError:
            yield key
            continue
        places = range(len(layout.columns))
        by_position = text.partition(":")[0].strip().isdecimal()
        if not any(is_same_column(recording, index, layout, n) for n in places if n == index or not by_position):
            yield key


def _name_of(column: Column) -> str:
    """By its header, unless that is not its alone, or has a figure, which may differ in a later file."""
    name = column.header.label
    try:
        is_plain = not re.search(r"\d", name) and find_column(column.recording, name) == column.index
    except InputError:
        is_plain = False
    needs_unit = role_named(column.role, column.recording.roles).sizes and column.header.unit in (None, "counts")
    return f"{name if is_plain else column.index + 1}{':UNIT' if needs_unit else ''}"
