"""A curve rebuilt from its fitted lines: between its samples, without some lines, and over one wheel's turn."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from gearnorm.base.arrays import CACHED_NUMBERS, Array, in_pieces
from gearnorm.base.units import TURN
from gearnorm.measure.kinematic.findings import FoundLine, Shape, Trace
from gearnorm.signal.coverage import GAP_STEPS, WHOLE, Coverage
from gearnorm.signal.even_sampling import between_samples, even_waves, is_even
from gearnorm.signal.harmonic_fit import phase_table

# Steps are divided until a crest between the points is no more than this share of F, or of the local error.
CRESTS_WITHIN = (0.001, 0.003)
MEANS_WITHIN = 0.02
MOST_PARTS = 16
MOST_POINTS = 1 << 18
ENOUGH_POINTS = 50_000
PADDING = 8
MOST_WHEEL_POINTS = 1000
LEAST_WHEEL_POINTS = 12


def _table(lines: Sequence[FoundLine]) -> Array:
    """Three rows: the orders, the amplitudes and the phases."""
    return np.array([[one.order for one in lines], [one.amplitude for one in lines], [one.phase for one in lines]])


def _even_waves(turns: Array, table: Array, shift: Array | float = 0) -> Array:
    """A row for each of a column of shifts, in turns."""
    (orders, sizes, phases), first, last = table, float(turns[0]), float(turns[-1])
    phasors = sizes * np.exp(1j * (phases - orders * (np.pi * (first + last + 2 * shift))))
    return even_waves(float(f"{(last - first) / (turns.size - 1):.14g}"), turns.size, orders, phasors)


def waves(turns: Array, lines: Sequence[FoundLine], even: bool = False) -> Array:
    if not lines:
        return np.zeros(turns.size)
    if even:
        return _even_waves(turns, _table(lines))
    orders, sizes, phases = _table(lines)
    parts, chunk = [], max(CACHED_NUMBERS // orders.size, 256)
    sizes, lags = sizes.astype(np.float32), phases[:, None].astype(np.float32)
    for start in range(0, turns.size, chunk):
        angles = phase_table(orders, turns[start : start + chunk])
        angles -= lags
        parts.append(sizes @ np.cos(angles, out=angles))
    return np.concatenate(parts, dtype=float)


def _waves_and_ahead(at: Array, parts: int, table: Array, step: float, even: bool) -> Array:
    """Two rows: the waves at these points and a step on. The points come in groups of `parts`, each evenly spaced."""
    orders, sizes, phases = table
    if not orders.size:
        return np.zeros((2, at.size))
    if even:
        return _even_waves(at, table, np.array([[0], [step]]))
    phasors = sizes * np.exp(1j * (phases - TURN * np.outer([0, step], orders)))
    weights, groups = phasors.astype(np.complex64).view(np.float32).T, at.reshape(-1, parts)
    found, chunk = np.empty((2, *groups.shape)), max(CACHED_NUMBERS // 2 // orders.size, 256)
    for start in range(0, len(groups), chunk):
        rows = slice(start, start + chunk)
        turning = _on_circle(phase_table(groups[rows, 0], orders))
        # Within a group each wave turns by one angle from point to point, and a product is quicker than a cosine.
        by = _on_circle(phase_table(groups[rows, 1] - groups[rows, 0], orders)) if parts > 1 else 1
        for part in range(parts):
            found[:, rows, part] = (turning.view(np.float32) @ weights).T
            turning *= by
    return found.reshape(2, -1)


def _on_circle(angles: np.ndarray) -> np.ndarray:
    points = np.empty(angles.shape, np.complex64)
    points.real, points.imag = np.cos(angles), np.sin(angles)
    return points


def _divided(turns: Array, usual: float, parts: int) -> Array:
    """Each step but a gap in so many parts."""
    steps = np.diff(turns, append=turns[-1] + usual)
    return (turns + np.outer(np.arange(parts) / parts, steps * (steps < GAP_STEPS * usual))).T.ravel()


def shape_of(turns: Array, rest: Array, lines: Sequence[FoundLine], cover: Coverage, step: float, even: bool) -> Shape:
    """The lines plus the `rest`, finely enough to show every crest. `step` is that of the local error."""
    usual, flat = 1 / cover.points_per_turn, float(np.ptp(rest)) == 0
    if turns.size > MOST_POINTS:
        rest, ahead = rest + waves(turns, lines, even) if lines else rest, np.empty(turns.size)
        for part in in_pieces(turns.size):
            near = slice(part.start, int(np.searchsorted(turns, turns[part.stop - 1] + step)) + 2)
            ahead[part] = np.interp(turns[part] + step, turns[near], rest[near])
        return Shape(turns, rest, ahead, cover)
    orders, sizes, _ = table = _table(lines)
    sags, parts = (np.pi * usual * orders) ** 2 / 2, 1 if flat else math.ceil(6 * usual / step - 0.01)
    for weights, within in zip((sizes, sizes * np.abs(np.sin(np.pi * step * orders))), CRESTS_WITHIN, strict=True):
        parts = max(parts, math.ceil(math.sqrt(weights.dot(sags) / (within * sum(weights.tolist()) + 1e-300))))
    parts = min(parts, MOST_PARTS, MOST_POINTS // turns.size)
    stride = parts if sizes.dot(sags) < MEANS_WITHIN * sum(sizes.tolist()) or not lines else 1
    at = _divided(turns, usual, parts)
    here, ahead = both = _waves_and_ahead(at, parts, table, step, even)
    both += rest[0] if flat else between_samples(turns, rest, usual, np.array([at, at + step]))
    # A step that ends beyond the record was not measured.
    beyond = int(at.searchsorted(turns[-1] - step * (1 - 1e-6)))
    ahead[beyond:] = here[beyond:]
    return Shape(at, here, ahead, replace(cover, points_per_turn=cover.points_per_turn * parts), even, stride, parts)


def less_lines(shape: Shape, lines: Sequence[FoundLine], pulses: Sequence[tuple[Array, Array]], step: float) -> Shape:
    """Without these lines and pulses. That is only an estimate, so the start of a long record will do."""
    at = shape.turns[: max(MOST_POINTS, int(1.01 * shape.cover.points_per_turn))]
    both, measured = _waves_and_ahead(at, shape.parts, _table(lines), step, shape.even), shape.error[: at.size]
    for one in pulses:
        both += np.interp([at, at + step], *one)
    here, ahead = np.subtract(measured, both[0], out=both[0]), np.subtract(shape.ahead[: at.size], both[1], out=both[1])
    np.copyto(ahead, here, where=shape.ahead[: at.size] == measured)
    cover = shape.cover if at.size == shape.turns.size else replace(shape.cover, turns=float(at[-1] - at[0]))
    return Shape(at, here, ahead, cover, shape.even, shape.stride, shape.parts)


def largest_line_left(trace: Trace) -> tuple[float, float]:
    """The order and amplitude of the highest peak in what the fitted lines leave of a curve."""
    left = trace.error - waves(trace.turns, [*trace.lines, *trace.crowded], is_even(trace.turns))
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
