"""Each line of a fit with the other effects taken out, and its standard error."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.harmonic_fit import HarmonicFit
from gearnorm.signal.mixed_model.band import SHORT, SlowTerms, solve_band
from gearnorm.signal.mixed_model.noise_spectrum import NoiseSpectrum
from gearnorm.signal.mixed_model.random_effects import WHOLE_CYCLE, Problem, Source
from gearnorm.signal.noise import INTERVAL_SIGMAS
from gearnorm.signal.normal_equations import RISE

# In cycles over the record. A band reaches this far beyond its wanted lines.
REACH = 10
# The lowest band ends here at least. In a short record it is wider, to see the record's ends more sharply.
LOWEST_BAND = 24
LOWEST_BAND_IF_SHORT = 64


@dataclass(frozen=True, eq=False)
class Posterior:
    """For each line of the fit:

    - `pairs` and `errors`: its a and b with every other effect taken out, and their standard errors;
    - `leaks`: what the other harmonics put into the plain fit's a and b;
    - `sources`: the largest Source of its variance;
    - `lone_line_errors`: the standard error that a line with no neighbours would have at its order;
    - `is_solved`: whether a band was solved for it. If not, it keeps the plain fit's a and b;
    - `is_significant`: false for a line that was searched for, and proves to be only roughness or slow noise.

    A record that `is_level` has no drift, and only white noise at the low orders.
    """

    pairs: Array
    errors: Array
    leaks: Array
    sources: np.ndarray
    lone_line_errors: Array
    is_solved: np.ndarray
    is_significant: np.ndarray
    is_level: bool
    slow_terms: SlowTerms


def solve_mixed_model(
    fit: HarmonicFit,
    *,
    named: int,
    wanted: Sequence[int],
    omitted: Array,
    shafts: Sequence[float],
    rounding: float,
    detrend: bool,
) -> Posterior:
    """Solve the bands around the lines at the indices `wanted`, and the lowest band.

    `fit` has a straight line and rising positions. `named`, `omitted` and `shafts` are as in `Problem`. `rounding` is
    the deviation that the values' last digits add to them.
    """
    noise = NoiseSpectrum.of(fit, rounding)
    problem = Problem(fit, noise, named, omitted, shafts)
    count = fit.orders.size

    # The drift is judged against the noise at one cycle, so that frequency goes last.
    frequencies = np.append(problem.frequencies, 1)
    variances = noise.variance_at(frequencies)
    is_coloured = noise.is_coloured(variances)
    white = noise.white_variance if is_coloured.any() else max(fit.lone_line_error**2, noise.white_variance)
    lone_line_errors = np.sqrt(np.where(is_coloured, variances, white))

    # Where the noise is white and every line is a named one, the plain fit is already the model's solution.
    unsettled = [*frequencies[is_coloured], *problem.frequencies[named:], *omitted * noise.length]
    rise_error = lone_line_errors[-1] * np.sqrt(fit.cofactors[RISE, RISE] * fit.points / 2)
    if abs(fit.rise) > INTERVAL_SIGMAS * rise_error:
        unsettled.append(1)

    pairs = fit.pairs.copy()
    errors = fit.pair_inflation * lone_line_errors[:count, None]
    leaks = np.zeros((count, 2))
    sources = np.where(is_coloured[:count], Source.SLOW_NOISE, Source.WHITE_NOISE)
    is_solved = np.zeros(count, dtype=bool)
    is_significant = np.ones(count, dtype=bool)
    is_level = False
    slow_terms = SlowTerms()
    for start, end in _bands(noise, problem.frequencies[list(wanted)]):
        if not any(start - 1 < frequency < end for frequency in unsettled):
            is_level = is_level or start == 1
            continue
        band = solve_band(problem, np.arange(start, end, dtype=float), detrend)
        pairs[band.named] += band.corrections
        errors[band.named] = band.errors
        leaks[band.named] = band.leaks
        sources[band.named] = band.sources
        is_solved[band.named] = True
        is_significant[band.searched] = band.is_significant
        slow_terms = band.slow_terms or slow_terms
    return Posterior(
        pairs=pairs,
        errors=errors,
        leaks=leaks,
        sources=sources,
        lone_line_errors=lone_line_errors[:count],
        is_solved=is_solved,
        is_significant=is_significant,
        is_level=is_level,
        slow_terms=slow_terms,
    )


def _bands(noise: NoiseSpectrum, wanted: Array) -> Iterator[tuple[int, int]]:
    """The first bin of each band, and the bin after its last. Bands that would overlap are one."""
    start = 1
    end = LOWEST_BAND_IF_SHORT if WHOLE_CYCLE < noise.length < SHORT else LOWEST_BAND
    bands = []
    for centre in sorted(map(round, wanted.tolist())):
        if centre - REACH > end:
            bands.append((start, end))
            start = centre - REACH
        end = max(end, centre + REACH + 1)
    bands.append((start, end))
    return ((start, min(end, noise.bins)) for start, end in bands if start < noise.bins)
