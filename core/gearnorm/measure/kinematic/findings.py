"""What an analysis finds in a measurement, before any limit is applied. Angles and errors are in radians."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

import numpy as np

from gearnorm.base.arrays import Array
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.events import Event, Nick
from gearnorm.signal.coverage import Coverage
from gearnorm.signal.lines import Lines
from gearnorm.signal.reconstruction import DenseCurve

UNEXPLAINED = "unexplained"

# A strong line has this share of the largest line's amplitude.
STRONG_SHARE = 0.02

# An estimate is known by its measurand's id, or by its order if it is a line's.
Name = str | Fraction


@dataclass(frozen=True)
class FoundLine:
    """In a curve it is amplitude × cos(2π × order × turns + phase). A line of a spectrum has no phase."""

    order: float
    amplitude: float
    cause: str
    direction: str | None = None
    phase: float | None = None
    standard_error: float = 0.0


def strong_lines(lines: Sequence[FoundLine], share: float = STRONG_SHARE) -> list[FoundLine]:
    least = share * max((line.amplitude for line in lines), default=0)
    return [line for line in lines if line.amplitude >= least]


def as_arrays(lines: Sequence[FoundLine]) -> Lines:
    """A curve's lines in the form in which they can be summed."""
    return Lines(
        orders=np.array([line.order for line in lines]),
        amplitudes=np.array([line.amplitude for line in lines]),
        phases=np.array([line.phase or 0 for line in lines], dtype=float),
    )


@dataclass(frozen=True, eq=False, kw_only=True)
class DirectionFindings:
    """One direction of one run. `error` is about its mean, against rising nominal output `turns`.

    - `lines`: those that the record shows. `unresolved` ones were fitted too, but cannot be told from their neighbours.
    - `curves`: each pass less its noise, which the figures were taken from.
    - `noise`: the deviation of the white noise. `drift`: the stand's, in one turn.
    - `has_slow_lines`: the drive has a line of under a cycle in the record, which a drift cannot be told from.
    - `hidden_line`: the amplitude that a line too close to the low orders to be resolved may have.
    - `doubts`: those of figures that are taken from all directions together, by name.
    """

    direction: str
    rises: bool  # the output moved towards greater angles, whereas forward is only the file's first way
    run: int | None
    turns: Array
    error: Array
    coverage: Coverage
    values: Mapping[Name, Estimate]
    lines: Sequence[FoundLine]
    unresolved: Sequence[FoundLine]
    nicks: Sequence[Nick]
    curves: Sequence[DenseCurve]
    noise: float
    drift: float
    has_slow_lines: bool
    hidden_line: float
    doubts: Sequence[tuple[Name, Doubt]]
    notes: Sequence[str]


@dataclass(frozen=True, eq=False)
class Findings:
    """`values` and `lines` are the worst of all `directions`. A doubt under the name None concerns every value.

    `unlisted` is the most that a spectrum holds beyond its `lines`, where that is known. An angle from a number of
    revolutions or from a speed `was_typed`.
    """

    kind: Literal["curve", "spectrum", "values"]
    values: Mapping[Name, Estimate]
    lines: Sequence[FoundLine] = ()
    notes: Sequence[str] = ()
    events: Sequence[Event] = ()
    directions: Sequence[DirectionFindings] = ()
    motion: Mapping[str, float] = field(default_factory=dict)
    doubts: Sequence[tuple[Name | None, Doubt]] = ()
    unlisted: float | None = None
    angle_was_typed: bool = False

    @property
    def nicks(self) -> list[Nick]:
        return [nick for direction in self.directions for nick in direction.nicks]
