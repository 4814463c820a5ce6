"""How long and how dense a simulated record is, so that ``check`` can assess all of it."""

import math
from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.conformity.standards.loading import specify
from gearnorm.drive.drive import Drive
from gearnorm.measure.kinematic.needs.planning import turns_needed
from gearnorm.predict.model import Floats

MOST_ROWS = 4_000_000
# A record runs on to the curve's whole period, and is made denser for the sake of its peaks, only up to this.
USUAL_ROWS = 250_000
POINTS_STEP = 1000


def record_size(
    drive: Drive,
    orders: Sequence[Fraction],
    amplitudes: Floats,
    turns: int | None,
    points: int | None,
    linear: Sequence[Fraction],
) -> tuple[int, int]:
    """The turns, and the points in each. Of the solver's lines, which have no end, only the strong ones count."""
    strong = {*linear, *(o for o, size in zip(orders, amplitudes, strict=True) if size > amplitudes.max() / 20)}
    if (turns is not None and turns < 1) or (points is not None and points < 8):
        raise InputError("the record is too short. Give 1 turn or more, and 8 points a turn or more.")
    limited = _limited(drive)
    every = sorted({*strong, *limited, *(line.order for line in drive.lines)})
    needed = turns or turns_needed([float(o) for o in every], [n for n, o in enumerate(every) if o in limited] or None)
    if points is None:
        # Between points a peak loses at most Σ a (kh)²/8: keep that to a thousandth.
        bend = (
            amplitudes
            @ np.array([o * (o in strong) for o in orders], float) ** 2
            / (8e-3 * max(amplitudes.sum(), 1e-300))
        )
        fine = min(max(2 * math.pi * math.sqrt(bend), 2.5 * float(every[-1])), USUAL_ROWS / needed)
        points = POINTS_STEP * math.ceil(max(fine, 2.5 * float(max([*strong, *limited], default=1))) / POINTS_STEP)
    period = math.lcm(*(order.denominator for order in orders))
    whole = period * -(-needed // period)
    turns = turns or (whole if whole * points <= USUAL_ROWS else needed)
    if turns * points > MOST_ROWS:
        raise InputError(
            "{turns:,} turns of {points:,} points are over the limit of {most_rows:,} rows. Give fewer with "
            "{turns_option} and {points_option}.",
            turns=turns,
            points=points,
            most_rows=MOST_ROWS,
            turns_option=Option("turns"),
            points_option=Option("points_per_turn", flag="--points"),
        )
    return turns, points


def _limited(drive: Drive) -> set[Fraction]:
    """The orders that can have a limit."""
    limited = {line.order for line in drive.lines if line.slots}
    if drive.limits:
        limited |= {one.measurand.line.order for one in specify(drive).requirements if one.measurand.line}
    return limited
