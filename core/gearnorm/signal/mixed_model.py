"""One linear model of what a record leaves open about its lines.

error = named lines + the other harmonics of each shaft + drift + slow noise + white noise

Named lines and the drift are free. The other harmonics, and slow noise at every half cycle over the record, have
Gaussian priors whose sizes are learned from the record (MacKay, Bayesian interpolation, 1992). Lines that are far apart
do not mix, so the model is solved on a band of the record's Fourier coefficients around each group of slots. There,
cosines and sines about the record's middle separate: the first axis of each array holds the two.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.signal.even_sampling import EvenSamples
from gearnorm.signal.harmonic_fit import Samples, Solution
from gearnorm.signal.scatter import COVERAGE

# Places and widths are in cycles over the whole record. A band reaches this far beyond its slots.
REACH = 10
# The lowest band ends here. Near one turn it is wider: only the curve's ends then tell slow noise from harmonics.
LOW_BAND = 24
ONE_TURN_BAND = 64
ONE_TURN = 1.15
SHORT = 1.6
# A size is usual over this width, and further at high orders. It falls as one over (place + the knee).
ALIKE_WITHIN = 5.0
KNEE = 2.0
ROUNDS = (3, 5)
SLOW_START = 40
# A band is white while nothing in it has this many times the variance of white noise.
COLOURED_FROM = 2.0
# Ends that do not meet may be a line below this place, so each wave of slow noise there has this share of their gap.
HIDDEN_BELOW = 8
HIDDEN_SHARE = 0.12
# How far the place of a line that was searched for may be out, and the χ² from which such a line is real.
PLACE_WITHIN = 0.15
REAL_FROM = 30

# The terms of the model. Those from HARMONICS on are the harmonics of one shaft each.
WHITE, LINES, SLOW, HARMONICS = range(4)
_NEIGHBOURS = np.arange(-3 * ALIKE_WITHIN, 3 * ALIKE_WITHIN + 1).astype(np.intp)


@dataclass(eq=False)
class Posterior:
    """For each line of a fit: its cosine and sine with every other term taken out, and their standard errors.

    `noise` is a lone line's error at its order. A record that `is_level` has only white noise at the low orders.
    `leaks` is what the other harmonics put into the plain fit, and `terms` the largest term of each line's variance.
    `drift` is the rise over the record, or 0 where it is within its error. `slow` is the deviation of the slow noise,
    and `hidden` the amplitude that an unresolved line among the low orders may have.
    """

    pairs: Array
    errors: Array
    leaks: Array
    terms: np.ndarray
    real: np.ndarray
    noise: Array
    solved: np.ndarray
    is_level: bool = False
    drift: float = 0
    slow: float = 0
    hidden: float = 0


def _columns(bins: Array, places: Array) -> Array:
    """sinc(bin − place) ± sinc(bin + place). At whole `bins`, one sine serves each place."""
    whole = np.rint(places)
    off = places - whole + 1e-30
    sines = np.multiply.outer(1 - 2 * (bins % 2), (2 * (whole % 2) - 1) * np.sin(np.pi * off) / np.pi)
    apart, together = sines / (np.subtract.outer(bins, whole) - off), sines / np.add.outer(bins, places)
    return np.array([apart - together, apart + together])


def _around(places: Array, fitted: Array, count: int) -> tuple[Indices, Array, Array]:
    """The coefficients around each place, and their weights in a level that is flat and in one that falls."""
    bins = np.rint(np.minimum(places, count)).astype(np.intp)[:, None] + _NEIGHBOURS
    rows, free = np.minimum(np.maximum(bins, 0), count - 1), np.ones(count + 1, dtype=bool)
    free[0] = free[np.minimum(np.rint(fitted), count).astype(np.intp)] = False
    near = np.exp(-0.5 / ALIKE_WITHIN**2 * (bins - places[:, None]) ** 2)
    weights = near * ((rows == bins) & free.take(rows)) + 1e-12
    weights /= weights.sum(axis=1)[:, None]
    return rows, weights, weights * ((rows + KNEE) / (places + KNEE)[:, None]) ** 2


@dataclass(frozen=True, eq=False)
class Model:
    """`fit` has a straight line and leaves `left`. Its first `named` lines are the drive's, and the rest were found.

    `loose` are the orders of named lines that were left out of it, `shafts` those of the shafts, and `floor` the least
    deviation of the noise.
    """

    samples: Samples
    fit: Solution
    left: Array
    named: int
    loose: Array
    shafts: Sequence[float]
    floor: float

    @cached_property
    def turns(self) -> float:
        return self.samples.span * self.left.size / (self.left.size - 1)

    @cached_property
    def places(self) -> Array:
        return self.fit.orders * self.turns

    @cached_property
    def _spectrum(self) -> np.ndarray:
        count, values = self.left.size, self.left
        if not isinstance(self.samples, EvenSamples):
            # Each sample goes to its nearest place on a fine grid, with its share of the angle.
            steps, fine = (self.samples.turns - self.samples.turns[0]) * count / self.turns, 8 if count < 50_000 else 2
            shares = np.minimum(np.gradient(steps), 4)
            values = np.asarray(
                np.bincount(np.rint(steps * fine).astype(np.intp), values * shares / shares.mean(), count * fine), float
            )
        return np.fft.rfft(values)[: (count + 1) // 2] * (2 / count)

    @cached_property
    def _power(self) -> Array:
        return np.asarray(np.abs(self._spectrum) ** 2 / 2)

    @cached_property
    def _least(self) -> float:
        return max(
            2 * self.floor**2 / self.left.size,
            1e-16 * float(self.samples.error @ self.samples.error) / self.left.size,
            1e-40,
        )

    @cached_property
    def _white(self) -> float:
        """The variance that white noise gives to a coefficient."""
        return max(float(np.partition(self._power, self._power.size // 2)[self._power.size // 2]) / 0.693, self._least)

    def usual(self, places: Array) -> Array:
        """The variance of a coefficient around each place, whatever its cause. Fitted lines leave none of their own."""
        rows, weights, rising = _around(places, self.places, self._power.size)
        power = self._power.take(rows)
        flat, falling = np.vecdot(weights, power), np.vecdot(rising, power - self._white)
        return np.asarray(
            np.maximum(np.where(flat > COLOURED_FROM * self._white, self._white + falling, flat), self._least)
        )

    def posterior(self, slots: Sequence[int], detrend: bool) -> Posterior:
        """The lines around those at the positions `slots` are solved for. The rest keep their plain fit."""
        fit, places = self.fit, np.concatenate([self.places, [1]])
        coloured = (usual := self.usual(places)) > COLOURED_FROM * self._white
        white = self._white if np.count_nonzero(coloured) else max(fit.lone_error**2, self._white)
        noise, count = np.sqrt(np.where(coloured, usual, white)), self.places.size
        errors, terms = fit.spread * noise[:-1, None], np.where(coloured[:-1], SLOW, WHITE)
        real, solved = np.ones(count, dtype=bool), np.zeros(count, dtype=bool)
        found = Posterior(fit.pairs.copy(), errors, np.zeros((count, 2)), terms, real, noise[:-1], solved)
        drifts = abs(fit.slope) > COVERAGE * np.sqrt(fit.covariance[1, 1] * fit.points / 2) * noise[-1]
        unsettled = np.concatenate(
            [places[coloured], self.places[self.named :], self.loose * self.turns, [1] * int(drifts)]
        ).tolist()
        for start, end in self._bands(self.places[list(slots)]):
            if any(start - 1 < place < end for place in unsettled):
                _Band(self, np.arange(start, end, dtype=float)).solve(found, detrend)
            elif start == 1:
                found.is_level = True
        return found

    def _bands(self, centres: Array) -> Iterator[tuple[int, int]]:
        spans = [[1, ONE_TURN_BAND if 0.99 < self.turns < SHORT else LOW_BAND]]
        for centre in sorted(map(round, centres.tolist())):
            if centre - REACH > spans[-1][1]:
                spans.append([centre - REACH, 0])
            spans[-1][1] = max(spans[-1][1], centre + REACH + 1)
        last = self._power.size
        return ((start, min(end, last)) for start, end in spans if start < last)


class _Band:
    """The model on some neighbouring Fourier coefficients."""

    def __init__(self, model: Model, bins: Array) -> None:
        self.model, self.bins, places, count = model, bins, model.places, model.left.size
        inside = (places > bins[0] - 1) & (places < bins[-1] + 0.5)
        self.free = np.flatnonzero(inside[: model.named])
        self.searched = model.named + np.flatnonzero(inside[model.named :])
        self.ramp = np.array([0 * bins, -np.cos(np.pi * bins) / (np.pi * bins)])[:, :, None][:, :, : int(bins[0] == 1)]
        turned = np.conj(model._spectrum[bins.astype(np.intp)]) * np.exp(-1j * np.pi * bins * (count - 1) / count)
        sizes = model.fit.pairs[self.searched].T[:, :, None]
        # What the fit took for a drift or an unnamed line goes back in, to compete with the other terms.
        self.data = np.array([turned.real, turned.imag])[:, :, None] + _columns(bins, places[self.searched]) @ sizes
        self.data += model.fit.slope * self.ramp.sum(axis=2, keepdims=True)
        self.white = max(min(model._white, float(model.usual(bins).min())), 1e-7 * float(np.mean(self.data**2)))
        self._inverted: tuple[bytes, np.ndarray, float] = b"", np.empty(0), 0.0
        self._priors(places[~inside], places[inside])

    def _priors(self, outside: Array, inside: Array) -> None:
        model, bins = self.model, self.bins
        first, last = bins[0] - 1, bins[-1] + 2
        loose = model.loose * model.turns
        loose = loose[(loose > first) & (loose < last)]
        amplitudes, own = model.fit.amplitudes, model.places[self.searched]
        typical = float(np.median(amplitudes[self.free])) if self.free.size else 0
        slow = np.arange(max(first - 1, 0) + 0.25, last, 0.5)
        # The size of each of these starts at a share of what is usual around it.
        groups = [(outside, LINES, 1.0), (slow, SLOW, 1 / (SLOW_START if self.ramp.size and model.turns > 0.99 else 4))]
        taken = np.concatenate([inside, loose])
        for number, spacing in enumerate(order * model.turns for order in model.shafts):
            whole = (
                np.arange(max(np.ceil(first / spacing), 1), last / spacing) * spacing if spacing > 0.99 else slow[:0]
            )
            whole = whole[np.abs(np.subtract.outer(whole, taken)).min(axis=1, initial=1) > 0.02]
            groups.append((whole, HARMONICS + number, 0.5))
            taken = np.append(taken, whole)
        places, terms, shares = zip(*groups, strict=True)
        counts, others, squares = [one.size for one in places], np.concatenate(places), amplitudes[self.searched] ** 2
        self.places = np.concatenate([own, loose, others, own])
        self.terms = np.repeat([LINES, *terms, LINES], [own.size + loose.size, *counts, own.size])
        usual = model.usual(others) * np.repeat(shares, counts)
        self.sizes = np.concatenate([squares, np.full(loose.size, typical**2 / 2), usual, squares])
        self.columns = _columns(bins, self.places)
        if own.size:
            self.columns[:, :, -own.size :] = (
                _columns(bins, own + PLACE_WITHIN / 100) - self.columns[:, :, : own.size]
            ) * 100
        # Of the lines that the fit has taken out, only these are wanted back as a leak into the plain fit.
        self.repeats = self.terms >= HARMONICS
        self.repeats[own.size : own.size + loose.size] = True

    @cached_property
    def _alike(self) -> Array:
        """How far the sizes of the learned priors go together. Powers that underflow would be very slow."""
        places, terms = self.places[self.terms > LINES] / ALIKE_WITHIN, self.terms[self.terms > LINES]
        near = np.exp(-0.5 * np.minimum(np.subtract.outer(places, places) ** 2, 200))
        return np.asarray(near * np.equal.outer(terms, terms))

    def _solved(self, free: Array, variances: Array) -> tuple[Array, Array, Array]:
        """The weights that give the free terms, their variances, and the inverse that leaves them out."""
        if variances.tobytes() != self._inverted[0]:
            scaled = self.columns * np.sqrt(variances)
            spread = scaled @ scaled.swapaxes(1, 2)
            diagonal = spread.reshape(2, -1)[:, :: self.bins.size + 1]
            diagonal += max(self.white, 1e-11 * (most := diagonal.max()))
            self._inverted = variances.tobytes(), np.linalg.inv(spread), most
        _, inverse, most = self._inverted
        seen = free.swapaxes(1, 2) @ inverse
        gram = seen @ free
        covariance = np.linalg.inv(
            gram + (1e-10 * gram.diagonal(0, 1, 2)[:, None] + 1e-6 / most) * np.eye(free.shape[2])
        )
        weights = covariance @ seen
        return weights, np.abs(covariance.diagonal(0, 1, 2)), inverse - seen.swapaxes(1, 2) @ weights

    def _learn(self, free: Array, least: Array, rounds: int) -> tuple[Array, Array, Array, Array]:
        """Fit the priors' sizes. Gives the weights and variances of the free terms, and each prior's pull and say."""
        rows = np.flatnonzero(self.terms > LINES)
        alike, shape = self._alike, (self.places[rows] + KNEE) ** -2
        for round_number in range(rounds + 1):
            weights, variances, inverse = self._solved(free, self.sizes + least)
            through = inverse @ self.columns
            pull = (self.data.swapaxes(1, 2) @ through)[:, 0]
            says = np.maximum(np.einsum("kbc,kbc->kc", through, self.columns), 0)
            if round_number < rounds:
                old = self.sizes[rows]
                squares, freedom = (old * pull[:, rows]) ** 2 / shape, old * says[:, rows]
                self.sizes[rows] = shape * (alike @ squares.sum(axis=0)) / (alike @ freedom.sum(axis=0) + 1e-30)
        return weights, variances, pull, says

    def _ends(self, free: Array) -> tuple[Array, float]:
        """The least sizes of the slow waves, for ends that meet with a gap or a kink; and that gap, if it is seen."""
        kink = np.array([np.cos(np.pi * self.bins) / (np.pi * self.bins) ** 2, 0 * self.bins])[:, :, None]
        weights, variances, *_ = self._learn(np.concatenate([free, kink], axis=2), 0 * self.sizes, ROUNDS[0])
        ends = [1, 0], [-2, -1]
        seen, spread = (weights @ self.data)[:, :, 0][ends], np.sqrt(variances[ends])
        gap, bend = np.where(np.abs(seen) > COVERAGE * spread, seen, 0).tolist()
        # A line of amplitude A at place c leaves a gap of up to 2 A, or a kink of up to 2π c A.
        least = HIDDEN_SHARE**2 * (gap**2 + (bend / (np.pi * np.maximum(self.places, 1))) ** 2)
        return least * (self.terms == SLOW) * (self.places < HIDDEN_BELOW) * (self.model.turns < SHORT), gap

    def solve(self, found: Posterior, detrend: bool) -> None:
        model, count, least = self.model, self.free.size, np.zeros(self.sizes.size)
        named = _columns(self.bins, model.places[self.free])
        free, slow = np.concatenate([named, self.ramp], axis=2), self.terms == SLOW
        if self.ramp.size:
            least, gap = self._ends(free)
            found.drift = gap
            free = free if detrend or gap else named
        weights, variances, pull, says = self._learn(free, least, ROUNDS[1])
        sizes = self.sizes + least
        if self.ramp.size:
            found.slow = float(np.sqrt(self.sizes[slow] @ np.minimum(3 * self.places[slow] ** 2, 1)))
            found.hidden = 2 * COVERAGE * float(np.sqrt(sizes[slow].max())) * (0.99 < model.turns < ONE_TURN)
        found.pairs[self.free] += (weights @ self.data)[:, :count, 0].T
        found.solved[self.free] = True
        found.errors[self.free] = np.sqrt(variances[:, :count].T)
        shares = ((weights[:, :count] @ self.columns) ** 2).sum(axis=0) * sizes
        by_term = shares @ np.equal.outer(np.minimum(self.terms, HARMONICS), range(HARMONICS + 1))
        by_term[:, WHITE] = self.white * (weights[:, :count] ** 2).sum(axis=(0, 2))
        found.terms[self.free] = by_term.argmax(axis=1)
        own = slice(self.searched.size)
        alone = pull[:, own] ** 2 / np.maximum(says[:, own] * np.maximum(1 - sizes[own] * says[:, own], 1e-12), 1e-300)
        found.real[self.searched] = alone.sum(axis=0) > REAL_FROM
        plain = np.concatenate([named, self.columns[:, :, own], self.ramp[:, :, : int(detrend)]], axis=2)
        repeating = self.columns @ (pull * sizes * self.repeats)[:, :, None]
        gram = plain.swapaxes(1, 2) @ plain + 1e-9 * np.eye(plain.shape[2])
        found.leaks[self.free] = np.linalg.solve(gram, plain.swapaxes(1, 2) @ repeating)[:, :count, 0].T
