"""The fast path for long files: a block of regular rows is cut into cells, and read, by operations on whole arrays.

It gives exactly what `cells.py` would give, or else None, and then the block is read line by line. Short decimals
such as -12.345 are read eight characters at a time, as the bytes of 64-bit whole numbers (a "word"). Most long records
are nothing else, and importing pandas to read them would alone take half the time and memory that a check may use.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices
from gearnorm.reading.cells import LARGEST

Words = NDArray[np.uint64]

WORD = 8
LONGEST_DECIMAL = 2 * WORD
LONGEST_CELL = 64
# The arithmetic makes some twenty temporary arrays, and takes half the time while they are small.
ROWS_AT_ONCE = 15_000
EACH_BYTE = 0x0101010101010101
# A word ends with its cell, and its first character is its lowest byte. KEEP_LAST[n] masks all but the last n.
KEEP_LAST = np.array([(1 << 64) - (1 << 8 * (WORD - n)) for n in range(WORD + 1)], dtype=np.uint64)
POWERS_OF_TEN = 10.0 ** np.arange(LONGEST_DECIMAL + 1)
# Each step joins neighbouring groups of so many digits, and then keeps the groups that this mask shows.
JOINING_STEPS = ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0x00000000FFFFFFFF))


@dataclass(frozen=True)
class RegularRows:
    """Lines of ASCII that have `width` cells each. `ends` are the positions of their delimiters and line breaks.

    The `content` has `LONGEST_CELL` zeros before and after the text, so that reading past a cell is safe.
    """

    content: bytes
    ends: Indices
    width: int

    @classmethod
    def split(cls, text: str, lines: int, delimiter: str) -> "RegularRows | None":
        """None unless each of the `lines` lines has as many cells as the first."""
        width = text.count(delimiter, 0, text.find("\n")) + 1
        padding = bytes(LONGEST_CELL)
        content = b"".join((padding, text.encode(), padding))
        characters = np.frombuffer(content, np.uint8)
        ends = np.flatnonzero((characters == ord(delimiter)) | (characters == ord("\n")))
        if ends.size != lines * width or np.any(characters[ends[width - 1 :: width]] != ord("\n")):
            return None
        return cls(content, ends, width)

    def _bounds(self, place: int) -> tuple[Indices, Indices]:
        """Where the cell at this place starts in each row, and where it ends."""
        if place:
            before = self.ends[place - 1 :: self.width]
        else:
            before = np.concatenate([[LONGEST_CELL - 1], self.ends[self.width - 1 : -1 : self.width]])
        return before + 1, self.ends[place :: self.width].copy()

    def first_characters(self, place: int) -> NDArray[np.uint8]:
        start, _ = self._bounds(place)
        return np.frombuffer(self.content, np.uint8).take(start)

    def is_empty(self, place: int) -> bool:
        start, end = self._bounds(place)
        return np.array_equal(start, end)

    def cells(self, place: int) -> list[str]:
        start, end = self._bounds(place)
        text = self.content.decode("ascii")
        return [text[first:last].strip(" \t") for first, last in zip(start.tolist(), end.tolist(), strict=True)]

    def numbers(self, place: int, decimal: str) -> Array | None:
        """A column, exactly as float() reads it; None unless every cell is a bare number below LARGEST."""
        values = self.short_decimals(place, decimal)
        return self._any_numbers(place, decimal) if values is None else values

    def _any_numbers(self, place: int, decimal: str) -> Array | None:
        """Numbers with an exponent, many digits or spaces around them, which numpy converts."""
        start, end = self._bounds(place)
        length = end - start
        longest = int(length.max())
        if not 0 < longest <= LONGEST_CELL:
            return None
        cells = sliding_window_view(np.frombuffer(self.content, np.uint8), longest)[start]
        cells *= np.arange(longest) < length[:, None]  # what follows a cell becomes zeros, which end a numpy string
        text = cells.tobytes()
        if text.translate(None, f"0123456789{decimal}eE+- \t\0".encode()):
            return None
        try:
            values = np.frombuffer(text.replace(b",", b"."), f"S{longest}").astype(float)
        except ValueError:
            return None
        return values if np.abs(values).max() < LARGEST else None

    def short_decimals(self, place: int, decimal: str) -> Array | None:
        """None unless every cell is up to 16 digits and a mark, with at most a minus before them."""
        start, end = self._bounds(place)
        negative = np.frombuffer(self.content, np.uint8).take(start) == ord("-")
        words = np.frombuffer(self.content, "<u8", len(self.content) // WORD)
        length = end - start - negative
        values = np.empty(end.size)
        for first in range(0, end.size, ROWS_AT_ONCE):
            rows = slice(first, first + ROWS_AT_ONCE)
            sizes = _unsigned(words, end[rows], length[rows], decimal)
            if sizes is None:
                return None
            values[rows] = sizes
        np.copysign(values, -negative.view(np.int8), out=values)
        return values


class _Digits(NamedTuple):
    """For each word: its digits as one number, whether it has the decimal mark, and how many digits follow that."""

    number: Words
    has_mark: NDArray[np.bool_]
    decimals: NDArray[np.uint8]


def _unsigned(words: Words, end: Indices, length: Indices, decimal: str) -> Array | None:
    """The cells of this length before each end, as whole number ÷ 10^decimals. That rounds as float() does."""
    longest = length.max()
    if longest > LONGEST_DECIMAL:
        return None
    low = _digits(_word_before(words, end), np.minimum(length, WORD), decimal)
    if low is None:
        return None
    number, has_mark, decimals = low
    if longest > WORD:
        high = _digits(_word_before(words, end - WORD), np.maximum(length - WORD, 0), decimal)
        if high is None or np.any(low.has_mark & high.has_mark):
            return None
        number += high.number * np.where(low.has_mark, 10 ** (WORD - 1), 10**WORD).astype(np.uint64)
        has_mark = low.has_mark | high.has_mark
        decimals = np.where(high.has_mark, high.decimals + WORD, low.decimals)
    has_no_digit = length <= has_mark
    if np.any(has_no_digit):
        return None
    return np.asarray(number.view(np.int64) / POWERS_OF_TEN.take(decimals))


def _word_before(words: Words, end: Indices) -> Words:
    """The eight characters before each end, from the two aligned words that they lie across."""
    index = (end >> 3) - 1
    bits = ((end & 7) << 3).view(np.uint64)
    found = words.take(index)
    found >>= bits
    found |= words[1:].take(index) << (64 - bits)
    return found


def _digits(words: Words, length: Indices, decimal: str) -> _Digits | None:
    """None if the last `length` characters of any word are more than digits and one mark. `words` are used up."""
    words ^= ord("0") * EACH_BYTE
    words &= KEEP_LAST.take(length)
    # A digit is now its own value, and the mark is a byte with bit 4 set. `mark` has a 1 in that byte.
    mark = (words >> 4) & EACH_BYTE
    if np.all(mark == mark[0]):
        mark = mark[:1]  # the decimals are fixed, so one value serves every row
    words ^= mark * (ord(decimal) ^ ord("0"))
    over_nine = ((words + 0x76 * EACH_BYTE) | words) & (0x80 * EACH_BYTE)
    not_the_mark = words & (mark * 0xFF)
    second_mark = mark & (mark - 1)
    if np.count_nonzero(over_nine | not_the_mark) or np.count_nonzero(second_mark):
        return None
    has_mark = mark != 0
    before_mark = mark - has_mark
    words += (words & before_mark) * 0xFF  # the digits before the mark move up a byte, into its place
    for size, groups in JOINING_STEPS:
        # Each group becomes itself times a power of ten, plus the group after it.
        words *= 1 + (10**size << 8 * size)
        words >>= 8 * size
        words &= groups
    decimals = np.where(has_mark, WORD - 1 - np.bitwise_count(before_mark) // 8, 0)
    return _Digits(words, has_mark, decimals)
