"""The noise that is known to be the stand's.

A record cannot tell a sensor's noise from a drive's roughness or stick-slip. So a pass takes credit only for noise that
the stand states, that shows while the shafts stand still, or that comes from the file's own rounding. Between the
readings of a very dense record the shafts as good as stand still.
"""

import math

import numpy as np

from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.signal.noise import robust_deviation
from gearnorm.signal.resampling import in_groups

# The shafts stand still through a block of so many readings, if they move by less than one usual step in all of it.
# The scatter is then known to about a fifth from a single block.
READINGS_AT_REST = 32
# A usual block must span so many counts, or a coarse encoder that creeps would seem to stand.
LEAST_COUNTS_IN_A_BLOCK = 10

# With so many points in a turn, and in a cycle of the fastest main line, the shafts hardly move between readings. What
# is then new at every reading cannot be their motion.
DENSE_POINTS_PER_TURN = 9_500
DENSE_POINTS_PER_CYCLE = 10


def established_noise(curve: Curve, points_per_turn: float, context: Context) -> float:
    """Its standard deviation, in radians. It is infinite where all white noise is the stand's.

    What shows at rest includes the rounding, and what is stated does not.
    """
    stated = _stated_noise(context)
    if stated is None and _is_dense(points_per_turn, context):
        return math.inf
    rounding = math.sqrt(max(curve.rounding**2 - curve.angle_rounding**2, 0))
    return max(math.hypot(stated or 0, rounding), _noise_at_rest(curve))


def _is_dense(points_per_turn: float, context: Context) -> bool:
    return points_per_turn >= max(DENSE_POINTS_PER_TURN, DENSE_POINTS_PER_CYCLE * context.main_orders[-1])


def _stated_noise(context: Context) -> float | None:
    """The stand's own figure, or else as much as its uncertainty allows."""
    stand, size_mm = context.stand, context.drive.design_size_mm
    if stand.noise:
        return stand.noise.to("angle", size_mm)

    def stated(name: str) -> float:
        return stand.uncertainty[name].to("angle", size_mm) if name in stand.uncertainty else 0

    # U is two standard uncertainties of a range, which is the difference of two readings.
    expanded = stated("kinematic_error") or stated("default")
    if expanded:
        return expanded / 2 / math.sqrt(2)
    return math.hypot(stated("resolution") / math.sqrt(12), stated("repeatability") / math.sqrt(2)) or None


def _noise_at_rest(curve: Curve) -> float:
    """From the changes of the error between readings that were taken while the shafts stood still."""
    if curve.steady or curve.angle.size < 2 * READINGS_AT_REST:
        return 0
    angles = in_groups(curve.angle, READINGS_AT_REST)
    travel = np.ptp(angles, axis=1)
    usual_travel = float(np.quantile(travel, 0.9))
    at_rest = travel < usual_travel / READINGS_AT_REST
    if not at_rest.any():
        return 0
    steps = np.abs(np.diff(curve.angle))
    if usual_travel < LEAST_COUNTS_IN_A_BLOCK * steps[steps > 0].min():
        return 0
    changes = np.diff(in_groups(curve.error, READINGS_AT_REST)[at_rest], axis=1)
    return robust_deviation(changes.ravel()) / math.sqrt(2)
