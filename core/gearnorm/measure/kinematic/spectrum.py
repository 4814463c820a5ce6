"""From a spectrum, dense or a list of peaks, to its findings: the amplitude of each of the drive's lines."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from gearnorm.base.arrays import Array, Indices
from gearnorm.base.errors import InputError
from gearnorm.base.messages import listed, say
from gearnorm.base.option_names import Option
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.curve import Spectrum
from gearnorm.measure.kinematic.findings import UNEXPLAINED, Findings, FoundLine, Name
from gearnorm.measure.kinematic.peak_matching import INCLUSIVE, MAX_SLIP, ON_LINE, nearest, rival_matches, slip_scale
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.reading.recording import SIMULATED

# A spectrum is dense if it has this many rows, and each step of order is within this share of the mean step.
DENSE_FROM_ROWS = 20
EVEN_WITHIN = 0.4
# A peak of a dense spectrum is strong if it is over this many times the median bin, and over 1 % of the tallest.
OVER_NOISE = 5
# The tallest so many peaks are used to find the speed.
MAX_MATCHED_PEAKS = 200
# No more unexplained peaks than this are listed from a dense spectrum, and from a list of peaks.
MAX_UNEXPLAINED_IN_DENSE = 24
MAX_UNEXPLAINED_IN_LIST = 1000
# Bin widths. A line further than this from every bin gets a note that it may read low.
BETWEEN_BINS_FROM = 0.1
# A raw FFT's halves mirror each other to within this share of its tallest line.
MIRRORED_WITHIN = 1e-4

# An amplitude of fewer steps of its last digit than this may be out by over a tenth.
FEW_STEPS = 4.5

NO_LINE = -1


@dataclass(frozen=True, eq=False)
class _Rows:
    """A spectrum's rows above order 0, by rising order. `bin_width` is 0 for a list of peaks."""

    order: Array
    amplitude: Array
    bin_width: float

    @property
    def is_dense(self) -> bool:
        return bool(self.bin_width)

    def peaks(self) -> Indices:
        """The rows that are peaks: the local maxima of a dense spectrum, or every row of a list."""
        if not self.is_dense:
            return np.arange(self.order.size)
        padded = np.pad(self.amplitude, 1)
        return np.flatnonzero((self.amplitude >= padded[:-2]) & (self.amplitude > padded[2:]))

    def strong_peaks(self) -> Indices:
        """The peaks that stand out of the noise, tallest first."""
        peaks = self.peaks()
        if self.is_dense:
            threshold = max(OVER_NOISE * float(np.median(self.amplitude)), self.amplitude.max() / 100)
            peaks = peaks[self.amplitude[peaks] > threshold]
        return peaks[np.argsort(-self.amplitude[peaks])]

    def reach(self, line_order: Array | float) -> Array:
        """How far from a line a row may lie and still belong to it: half a bin, or a motor's slip."""
        return np.asarray(np.maximum(self.bin_width / 2, MAX_SLIP * line_order) * INCLUSIVE)


def analyse_spectrum(spectrum: Spectrum, lines: Sequence[DriveLine], limited: Collection[Fraction]) -> Findings:
    """The amplitude of each of `lines`, which are sorted by order. `limited` are the orders that have a limit."""
    rows = _sorted_rows(spectrum)
    line_orders = np.array([float(line.order) for line in lines])
    has_limit = np.array([line.order in limited for line in lines])
    strong_peaks = rows.strong_peaks()
    tallest_peaks = strong_peaks[:MAX_MATCHED_PEAKS]

    scale = slip_scale(rows.order[tallest_peaks], line_orders, has_limit, rows.bin_width)
    shown_at = line_orders * scale
    line_of_row = nearest(shown_at, rows.order)
    out_of_reach = np.abs(rows.order - shown_at[line_of_row]) > rows.reach(line_orders[line_of_row])
    line_of_row[out_of_reach] = NO_LINE
    row_of_line = _row_of_each_line(rows, shown_at, line_of_row)

    values: dict[str | Fraction, Estimate] = {}
    found = []
    for index, line in enumerate(lines):
        if index in row_of_line:
            amplitude = float(rows.amplitude[row_of_line[index]])
            values[line.order] = Estimate(amplitude)
            found.append(FoundLine(float(line.order), amplitude, line.cause))
        elif has_limit[index]:
            values[line.order] = _missing_line(shown_at[index], rows, line_of_row, line_orders, spectrum.floor)

    explained = set(row_of_line.values())
    max_unexplained = MAX_UNEXPLAINED_IN_DENSE if rows.is_dense else MAX_UNEXPLAINED_IN_LIST
    unexplained = [row for row in strong_peaks if row not in explained][:max_unexplained]
    found += [FoundLine(float(rows.order[row] / scale), float(rows.amplitude[row]), UNEXPLAINED) for row in unexplained]
    found.sort(key=lambda line: line.order)
    unlisted = spectrum.floor
    if rows.is_dense:
        unlisted = float(rows.amplitude[np.setdiff1d(rows.peaks(), [*explained, *unexplained])].max(initial=0))

    doubts: list[tuple[str | Fraction | None, Doubt]] = list(_reading_doubts(spectrum, rows, values))
    # A frequency with few digits fits more than one speed.
    within = rows.bin_width or spectrum.order_step
    for rival in rival_matches(rows.order[tallest_peaks], line_orders, within, scale):
        order = lines[rival.line].order
        if not has_limit[rival.line]:
            continue
        larger_by = float(rows.amplitude[tallest_peaks[rival.peak]]) - (values[order].value or 0)
        if larger_by > 0:
            reason = say(
                "the peaks fit as well at {n:.1f} % of the speed, where this line is larger; check the speed",
                n=100 * rival.scale,
            )
            doubts.append((order, Doubt(larger_by, reason)))

    judged_orders = [line_orders[index] for index in row_of_line if has_limit[index]]
    notes = _notes(spectrum, rows, scale, judged_orders)
    return Findings("spectrum", values, found, notes, doubts=doubts, unlisted=unlisted)


def _sorted_rows(spectrum: Spectrum) -> _Rows:
    by_order = np.argsort(spectrum.order, kind="stable")
    bin_width = _bin_width(spectrum.order[by_order], spectrum.dense)
    by_order = by_order[spectrum.order[by_order] > 0]
    if not by_order.size:
        raise InputError("the spectrum has only order 0. Check the order column.")
    amplitude = spectrum.amplitude[by_order]
    # The constant term has no mirror image. It is still there if the bins were numbered from 1.
    without_first = amplitude[1:] if amplitude.size > 1 else amplitude
    if bin_width and (_is_mirrored(amplitude) or _is_mirrored(without_first)):
        raise InputError(
            "the spectrum's second half mirrors its first, as in a raw FFT, so its scale is not known. "
            "Give the first half, with amplitudes of 2·|X| ÷ N."
        )
    return _Rows(spectrum.order[by_order], amplitude, bin_width)


def _bin_width(order: Array, said_to_be_dense: bool | None) -> float:
    """The spacing of a dense spectrum, or 0 for a list of peaks."""
    steps = np.diff(order)
    if said_to_be_dense is False or not steps.size:
        return 0.0
    mean_step = float(steps.mean())
    if order.size >= DENSE_FROM_ROWS and np.abs(steps - mean_step).max() < EVEN_WITHIN * mean_step:
        return mean_step
    return float(np.median(steps)) if said_to_be_dense else 0.0


def _is_mirrored(amplitude: Array) -> bool:
    """Whether a spectrum reads the same from either end, and has its tallest line on both sides."""
    tallest = int(np.argmax(amplitude))
    stands_out = amplitude[tallest] > 2 * np.median(amplitude)
    off_centre = abs(tallest - (amplitude.size - 1) / 2) > 1
    symmetric = np.abs(amplitude - amplitude[::-1]).max() <= MIRRORED_WITHIN * amplitude[tallest]
    return bool(stands_out and off_centre and symmetric)


def _row_of_each_line(rows: _Rows, shown_at: Array, line_of_row: Indices) -> dict[int, int]:
    """By the line's index, the tallest row that belongs to it. A line without any is left out.

    In a dense spectrum a line is a peak near it, or else its own bin, and never the skirt of another line.
    """
    may_be_line = np.zeros(rows.order.size, dtype=bool)
    may_be_line[rows.peaks()] = True
    may_be_line[nearest(rows.order, shown_at)] = True
    row_of_line = {}
    for index in range(shown_at.size):
        own_rows = np.flatnonzero((line_of_row == index) & may_be_line)
        if own_rows.size:
            row_of_line[index] = int(own_rows[np.argmax(rows.amplitude[own_rows])])
    return row_of_line


def _missing_line(
    shown_at: float, rows: _Rows, line_of_row: Indices, line_orders: Array, floor: float | None
) -> Estimate:
    """What can be said of a line that has a limit but no row: at best, that it is under the list's floor."""
    row = int(np.argmin(np.abs(rows.order - shown_at)))
    if abs(rows.order[row] - shown_at) <= rows.reach(shown_at) and line_of_row[row] != NO_LINE:
        other = line_orders[line_of_row[row]]
        # A listed peak that sits exactly on another line says that the analyser could tell the two apart.
        exactly_on_other = abs(rows.order[row] - other) <= ON_LINE * other
        lines_are_apart = abs(other - shown_at) >= 2 * ON_LINE * other
        if rows.is_dense or floor is None or not (exactly_on_other and lines_are_apart):
            return Estimate(
                reason=say("the nearest peak belongs to order {other:.4g}; it needs a finer spectrum", other=other)
            )
    if rows.is_dense:
        reason = say(
            "the spectrum runs from order {a:.4g} to {b:.4g} and has no bin there", a=rows.order[0], b=rows.order[-1]
        )
        return Estimate(reason=reason)
    if floor is None:
        return Estimate(
            reason=say(
                "the list has no peak there; if it holds every peak above some level, give that as {floor}",
                floor=Option("floor"),
            )
        )
    return Estimate(floor, "the list has no peak there, so it is at most the list's floor", "at_most")


def _reading_doubts(
    spectrum: Spectrum, rows: _Rows, values: Mapping[Name, Estimate]
) -> Iterator[tuple[Name | None, Doubt]]:
    """A spectrum must come from a live channel, and an amplitude must have the digits to be judged by."""
    if SIMULATED not in spectrum.notes:
        if not rows.amplitude.any():
            yield None, Doubt(math.inf, "every amplitude is zero; check the sensor and the digits saved")
        elif rows.is_dense and np.ptp(rows.amplitude) == 0:
            yield None, Doubt(math.inf, say("every bin has the same amplitude; check the sensor and the digits saved"))
    amplitudes = {name: estimate.value for name, estimate in values.items()} | {ANY_ORDER: rows.amplitude.max()}
    for name, amplitude in amplitudes.items():
        if amplitude is not None and amplitude < FEW_STEPS * spectrum.resolution:
            yield name, Doubt(spectrum.resolution / 2, "the amplitudes have too few digits; save them with more")


def _notes(spectrum: Spectrum, rows: _Rows, scale: float, judged_orders: Sequence[float]) -> list[str]:
    notes = list(spectrum.notes)
    if rows.is_dense and spectrum.floor is not None:
        notes.append(say("The spectrum is dense, so it has no floor; {floor} was not used.", floor=Option("floor")))
    if scale != 1:
        notes.append(
            say(
                "The peaks lie {n:+.2f} % off their orders, as with a motor's slip; that was allowed for.",
                n=100 * (scale - 1),
            )
        )
    between_bins = [
        f"{order:.4g}"
        for order in judged_orders
        if rows.is_dense and np.abs(rows.order - order * scale).min() > BETWEEN_BINS_FROM * rows.bin_width
    ]
    if between_bins:
        notes.append(
            say(
                "Order {orders} lies between the spectrum's bins, where an FFT without a flat-top window "
                "reads up to 36 % low. The curve itself would be the better evidence.",
                orders=listed(between_bins),
            )
        )
    return notes
