"""Each line's amplitude, phase and interval, and which lines the record can tell apart.

The value and the interval come from two estimators. For a line's pair of a and b:

    reported = (plain fit + the nicks' share − leak of the shafts' other harmonics) ÷ gain
    best     = (mixed model + the nicks' share) ÷ gain

The value is the length of `reported`, and so keeps the stand's drift and slow noise, as a hand calculation would. The
interval lies about `best`, which is without them. Where the residual is white noise, the two are the same, and the
standard error is the plain σ √(2 ÷ n) × inflation.
"""

from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.intervals import DRIFT, NOISE, ROUGHNESS, SLOW_NOISE
from gearnorm.measure.kinematic.findings import UNEXPLAINED, FoundLine, Name
from gearnorm.measure.kinematic.needs.planning import MAX_INFLATION
from gearnorm.measure.kinematic.needs.resolution import why_out_of_reach, why_unresolved
from gearnorm.measure.kinematic.prepare.first_fit import FirstFit
from gearnorm.signal.coverage import WHOLE, Coverage
from gearnorm.signal.harmonic_fit import HarmonicFit, phases_of
from gearnorm.signal.mixed_model.band import SHORT
from gearnorm.signal.mixed_model.posterior import Posterior
from gearnorm.signal.mixed_model.random_effects import Source
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.normal_equations import TINY

# Unless the record is short, a line that is confounded with others is still resolved while its inflation is under the
# first figure, and its standard error under this share of the largest line within a cycle of it.
MOST_INFLATION_IF_QUIET = 30
QUIET_SHARE = 0.25

# The largest amplitude on the ellipse around a line's a and b is looked for at so many points of it.
ELLIPSE_POINTS = 24

REASONS = {
    Source.WHITE_NOISE: NOISE,
    Source.OTHER_LINES: ROUGHNESS,
    Source.SLOW_NOISE: SLOW_NOISE,
    Source.HARMONICS: ROUGHNESS,
}


@dataclass(frozen=True, eq=False)
class LineModel:
    """A fit with a straight line, and its mixed model. The `named` lines come first, and the searched ones follow."""

    named: list[DriveLine]
    fit: HarmonicFit
    posterior: Posterior


@dataclass(frozen=True, eq=False)
class LineEstimates:
    """An estimate or a reason for each slot, the resolved lines by rising order, and the others."""

    values: dict[Name, Estimate]
    lines: list[FoundLine]
    unresolved: list[FoundLine]


@dataclass(frozen=True, eq=False)
class _Intervals:
    """For each line: the reported amplitude and phase, and the `least` and `most` that the true amplitude may be.

    `is_shifted` says that the model moves it by more than its own error.
    """

    amplitudes: Array
    phases: Array
    standard_errors: Array
    least: Array
    most: Array
    is_shifted: np.ndarray


def estimate_lines(
    model: LineModel, plain: HarmonicFit, of_nicks: Array, first: FirstFit, slots: Collection[Fraction]
) -> LineEstimates:
    """`plain` is the model's fit, with a straight line only if one is to be removed. `of_nicks` adds to its pairs."""
    coverage = first.coverage
    found = _intervals(model.posterior, plain, of_nicks, first)
    is_separate = plain.inflation <= MAX_INFLATION
    is_resolved = is_separate | _is_resolved_since_quiet(plain, found, coverage)
    has_a_cycle = plain.orders * coverage.turns >= WHOLE
    keeps_drift = bool(model.posterior.slow_terms.drift) and not plain.has_trend

    values: dict[Name, Estimate] = {}
    lines, unresolved = [], []
    for index, order in enumerate(plain.orders.tolist()):
        named = model.named[index] if index < len(model.named) else None
        line = FoundLine(
            order=order,
            amplitude=float(found.amplitudes[index]),
            cause=named.cause if named else UNEXPLAINED,
            phase=float(found.phases[index]) if found.amplitudes[index] else None,
            standard_error=float(found.standard_errors[index]),
        )
        if is_resolved[index] and has_a_cycle[index]:
            lines.append(line)
        else:
            unresolved.append(line)
        if not (named and has_a_cycle[index] and named.order in slots):
            continue

        if not is_separate[index]:
            reason = why_unresolved(plain.orders, index, coverage)
        elif keeps_drift and found.is_shifted[index]:
            reason = DRIFT
        else:
            reason = REASONS[model.posterior.sources[index]]
        if is_resolved[index]:
            above = Doubt(more=max(float(found.most[index]) - line.amplitude, 0), less=0, reason=reason)
            below = Doubt(more=0, less=max(line.amplitude - float(found.least[index]), 0), reason=reason)
            values[named.order] = Estimate(line.amplitude, standard_error=line.standard_error, doubts=[above, below])
        else:
            values[named.order] = Estimate(reason=reason)

    for slot in slots:
        if slot not in values:
            values[slot] = Estimate(reason=why_out_of_reach(float(slot), coverage))
    return LineEstimates(values, sorted(lines, key=lambda line: line.order), unresolved)


def _intervals(posterior: Posterior, plain: HarmonicFit, of_nicks: Array, first: FirstFit) -> _Intervals:
    """Work out `reported` and `best`, and the interval about the latter. An array of two columns holds a and b."""
    gain = first.gain(plain.orders)[:, None]
    reported = (plain.pairs + of_nicks - posterior.leaks) / gain
    plain_errors = plain.pair_inflation * posterior.lone_line_errors[:, None] / gain

    # Where there is no drift, a line that the model did not solve for needs no straight line beside it.
    as_reported = (posterior.is_level & ~posterior.is_solved)[:, None]
    best = np.where(as_reported, reported, (posterior.pairs + of_nicks) / gain)
    errors = np.where(as_reported, plain_errors, posterior.errors / gain) / first.noise_kept
    if first.coverage.gaps:
        # With gaps, the samples tell lines apart less well than their span would.
        errors = np.maximum(errors, plain_errors)

    amplitudes = np.linalg.norm(reported, axis=1)
    amplitudes[amplitudes < plain.resolution] = 0  # no more than the rounding of arithmetic
    best_amplitudes = np.linalg.norm(best, axis=1)
    shifts = best_amplitudes - amplitudes
    # The amplitude's variance is the mean of those of a and b, each weighted by its expected square.
    weights = best**2 + errors**2
    radial_errors = np.sqrt(np.vecdot(weights, errors**2) / (weights.sum(axis=1) + TINY))

    angles = np.linspace(0, 2 * np.pi, ELLIPSE_POINTS, endpoint=False)
    ellipses = best[:, :, None] + INTERVAL_SIGMAS * errors[:, :, None] * np.array([np.cos(angles), np.sin(angles)])
    return _Intervals(
        amplitudes=amplitudes,
        phases=phases_of(reported, plain.orders, plain.centre),
        standard_errors=np.hypot(radial_errors, shifts),
        least=best_amplitudes - INTERVAL_SIGMAS * radial_errors,
        most=np.linalg.norm(ellipses, axis=1).max(axis=1),
        is_shifted=np.abs(shifts) > radial_errors,
    )


def _is_resolved_since_quiet(fit: HarmonicFit, found: _Intervals, coverage: Coverage) -> np.ndarray:
    """Which lines have a small error though they are confounded with their neighbours."""
    if coverage.turns < SHORT or coverage.gaps:
        return np.zeros(fit.orders.size, dtype=bool)
    within_a_cycle = np.abs(np.subtract.outer(fit.orders, fit.orders)) * coverage.turns < 1
    largest_nearby = np.where(within_a_cycle, found.amplitudes, 0).max(axis=1, initial=0)
    is_quiet = found.standard_errors < QUIET_SHARE * largest_nearby
    return np.asarray(is_quiet & (fit.inflation < MOST_INFLATION_IF_QUIET))
