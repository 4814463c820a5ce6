"""A recording's columns by their headers and positions."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.reading.headers import Header, parse_header
from gearnorm.reading.recording import EmptyCell, Recording
from gearnorm.reading.roles import TIME, Roles

MOST_LISTED = 8
SAMPLE_CELLS = 2000


def header_of(recording: Recording, index: int, roles: Roles | None = None) -> Header:
    """A column's header, as the test's own roles understand it, or else those given."""
    channel = recording.channels[index]
    header = parse_header(channel.name, channel.unit, recording.roles if roles is None else roles)
    return replace(header, role=TIME.name, quantity=TIME.quantity, unit=channel.unit) if channel.clock else header


def is_ignored(recording: Recording, index: int) -> bool:
    """Whether the user said to ignore a column: by its position, its whole header, or its header less the unit."""
    if not recording.account.ignored:
        return False
    return recording.account.ignores(str(index + 1), recording.channels[index].name, header_of(recording, index).label)


def column_key(recording: Recording, index: int) -> str:
    """The shortest way to name a column."""
    labels = [header_of(recording, other).label.casefold() for other in range(len(recording.channels))]
    own = header_of(recording, index).label
    is_unique = own and labels.count(own.casefold()) == 1 and not own.isdecimal()
    return own if is_unique else str(index + 1)


def listing(recording: Recording) -> str:
    """The first columns, with their positions, for a message."""
    numbered = enumerate(recording.channels[:MOST_LISTED], 1)
    names = [f"{position} {quoted(one.name)}" if one.name else str(position) for position, one in numbered]
    if len(recording.channels) > MOST_LISTED:
        names.append("…")
    return ", ".join(names)


def find_column(recording: Recording, text: str) -> int | None:
    """A column by its position from 1, by its whole header, by its header less the unit, or by the end of its path."""
    exact = text.strip()
    folded = exact.casefold()
    names = [channel.name for channel in recording.channels]
    if exact.isdecimal() and 1 <= int(exact[:9]) <= len(names):
        return int(exact) - 1
    attempts = (
        (exact, names),
        (folded, [name.casefold() for name in names]),
        (folded, [header_of(recording, index).label.casefold() for index in range(len(names))]),
        (folded, [name.casefold().rpartition("/")[2] for name in names]),
    )
    for wanted, known in attempts:
        found = [index for index, name in enumerate(known) if name and name == wanted]
        if len(found) > 1:
            places = " and ".join(str(index + 1) for index in found[:4])
            raise InputError(f"{recording.name}: columns {places} are all named {quoted(text)}. Give the position.")
        if found:
            return found[0]
    return None


def no_column(recording: Recording, text: str) -> InputError:
    near = suggest(text, [channel.name for channel in recording.channels if channel.name])
    cure = near if near.startswith("Did") else f"Its columns are {listing(recording)}."
    return InputError(f"{recording.name}: there is no column {quoted(text)}. {cure}")


def value_blocks(recording: Recording, index: int) -> Iterator[Array]:
    """A column's numbers without its gaps, as far as they can be read. It does not count as used."""
    used = set(recording.account.used)
    try:
        try:
            for (values,) in recording.blocks([index]):
                recording.account.used &= used
                yield values
        except EmptyCell:
            [values] = recording.read_with_gaps([index])
            recording.account.used &= used
            yield values[~np.isnan(values)]
    except InputError:
        recording.account.used &= used


def only_value(recording: Recording, index: int) -> float | None:
    """The number that a column has in every row; None if it varies, or has none."""
    found: set[float] = set()
    for values in value_blocks(recording, index):
        if values.size:
            found |= {float(values.min()), float(values.max())}
        if len(found) > 1:
            return None
    return found.pop() if found else None


def sample_sizes(recording: Recording, index: int) -> Array:
    """Some numbers of a column's first block, without signs and units, or else a zero. It does not count as used."""
    cells = next(recording.word_blocks(index), [])
    stride = len(cells) // SAMPLE_CELLS | 1
    matches = (re.search(r"\d+[.,]?\d*(?:[eE][-+]?\d\d?)?", cell) for cell in cells[::stride])
    return np.array([float(match[0].replace(",", ".")) for match in matches if match] or [0])
