"""The step in which a play test's angle was read."""

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.signal.noise import MOST_DECIMALS, angle_resolution, white_noise_deviation

# The bits of a turn that encoders have, and the share of a count within which a printed reading is a whole one.
ENCODER_BITS = range(8, 25)
WHOLE_WITHIN = 2e-3
# A display's step is printed exactly, but for the rounding of arithmetic.
EXACT_WITHIN = 1e-6
# Under noise of half a step rms, about this share of the readings of a shaft at rest repeat the one before.
MAX_REPEATED_SHARE = 0.5
# Readings that follow each other within this many steps are those of a shaft at rest.
AT_REST_WITHIN = 2.5


def limiting_step(raw_angle: Array, turn: float) -> float:
    """The step of the angle column, or 0 where it does not limit the result. `turn` is in the column's unit.

    A shaft that rests at a few places shows no neighbouring counts, so the usual steps of sensors are tried too.
    """
    levels = np.unique(raw_angle)
    shown = angle_resolution(raw_angle, np.arange(float(raw_angle.size))) if levels.size > 2 else 0.0
    of_encoders = [turn / 2**bits for bits in ENCODER_BITS]
    of_displays = [digit * 10.0**-decimals for digit in (1, 2, 5) for decimals in range(1, MOST_DECIMALS)]
    step = max(
        [shown]
        + [count for count in of_encoders if _are_multiples(levels, count, WHOLE_WITHIN)]
        + [digit for digit in of_displays if _are_multiples(levels, digit, EXACT_WITHIN)]
    )
    return 0.0 if _is_dithered(raw_angle, step) else step


def _is_dithered(raw_angle: Array, step: float) -> bool:
    """Whether noise spreads the readings over several steps, so that their mean lies between them.

    In a sparse record the movements look like noise, so the readings must also change while the shaft rests.
    """
    changes = np.abs(np.diff(raw_angle))
    repeats = np.sum(changes == 0) > MAX_REPEATED_SHARE * np.sum(changes <= AT_REST_WITHIN * step)
    return white_noise_deviation(raw_angle) >= step / 2 and not repeats


def _are_multiples(levels: Array, step: float, within: float) -> bool:
    counts = levels / step
    return bool(np.abs(counts - np.rint(counts)).max() < within)
