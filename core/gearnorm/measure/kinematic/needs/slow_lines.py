"""Lines of the drive that are slower than the record is long, as a belt's own turn may be."""

import math
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.kinematic.context import Context
from gearnorm.signal.coverage import WHOLE, Coverage
from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.lines import Lines
from gearnorm.signal.noise import INTERVAL_SIGMAS

ENOUGH_POINTS = 50_000


@dataclass(frozen=True)
class SlowLines:
    """The largest `amplitude` that any may have, and the peak to peak that they may add beyond the record."""

    amplitude: float
    unseen_range: float
    reason: str


def slow_lines(
    turns: Array, error: Array, coverage: Coverage, fitted: Lines, context: Context, detrended: bool
) -> SlowLines | None:
    """They are fitted with the other lines and with no drift, so that they take all the drift that they could be.

    A straight line that was `detrended` may have held part of them, so they are then fitted beside one as well.
    """
    orders = np.array([float(line.order) for line in context.drive.lines if line.order * coverage.turns < WHOLE])
    if not (orders.size and coverage.whole_turns):
        return None
    some = slice(None, None, 1 + turns.size // ENOUGH_POINTS)
    fit = fit_harmonics(turns[some], error[some], np.concatenate([orders, fitted.orders]))
    is_slow = np.arange(fit.orders.size) < orders.size
    largest = _upper_ends(fit)[is_slow]
    if detrended:
        sloped = fit_harmonics(turns[some], error[some], fit.orders, trend=True)
        largest = np.maximum(largest, _upper_ends(sloped)[is_slow])
    seen = np.ptp(fit.lines.only(is_slow).at(turns[some]))
    slowest = float(orders.min())
    reason = say(
        "the record holds only part of a cycle of the drive's order {order:.4g}; record {turns} output turns",
        order=slowest,
        turns=math.ceil(1 / slowest),
    )
    return SlowLines(float(largest.max()), max(2 * float(largest.sum()) - float(seen), 0), reason)


def _upper_ends(fit: HarmonicFit) -> Array:
    return fit.amplitudes + INTERVAL_SIGMAS * fit.amplitude_errors
