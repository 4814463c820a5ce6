"""What an analysis finds in a measurement, before any limit is applied."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal

from gearnorm.base.arrays import Array
from gearnorm.measure.kinematic.coverage import Coverage
from gearnorm.measure.kinematic.curve import Event

UNEXPLAINED = "unexplained"


@dataclass(frozen=True)
class Finding:
    """An indicator's value in its base unit, or the reason why there is none.

    With `bound`, the truth is only known to be at least, or at most, the value; `reason` then says why. A value that
    is `unsure` may be out either way, too far for a verdict.
    """

    value: float | None = None
    reason: str | None = None
    bound: Literal["at_least", "at_most"] | None = None
    direction: str | None = None
    standard_error: float | None = None
    unsure: bool = False


@dataclass(frozen=True)
class Doubt:
    """The truth may be `more` than a finding's value, for this reason. With `less`, the value is no lower bound."""

    more: float
    reason: str
    less: float | None = None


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
    values: Mapping[str | Fraction, Finding]
    lines: Sequence[FoundLine]
    cover: Coverage
    passes: Sequence[tuple[Array, Array]]
    run: int | None = None


@dataclass(frozen=True, eq=False)
class Findings:
    """`values` is keyed by indicator id, or by order for a line. A doubt under None concerns them all."""

    kind: Literal["curve", "spectrum", "values"]
    values: Mapping[str | Fraction, Finding]
    lines: Sequence[FoundLine] = ()
    notes: Sequence[str] = ()
    events: Sequence[Event] = ()
    traces: Sequence[Trace] = ()
    motion: Mapping[str, float] = field(default_factory=dict)
    doubts: Sequence[tuple[str | Fraction | None, Doubt]] = ()
