"""Decide whether a curve's angle column is the nominal output angle or the measured one.

The two differ by the error itself. Against the wrong one, each line's phase is modulated by order × error, and the
sidebands of that stay in the residual. So each reading is fitted, and the one with the likeliest residual is taken.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.units import TURN
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kinematic.prepare.first_fit import LONG_POINTS, FirstFit
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.line_search.peaks import LEAST_SHARE_OF_LARGEST, OVER_NOISE
from gearnorm.signal.line_search.search import find_lines
from gearnorm.signal.normal_equations import TINY
from gearnorm.signal.pulses import bridged, pulse_rows
from gearnorm.signal.resampling import in_order

# A reading is the multiple of the error to take from the angle column.
MEASURED, NOMINAL, MEASURED_OTHER_SIGN = 1, 0, -1
READINGS = {
    MEASURED: "The angle column was read as the measured output angle, so the nominal angle is angle − error, "
    "which fits the harmonics best.",
    NOMINAL: "The angle column was read as the nominal output angle, which fits the harmonics best.",
    MEASURED_OTHER_SIGN: "The angle column was read as the measured output angle with an error of the other sign, "
    "so the nominal angle is angle + error, which fits the harmonics best.",
}

# Shifts of a line's phase, in radians: one too small to matter, the largest that is right to first order, and one that
# can smear a line out of sight.
NEGLIGIBLE_SHIFT = 0.002
SMALL_SHIFT = 0.2
LARGE_SHIFT = 1

# The nominal reading is clearly right if its residual holds less than this share of what either other one would change.
CLEARLY_NOMINAL_WITHIN = 0.15
# Where each reading is fitted anew, so many turns of a long record and so many unnamed lines are enough.
COMPARED_TURNS = 8
COMPARED_LINES = 4

# Another reading must be likelier than the nominal one by this much in −2 log likelihood: three standard deviations.
EVIDENCE_FROM = 9
# The likelihood has a noise level for each octave above this bin. A band with less than this share of the power by
# which the readings differ says nothing of them.
FIRST_BAND = 16
FLOOR_SHARE = 0.3

Residuals = Mapping[int, Array]


def choose_reading(turns: Array, error: Array, nominal: FirstFit, lines: Sequence[DriveLine]) -> tuple[int, list[str]]:
    """The reading that fits best, and a note if the choice could move an amplitude. `nominal` is the first fit."""
    highest_order = nominal.coverage.points_per_turn / 2
    if highest_order * np.abs(error - error.mean()).max() < NEGLIGIBLE_SHIFT:
        return NOMINAL, []
    if nominal.leaves_only_noise:
        return NOMINAL, [READINGS[NOMINAL]]
    residuals = _residuals_if_shifts_are_small(nominal) or _residuals_refitted(turns, error, nominal.coverage, lines)

    # A shift skews a nick too, which makes it fit better or worse by chance.
    is_pulse = pulse_rows(residuals[NOMINAL])
    floor = FLOOR_SHARE * float(np.sum((residuals[MEASURED] - residuals[NOMINAL]) ** 2))
    deviance = {reading: _deviance(bridged(residual, is_pulse), floor) for reading, residual in residuals.items()}
    best = min(deviance, key=lambda reading: deviance[reading])
    if deviance[NOMINAL] <= deviance[best] + EVIDENCE_FROM:
        best = NOMINAL
    return best, [READINGS[best]]


def _residuals_if_shifts_are_small(nominal: FirstFit) -> Residuals | None:
    """Each reading's residual to first order, or None where that will not do."""
    largest_error = float(np.abs(nominal.error).max())
    if nominal.orders.max(initial=0) * largest_error > LARGE_SHIFT:
        return None
    fit = nominal.with_unnamed_lines
    is_seen = fit.partial_amplitudes > max(LEAST_SHARE_OF_LARGEST * fit.deviation, OVER_NOISE * fit.lone_line_error)
    largest_shift = fit.orders[is_seen].max(initial=0) * largest_error
    if largest_shift > SMALL_SHIFT:
        # The first order is then too rough to choose a shift by, but still shows that there is none.
        residuals = _residuals_to_first_order(nominal.fit)
        return residuals if largest_shift < LARGE_SHIFT and _is_clearly_nominal(residuals) else None

    # A line that was found may be only a sideband of the wrong reading, and must not take that evidence away.
    largest_sideband = largest_error * float((fit.orders * fit.partial_amplitudes).max(initial=0))
    is_named = np.arange(fit.orders.size) < nominal.orders.size
    return _residuals_to_first_order(fit.with_only(np.flatnonzero(is_named | (fit.amplitudes >= largest_sideband))))


def _residuals_to_first_order(fit: HarmonicFit) -> Residuals:
    """Shifting the angle by the error adds slope × error to the curve. The fit takes up a part of that."""
    a, b = fit.pairs.T
    # By the angle in radians, the derivative of a cos θ + b sin θ is order × (b cos θ − a sin θ).
    slopes = fit.sum_of_lines(np.column_stack([fit.orders * b, -fit.orders * a]))
    change = fit.with_values(slopes * fit.values).residual
    return {reading: fit.residual + reading * change for reading in READINGS}


def _residuals_refitted(turns: Array, error: Array, coverage: Coverage, lines: Sequence[DriveLine]) -> Residuals:
    if turns.size > LONG_POINTS and coverage.turns > COMPARED_TURNS:
        end = int(np.searchsorted(turns, turns[0] + COMPARED_TURNS))
        turns, error = turns[:end], error[:end]
        coverage = replace(coverage, turns=COMPARED_TURNS)
    shift = (error - error.mean()) / TURN
    fits = {reading: FirstFit.of(turns - reading * shift, error, coverage, lines) for reading in READINGS}
    residuals = {reading: first.fit.residual for reading, first in fits.items()}
    best, second, _ = sorted(float(residual @ residual) for residual in residuals.values())
    if best <= second / 2 or _is_clearly_nominal(residuals):
        return residuals
    # The named lines do not settle it, but unnamed ones may.
    return {reading: _residual_with_unnamed_lines(first) for reading, first in fits.items()}


def _residual_with_unnamed_lines(first: FirstFit) -> Array:
    """A shift may have put the points out of order. The search needs them in order, and the residual as they were."""
    in_rising_order = fit_harmonics(*in_order(first.turns, first.error), first.orders, trend=True)
    return first.fit.with_lines(find_lines(in_rising_order, first.highest_order, COMPARED_LINES)).residual


def _is_clearly_nominal(residuals: Residuals) -> bool:
    """Whether nearly all that either shift changes is misfit that it adds. A line left unfitted cannot fake that."""
    nominal = residuals[NOMINAL]
    changes = [residuals[MEASURED] - nominal, residuals[MEASURED_OTHER_SIGN] - nominal]
    return all(abs(change @ nominal) < CLEARLY_NOMINAL_WITHIN * (change @ change) for change in changes)


def _deviance(residual: Array, floor: float) -> float:
    """Whittle's −2 log likelihood, with a noise level for each octave.

    A plain sum of squares would be ruled by the slow wander of a real curve, which says nothing of the reading.
    """
    power = np.abs(np.fft.rfft(residual)[1:]) ** 2
    octaves = max(int(np.log2(power.size / FIRST_BAND)), 0)
    bands = np.split(power, FIRST_BAND * 2 ** np.arange(octaves))
    return float(sum(2 * band.size * np.log(band.mean() + floor + TINY) for band in bands))
