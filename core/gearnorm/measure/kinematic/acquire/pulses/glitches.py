"""The book's third filter (4.9): remove runs too short to be pulses, judged by the pulses around them."""

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.measure.kinematic.acquire.pulses.train import Train

# A run is a glitch under this share of the real runs of its own level nearby. A fixed five samples would
# eat the pulses of a fast input encoder, and miss longer dropouts on a slow one.
GLITCH_SHARE = 0.35
NEARBY = np.arange(-16, 17, 2)

# A shaft that rattles in its backlash changes speed fivefold within a few pulses, so a glitch must also be that
# short beside the nearest runs on both sides. In a burst those are glitches too; there this share alone decides.
NEAREST = 3
BURST_SHARE = 0.1

# At a standstill there are no pulses nearby; there a glitch is this much shorter than the runs beside it.
ALONE_FACTOR = 30

# An edge that a glitch may have moved by more than this share of a period is counted, but its time is not used.
UNSURE_SHARE = 0.005
MOVED_SHARE = 0.02


def _real_runs(runs: Array, at: Indices) -> tuple[Array, Array]:
    """Of the nearby runs of one level: the third longest, which is neither a glitch nor a standstill;
    and the longest of the nearest ones, on the side where that is shorter.
    """
    places = at[:, None] + NEARBY
    places = np.where((places < 0) | (places >= runs.size), 2 * at[:, None] - places, places)
    places = np.where((places < 0) | (places >= runs.size), at[:, None], places)
    nearby, own = runs[places], NEARBY.size // 2
    sides = nearby[:, own - NEAREST : own].max(axis=1), nearby[:, own + 1 : own + 1 + NEAREST].max(axis=1)
    return np.partition(nearby, -3, axis=1)[:, -3], np.minimum(*sides)


def without_glitches(train: Train, start: float, end: float, usual: tuple[float, float] = (0, 0)) -> Train:
    """`usual` is the length of a low and of a high run while the shaft turns, once that is known."""
    while len(train) > 2:
        runs = np.diff(train.time)
        padded = np.pad(runs, 4)
        longest = np.maximum(padded[:-1], padded[1:])
        longest = np.maximum(longest[:-2], longest[2:])
        longest = np.maximum(longest[: runs.size], longest[5:])
        at = np.flatnonzero(runs < GLITCH_SHARE * longest)
        walls = np.pad(runs, 1, constant_values=np.inf)
        before, after = walls[at], walls[at + 2]
        shortest = (runs[at] <= before) & (runs[at] < after) & (train.time[at] > start) & (train.time[at + 1] < end)
        at, before, after = at[shortest], before[shortest], after[shortest]
        real, nearest = _real_runs(runs, at)
        alone = (ALONE_FACTOR * runs[at] < np.minimum(before, after)) & (
            runs[at] < GLITCH_SHARE * np.where(train.up[at], usual[1], usual[0])
        )
        glitch = (runs[at] < np.maximum(GLITCH_SHARE * np.minimum(real, nearest), BURST_SHARE * real)) | alone
        if not glitch.any():
            break
        at, real = at[glitch], real[glitch]
        sure = train.sure.copy()
        for beside, edge in ((before[glitch], at - 1), (after[glitch], at + 2)):
            confusable = (beside < 3 * runs[at]) & (beside + runs[at] > UNSURE_SHARE * 2 * real)
            sure[edge[confusable]] = False
        keep = np.ones(len(train), dtype=bool)
        keep[at] = keep[at + 1] = False
        train = Train(train.time, train.position, train.up, sure)[keep]
    return _with_moved_edges_unsure(train)


def _with_moved_edges_unsure(train: Train) -> Train:
    """A dropout that covers an edge moves that edge alone. Motion would move the edges beside it too."""
    runs = np.diff(train.time)
    if runs.size < 6:
        return train
    longer, unlike = runs[2:-2] - (runs[:-4] + runs[4:]) / 2, np.abs(runs[:-4] - runs[4:])
    moved = np.minimum(np.abs(longer[:-1]), np.abs(longer[1:]))
    least = MOVED_SHARE * (runs[2:-3] + runs[3:-2]) + 2 * (unlike[:-1] + unlike[1:])
    sure = train.sure.copy()
    sure[3:-3] &= (moved <= least) | (np.abs(longer[:-1] + longer[1:]) > moved / 3)
    return Train(train.time, train.position, train.up, sure)
