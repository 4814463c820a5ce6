"""Lost motion is the offset between two directions, so a record shows it only if both have one zero."""

import numpy as np

from gearnorm.measure.kinematic.curve import Curve

# Radians. Two readings that differ by less than this are the same but for the rounding of arithmetic.
SAME_READING = 1e-12
# Where over this share of the rows equal the first, as with a coarse encoder, one more is no sign of a new zero.
COMMON_FROM = 0.005
# The way that the drive turns before and after a row is taken over this share of the record.
WAY_OVER = 0.01


def each_way_was_zeroed(curve: Curve) -> bool:
    """Whether the backward readings start from exactly the error that the forward ones start from."""
    if curve.backward is not None:
        # A column may be listed in either order.
        return all(one.error[0] == 0 or one.error[-1] == 0 for one in (curve, curve.backward))
    as_the_first = np.flatnonzero(np.abs(curve.error - curve.error[0]) < SAME_READING)[1:]
    if as_the_first.size > COMMON_FROM * curve.error.size:
        return False
    return any(_starts_the_way_back(curve, int(row)) for row in as_the_first)


def _starts_the_way_back(curve: Curve, row: int) -> bool:
    angle = curve.angle
    rows = max(round(WAY_OVER * angle.size), 2)
    way_before = np.sign(angle[row - 1] - angle[max(row - rows, 0)])
    way_after = np.sign(angle[min(row + rows, angle.size - 1)] - angle[row])
    is_last_step_out = np.sign(angle[row] - angle[row - 1]) == way_before
    return bool(way_before * way_after < 0 and not is_last_step_out)
