"""Read plain decimals such as -12.345 eight characters at a time, as the bytes of whole numbers.

Most long records are nothing else. Importing pandas to read them would alone take half the time and memory that a
check may use. Whatever is not plain is left to the libraries.
"""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices

Words = NDArray[np.uint64]

WORD = 8
LONGEST = 2 * WORD
EACH_BYTE = 0x0101010101010101
# A word ends with its field, and its first character is its lowest byte. These keep the last n characters.
LAST = np.array([(1 << 64) - (1 << 8 * (WORD - n)) for n in range(WORD + 1)], dtype=np.uint64)
POWERS = 10.0 ** np.arange(LONGEST + 1)


def plain_columns(
    text: bytes, lines: int, width: int, delimiter: str, decimal: str, places: Sequence[int]
) -> list[Array] | None:
    """The columns at `places`, exactly as float() reads them; None unless each row has `width` fields, all plain."""
    padded = b"".join((bytes(LONGEST), text, bytes(LONGEST)))
    signs = np.frombuffer(padded, np.uint8)
    ends = ((signs == ord(delimiter)) | (signs == ord("\n"))).nonzero()[0]
    if ends.size != lines * width or np.count_nonzero(signs[ends[width - 1 :: width]] != ord("\n")):
        return None
    words: Words = np.frombuffer(padded, "<u8", len(padded) // WORD)
    columns = []
    for place in places:
        end = ends[place::width].copy()
        start = 1 + (
            ends[place - 1 :: width] if place else np.concatenate([[LONGEST - 1], ends[width - 1 : -1 : width]])
        )
        negative = signs.take(start) == ord("-")
        values = _unsigned(words, end, end - start - negative, decimal)
        if values is None:
            return None
        columns.append(np.copysign(values, -negative.view(np.int8), out=values))
    return columns


def _before(words: Words, end: Indices) -> Words:
    """The eight characters before each end, from the two aligned words that they lie across."""
    index, bits = (end >> 3) - 1, ((end & 7) << 3).view(np.uint64)
    found = words.take(index)
    found >>= bits
    found |= words[1:].take(index) << (64 - bits)
    return found


def _unsigned(words: Words, end: Indices, length: Indices, decimal: str) -> Array | None:
    longest = length[length.argmax()]
    if longest > LONGEST or (low := _digits(_before(words, end), np.minimum(length, WORD), decimal)) is None:
        return None
    number, marked, decimals = low
    if longest > WORD:
        high = _digits(_before(words, end - WORD), np.maximum(length - WORD, 0), decimal)
        if high is None or (marked & high[1]).any():
            return None
        number += high[0] * np.where(marked, 10 ** (WORD - 1), 10**WORD).astype(np.uint64)
        marked, decimals = marked | high[1], np.where(high[1], high[2] + WORD, decimals)
    return None if np.count_nonzero(length <= marked) else np.asarray(number.view(np.int64) / POWERS.take(decimals))


def _digits(words: Words, length: Indices, decimal: str) -> tuple[Words, NDArray[np.bool_], NDArray[np.uint8]] | None:
    """For each word: its digits as one number, whether it has the decimal mark, and how many digits follow that."""
    words ^= ord("0") * EACH_BYTE
    words &= LAST.take(length)
    # A digit is now its own value, and the mark is a byte with bit 4 set.
    mark = (words >> 4) & EACH_BYTE
    mark = mark if np.count_nonzero(mark != mark[0]) else mark[:1]
    words ^= mark * (ord(decimal) ^ ord("0"))
    over_nine = ((words + 0x76 * EACH_BYTE) | words) & (0x80 * EACH_BYTE)
    if np.count_nonzero(over_nine | (words & (mark * 0xFF))) or np.count_nonzero(mark & (mark - 1)):
        return None
    marked = mark != 0
    before = mark - marked
    words += (words & before) * 0xFF  # the digits before the mark move up a byte, into its place
    for size, fields in ((1, 0x00FF00FF00FF00FF), (2, 0x0000FFFF0000FFFF), (4, 0x00000000FFFFFFFF)):
        # Neighbouring groups of digits join: the first times a power of ten, plus the second.
        words *= 1 + (10**size << 8 * size)
        words >>= 8 * size
        words &= fields
    return words, marked, (WORD - 1 - np.bitwise_count(before) // 8) * marked
