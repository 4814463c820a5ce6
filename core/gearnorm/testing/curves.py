"""Simulated error curves whose harmonics are known exactly."""

import io
import math
from collections.abc import Mapping
from fractions import Fraction
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.output import PathLike, write_files
from gearnorm.drive.drive import Drive, DriveLike, load_drive

Columns = Mapping[str, NDArray[np.float64]]
MAX_POINTS = 20_000_000


def synthetic_curve(
    drive: DriveLike,
    amplitudes_arcmin: Mapping[str | float | Fraction, float],
    *,
    revolutions: float = 4,
    points_per_revolution: int | None = None,
    noise_arcmin: float = 0,
    seed: int = 0,
) -> Columns:
    """Columns for `gearnorm.check`: a cosine of random phase for each slot (``"Az"``) or order that is named.

    By default there are enough points for the drive's highest line, and 1000 a revolution at least.
    """
    loaded = load_drive(drive)
    waves = [(order, size) for name, size in amplitudes_arcmin.items() for order in _orders(loaded, name)]
    if not all(0 <= figure < math.inf for figure in (noise_arcmin, *amplitudes_arcmin.values())):
        raise InputError("the amplitudes and the noise must be finite, and not negative.")
    highest = max([float(loaded.lines[-1].order), *(order for order, _ in waves)])
    points = max(1000, math.ceil(3 * highest)) if points_per_revolution is None else points_per_revolution
    if not (points > 0 and 2 <= revolutions * points <= MAX_POINTS):
        raise InputError(f"a curve must have 2 to {MAX_POINTS:,} points. Change the revolutions or the points in each.")
    turns = np.arange(round(revolutions * points)) / points
    random = np.random.default_rng(seed)
    error = np.zeros(turns.size)
    for order, size in waves:
        error += size * np.cos(2 * np.pi * (order * turns + random.uniform()))
    return {"output angle [deg]": 360 * turns, "error [arcmin]": error + random.normal(0, noise_arcmin, turns.size)}


def _orders(drive: Drive, name: str | float | Fraction) -> list[float]:
    if not isinstance(name, str):
        if not 0 < name < math.inf:
            raise InputError(f"an order must be positive and finite, not {name}.")
        return [float(name)]
    if orders := [float(line.order) for line in drive.lines if name in line.slots]:
        return orders
    slots = dict.fromkeys(slot for line in drive.lines for slot in line.slots)
    raise InputError(f"this drive has no slot {quoted(name)}. {suggest(name, slots)}")


def write_curve(path: PathLike, columns: Columns) -> None:
    """Save a curve as CSV, marked as simulated."""
    text = io.BytesIO()
    header = f"# SIMULATED, not measured\n{','.join(columns)}"
    np.savetxt(text, np.column_stack(list(columns.values())), "%.12g", ",", header=header, comments="")
    write_files({Path(path): text.getvalue()})
