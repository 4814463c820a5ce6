"""How far a random error in a curve moves its figures, by Monte Carlo draws (JCGM 101).

Each draw of the error is added to the curve, and the figures are taken again. Only the points that can decide a figure
are needed: the highest point, the lowest point and the largest local step in each stretch of the curve, and for the
means a random sample of all its points.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.signal.arrays import Array, Indices
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.figures import spreads, whole_turn_rows
from gearnorm.signal.reconstruction import DenseCurve
from gearnorm.signal.resampling import in_groups

# So many draws give a standard deviation to 9 %. The seed is fixed, so that a record always gets the same result.
DRAWS = 64
SEED = 101
STRETCHES = 48
SAMPLED_POINTS = 160
# In deviations of the curve. A dozen of those points lie so near its mean, and show how many an error takes across it.
BLUR = 0.25


@dataclass(frozen=True)
class Shift:
    """The mean and the standard deviation of what an error adds to a figure.

    The mean is seldom zero, since any error tends to raise the highest of many crests.
    """

    mean: float = 0
    deviation: float = 0


def shifts_of_figures(curves: Sequence[DenseCurve], errors: Sequence[ErrorSpectrum], step: float) -> dict[str, Shift]:
    """For each figure of `worst_figures`, given the error of each of the `curves`. `step` is the local step."""
    if not any(error.variance for error in errors):
        return defaultdict(Shift)
    random = np.random.default_rng(SEED)
    each = [_draw_figures(curve, error, step, random) for curve, error in zip(curves, errors, strict=True)]
    worst = {name: np.max([one[name] for one in each if name in one], axis=0) for name in set().union(*each)}
    worst["error_over_travel"] = worst["kinematic_error"] = worst.pop("height") + worst.pop("depth")

    shifts = {}
    for name, figures in worst.items():
        changes = figures[1:] - figures[0]
        shifts[name] = Shift(float(changes.mean()), float(changes.std()))
    return shifts


def _draw_figures(
    curve: DenseCurve, error: ErrorSpectrum, step: float, random: np.random.Generator
) -> dict[str, Array]:
    """Each figure of the curve itself, followed by those of the draws."""
    steps = curve.ahead - curve.values
    rows = [
        _largest_in_each_stretch(curve.values),
        _largest_in_each_stretch(-curve.values),
        _largest_in_each_stretch(np.abs(steps)),
        random.integers(0, whole_turn_rows(curve), SAMPLED_POINTS),
    ]
    every = np.concatenate(rows)
    with_steps = np.concatenate(rows[2:])
    position = np.concatenate([curve.turns[every], curve.turns[with_steps] + step]) - curve.turns[0]
    drawn = np.vstack([np.zeros(position.size), error.draw(position, DRAWS, random)])
    here, ahead = np.split(drawn, [every.size], axis=1)

    crests, troughs, _, sampled = np.split(
        curve.values[every] + here, np.cumsum([one.size for one in rows[:3]]), axis=1
    )
    drawn_steps = np.abs(steps[with_steps] + ahead - here[:, -with_steps.size :])
    largest_steps, sampled_steps = np.split(drawn_steps, [rows[2].size], axis=1)

    figures = {"height": crests.max(axis=1), "depth": -troughs.min(axis=1), "local_error": largest_steps.max(axis=1)}
    if curve.coverage.whole_turns:
        figures |= spreads(sampled, np.full(SAMPLED_POINTS, 1 / SAMPLED_POINTS), blur=BLUR * float(sampled[0].std()))
        figures["mean_local_error"] = sampled_steps.mean(axis=1)
    return figures


def _largest_in_each_stretch(values: Array) -> Indices:
    """Their rows. The last stretch may be shorter."""
    length = math.ceil(values.size / STRETCHES)
    stretches = in_groups(np.append(values, np.full(length - 1, -np.inf)), length)
    return np.asarray(stretches.argmax(axis=1) + length * np.arange(len(stretches)))
