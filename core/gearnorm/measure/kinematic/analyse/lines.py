"""Amplitudes of a curve's lines: which lines enter the joint fit, and which slots it can tell apart."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from operator import attrgetter

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.units import TURN
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import DRIFT, NOISE, ROUGHNESS, SLOW_NOISE
from gearnorm.measure.kinematic.analyse.nicks import Nick, find_nicks
from gearnorm.measure.kinematic.findings import UNEXPLAINED, FoundLine
from gearnorm.measure.kinematic.needs.planning import MAX_INFLATION, points_needed, turns_needed
from gearnorm.measure.kinematic.prepare.sampling import Setting
from gearnorm.measure.kinematic.shafts import Shaft
from gearnorm.signal.coverage import WHOLE, Coverage
from gearnorm.signal.harmonic_fit import Equations, Samples, Solution
from gearnorm.signal.line_search import OVER_NOISE, find_unnamed, remainder
from gearnorm.signal.mixed_model import SHORT, Model, Posterior
from gearnorm.signal.scatter import COVERAGE

# A searched line that the model does not need, and that is this near a shaft's harmonic in cycles, is that harmonic.
HARMONIC_WITHIN = 0.15

# A line without a limit is weak below this share of the largest line.
WEAK_SHARE = 0.02

# Unless the record is short, a line that leans on others is still shown while its standard error is under this many
# times a lone line's, and under this share of the largest line near it.
MOST_LEANING = 30
LEANING_ERROR = 0.25

# By the model's terms.
_REASONS = NOISE, ROUGHNESS, SLOW_NOISE, ROUGHNESS
_RIM = COVERAGE * np.sin(2 * np.pi * np.arange(24) / 24 + [[np.pi / 2], [0]])


@dataclass(frozen=True, eq=False)
class Harmonics:
    """`slope` is the straight line that was removed and `drift` the one that was seen, each per turn.

    `crowded` lines were fitted, but cannot be told from their neighbours. `slow` and `hidden`
    are those of the model's posterior.
    """

    values: dict[str | Fraction, Estimate]
    lines: list[FoundLine]
    crowded: list[FoundLine]
    nicks: list[Nick]
    slope: float
    drift: float
    slow: float
    hidden: float


def harmonics(
    setting: Setting, limited: Collection[Fraction], shafts: Sequence[Shaft], trend: bool, rounding: float
) -> Harmonics:
    """Fit all lines at once. `limited` holds the orders that have a limit."""
    samples, cover, named = setting.samples, setting.cover, setting.lines
    slots = [index for index, line in enumerate(named) if line.order in limited]
    nicks, smooth, unnamed = _nicks_and_lines(setting, shafts)
    speeds = sorted({shaft.order for shaft in shafts})
    floor = rounding * math.sqrt(min(samples.turns.size / (cover.points_per_turn * cover.turns), 1))
    for _ in range(2):
        equations = (
            smooth.equations(np.concatenate([setting.orders, unnamed])) if unnamed.size or nicks else setting.equations
        )
        kept = _without_weak_spoilers(smooth, equations, slots, len(named), trend)
        own, as_set = (
            [index for index in kept if index < len(named)],
            equations is setting.equations and len(kept) == len(named),
        )
        fit = setting.with_trend if as_set else equations.solve(True, kept)
        left = setting.left if as_set else smooth.residual(fit)
        loose = setting.orders[:0] if len(own) == len(named) else np.delete(setting.orders, own)
        model = Model(smooth, fit, left, len(own), loose, speeds, floor)
        found = model.posterior([own.index(slot) for slot in slots], trend)
        unnamed = _real_lines(fit.orders[len(own) :], found.real[len(own) :], speeds, cover.turns, setting.orders)
        # In part of a turn nothing repeats, so there is no telling a line from roughness.
        if not cover.whole_turns or unnamed.tolist() == fit.orders[len(own) :].tolist():
            break
    plain = fit if trend else equations.solve(False, kept)
    if nicks:
        # Their own share of each line belongs to the drive.
        pulses = replace(samples, error=samples.error - smooth.error).equations(fit.orders).solve(trend=False)
        plain = replace(plain, coefficients=plain.coefficients + pulses.coefficients)
        found.pairs += pulses.pairs
    elif not setting.only_noise_is_left:
        nicks = find_nicks(samples.turns, left, shafts, float(np.ptp(samples.error)))
    values, lines, crowded = _estimates(setting, plain, found, [named[index] for index in own], limited, trend)
    return Harmonics(
        values, lines, crowded, nicks, plain.slope / samples.span, found.drift / samples.span, found.slow, found.hidden
    )


def _nicks_and_lines(setting: Setting, shafts: Sequence[Shaft]) -> tuple[list[Nick], Samples, Array]:
    """A nick has a comb of weak lines, so it is taken out before the search for those that no part names."""
    samples, left = setting.samples, setting.left
    quiet = setting.only_noise_is_left and float(np.max(np.abs(left))) < 5 * float(np.std(left))
    nicks = [] if quiet else find_nicks(samples.turns, left, shafts, float(np.ptp(samples.error)))
    if not nicks:
        return nicks, samples, setting.unnamed
    smooth = replace(samples, error=samples.error - sum(nick.pulses[1] for nick in nicks))
    return nicks, smooth, find_unnamed(smooth, setting.orders, setting.highest)


def _real_lines(orders: Array, real: np.ndarray, speeds: Sequence[float], turns: float, named: Array) -> Array:
    """The searched orders, less those that only stand in for slow noise or for a shaft's harmonics."""
    found: list[float] = []
    for order, is_real in zip(orders.tolist(), real, strict=True):
        near = (speed * round(order / speed) for speed in speeds if speed * turns > WHOLE)
        harmonic = next((one for one in near if abs(one - order) * turns < HARMONIC_WITHIN), 0)
        if is_real or (harmonic and np.abs(np.append(named, found) - harmonic).min(initial=1) > 1e-6):
            found.append(order if is_real else harmonic)
    return np.array(found, dtype=float)


def _estimates(
    setting: Setting,
    plain: Solution,
    found: Posterior,
    named: Sequence[DriveLine],
    limited: Collection[Fraction],
    trend: bool,
) -> tuple[dict[str | Fraction, Estimate], list[FoundLine], list[FoundLine]]:
    """A line's value keeps the drift and the noise. Its interval is where the model puts it without them."""
    cover, gain = setting.cover, setting.gain(plain.orders)[:, None]
    pairs, best = (plain.pairs - found.leaks) / gain, found.pairs / gain
    lone = plain.spread * found.noise[:, None] / gain
    # Where there is no drift, a line that the model did not solve for needs no straight line beside it.
    as_fitted = (found.is_level & ~found.solved)[:, None]
    best, spread = np.where(as_fitted, pairs, best), np.where(as_fitted, lone, found.errors / gain) / setting.noise_kept
    # With gaps, the samples tell lines apart less well than their span would.
    spread = np.maximum(spread, lone) if cover.gaps else spread
    sizes, centres, squares = np.hypot(*pairs.T), np.hypot(*best.T), (best**2 + spread**2)
    radial = np.sqrt(np.vecdot(squares, spread**2) / (squares[:, 0] + squares[:, 1] + 1e-300))
    rim = (best[:, :, None] + spread[:, :, None] * _RIM) ** 2
    most = np.sqrt(np.maximum.reduce(rim[:, 0] + rim[:, 1], 1))
    phases = (np.arctan2(pairs[:, 1], pairs[:, 0]) + TURN * plain.orders * setting.samples.middle) % TURN
    drifted = (np.abs(centres - sizes) > radial) & bool(found.drift and not trend)
    table = (
        plain.orders,
        sizes,
        phases,
        np.hypot(radial, centres - sizes),
        most - sizes,
        sizes - centres + COVERAGE * radial,
    )
    alone = plain.inflation <= MAX_INFLATION
    told = alone.tolist()
    if not all(told) and cover.turns >= SHORT:
        told = (alone | _still_told(plain, sizes, table[3], cover)).tolist()
    values: dict[str | Fraction, Estimate] = {}
    lines, crowded = list[FoundLine](), list[FoundLine]()
    for position, (order, size, phase, error, more, less) in enumerate(np.array(table).T.tolist()):
        line, apart = named[position] if position < len(named) else None, told[position]
        held = order * cover.turns >= WHOLE
        (lines if apart and held else crowded).append(
            FoundLine(order, size, line.cause if line else UNEXPLAINED, None, phase, error)
        )
        if held and line and line.order in limited:
            reason = DRIFT if drifted[position] else _REASONS[found.terms[position]]
            reason = reason if alone[position] else _crowded(plain, position, cover)
            doubts = [Doubt(max(more, 0), reason, 0), Doubt(0, reason, max(less, 0))]
            shown = Estimate(size, standard_error=error, doubts=doubts)
            values[line.order] = shown if apart else Estimate(reason=reason)
    values |= {slot: Estimate(reason=_out_of_reach(float(slot), cover)) for slot in limited if slot not in values}
    return values, sorted(lines, key=attrgetter("order")), crowded


def _still_told(fit: Solution, sizes: Array, errors: Array, cover: Coverage) -> np.ndarray:
    """Which of the lines that lean on their neighbours have a small error all the same, since the record is quiet."""
    near = np.abs(np.subtract.outer(fit.orders, fit.orders)) * cover.turns < 1
    quiet = errors < LEANING_ERROR * (near * sizes).max(axis=1)
    return np.asarray(quiet & (fit.inflation < MOST_LEANING) & (cover.gaps == 0))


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
        largest = max(float(fit.needed.max()), samples.deviation)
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
        needs = say(
            "it needs {turns:.3g} output turns" if order < 1 else "it needs {turns:.3g} output turn", turns=1 / order
        )
        return say("the record holds {cycles:.2g} of a cycle; {needs}", cycles=order * cover.turns, needs=needs)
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
    needs = say("it needs 1 turn" if turns == 1 else "it needs {turns} turns", turns=turns)
    if f"{cover.turns:.3g}" == "1":
        return say("it cannot be told from order {order:.4g} in 1 output turn; {needs}", order=nearest, needs=needs)
    return say(
        "it cannot be told from order {order:.4g} in {length:.3g} output turns; {needs}",
        order=nearest,
        length=cover.turns,
        needs=needs,
    )
