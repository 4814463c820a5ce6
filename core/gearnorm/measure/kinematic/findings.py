"""What an analysis finds in a measurement, before any limit is applied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from gearnorm.base.arrays import Array
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.coverage import Coverage
from gearnorm.measure.kinematic.events import Event

UNEXPLAINED = "unexplained"


@dataclass(frozen=True)
class FoundLine:
    """In a curve it is amplitude × cos(2π × order × turns − phase)."""

    order: float
    amplitude: float
    cause: str
    direction: str | None = None
    phase: float = 0.0


@dataclass(frozen=True, eq=False)
class Trace:
    """One direction of a curve as it was judged: error about its mean, against nominal output turns."""

    direction: str
    turns: Array
    error: Array
    values: Mapping[str | Fraction, Estimate]
    lines: Sequence[FoundLine]
    cover: Coverage
    passes: Sequence[tuple[Array, Array]]
    run: int | None = None


@dataclass(frozen=True, eq=False)
class Findings:
    """`values` is keyed by indicator id, or by order for a line. A doubt under None concerns them all.

    `unlisted` is the most that a spectrum holds beyond its `lines`, where that is known.
    """

    kind: Literal["curve", "spectrum", "values"]
    values: Mapping[str | Fraction, Estimate]
    lines: Sequence[FoundLine] = ()
    notes: Sequence[str] = ()
    events: Sequence[Event] = ()
    traces: Sequence[Trace] = ()
    motion: Mapping[str, float] = field(default_factory=dict)
    doubts: Sequence[tuple[str | Fraction | None, Doubt]] = ()
    unlisted: float | None = None
