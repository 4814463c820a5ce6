"""A table of corrections, and what it leaves of an error. Positions are in output turns, and errors in radians."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from gearnorm_compensation.fit import Array, Stretch, Wave

# Straight lines between the rows may miss the curve by this share of the sum of its amplitudes.
INTERPOLATED_WITHIN = 0.003
# With fewer rows than this in a cycle, straight lines between them add more error than they cancel.
ROWS_PER_CYCLE = 3


@dataclass(frozen=True, eq=False)
class Table:
    """What to add to the command at each of `turns`. Without a `period`, its end values hold beyond those."""

    turns: Array
    correction: Array
    period: Fraction | None

    @classmethod
    def of(cls, wave: Wave, turns: Array, period: Fraction | None) -> "Table":
        """The corrected command meets the error of another place, so this solves c + error(turns + c) = 0."""
        step, wave = abs(turns[1] - turns[0]), wave.repeating(period)
        wave = replace(wave, lines={k: size for k, size in wave.lines.items() if k * step * ROWS_PER_CYCLE <= 1})
        error, correction = wave.at(turns), np.zeros(turns.size)
        for _ in range(20):
            moved = turns + correction / math.tau
            correction = (correction - np.interp(moved, turns, error, period=float(period) if period else None)) / 2
        moved = turns + correction / math.tau
        return cls(turns, -wave.at(moved if period else np.clip(moved, turns[0], turns[-1])), period)

    def left_of(self, stretches: Iterable[Stretch]) -> list[Stretch]:
        """The errors that remain when the corrected command reaches these places."""
        reached, period = self.turns + self.correction / math.tau, float(self.period) if self.period else None
        return [(at, error + np.interp(at, reached, self.correction, period=period)) for at, error in stretches]


def steps_needed(waves: Iterable[Wave], span: float) -> int:
    """A chord misses a line of amplitude a and order k by up to a (2πk × step)² ÷ 8."""
    lines = [(float(order), abs(size)) for wave in waves for order, size in wave.lines.items()]
    bend = sum(size * (math.tau * order) ** 2 for order, size in lines) / (sum(size for _, size in lines) or 1)
    per_turn = max([math.sqrt(bend / 8 / INTERPOLATED_WITHIN), *(2 * ROWS_PER_CYCLE * order for order, _ in lines)])
    return max(1, math.ceil(per_turn * span))


def spread(stretches: Sequence[Stretch]) -> tuple[float, float]:
    """The largest peak to peak of a pass, and the root mean square of all of them, each about its own mean."""
    centred = np.concatenate([error - error.mean() for _, error in stretches])
    return max(float(np.ptp(error)) for _, error in stretches), float(centred.std())
