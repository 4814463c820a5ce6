"""The one record of a check, from which every output is rendered. Its fields are the JSON's keys."""

from typing import Any, ClassVar, Literal

from pydantic import Field

from gearnorm.base.document import Document
from gearnorm.base.models import Format, Model
from gearnorm.conformity.details import Details

Verdict = Literal["pass", "fail", "undecided"]
IndicatorVerdict = Literal["pass", "fail", "conditional_pass", "conditional_fail", "not_assessed", "advisory"]

EXIT_CODES = {None: 0, "pass": 0, "fail": 1, "undecided": 3}


def plain_order(order: float) -> int | float:
    return int(order) if order.is_integer() else order


class Indicator(Model):
    """`required` says that this kind of input must show it. With `bound`, the value is only a bound."""

    id: str
    title: str
    order: int | float | None = None
    value: float | None = None
    limit: float | None = None
    lower_limit: float | None = None
    unit: str
    grade: int | None = None
    grade_required: int | None = None
    grade_equivalent: float | None = None
    verdict: IndicatorVerdict | None = None
    margin: float | None = None
    uncertainty: float | None = None
    probability: float | None = None
    clause: str | None = None
    cause: str | None = None
    group: str | None = None
    graded: bool = False
    required: bool = False
    extrapolated: bool = False
    bound: Literal["at_least", "at_most"] | None = None
    reason: str | None = None
    direction: str | None = None
    standard_error: float | None = None
    working: str | None = None

    @property
    def share_of_limit(self) -> float | None:
        return None if self.value is None or not self.limit else self.value / self.limit


class ResultLine(Model):
    """`candidates` are what an unexplained line might be."""

    order: int | float
    amplitude: float
    unit: str
    cause: str
    direction: str | None = None
    candidates: tuple[str, ...] = ()


class Blame(Model):
    """A part, its lines from the strongest down, and the drive as it would be without them."""

    part: str
    cause: str
    orders: list[int | float]
    amplitude: float
    kinematic_error_without: float | None
    kinematic_error_grade_without: int | None
    grade_without: int | None
    grade_equivalent_without: float | None


class WheelCurve(Model):
    """The error at the output, evenly over one turn of a wheel that turns `order` times per output turn."""

    part: str
    direction: str
    order: int | float
    turns_averaged: int
    peak_to_peak: float
    error: list[float] = Field(repr=False)
    run: int | None = None


class InputFile(Model):
    role: Literal["drive", "standard", "stand", "stand curve", "details", "manifest", "measurement"]
    name: str
    sha256: str


class Direction(Model):
    """One direction of a curve. For drawing, a long curve is thinned to the highs and lows of short stretches."""

    direction: str
    turns: float
    points: int
    kinematic_error: float | None
    lines: list[ResultLine]
    angle_deg: list[float] = Field(repr=False)
    error: list[float] = Field(repr=False)
    run: int | None = None  # its number, where a file holds several

    @property
    def label(self) -> str:
        return f"run {self.run}, {self.direction}" if self.run else self.direction


class RecordEvent(Model):
    kind: str
    where: str
    action: str
    angle_deg: float | None = None
    time_s: float | None = None
    count: int = 1


class Result(Model):
    """Angles are in `unit`. The verdict is None when no grade and no limit was asked for."""

    kind: ClassVar[str] = "result"

    format: Format = 1
    verdict: Verdict | None
    summary: str
    coverage: str | None
    decided_by: list[str]
    test: dict[str, int] | None
    standard: str
    standard_title: str
    standard_checksum: str
    standard_source: str
    name: str
    stages: list[dict[str, Any]]
    ratio: int | float
    ratio_exact: str
    level: str
    design_size_mm: float
    size_interval: int
    grade_required: int | str | None
    grade_achieved: int | None
    grade_equivalent: float | None
    group_grades: dict[str, int | None]
    grades: list[int]
    extrapolated_grades: list[int]
    unit: str
    file: str | None
    input_kind: Literal["curve", "spectrum", "values"]
    speed_rpm: float | None
    load_nm: float | None
    stand: str | None
    rule: Literal["simple", "guarded"]
    guard_band: float
    report: Details
    inputs: list[InputFile]
    versions: dict[str, str]
    indicators: list[Indicator]
    diagnosis: list[Blame]
    lines: list[ResultLine]
    lost_motion: float | None
    departures: list[str]
    motion: dict[str, float]
    events: list[RecordEvent]
    notes: list[str]
    directions: list[Direction]
    wheels: list[WheelCurve]
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.verdict]

    def indicator(self, key: str | float) -> Indicator:
        """The first indicator with this id, or the one at this order."""
        for indicator in self.indicators:
            if indicator.id == key or (not isinstance(key, str) and abs((indicator.order or 0) - key) < 1e-6):
                return indicator
        raise KeyError(key)

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json")

    def document(self) -> Document:
        from gearnorm.pages.assessment import result_document

        return result_document(self)
