"""Find nicks: short pulses in the residual that repeat with one shaft."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.drive.shafts import Shaft
from gearnorm.measure.kinematic.events import Nick
from gearnorm.signal.pulses import PULSE_OVER_NOISE, high_pass

# A nick has at least this share of the curve's range.
LEAST_SHARE_OF_RANGE = 0.05
# The curve around a pulse is the median over this many tooth pitches, within these bounds in points and in turns.
WINDOW_PITCHES = 4
LEAST_WINDOW_POINTS = 15
MOST_WINDOW_TURNS = 1 / 16
# As shares of a pulse's height: how far the curve falls on each side, by how much the two sides may differ, and how far
# it may swing the other way.
LEAST_FALL = 0.6
SIDES_WITHIN = 0.5
MOST_UNDERSHOOT = 0.6
# A pulse repeats with a shaft if, on this share of that shaft's turns, it has this share of its height.
REPEATS_ON = 0.75
REPEAT_HEIGHT = 0.35
MOST_TRIED = 12


@dataclass(frozen=True)
class _Pulse:
    """The row of its crest, and the rows from `start` up to `end` in which it has over half its height."""

    crest: int
    start: int
    end: int

    @property
    def points(self) -> int:
        return self.end - self.start


def find_nicks(turns: Array, residual: Array, shafts: Sequence[Shaft], curve_range: float) -> list[Nick]:
    """The tallest pulses are tried first."""
    step = float(turns[-1] - turns[0]) / turns.size
    window_turns = min(WINDOW_PITCHES * max(shaft.pitch for shaft in shafts), MOST_WINDOW_TURNS)
    window = max(LEAST_WINDOW_POINTS, int(window_turns / step))
    if turns.size < 4 * window:
        return []
    detail, noise = high_pass(turns, residual, window)
    least_height = max(PULSE_OVER_NOISE * noise, LEAST_SHARE_OF_RANGE * curve_range)

    nicks = []
    for _ in range(MOST_TRIED):
        crest = int(np.argmax(np.abs(detail)))
        if abs(detail[crest]) <= least_height:
            break
        pulse = _pulse_at(detail, crest, window)
        # Its feet lie one width before it and one after.
        feet = max(pulse.start - pulse.points, 0), min(pulse.end + pulse.points, detail.size - 1)
        if _comes_back(pulse, feet, residual, detail, window):
            nick = _repeating_nick(pulse, turns, detail, step, shafts)
            if nick:
                nicks.append(nick)
                detail -= nick.error
        detail[feet[0] : feet[1] + 1] = 0
    return nicks


def _pulse_at(detail: Array, crest: int, window: int) -> _Pulse:
    def points_over_half(outwards: Array) -> int:
        has_fallen = outwards[:window] / detail[crest] < 0.5
        return int(np.argmax(has_fallen)) if has_fallen.any() else has_fallen.size

    return _Pulse(crest, crest + 1 - points_over_half(detail[crest::-1]), crest + points_over_half(detail[crest:]))


def _comes_back(pulse: _Pulse, feet: tuple[int, int], residual: Array, detail: Array, window: int) -> bool:
    """A step, or the end of a slope, does not come back on both sides. The ringing after one swings both ways."""
    height = detail[pulse.crest]
    fall_before, fall_after = (residual[pulse.crest] - residual[list(feet)]) / height
    around = detail[max(pulse.crest - window // 4, 0) : pulse.crest + window // 4] / height
    return bool(
        pulse.points < window / 2
        and min(fall_before, fall_after) > LEAST_FALL
        and abs(fall_before - fall_after) < SIDES_WITHIN
        and around.min() > -MOST_UNDERSHOOT
    )


def _repeating_nick(pulse: _Pulse, turns: Array, detail: Array, step: float, shafts: Sequence[Shaft]) -> Nick | None:
    """The nick on the fastest shaft that the pulse repeats with, if there is one."""
    rows = slice(pulse.start, pulse.end)
    centre = float(np.average(turns[rows], weights=detail[rows]))
    width = pulse.points * step
    height = float(detail[pulse.crest])

    def preference(shaft: Shaft) -> tuple[float, float]:
        """Of two wheels on one shaft, the likelier is that whose tooth pitch is nearer to three widths."""
        return -shaft.order, abs(math.log(shaft.pitch / (3 * width)))

    for shaft in sorted(shafts, key=preference):
        if 6 * width * shaft.order >= 1:
            continue  # on so fast a shaft, this is a wave and no pulse
        first = math.ceil((turns[0] - centre) * shaft.order - 1e-9)
        last = math.floor((turns[-1] - centre) * shaft.order + 1e-9)
        centres = centre + np.arange(first, last + 1) / shaft.order
        across_each = centres[:, None] + np.linspace(-width / 2, width / 2, 9)
        heights = (np.interp(across_each, turns, detail) / height).max(axis=1)
        is_lone_spike = centres.size == 1 and pulse.points <= 2
        if np.mean(heights > REPEAT_HEIGHT) >= REPEATS_ON and not is_lone_spike:
            nick = Nick(shaft, centres, width, abs(height), turns, detail)
            return replace(nick, error=np.where(nick.covers(turns), detail, 0))
    return None
