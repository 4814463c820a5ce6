"""The indicators of one direction's curve less its noise, each with what the record leaves open about it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.figures import LOCAL, SPREAD, Stretch, curve_statistics, joined
from gearnorm.measure.kinematic.analyse.intervals import DRIFT, NOISE, SLOW_NOISE, with_terms
from gearnorm.measure.kinematic.analyse.synthesis import MOST_POINTS, shape_of, waves
from gearnorm.measure.kinematic.findings import FoundLine, Shape
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.needs.planning import ADVISED_POINTS_PER_CYCLE
from gearnorm.signal.coverage import Coverage, coverage
from gearnorm.signal.denoising import LEAST_POINTS, without_noise
from gearnorm.signal.even_sampling import is_even
from gearnorm.signal.scatter import COVERAGE, deviation, scatter

RANGES = ("error_over_travel", "kinematic_error")
# Noise under this share of the curve's deviation is left in.
NEGLIGIBLE = 1e-4
# A long record is averaged in groups only if this many points are left in a cycle of each strong line, and in a step.
POINTS_PER_CYCLE = 32
POINTS_PER_STEP = 4
MOST_FILTERED = 1 << 21


@dataclass(frozen=True)
class Known:
    """What the fit knows of a direction. `drift` is per turn, and `top` is the order of the highest slot."""

    lines: Sequence[FoundLine]
    shafts: Sequence[float]
    top: float
    drift: float
    slow: float
    rounding: float


@dataclass(frozen=True, eq=False)
class _Pass:
    """`white` and `other` are the errors of a value and of a step: from noise, and from what does not repeat."""

    shape: Shape
    noise: float
    white: Sequence[float]
    other: Sequence[float]


def whole_curve(
    stretches: Sequence[Stretch], cover: Coverage, known: Known, rule: StepGrid
) -> tuple[dict[str, Estimate], list[Shape], float]:
    """The estimates, the curves that they were taken from, and the deviation of the white noise."""
    covers = [coverage(turns) for turns, _ in stretches] if len(stretches) > 1 else [cover]
    if cover.whole_turns and not any(one.whole_turns for one in covers):
        stretches, covers = [joined(stretches)], [cover]
    step = 1 / rule.points_per_turn
    passes = [_pass(*stretch, own, known, step) for stretch, own in zip(stretches, covers, strict=True)]
    shapes, noise = [one.shape for one in passes], max(one.noise for one in passes)
    figures, terms = curve_statistics(shapes), _errors(passes, known, sum(turns.size for turns, _ in stretches))
    level = curve_statistics([_less_drift(one, known.drift, step) for one in shapes]) if known.drift else figures
    reason = _why_unclear(noise, figures, cover, known.top)
    raw = _as_read(stretches, covers, step) if reason else figures
    values = _unshown(cover, rule)
    for name, value in ((name, value) for name, value in figures.items() if name not in values):
        if name not in terms:
            values[name] = Estimate(value)
            continue
        (white, slow, other), shift = terms[name], level[name] - value
        own = [
            Doubt(
                COVERAGE * math.hypot(white, slow),
                NOISE if white > other else SLOW_NOISE,
                COVERAGE * math.hypot(white, other),
            ),
            Doubt(max(shift, 0), DRIFT, max(-shift, 0)),
            Doubt(max(raw[name] - value, 0), reason or NOISE, 0),
        ]
        values[name] = with_terms(Estimate(value, standard_error=math.hypot(white, other, shift)), own)
    return values, shapes, noise


def _why_unclear(noise: float, figures: Mapping[str, float], cover: Coverage, top: float) -> str | None:
    """In under two turns, what is white is surely noise only if it is weak, on points much closer than the teeth."""
    if not noise or cover.turns >= 1.9:
        return None
    if cover.points_per_turn < ADVISED_POINTS_PER_CYCLE * top:
        return say("the record is too short and coarse to tell noise from error; record two turns")
    if noise > figures.get("standard_deviation", figures["error_over_travel"] / 4):
        return say("what looks like noise outweighs the rest of the curve, and may be error; record two turns")
    return None


def _as_read(stretches: Sequence[Stretch], covers: Sequence[Coverage], step: float) -> dict[str, float]:
    pairs = zip(stretches, covers, strict=True)
    return curve_statistics([Shape(t, e, np.interp(t + step, t, e), cover, is_even(t)) for (t, e), cover in pairs])


def _unshown(cover: Coverage, rule: StepGrid) -> dict[str, Estimate]:
    if not cover.whole_turns:
        reason = say("the record covers {seen:.3g} of an output turn; it needs a whole one", seen=cover.seen)
        return dict.fromkeys(("kinematic_error", *SPREAD, *LOCAL), Estimate(reason=reason))
    if round(cover.points_per_turn) >= (least := round(rule.points_per_turn * (1 - rule.points_tolerance))):
        return {}
    reason = say(
        "the record has {points:.0f} points a turn; it needs {least} or more", points=cover.points_per_turn, least=least
    )
    return dict.fromkeys(LOCAL, Estimate(reason=reason))


def _errors(passes: Sequence[_Pass], known: Known, count: int) -> dict[str, tuple[float, float, float]]:
    """For each indicator, the standard errors from white noise, from what may hide error and from what may add."""
    value, step, wander, jitter = map(max, zip(*[(*one.white, *one.other) for one in passes], strict=True))
    mean, wander = max(max(one.noise for one in passes), known.rounding) / math.sqrt(count), max(wander, known.slow)
    # A range is the difference of two values, and the mean error is about 1.8 deviations.
    return dict.fromkeys(RANGES, (math.sqrt(2) * value, known.slow, math.sqrt(2) * wander)) | {
        "mean_error": (2 * mean, known.slow, wander),
        "standard_deviation": (mean, known.slow / 2, wander / 2),
        "local_error": (step, 0, 1.5 * jitter),
        "mean_local_error": (step / 4, 0, jitter / 3),
    }


def _less_drift(shape: Shape, drift: float, step: float) -> Shape:
    return replace(shape, error=shape.error - drift * shape.turns, ahead=shape.ahead - drift * (shape.turns + step))


def _pass(turns: Array, error: Array, cover: Coverage, known: Known, step: float) -> _Pass:
    turns, error, cover, group = _averaged(turns, error, cover, known.lines, step)
    if turns.size > MOST_FILTERED:
        # Too long to filter. Its crests hold noise, which can undo a fail but not a pass.
        crest = scatter(error) * math.sqrt(2 * math.log(turns.size)) / 2
        return _Pass(shape_of(turns, error, (), cover, step, False), 0, (0, 0), [1.4 * crest] * 2)
    even = is_even(turns)
    rest = error - waves(turns, known.lines, even)
    orders = np.array([line.order for line in known.lines])
    found = without_noise(turns, rest, orders, known.shafts, step, NEGLIGIBLE * float(np.std(error)))
    steps = 8 * float(np.add.reduce(np.sin(np.pi * step * orders) ** 2))
    # Rounding that the filter did not take out may be a sawtooth, which reaches its bounds in every stretch.
    fitted, digits = found.noise**2 / turns.size, max(known.rounding**2 / group - found.noise**2, 0)
    white = [
        math.sqrt(found.variance[0] + fitted * 2 * len(known.lines) + 1.5 * digits),
        math.sqrt(found.variance[1] + fitted * steps + 3 * digits),
    ]
    # A few points are not filtered, and what their lines leave may all be noise.
    jitter = float(np.std(np.diff(rest))) if turns.size < LEAST_POINTS else 0
    other = [0.7 * jitter, jitter]
    if cover.turns > 1.9 and float(np.ptp(found.kept)):
        each = [_unrepeated(turns, found.kept, 1 / order, step) for order in {1.0, *known.shafts} if order >= 1]
        other = np.min(each, axis=0).tolist()
    shape = shape_of(turns, found.kept, known.lines, cover, step, even)
    return _Pass(shape, found.noise * math.sqrt(group), white, other)


def _unrepeated(turns: Array, values: Array, period: float, step: float) -> Array:
    """The deviation of what does not repeat after a period: in a value, and in a local step."""
    at = turns[: max(int(np.searchsorted(turns, turns[-1] - period - step)), 1) : 1 + turns.size // 2000]
    here, ahead = (np.interp(x + period, turns, values) - np.interp(x, turns, values) for x in (at, at + step))
    return np.asarray(np.array([deviation(here - here.mean()), deviation(ahead - here)]) / math.sqrt(2))


def _averaged(
    turns: Array, error: Array, cover: Coverage, lines: Sequence[FoundLine], step: float
) -> tuple[Array, Array, Coverage, int]:
    """A long pass in groups of points, if its lines allow that and the points of each group differ only by noise."""
    if (group := -(-turns.size // MOST_POINTS)) < 2 or cover.gaps:
        return turns, error, cover, 1
    strongest = max((line.amplitude for line in lines), default=0)
    top = max((line.order for line in lines if line.amplitude > strongest / 100), default=0)
    if cover.points_per_turn / group > max(POINTS_PER_CYCLE * top, POINTS_PER_STEP / step):
        places, values = (one[: one.size - one.size % group].reshape(-1, group) for one in (turns, error))
        if np.abs(values - values.mean(axis=1)[:, None]).max() < (math.sqrt(2 * math.log(turns.size)) + 2) * scatter(
            error
        ):
            return (
                places.mean(axis=1),
                values.mean(axis=1),
                replace(cover, points_per_turn=cover.points_per_turn / group),
                group,
            )
    return turns, error, cover, 1
