"""The indicators of a whole curve: F, mean error, deviation, asymmetry and local error."""

import math
from collections.abc import Sequence

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kinematic.coverage import GAP_STEPS, Coverage, coverage
from gearnorm.measure.kinematic.measurands import StepGrid

SPREAD = ("mean_error", "standard_deviation", "asymmetry")
LOCAL = ("local_error", "mean_local_error")

Stretch = tuple[Array, Array]


def in_order(turns: Array, error: Array) -> Stretch:
    if (turns[1:] >= turns[:-1]).all():
        return turns, error
    order = np.argsort(turns, kind="stable")
    return turns[order], error[order]


def joined(stretches: Sequence[Stretch]) -> Stretch:
    if len(stretches) == 1:
        return stretches[0]
    return in_order(np.concatenate([turns for turns, _ in stretches]), np.concatenate([e for _, e in stretches]))


def curve_statistics(whole: Stretch, cover: Coverage, passes: Sequence[Stretch], rule: StepGrid) -> dict[str, Estimate]:
    """The indicators of one direction, from sorted (turns, error): all its samples, and those of each pass."""
    if not cover.whole_turns:
        reason = say("the record covers {seen:.3g} of an output turn; it needs a whole one", seen=cover.seen)
        return dict.fromkeys(("kinematic_error", *SPREAD, *LOCAL), Estimate(reason=reason))
    found = {"kinematic_error": Estimate(float(np.ptp(whole[1])))}
    # Between passes over the same angles the error does not repeat, and that is no step of the curve.
    covers = [coverage(turns) for turns, _ in passes] if len(passes) > 1 else []
    chosen = [(stretch, c) for stretch, c in zip(passes, covers, strict=False) if c.whole_turns] or [(whole, cover)]
    each = [_spread(*stretch, c) | _local(*stretch, c, rule) for stretch, c in chosen]
    return found | {name: max((one[name] for one in each), key=lambda f: f.value or 0) for name in each[0]}


def _spread(turns: Array, error: Array, cover: Coverage) -> dict[str, Estimate]:
    """(6.21) to (6.25), over whole turns. Each sample weighs its share of the angle; interpolating would smooth."""
    half = 0.5 / cover.points_per_turn
    count = int(np.searchsorted(turns, turns[0] - half + cover.whole_turns))
    weights = np.gradient(turns[: count + 1])[:count]
    weights[0] = weights[0] / 2 + half
    last_border = (turns[count - 2] + turns[count - 1]) / 2
    weights[-1] = min(turns[0] - half + cover.whole_turns, turns[-1] + half) - last_border
    if cover.gaps:
        weights = np.minimum(weights, 2 * GAP_STEPS * half)
    weights /= weights.sum()
    centred = error[:count] - weights @ error[:count]
    # About the mean, the positive values and the negative ones have the same sum.
    each_side, shares = (
        float(weights @ np.abs(centred)) / 2,
        (float(weights @ side) for side in (centred > 0, centred < 0)),
    )
    above, below = (each_side / share if share else 0.0 for share in shares)
    asymmetry = 100 * abs(above - below) / max(above, below, 1e-300)
    return dict(zip(SPREAD, map(Estimate, (above + below, math.sqrt(weights @ centred**2), asymmetry)), strict=True))


def _local(turns: Array, error: Array, cover: Coverage, rule: StepGrid) -> dict[str, Estimate]:
    """(6.27) and (4.21): steps between neighbours on the standard's number of points a turn."""
    points, slack = rule.points_per_turn, rule.points_tolerance
    if round(cover.points_per_turn) < (least := round(points * (1 - slack))):
        reason = say(
            "the record has {points_per_turn:.0f} points a turn; it needs {least} or more",
            points_per_turn=cover.points_per_turn,
            least=least,
        )
        return dict.fromkeys(LOCAL, Estimate(reason=reason))
    most = points * slack + 0.5
    if cover.points_per_turn > points + most or np.abs(1 / np.maximum(np.diff(turns), 1e-12) - points).max() > most:
        grid = turns[0] + np.arange(int((turns[-1] - turns[0]) * points + 1e-6) + 1) / points
        turns, error = grid, np.interp(grid, turns, error)
    steps = np.abs(np.diff(error))
    in_whole_turns = turns[1:] - turns[0] <= cover.whole_turns + 1e-9
    return dict(zip(LOCAL, map(Estimate, (float(steps.max()), float(steps[in_whole_turns].mean()))), strict=True))
