"""A curve rebuilt from its fitted lines: without some, between its samples, and over one wheel's turn."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.base.units import TURN
from gearnorm.measure.evidence import Estimate
from gearnorm.measure.kinematic.coverage import GAP_STEPS, WHOLE
from gearnorm.measure.kinematic.findings import FoundLine, Trace
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.statistics import curve_statistics, joined

# For an estimate a record is thinned, as long as its lines keep enough points a cycle, and then cut to its first turns.
LEAST_TURNS = 10
ENOUGH_POINTS = 50_000
POINTS_PER_CYCLE = 32
POINTS_PER_STEP = 16
MOST_CRESTS = 5000
PADDING = 8
MOST_WHEEL_POINTS = 1000
LEAST_WHEEL_POINTS = 12


def _waves(turns: Array, lines: Sequence[FoundLine]) -> Array:
    cycles = np.multiply.outer([line.order for line in lines], turns)
    cycles -= np.rint(cycles)
    phases = np.array([[line.phase] for line in lines], dtype=np.float32)
    waves = np.cos(cycles.astype(np.float32) * np.float32(TURN) - phases)
    return np.asarray(np.array([line.amplitude for line in lines]) @ waves)


def statistics_without(trace: Trace, lines: Sequence[FoundLine], rule: StepGrid) -> dict[str, Estimate]:
    """F and the other indicators of the whole curve, once these fitted lines are taken out of it."""
    strongest = max((line.amplitude for line in trace.lines), default=0)
    orders = [line.order for line in trace.lines if line.amplitude > strongest / 100]
    needed = max(2.0 * rule.points_per_turn, POINTS_PER_CYCLE * max(orders, default=0))
    stride = max(1, int(min(trace.turns.size / ENOUGH_POINTS, trace.cover.points_per_turn / needed)))
    cover = replace(trace.cover, points_per_turn=trace.cover.points_per_turn / stride)
    passes = [(turns[::stride], error[::stride]) for turns, error in trace.passes]
    if cover.turns > (kept := max(LEAST_TURNS, 2 * ENOUGH_POINTS // cover.points_per_turn)) and len(passes) == 1:
        end = int(np.searchsorted(passes[0][0], trace.turns[0] + kept))
        passes, cover = [(passes[0][0][:end], passes[0][1][:end])], replace(cover, turns=kept)
    passes = [(turns, error - _waves(turns, lines)) for turns, error in passes] if lines else passes
    return curve_statistics(joined(passes), cover, passes, rule)


def range_between_samples(trace: Trace, roughly: bool) -> float:
    """F with the crests that fall between samples, as the fitted lines show them. `roughly` gives a quick bound."""
    turns, error = trace.turns, trace.error
    steps = np.diff(turns)
    usual = np.flatnonzero(steps < GAP_STEPS / trace.cover.points_per_turn)
    widest = float(steps[usual].max())
    hidden = sum(line.amplitude * min((np.pi * line.order * widest) ** 2 / 2, 2) for line in trace.lines)
    if not hidden or roughly:
        return float(np.ptp(error) + 2 * hidden)
    shares = np.linspace(0, 1, POINTS_PER_STEP + 1)
    crests = []
    for sign in (1, -1):
        heights = np.maximum(sign * error[usual], sign * error[usual + 1])
        rows = usual[np.argsort(-heights)[: min(np.count_nonzero(heights >= heights.max() - hidden), MOST_CRESTS)]]
        waves = _waves((turns[rows, None] + steps[rows, None] * shares).ravel(), trace.lines).reshape(rows.size, -1)
        left = error[rows] - waves[:, 0], error[rows + 1] - waves[:, -1]
        crests.append(float((sign * (waves + np.outer(left[0], 1 - shares) + np.outer(left[1], shares))).max()))
    return max(sum(crests), float(np.ptp(error)))


def largest_line_left(trace: Trace) -> tuple[float, float]:
    """The order and amplitude of the highest peak in what the fitted lines leave of a curve."""
    left = trace.error - sum(_waves(trace.turns, [line]) for line in trace.lines)
    step = float(np.ptp(trace.turns)) / (left.size - 1)
    # Each sample goes to its nearest place on a fine grid, since interpolating would damp the high orders.
    fine = PADDING if left.size < ENOUGH_POINTS else 1
    places = np.rint((trace.turns - trace.turns[0]) / step * fine).astype(np.intp)
    size = 1 << (PADDING * int(places[-1])).bit_length()
    count = int(size / fine * trace.cover.points_per_turn * step / 2) + 1
    amplitudes = 2 * np.abs(np.fft.rfft(np.bincount(places, left - left.mean()), size)[1:count]) / left.size
    peak = int(np.argmax(amplitudes))
    return (peak + 1) * fine / (size * step), float(amplitudes[peak])


def wheel_average(trace: Trace, speed: float) -> tuple[Array, int] | None:
    """The error over one turn of a wheel that turns `speed` times per output turn, and the turns averaged.

    What does not repeat with that wheel fades in the average. None if there are not two turns to average.
    """
    count = int(trace.cover.turns * speed + 1 - WHOLE)
    points = min(round(trace.cover.points_per_turn / speed), MOST_WHEEL_POINTS)
    if count < 2 or points < LEAST_WHEEL_POINTS or trace.cover.gaps:
        return None
    grid = trace.turns[0] + np.arange(count * points) / (points * speed)
    average = np.interp(grid, trace.turns, trace.error).reshape(count, points).mean(axis=0)
    # The wheel's angle counts from the zero of the record's, so that a peak can be found on the part.
    return np.roll(average - average.mean(), round(float(trace.turns[0]) * speed % 1 * points)), count
