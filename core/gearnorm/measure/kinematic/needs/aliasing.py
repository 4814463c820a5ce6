"""Named lines that are too fast for a record's points, and fold on to a slot."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Doubt
from gearnorm.signal.coverage import Coverage

# A line lands on a slot if it folds to within this many cycles of it, over the record.
LANDS_WITHIN = 0.8
# Uneven steps spread a folded line. With less than this share of it left on the slot, it is only noise.
LEAST_COHERENCE = 0.2
ENOUGH_POINTS = 20_000
# The advice is a round number of points a turn.
ADVISED_IN_STEPS_OF = 100


@dataclass(frozen=True)
class Alias:
    """The share `coherence` of a fast line lands on the `slot`. A main line is one with a slot of its own."""

    slot: Fraction
    coherence: float
    is_main_line: bool
    reason: str

    def doubt(self, value: float, curve_range: float) -> Doubt:
        """A main line could cancel any error of the slot unseen, and a lesser one as much as the curve has room for.

        Either kind may be half of the value that is read.
        """
        more = math.inf if self.is_main_line else self.coherence * curve_range / 2
        return Doubt(more=more, less=self.coherence * value / 2, reason=self.reason)


def aliases(
    turns: Array, coverage: Coverage, named: Sequence[DriveLine], slots: Collection[Fraction]
) -> Iterator[Alias]:
    """For each slot that the record's points could show, each of the `named` lines that folds on to it."""
    points = coverage.points_per_turn
    line_orders = np.array([float(line.order) for line in named])
    slot_list = list(slots)
    slot_orders = np.array(slot_list, dtype=float)
    some_turns = turns[:: 1 + turns.size // ENOUGH_POINTS]
    for slot_index, line_index in np.argwhere(_lands_on(slot_orders, line_orders, points, coverage.turns)):
        slot_order, line_order = slot_orders[slot_index], line_orders[line_index]
        coherence = _coherence(some_turns, slot_order, line_order)
        if coherence > LEAST_COHERENCE and slot_order < points / 2:
            reason = say(
                "order {order:.5g} folds on to it as an alias at {points:.0f} points a turn; "
                "record {better} points a turn",
                order=line_order,
                points=points,
                better=_points_without_alias(slot_orders, line_orders, points),
            )
            yield Alias(slot_list[slot_index], coherence, bool(named[line_index].slots), reason)


def _lands_on(slots: Array, lines: Array, points_per_turn: float, turns: float) -> np.ndarray:
    """A row for each slot and a column for each line."""
    folded = np.abs(lines - points_per_turn * np.rint(lines / points_per_turn))
    is_too_fast = lines > points_per_turn / 2
    return np.asarray(is_too_fast & (np.abs(np.subtract.outer(slots, folded)) * turns < LANDS_WITHIN))


def _coherence(turns: Array, one_order: float, other_order: float) -> float:
    """How alike two orders are at these angles, from 0 to 1."""
    beats = np.array([other_order - one_order, other_order + one_order])
    return float(np.abs(np.exp(2j * np.pi * np.outer(beats, turns)).mean(axis=1)).max())


def _points_without_alias(slots: Array, lines: Array, more_than: float) -> int:
    points = ADVISED_IN_STEPS_OF * math.floor(more_than / ADVISED_IN_STEPS_OF + 1.01)
    while _lands_on(slots, lines, points, turns=1).any():
        points += ADVISED_IN_STEPS_OF
    return points
