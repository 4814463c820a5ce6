"""Which column of a recording plays which role, and in what unit."""

from gearnorm.reading.columns.choice import (
    Column,
    Columns,
    clock_columns,
    clock_of,
    column_key,
    count_in,
    find_column,
    first_numbers,
    flag,
    header_of,
    is_ignored,
    listing,
    no_column,
)

__all__ = [
    "Column",
    "Columns",
    "clock_columns",
    "clock_of",
    "column_key",
    "count_in",
    "find_column",
    "first_numbers",
    "flag",
    "header_of",
    "is_ignored",
    "listing",
    "no_column",
]
