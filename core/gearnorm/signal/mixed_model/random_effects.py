"""The columns of a band's model, and its random effects with their starting variances.

About the record's centre, cosines and sines do not mix. So the model is two models side by side, and the first axis of
each array of columns holds the two: its shape is (2, bins, columns).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.harmonic_fit import HarmonicFit
from gearnorm.signal.line_search.peaks import distance_to_nearest
from gearnorm.signal.mixed_model.noise_spectrum import NoiseSpectrum

# From this many cycles on, a record holds a whole one.
WHOLE_CYCLE = 0.99
# In cycles: the spacing of the slow noise's waves, how far out the frequency of a line that was searched for may be,
# and how near a harmonic must be to another line to be that line.
SLOW_NOISE_SPACING = 0.5
FREQUENCY_ERROR = 0.15
SAME_WITHIN = 0.02

# Each variance starts at this share of the local one. At the low orders of a whole turn, what repeats is far likelier
# than slow noise.
HARMONICS_START = 0.5
SLOW_NOISE_START = 1 / 4
SLOW_NOISE_START_IF_WHOLE = 1 / 40


class Source(IntEnum):
    """What a line's uncertainty comes from."""

    WHITE_NOISE = 0
    OTHER_LINES = 1
    SLOW_NOISE = 2
    HARMONICS = 3


@dataclass(frozen=True, eq=False)
class Problem:
    """A fit with a straight line, and what is known besides.

    The fit's first `named` lines have known orders, and the rest were searched for. `omitted` are known orders that
    were left out of it. Each of `shafts` is an order at whose multiples there may be further lines.
    """

    fit: HarmonicFit
    noise: NoiseSpectrum
    named: int
    omitted: Array
    shafts: Sequence[float]

    @property
    def frequencies(self) -> Array:
        """Of the fit's lines."""
        return self.noise.fitted_frequencies


@dataclass(frozen=True, eq=False)
class RandomEffects:
    """The columns Z, and for each its frequency, its starting variance and its source.

    Effects with the same `family` share their variance between neighbours, and it is estimated. Those of family 0
    keep the variance that they start with. One that `repeats` is part of the curve itself, and not of the noise.
    """

    columns: Array
    frequencies: Array
    variances: Array
    source: np.ndarray
    family: np.ndarray
    repeats: np.ndarray


@dataclass(frozen=True, eq=False)
class _Group:
    frequencies: Array
    variances: Array
    source: Source = Source.OTHER_LINES
    family: int = 0
    repeats: bool = False


def line_columns(bins: Array, frequencies: Array) -> Array:
    """The Fourier coefficients of a cosine and of a sine at each frequency f: sinc(bin − f) ± sinc(bin + f)."""
    direct = np.sinc(np.subtract.outer(bins, frequencies))
    mirrored = np.sinc(np.add.outer(bins, frequencies))
    return np.array([direct + mirrored, direct - mirrored])


def ramp_column(bins: Array) -> Array:
    """Of a straight line that rises by 1 over the record, and so leaves a gap of 1 between its ends."""
    return np.array([np.zeros(bins.size), -np.cos(np.pi * bins) / (np.pi * bins)])[:, :, None]


def kink_column(bins: Array) -> Array:
    """Of a parabola whose ends meet, but with slopes of −1 and 1."""
    return np.array([np.cos(np.pi * bins) / (np.pi * bins) ** 2, np.zeros(bins.size)])[:, :, None]


def random_effects(problem: Problem, bins: Array, in_band: np.ndarray) -> RandomEffects:
    """Those of one band. `in_band` marks the fit's lines that lie in it. The searched ones among them come first."""
    fit, noise = problem.fit, problem.noise
    low, high = bins[0] - 1, bins[-1] + 2
    is_named = np.arange(fit.orders.size) < problem.named

    # A line that was searched for may be only roughness, so it has to compete with the other effects.
    is_searched = in_band & ~is_named
    searched = _Group(problem.frequencies[is_searched], fit.amplitudes[is_searched] ** 2)

    # A named line that was left out is taken to be of the same size as those that were not.
    omitted = problem.omitted * noise.length
    omitted = omitted[(omitted > low) & (omitted < high)]
    named_amplitudes = fit.amplitudes[in_band & is_named]
    typical = float(np.median(named_amplitudes)) if named_amplitudes.size else 0
    groups = [searched, _Group(omitted, np.full(omitted.size, typical**2 / 2), repeats=True)]

    # The errors of the lines outside the band leak into it.
    outside = problem.frequencies[~in_band]
    groups.append(_Group(outside, noise.variance_at(outside)))

    slow = np.arange(max(low - 1, 0) + SLOW_NOISE_SPACING / 2, high, SLOW_NOISE_SPACING)
    at_low_orders_of_a_turn = bins[0] == 1 and noise.length > WHOLE_CYCLE
    share = SLOW_NOISE_START_IF_WHOLE if at_low_orders_of_a_turn else SLOW_NOISE_START
    groups.append(_Group(slow, share * noise.variance_at(slow), Source.SLOW_NOISE, family=1))

    taken = np.concatenate([problem.frequencies[in_band], omitted])
    for family, shaft in enumerate(problem.shafts, 2):
        spacing = shaft * noise.length
        if spacing > WHOLE_CYCLE:
            harmonics = np.arange(max(np.ceil(low / spacing), 1), high / spacing) * spacing
            harmonics = harmonics[distance_to_nearest(harmonics, taken) > SAME_WITHIN]
            variances = HARMONICS_START * noise.variance_at(harmonics)
            groups.append(_Group(harmonics, variances, Source.HARMONICS, family, repeats=True))
            taken = np.append(taken, harmonics)

    columns = line_columns(bins, np.concatenate([group.frequencies for group in groups]))
    # A searched line has a second effect, for the error of its frequency.
    groups.append(searched)
    columns = np.concatenate([columns, FREQUENCY_ERROR * _derivatives(bins, searched.frequencies)], axis=2)

    counts = [group.frequencies.size for group in groups]
    return RandomEffects(
        columns=columns,
        frequencies=np.concatenate([group.frequencies for group in groups]),
        variances=np.concatenate([group.variances for group in groups]),
        source=np.repeat([group.source for group in groups], counts),
        family=np.repeat([group.family for group in groups], counts),
        repeats=np.repeat([group.repeats for group in groups], counts),
    )


def _derivatives(bins: Array, frequencies: Array) -> Array:
    """Of the lines' columns by their frequency, as a forward difference."""
    step = FREQUENCY_ERROR / 100
    return np.asarray((line_columns(bins, frequencies + step) - line_columns(bins, frequencies)) / step)
