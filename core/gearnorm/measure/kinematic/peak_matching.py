"""Match a spectrum's peaks to the drive's lines, when the speed may differ a little from the one assumed.

Peaks and lines are given as orders; the lines are sorted, and the peaks come tallest first. A *scale* is the true speed
over the assumed one, so a line of order k shows at k × scale. A `bin_width` of 0 stands for a list of peaks.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.arrays import Array, Indices

# A motor's slip moves every line by the same share, up to this.
MAX_SLIP = 0.01
# A slip is believed only if it puts this many peaks on lines.
MIN_PEAKS_FOR_SLIP = 2
# A peak is exactly on a line within this share of its order, which allows for how lists are rounded.
ON_LINE = 0.001
# A speed taken from a nameplate may be out by this share. That is never assumed, but it can put a pass in doubt.
MAX_SPEED_ERROR = 0.1
# The scales that are tried are those that put one of the tallest so many peaks exactly on a line.
PEAKS_FOR_SCALES = 30
# A tolerance is widened by this factor, so that a peak at its very edge is inside whatever the rounding.
INCLUSIVE = 1 + 1e-9


@dataclass(frozen=True)
class RivalMatch:
    """At another `scale`, the peak at the index `peak` would belong to the line at the index `line`."""

    scale: float
    line: int
    peak: int


def nearest(among: Array, to: Array) -> Indices:
    """For each of `to`, the index of the nearest value in the sorted `among`."""
    midpoints = (among[1:] + among[:-1]) / 2
    return np.searchsorted(midpoints, to)


def slip_scale(peaks: Array, lines: Array, has_limit: NDArray[np.bool_], bin_width: float) -> float:
    """The scale within a motor's slip that puts more peaks on lines and takes none off, or 1 if there is none.

    Without it, a mesh line that slip has moved by 1 % could be taken for its own sideband, which has no limit.
    """

    def score(scale: float) -> tuple[int, int]:
        """The peaks on lines and, to break a tie, those on lines with a limit."""
        matched = peaks[_is_on_line(peaks, lines * scale, bin_width)]
        return matched.size, int(has_limit[nearest(lines * scale, matched)].sum())

    already_matched = peaks[_is_on_line(peaks, lines, bin_width)]
    scales = [
        scale
        for scale in _trial_scales(peaks, lines, within=MAX_SLIP * INCLUSIVE)
        if _is_on_line(already_matched, lines * scale, bin_width).all()
    ]
    best = max(scales, key=score, default=1.0)
    matched_count, _ = score(best)
    return best if score(best) > score(1) and matched_count >= MIN_PEAKS_FOR_SLIP else 1.0


def rival_matches(peaks: Array, lines: Array, bin_width: float, scale: float) -> Iterator[RivalMatch]:
    """The matches at every scale that puts more peaks on lines than the chosen `scale` does, or the same ones."""
    matched = _is_on_line(peaks, lines * scale, bin_width)
    if scale == 1 and matched.all():
        return
    for rival_scale in _trial_scales(peaks, lines, within=MAX_SPEED_ERROR):
        rival_matched = _is_on_line(peaks, lines * rival_scale, bin_width)
        if rival_matched.sum() > matched.sum() or rival_matched[matched].all():
            line_of_peak = nearest(lines * rival_scale, peaks)
            for peak in np.flatnonzero(rival_matched):
                yield RivalMatch(rival_scale, line=int(line_of_peak[peak]), peak=int(peak))


def _is_on_line(peaks: Array, lines: Array, bin_width: float) -> NDArray[np.bool_]:
    distance = np.abs(peaks - lines[nearest(lines, peaks)])
    return np.asarray(distance <= np.maximum(bin_width / 2, ON_LINE * peaks) * INCLUSIVE)


def _trial_scales(peaks: Array, lines: Array, within: float) -> list[float]:
    scales = np.divide.outer(peaks[:PEAKS_FOR_SCALES], lines).ravel()
    return [float(scale) for scale in scales[np.abs(scales - 1) <= within]]
