"""The indicators of a whole curve: F, mean error, deviation, asymmetry and local error."""

import math
from collections.abc import Sequence

import numpy as np

from gearnorm.base.arrays import Array, in_pieces
from gearnorm.measure.kinematic.coverage import GAP_STEPS
from gearnorm.measure.kinematic.findings import Shape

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


def curve_statistics(shapes: Sequence[Shape]) -> dict[str, float]:
    """The indicators of one direction's passes. From one pass to the next the error differs, and that is no step."""
    span = float(max(one.error.max() for one in shapes) - min(one.error.min() for one in shapes))
    each = [_over_whole_turns(one) for one in shapes if one.cover.whole_turns]
    whole = {"kinematic_error": span} | {name: max(one[name] for one in each) for name in each[0]} if each else {}
    return {"error_over_travel": span} | whole


def _over_whole_turns(shape: Shape) -> dict[str, float]:
    """(6.21) to (6.25), (6.27) and (4.21). Each point weighs its share of the angle, and starts a local step."""
    turns, error, cover = shape.turns[:: shape.stride], shape.error[:: shape.stride], shape.cover
    half = 0.5 * shape.stride / cover.points_per_turn
    count = int(np.searchsorted(turns, turns[0] - half + cover.whole_turns))
    weights = np.ones(count) if shape.even else np.gradient(turns[: count + 1])[:count]
    if cover.gaps:
        weights = np.minimum(weights, 2 * GAP_STEPS * half)
    total, ahead = float(weights.sum()), shape.ahead[:: shape.stride]
    mean, sums = weights @ error[:count] / total, np.zeros(4)
    for part in in_pieces(count):
        centred = error[part] - mean
        each = np.abs(centred), centred > 0, centred**2, np.abs(ahead[part] - error[part])
        sums += [weights[part] @ one for one in each]
    size, positive, variance, mean_step = (sums / total).tolist()
    # About the mean, the positive values and the negative ones have the same sum.
    above, below = (size / 2 / share if share > 1e-12 else 0.0 for share in (positive, 1 - positive))
    asymmetry = 100 * abs(above - below) / max(above, below, 1e-300)
    step = max(float(np.abs(shape.ahead[part] - shape.error[part]).max()) for part in in_pieces(shape.error.size))
    return dict(zip((*SPREAD, *LOCAL), (above + below, math.sqrt(variance), asymmetry, step, mean_step), strict=True))
