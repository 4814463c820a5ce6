"""Decide what a curve's angle column is: measured or nominal, and with which sign of the error."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kinematic.prepare.sampling import LONG_POINTS, Setting, setting_for
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.even_sampling import samples_of
from gearnorm.signal.harmonic_fit import Samples, Solution
from gearnorm.signal.line_search import LEAST_SHARE, OVER_NOISE, find_unnamed
from gearnorm.signal.pulses import bridged, pulse_rows

# The multiple of the error to take from the angle column, and what that means.
READINGS = {
    1: "The angle column was read as the measured output angle, so the nominal angle is angle − error, "
    "which fits the harmonics best.",
    0: "The angle column was read as the nominal output angle, which fits the harmonics best.",
    -1: "The angle column was read as the measured output angle with an error of the other sign, so the nominal "
    "angle is angle + error, which fits the harmonics best.",
}
MATTERS_FROM = 0.002
# Radians of a line's phase.
SMALL_SHIFT = 0.2
COMPARED_LINES = 4
# What the plain reading leaves holds all of a shift's change if that shift is right, and none if the plain one is.
ALONG_WITHIN = 0.15
COMPARED_TURNS = 8
FIRST_BAND = 16
# Three standard deviations, as a difference in −2 log likelihood.
EVIDENCE_FROM = 9
# A band with less than this share of the power by which the readings differ says nothing of them.
FLOOR_SHARE = 0.3


def best_reading(turns: Array, error: Array, plain: Setting, lines: Sequence[DriveLine]) -> tuple[int, str | None]:
    """The key of the reading that fits best, and a note if the choice could move an amplitude.

    `plain` is the curve as it stands. A wrong reading puts sidebands beside its lines, which are no noise.
    """
    cover = plain.cover
    # A shift of the angle modulates the phase of a line in proportion to its order.
    if cover.points_per_turn / 2 * float(np.max(np.abs(error - float(np.mean(error))))) < MATTERS_FROM:
        return 0, None
    if plain.only_noise_is_left:
        return 0, READINGS[0]
    if (left := _for_small_shifts(plain)) is None:
        left = _refitted(turns, error, plain.cover, lines)
    # A shift skews a nick too, which makes it fit better or worse by chance.
    pulses = pulse_rows(left[0])
    floor = FLOOR_SHARE * float(np.sum((left[1] - left[0]) ** 2))
    misfit = {key: _misfit(bridged(residual, pulses), floor) for key, residual in left.items()}
    choice = min(misfit, key=misfit.__getitem__)
    # Differences within the noise are no evidence, and the plain reading moves nothing.
    if misfit[0] <= misfit[choice] + EVIDENCE_FROM:
        choice = 0
    return choice, READINGS[choice]


def _for_small_shifts(plain: Setting) -> dict[int, Array] | None:
    """What each reading leaves, if no line's phase moves much: a shift then only adds slope × error."""
    samples, reach = plain.samples, float(np.max(np.abs(plain.samples.error)))
    # A shift of a radian can smear a line out of sight.
    if plain.orders.max(initial=0) * reach > 1:
        return None
    fit = samples.equations(np.concatenate([plain.orders, plain.unnamed])).solve(trend=True)
    seen = fit.orders[fit.needed > max(LEAST_SHARE * samples.deviation, OVER_NOISE * fit.lone_error)]
    if seen.max(initial=0) * reach > SMALL_SHIFT:
        # The first order is then too rough to choose a shift by, but still shows that there is none.
        left = _to_first_order(samples, plain.with_trend)
        return left if seen.max() * reach < 1 and _clearly_plain(left) else None
    # A line that was found may be only a sideband of the wrong reading, and must not take that evidence away.
    sidebands = reach * float((fit.orders * fit.needed).max(initial=0))
    if (weak := fit.amplitudes[plain.orders.size :] < sidebands).any():
        fit = samples.equations(np.concatenate([plain.orders, plain.unnamed[~weak]])).solve(trend=True)
    return _to_first_order(samples, fit)


def _to_first_order(samples: Samples, fit: Solution) -> dict[int, Array]:
    turned = (fit.pairs[:, ::-1] * [1, -1] * fit.orders[:, None]).ravel()
    slopes = samples.error - samples.residual(replace(fit, coefficients=np.append([0, 0], turned)))
    added = replace(samples, error=slopes * samples.error)
    change = added.residual(added.equations(fit.orders).solve(trend=True))
    left = samples.residual(fit)
    return {key: left + key * change for key in READINGS}


def _refitted(turns: Array, error: Array, cover: Coverage, lines: Sequence[DriveLine]) -> dict[int, Array]:
    if turns.size > LONG_POINTS and cover.turns > COMPARED_TURNS:
        end = int(np.searchsorted(turns, turns[0] + COMPARED_TURNS))
        turns, error, cover = turns[:end], error[:end], replace(cover, turns=COMPARED_TURNS)
    shift = (error - error.mean()) / (2 * np.pi)
    settings = {key: setting_for(turns - key * shift, error, cover, lines) for key in READINGS}
    left = {key: _residual(setting, setting.orders) for key, setting in settings.items()}
    best, second = sorted(float(residual @ residual) for residual in left.values())[:2]
    if best > second / 2 and not _clearly_plain(left):
        # The drive's own lines do not settle it; lines that no part names may.
        left = {key: _residual(setting, _with_unnamed(setting)) for key, setting in settings.items()}
    return left


def _clearly_plain(left: dict[int, Array]) -> bool:
    """Whether nearly all that either shift changes is misfit that it adds. A line left unfitted cannot fake that."""
    changes = (left[key] - left[0] for key in (1, -1))
    return all(abs(change @ left[0]) < ALONG_WITHIN * (change @ change) for change in changes)


def _with_unnamed(setting: Setting) -> Array:
    rows = np.argsort(setting.samples.turns, kind="stable")
    samples = samples_of(setting.samples.turns[rows], setting.samples.error[rows])
    return np.concatenate([setting.orders, find_unnamed(samples, setting.orders, setting.highest, COMPARED_LINES)])


def _residual(setting: Setting, orders: Array) -> Array:
    return setting.samples.residual(setting.samples.equations(orders).solve(trend=True))


def _misfit(residual: Array, floor: float) -> float:
    """Whittle's −2 log likelihood, with a noise level for each band.

    A plain sum of squares would be ruled by the slow wander of a real curve, which says nothing of the reading.
    """
    power = np.abs(np.fft.rfft(residual)[1:]) ** 2
    edges = FIRST_BAND << np.arange(max(int(np.log2(power.size / FIRST_BAND)), 0))
    return float(sum(2 * band.size * np.log(band.mean() + floor + 1e-300) for band in np.split(power, edges)))
