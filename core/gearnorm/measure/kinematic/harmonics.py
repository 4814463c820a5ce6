"""Amplitudes of a curve's lines: which lines enter the joint fit, and which slots it can tell apart."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kinematic.coverage import WHOLE, Coverage
from gearnorm.measure.kinematic.even_grid import on_even_grid
from gearnorm.measure.kinematic.findings import UNEXPLAINED, FoundLine
from gearnorm.measure.kinematic.fit import Equations, Samples, Solution
from gearnorm.measure.kinematic.hidden_lines import LEAST_CYCLES
from gearnorm.measure.kinematic.leakage import leaks
from gearnorm.measure.kinematic.planning import MAX_INFLATION, points_needed, turns_needed
from gearnorm.measure.kinematic.roughness import left_open, real_lines, with_roughness
from gearnorm.measure.kinematic.unnamed_lines import OVER_NOISE, find_unnamed, is_noise, remainder

# In a record this short, a line between whole orders may show only as a curve that does not close.
SHORT_TURNS = 2.5

# In this many turns, whole orders stand apart well enough for the search to find those that matter.
ROUGH_TURNS = 6

# A line without a limit is weak below this share of the largest line.
WEAK_SHARE = 0.02

# A record with many more points than its lines need is averaged in groups, down to this.
ENOUGH_POINTS = 1 << 15
POINTS_PER_CYCLE = 10

# From here on, a record that is nearly even is brought onto an even grid, which is many times faster to fit.
LONG_POINTS = 1 << 17


@dataclass(frozen=True, eq=False)
class Harmonics:
    """`slope` is the jointly fitted straight line's, per turn.

    For each slot, `leaks` is how much a hidden line may have taken from it, and `unsure` how far the curve's
    roughness may have moved it either way.
    """

    values: dict[str | Fraction, Estimate]
    lines: list[FoundLine]
    slope: float
    leaks: dict[Fraction, float]
    unsure: dict[Fraction, float]


@dataclass(frozen=True, eq=False)
class Setting:
    """Samples ready to be fitted, with the drive's lines that they can hold.

    `blur` is the variance of the angles that averaging and interpolation mix. Interpolation leaves `noise_kept`.
    """

    samples: Samples
    cover: Coverage
    lines: list[DriveLine]
    highest: float
    blur: float
    noise_kept: float = 1

    @cached_property
    def orders(self) -> Array:
        return np.array([float(line.order) for line in self.lines])

    @cached_property
    def equations(self) -> Equations:
        return self.samples.equations(self.orders)

    @cached_property
    def with_trend(self) -> Solution:
        return self.equations.solve(trend=True)

    @cached_property
    def only_noise_is_left(self) -> bool:
        """Whether the drive's own lines explain the curve, so that there is nothing further to look for."""
        return self.samples.turns.size < LONG_POINTS and is_noise(self.samples, self.with_trend)

    def gain(self, orders: Array) -> Array:
        """What is left of a line's amplitude."""
        return np.asarray(np.exp(-2 * np.pi**2 * orders**2 * self.blur))


def setting_for(turns: Array, error: Array, cover: Coverage, lines: Sequence[DriveLine]) -> Setting:
    highest = cover.points_per_turn / 2 * (1 - 1e-6)
    # A line of under a cycle cannot be assessed, but stays in the fit so that it does not leak.
    held = [line for line in lines if LEAST_CYCLES / cover.turns <= float(line.order) < highest]
    top = float(held[-1].order) if held else 0
    group = int(min(turns.size / ENOUGH_POINTS, cover.points_per_turn / max(POINTS_PER_CYCLE * top, 1)))
    if group < 2 or cover.gaps:
        return Setting(Samples(turns, error - error.mean()), cover, held, highest, 0)
    size, shares = turns.size - turns.size % group, np.full(group, 1 / group)
    grouped = turns[:size].reshape(-1, group)
    blur = float(grouped[:: max(1, len(grouped) // 4999)].var(axis=1).mean())
    samples = Samples(grouped @ shares, error[:size].reshape(-1, group) @ shares - error.mean())
    return Setting(samples, cover, held, highest / group / 2, blur)


def evened(setting: Setting) -> Setting:
    """A long setting on an even grid, if it was dense enough to be averaged and its steps are alike."""
    turns = setting.samples.turns
    if turns.size < LONG_POINTS or not setting.blur:
        return setting
    steps, step = np.diff(turns), setting.samples.span / turns.size
    if steps.min() < 0.7 * step or steps.max() > 1.3 * step:
        return setting
    samples, spread = on_even_grid(setting.samples)
    blur = setting.blur + spread * step**2
    return Setting(samples, setting.cover, setting.lines, setting.highest, blur, math.sqrt(1 - 2 * spread))


def harmonics(setting: Setting, limited: Collection[Fraction], trend: bool) -> Harmonics:
    """Fit all lines at once. `limited` holds the orders that have a limit."""
    samples, cover, named = setting.samples, setting.cover, setting.lines
    slots = [index for index, line in enumerate(named) if line.order in limited]
    unnamed = np.empty(0) if setting.only_noise_is_left else find_unnamed(samples, setting.orders, setting.highest)
    kept, plain, fit = _joint_fit(setting, unnamed, slots, trend)
    if fit is not plain and (real := real_lines(fit, np.flatnonzero(np.array(kept) >= len(named)))) is not None:
        kept, plain, fit = _joint_fit(setting, np.setdiff1d(real, setting.orders), slots, trend)

    values: dict[str | Fraction, Estimate] = {}
    found = []
    phases = ((np.arctan2(fit.pairs[:, 1], fit.pairs[:, 0]) + TURN * fit.orders * samples.middle) % TURN).tolist()
    orders, amplitudes = fit.orders.tolist(), (fit.amplitudes / setting.gain(fit.orders)).tolist()
    inflations, errors = plain.inflation.tolist(), (fit.inflation * fit.lone_error / setting.noise_kept).tolist()
    for position, index in enumerate(kept):
        order, amplitude = orders[position], amplitudes[position]
        line = named[index] if index < len(named) else None
        if order * cover.turns < WHOLE:
            continue
        if inflations[position] <= MAX_INFLATION:
            estimate = Estimate(amplitude, standard_error=errors[position])
            found.append(FoundLine(order, amplitude, line.cause if line else UNEXPLAINED, phase=phases[position]))
        else:
            estimate = Estimate(reason=_crowded(plain, position, cover))
        if index in slots and line:
            values[line.order] = estimate
    for slot in limited:
        if slot not in values:
            values[slot] = Estimate(reason=_out_of_reach(float(slot), cover))

    def by_slot(sizes: Array) -> dict[Fraction, float]:
        pairs = zip(kept, sizes.tolist(), strict=False)
        return {named[index].order: size for index, size in pairs if size and index in slots}

    found.sort(key=lambda line: line.order)
    leaked, unsure = by_slot(_leaks(setting, plain, fit, trend)), by_slot(left_open(plain, fit))
    return Harmonics(values, found, fit.slope / samples.span, leaked, unsure)


def _joint_fit(setting: Setting, unnamed: Array, slots: list[int], trend: bool) -> tuple[list[int], Solution, Solution]:
    """Which lines are kept, their fit, and that fit with the curve's roughness allowed for."""
    samples, cover = setting.samples, setting.cover
    equations = samples.equations(np.concatenate([setting.orders, unnamed])) if unnamed.size else setting.equations
    kept = _without_weak_spoilers(samples, equations, slots, len(setting.lines), trend)
    plain = equations.solve(trend, kept)
    if setting.only_noise_is_left or not (slots and 0 < cover.whole_turns < ROUGH_TURNS):
        return kept, plain, plain
    return kept, plain, with_roughness(samples, plain, setting.orders[slots], setting.highest, trend)


def _leaks(setting: Setting, plain: Solution, rough: Solution, trend: bool) -> Array:
    """How much larger each line may be, for a line that the record is too short to resolve."""
    if setting.cover.turns >= SHORT_TURNS or not plain.orders.size:
        return np.empty(0)
    if setting.only_noise_is_left:
        level = setting.with_trend
        slope_error = level.lone_error * math.sqrt(level.covariance[1, 1] * level.points / 2)
        if trend or abs(level.slope) <= OVER_NOISE * slope_error:
            return np.empty(0)
    return leaks(setting.samples, plain, rough, trend) / setting.gain(plain.orders)


def _without_weak_spoilers(
    samples: Samples, equations: Equations, slots: list[int], named: int, trend: bool
) -> list[int]:
    """Leave out, weakest first, the lines without a limit that crowd a slot or each other."""
    kept = list(range(equations.orders.size))
    fit = equations.solve(trend)
    if fit.inflation.max(initial=0) <= MAX_INFLATION / 2:
        return kept
    noise = np.maximum(remainder(samples, fit).noise_at(equations.orders), fit.lone_error)
    while kept:
        optional = np.array([index not in slots for index in kept])
        clear = fit.needed / np.maximum(noise[kept], 1e-300)
        largest = max(float(fit.needed.max()), float(np.std(samples.error)))
        weak = (clear < OVER_NOISE) | (fit.amplitudes < WEAK_SHARE * largest) | (fit.needed < 1e-5 * largest)
        # A line that was searched for is only as strong as the part of it that the others cannot stand in for.
        weak |= (np.array(kept) >= named) & (fit.needed < WEAK_SHARE * largest)
        # A line that is plainly there, and small, is dropped only if a slot is in trouble.
        crowding = np.where(clear < OVER_NOISE, MAX_INFLATION / 2, np.inf)
        spoiled = fit.orders[(fit.inflation > MAX_INFLATION) & ~optional]
        near = np.abs(np.subtract.outer(fit.orders, spoiled)).min(axis=1, initial=np.inf) * samples.span < 1
        candidates = np.flatnonzero(optional & weak & (near | (fit.inflation > crowding)))
        if not candidates.size:
            # Weak lines further off may spoil a slot together, and then they go together.
            rest = [index for index, goes in zip(kept, optional & weak, strict=True) if not goes]
            if spoiled.size and rest:
                still = equations.solve(trend, rest).inflation[np.isin(rest, slots)] > MAX_INFLATION
                return rest if still.sum() < spoiled.size else kept
            break
        del kept[candidates[np.argmin(fit.needed[candidates])]]
        fit = equations.solve(trend, kept)
    return kept


def _out_of_reach(order: float, cover: Coverage) -> str:
    if order * cover.turns < WHOLE:
        return (
            f"the record holds {order * cover.turns:.2g} of a cycle; "
            f"it needs {1 / order:.3g} output turn{'s' * (order < 1)}"
        )
    return say(
        "the record has {points_per_turn:.0f} points a turn, two a cycle or fewer; it needs {points_needed} or more",
        points_per_turn=cover.points_per_turn,
        points_needed=points_needed(order),
    )


def _crowded(fit: Solution, position: int, cover: Coverage) -> str:
    order = float(fit.orders[position])
    if (cover.points_per_turn - 2 * order) * cover.turns < 1:
        return say(
            "it is too near two samples a cycle; it needs {points_needed} points a turn or more",
            points_needed=points_needed(order),
        )
    others = np.delete(fit.orders, position)
    nearest = float(others[np.argmin(np.abs(others - order))]) if others.size else math.inf
    if abs(nearest - order) * cover.turns > 1.5:
        return "the samples are spread too unevenly to show it; record a whole turn without gaps"
    turns = turns_needed(list(fit.orders), [position], more_than=cover.turns)
    length = f"{cover.turns:.3g}"
    return (
        f"it cannot be told from order {nearest:.4g} in {length} output {'turn' if length == '1' else 'turns'}; "
        f"it needs {turns} {'turn' if turns == 1 else 'turns'}"
    )
