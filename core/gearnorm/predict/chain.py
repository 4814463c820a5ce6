"""Stages in series: from the values of part errors to the lines of the drive's error curve."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnorm.drive.drive import Drive
from gearnorm.predict.distributions import Tolerance
from gearnorm.predict.model import Floats
from gearnorm.predict.stage_errors import StageSource

Complexes = NDArray[np.complexfloating[Any, Any]]


@dataclass(frozen=True, eq=False)
class Assemblies:
    """One row each. `values` has each error's size · e^(i · phase), in a column for each part that has it.

    `clocks` says how each stage is turned to the next.
    """

    values: Complexes
    clocks: NDArray[np.float32]

    def rows(self, chosen: Any, scale: Floats | float = 1.0) -> "Assemblies":
        """Some of them, with each column multiplied by its `scale`."""
        return Assemblies(self.values[chosen] * np.asarray(scale, np.float32), self.clocks[chosen])


class Chain:
    """A line c at the order k adds Re(c · e^(ikθ)) radians at the output angle θ.

    An earlier stage's orders are multiplied, and its errors divided, by the ratio of the later ones (6.9).
    """

    def __init__(self, drive: Drive, entries: Sequence[StageSource]) -> None:
        self.entries = entries
        self._stages = len(drive.stages)
        # The entry to which each column of the values belongs.
        self.owners = np.repeat(np.arange(len(entries)), [entry.source.parts for entry in entries])
        ratios = [drive.later_ratio(index) for index in range(self._stages)]
        terms = [
            (row, entry.index, order * ratios[entry.index], gain / float(ratios[entry.index]))
            for row, entry in enumerate(entries[n] for n in self.owners.tolist())
            for order, gain in entry.source.effect.items()
        ]
        self.orders = sorted({abs(order) for _, _, order, _ in terms})
        column = {order: n for n, order in enumerate(self.orders)}
        # The lines that each stage makes of the real and the imaginary part of each value.
        gains = np.zeros((self._stages, self.owners.size, 2, len(self.orders)), complex)
        for row, index, order, gain in terms:
            pair = np.array([gain, 1j * gain])
            gains[index, row, :, column[abs(order)]] += pair if order > 0 else pair.conj()
        self._gains = gains.reshape(self._stages, 2 * self.owners.size, len(self.orders))
        self._own_orders = [np.array([o / abs(ratio) for o in self.orders], np.float32) for ratio in ratios]

    def lines(self, values: Complexes) -> Complexes:
        """With every stage at its own zero."""
        return np.asarray(np.ascontiguousarray(values, complex).view(float) @ self._gains.sum(axis=0))

    def assembled(self, assemblies: Assemblies) -> Complexes:
        """In single precision, with each stage turned by its clock."""
        values = assemblies.values.view(np.float32)
        total = np.zeros((len(values), len(self.orders)), np.complex64)
        for index, gains in enumerate(self._gains):
            if not (used := np.flatnonzero(gains.any(axis=0))).size:
                continue
            lines = (values @ np.ascontiguousarray(gains[:, used], np.complex64).view(np.float32)).view(np.complex64)
            if index < self._stages - 1:
                angles = assemblies.clocks[:, index, None] * self._own_orders[index][used]
                lines *= np.stack([np.cos(angles), np.sin(angles)], axis=-1).view(np.complex64)[..., 0]
            total[:, used] += lines
        return total

    def typical(self, tolerances: Sequence[Tolerance]) -> Floats:
        """Roughly each line's root-mean-square amplitude."""
        squares = np.repeat(np.take([tolerance.mean_square for tolerance in tolerances], self.owners), 2)
        return np.asarray(np.sqrt(squares @ np.abs(self._gains.sum(axis=0)) ** 2 / 2))

    def draw(self, tolerances: Sequence[Tolerance], count: int, random: np.random.Generator) -> Assemblies:
        values = np.empty((self.owners.size, count), np.complex64)
        for row, n in zip(values, self.owners.tolist(), strict=True):
            row[:] = draw_parts(self.entries[n], tolerances[n], random, count)
        clocks = 2 * np.pi * random.random((count, self._stages), np.float32)
        return Assemblies(np.ascontiguousarray(values.T), clocks)


def draw_parts(entry: StageSource, tolerance: Tolerance, random: np.random.Generator, shape: Any) -> Complexes:
    sizes = tolerance.draw(random, shape)
    if entry.source.kind == "size":
        return sizes.astype(complex)
    phases = 2 * np.pi * random.random(shape, np.float32)
    return np.asarray(sizes * (np.cos(phases) + 1j * np.sin(phases)))


def batches(count: int, size: int) -> Iterator[slice]:
    return (slice(start, min(start + size, count)) for start in range(0, count, size))


def curve_of(orders: Sequence[Fraction], lines: Complexes, turns: int, points: int) -> Floats:
    """One assembly's error at `points` even steps in each of `turns` output turns."""
    angle = 2 * np.pi * np.arange(turns * points) / points
    curve = np.zeros(angle.size)
    for order, line in zip(orders, lines, strict=True):
        curve += abs(line) * np.cos(float(order) * angle + np.angle(line))
    return curve
