"""A speed that the file states, against the one by which its frequencies or times were turned into orders."""

import math
import re
from collections.abc import Iterable

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.units import canonical_unit
from gearnorm.base.words import phrase
from gearnorm.reading.account import with_text
from gearnorm.reading.columns.lookup import column_key, header_of, is_ignored, value_blocks
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.texts import Doubts, Used
from gearnorm.reading.unused.wording import without_particulars

# Orders that are off by less than this share are still taken for the drive's lines.
SAME_SPEED_WITHIN = 0.01
_OTHER_SPEED = "{text} gives another speed than the {speed:g} rpm by which the orders were worked out"


def speed_doubts(recording: Recording, used: Used) -> Doubts:
    """Each column of speeds must be a shaft's. Of the texts one must, since the others may give ratings."""
    told = recording.account.speeds_rpm
    if not told:
        return
    for index, channel in enumerate(recording.channels):
        header = header_of(recording, index)
        is_speed = header.unit == "rpm" or (not header.unit_text and phrase("speed_rpm").fullmatch(header.label))
        if is_speed and channel.numeric and index not in used and not is_ignored(recording, index):
            speeds = np.abs(np.concatenate([np.empty(0), *value_blocks(recording, index)]))
            if speeds.any() and not _agree([float(np.median(speeds[speeds > 0]))], told):
                yield column_key(recording, index), say(_OTHER_SPEED, text=recording.label(index), speed=told[0])

    stated = {line: speeds for line in recording.account.texts if (speeds := _speeds_in(line))}
    if stated and not any(_agree(speeds, told) for speeds in stated.values()):
        line = next(iter(stated))
        yield "speed", say(_OTHER_SPEED, text=with_text(recording.account.texts[line].where, line), speed=told[0])


def _agree(stated: Iterable[float], told: tuple[float, ...]) -> bool:
    return any(math.isclose(one, other, rel_tol=SAME_SPEED_WITHIN) for one in stated for other in told)


def _speeds_in(line: str) -> list[float]:
    """The figures of a line that has the unit rpm, or that is only a word for the speed and a figure.

    >>> _speeds_in("# Speed [rpm]: 600"), _speeds_in("Drehzahl;12,5"), _speeds_in("Run 2, at low speed")
    ([600.0], [12.5], [])
    """
    text = without_particulars(line[:200])
    words = re.findall(r"(?:1/)?[^\W\d_]+(?:/[^\W\d_]+)?", text)
    if not ("rpm" in map(canonical_unit, words) or phrase("speed_rpm").fullmatch(" ".join(words))):
        return []
    decimals = re.findall(r"\d+(?:[.,]\d+)?", text)
    thousands = re.findall(r"\b\d\d?[., ]\d{3}\b", text)
    return [float(one.replace(",", ".")) for one in decimals] + [float(re.sub(r"\D", "", one)) for one in thousands]
