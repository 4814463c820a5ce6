"""Put the passes of one direction against the nominal output angle, which is the input's angle ÷ the ratio."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.units import TURN
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.prepare.angle_column import NOMINAL, choose_reading
from gearnorm.measure.kinematic.prepare.first_fit import FirstFit
from gearnorm.measure.kinematic.prepare.single_pass import Pass
from gearnorm.signal.coverage import Coverage, coverage
from gearnorm.signal.mixed_model.band import SHORT
from gearnorm.signal.resampling import in_order

SPEED_ROUNDS = 3


@dataclass(frozen=True, eq=False)
class PreparedDirection:
    """The `passes` of one direction of one run, and the first fit of all their points together."""

    passes: list[Pass]
    first_fit: FirstFit
    notes: list[str]


def put_on_nominal_angle(passes: list[Pass], curve: Curve, lines: Sequence[DriveLine]) -> PreparedDirection:
    turns, error = points_of(passes)
    covered = _coverage_of(passes, turns)
    first_fit = FirstFit.of(turns, error, covered, lines)
    reading, notes = (NOMINAL, []) if curve.nominal else choose_reading(turns, error, first_fit, lines)

    if reading != NOMINAL:
        level = error.mean()
        passes = [replace(one, angle=one.angle - reading * (one.error - level), reading=reading) for one in passes]
    elif curve.steady:
        passes = [_at_fitted_speed(one, covered, lines) for one in passes]
    else:
        return PreparedDirection(passes, first_fit, notes)
    return PreparedDirection(passes, FirstFit.of(*points_of(passes), covered, lines), notes)


def points_of(passes: Sequence[Pass]) -> tuple[Array, Array]:
    """The output turns and the error of all their points, by rising angle."""
    pieces = [in_order(one.angle / TURN, one.error) for one in passes]
    if len(pieces) == 1:
        return pieces[0]
    return in_order(np.concatenate([turns for turns, _ in pieces]), np.concatenate([error for _, error in pieces]))


def _coverage_of(passes: Sequence[Pass], turns: Array) -> Coverage:
    """Passes over the same angles add no density, since they may sample the same points."""
    together = coverage(turns)
    if len(passes) == 1:
        return together
    densest = max(coverage(np.sort(one.angle) / TURN).points_per_turn for one in passes)
    return replace(together, points_per_turn=densest)


def _at_fitted_speed(one: Pass, covered: Coverage, lines: Sequence[DriveLine]) -> Pass:
    """With one encoder, a wrong mean speed puts every order off. It shows as a slope in the error, and is corrected."""
    # In little more than a turn, a slope cannot be told from the low orders, and the fit would only spoil the speed.
    if covered.whole_turns and covered.turns >= SHORT:
        for _ in range(SPEED_ROUNDS):
            slope = FirstFit.of(*points_of([one]), covered, lines).fit.slope
            shift = slope * (one.angle - one.angle.min()) / TURN
            one = replace(one, angle=one.angle + shift, error=one.error - shift)
    return replace(one, error=one.error - one.error.mean())
