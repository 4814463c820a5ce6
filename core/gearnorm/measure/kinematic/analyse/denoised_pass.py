"""One pass less its white noise: the fitted lines, plus what stands above the noise in their residual."""

import math
from dataclasses import dataclass, replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.context import Context
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.denoising import LEAST_POINTS, Denoised, remove_white_noise
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.lines import Lines
from gearnorm.signal.noise import white_noise_deviation
from gearnorm.signal.reconstruction import MOST_POINTS, DenseCurve, reconstruct
from gearnorm.signal.repetition import unrepeated_error
from gearnorm.signal.resampling import in_groups, low_pass

# Noise under this share of the curve's deviation is left in.
NEGLIGIBLE_NOISE = 1e-4
# A long record is averaged in groups only if this many points are left in a local step, and in a cycle of each line
# that has this share of the largest.
POINTS_PER_STEP = 4
POINTS_PER_CYCLE = 32
MATTERS_FROM = 0.01
MOST_FILTERED_POINTS = 1 << 21


@dataclass(frozen=True)
class KnownNoise:
    """Deviations: that of the file's `rounding`, and that of all the noise that is `established` as the stand's."""

    rounding: float
    established: float


@dataclass(frozen=True, eq=False)
class DenoisedPass:
    """`curve` is without all the white noise, whose deviation in a recorded point is `noise`.

    `with_roughness` keeps the share of that noise which is not established as the stand's. `with_main_lines` keeps
    those that the stand's low-pass filter takes out. The curve may be out by three random errors:

    - `fit_error`: what the white noise and the rounding put into it;
    - `roughness`: what it lacks, if the noise that is not established is the drive's, which goes on between the points;
    - `unrepeated`: what it holds that does not repeat, and so may be the stand's.
    """

    curve: DenseCurve
    with_roughness: DenseCurve
    with_main_lines: DenseCurve
    noise: float
    fit_error: ErrorSpectrum
    roughness: ErrorSpectrum
    unrepeated: ErrorSpectrum


def denoise_pass(
    turns: Array, error: Array, coverage: Coverage, lines: Lines, context: Context, known: KnownNoise
) -> DenoisedPass:
    """Filter the residual of the `lines`, and put it together with them again."""
    step, shafts = context.local_step, context.shaft_orders
    group = _group_size(error, coverage, lines, step)
    if group > 1:
        turns = in_groups(turns, group).mean(axis=1)
        error = in_groups(error, group).mean(axis=1)
        coverage = replace(coverage, points_per_turn=coverage.points_per_turn / group)
    nyquist = coverage.points_per_turn / 2

    if turns.size > MOST_FILTERED_POINTS:
        return _as_sampled(turns, error, coverage, step)

    residual = error - lines.at(turns)
    if turns.size >= LEAST_POINTS:
        denoised = remove_white_noise(turns, residual, lines.orders, shafts, NEGLIGIBLE_NOISE * float(error.std()))
        white_variance = denoised.noise**2
        unrepeated = unrepeated_error(turns, denoised.values, shafts)
    else:
        # So few points cannot show noise by its spectrum, so it stays in. A change has twice the variance of a point.
        denoised = Denoised(residual, noise=0)
        white_variance = float(np.diff(residual).var()) / 2
        unrepeated = ErrorSpectrum.white(white_variance, nyquist)
    rough_variance = max(white_variance - known.established**2 / group, 0)
    stand_variance = max(white_variance - rough_variance, known.rounding**2 / group)

    # Of what the filter took out, the share that may be roughness.
    rough_share = math.sqrt(rough_variance) / denoised.noise if denoised.noise else 0
    rest, rough = denoised.values, rough_share * (residual - denoised.values)
    highest_order = context.stand.max_order or math.inf
    if highest_order < nyquist:
        rest, rough = low_pass(turns, rest, highest_order), low_pass(turns, rough, highest_order)

    is_kept = lines.orders <= highest_order
    curve = with_main_lines = reconstruct(turns, rest, lines.only(is_kept), coverage, step)
    is_main = np.isin(lines.orders, context.main_orders)
    if (is_main & ~is_kept).any():
        with_main_lines = reconstruct(turns, rest, lines.only(is_kept | is_main), coverage, step)

    return DenoisedPass(
        curve=curve,
        with_roughness=curve.plus(turns, rough, step) if rough_share else curve,
        with_main_lines=with_main_lines,
        noise=denoised.noise * math.sqrt(group),
        fit_error=_fit_error(denoised, lines, nyquist, stand_variance).up_to(highest_order),
        roughness=ErrorSpectrum.white(rough_variance, nyquist).up_to(highest_order),
        unrepeated=unrepeated.up_to(highest_order),
    )


def _fit_error(denoised: Denoised, lines: Lines, nyquist: float, stand_variance: float) -> ErrorSpectrum:
    """The filter's own error, that of the fitted lines, and the stand's noise or rounding where it was left in."""
    # Each line's a and b have the variance 2 σ² ÷ n.
    of_lines = ErrorSpectrum(lines.orders, np.full(lines.orders.size, 2 * denoised.noise**2 / denoised.values.size))
    left_in = stand_variance - denoised.noise**2
    return denoised.error + of_lines + ErrorSpectrum.white(max(left_in, 0), nyquist)


def _as_sampled(turns: Array, error: Array, coverage: Coverage, step: float) -> DenoisedPass:
    """A pass that is too long to filter keeps its noise, which can undo a fail but not a pass.

    Its crests hold the largest of millions of errors. The draws see far fewer points, so they take that as its size.
    """
    curve = DenseCurve.as_sampled(turns, error, coverage, step)
    in_a_crest = white_noise_deviation(error) * _largest_of_normal(turns.size) / 2
    unrepeated = ErrorSpectrum.white(in_a_crest**2, coverage.points_per_turn / 2)
    return DenoisedPass(curve, curve, curve, 0, ErrorSpectrum(), ErrorSpectrum(), unrepeated)


def _group_size(error: Array, coverage: Coverage, lines: Lines, step: float) -> int:
    """How many points of a long pass to average: 1, unless its lines allow more and a group differs only by noise."""
    group = math.ceil(error.size / MOST_POINTS)
    if group < 2 or coverage.gaps:
        return 1
    matters = lines.amplitudes > MATTERS_FROM * lines.amplitudes.max(initial=0)
    points_needed = max(POINTS_PER_CYCLE * lines.orders[matters].max(initial=0), POINTS_PER_STEP / step)
    if coverage.points_per_turn / group <= points_needed:
        return 1
    grouped = in_groups(error, group)
    furthest = np.abs(grouped - grouped.mean(axis=1, keepdims=True)).max()
    return group if furthest < (_largest_of_normal(error.size) + 2) * white_noise_deviation(error) else 1


def _largest_of_normal(count: int) -> float:
    """About how many deviations the largest of so many normal values reaches."""
    return math.sqrt(2 * math.log(count))
