"""Signs that a column which was used has another unit or scale than the one in which it was read."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from gearnorm.base.messages import say
from gearnorm.base.units import canonical_unit, conversion
from gearnorm.base.words import meanings, phrase, words_of
from gearnorm.reading.account import with_text
from gearnorm.reading.columns.lookup import sample_sizes
from gearnorm.reading.headers import WRITTEN_ALIKE
from gearnorm.reading.recording import Recording
from gearnorm.reading.unused.texts import MULTIPLIER, ORDERS_OF_INPUT, UNAPPLIED_SCALE, Doubts, Used

_SHOWN = "{column} was read in {unit}, but the number format of its cells says {other}"
_SETTING = re.compile(
    r"(?:(?P<owner>.+): )?(?P<key>[^\d:=,;]+?) ?[:=,; ] ?"
    r"\[?(?P<numbers>(?: ?[-+]?\d+(?:[.,]\d*)?(?:[eE][-+]?\d+)?(?![\d.-]))+) ?\]?(?P<unit>\D*)"
)
_BESIDE_SCALE = {"gain", "filler", "error", "angle", "shaft", "output", "unit"}
# A whole number from this size on may be a certificate's or an encoder's lines, and beyond that size it is a date.
LEAST_SERIAL = 100
LARGEST_SERIAL = 1e7


def header_doubts(recording: Recording, used: Used) -> Doubts:
    """What a used column's own header, its units row or its number format says against the unit that was taken."""
    account = recording.account
    for index, header in used.items():
        channel, label = recording.channels[index], recording.label(index)
        if MULTIPLIER.search(channel.name) or re.search(r"/10+\b", channel.name):
            yield "scale", say(UNAPPLIED_SCALE, text=label)
        stated = canonical_unit(channel.unit or "")
        if stated and conversion(stated, header.unit or stated) not in (None, 1):
            yield stated, say("{column} is also said to be in {unit}", column=label, unit=stated)
        for other in other_units(account.skipped_units.get(index, ()), account.units.get(index)):
            yield other, say("{column} is also said to be in {unit}", column=label, unit=other)
        if not channel.clock:
            for other in other_units(account.shown.get(index, ()), account.units.get(index)):
                yield other, say(_SHOWN, column=label, unit=account.units[index], other=other)
        if header.quantity == "order" and "input" in meanings(header.unit_text or ""):
            yield "input", say(ORDERS_OF_INPUT, text=label)


def other_units(shown: Iterable[str], unit: str | None) -> list[str]:
    """Those of the units `shown` that are not this one."""
    if not unit:
        return []
    return sorted(one for one in shown if conversion(one, unit) != 1 and one != WRITTEN_ALIKE.get(unit))


class _Setting(NamedTuple):
    """A line such as ``error: calibration: 2.5 um``. The `owner` is a channel's name, if it has one."""

    owner: str
    key: str
    sizes: list[float]
    unit: str | None
    is_calibration: bool


def setting_doubts(recording: Recording, used: Used) -> Doubts:
    """A calibration or a resolution by which a channel may have yet to be multiplied."""
    for line, text in recording.account.texts.items():
        setting = _scale_setting(line)
        if setting and not recording.account.is_as_confirmed(line) and _may_be_unapplied(recording, setting, used):
            yield setting.key, say(UNAPPLIED_SCALE, text=with_text(text.where, line))


def _scale_setting(line: str) -> _Setting | None:
    match = _SETTING.fullmatch(line[:200].strip("# ")) if re.search(r"\d", line) else None
    if not match:
        return None
    key = match["key"].rpartition("/")[2]
    words = " ".join(words_of(key))
    rest = phrase("calibration").sub("", phrase("resolution").sub("", words))
    if rest == words:
        return None
    for word in rest.split():
        if not (meanings(word) & _BESIDE_SCALE or canonical_unit(word) or phrase("constant").match(word)):
            return None
    unit_text = match["unit"].partition("/")[0].strip(",; ")
    unit = canonical_unit(unit_text)
    if unit_text and not unit:
        return None
    numbers = re.findall(r"[\d.]+(?:[eE][-+]?\d+)?", match["numbers"].replace(",", "."))
    return _Setting(
        owner=(match["owner"] or "").rpartition("/")[2],
        key=key,
        sizes=[float(number) for number in numbers],
        unit=unit,
        is_calibration=bool(phrase("calibration").search(words)),
    )


def _may_be_unapplied(recording: Recording, setting: _Setting, used: Used) -> bool:
    """A resolution, or a whole number that may be a certificate's, can be a scale only of readings that are counts."""
    size = max(setting.sizes)
    names = [channel.name.rpartition("/")[2] for channel in recording.channels]
    owners = [index for index, name in enumerate(names) if name and name == setting.owner]
    may_be_serial = size >= LEAST_SERIAL and size % 1 == 0 and not re.fullmatch(r"10+", f"{size:.0f}")
    if may_be_serial and (size > LARGEST_SERIAL or not owners):
        return False
    concerned = owners or [index for index, header in used.items() if header.is_error] or list(used)
    for index, unit in recording.account.units.items():
        factor = conversion(setting.unit, unit) or 1
        if index not in concerned or {one * factor for one in setting.sizes} <= {0, 1}:
            continue
        if setting.is_calibration and not may_be_serial:
            return True
        if _may_be_counts(recording, index, unit, step=size * factor):
            return True
    return False


def _may_be_counts(recording: Recording, index: int, unit: str, step: float) -> bool:
    """Whether a column that was read in `unit` may hold counts of this `step` instead."""
    values = sample_sizes(recording, index)
    if (values % 1).any():
        return False
    is_scaled_already = step > 1 and not (values % step).any()
    would_hardly_turn = unit == "deg" and np.ptp(values) * step < 90
    return not (is_scaled_already or would_hardly_turn)
