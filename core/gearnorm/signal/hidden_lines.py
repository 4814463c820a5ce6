"""Find a line that hides between close fitted ones, or below one cycle in the record.

Its neighbours take up nearly all of it, and what they leave lies at the record's ends, where a window hides it. So
it shows in no spectrum of the remainder, and each order between them has to be tried.
"""

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.harmonic_fit import Samples, Solution

# In cycles over the whole record. Less of a cycle than the first is only a drift.
LEAST_CYCLES = 0.15
NARROW_GAP = 3.0
TRIAL_STEP = 0.2
MOST_TRIALS = 120


def trial_orders(samples: Samples, fitted: Array) -> Array:
    """Orders spread over the narrow gaps between the fitted ones, from the lowest up."""
    cycles = np.sort(fitted) * samples.span
    starts, ends = np.concatenate([[0], cycles]), np.append(cycles, np.inf)
    narrow = ends - starts < NARROW_GAP
    ends[0], narrow[0] = ends[0] if narrow[0] else 1.2, True
    gaps = zip(starts[narrow], ends[narrow], strict=True)
    trials = [np.linspace(start, end, int((end - start) / TRIAL_STEP) + 1)[1:-1] for start, end in gaps]
    return np.asarray(np.concatenate(trials)[:MOST_TRIALS] / samples.span)


def gains(samples: Samples, fit: Solution, trials: Array) -> Array:
    """How much of the squares that a fit with a straight line leaves each trial order would explain."""
    cross, own, moments = samples.beside(fit.orders, trials)
    pairs = trials.size, 2, -1
    own -= np.einsum("nik,njk->nij", (cross @ fit.covariance).reshape(pairs), cross.reshape(pairs))
    a, b = (moments - cross @ fit.coefficients).reshape(-1, 2).T
    floor = 1e-7 * fit.points
    cc, ss, cs = own[:, 0, 0] + floor, own[:, 1, 1] + floor, own[:, 0, 1]
    return np.asarray((a * a * ss - 2 * a * b * cs + b * b * cc) / np.maximum(cc * ss - cs * cs, floor**2))
