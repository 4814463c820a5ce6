"""The book's third filter (4.9): remove what is too short to be a pulse, judged by the pulses around it.

An *interval* is the time from one edge to the next. Interval i begins at edge i, and is high if that edge rises.
"""

from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.measure.kinematic.acquire.pulses.train import Train

# An interval is a glitch under this share of the real ones of its own level nearby. A fixed five samples would
# eat the pulses of a fast input encoder, and miss longer dropouts on a slow one.
GLITCH_SHARE = 0.35
# The nearby intervals of the same level: every second one, eight to each side.
SAME_LEVEL_OFFSETS = np.arange(-16, 17, 2)
# Only an interval that is as short beside the longest within this many places is looked at.
CANDIDATE_REACH = 4

# A shaft that rattles in its backlash changes speed fivefold within a few pulses, so a glitch must also be that
# short beside the nearest few intervals on both sides. In a burst those are glitches too; there this share decides.
NEAREST = 3
BURST_SHARE = 0.1

# At a standstill there are no pulses nearby; there a glitch is this many times shorter than the intervals beside it.
STANDSTILL_FACTOR = 30

# An edge within this many of a glitch's own lengths could be confused with the glitch's edges.
CONFUSABLE_WITHIN = 3
# An edge that a glitch may have moved by more than this share of a period is counted, but its time is not used.
UNSURE_SHARE = 0.005
# The same holds for an edge that alone is out of place by more than this share of a period.
MOVED_SHARE = 0.02


def remove_glitches(train: Train, start: float, end: float, low_duration: float = 0, high_duration: float = 0) -> Train:
    """The train without the glitches between the times `start` and `end`.

    The durations are those of a usual low and high interval while the shaft turns, once they are known. Removing a
    glitch joins the intervals on its two sides, so the shortest go first, and the search repeats until none is left.
    """
    while len(train) > 2:
        intervals = np.diff(train.time)
        previous = np.append(np.inf, intervals[:-1])
        following = np.append(intervals[1:], np.inf)
        is_shortest = (intervals <= previous) & (intervals < following)
        is_inside = (train.time[:-1] > start) & (train.time[1:] < end)
        is_short = intervals < GLITCH_SHARE * _longest_neighbour(intervals)
        candidates = np.flatnonzero(is_shortest & is_inside & is_short)

        length = intervals[candidates]
        real, nearest = _real_lengths(intervals, candidates)
        among_pulses = length < GLITCH_SHARE * np.minimum(real, nearest)
        in_burst = length < BURST_SHARE * real
        usual = np.where(train.up[candidates], high_duration, low_duration)
        shorter_neighbour = np.minimum(previous[candidates], following[candidates])
        at_standstill = (STANDSTILL_FACTOR * length < shorter_neighbour) & (length < GLITCH_SHARE * usual)
        is_glitch = among_pulses | in_burst | at_standstill
        if not is_glitch.any():
            break

        glitches = candidates[is_glitch]
        length = length[is_glitch]
        period = 2 * real[is_glitch]
        sure = train.sure.copy()
        for distance, edge in ((previous[glitches], glitches - 1), (following[glitches], glitches + 2)):
            confusable = (distance < CONFUSABLE_WITHIN * length) & (distance + length > UNSURE_SHARE * period)
            sure[edge[confusable]] = False
        keep = np.ones(len(train), dtype=bool)
        keep[glitches] = False
        keep[glitches + 1] = False
        train = replace(train, sure=sure)[keep]
    return _mark_moved_edges(train)


def _longest_neighbour(intervals: Array) -> Array:
    """For each interval, the longest of the others within CANDIDATE_REACH places."""
    longest = np.zeros(intervals.size)
    for distance in range(1, CANDIDATE_REACH + 1):
        longest[distance:] = np.maximum(longest[distance:], intervals[:-distance])
        longest[:-distance] = np.maximum(longest[:-distance], intervals[distance:])
    return longest


def _real_lengths(intervals: Array, candidates: Indices) -> tuple[Array, Array]:
    """Two measures of a real interval of each candidate's level.

    The first is the third longest nearby, which is neither a glitch nor a standstill. The second is the longest of
    the nearest few, on the side where that is shorter.
    """
    own_places = candidates[:, None]
    places = own_places + SAME_LEVEL_OFFSETS
    # Beyond an end of the train the other side stands in, and failing that the candidate itself.
    places = np.where((places < 0) | (places >= intervals.size), own_places - SAME_LEVEL_OFFSETS, places)
    places = np.where((places < 0) | (places >= intervals.size), own_places, places)
    nearby = intervals[places]
    middle = SAME_LEVEL_OFFSETS.size // 2
    longest_before = nearby[:, middle - NEAREST : middle].max(axis=1)
    longest_after = nearby[:, middle + 1 : middle + 1 + NEAREST].max(axis=1)
    return np.sort(nearby, axis=1)[:, -3], np.minimum(longest_before, longest_after)


def _mark_moved_edges(train: Train) -> Train:
    """A dropout that covers an edge moves that edge alone. Motion would move the edges beside it too.

    So an edge is unsure if one interval beside it is too long by about as much as the other is too short.
    """
    intervals = np.diff(train.time)
    if intervals.size < 6:
        return train
    # Each interval is compared with the two of its own level on either side of it.
    own = intervals[2:-2]
    earlier = intervals[:-4]
    later = intervals[4:]
    excess = own - (earlier + later) / 2
    unevenness = np.abs(earlier - later)

    # From here on, [:-1] is the interval before an edge and [1:] is the one after it.
    shift = np.minimum(np.abs(excess[:-1]), np.abs(excess[1:]))
    period = own[:-1] + own[1:]
    is_large = shift > MOVED_SHARE * period + 2 * (unevenness[:-1] + unevenness[1:])
    cancels = np.abs(excess[:-1] + excess[1:]) <= shift / 3
    sure = train.sure.copy()
    sure[3:-3] &= ~(is_large & cancels)
    return replace(train, sure=sure)
