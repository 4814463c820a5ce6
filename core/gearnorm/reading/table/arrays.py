"""Channels from named arrays, as programs and binary formats hold them."""

import re
from typing import Any

import numpy as np

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.messages import say
from gearnorm.reading.account import Account
from gearnorm.reading.cells import CLOCK, is_gap, read_cell, to_number, unit_in
from gearnorm.reading.recording import MAX_COLUMNS, ArrayRecording, Channel, as_word
from gearnorm.reading.table.lines import unwrap_midnight

# A column of text is judged by its first cell that is no gap, within so many.
FIRST_CELLS = 1000


def from_arrays(name: str, format: str, variables: Any) -> ArrayRecording:
    """Channels from named arrays. A matrix gives one for each column, or each row if it lies on its side.

    Single values and texts, and arrays of more dimensions, are listed as unused.
    """
    channels: list[Channel] = []
    arrays = []
    account = Account()
    for key, value in variables.items():
        try:
            array = np.asarray(value)
        except ValueError:
            raise InputError(f"{name}: the rows differ in length. Give a table.") from None
        if sum(size > 1 for size in array.shape) == 1:  # a vector, saved as a matrix
            array = array.reshape(-1)
        where = say("variable {name!s}", name=quoted(key))
        if array.ndim == 0:
            account.text(where, f"{key}: {as_word(array.item())}")
        elif array.ndim > 2:
            account.leave(where, str(key))
        columns = _columns(str(key), array)
        if array.ndim == 2 and columns:
            account.matrices[str(key)] = range(len(channels), len(channels) + len(columns))
        for label, column in columns:
            channel, values = _channel(label, column)
            channels.append(channel)
            arrays.append(values)
    if not 0 < len(channels) <= MAX_COLUMNS:
        raise InputError(f"{name}: it must hold 1 to {MAX_COLUMNS} columns of numbers, each one channel.")
    return ArrayRecording(name, format, channels, arrays, account=account)


def _columns(key: str, array: Any) -> list[tuple[str, Any]]:
    """The names and values of the columns in one variable."""
    if array.dtype.names:
        return [(field, array[field].reshape(-1)) for field in array.dtype.names]
    if array.ndim == 2:
        columns = array if array.shape[0] < array.shape[1] else array.T
        numbered = enumerate(columns[: MAX_COLUMNS + 1], 1)
        return [(f"{key}_{number}" if key else "", column) for number, column in numbered]
    return [(key, array)] if array.ndim == 1 else []


def _channel(name: str, column: Any) -> tuple[Channel, Any]:
    """Dates and times become seconds, and text that holds numbers is read as the cells of a table are."""
    if column.dtype.kind in "mM" and column.size:  # durations and dates
        start = column[np.argmin(np.isnat(column))]
        return Channel(name, "s", clock=True), (column - start) / np.timedelta64(1, "s")
    if column.dtype.kind not in "OUS":  # neither objects nor strings
        return Channel(name, numeric=column.dtype.kind in "biuf"), column
    first = next((word for word in map(as_word, column[:FIRST_CELLS]) if not is_gap(word)), "")
    if unit := unit_in(first):
        values = [_value(as_word(cell), unit) for cell in column]
        if None not in values:
            numbers = np.array(values, dtype=float)
            if unit == CLOCK:
                return Channel(name, "s", clock=True), unwrap_midnight(numbers)
            return Channel(name, unit), numbers
    return Channel(name, numeric=to_number(first, ".") is not None), column


def _value(cell: str, unit: str) -> float | None:
    if is_gap(cell):
        return np.nan
    return read_cell(cell, unit, decimal="," if re.search(r"\d,\d", cell) else ".")
