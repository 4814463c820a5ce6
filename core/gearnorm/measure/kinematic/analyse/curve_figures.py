"""F and the other figures of one direction's curve less its noise, each with what the record leaves open about it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.denoised_pass import REPEATS_FROM_TURNS, DenoisedPass, denoise_pass
from gearnorm.measure.kinematic.analyse.intervals import DRIFT, NOISE, SLOW_NOISE, add_terms
from gearnorm.measure.kinematic.analyse.lines import LineAnalysis
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.findings import as_arrays
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.needs.planning import ADVISED_POINTS_PER_CYCLE
from gearnorm.signal.coverage import Coverage, coverage
from gearnorm.signal.figures import worst_figures
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.reconstruction import DenseCurve

RANGES = ("error_over_travel", "kinematic_error")
SPREADS = ("mean_error", "standard_deviation", "asymmetry")
LOCAL_STEPS = ("local_error", "mean_local_error")

# Rising output turns, and the error at each.
Points = tuple[Array, Array]


@dataclass(frozen=True, eq=False)
class CurveFigures:
    """The estimates by id, the curves that they were taken from, and the deviation of the white noise."""

    values: dict[str, Estimate]
    curves: list[DenseCurve]
    noise: float


@dataclass(frozen=True)
class _StandardErrors:
    """Of a figure: from white noise, from slow noise that may hide error, and from unrepeated error that may add."""

    white: float
    hiding: float
    adding: float


def analyse_figures(
    each_pass: Sequence[Points],
    together: Points,
    covered: Coverage,
    fitted: LineAnalysis,
    context: Context,
    rounding: float,
    keeps_drift: bool,
) -> CurveFigures:
    """Each pass is taken by itself, since the jump from one to the next is no step of the error.

    Passes that only `together` make a turn are taken as one. If the curve `keeps_drift`, a verdict must also hold
    without it.
    """
    step = context.local_step
    coverages = [coverage(turns) for turns, _ in each_pass] if len(each_pass) > 1 else [covered]
    if covered.whole_turns and not any(one.whole_turns for one in coverages):
        each_pass, coverages = [together], [covered]
    pieces = [(turns, error, own) for (turns, error), own in zip(each_pass, coverages, strict=True)]
    lines = as_arrays(fitted.lines)
    passes = [denoise_pass(*piece, lines, context.shaft_orders, step, rounding) for piece in pieces]
    curves = [one.curve for one in passes]
    noise = max(one.noise for one in passes)
    figures = worst_figures(curves)

    # In part of a turn, neither a drift nor slow noise can be told from the error.
    without_drift = figures
    if keeps_drift and fitted.drift and covered.whole_turns:
        without_drift = worst_figures([curve.without_drift(fitted.drift, step) for curve in curves])
    slow_noise = fitted.slow_noise if covered.whole_turns else 0
    errors = _standard_errors(passes, slow_noise, max(noise, rounding), together[0].size)

    with_noise = figures
    why_raw = _why_noise_may_be_error(noise, figures, covered, context)
    if why_raw:
        with_noise = worst_figures([DenseCurve.as_sampled(*piece, step) for piece in pieces])

    values = _not_shown(covered, context.grid)
    for name, value in figures.items():
        if name in values:
            continue
        if name not in errors:
            values[name] = Estimate(value)
            continue
        own = errors[name]
        shift = without_drift[name] - value
        terms = [
            Doubt(
                more=INTERVAL_SIGMAS * math.hypot(own.white, own.hiding),
                less=INTERVAL_SIGMAS * math.hypot(own.white, own.adding),
                reason=NOISE if own.white > own.adding else SLOW_NOISE,
            ),
            Doubt(more=max(shift, 0), less=max(-shift, 0), reason=DRIFT),
            Doubt(more=max(with_noise[name] - value, 0), less=0, reason=why_raw or NOISE),
        ]
        values[name] = add_terms(Estimate(value, standard_error=math.hypot(own.white, own.adding, shift)), terms)
    return CurveFigures(values, curves, noise)


def _standard_errors(
    passes: Sequence[DenoisedPass], slow_noise: float, noise: float, points: int
) -> dict[str, _StandardErrors]:
    """For each figure but the asymmetry, from the errors of a single value and of a single step in the worst pass.

    A range is the difference of two values, which gives √2. A mean over the record averages white noise down by
    √points, and the mean error is nearly two deviations. The factors of the local steps are empirical: the largest of
    many steps is taken to gain 1.5 deviations, and their mean a third or a quarter of one.
    """
    white_value = max(one.white.value for one in passes)
    white_step = max(one.white.step for one in passes)
    unrepeated_value = max(slow_noise, *(one.unrepeated.value for one in passes))
    unrepeated_step = max(one.unrepeated.step for one in passes)
    white_mean = noise / math.sqrt(points)
    of_range = _StandardErrors(math.sqrt(2) * white_value, hiding=slow_noise, adding=math.sqrt(2) * unrepeated_value)
    return {
        "error_over_travel": of_range,
        "kinematic_error": of_range,
        "mean_error": _StandardErrors(2 * white_mean, hiding=slow_noise, adding=unrepeated_value),
        "standard_deviation": _StandardErrors(white_mean, hiding=slow_noise / 2, adding=unrepeated_value / 2),
        "local_error": _StandardErrors(white_step, hiding=0, adding=1.5 * unrepeated_step),
        "mean_local_error": _StandardErrors(white_step / 4, hiding=0, adding=unrepeated_step / 3),
    }


def _why_noise_may_be_error(
    noise: float, figures: Mapping[str, float], covered: Coverage, context: Context
) -> str | None:
    """In under two turns, what is white is surely noise only if it is weak, on points much closer than the teeth."""
    if not noise or covered.turns >= REPEATS_FROM_TURNS:
        return None
    highest_slot = max(map(float, context.slots)) if context.slots else float(context.lines[-1].order)
    if covered.points_per_turn < ADVISED_POINTS_PER_CYCLE * highest_slot:
        return say("the record is too short and coarse to tell noise from error; record two turns")
    # Part of a turn has no standard deviation, and a quarter of its range stands in.
    if noise > figures.get("standard_deviation", figures["error_over_travel"] / 4):
        return say("what looks like noise outweighs the rest of the curve, and may be error; record two turns")
    return None


def _not_shown(covered: Coverage, grid: StepGrid) -> dict[str, Estimate]:
    """The figures that the record is too short or too coarse for, each with the reason."""
    if not covered.whole_turns:
        reason = say("the record covers {seen:.3g} of an output turn; it needs a whole one", seen=covered.seen)
        return dict.fromkeys(("kinematic_error", *SPREADS, *LOCAL_STEPS), Estimate(reason=reason))
    least = round(grid.points_per_turn * (1 - grid.points_tolerance))
    if round(covered.points_per_turn) < least:
        template = "the record has {points:.0f} points a turn; it needs {least} or more"
        return dict.fromkeys(LOCAL_STEPS, Estimate(reason=say(template, points=covered.points_per_turn, least=least)))
    return {}
