"""The indicators of a whole curve: F, mean error, deviation, asymmetry and local error."""

import math
from collections.abc import Sequence

import numpy as np

from gearnorm.base.arrays import (
    Array,
    highest,
    in_pieces,
    largest_size,
    lowest,
    remembered,
)
from gearnorm.measure.kinematic.coverage import GAP_STEPS
from gearnorm.measure.kinematic.findings import Shape

SPREAD = ("mean_error", "standard_deviation", "asymmetry")
LOCAL = ("local_error", "mean_local_error")

Stretch = tuple[Array, Array]


def in_order(turns: Array, error: Array) -> Stretch:
    if not np.count_nonzero(turns[1:] < turns[:-1]):
        return turns, error
    order = np.argsort(turns, kind="stable")
    return turns[order], error[order]


def joined(stretches: Sequence[Stretch]) -> Stretch:
    if len(stretches) == 1:
        return stretches[0]
    return in_order(np.concatenate([turns for turns, _ in stretches]), np.concatenate([e for _, e in stretches]))


def curve_statistics(shapes: Sequence[Shape]) -> dict[str, float]:
    """The indicators of one direction's passes. From one pass to the next the error differs, and that is no step."""
    span = max([highest(one.error) for one in shapes]) - min([lowest(one.error) for one in shapes])
    each = [_over_whole_turns(one) for one in shapes if one.cover.whole_turns]
    worst = each[0] if len(each) == 1 else {name: max(one[name] for one in each) for name in each[0]} if each else {}
    return {"error_over_travel": span} | ({"kinematic_error": span} if each else {}) | worst


@remembered
def _weights(turns: Array, count: int, most: float) -> Array:
    """The share of the angle that each of the first `count` points has, where none has more than `most` turns."""
    weights = np.minimum(np.gradient(turns[: count + 1])[:count], most)
    return np.asarray(weights / weights.sum())


def _over_whole_turns(shape: Shape) -> dict[str, float]:
    """(6.21) to (6.25), (6.27) and (4.21). Each point weighs its share of the angle, and starts a local step."""
    turns, error, ahead = shape.turns[:: shape.stride], shape.error[:: shape.stride], shape.ahead[:: shape.stride]
    usual, cover = shape.stride / shape.cover.points_per_turn, shape.cover
    count = -(-int(shape.turns.searchsorted(turns[0] - usual / 2 + cover.whole_turns)) // shape.stride)
    weights = (
        np.full(count, 1 / count)
        if shape.even
        else _weights(turns, count, GAP_STEPS * usual if cover.gaps else math.inf)
    )
    mean = weights.dot(error[: weights.size])
    size = positive = variance = mean_step = 0.0
    for part in in_pieces(weights.size):
        own, centred = weights[part], error[part] - mean
        variance += float(own.dot(centred * centred))
        size += float(own.dot(np.abs(centred)))
        positive += float(own.dot((centred > 0).astype(float)))
        mean_step += float(own.dot(np.abs(ahead[part] - error[part])))
    # About the mean, the positive values and the negative ones have the same sum.
    above, below = (size / 2 / share if share > 1e-12 else 0.0 for share in (positive, 1 - positive))
    asymmetry = round(100 * abs(above - below) / max(above, below, 1e-300), 10)
    step = max([largest_size(shape.ahead[part] - shape.error[part]) for part in in_pieces(shape.error.size)])
    return dict(zip((*SPREAD, *LOCAL), (above + below, math.sqrt(variance), asymmetry, step, mean_step), strict=True))
