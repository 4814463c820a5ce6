"""The temperature of the unit, where a file has logged one."""

from typing import NamedTuple

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.other_units import CELSIUS, FAHRENHEIT, as_written
from gearnorm.reading.columns.lookup import header_of, is_ignored
from gearnorm.reading.headers import Header
from gearnorm.reading.recording import Recording

# With one of these in its header, a temperature is not the unit's own.
OF_SOMETHING_ELSE = {"input", "ambient", "target", "difference"}


class Scale(NamedTuple):
    """A scale of temperature: the size of its degree in kelvins, and its zero in °C."""

    degree: float
    zero_c: float


SCALES = {CELSIUS: Scale(1, 0), FAHRENHEIT: Scale(5 / 9, -160 / 9)}
# These stand for a scale only in a header that says "temperature".
SHORT_SCALES = {"C": SCALES[CELSIUS], "F": SCALES[FAHRENHEIT], "K": Scale(1, -273.15), "": SCALES[CELSIUS]}


def scale_of(header: Header) -> Scale | None:
    """None for a column that is no temperature. One that has no unit is taken to be in °C."""
    unit = as_written(header.unit_text or "")
    if "temperature" not in header.meanings:
        return SCALES.get(unit)
    last_word = header.label.replace("_", " ").split()[-1]
    written_last = SCALES.get(as_written(last_word)) or SHORT_SCALES.get(last_word.upper())
    return (None if unit else written_last) or SCALES.get(unit) or SHORT_SCALES.get(unit)


def warmest_temperature_c(recording: Recording) -> Array | None:
    """The column that is warmest on average, since warm grease flatters a unit. Its gaps are bridged."""
    found = []
    for index, channel in enumerate(recording.channels):
        header = header_of(recording, index)
        scale = scale_of(header)
        if scale and channel.numeric and not header.meanings & OF_SOMETHING_ELSE and not is_ignored(recording, index):
            [readings] = recording.read_with_gaps([index])
            rows = np.flatnonzero(~np.isnan(readings))
            if rows.size:
                found.append(scale.zero_c + scale.degree * np.interp(np.arange(readings.size), rows, readings[rows]))
    return max(found, key=lambda column: float(column.mean()), default=None)
