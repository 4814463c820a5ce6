"""What an analysis finds in a measurement, before any limit is applied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from gearnorm.base.arrays import Array
from gearnorm.measure.evidence import Doubt, Estimate
from gearnorm.measure.kinematic.analyse.nicks import Nick
from gearnorm.measure.kinematic.events import Event
from gearnorm.signal.coverage import Coverage

UNEXPLAINED = "unexplained"


@dataclass(frozen=True)
class FoundLine:
    """In a curve it is amplitude × cos(2π × order × turns − phase). `error` is the standard error."""

    order: float
    amplitude: float
    cause: str
    direction: str | None = None
    phase: float = 0.0
    error: float = 0.0


@dataclass(frozen=True, eq=False)
class Shape:
    """One pass less its noise, at points close enough to show its crests. `ahead` is the error one local step on.

    Every `stride`-th point is enough for a mean. Each step between two samples is in `parts` even ones.
    """

    turns: Array
    error: Array
    ahead: Array
    cover: Coverage
    even: bool = False
    stride: int = 1
    parts: int = 1


@dataclass(frozen=True, eq=False)
class Trace:
    """One direction of a curve as it was judged: error about its mean, against nominal output turns.

    `noise` is the deviation of its white noise, `drift` the stand's in one turn, and `hidden` the amplitude that a line
    too close to the low orders to be resolved may have.
    """

    direction: str
    turns: Array
    error: Array
    values: Mapping[str | Fraction, Estimate]
    lines: Sequence[FoundLine]
    cover: Coverage
    shapes: Sequence[Shape]
    run: int | None = None
    noise: float = 0
    drift: float = 0
    hidden: float = 0
    nicks: Sequence[Nick] = ()
    crowded: Sequence[FoundLine] = ()


@dataclass(frozen=True, eq=False)
class Findings:
    """`values` is keyed by indicator id, or by order for a line. A doubt under None concerns them all.

    `unlisted` is the most that a spectrum holds beyond its `lines`, where that is known. An angle from a number of
    revolutions or from a speed `was_typed`.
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
    angle_was_typed: bool = False
