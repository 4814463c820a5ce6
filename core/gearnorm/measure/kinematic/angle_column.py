"""Decide what a curve's angle column is: measured or nominal, and with which sign of the error."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kinematic.fit import Samples
from gearnorm.measure.kinematic.harmonics import LONG_POINTS, Setting, setting_for
from gearnorm.measure.kinematic.unnamed_lines import find_unnamed

# The multiple of the error to take from the angle column, and what that means.
READINGS = {
    1: "the measured output angle, so the nominal angle is angle − error",
    0: "the nominal output angle",
    -1: "the measured output angle with an error of the other sign, so the nominal angle is angle + error",
}
MATTERS_FROM = 0.002
COMPARED_LINES = 4
COMPARED_TURNS = 8
FIRST_BAND = 16
# Two standard deviations, as a difference in −2 log likelihood.
EVIDENCE_FROM = 4


def best_reading(turns: Array, error: Array, plain: Setting, lines: Sequence[DriveLine]) -> tuple[int, str | None]:
    """The key of the reading that fits best, and a note if the choice could move an amplitude.

    `plain` is the curve as it stands. A wrong reading puts sidebands beside its lines, which are no noise.
    """
    cover = plain.cover
    # A shift of the angle modulates the phase of a line in proportion to its order.
    if cover.points_per_turn / 2 * float(np.abs(error - error.mean()).max()) < MATTERS_FROM:
        return 0, None
    if plain.only_noise_is_left:
        return 0, _note(0)
    if turns.size > LONG_POINTS and cover.turns > COMPARED_TURNS:
        end = int(np.searchsorted(turns, turns[0] + COMPARED_TURNS))
        turns, error, cover = turns[:end], error[:end], replace(cover, turns=COMPARED_TURNS)
    shift = (error - error.mean()) / (2 * np.pi)
    settings = {key: setting_for(turns - key * shift, error, cover, lines) for key in READINGS}
    left = {key: _residual(setting, setting.orders) for key, setting in settings.items()}
    best, second = sorted(float(residual @ residual) for residual in left.values())[:2]
    if best > second / 2:
        # The drive's own lines do not settle it; lines that no part names may.
        left = {key: _residual(setting, _with_unnamed(setting)) for key, setting in settings.items()}
    misfit = {key: _misfit(residual) for key, residual in left.items()}
    choice = min(misfit, key=misfit.__getitem__)
    # Differences within the noise are no evidence, and the plain reading moves nothing.
    if misfit[0] <= misfit[choice] + EVIDENCE_FROM:
        choice = 0
    return choice, _note(choice)


def _note(choice: int) -> str:
    return f"The angle column was read as {READINGS[choice]}, which fits the harmonics best."


def _with_unnamed(setting: Setting) -> Array:
    rows = np.argsort(setting.samples.turns, kind="stable")
    samples = Samples(setting.samples.turns[rows], setting.samples.error[rows])
    return np.concatenate([setting.orders, find_unnamed(samples, setting.orders, setting.highest, COMPARED_LINES)])


def _residual(setting: Setting, orders: Array) -> Array:
    return setting.samples.residual(setting.samples.equations(orders).solve(trend=True))


def _misfit(residual: Array) -> float:
    """Whittle's −2 log likelihood, with a noise level for each band.

    A plain sum of squares would be ruled by the slow wander of a real curve, which says nothing of the reading.
    """
    power = np.abs(np.fft.rfft(residual)[1:]) ** 2
    edges = FIRST_BAND << np.arange(max(int(np.log2(power.size / FIRST_BAND)), 0))
    return float(sum(2 * band.size * np.log(band.mean() + 1e-300) for band in np.split(power, edges)))
