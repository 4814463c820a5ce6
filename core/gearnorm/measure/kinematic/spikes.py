"""Find isolated spikes in an error curve."""

import numpy as np

from gearnorm.base.arrays import Array, Indices

# A spike stands this many large steps of the curve away from its neighbours.
OVER_STEPS = 6


def find_spikes(error: Array) -> Indices:
    """Points, alone or in twos, that leave the curve and come straight back."""
    steps = np.abs(np.diff(error))
    if error.size < 50 or not steps.any():
        return np.empty(0, dtype=np.intp)
    some = steps if steps.size < 200_000 else steps[np.linspace(0, steps.size - 1, 99_991).astype(int)]
    large = float(np.partition(some, some.size * 9 // 10)[some.size * 9 // 10])
    if steps.max() <= OVER_STEPS / 2 * large:
        return np.empty(0, dtype=np.intp)
    # One count of a coarse encoder is no spike, however flat the rest is; nor is a blip too small to matter.
    quantum = float(steps[steps > 0].min()) if np.count_nonzero(steps) > 10 else 0
    least = max(OVER_STEPS * max(large, quantum), float(np.std(error)) / 5)
    jumps = np.flatnonzero(steps > least / 2)
    suspects = np.unique(np.concatenate([jumps, jumps + 1]))
    starts = np.clip(suspects - 2, 0, error.size - 5)
    around = np.median(error[starts[:, None] + np.arange(5)], axis=1)
    return np.asarray(suspects[np.abs(error[suspects] - around) > least])
