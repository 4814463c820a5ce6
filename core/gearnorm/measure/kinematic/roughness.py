"""Allow for the many weak whole orders of a real curve, which repeat with each turn and are not white noise.

Pitch errors put a little into every whole order. Left out of the fit, those leak into a slot such as 3.6, and through
it into its neighbours. Fitted freely, they would crowd it. So they join the fit held to the size that is usual around
them: this is generalised least squares, and its standard errors include what they leave open.
"""

from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.measure.kinematic.fit import Samples, Solution

# Whole orders this many cycles over the record from a slot are taken in, and at least the nearest two on each side.
REACH = 12.0

# Near one turn, a line between whole orders is told from them only at the curve's ends, which they all reach.
LOW_ORDERS = 80
MOST_ORDERS = 160

# The usual size is a mean over about this many orders on each side, and falls as one over the order.
ALIKE_WITHIN = 4.0

# Around some order, the squares must be this many times those of white noise.
ROUGH_FROM = 8.0

# In standard errors: what a searched line needs beside the whole orders, and how far a slot may be out.
REAL_FROM = 7.5
OPEN_WITHIN = 4.0

# A searched line that is not real, and this near a whole order, is that order.
WHOLE_WITHIN = 0.15


def with_roughness(samples: Samples, fit: Solution, slots: Array, highest: float, trend: bool) -> Solution:
    """The fit with whole orders added after its own, or the fit itself if the curve is not rough."""
    reach = max(2, round(REACH / samples.span))
    whole = np.unique(np.rint(slots)[:, None] + np.arange(-reach, reach + 1))
    whole = np.union1d(whole, np.arange(min(LOW_ORDERS, 4 / max(samples.span - 1, 1e-3))))
    whole = whole[(whole > 0) & (whole < highest - 1) & ~np.isin(whole, fit.orders)]
    whole = whole[: min(MOST_ORDERS, max(fit.points // 4 - fit.orders.size, 0))]
    if not whole.size:
        return fit
    equations, size = samples.equations(np.concatenate([fit.orders, whole])), fit.coefficients.size
    cross = equations.gram[size:, :size].copy()
    cross[:, 1] *= trend
    # What the fitted lines leave of each whole order, and of the curve along it, both as a coefficient's square.
    half = fit.points / 2
    kept = (np.diagonal(equations.gram)[size:] - ((cross @ fit.covariance) * cross).sum(axis=1)) / half
    seen = ((equations.moments[size:] - cross @ fit.coefficients) / half) ** 2
    around = np.repeat(np.exp(-0.5 * (np.subtract.outer(whole, whole) / ALIKE_WITHIN) ** 2), 2, axis=1)
    usual = around @ (seen * np.repeat(whole, 2) ** 2) / (around @ kept + 0.1) / whole**2

    white = max(equations.solve(trend).lone_error ** 2, 1e-10 * float(samples.error.var()), 1e-30)
    if usual.max() < ROUGH_FROM * white:
        return fit
    held = np.concatenate([np.zeros(size), np.repeat(half * white / np.maximum(usual - white, 1e-3 * white), 2)])
    return replace(equations, gram=equations.gram + np.diag(held)).solve(trend)


def real_lines(fit: Solution, searched: Indices) -> Array | None:
    """The searched orders without those that only stand in for whole ones; None if there are no such."""
    orders = fit.orders[searched]
    whole = np.rint(orders)
    false = (orders != whole) & (fit.needed[searched] < REAL_FROM * fit.lone_error)
    if not false.any():
        return None
    stays = ~false | ((np.abs(orders - whole) < WHOLE_WITHIN) & (whole > 0))
    return np.asarray(np.where(false, whole, orders)[stays])


def left_open(plain: Solution, rough: Solution) -> Array:
    """How far each line may be out for the roughness alone. White noise is a matter for the stated uncertainty."""
    if rough is plain:
        return np.empty(0)
    more = rough.inflation[: plain.orders.size] ** 2 - plain.inflation**2
    return np.asarray(OPEN_WITHIN * rough.lone_error * np.sqrt(np.maximum(more, 0)))
