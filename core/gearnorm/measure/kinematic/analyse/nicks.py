"""Find nicks: short pulses that repeat with one shaft."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.shafts import Shaft
from gearnorm.signal.pulses import high_passed

# A pulse stands this many deviations, and this share of the curve's range, out of the curve around it.
OVER_NOISE = 6
LEAST_SHARE = 0.05
# The curve around a pulse is the median over this many tooth pitches, within these bounds in samples and in turns.
PITCHES = 4
LEAST_SAMPLES = 15
MOST_TURNS = 1 / 16
# It repeats with a shaft if, on this share of that shaft's turns, it has this share of its height.
OFTEN = 0.75
HIGH = 0.35
MOST_TRIED = 12


@dataclass(frozen=True, eq=False)
class Nick:
    """`places` are in output turns, and `width` is at half height. `pulses` is the error that it makes, by angle."""

    shaft: Shaft
    places: Array
    width: float
    height: float
    pulses: tuple[Array, Array]

    @property
    def tooth(self) -> int | None:
        """Tooth 1 is the one that enters the mesh at the zero of the record's angle."""
        return (
            self.shaft.teeth
            and 1 + int(self.places[0] * self.shaft.order % 1 * self.shaft.teeth + 1e-6) % self.shaft.teeth
        )

    def covers(self, turns: Array | float) -> np.ndarray:
        cycles = (turns - self.places[0]) * self.shaft.order
        return np.asarray(np.abs(cycles - np.rint(cycles)) < 2 * self.width * self.shaft.order)


def find_nicks(turns: Array, left: Array, shafts: Sequence[Shaft], reach: float) -> list[Nick]:
    """From what the fitted lines leave of a curve whose range is `reach`."""
    step = float(turns[-1] - turns[0]) / turns.size
    block = max(LEAST_SAMPLES, int(min(PITCHES * max(shaft.pitch for shaft in shafts), MOST_TURNS) / step))
    if turns.size < 4 * block:
        return []
    high, usual = high_passed(turns, left, block)
    least, nicks = max(OVER_NOISE * usual, LEAST_SHARE * reach), []
    for _ in range(MOST_TRIED):
        if abs(high[row := int(np.argmax(np.abs(high)))]) <= least:
            break
        start, end = _at_half_height(high, row, block)
        width, sides = (end - start) * step, [max(2 * start - end, 0), min(2 * end - start, high.size - 1)]
        # A step, or the end of a slope, does not come back on both sides.
        returns = end - start < block / 2 and ((left[row] - left[sides]) / high[row] > 0.6).all()
        returns &= abs(np.diff(left[sides])[0] / high[row]) < 0.5
        # Nor is the ringing after a step a nick, where the curve swings as far the other way.
        returns &= (high[max(row - block // 4, 0) : row + block // 4] / high[row]).min() > -0.6
        centre = float(np.average(turns[start:end], weights=high[start:end]))
        for shaft, places in _repeats(turns, high / high[row], centre, width, shafts) if returns else ():
            if places.size > 1 or end - start > 2:
                pulses = np.zeros(high.size)
                nick = Nick(shaft, places, width, float(abs(high[row])), (turns, pulses))
                pulses += high * nick.covers(turns)
                high -= pulses
                nicks.append(nick)
                break
        high[sides[0] : sides[1] + 1] = 0
    return nicks


def _at_half_height(high: Array, row: int, most: int) -> tuple[int, int]:
    before, after = (np.append(part[:most] / high[row] < 0.5, True) for part in (high[row::-1], high[row:]))
    return row - int(np.argmax(before)) + 1, row + int(np.argmax(after))


def _repeats(
    turns: Array, high: Array, centre: float, width: float, shafts: Sequence[Shaft]
) -> Iterator[tuple[Shaft, Array]]:
    """The shafts that a pulse repeats with, the fastest first. Between two wheels on one, its width decides."""
    for shaft in sorted(shafts, key=lambda one: (-one.order, abs(math.log(one.pitch / (3 * width))))):
        first, last = ((end - centre) * shaft.order for end in (turns[0], turns[-1]))
        if 6 * width * shaft.order < 1:
            places = centre + np.arange(math.ceil(first - 1e-9), math.floor(last + 1e-9) + 1) / shaft.order
            heights = np.interp(places[:, None] + np.linspace(-width, width, 9) / 2, turns, high).max(axis=1)
            if np.mean(heights > HIGH) >= OFTEN:
                yield shaft, places
