"""Add lines to a fit in rounds, until no more stand out of its residual."""

from itertools import pairwise

import numpy as np

from gearnorm.signal.arrays import Array
from gearnorm.signal.harmonic_fit import HarmonicFit, fit_harmonics
from gearnorm.signal.line_search.peaks import (
    CROWDED_WITHIN,
    LEAST_DISTANCE,
    OVER_NOISE,
    STRONG_SHARE,
    candidate_orders,
    distance_to_nearest,
    least_amplitude,
)
from gearnorm.signal.line_search.refinement import distinct, explained_squares, refine_orders
from gearnorm.signal.resampling import interpolate_smoothly

MOST_LINES = 24
LINES_PER_ROUND = 8
LEAST_POINTS_PER_LINE = 8

# Steps between these shares of the mean step are nearly even.
SHORTEST_STEP, LONGEST_STEP = 0.02, 2.5

# In cycles over the whole record: an order this near a whole number is that number, the gaps between fitted lines in
# which a line can hide, the reach of the gap below one cycle where no line ends it, and the spacing of trial orders.
WHOLE_WITHIN = 0.002
NARROW_GAP = 3.0
LOWEST_GAP = 1.2
TRIAL_STEP = 0.2
MOST_TRIALS = 120
# A hidden line must leave no more than this share of what could be explained in the gaps.
HIDDEN_LINE_LEAVES = 0.01

# A line whose standard error is this many times a lone line's is collinear with the others.
COLLINEAR_FROM = 4.0


def find_lines(known: HarmonicFit, highest_order: float, most: int = MOST_LINES) -> Array:
    """The orders of up to `most` lines below `highest_order` that a fit lacks. Its positions must rise.

    A straight line is always fitted here, so that drift is never taken for a line.

    >>> turns = np.arange(600) / 300
    >>> error = np.cos(2 * np.pi * 3 * turns) + 0.2 * np.sin(2 * np.pi * 41.37 * turns)
    >>> find_lines(fit_harmonics(turns, error, [3]), highest_order=150).round(3).tolist()
    [41.37]
    """
    known = known.with_trend(True)
    if known.is_evenly_spaced or not _is_nearly_even(known):
        found = _search(known, highest_order, most)
    else:
        # The search is many times quicker on an even grid, so only its last steps are taken on the points themselves.
        found = _search(_on_even_grid(known), highest_order, most)
        found = refine_orders(known, found, highest_order)
    # What repeats with each unit of position has a whole order, and the search cannot see so small a difference.
    whole = np.rint(found)
    return np.where(np.abs(found - whole) * known.span < WHOLE_WITHIN, whole, found)


def _is_nearly_even(fit: HarmonicFit) -> bool:
    steps = np.diff(fit.position) / (fit.span / fit.points)
    return bool(steps.min() > SHORTEST_STEP and steps.max() < LONGEST_STEP)


def _on_even_grid(fit: HarmonicFit) -> HarmonicFit:
    """The fitted lines are known between the points, so only the residual is interpolated."""
    grid = np.linspace(fit.position[0], fit.position[-1], fit.points)
    residual = interpolate_smoothly(fit.position, fit.residual, fit.span / fit.points, grid)
    return fit_harmonics(grid, fit.lines.at(grid) + residual, fit.orders, trend=True)


def _search(known: HarmonicFit, highest_order: float, most: int) -> Array:
    first_found = known.orders.size
    most = min(most, known.points // LEAST_POINTS_PER_LINE - first_found)
    if most <= 0:
        return np.empty(0)
    fit = _with_hidden_line(known, known, highest_order)
    found = fit.orders[first_found:]
    has_hidden_line = found.size > 0

    tried: list[float] = []
    while found.size < most and len(tried) < 2 * most:
        peaks = candidate_orders(fit, highest_order, tried)[: min(LINES_PER_ROUND, most - found.size)]
        if not peaks:
            break
        tried += peaks
        # The side lobes of a line beside a fitted one lead to that same line.
        starts = distinct(np.array([_best_start(fit, peak) for peak in peaks]), 1 / fit.span)
        found = refine_orders(known, np.concatenate([found, starts]), highest_order)
        fit = known.with_lines(found)

    if not has_hidden_line and 0 < found.size < most:
        # The lines that were found may have masked it.
        fit = _with_hidden_line(known, fit, highest_order)
    return _without_artefacts(known, fit)


def _best_start(fit: HarmonicFit, peak: float) -> float:
    """Fitted neighbours take up part of a line and move its peak, so the orders two cycles around it are tried."""
    if not (np.abs(fit.orders - peak) * fit.span < CROWDED_WITHIN).any():
        return peak
    trials = peak + np.linspace(-2, 2, 21) / fit.span
    is_apart = distance_to_nearest(trials, fit.orders) * fit.span > LEAST_DISTANCE / 2
    trials = trials[is_apart & (trials * fit.span >= 1)]
    if trials.size == 0:
        return peak
    return float(trials[np.argmax(explained_squares(fit, trials))])


def _with_hidden_line(known: HarmonicFit, fit: HarmonicFit, highest_order: float) -> HarmonicFit:
    """The fit with a line that hides between close ones, or below one cycle in the record, if there is one.

    Its neighbours take up nearly all of such a line. What they leave lies at the record's ends, where a window hides
    it, so it shows in no spectrum and each order in the gaps has to be tried. The best one is taken only if next to
    nothing is left there afterwards, since a curve that is merely rough would leave much.
    """
    trials = _orders_in_gaps(fit)
    if trials.size == 0:
        return fit
    explained = explained_squares(fit, trials)
    before = float(explained.max())
    if before < _squares_of(fit, max(OVER_NOISE * fit.lone_line_error, least_amplitude(fit) / 4)):
        return fit
    starts = np.append(fit.orders[known.orders.size :], trials[np.argmax(explained)])
    wider = known.with_lines(refine_orders(known, starts, highest_order))
    if wider.orders.size <= fit.orders.size:
        return fit
    after = float(explained_squares(wider, trials).max())
    noise = _squares_of(wider, OVER_NOISE * wider.lone_line_error)
    fell_into_noise = before > 2 * noise and after < noise / 2
    return wider if after < HIDDEN_LINE_LEAVES * before or fell_into_noise else fit


def _squares_of(fit: HarmonicFit, amplitude: float) -> float:
    """The sum of squares of a lone line."""
    return fit.points * amplitude**2 / 2


def _orders_in_gaps(fit: HarmonicFit) -> Array:
    """Trial orders below the lowest line and in the narrow gaps between the others, from the lowest up."""
    cycles = (np.sort(fit.orders) * fit.span).tolist()
    gaps = [(0.0, cycles[0] if cycles and cycles[0] < NARROW_GAP else LOWEST_GAP)]
    gaps += [(start, end) for start, end in pairwise(cycles) if end - start < NARROW_GAP]
    trials = [np.linspace(start, end, int((end - start) / TRIAL_STEP) + 1)[1:-1] for start, end in gaps]
    return np.asarray(np.concatenate(trials)[:MOST_TRIALS] / fit.span)


def _without_artefacts(known: HarmonicFit, fit: HarmonicFit) -> Array:
    """The orders that were found, less those that only cancel one another."""
    first_found = known.orders.size
    # A line larger than the whole curve cancels its neighbour, and stands in for one that was not found.
    found = fit.orders[first_found:][fit.amplitudes[first_found:] < np.ptp(fit.values)]
    if not (fit.inflation[first_found:] > COLLINEAR_FROM).any():
        return found

    # A pulse at the end of a record is fitted by several lines that all but cancel. None of them is a line.
    fit = known.with_lines(found)
    is_artefact = fit.inflation[first_found:] > COLLINEAR_FROM
    if is_artefact.sum() < 2:
        return found
    for index in np.flatnonzero(is_artefact).tolist():
        # A real line among them is strong without the others too.
        alone = fit.with_only([*range(first_found), first_found + index])
        is_artefact[index] = alone.partial_amplitudes[-1] < STRONG_SHARE * fit.deviation
    return found[~is_artefact]
