"""How far a line that a short record cannot resolve may have moved the lines beside it.

Such a line shows only in that the curve's ends do not meet, and many orders explain that equally well. So none of
them is reported. Each gives the fitted lines other amplitudes, and a pass has to hold for them all.
"""

from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.fit import Samples, Solution
from gearnorm.measure.kinematic.hidden_lines import trial_orders

# Cycles over the whole record.
TRIAL_STEP = 0.1

# What is left of the curve is turned round to this many places, to learn how well a trial fits by chance.
SHIFTS = 15

# In squared standard errors: what counts as seen, and how much worse than the best a trial may fit.
SEEN_FROM = 20
PLAINLY_SEEN_FROM = 100
AS_GOOD_WITHIN = 9

# A nick in the first or last such part of the record is no line: no trial takes it away, and it stands out by this
# many deviations.
ENDS = 20
NICK_FROM = 6

# The true order lies between two trials, so the best of them may miss this share.
BETWEEN_TRIALS = 0.02


def leaks(samples: Samples, plain: Solution, rough: Solution, trend: bool) -> Array:
    """How much larger each line may be than in the `rough` fit, which is the `plain` one if the curve is smooth."""
    lines = plain.orders.size
    others = [_other_amplitudes(samples, rough, trend, lines, SEEN_FROM)]
    if rough is not plain:
        # What a hidden line leaves can pass for roughness.
        others.append(_other_amplitudes(samples, plain, trend, lines, PLAINLY_SEEN_FROM))
    return np.asarray((np.concatenate(others) - rough.amplitudes[:lines]).max(axis=0, initial=0))


def _other_amplitudes(samples: Samples, fit: Solution, trend: bool, lines: int, seen_from: float) -> Array:
    """The amplitudes of a fit's first `lines`, a row for each hidden line that would explain what it leaves."""
    trials, size = trial_orders(samples, fit.orders[:lines], TRIAL_STEP), fit.coefficients.size
    if not trials.size:
        return np.empty((0, lines))
    orders = np.concatenate([fit.orders, trials])
    gram = samples.equations(orders).gram
    cross = gram[size:, :size].copy()
    cross[:, 1] *= trend
    taken = cross @ fit.covariance
    pairs = np.arange(2 * trials.size).reshape(-1, 2)
    # A trial's two phases show unequally: one as a jump between the ends, the other, far less, as a kink.
    weights, phases = np.linalg.eigh((gram[size:, size:] - taken @ cross.T)[pairs[:, :, None], pairs[:, None, :]])
    weights = np.maximum(weights, 1e-7 * fit.points)

    def scores(curves: Array) -> Array:
        """For each curve, trial and phase: a number whose square is the squares explained."""
        moments = samples.moments(curves, orders)
        own = (moments[:, size:] - moments[:, :size] @ taken.T).reshape(len(curves), -1, 2)
        return np.asarray(np.einsum("cti,tij->ctj", own, phases) / np.sqrt(weights))

    left = samples.residual(fit)
    seen = scores(left[None])[0]
    best = int(np.argmax((seen**2).sum(axis=1)))
    wave = phases[best] @ (seen[best] / np.sqrt(weights[best]))
    change = np.concatenate([-wave @ taken[pairs[best]], wave])
    rest = Samples(samples.turns, left).residual(
        replace(fit, orders=np.append(fit.orders, trials[best]), coefficients=change)
    )
    ends = np.r_[: (count := 1 + rest.size // ENDS), -count:0]
    if np.abs(rest[ends]).max() > max(np.abs(left[ends]).max() / 2, NICK_FROM * rest.std()):
        return np.empty((0, lines))
    turned = np.array([np.roll(rest, rest.size * n // (SHIFTS + 1)) for n in range(1, SHIFTS + 1)])
    # A real curve is rough, so chance is taken from the curve itself, and is never less than its white noise.
    chance = np.maximum((scores(turned) ** 2).mean(axis=0), max(rest.var(), 1e-10 * samples.error.var(), 1e-30))
    if (seen**2 / chance).max() < seen_from:
        return np.empty((0, lines))

    shown = np.where(seen**2 > AS_GOOD_WITHIN * chance, seen, 0)
    hidden = np.einsum("tij,tj->ti", phases, shown / np.sqrt(weights))
    explained = (shown**2).sum(axis=1) * (np.hypot(*hidden.T) <= np.ptp(samples.error))
    slack = AS_GOOD_WITHIN * chance.max(axis=1) + BETWEEN_TRIALS * explained.max()
    likely = (explained > 0) & (explained >= explained.max() - slack)
    coefficients = fit.coefficients - np.einsum("ti,tic->tc", hidden, taken.reshape(trials.size, 2, size))
    return np.asarray(np.hypot(coefficients[likely, 2::2], coefficients[likely, 3::2])[:, :lines])
