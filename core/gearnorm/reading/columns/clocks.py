"""The time columns of a recording, and which belongs to which channel."""

from gearnorm.base.units import SECONDS
from gearnorm.reading.columns.lookup import header_of, is_ignored
from gearnorm.reading.recording import Recording


def clock_columns(recording: Recording) -> list[int]:
    """The time columns. The time of day, or a time with no unit, counts only where there is no better."""
    ranks = {}
    for index, channel in enumerate(recording.channels):
        header = header_of(recording, index)
        if channel.numeric and header.quantity == "time" and not is_ignored(recording, index):
            ranks[index] = (header.unit not in SECONDS, channel.clock)
    best = min(ranks.values(), default=None)
    return [index for index, rank in ranks.items() if rank == best]


def clock_of(recording: Recording, index: int) -> int | None:
    """A channel's own time column: that of its shaft, the nearest before it or, if the table ends with one, after."""
    clocks = clock_columns(recording)
    if not clocks:
        return None
    shaft = header_of(recording, index).meanings & {"input", "output"}
    of_shaft = [clock for clock in clocks if header_of(recording, clock).meanings & shaft]
    if len(of_shaft) == 1:
        return of_shaft[0]
    # Of time columns that stand side by side, the first counts.
    firsts = [clock for clock in clocks if clock - 1 not in clocks]
    clocks_follow_channels = len(firsts) > 1 and firsts[0] > 0 and clocks[-1] == len(recording.channels) - 1
    if clocks_follow_channels:
        return min((clock for clock in firsts if clock > index), default=firsts[-1])
    return max((clock for clock in firsts if clock < index), default=firsts[0])
