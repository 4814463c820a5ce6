"""What a curve holds that does not repeat from one turn of a shaft to the next."""

from collections.abc import Sequence

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.noise import robust_deviation

# The turns are compared at no more points than this.
COMPARED_POINTS = 4096


def unrepeated_error(turns: Array, values: Array, shafts: Sequence[float]) -> ErrorSpectrum:
    """For the shaft with which the values repeat best. `shafts` are orders, and the output's is always among them.

    It counts in proportion to the share of a turn that was seen twice, so it grows from nothing as a record grows from
    one turn to two.
    """
    span = float(turns[-1] - turns[0])
    if span <= 1 or np.ptp(values) == 0:
        return ErrorSpectrum()
    periods = {1.0, *(1 / order for order in shafts if order >= 1)}
    return min((_change_over(period, turns, values) for period in periods), key=lambda error: error.variance)


def _change_over(period: float, turns: Array, values: Array) -> ErrorSpectrum:
    seen_twice = float(turns[-1] - turns[0]) - period
    count = int(np.clip(np.searchsorted(turns, turns[0] + seen_twice), 2, COMPARED_POINTS))
    at = turns[0] + seen_twice * np.arange(count) / count
    change = np.interp(at + period, turns, values) - np.interp(at, turns, values)
    change -= change.mean()
    spectrum = ErrorSpectrum.of_power(np.abs(np.fft.rfft(change)) ** 2 / count, count, seen_twice)
    # A change is the difference of two turns. Its size is taken robustly, so that one spike does not count.
    variance = robust_deviation(change) ** 2 / 2 * min(seen_twice / period, 1)
    return ErrorSpectrum(spectrum.orders, spectrum.variances * variance / (spectrum.variance or 1))
