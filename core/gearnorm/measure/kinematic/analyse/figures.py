"""The indicators of a whole curve: F, mean error, deviation, asymmetry and local error."""

import math
from collections.abc import Sequence

import numpy as np

from gearnorm.base.arrays import Array, in_pieces
from gearnorm.measure.kinematic.findings import Shape
from gearnorm.signal.coverage import GAP_STEPS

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
    span = max([float(np.max(one.error)) for one in shapes]) - min([float(np.min(one.error)) for one in shapes])
    each = [_over_whole_turns(one) for one in shapes if one.cover.whole_turns]
    worst = zip((*SPREAD, *LOCAL), map(max, zip(*each, strict=True)), strict=False)
    return {"error_over_travel": span, **({"kinematic_error": span} if each else {}), **dict(worst)}


def _weights(turns: Array, count: int, most: float) -> Array:
    """The share of the angle that each of the first `count` points has, where none has more than `most` turns."""
    weights = np.minimum(np.gradient(turns[: count + 1])[:count], most)
    return np.asarray(weights / weights.sum())


def _over_whole_turns(shape: Shape) -> tuple[float, ...]:
    """(6.21) to (6.25), (6.27) and (4.21). Each point weighs its share of the angle, and starts a local step."""
    stride, cover = shape.stride, shape.cover
    turns, error, usual = shape.turns[::stride], shape.error[::stride], stride / cover.points_per_turn
    count = -(-int(shape.turns.searchsorted(turns[0] - usual / 2 + cover.whole_turns)) // stride)
    weights = None if shape.even else _weights(turns, count, GAP_STEPS * usual if cover.gaps else math.inf)
    mean = float(np.mean(error[:count])) if weights is None else weights.dot(error[:count])
    sums, step = np.zeros(4), 0.0
    for part in in_pieces(turns.size):
        fine = slice(part.start * stride, part.stop * stride)
        steps = np.abs(shape.ahead[fine] - shape.error[fine])
        step, centred = max(step, float(np.max(steps))), error[part.start : min(part.stop, count)] - mean
        sizes, steps = np.abs(centred), steps[::stride][: centred.size]
        if weights is None:
            sums += sizes.sum(), np.count_nonzero(centred > 0), centred.dot(centred), steps.sum()
        else:
            own = weights[part]
            sums += own.dot(sizes), own.dot((centred > 0).astype(float)), own.dot(centred * centred), own.dot(steps)
    size, positive, variance, mean_step = (sums / (count if weights is None else 1)).tolist()
    # About the mean, the positive values and the negative ones have the same sum.
    above, below = (size / 2 / share if share > 1e-12 else 0.0 for share in (positive, 1 - positive))
    asymmetry = round(100 * abs(above - below) / max(above, below, 1e-300), 10)
    return above + below, math.sqrt(variance), asymmetry, step, mean_step
