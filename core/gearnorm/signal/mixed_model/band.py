"""The mixed model y = Xβ + Zu + e on some neighbouring Fourier coefficients.

X holds the fixed effects and Z the random ones, whose variances are the diagonal of G. The noise e is white.

    V = Z G Zᵀ + white × I                      the covariance of y
    β = (XᵀV⁻¹X)⁻¹ XᵀV⁻¹ y = weights × y        generalised least squares
    P = V⁻¹ − V⁻¹X (XᵀV⁻¹X)⁻¹ XᵀV⁻¹             V⁻¹ with the fixed effects projected out
    score = ZᵀP y        information = diag(ZᵀP Z)        u = G × score

The first axis of each array holds the model of the cosines and that of the sines.
"""

from dataclasses import dataclass, field

import numpy as np

from gearnorm.signal.arrays import Array, Indices
from gearnorm.signal.error_spectrum import ErrorSpectrum
from gearnorm.signal.mixed_model.noise_spectrum import KERNEL_WIDTH, KNEE
from gearnorm.signal.mixed_model.random_effects import (
    WHOLE_CYCLE,
    Problem,
    RandomEffects,
    Source,
    kink_column,
    line_columns,
    ramp_column,
    random_effects,
)
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.normal_equations import TINY

COSINES, SINES = 0, 1

# Lengths of a record. Up to the first it is one turn. Up to the second, only its ends tell slow noise from harmonics.
ONE_TURN = 1.15
SHORT = 1.6

# Rounds of estimating the variances: before the record's ends are examined, and after.
FIRST_ROUNDS = 3
LAST_ROUNDS = 5

# Ends that do not meet may be a line below this frequency. Each wave of slow noise there is therefore given at least
# this share of their gap as its deviation.
HIDDEN_BELOW = 8
HIDDEN_SHARE = 0.12

# The χ², with two degrees of freedom, from which a line that was searched for is more than roughness.
SIGNIFICANT_FROM = 30


@dataclass(frozen=True)
class SlowTerms:
    """What the lowest band shows.

    `drift` is the rise over the record, or 0 where it is within its error. `noise` is the slow noise.
    `hidden_line` is the amplitude that an unresolved line among the low orders of a single turn may have.
    """

    drift: float = 0
    noise: ErrorSpectrum = field(default_factory=ErrorSpectrum)
    hidden_line: float = 0


@dataclass(frozen=True, eq=False)
class BandSolution:
    """For the fit's lines at the indices `named`, a row each of:

    - `corrections`: what to add to the fit's a and b to take the other effects out;
    - `errors`: the standard errors of the corrected a and b;
    - `leaks`: what the other harmonics put into the plain fit's a and b;
    - `sources`: the largest source of its variance.

    For the lines at the indices `searched`, `is_significant` says which are real.
    """

    named: Indices
    corrections: Array
    errors: Array
    leaks: Array
    sources: np.ndarray
    searched: Indices
    is_significant: np.ndarray
    slow_terms: SlowTerms | None


@dataclass(frozen=True, eq=False)
class _Solution:
    """`estimates` is β and `variances` the diagonal of its covariance. The rest are as in the formulas above."""

    weights: Array
    estimates: Array
    variances: Array
    score: Array
    information: Array


def solve_band(problem: Problem, bins: Array, detrend: bool) -> BandSolution:
    """With `detrend`, a drift is a fixed effect whether or not the record's ends show one."""
    fit, frequencies = problem.fit, problem.frequencies
    is_lowest = bins[0] == 1
    in_band = (frequencies > bins[0] - 1) & (frequencies < bins[-1] + 0.5)
    named = np.flatnonzero(in_band[: problem.named])
    searched = problem.named + np.flatnonzero(in_band[problem.named :])
    named_columns = line_columns(bins, frequencies[named])
    searched_columns = line_columns(bins, frequencies[searched])

    # What the fit took for a searched line or a drift goes back into the residual, to compete with the other effects.
    data = problem.noise.coefficients[:, bins.astype(np.intp), None]
    data = data + searched_columns @ fit.pairs[searched].T[:, :, None]
    if is_lowest:
        data += fit.rise * ramp_column(bins)
    quietest = float(problem.noise.variance_at(bins).min())
    # The lower bound keeps V well conditioned where a record has no noise.
    white = max(min(problem.noise.white_variance, quietest), 1e-7 * float(np.mean(data**2)))
    band = _Band(data, random_effects(problem, bins, in_band), white)

    fixed = named_columns
    variances = band.effects.variances
    allowance = np.zeros(variances.size)
    gap = 0.0
    if is_lowest:
        with_ends = np.concatenate([named_columns, ramp_column(bins), kink_column(bins)], axis=2)
        variances = band.estimate_variances(with_ends, variances, allowance, FIRST_ROUNDS)
        gap, kink = _mismatch_of_ends(band.solve(with_ends, variances))
        if problem.noise.length < SHORT:
            allowance = _allowance_for_hidden_line(band.effects, gap, kink)
        if detrend or gap:
            fixed = np.concatenate([named_columns, ramp_column(bins)], axis=2)
    variances = band.estimate_variances(fixed, variances, allowance, LAST_ROUNDS)
    allowed = variances + allowance
    solution = band.solve(fixed, allowed)

    plain_columns = [named_columns, searched_columns]
    if is_lowest and detrend:
        plain_columns.append(ramp_column(bins))
    leaks = band.leaks_into(np.concatenate(plain_columns, axis=2), solution, allowed)
    return BandSolution(
        named=named,
        corrections=solution.estimates[:, : named.size].T,
        errors=np.sqrt(solution.variances[:, : named.size].T),
        leaks=leaks[:, : named.size].T,
        sources=band.largest_sources(solution, allowed)[: named.size],
        searched=searched,
        is_significant=_chi_squared(solution, allowed, searched.size) > SIGNIFICANT_FROM,
        slow_terms=_slow_terms(band.effects, variances, allowed, gap, problem.noise.length) if is_lowest else None,
    )


@dataclass(frozen=True, eq=False)
class _Band:
    """`data` is y, with the shape (2, bins, 1), and `white_variance` is the variance of e."""

    data: Array
    effects: RandomEffects
    white_variance: float

    def solve(self, fixed: Array, variances: Array) -> _Solution:
        """For the columns X = `fixed`, and the diagonal of G = `variances`."""
        random = self.effects.columns
        covariance = (random * variances) @ random.mT
        largest = float(covariance.diagonal(axis1=1, axis2=2).max()) or self.white_variance
        # Here and below, small terms on the diagonals keep the inverses finite where columns coincide or vanish.
        precision = np.linalg.inv(covariance + max(self.white_variance, 1e-11 * largest) * np.eye(random.shape[1]))

        weighted = fixed.mT @ precision
        gram = weighted @ fixed
        ridge = 1e-10 * gram.diagonal(axis1=1, axis2=2) + 1e-6 / largest
        cofactors = np.linalg.inv(gram + ridge[:, None, :] * np.eye(fixed.shape[2]))
        weights = cofactors @ weighted

        projected = (precision - weighted.mT @ weights) @ random
        return _Solution(
            weights=weights,
            estimates=(weights @ self.data)[:, :, 0],
            variances=np.abs(cofactors.diagonal(axis1=1, axis2=2)),
            score=(self.data.mT @ projected)[:, 0, :],
            information=np.maximum((projected * random).sum(axis=1), 0),
        )

    def estimate_variances(self, fixed: Array, start: Array, allowance: Array, rounds: int) -> Array:
        """MacKay's iteration: a variance is Σ u² ÷ Σ γ, where γ = variance × information is an effect's freedom.

        The sums run over the neighbours of the same family, after their general fall with frequency is taken out.
        The `allowance` is added to the variances, and is not estimated.
        """
        estimated = self.effects.family > 0
        frequencies = self.effects.frequencies[estimated]
        family = self.effects.family[estimated]
        # Beyond 14 widths the kernel is next to nothing, and would soon underflow.
        distances = np.minimum(np.abs(np.subtract.outer(frequencies, frequencies)) / KERNEL_WIDTH, 14)
        kernel = np.where(np.equal.outer(family, family), np.exp(-0.5 * distances**2), 0)
        fall = 1 / (frequencies + KNEE) ** 2

        variances = start.copy()
        for _ in range(rounds):
            solution = self.solve(fixed, variances + allowance)
            squares = ((variances * solution.score) ** 2).sum(axis=0)[estimated]
            freedom = (variances * solution.information).sum(axis=0)[estimated]
            variances[estimated] = fall * (kernel @ (squares / fall)) / (kernel @ freedom + 1e-30)
        return variances

    def largest_sources(self, solution: _Solution, variances: Array) -> np.ndarray:
        """For each fixed effect, the Source that gives the most to its variance."""
        by_effect = ((solution.weights @ self.effects.columns) ** 2).sum(axis=0) * variances
        by_source = np.array([by_effect[:, self.effects.source == source].sum(axis=1) for source in Source])
        by_source[Source.WHITE_NOISE] = self.white_variance * (solution.weights**2).sum(axis=(0, 2))
        return np.asarray(by_source.argmax(axis=0))

    def leaks_into(self, columns: Array, solution: _Solution, variances: Array) -> Array:
        """What ordinary least squares on these columns would make of the random effects that repeat."""
        repeating = np.where(self.effects.repeats, variances * solution.score, 0)
        curve = self.effects.columns @ repeating[:, :, None]
        gram = columns.mT @ columns + 1e-9 * np.eye(columns.shape[2])
        return np.asarray(np.linalg.solve(gram, columns.mT @ curve)[:, :, 0])


def _mismatch_of_ends(solution: _Solution) -> tuple[float, float]:
    """The gap and the kink between the record's ends, which are the last two fixed effects. Each is 0 unless seen."""
    is_seen = np.abs(solution.estimates) > INTERVAL_SIGMAS * np.sqrt(solution.variances)
    seen = np.where(is_seen, solution.estimates, 0)
    return float(seen[SINES, -2]), float(seen[COSINES, -1])


def _allowance_for_hidden_line(effects: RandomEffects, gap: float, kink: float) -> Array:
    """The variance to add to each random effect, since ends that do not meet may be those of an unresolved line.

    A line of amplitude A and frequency f leaves a gap of up to 2 A, or a kink of up to 2π f A.
    """
    of_kink = kink / (np.pi * np.maximum(effects.frequencies, 1))
    may_hide = (effects.source == Source.SLOW_NOISE) & (effects.frequencies < HIDDEN_BELOW)
    return np.where(may_hide, HIDDEN_SHARE**2 * (gap**2 + of_kink**2), 0)


def _chi_squared(solution: _Solution, variances: Array, count: int) -> Array:
    """The score test of each of the first `count` random effects: score² ÷ (information × (1 − γ))."""
    score, information = solution.score[:, :count], solution.information[:, :count]
    undetermined = np.maximum(1 - variances[:count] * information, 1e-12)
    return np.asarray((score**2 / np.maximum(information * undetermined, TINY)).sum(axis=0))


def _slow_terms(effects: RandomEffects, variances: Array, allowed: Array, gap: float, length: float) -> SlowTerms:
    is_slow = effects.source == Source.SLOW_NOISE
    # A wave of well under a cycle is mostly a level, which is no error.
    varying = np.minimum(3 * effects.frequencies[is_slow] ** 2, 1)
    noise = ErrorSpectrum(effects.frequencies[is_slow] / length, variances[is_slow] * varying)
    if not WHOLE_CYCLE < length < ONE_TURN:
        return SlowTerms(drift=gap, noise=noise)
    # A line may lie between two waves, and be the sum of both.
    return SlowTerms(drift=gap, noise=noise, hidden_line=2 * INTERVAL_SIGMAS * float(np.sqrt(allowed[is_slow].max())))
