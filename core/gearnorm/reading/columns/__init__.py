"""Which column of a recording plays which role, and in what unit."""

from gearnorm.reading.columns.choice import Columns
from gearnorm.reading.columns.clocks import clock_of
from gearnorm.reading.columns.column import Column, count_in, option_for
from gearnorm.reading.columns.lookup import column_key, find_column, header_of, is_ignored, listing, no_column

__all__ = [
    "Column",
    "Columns",
    "clock_of",
    "column_key",
    "count_in",
    "find_column",
    "header_of",
    "is_ignored",
    "listing",
    "no_column",
    "option_for",
]
