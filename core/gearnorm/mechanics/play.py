"""With no load: how far the output can turn either way, and the least clearance with which the parts fit.

A stop is a row a with a reach r, and the motions q must keep a·q ≤ r. The greatest and the least turn are linear
programmes. Their rows are alike for all angles and assemblies, so the dual vertices are listed once: each answer is
then the least of a few fixed weighted sums of the reaches.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.mechanics.contacts import Array

MOST_VERTICES = 100_000
# Parts that overlap by less than this, in µm, still fit.
TOUCHING_UM = 1e-3


class Play:
    """`rows` has a row for each stop. Its first column is the output's turn, and the others are floating freedoms."""

    def __init__(self, rows: Array) -> None:
        weights = _vertices(tuple(map(tuple, rows.tolist())))
        levers = weights @ rows[:, 0]
        levers[np.abs(levers) < 1e-9 * np.abs(rows[:, 0]).max()] = 0
        if not (levers.min(initial=0) < 0 < levers.max(initial=0)):
            raise InputError("nothing holds the output on one of its flanks. Check which members float.")
        self.sides = {sign: weights[sign * levers > 0] / np.abs(levers[sign * levers > 0, None]) for sign in (-1, 1)}
        self._locked, self._lever = weights[levers == 0], float(np.abs(levers).max())

    def turn(self, sign: int, reaches: Array) -> Array:
        """The flank on this side, in mrad. The first axis of `reaches` counts the stops."""
        return np.asarray(sign * _least(self.sides[sign], reaches))

    def slack(self, reaches: Array) -> Array:
        """In µm. It is negative where no motion keeps every contact open."""
        play: Array = (self.turn(1, reaches) - self.turn(-1, reaches)) * (self._lever / 2)
        return np.minimum(play, _least(self._locked, reaches)) if len(self._locked) else play

    def clearance(self, reaches: Sequence[Array], openings: Sequence[Array]) -> Array:
        """What takes up a negative slack. Each stop has a row for each of its contacts, and a column for each case.

        The slack is concave in the clearance and made of straight pieces, so Newton's method climbs to its zero.
        """
        found = np.zeros(reaches[0].shape[1])
        step = np.array([0, TOUCHING_UM / 10])[:, None, None]
        cases = np.arange(found.size)
        for _ in range(50):
            tried = found[cases] + step
            here, beyond = self.slack(
                np.array([(r + tried * o).min(axis=1) for r, o in zip(reaches, openings, strict=True)])
            )
            move = -here / np.maximum(beyond - here, 1e-12) * step[1, 0]
            found[cases] += np.maximum(move, 0)
            if not (going := move > TOUCHING_UM / 10).any():
                break
            cases, reaches, openings = cases[going], [r[:, going] for r in reaches], [o[:, going] for o in openings]
        return found


def _least(weights: Array, reaches: Array) -> Array:
    flat, weights = reaches.reshape(len(reaches), -1), weights.astype(reaches.dtype)
    sums = ((weights[start : start + 64] @ flat).min(axis=0) for start in range(0, len(weights), 64))
    least = next(sums)
    for other in sums:
        np.minimum(least, other, out=least)
    return np.asarray(least.reshape(reaches.shape[1:]))


@lru_cache(maxsize=64)
def _vertices(rows: tuple[tuple[float, ...], ...]) -> Array:
    """The least sets of stops whose forces balance on every floating freedom, as weights that add up to 1.

    The freedoms are eliminated one by one, after Fourier and Motzkin, those that the fewest stops touch first.
    """
    weights = np.eye(len(rows))
    for column in sorted(np.array(rows).T[1:], key=np.count_nonzero):
        force = weights @ column
        force[np.abs(force) < 1e-9 * np.abs(column).max()] = 0
        up, down = (pair.ravel() for pair in np.meshgrid(np.flatnonzero(force > 0), np.flatnonzero(force < 0)))
        if up.size > MOST_VERTICES:
            raise InputError("there are too many contacts round a floating member. Put it on bearings.")
        # A pair is needless if its stops include all those of a third set.
        used = weights > 0
        outside = (~(used[up] | used[down])).astype(np.float32) @ used.T.astype(np.float32)
        up, down = (pair[(outside == 0).sum(axis=1) == 2] for pair in (up, down))
        weights = np.vstack([weights[force == 0], weights[up] / force[up, None] - weights[down] / force[down, None]])
        weights /= weights.sum(axis=1, keepdims=True)
    return weights
