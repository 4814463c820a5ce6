"""Read a column of torque, and say what it shows of its sensor."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from gearnorm import Columns, InputError, Option, say
from gearnorm.signal import white_noise_deviation
from gearnorm_torque.options import NEWTON_METRES

Array = NDArray[np.float64]

# An interval reaches this many standard errors each way.
SIGMAS = 3
# The step of a column is taken from about this many of its rows.
SAMPLED_ROWS = 20_000
# A column has a step only if it takes each value this many times, on average.
REPEATS_FROM = 2
# A gap between a column's only two values need not be its step, from this share of the greater.
FAR_APART = 0.1
ROUND_STEPS = np.outer(0.1 ** np.arange(6), [5, 2, 1]).ravel()
# Noise under this share of a column's range is the rounding of arithmetic.
NO_NOISE = 1e-9

NEVER_CHANGES = "{column} never changes; check its sensor, its column and its digits"
CLIPPED = "{column} stays at its greatest value, as at the end of a sensor's range; use a wider range"
STUCK = "{column} keeps reading {torque:.3g} N·m, as if it had stopped or reached the end of its range; check it"
NOT_TARED = (
    "{column} reads {torque:.2g} N·m at rest, and the verdict depends on its zero; tare it, or state what it reads "
    "without load with {zero}"
)


@dataclass(frozen=True, eq=False)
class Torque:
    """A column in N·m, less any zero that was stated, with its `step` and the deviation of its white `noise`."""

    role: str
    label: str
    values: Array
    step: float
    noise: float
    zero_is_stated: bool

    @classmethod
    def of(cls, role: str, columns: Columns, values: Array, options: Any) -> "Torque":
        zero_nm = getattr(options, f"{role}_zero_nm")
        return cls(
            role=role,
            label=columns.recording.label(columns[role].index),
            values=values - zero_nm if zero_nm else values,
            step=step_of(values),
            noise=white_noise_deviation(values),
            zero_is_stated=zero_nm is not None,
        )

    @cached_property
    def extremes(self) -> tuple[float, float]:
        return float(self.values.min()), float(self.values.max())

    @property
    def longest_dwell(self) -> slice:
        """The longest run of rows with one value. It is empty unless it ends the log, or noise would have broken it."""
        changes = np.flatnonzero(np.diff(self.values)) + 1
        edges = np.concatenate([[0], changes, [self.values.size]])
        longest = int(np.argmax(np.diff(edges)))
        rows = slice(int(edges[longest]), int(edges[longest + 1]))
        has_noise = white_noise_deviation(np.delete(self.values, rows)) > max(self.step, NO_NOISE * np.ptp(self.values))
        return rows if has_noise or rows.stop == self.values.size else slice(0, 0)

    def not_tared(self, at_rest_nm: float) -> str:
        return say(NOT_TARED, column=self.label, torque=at_rest_nm, zero=Option(f"{self.role}_zero_nm", "NM"))


def step_of(values: Array) -> float:
    """The step in which a column was saved. It is 0 where the readings are too fine, or too few, to show one."""
    sample = values[:: 1 + values.size // SAMPLED_ROWS]
    distinct = np.unique(sample)
    if distinct.size < 2 or sample.size < REPEATS_FROM * distinct.size:
        return 0.0
    smallest = float(np.diff(distinct).min())
    if distinct.size > 2 or smallest < FAR_APART * np.abs(distinct).max():
        return smallest
    # Rest and one level, as of a torque that was commanded, show only the roundest step that both are multiples of.
    steps = 10.0 ** np.floor(np.log10(smallest)) * ROUND_STEPS
    return next(
        (float(step) for step in steps if np.allclose(distinct / step, np.round(distinct / step), 0, 1e-6)), 0.0
    )


def refuse_unplaced_torque(columns: Columns) -> None:
    """A torque whose header names neither shaft could be either's, and the two differ by the ratio."""
    recording = columns.recording
    placed = {index for role in ("input_torque", "output_torque") for index in columns.candidates(role)}
    for index in range(len(recording.channels)):
        header = Columns(recording, {"any": str(index + 1)}).typed["any"].header
        is_torque = header.unit in NEWTON_METRES or ("torque" in header.meanings and not header.unit_text)
        is_left_out = recording.account.ignores(str(index + 1), recording.channels[index].name, header.label)
        if is_torque and index not in placed and not is_left_out and not header.meanings & {"target", "derived"}:
            raise InputError(
                "{column} does not say which shaft its torque is on. Name it with {input} or {output}, or leave it out "
                "with {ignore}.",
                column=recording.label(index),
                input=Option("input_torque"),
                output=Option("output_torque"),
                ignore=Option("ignore"),
            )
