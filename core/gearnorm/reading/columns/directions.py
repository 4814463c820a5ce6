"""Columns and titles that mark rows: the direction of each, and whether it is valid."""

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.words import senses
from gearnorm.reading.cells import is_gap
from gearnorm.reading.columns.choice import is_ignored
from gearnorm.reading.headers import way_of
from gearnorm.reading.recording import Recording

MARKED = "{column} marks some rows, yet all were used"


def _column(recording: Recording, meaning: str, beside: set[str]) -> int | None:
    for index, channel in enumerate(recording.channels):
        words = senses(channel.name)
        fits = any(meaning in word for word in words) and all(word & {meaning, *beside} for word in words)
        if fits and not is_ignored(recording, index):
            return index
    return None


def marking_columns(recording: Recording) -> tuple[int | None, int | None]:
    """The column that says whether a row is valid, and the one that gives its direction."""
    valid = _column(recording, "valid", {"status", "number", "measured"})
    return valid, _column(recording, "direction", {"shaft", "angle", "run"})


def is_yes(word: str) -> bool | None:
    sense = senses(word)[0] if len(senses(word)) == 1 else frozenset()
    number = word.replace(",", ".").rstrip("0").removesuffix(".") if "." in word or "," in word else word
    return True if number == "1" or "yes" in sense else False if number == "0" or "no" in sense else None


def valid_rows(recording: Recording, count: int) -> tuple[int, NDArray[np.bool_]] | None:
    """The column that says yes or no to each of `count` rows, and what it says."""
    if (index := marking_columns(recording)[0]) is None:
        return None
    words = recording.words(index)
    answers = {word: is_yes(word) for word in set(words)}
    if None in answers.values() or len(words) != count:
        recording.account.used.discard(index)
        return None
    return index, np.array([answers[word] for word in words], dtype=bool)


def ways_of_rows(recording: Recording, count: int) -> NDArray[np.int8] | None:
    """1 or −1 for each of the `count` rows that were read, if the file tells of both directions."""
    ways = np.zeros(count, np.int8)
    if (index := marking_columns(recording)[1]) is not None:
        words = recording.words(index)
        known = {word: way_of(word) for word in dict.fromkeys(words) if not is_gap(word) or word == "-"}
        if len(known) == 2 and set(known.values()) != {1, -1}:
            known = dict(zip(known, (1, -1), strict=True))  # such as 0 and 1
        if len(words) == count:
            ways[:] = [known.get(word, 0) for word in words]
        if not ways.any():
            recording.account.used.discard(index)
    elif marks := {row: way for row, way in recording.account.ways.items() if row < count}:
        ways[0] = -marks[min(marks)]
        ways[list(marks)] = list(marks.values())
    else:
        return None
    if not ways.min(initial=0) < 0 < ways.max(initial=0):
        return None
    # A blank or merged cell, or a standstill, belongs to the direction before it.
    stated = np.flatnonzero(ways)
    return np.asarray(ways[stated[np.maximum(np.searchsorted(stated, np.arange(count), "right") - 1, 0)]])
