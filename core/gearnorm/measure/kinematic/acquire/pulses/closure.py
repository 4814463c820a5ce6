"""Check the repairs of slips against the curve itself, which should close after one output turn."""

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.units import TURN

LEAST_OVERLAP = 0.1 * TURN


def _opening(nominal: Array, output: Array) -> tuple[float, float] | None:
    """How far the error is from its value one turn before, and how much that varies."""
    nominal, output = np.abs(nominal - nominal[0]), np.abs(output - output[0])
    later = nominal > TURN
    if nominal[-1] < TURN + LEAST_OVERLAP or (np.diff(nominal) < 0).any():
        return None
    error = output - nominal
    gaps = error[later] - np.interp(nominal[later] - TURN, nominal, error)
    return abs(float(np.median(gaps))), float(np.median(np.abs(gaps - float(np.median(gaps)))))


def closes_as_counted(counted: tuple[Array, Array], repaired: tuple[Array, Array]) -> bool:
    """Whether what looked like slips was real motion, which the shaft made up later. Each is (nominal, output).

    A step of just one encoder pitch looks like a lost pulse where it happens, but a lost pulse stays lost.
    """
    before, after = _opening(*counted), _opening(*repaired)
    return before is not None and after is not None and after[0] > 4 * sum(before)
