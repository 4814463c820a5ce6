"""Where a loop itself puts the zero of torque.

A drive twists alike both ways, so its mid-line m is symmetric about the true zero z, where the play lies:
m(z + t) + m(z − t) is the same for every torque t. If one side is stiffer, that sum is a straight line in t.
The loop's zero is the z at which the sum departs least from a straight line.
"""

from collections.abc import Callable

import numpy as np

from gearnorm.base.arrays import Array

# The zero is sought within this share of the peak torque. The rest of the loop is then there to compare, on both sides.
SOUGHT_WITHIN = 1 / 3
# So many zeros are tried, which is one in each 0.1 % of the peak torque, and each is tried at so many torques t.
TRIED_ZEROS = 667
TRIED_TORQUES = 200
# Another zero must leave no more than this share of the asymmetry, as rms. Any loop is a little lopsided.
MAX_ASYMMETRY_LEFT = 0.7
# An asymmetry under this share of the loop's twist is the rounding of arithmetic.
NEGLIGIBLE = 1e-9


def centre_of_symmetry(mid_line: Callable[[Array], Array], peak_nm: float, angle_noise: float) -> float:
    """In N·m. It is 0 where the loop is symmetric about that within its `angle_noise`, as a straight one is."""
    zeros = np.linspace(-SOUGHT_WITHIN, SOUGHT_WITHIN, TRIED_ZEROS) * peak_nm
    torques = np.linspace(0, 1 - SOUGHT_WITHIN, TRIED_TORQUES)[:, None] * peak_nm
    above = mid_line(zeros + torques)
    below = mid_line(zeros - torques)
    sums = above + below
    slopes, levels = np.polyfit(torques[:, 0], sums, 1)
    asymmetry = np.std(sums - slopes * torques - levels, axis=0)

    as_given = asymmetry[TRIED_ZEROS // 2]
    is_asymmetric = as_given > max(angle_noise, NEGLIGIBLE * float(np.ptp(above - below)))
    if is_asymmetric and asymmetry.min() < MAX_ASYMMETRY_LEFT * as_given:
        return float(zeros[np.argmin(asymmetry)])
    return 0.0
