"""Events in a curve: short pulses that stand out of it, isolated spikes, and steps."""

import numpy as np

from gearnorm.signal.arrays import Array, Indices
from gearnorm.signal.resampling import in_groups

# A pulse stands this many deviations out of the curve around it.
PULSE_OVER_NOISE = 6
# The curve around a pulse is the median over a hundredth of the record, within these numbers of points.
LEAST_WINDOW, MOST_WINDOW = 30, 500
# Nine in ten normal values are under this many standard deviations in size.
NINTH_DECILE = 1.645
ENOUGH_FOR_A_DECILE = 20_000

# A spike stands this many of the curve's large steps away from its neighbours, and this share of its deviation.
SPIKE_OVER_STEPS = 6
SPIKE_SHARE = 0.2
LEAST_POINTS_FOR_SPIKES = 50
# A jump is a step if the median of so many points after it still has half of it, against as many before. The first
# number tells it from a spike on a slope, and the second from the flank of a pulse.
STEP_LASTS = (5, 15)
# Of a long record's steps, so many are examined. It is a prime, so that they do not fall in step with a line.
LONG_STEPS, SAMPLED_STEPS = 200_000, 99_991


def high_pass(position: Array, values: Array, window: int) -> tuple[Array, float]:
    """The values less their median over each `window` of points, and the deviation of that difference.

    A real curve has many small jolts, which should count as its noise. So the deviation comes from the ninth decile.
    """
    medians = np.quantile(in_groups(values, window), 0.5, axis=1, method="higher")
    middles = in_groups(position, window)[:, window // 2]
    detail = values - np.interp(position, middles, medians)
    sizes = np.abs(detail[:: 1 + detail.size // ENOUGH_FOR_A_DECILE])
    return detail, float(np.quantile(sizes, 0.9, method="higher")) / NINTH_DECILE


def pulse_rows(values: Array) -> np.ndarray:
    """A mask of the rows where short pulses stand out of a curve, whether or not they repeat."""
    window = int(np.clip(values.size // 100, LEAST_WINDOW, MOST_WINDOW))
    if values.size < 4 * window:
        return np.zeros(values.size, dtype=bool)
    detail, noise = high_pass(np.arange(values.size, dtype=float), values, window)
    is_crest = np.abs(detail) > PULSE_OVER_NOISE * noise
    if not is_crest.any():
        return is_crest
    is_flank = widened(is_crest, window // 2) & (np.abs(detail) > PULSE_OVER_NOISE / 2 * noise)
    return widened(is_flank, 5)


def widened(mask: np.ndarray, width: int) -> np.ndarray:
    """The mask with each marked row spread over so many rows."""
    return np.asarray(np.convolve(mask, np.ones(width), "same") > 0)


def bridged(values: Array, mask: np.ndarray) -> Array:
    """The values with a straight line in place of the marked rows."""
    if mask.all() or not mask.any():
        return values
    return np.asarray(np.interp(np.arange(values.size), np.flatnonzero(~mask), values[~mask]))


def find_spikes(values: Array) -> Indices:
    """The rows of points, alone or in twos, that leave the curve and come straight back.

    >>> curve = np.sin(np.arange(200) / 20)
    >>> curve[70] += 1
    >>> find_spikes(curve).tolist()
    [70]
    """
    jumps, least_height = _jumps(values)
    if jumps.size == 0:
        return jumps
    suspects = np.union1d(jumps, jumps + 1)
    first_of_five = np.clip(suspects - 2, 0, values.size - 5)
    around = np.median(values[first_of_five[:, None] + np.arange(5)], axis=1)
    return np.asarray(suspects[np.abs(values[suspects] - around) > least_height])


def find_steps(values: Array) -> Indices:
    """The first row after each jump from which the curve does not come back.

    >>> curve = np.sin(np.arange(300) / 20)
    >>> curve[70] += 1
    >>> curve[150:] += 3
    >>> find_steps(curve).tolist()
    [150]
    """
    jumps, least_height = _jumps(values)
    steps = []
    for row in jumps[(jumps >= max(STEP_LASTS)) & (jumps < values.size - max(STEP_LASTS))] + 1:
        jump = values[row] - values[row - 1]
        if abs(jump) > least_height:
            lasting = [np.median(values[row : row + n]) - np.median(values[row - n : row]) for n in STEP_LASTS]
            if all(change / jump > 0.5 for change in lasting):
                steps.append(row)
    return np.array(steps, dtype=np.intp)


def _jumps(values: Array) -> tuple[Indices, float]:
    """The rows after which the curve changes by over half the height that an event must have, and that height."""
    none = np.empty(0, dtype=np.intp)
    if values.size < LEAST_POINTS_FOR_SPIKES:
        return none, 0
    changes = np.abs(np.diff(values))
    some = changes
    if changes.size >= LONG_STEPS:
        some = changes[np.linspace(0, changes.size - 1, SAMPLED_STEPS).astype(int)]
    large_change = float(np.quantile(some, 0.9, method="higher"))
    if changes.max() <= SPIKE_OVER_STEPS / 2 * large_change:
        return none, 0
    # One count of a coarse encoder is no event, however flat the rest is. Nor is a blip too small to matter.
    one_count = float(changes[changes > 0].min()) if np.count_nonzero(changes) > 10 else 0
    least_height = max(SPIKE_OVER_STEPS * max(large_change, one_count), SPIKE_SHARE * float(np.std(values)))
    return np.flatnonzero(changes > least_height / 2), least_height
