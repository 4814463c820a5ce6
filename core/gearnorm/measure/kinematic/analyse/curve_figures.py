"""F and the other figures of one direction's curve less its noise, each with what the record leaves open about it.

A figure's interval comes from draws of three random errors. Each shifts the figure by a mean m and a deviation s:

    noise       the error of the fit, and slow noise, which are in the curve
    roughness   what looks like white noise but is not established as such, which the curve may lack
    stand       the noise, but with all that does not repeat in place of the slow noise, if that is more

    most  = figure + m(roughness) + 3 √(s(noise)² + s(roughness)²)
    least = figure − m(stand) ÷ (√2 − 1) − 3 s(stand)

The interval is then widened to hold the figure of the curve with its roughness as it was read, and without its drift.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from gearnorm.base.arrays import Array
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.denoised_pass import DenoisedPass, KnownNoise, denoise_pass
from gearnorm.measure.kinematic.analyse.intervals import DRIFT, NOISE, SLOW_NOISE, add_terms
from gearnorm.measure.kinematic.analyse.lines import LineAnalysis
from gearnorm.measure.kinematic.context import Context
from gearnorm.measure.kinematic.findings import Name, as_arrays
from gearnorm.measure.kinematic.needs.observability import observe_main_lines
from gearnorm.signal.coverage import Coverage, coverage
from gearnorm.signal.draws import shifts_of_figures
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.figures import worst_figures
from gearnorm.signal.lines import Lines
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.reconstruction import DenseCurve

# The curve holds its noise already, so a draw takes that from σ to √2 σ, and shows only this share of its effect.
SHARE_OF_BIAS_DRAWN = math.sqrt(2) - 1

NOT_ESTABLISHED = say(
    "what looks like noise may be the drive's own roughness; state the stand's noise with {noise}, "
    "or record some readings at rest",
    noise=Option("noise", "FIGURE"),
)
FOLDED = say("a line may be at its own order or folded from a higher one; record more points a turn")
FILTERED_OUT = say(
    "{max_order} filters out a main line of the drive, and the verdict depends on that line; raise it",
    max_order=Option("max_order"),
)

# Rising output turns, and the error at each.
Points = tuple[Array, Array]


@dataclass(frozen=True, eq=False)
class CurveFigures:
    """The estimates by id, the curves that they were taken from, and the deviation of the white noise."""

    values: dict[Name, Estimate]
    curves: list[DenseCurve]
    noise: float


def analyse_figures(
    each_pass: Sequence[Points],
    together: Points,
    covered: Coverage,
    fitted: LineAnalysis,
    context: Context,
    known_noise: KnownNoise,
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
    observed = observe_main_lines(*together, covered, as_arrays(fitted.lines), context)

    def denoised(lines: Lines) -> list[DenoisedPass]:
        pieces = zip(each_pass, coverages, strict=True)
        return [denoise_pass(turns, error, own, lines, context, known_noise) for (turns, error), own in pieces]

    passes = denoised(observed.lines)
    curves = [one.curve for one in passes]
    figures = worst_figures(curves)

    # In part of a turn, neither a drift nor slow noise can be told from the error.
    slow_noise = fitted.slow_noise if covered.whole_turns else ErrorSpectrum()
    values = _with_drawn_intervals(figures, passes, slow_noise, step)

    terms: dict[str, list[Doubt]] = {name: [] for name in figures}
    if keeps_drift and fitted.drift and covered.whole_turns:
        for name, figure in worst_figures([curve.without_drift(fitted.drift, step) for curve in curves]).items():
            shift = figure - figures[name]
            terms[name].append(Doubt(more=max(shift, 0), less=max(-shift, 0), reason=DRIFT))
            values[name] = _with_further_error(values[name], shift)
    if any(one.with_main_lines is not one.curve for one in passes):
        for name, figure in worst_figures([one.with_main_lines for one in passes]).items():
            terms[name].append(Doubt(more=max(figure - figures[name], 0), less=0, reason=FILTERED_OUT))
    rivals = [worst_figures([one.curve for one in denoised(lines)]) for lines in observed.rivals]
    for name in figures if rivals else ():
        more = max(rival[name] - figures[name] for rival in rivals)
        terms[name].append(Doubt(more=max(more, 0), less=0, reason=FOLDED))
    if observed.doubt:
        for own in terms.values():
            own.append(observed.doubt)
    widened: dict[Name, Estimate] = {name: add_terms(values[name], terms[name]) for name in figures}
    return CurveFigures(widened, curves, noise=max(one.noise for one in passes))


def _with_drawn_intervals(
    figures: dict[str, float], passes: Sequence[DenoisedPass], slow_noise: ErrorSpectrum, step: float
) -> dict[str, Estimate]:
    curves = [one.curve for one in passes]
    noise = stand = shifts_of_figures(curves, [one.fit_error + slow_noise for one in passes], step)
    roughness = shifts_of_figures(curves, [one.roughness for one in passes], step)
    # Slow noise does not repeat either, so the two are estimates of one thing.
    of_unrepeated = max(slow_noise.variance, *(one.unrepeated.variance for one in passes))
    if of_unrepeated > slow_noise.variance:
        stand = shifts_of_figures(curves, [one.fit_error + one.unrepeated for one in passes], step)
    as_read = worst_figures([one.with_roughness for one in passes])

    # Each side is named after its largest source of variance.
    of_fit = max(one.fit_error.variance for one in passes)
    of_roughness = max(one.roughness.variance for one in passes)
    _, upward_reason = max((of_fit, NOISE), (slow_noise.variance, SLOW_NOISE), (of_roughness, NOT_ESTABLISHED))
    _, downward_reason = max((of_fit, NOISE), (of_unrepeated, SLOW_NOISE))

    values = {}
    for name, figure in figures.items():
        scatter = math.hypot(noise[name].deviation, roughness[name].deviation)
        more = max(abs(roughness[name].mean) + INTERVAL_SIGMAS * scatter, as_read[name] - figure)
        less = abs(stand[name].mean) / SHARE_OF_BIAS_DRAWN + INTERVAL_SIGMAS * stand[name].deviation
        doubts = [Doubt(more=more, less=0, reason=upward_reason), Doubt(more=0, less=less, reason=downward_reason)]
        standard_error = math.hypot(stand[name].mean, stand[name].deviation)
        values[name] = Estimate(figure, standard_error=standard_error, doubts=doubts)
    return values


def _with_further_error(estimate: Estimate, error: float) -> Estimate:
    return replace(estimate, standard_error=math.hypot(estimate.standard_error or 0, error))
