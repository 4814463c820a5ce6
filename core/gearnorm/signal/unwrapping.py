"""Undo the wraps of an angle that starts again at a turn, or of a counter that overflows."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array

MOST_LOST = 30


COUNTER_SIZES = sorted([*(2.0**bits for bits in range(8, 49)), *(10.0**digits for digits in range(3, 10))])


def unwrapped(values: Array, radians: float, counter: bool = False, beside: Array | None = None) -> Array:
    """A column in radians, without its wraps. `radians` is one unit of it; a `counter` may also overflow.

    With the other encoder's readings `beside` it, it may start again at any value.
    """
    return without_wraps(values, COUNTER_SIZES if counter else (), math.tau / radians, beside) * radians


def without_wraps(values: Array, counter_sizes: Sequence[float], turn: float = 0, beside: Array | None = None) -> Array:
    """Values that may start again at a `turn`, or overflow a counter of one of these sizes."""
    steps = np.diff(values)
    if not steps.size or float(np.max(np.abs(steps))) <= (reach := float(np.ptp(values))) / 2:
        return values
    periods = [turn] * (0 < reach <= turn * 1.001) + [size for size in counter_sizes if reach <= size]
    if own := _own_period(values, periods, turn, bool(counter_sizes), beside):
        return np.asarray(values - own * np.concatenate([[0], np.cumsum(np.rint(steps / own))]))
    best: tuple[float, Array] | None = None
    for period in periods:
        wraps = np.rint(steps / period)
        left = np.abs(steps - wraps * period)
        if not wraps.any():
            continue
        # Rows in no order jump every way; a counter's overflow leaves a step like any other.
        rest = (steps - wraps * period)[left > period / 4]
        scattered = min(np.count_nonzero(rest > 0), np.count_nonzero(rest < 0)) > steps.size / 10
        seam = float(left[wraps != 0].max())
        usual = float(left[wraps == 0].max(initial=1))
        if not scattered and (period == turn or seam <= 4 * usual) and (best is None or seam < best[0]):
            best = (seam, values - period * np.concatenate([[0], np.cumsum(wraps)]))
    return values if best is None else best[1]


def _own_period(values: Array, known: list[float], turn: float, counter: bool, beside: Array | None) -> float | None:
    """The value at which a counter starts again, where its jumps show that this is none of the `known` ones.

    A new run jumps too, but then so does the other encoder. Without one, only a count next to a known size is taken.
    """
    reach = float(np.ptp(values))
    jumped = np.abs(np.diff(values)) > reach / 2
    even = values
    if beside is not None and beside.size == values.size:
        # Where rows were left out at a jump, the other encoder shows how many.
        rows, steps = 1 + np.flatnonzero(jumped[1:]), np.abs(np.diff(beside))
        lost, skipped = np.rint(steps[rows] / np.maximum(steps[rows - 1], 1e-30)) - 1, np.zeros(values.size)
        few = (lost > 0) & (lost <= MOST_LOST) & (steps[rows] < np.ptp(beside) / 8)
        # Where the steps are uneven anyway, a long one is no sign of that.
        few &= steps[rows] > 1.5 * np.sort(steps)[steps.size * 9 // 10]
        skipped[rows + 1] = few * lost * (values[rows] - values[rows - 1])
        even = values - np.cumsum(skipped)
    # A known size stands if the jumps fit it, whether or not rows are missing.
    for readings in [values, even][: 2 - np.array_equal(values, even)]:
        estimates = filter(None, (_jump_size(readings, jumped, side) for side in (2, 12)))
        doubt, size = min(estimates, default=(np.inf, 0.0))
        doubt = max(doubt, 1e-9 * reach, 0.4 * counter)
        if size and any(abs(size - one) <= doubt for one in known):
            return None
    if size < reach - doubt or not size:
        return None
    if beside is None or beside.size != values.size:
        free = beside is not None and int(np.count_nonzero(jumped)) > 1
    else:
        free = not (np.abs(np.diff(beside))[jumped] > np.ptp(beside) / 4).all() or _in_step(beside, jumped)
    if not free and not (counter and any(abs(size - one) < 1.5 for one in known)):
        return None
    # Of the values within the doubt, whole turns are the likeliest, then a size less one, then the roundest number.
    likely = [turn and turn * round(size / turn), *(one - 1 for one in known), *(round(size, n) for n in range(-9, 10))]
    return next((one for one in likely if abs(one - size) <= doubt and one >= reach), size)


def _jump_size(values: Array, jumped: NDArray[np.bool_], side: int) -> tuple[float, float] | None:
    """The doubt of the jumps' common size, and that size, from a parabola with a step through `side` rows each side.

    The same fit where nothing jumps shows its noise. There is none if the jumps differ by more than that.
    """
    around = np.arange(1 - side, side + 1)
    weights = np.linalg.pinv(np.c_[around > 0, np.vander(around, 3)])[0]
    before = np.concatenate([[0], np.cumsum(jumped)])
    rows = np.arange(side, values.size - side)
    within = before[rows + side] - before[rows + 1 - side]
    at, calm = rows[(within == 1) & jumped[rows]][:2000], rows[within == 0]
    if not at.size or calm.size < 4 * at.size:
        return None
    some = calm[:: calm.size // 2000 + 1]
    sizes, noise = (np.abs(values[np.add.outer(r, around)] @ weights) for r in (at, some))
    most = float(np.quantile(noise, 0.99))
    if np.ptp(sizes) > 4 * most + 1e-9 * sizes.max():
        return None
    # Among uneven steps a jump falls in the long ones more often, and that does not average out.
    steps = values[some + 1] - values[some]
    bias = float(np.var(steps - (values[some] - values[some - 1])) / (np.abs(steps).mean() + 1e-300))
    # Jumps that all fall at one phase of the counts, or of the error, are all out alike.
    return bias + 1.5 * most / (np.sqrt(at.size) if np.std(sizes) > most / 5 else 1), float(sizes.mean())


def _in_step(other: Array, jumped: NDArray[np.bool_]) -> bool:
    """Whether the other encoder also wraps at other rows, and by as much, so that a jump of both is no new run."""
    steps = np.abs(np.diff(other))
    elsewhere = steps[~jumped & (steps > np.ptp(other) / 2)]
    return bool(
        elsewhere.size
        and (np.abs(steps[jumped] - float(np.median(elsewhere))) <= np.ptp(elsewhere) + np.median(steps) / 10).all()
    )
