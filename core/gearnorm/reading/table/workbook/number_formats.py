"""What a cell's number format shows beside its value: a unit, or the zeros and letters of a serial."""

import re
from functools import lru_cache
from typing import NamedTuple

from gearnorm.reading.headers import parse_header

LONGEST_CODE = 255
_TOKEN = re.compile(
    r"""
      "(?P<quoted>[^"]*)"
    | \\(?P<escaped>.)
    | \[\$(?P<currency>[^]-]*)[^]]*]
    | (?P<literal>[^ -~]|[ '])
    | \[[^]]*] | [_*].              # a colour, a condition or padding, which shows nothing
    | (?P<placeholder>.)
    """,
    re.VERBOSE,
)


class NumberFormat(NamedTuple):
    """`units` are those that it shows. `code` is Excel's, where it may show a whole number as a serial."""

    units: tuple[str, ...] = ()
    code: str = ""

    @property
    def is_percent(self) -> bool:
        """Whether it shows 0.75 as 75 %."""
        return _shows_percent(self.code)

    def show_whole(self, number: int) -> str:
        """A whole number as a format such as ``0000`` or ``"SN-"000`` shows it.

        >>> number_format('"SN-"000').show_whole(17)
        'SN-017'
        """
        tokens = _serial_tokens(self.code)
        if not tokens:
            return str(number)
        digits = str(number).zfill(tokens.count("0"))
        # Each 0 takes a digit, and the first also takes those that have no place of their own.
        spare = len(digits) - tokens.count("0")
        groups = iter([digits[: spare + 1], *digits[spare + 1 :]])
        return "".join(next(groups) if token == "0" else token.strip('"\\#') for token in tokens)


@lru_cache(maxsize=1024)
def number_format(code: str) -> NumberFormat | None:
    """Of a code such as ``0.0" arcmin"``; None if it shows nothing beyond the number."""
    shown = ""
    is_duration = False
    for token in _TOKEN.finditer(code[:LONGEST_CODE]):
        if token.lastgroup == "placeholder":
            shown += "0"
            is_duration = is_duration or token[0].lower() in ("m", "s")
        elif token.lastgroup:
            shown += token[token.lastgroup]
    # Hours, minutes and seconds count in the first of their units.
    units = units_among_digits(shown)[: 1 if is_duration else None]
    is_serial = len(_serial_tokens(code)) > 1
    return NumberFormat(units, code) if units or is_serial or _shows_percent(code) else None


def _shows_percent(code: str) -> bool:
    return any(token["placeholder"] == "%" for token in _TOKEN.finditer(code[:LONGEST_CODE]))


@lru_cache(maxsize=1024)
def units_among_digits(shown: str) -> tuple[str, ...]:
    """The units in a cell as it is shown, with its digits given as 0."""
    words = (part.strip(" ()[]+-") for part in shown[:LONGEST_CODE].split("0"))
    units = (parse_header("", word).unit or parse_header(f"error {word}").unit for word in words)
    return tuple(filter(None, units))


def _serial_tokens(code: str) -> list[str]:
    """The parts of a code that has only digits and literal text; none for any other."""
    tokens = re.findall(r'"[^"]*"|\\.|.', code)
    is_plain = all(len(token) > 1 or token in "0#- /" for token in tokens)
    return tokens if is_plain and "0" in tokens else []
