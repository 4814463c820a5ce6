"""Read columns that may have empty cells or rows marked as not valid, and say which rows hold a reading."""

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.kinematic.curve import MIN_POINTS
from gearnorm.reading.columns.directions import valid_rows
from gearnorm.reading.recording import EmptyCell, Recording

Mask = NDArray[np.bool_]

# A column with readings in less than this share of the rows was read more slowly, if they are spread evenly.
SLOWER_BELOW = 0.8
# Readings are spread evenly if no stretch between two is over this many times the mean one.
EVEN_WITHIN = 8
# They come regularly if no stretch is over this many times the shortest.
REGULAR_WITHIN = 2
# Up to this share of the rows may lack a reading at the ends of a record without putting it in doubt.
HARMLESS_AT_ENDS = 0.02
# A record in which more than this share of the rows lack a reading is refused.
MAX_MISSING_SHARE = 0.1


def read_valid_rows(recording: Recording, wanted: list[int], auxiliary: list[int]) -> tuple[list[Array], list[Mask]]:
    """The `wanted` columns followed by the `auxiliary` ones, and for each wanted column the rows that are valid.

    An auxiliary column, such as the clock, must have a value in every valid row.
    """
    first_empty_cell = None
    try:
        values = recording.read([*wanted, *auxiliary])
    except EmptyCell as empty_cell:
        first_empty_cell = empty_cell
        values = recording.read_with_gaps([*wanted, *auxiliary])
    marked_valid = _rows_marked_valid(recording, values[0].size)
    if first_empty_cell is None:
        return values, [marked_valid.copy() for _ in wanted]

    filled = [~np.isnan(column) for column in values]
    wanted_filled = filled[: len(wanted)]
    usable = np.logical_and.reduce([marked_valid, *filled[len(wanted) :]])
    valid = [usable & one for one in wanted_filled]
    if min(one.sum() for one in valid) < MIN_POINTS:
        raise first_empty_cell

    # Below the end of a shorter table that stands beside another, nothing is missing.
    last_row = np.flatnonzero(np.logical_or.reduce(wanted_filled))[-1]
    expected = marked_valid & (np.arange(marked_valid.size) <= last_row)
    missing = _missing_rows(valid, expected)
    if missing.any():
        _report_missing(missing, expected, first_empty_cell, recording, only_column=len(values) == 1)
    return values, [one & ~missing for one in valid]


def _rows_marked_valid(recording: Recording, row_count: int) -> Mask:
    """The rows that the file's own validity column accepts, or all rows if it has none."""
    marked = valid_rows(recording, row_count)
    if not marked:
        return np.ones(row_count, dtype=bool)
    column_index, valid = marked
    if not valid.all():
        recording.notes.append(
            say(
                "Rows that {column} marks as not valid were left out: {count}.",
                column=recording.label(column_index),
                count=int((~valid).sum()),
            )
        )
    return valid


def _missing_rows(valid: list[Mask], expected: Mask) -> Mask:
    """The `expected` rows that lack a reading. A column that was only read more slowly lacks none."""
    last_column_is_full = valid[-1][expected].mean() >= SLOWER_BELOW
    missing = np.zeros(expected.size, dtype=bool)
    for number, has_reading in enumerate(valid):
        # The first column holds the errors. Beside a full column they must come regularly, lest peaks be missing.
        if number == 0 and last_column_is_full:
            is_slower = _comes_regularly(has_reading[expected])
        else:
            is_slower = _is_sparse_and_even(has_reading[expected])
        if not is_slower:
            missing |= expected & ~has_reading
    return missing


def _stretches(has_reading: Mask) -> NDArray[np.intp]:
    """The rows from each reading to the next, with those before the first and after the last."""
    return np.diff(np.flatnonzero(has_reading), prepend=-1, append=has_reading.size)


def _comes_regularly(has_reading: Mask) -> bool:
    stretches = _stretches(has_reading)
    shortest = stretches[1:-1].min()
    return bool(shortest > 1 and stretches.max() <= REGULAR_WITHIN * shortest)


def _is_sparse_and_even(has_reading: Mask) -> bool:
    stretches = _stretches(has_reading)
    return bool(has_reading.mean() < SLOWER_BELOW and stretches.max() <= EVEN_WITHIN * stretches.mean())


def _report_missing(
    missing: Mask, expected: Mask, first_empty_cell: EmptyCell, recording: Recording, only_column: bool
) -> None:
    """Refuse the record, put it in doubt, or only note the missing rows, by how many they are and where they lie."""
    count = int(missing.sum())
    complete_rows = np.flatnonzero(expected & ~missing)
    inside_record = not complete_rows.size or bool(missing[complete_rows[0] : complete_rows[-1]].any())
    is_formula_error = first_empty_cell.cell.startswith("#")  # such as a spreadsheet's #DIV/0!
    if count > MAX_MISSING_SHARE * expected.sum() or (inside_record and (only_column or is_formula_error)):
        raise first_empty_cell

    account = recording.account
    if inside_record or count > HARMLESS_AT_ENDS * expected.sum():
        why = say(
            "rows that lack a reading were left out: {count}, the first at {where}",
            count=count,
            where=first_empty_cell.where,
        )
        account.doubt("gaps", why)
    if account.ignores("gaps") or "gaps" not in account.doubts:
        recording.notes.append(say("Rows that lack a reading were left out: {count}.", count=count))
