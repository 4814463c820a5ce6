"""Readings that may have been saved without their signs, which folds an error to as little as half its size."""

import re
from contextlib import suppress

from gearnorm.base.errors import InputError
from gearnorm.base.messages import say
from gearnorm.base.words import meanings
from gearnorm.reading.columns.lookup import column_key, header_of, is_ignored, value_blocks
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.texts import Doubts, Used, is_spectrum

_SIGNS = {"+", "-", "−", ""}
_UNSIGNED = "{column} is never negative, and by its header has lost its signs; save the readings with them"
_SIGNS_APART = "{column} is never negative, and {other} may hold its signs; save the readings with them"


def sign_doubts(recording: Recording, used: Used) -> Doubts:
    """A reading that is never negative, under a header that says so or beside a column of signs."""
    if is_spectrum(recording.account, used):
        return
    readings = _readings(recording, used)
    signs = next((n for n in range(len(recording.channels)) if n not in used and _holds_signs(recording, n)), None)
    for index in readings:
        is_unsigned = _says_unsigned(recording.channels[index].name)
        if (not is_unsigned and signs is None) or _is_ever_negative(recording, index):
            continue
        column = recording.label(index)
        if signs is None:
            yield "sign", say(_UNSIGNED, column=column)
        else:
            yield column_key(recording, signs), say(_SIGNS_APART, column=column, other=recording.label(signs))


def _readings(recording: Recording, used: Used) -> list[int]:
    """The errors, or else all that was measured. The angle against which an error is given needs no sign."""
    account = recording.account
    measured = [
        index
        for index, header in used.items()
        if index in account.units and header.quantity != "time" and "target" not in header.meanings
    ]
    errors = [index for index in measured if "error" in used[index].meanings | meanings(account.roles.get(index, ""))]
    return errors or measured


def _says_unsigned(name: str) -> bool:
    """An absolute angle is one from an absolute encoder."""
    words = meanings(name)
    is_position = words & {"angle", "travel", "input", "output", "shaft"} and not words & {"error", "torque"}
    return bool(re.search(r"\|.+\|", name) or ("unsigned" in words and not is_position))


def _holds_signs(recording: Recording, index: int) -> bool:
    """Whether a column varies, and is called the sign or has nothing but signs in it."""
    words = header_of(recording, index).meanings
    if "sign" not in words and (recording.channels[index].numeric or words & {"direction", "run"}):
        return False
    if is_ignored(recording, index):
        return False
    cells: set[str] = set()
    with suppress(InputError):
        for block in recording.vocabulary(index):
            cells |= block
            if len(cells) > len(_SIGNS):
                break
    return len(cells) > 1 and ("sign" in words or cells <= _SIGNS)


def _is_ever_negative(recording: Recording, index: int) -> bool:
    return any((values < 0).any() for values in value_blocks(recording, index))
