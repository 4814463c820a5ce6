"""Under load: the motions at which contacts that only push balance it. Many cases are solved at once.

The energy is convex, so Newton's method finds its one minimum, if a step that overshoots is taken back along its line.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.base.errors import GearnormError
from gearnorm.mechanics.contacts import Array

MOST_STEPS = 200
# An open stop gets the stiffness with which this share of the unbalanced force would close it.
TRACE = 0.01
# A deflection under this share of the gaps is lost in single precision.
LIGHT = 1e-3


@dataclass(frozen=True, eq=False)
class Springs:
    """Contacts side by side, a row each, with a column for each case. At the travel x they push with

    Σ `stiffness` × (x − `reach`)^(1 ÷ `power`), over those whose reach is passed.
    """

    reach: Array
    stiffness: Array
    power: float = 1

    def pushes(self, travel: Array) -> tuple[Array, Array]:
        """Each contact's force, and that ÷ its approach."""
        approach = travel.astype(self.reach.dtype) - self.reach
        secant = self.stiffness * (approach > 0)
        if self.power != 1:
            secant *= np.exp(np.log(np.maximum(approach, 1e-12)) * (1 / self.power - 1))
        return secant * approach, secant

    def of(self, cases: Array) -> "Springs":
        return Springs(self.reach[:, cases], self.stiffness[:, cases], self.power)


def balance(rows: Array, stops: Sequence[Springs], load: Array, held: Array | float = 0) -> tuple[Array, Array]:
    """The motion of each freedom and the force of each stop, with a column for each case.

    A stop travels by its row × the motions. `load` acts on the freedoms, and `held` is the stiffness of their springs.

    >>> two = Springs(np.array([[0.0], [1.0]]), np.full((2, 1), 10.0))
    >>> float(balance(np.ones((1, 1)), [two], np.array([30.0]))[0].round(6)[0, 0])
    2.0
    """
    scale = np.abs(rows).max(axis=0)
    system = _System(rows / scale, load / scale, held / scale**2)
    # Start as the first case would stand if it had no gaps, moved on by the gaps of the stops that then carry.
    ideal = [Springs(np.zeros((len(s.reach), 1)), s.stiffness[:, :1].astype(float), s.power) for s in stops]
    motion, forces = system.settled(ideal, np.zeros((len(scale), 1)))
    carrying = forces[:, 0] > 1e-6 * forces.max()
    first = np.array([stop.reach.min(axis=0) for stop in stops])
    if np.abs(system.rows @ motion).max() < LIGHT * np.abs(first).max():
        stops = [Springs(stop.reach.astype(float), stop.stiffness.astype(float), stop.power) for stop in stops]
    moved = np.linalg.pinv(system.rows[carrying] * (system.held == 0), 1e-9) @ first[carrying]
    motion, forces = system.settled(stops, motion + moved)
    return motion / scale[:, None], forces


@dataclass(frozen=True, eq=False)
class _System:
    """With every freedom scaled so that its longest lever is 1. Motions are then all in µm, and loads in N."""

    rows: Array
    load: Array
    held: Array

    def settled(self, stops: Sequence[Springs], motion: Array) -> tuple[Array, Array]:
        size, precision = float(np.abs(self.load).max()), float(np.finfo(stops[0].reach.dtype).eps)
        first = np.array([stop.reach.min(axis=0) for stop in stops], float)
        usual = np.array([[(size / stop.stiffness[:, 0].sum()) ** stop.power] for stop in stops])
        found, carried, step = np.empty_like(motion), np.empty_like(first), np.zeros_like(motion)
        cases: Array = np.arange(motion.shape[1])
        descent: Array = np.zeros(cases.size)
        for _ in range(MOST_STEPS):
            travel = self.rows @ motion
            forces, tangents = _pushed(stops, travel, first)
            unbalance = self.load[:, None] - self.rows.T @ forces - self.held[:, None] * motion
            worst = np.abs(unbalance).max(axis=0)
            # No balance is finer than the last digit of the travel allows.
            going = worst > precision * (1000 * size + 4 * (np.abs(travel) * tangents).sum(axis=0))
            if going.mean() <= 0.6:
                found[:, cases], carried[:, cases] = motion, forces
                if not going.any():
                    return found, carried
                stops = [stop.of(going) for stop in stops]
                cases, motion, first, step, descent, travel, tangents, unbalance, worst = (
                    each[..., going]
                    for each in (cases, motion, first, step, descent, travel, tangents, unbalance, worst)
                )
            trace = (TRACE * worst + 1e-11 * size) / (np.abs(travel - first) + usual)
            newton = self._solved(tangents + trace, unbalance)
            climb = -(unbalance * step).sum(axis=0)
            bend = (tangents * (self.rows @ step) ** 2).sum(axis=0) + self.held @ step**2
            over = climb > descent / 2
            back = np.minimum(climb / np.maximum(bend, 1e-300), 0.9) * over
            motion = motion + np.where(over, -back * step, newton)
            step = np.where(over, (1 - back) * step, newton)
            descent = np.where(over, (1 - back) * descent, (unbalance * newton).sum(axis=0))
        raise GearnormError("the contacts' forces did not settle. Check the errors and the load.")

    def _solved(self, tangents: Array, unbalance: Array) -> Array:
        """Gauss's elimination, with the cases on the last axis: several times quicker than LAPACK on small systems."""
        count = len(unbalance)
        matrix = np.einsum("si,sj->ijs", self.rows, self.rows) @ tangents
        matrix[range(count), range(count)] += self.held[:, None]
        # A motion that only open contacts hold has a stiffness that rounding would cancel to nothing.
        matrix[range(count), range(count)] *= 1 + 1e-14
        step = unbalance.copy()
        for last in range(count - 1, 0, -1):
            factors = matrix[last, :last] / matrix[last, last]
            matrix[:last, :last] -= factors[:, None] * matrix[last, :last]
            step[:last] -= factors * step[last]
        for row in range(count):
            step[row] = (step[row] - (matrix[row, :row] * step[:row]).sum(axis=0)) / matrix[row, row]
        return step


def _pushed(stops: Sequence[Springs], travel: Array, first: Array) -> tuple[Array, Array]:
    """Each stop's force and tangent stiffness. One that is open in every case costs nothing."""
    forces, tangents = np.zeros((2, *travel.shape))
    for n in np.flatnonzero((travel > first).any(axis=1)).tolist():
        each, secants = stops[n].pushes(travel[n])
        forces[n], tangents[n] = each.sum(axis=0), secants.sum(axis=0) / stops[n].power
    return forces, tangents
