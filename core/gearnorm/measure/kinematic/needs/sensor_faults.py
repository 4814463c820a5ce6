"""Notice a curve that may hide its error: by coarse steps, clipping, or an angle that is only worked out."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.findings import UNEXPLAINED, FoundLine

# Radians. Less is the rounding of arithmetic.
LEAST_STEP = 1e-10
FEW_LEVELS = 3
LEAST_TOGGLES = 4

# A clipped curve holds its last level this many times as long as the levels before it. One flat side is enough only
# where the rest is noisy, by this share of F.
HELD_TIMES = 5
LEAST_HELD = 8
MANY_LEVELS = 10
NOISY_FROM = 0.005

# An angle from --revolutions or from time may be this far out, and every order with it.
ANGLE_WITHIN = 0.01


def coarseness(error: Array) -> Doubt | None:
    """An error that spans many steps of its encoder averages them out. One that spans few may hide a whole step."""
    for values in (error[:: 1 + error.size // 100], error):
        gaps = np.diff(np.sort(values))
        if np.count_nonzero(gaps > LEAST_STEP) >= FEW_LEVELS:
            return None
    if gaps.max() <= LEAST_STEP:
        return Doubt(
            math.inf, "the error is the same at every point; check the sensor, its resolution and the digits saved"
        )
    if np.count_nonzero(np.abs(np.diff(error)) > LEAST_STEP) < LEAST_TOGGLES:
        return None  # one nick, or one step
    step = float(gaps[gaps > LEAST_STEP].min())
    return Doubt(step, "the error spans only a step or two of its resolution; it needs a finer encoder, or more digits")


def clipping(error: Array) -> Doubt | None:
    """A sensor at the end of its range gives one reading over and over, where a real crest is round or noisy."""
    rails = 0
    for way, rail in ((1, float(np.max(error))), (-1, float(np.min(error)))):
        held = error == rail
        if np.count_nonzero(held[1:] & held[:-1]) >= max(LEAST_HELD, error.size / 200):
            below = np.unique(way * error[~held], return_counts=True)[1]
            rails += bool(below.size >= MANY_LEVELS and held.sum() > HELD_TIMES * below[-3:].max())
    if rails == 1:
        free = error[(error > error.min()) & (error < error.max())]
        rails += bool(free.size > 3 and float(np.median(np.abs(np.diff(free, 3)))) > NOISY_FROM * np.ptp(error))
    reason = "the error is cut off flat at its crests, as by a sensor at the end of its range; measure with a wider one"
    return Doubt(math.inf, reason) if rails == 2 else None


def shifted_lines(
    values: Mapping[str | Fraction, Estimate], lines: Sequence[FoundLine]
) -> Iterator[tuple[Fraction, Doubt]]:
    """For an angle that was not measured: the slots that an unexplained line just beside them may belong to."""
    for line in sorted((line for line in lines if line.cause == UNEXPLAINED), key=lambda line: line.amplitude):
        for slot, estimate in values.items():
            if isinstance(slot, Fraction) and abs(line.order / slot - 1) <= ANGLE_WITHIN:
                reason = say(
                    "the line at order {order:.5g} may be this one; check --revolutions, or the speed", order=line.order
                )
                yield slot, Doubt(line.amplitude - (estimate.value or 0), reason)
