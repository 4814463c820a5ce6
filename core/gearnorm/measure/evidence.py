"""What a test shows, before any limit is applied."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Any, Literal

from gearnorm.base.document import Chart, Grid
from gearnorm.measure.measurand import Measurand
from gearnorm.reading.options import LayoutStatus


@dataclass(frozen=True)
class Doubt:
    """For this reason the truth may be `more` above a value, or `less` below it. The reason names the cure.

    A doubt that `adds` has a cause of its own, which may act together with all others. Of those that do not, such as
    one for each of several loops, only the widest counts. Without `less`, the value is a lower bound. An infinite
    `more` allows no pass against any limit, be it an upper or a lower one. Where `more` is only a rough bound, `closer`
    works it out.
    """

    more: float
    reason: str
    less: float | None = None
    closer: "Callable[[], Doubt] | None" = None
    adds: bool = False

    def times(self, factor: float) -> "Doubt":
        closer = self.closer
        return Doubt(
            self.more * factor,
            self.reason,
            self.less and self.less * factor,
            (lambda: closer().times(factor)) if closer else None,
            self.adds,
        )


@dataclass(frozen=True)
class End:
    """One end of an interval, which is infinite where nothing establishes it.

    `reason` is that of the largest doubt on this side. If that doubt is `one_sided`, the estimate is a lower bound.
    """

    value: float
    reason: str | None = None
    one_sided: bool = False


@dataclass(frozen=True)
class Interval:
    """Where the truth lies, by what the record establishes. The stand's uncertainty is not in it."""

    least: End
    most: End


def _end(value: float, sign: int, terms: Sequence[tuple[float, Doubt]]) -> End:
    """The value moved up or down by the widest term, and by all that add. They are bounds, so they add as they are."""
    terms = [(math.inf if math.isnan(size) else size, doubt) for size, doubt in terms if not size <= 0]
    if not terms:
        return End(value)
    _, largest = max(terms, key=lambda term: term[0])
    widest = max((size for size, doubt in terms if not doubt.adds), default=0)
    added = sum(size for size, doubt in terms if doubt.adds)
    return End(value + sign * (widest + added), largest.reason, one_sided=largest.less is None)


@dataclass(frozen=True)
class Estimate:
    """A measurand's value in its base unit, or the reason why there is none.

    With `bound`, the truth is only known to be at least, or at most, the value; `reason` then says why. A value that
    is `unsure` may be out either way, too far for a verdict. `proof` is a lower bound that is worth showing only where
    it fails a limit; the stand's uncertainty counts `gain` times in it. `line` says which line gave the value.
    `interval` puts the bound and the doubts together. Where the value is the worst of several loops or places,
    `other_end` is that of the one furthest from it, which a limit on the other side binds.

    `conditions` are the ``speed_rpm``, ``load_nm`` and ``temperature_c`` at which the record shows this value.
    `definition` says how it was taken, where that is closer than its measurand's. With `is_length`, the value of a
    measurand that is `or_length` is in µm.
    """

    value: float | None = None
    reason: str | None = None
    bound: Literal["at_least", "at_most"] | None = None
    direction: str | None = None
    standard_error: float | None = None
    unsure: bool = False
    doubts: Sequence[Doubt] = ()
    proof: "Estimate | None" = None
    gain: float = 1
    line: tuple[float, str] | None = None
    other_end: "Estimate | None" = field(default=None, kw_only=True)
    conditions: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    definition: str | None = field(default=None, kw_only=True)
    is_length: bool = field(default=False, kw_only=True)

    def interval(self, lower_is_worse: bool = False) -> Interval:
        """From the value less its doubts to the value plus them. It is all that the judge needs to know of the record.

        A doubt with an infinite `more` opens the end at which the unit is worse. That is the lower end of a figure
        that is held to a least, such as a stiffness.

        >>> found = Estimate(10, doubts=[Doubt(2, "noise", 2), Doubt(3, "drift", 0, adds=True)]).interval()
        >>> found.least.value, found.most.value, found.most.reason
        (8, 15, 'drift')
        """
        open_below, open_above = End(-math.inf, self.reason), End(math.inf, self.reason)
        if self.value is None or self.unsure or not math.isfinite(self.value):
            return Interval(open_below, open_above)
        below, above = [], []
        for doubt in (replace(one.closer(), adds=one.adds) if one.closer else one for one in self.doubts):
            if lower_is_worse and doubt.more == math.inf:
                below.append((math.inf, doubt))
            else:
                below.append((doubt.less or 0, doubt))
                above.append((doubt.more, doubt))
        return Interval(
            least=open_below if self.bound == "at_most" else _end(self.value, -1, below),
            most=open_above if self.bound == "at_least" else _end(self.value, +1, above),
        )

    def times(self, factor: float) -> "Estimate":
        """The same in another unit."""
        return replace(
            self,
            value=self.value and self.value * factor,
            standard_error=self.standard_error and self.standard_error * factor,
            doubts=[doubt.times(factor) for doubt in self.doubts],
            proof=self.proof and self.proof.times(factor),
            other_end=self.other_end and self.other_end.times(factor),
        )


@dataclass(frozen=True)
class Suspect:
    """A part with its lines' orders and amplitudes, strongest first. `without` gives the values that would be left."""

    part: str
    cause: str
    lines: Sequence[tuple[float, float]]
    without: Callable[[], Mapping[str | Fraction, float]]


@dataclass(frozen=True, eq=False)
class JudgedCurve:
    """One pass as it was judged: arrays of error, in radians, against rising output turns.

    `points_per_turn` are those that were recorded.
    """

    label: str
    turns: Any
    error: Any
    points_per_turn: float


@dataclass(frozen=True, eq=False)
class Evidence:
    """`estimates` are by measurand id, or by order for a line, and `lacking` is the reason for any other.

    `doubts` concern them all, and add to each one's own.
    `departures` are what was done to the record beyond the usual method. `facts`, `grids`
    and `charts` go into the report. `form` tells apart the inputs of one test kind, such as a curve and a spectrum.
    The measurands that are `listed` by id are shown even without a limit. `unused` is what the file held besides.
    `layout` says whether that of the file was confirmed. `recorded` has the fields of the kind's `record_model`.
    `conditions` are those that the whole record shows, by the keys that a limit's ``at`` has.
    `particulars` are those of its header, such as the date of the test, by the keys of a report's details.
    """

    estimates: Mapping[str | Fraction, Estimate] = field(default_factory=dict)
    notes: Sequence[str] = ()
    doubts: Sequence[Doubt] = ()
    departures: Sequence[str] = ()
    facts: Sequence[tuple[str, str]] = ()
    grids: Sequence[Grid] = ()
    charts: Sequence[Chart] = ()
    form: str = ""
    lacking: str = "the test does not show it"
    listed: Sequence[str] = ()
    unused: Sequence[str] = ()
    layout: LayoutStatus | None = field(default=None, kw_only=True)
    recorded: Mapping[str, Any] = field(default_factory=dict, kw_only=True)
    conditions: Mapping[str, float] = field(default_factory=dict, kw_only=True)
    particulars: Mapping[str, str] = field(default_factory=dict, kw_only=True)

    def estimate(self, measurand: Measurand) -> Estimate | None:
        """How large this measurand is, or None if this kind of input says nothing of it."""
        return self.estimates.get(measurand.name)

    def curves(self) -> Sequence[JudgedCurve]:
        """The error curves, for a standard that takes measurands of its own from them."""
        return ()

    def directions_held(self) -> set[str]:
        """The directions of motion that the record holds, named alike in all records of its kind."""
        return set()

    def suspects(self) -> Iterable[Suspect]:
        """The parts that the error can be laid to, the one with the strongest line first."""
        return ()

    def record(self) -> dict[str, Any]:
        """The fields of the kind's `record_model`, which a result keeps."""
        return dict(self.recorded)
