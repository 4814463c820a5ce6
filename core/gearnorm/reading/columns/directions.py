"""Columns and titles that mark rows: the direction of each, and whether it is valid."""

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.words import senses
from gearnorm.reading.cells import is_gap
from gearnorm.reading.columns.lookup import is_ignored
from gearnorm.reading.headers import way_of
from gearnorm.reading.recording import Recording
from gearnorm.reading.roles import HeaderRule

_VALID = HeaderRule("valid", beside="status number measured")
_DIRECTION = HeaderRule("direction", beside="shaft angle run")


def marking_columns(recording: Recording) -> tuple[int | None, int | None]:
    """The column that says whether a row is valid, and the one that gives its direction."""
    return _first_column(recording, _VALID), _first_column(recording, _DIRECTION)


def _first_column(recording: Recording, rule: HeaderRule) -> int | None:
    for index, channel in enumerate(recording.channels):
        if rule.matches(channel.name, None) and not is_ignored(recording, index):
            return index
    return None


def yes_or_no(cell: str) -> bool | None:
    """What a cell such as "OK", "nein" or "1.0" says; None if it is neither."""
    whole, _, decimals = cell.replace(",", ".").partition(".")
    if whole in ("0", "1") and not decimals.strip("0"):
        return whole == "1"
    words = senses(cell)
    if len(words) == 1 and words[0] & {"yes", "no"}:
        return "yes" in words[0]
    return None


def valid_rows(recording: Recording, count: int) -> tuple[int, NDArray[np.bool_]] | None:
    """The column that says yes or no to each of `count` rows, and what it says."""
    index = _first_column(recording, _VALID)
    if index is None:
        return None
    words = recording.words(index)
    answers = {word: yes_or_no(word) for word in set(words)}
    if None in answers.values() or len(words) != count:
        recording.account.used.discard(index)
        return None
    return index, np.array([answers[word] for word in words], dtype=bool)


def ways_of_rows(recording: Recording, count: int) -> NDArray[np.int8] | None:
    """1 or −1 for each of the `count` rows that were read, if the file tells of both directions."""
    index = _first_column(recording, _DIRECTION)
    ways = _ways_by_titles(recording, count) if index is None else _ways_by_column(recording, index, count)
    if not ways.min(initial=0) < 0 < ways.max(initial=0):
        return None
    # A blank or merged cell, or a standstill, belongs to the direction before it.
    stated = np.flatnonzero(ways)
    latest = np.searchsorted(stated, np.arange(count), "right") - 1
    return np.asarray(ways[stated[np.maximum(latest, 0)]])


def _ways_by_column(recording: Recording, index: int, count: int) -> NDArray[np.int8]:
    """0 for a row whose cell does not say."""
    ways = np.zeros(count, np.int8)
    words = recording.words(index)
    known = {word: way_of(word) for word in dict.fromkeys(words) if word == "-" or not is_gap(word)}
    if len(known) == 2 and set(known.values()) != {1, -1}:
        known = dict(zip(known, (1, -1), strict=True))  # such as 0 and 1
    if len(words) == count:
        ways[:] = [known.get(word, 0) for word in words]
    if not ways.any():
        recording.account.used.discard(index)
    return ways


def _ways_by_titles(recording: Recording, count: int) -> NDArray[np.int8]:
    """0 for a row with no title above it. Rows before the first title go the other way."""
    ways = np.zeros(count, np.int8)
    if titled := {row: way for row, way in recording.account.ways.items() if row < count}:
        ways[0] = -titled[min(titled)]
        ways[list(titled)] = list(titled.values())
    return ways
