"""Compare two texts by their words, whatever their figures, dates and serials and however they were saved."""

import re
import unicodedata
from fnmatch import fnmatchcase

from gearnorm.base.units import canonical_unit
from gearnorm.base.words import meanings, phrase
from gearnorm.reading.cells import DATE

# In a line of a confirmed layout, this stands for any words.
ANY_WORDS = "{any}"
# At the end of such a line, this says that its figures may not change either.
EXACT = "{exact}"

_IN_QUOTES = re.compile(r'(?<![^,;| ])"((?:[^"]|"")*)"(?![^,;| ])')
_DAY = rf"(?<![\d.])(?:{DATE})T?|\d+年\d+月\d+日|\b\d\d?(?:st|nd|rd|th)\b"
# 1:10 alone may be a scale, so it is no time of day.
_TIME = r"(?<!\d)(?!\d:\d\d(?!:| ?[AaPp][Mm]))\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AaPp][Mm]\b|Z)?"
_MOMENT = re.compile(f"{_DAY}|{_TIME}")
# What follows a word for a serial: a name with a digit in it, or one in capitals.
_SERIAL = r"[\s.:;,=#№]{0,5}(?:[\w/-]{0,40}\d[\w/-]*|(?-i:[A-Z][A-Z/-]+\b))"
_CHECKSUM = re.compile(r"(?i)\b(?=[a-f-]{0,40}\d)(?=[\de-]{0,40}[a-df])[\da-f][\da-f-]{7,}\b")
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)*(?:[eE][-+]?\d+)?")
_WORD_OR_SIGN = re.compile(r"[^\W_]+|[°′″'\"%×÷]|(?<!\d)/|/(?!\d)")


def without_particulars(text: str) -> str:
    """A text less its dates, its times of day and its serials, and less the quotes that a spreadsheet adds."""
    text = _IN_QUOTES.sub(lambda cell: cell[1].replace('""', '"'), unicodedata.normalize("NFC", text))
    text = re.sub(rf"(?i)({phrase('serial').pattern}|\bs/n\b){_SERIAL}", r"\1", text)
    if re.search(r"\d", text):
        text = phrase("calendar").sub(" ", text)
    return " ".join(_MOMENT.sub(" ", _CHECKSUM.sub(" ", text)).split())


def wording(text: str) -> str:
    """The words of a text in lower case, with the signs that are units or that multiply or divide.

    >>> wording("# Serial: RV-A17; 2 Jan 2027 09:15; load 12.5Nm"), wording("Unit B7, values * 10")
    ('serial load nm', 'unit values ×')
    """
    words: list[str] = []
    for token in _WORD_OR_SIGN.findall(re.sub(r"\*+", "×", without_particulars(text))):
        parts = [part for part in re.split(r"\d+", token) if part]
        words += parts if parts == [token] else filter(_is_a_word, parts)
    return " ".join(words).casefold()


def _is_a_word(letters: str) -> bool:
    """Of letters that touch a digit. One or two that mean nothing are part of a figure or a serial, as in B7 or 1e5."""
    if len(letters) > 2 or not letters.isascii():
        return True
    return len(letters) == 2 and bool(canonical_unit(letters) or meanings(letters))


def figures(text: str) -> list[float | str]:
    """The numbers of a text, other than its dates and serials. 1.50 is 1.5, and what may be two numbers stays text."""
    found = _NUMBER.findall(without_particulars(text))
    return [float(number) if number.count(".") < 2 and "," not in number else number for number in found]


def fits(pattern: str, words: str) -> bool:
    """Whether a wording is that of a confirmed line in which ``{any}`` stands.

    >>> fits("Operator: {any}", wording("Operator: A. Lee")), fits("Operator: {any}", wording("Scale: 10"))
    (True, False)
    """
    return fnmatchcase(words, "*".join(map(wording, pattern.split(ANY_WORDS))))
