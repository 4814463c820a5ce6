"""From a spectrum, dense or a list of peaks, to its findings: which peak belongs to which line."""

import math
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed, say
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.curve import Spectrum
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine
from gearnorm.reading.recording import SIMULATED

# A motor's slip moves every line by the same share, up to this.
SLIP = 0.01
# A peak is exactly on a line within this share, which allows for how lists are rounded.
ON_LINE = 0.001
# A speed taken from a nameplate may be this far out. It is never assumed, but it can put a pass in doubt.
WRONG_SPEED = 0.1
DENSE_FROM_ROWS = 20
OVER_NOISE = 5
MAX_UNNAMED = 24


def analyse_spectrum(spectrum: Spectrum, lines: Sequence[DriveLine], limited: Collection[Fraction]) -> Findings:
    order, amplitude, bin_width, notes = _in_order(spectrum)
    targets = np.array([float(line.order) for line in lines])
    crests = _crests(amplitude) if bin_width else np.arange(order.size)
    least = max(OVER_NOISE * float(np.median(amplitude)), amplitude.max() / 100) if bin_width else -1
    strong = crests[amplitude[crests] > least]
    strong = strong[np.argsort(-amplitude[strong])]
    has_limit = np.array([line.order in limited for line in lines])
    scale = _slip(order[strong[:200]], targets, has_limit, bin_width)
    if scale != 1:
        notes.append(
            say(
                "The peaks lie {n:+.2f} % off their orders, as with a motor's slip; that was allowed for.",
                n=100 * (scale - 1),
            )
        )

    owner = _nearest(targets * scale, order)
    reach = np.maximum(bin_width / 2, SLIP * targets[owner]) * (1 + 1e-9)
    owner[np.abs(order - targets[owner] * scale) > reach] = -1
    # In a dense spectrum a line is a crest near it, or else its own bin; never the skirt of another.
    counts = np.zeros(order.size, dtype=bool)
    counts[crests] = counts[_nearest(order, targets * scale)] = True

    values: dict[str | Fraction, Estimate] = {}
    found, used, between = [], set(), []
    for index, line in enumerate(lines):
        own = np.flatnonzero((owner == index) & counts)
        if own.size:
            row = int(own[np.argmax(amplitude[own])])
            used.add(row)
            values[line.order] = Estimate(float(amplitude[row]))
            found.append(FoundLine(float(line.order), float(amplitude[row]), line.cause))
            off_bin = np.abs(order - targets[index] * scale).min()
            between += [f"{targets[index]:.4g}"] * bool(has_limit[index] and 0 < bin_width / 10 < off_bin)
        elif has_limit[index]:
            values[line.order] = _missing(targets[index] * scale, order, owner, targets, bin_width, spectrum.floor)
    spare = [row for row in strong if row not in used][: MAX_UNNAMED if bin_width else 1000]
    found += [FoundLine(float(order[row] / scale), float(amplitude[row]), UNEXPLAINED) for row in spare]
    if between:
        notes.append(
            say(
                "Order {orders} lies between the spectrum's bins, where an FFT without a flat-top window "
                "reads up to 36 % low. The curve itself would be the better evidence.",
                orders=listed(between),
            )
        )
    doubts = _digit_doubts(spectrum, amplitude)
    for rival, index, row in _rival_matches(order[strong[:200]], targets, bin_width, scale):
        key = lines[index].order
        if has_limit[index] and (more := amplitude[strong[row]] - (values[key].value or 0)) > 0:
            reason = say(
                "the peaks fit as well at {n:.1f} % of the speed, where this line is larger; check the speed",
                n=100 * rival,
            )
            doubts.append((key, Doubt(float(more), reason)))
    rest = float(amplitude[np.setdiff1d(crests, [*used, *spare])].max(initial=0)) if bin_width else spectrum.floor
    found.sort(key=lambda line: line.order)
    return Findings("spectrum", values, found, notes, doubts=doubts, unlisted=rest)


def _in_order(spectrum: Spectrum) -> tuple[Array, Array, float, list[str]]:
    """The orders over 0 with their amplitudes, the width of a bin, and notes."""
    rows = np.argsort(spectrum.order, kind="stable")
    order, amplitude = spectrum.order[rows], spectrum.amplitude[rows]
    bin_width = _bin_width(order, spectrum.dense)
    if bin_width and spectrum.floor is not None:
        notes = [*spectrum.notes, "The spectrum is dense, so it has no floor; --floor was not used."]
    else:
        notes = list(spectrum.notes)
    order, amplitude = order[order > 0], amplitude[order > 0]
    if not order.size:
        raise InputError("the spectrum has only order 0. Check the order column.")
    if bin_width and (_mirrored(amplitude) or _mirrored(amplitude[min(1, order.size - 1) :])):
        raise InputError(
            "the spectrum's second half mirrors its first, as in a raw FFT, so its scale is not known. "
            "Give the first half, with amplitudes of 2·|X| ÷ N."
        )
    return order, amplitude, bin_width, notes


def _digit_doubts(spectrum: Spectrum, amplitude: Array) -> list[tuple[str | Fraction | None, Doubt]]:
    doubts: list[tuple[str | Fraction | None, Doubt]] = []
    if not amplitude.any() and SIMULATED not in spectrum.notes:
        doubts.append((None, Doubt(math.inf, "every amplitude is zero; check the sensor and the digits saved")))
    if spectrum.resolution:
        doubts.append((None, Doubt(spectrum.resolution / 2, "the amplitudes have too few digits; save them with more")))
    return doubts


def _bin_width(order: Array, dense: bool | None) -> float:
    """The spacing of a dense spectrum, or 0 for a list of peaks."""
    steps = np.diff(order)
    if dense is False or not steps.size:
        return 0.0
    step = float(steps.mean())
    even = order.size >= DENSE_FROM_ROWS and np.abs(steps - step).max() < 0.4 * step
    return step if even else float(np.median(steps)) if dense else 0.0


def _mirrored(amplitude: Array) -> bool:
    """Whether a spectrum reads the same from either end, and has its tallest line on both sides."""
    tallest = int(np.argmax(amplitude))
    aside = amplitude[tallest] > 2 * float(np.median(amplitude)) and abs(2 * tallest + 1 - amplitude.size) > 2
    return bool(aside and np.abs(amplitude - amplitude[::-1]).max() <= 1e-4 * amplitude[tallest])


def _crests(amplitude: Array) -> Indices:
    padded = np.pad(amplitude, 1)
    return np.flatnonzero((amplitude >= padded[:-2]) & (amplitude > padded[2:]))


def _nearest(among: Array, to: Array) -> Indices:
    """For each of `to`, the position of the nearest value in the sorted `among`."""
    return np.searchsorted((among[1:] + among[:-1]) / 2, to)


def _on_line(peaks: Array, targets: Array, bin_width: float) -> tuple[np.ndarray, Indices]:
    """For each peak, whether it is on a line, and the nearest line."""
    nearest = _nearest(targets, peaks)
    return np.abs(peaks - targets[nearest]) <= np.maximum(bin_width / 2, ON_LINE * peaks) * (1 + 1e-9), nearest


def _rival_matches(peaks: Array, targets: Array, bin_width: float, scale: float) -> Iterator[tuple[float, int, int]]:
    """Other scales that put the same peaks on lines, or more, with each line and its peak."""
    hits = _on_line(peaks, targets * scale, bin_width)[0]
    if scale == 1 and hits.all():
        return
    scales = np.divide.outer(peaks[:30], targets).ravel()
    for rival in scales[np.abs(scales - 1) <= WRONG_SPEED].tolist():
        fits, nearest = _on_line(peaks, targets * rival, bin_width)
        if fits.sum() > hits.sum() or fits[hits].all():
            yield from ((rival, int(nearest[row]), int(row)) for row in np.flatnonzero(fits))


def _slip(peaks: Array, targets: Array, has_limit: np.ndarray, bin_width: float) -> float:
    """The common scale that puts more peaks on lines and takes none off; 1 if there is no such.

    Without it, a mesh line that slip has moved by 1 % could be taken for its own sideband, which has no limit.
    """

    def score(scale: float) -> tuple[int, int]:
        hits, nearest = _on_line(peaks, targets * scale, bin_width)
        return int(hits.sum()), int(has_limit[nearest[hits]].sum())

    unmoved = _on_line(peaks, targets, bin_width)[0]
    scales = np.divide.outer(peaks[:30], targets).ravel()
    trials = [
        float(s)
        for s in scales[np.abs(scales - 1) <= SLIP * (1 + 1e-9)]
        if _on_line(peaks, targets * s, bin_width)[0][unmoved].all()
    ]
    best = max(trials, key=score, default=1.0)
    return best if score(best) > score(1) and score(best)[0] >= 2 else 1.0


def _missing(
    target: float, order: Array, owner: Indices, targets: Array, bin_width: float, floor: float | None
) -> Estimate:
    row = int(np.argmin(np.abs(order - target)))
    if abs(order[row] - target) <= max(bin_width / 2, SLIP * target) * (1 + 1e-9) and owner[row] >= 0:
        other = targets[owner[row]]
        # A listed peak that sits exactly on another line says that the analyser could tell the two apart.
        if (
            bin_width
            or floor is None
            or abs(order[row] - other) > ON_LINE * other
            or abs(other - target) < 2 * ON_LINE * other
        ):
            return Estimate(
                reason=say("the nearest peak belongs to order {other:.4g}; it needs a finer spectrum", other=other)
            )
    if bin_width:
        return Estimate(
            reason=say("the spectrum runs from order {a:.4g} to {b:.4g} and has no bin there", a=order[0], b=order[-1])
        )
    if floor is None:
        return Estimate(
            reason="the list has no peak there; if it holds every peak above some level, give that as --floor"
        )
    return Estimate(floor, "the list has no peak there, so it is at most the list's floor", "at_most")
