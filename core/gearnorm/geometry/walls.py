"""The wall that a round body leaves as its centre runs along a periodic path."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.errors import InputError
from gearnorm.base.keywords import checked_keywords
from gearnorm.geometry.outline import Outline

Points = NDArray[np.complex128]
CHORD_ERROR_MM = 0.0005
MAX_POINTS = 500_000


@dataclass(frozen=True, eq=False)
class Wall:
    """A closed curve of equal, symmetrical periods. `flank` is dense, from polar angle 0 to π ÷ periods."""

    periods: int
    flank: Points

    def outline(self, name: str, reference: bool = False) -> Outline:
        """The whole curve, with as few points as keep every chord within 0.5 µm of it."""
        flank = self.flank[_needed(self.flank)]
        if 2 * flank.size * self.periods > MAX_POINTS:
            raise InputError(f"the {name} would have over {MAX_POINTS:,} points. Check its periods and its size.")
        period = np.concatenate([flank[:-1], flank[:0:-1].conj() * np.exp(2j * np.pi / self.periods)])
        turns = np.exp(2j * np.pi * np.arange(self.periods) / self.periods)
        return Outline(name, np.outer(turns, period).ravel().tolist(), reference)


@checked_keywords
def equidistant(periods: int, path: Points, tangent: Points, distance_mm: float) -> Wall:
    """The curve at a distance outside a path, or inside it if negative, with the loops of any undercut cut away.

    `path` and its `tangent` run counter-clockwise from the x axis, densely, over half a period or more.
    """
    normal = -1j * tangent / np.abs(tangent)
    if -distance_mm >= (path * normal.conj()).real.min():
        raise InputError("the bodies or pins are so large that the profile overhangs. Check their diameter.")
    # Where the path has a corner at an end, the body turns about it.
    first, last = (float(np.angle(path[end] / normal[end])) for end in (0, -1))
    lead, tail = (np.linspace(0, angle, int(abs(angle) * 2000) + 1)[1:] for angle in (first, last))
    points = np.concatenate(
        [
            path[0] + distance_mm * normal[0] * np.exp(1j * lead[::-1]),
            path + distance_mm * normal,
            path[-1] + distance_mm * normal[-1] * np.exp(1j * tail),
        ]
    )
    # The wall is the farthest that any forward stretch reaches, at each polar angle.
    side = np.sign(distance_mm) or 1.0
    share, reach = np.unwrap(np.angle(points)) * periods / np.pi, side * np.abs(points)
    grid = np.unique(np.clip([0, 1, *share], 0, 1).round(9))
    farthest = np.full(grid.size, -np.inf)
    for start, stop in pairwise([0, *(np.flatnonzero(np.diff(share) <= 0) + 1), share.size]):
        if stop - start > 1:
            within = slice(*np.searchsorted(grid, [share[start] - 1e-3 * (start == 0) - 1e-9, share[stop - 1] + 1e-9]))
            found = np.interp(grid[within], share[start:stop], reach[start:stop])
            farthest[within] = np.maximum(farthest[within], found)
    known = np.isfinite(farthest)
    return Wall(periods, side * np.interp(grid, grid[known], farthest[known]) * np.exp(1j * np.pi * grid / periods))


def _needed(points: Points) -> list[int]:
    """Douglas and Peucker's choice of points."""
    kept, spans = [0], [(0, points.size - 1)]
    while spans:
        start, stop = spans.pop()
        chord = points[stop] - points[start]
        off = np.abs(((points[start:stop] - points[start]) * chord.conjugate()).imag)
        if off.max() > 0.9 * CHORD_ERROR_MM * abs(chord):
            middle = start + int(off.argmax())
            spans += [(middle, stop), (start, middle)]
        else:
            kept.append(stop)
    return kept
