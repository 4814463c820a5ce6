"""The noise that is known to be the stand's.

A record cannot tell a sensor's noise from a drive's roughness or stick-slip. So a pass takes credit only for noise that
the stand states, that shows while the shafts stand still, or that comes from the file's own rounding. Between the
readings of a very dense record the shafts as good as stand still.
"""

import math

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.signal.noise import robust_deviation
from gearnorm.signal.resampling import in_groups

# The shafts stand still through a block of so many readings, if they move by less than one usual step in all of it.
# The scatter is then known to about a fifth from a single block.
READINGS_AT_REST = 32
# A usual block must span so many counts, or a coarse encoder that creeps would seem to stand.
LEAST_COUNTS_IN_A_BLOCK = 10
# The floor of one block's spectrum is a rougher estimate than its changes, and may read low by this factor.
FLOOR_WITHIN = 1.5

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
    """From the readings that were taken while the shafts stood still. Only their white part counts.

    A servo that hunts at rest adds a tone. That raises the changes between readings, but not the spectrum's floor.
    """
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
    blocks = in_groups(curve.error, READINGS_AT_REST)[at_rest]
    from_changes = robust_deviation(np.diff(blocks, axis=1).ravel()) / math.sqrt(2)
    return min(from_changes, FLOOR_WITHIN * _spectral_floor(blocks))


def _spectral_floor(blocks: Array) -> float:
    """The deviation of the white noise that has the same median power. That median is ln 2 times the mean."""
    window = np.hanning(blocks.shape[1])
    about_mean = blocks - blocks.mean(axis=1, keepdims=True)
    periodogram = np.abs(np.fft.rfft(about_mean * window)) ** 2 / np.sum(window**2)
    # The first two bins lost power with the mean, and the last one has no sine part.
    return math.sqrt(np.median(periodogram[:, 2:-1]) / math.log(2))
