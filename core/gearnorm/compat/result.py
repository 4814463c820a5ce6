"""What ``check`` gives: an assessment of one kinematic test by one standard, laid flat."""

from typing import Any, ClassVar, Literal

from pydantic import Field

from gearnorm.base.document import Document
from gearnorm.base.models import Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.conformity.assessment import Assessment, Judged, SavedPage, StandardRecord, TestRecord
from gearnorm.conformity.diagnosis import Blame
from gearnorm.measure.kinematic.kind import Kinematic
from gearnorm.measure.kinematic.records import Direction, RecordEvent, ResultLine, WheelCurve

# The fields of a Result that hold those of its assessment, its standard and its test.
_SHARED = (*Judged.model_fields, "ratio", "ratio_exact", "design_size_mm")
_OF_STANDARD = {
    key: {"id": "standard"}.get(
        key, f"standard_{key}" if key in ("title", "checksum", "source", "chosen", "notes") else key
    )
    for key in StandardRecord.model_fields
    if key != "graded"
}
_OF_TEST = {
    key: {"form": "input_kind"}.get(key, key)
    for key in TestRecord.model_fields
    if key not in ("kind", "title", "missing")
}


class Result(Judged, InNotebook):
    """Its fields are the JSON's keys. `standard_notes` are the notes that concern a standard which was not chosen."""

    kind: ClassVar[str] = "result"

    standard: str
    standard_title: str
    standard_checksum: str
    standard_source: str
    standard_chosen: bool = True
    standard_notes: list[Prose] = Field(default_factory=list)
    ratio: int | float
    ratio_exact: str
    level: str | None
    design_size_mm: float
    size_interval: int | None
    grade_required: int | str | None
    grade_achieved: int | str | None
    grade_equivalent: float | None
    group_grades: dict[str, int | None]
    grades: list[int]
    extrapolated_grades: list[int]
    file: str | None
    input_kind: Literal["curve", "spectrum", "values"]
    speed_rpm: float | None
    load_nm: float | None
    stand: str | None
    rule: Literal["simple", "guarded"]
    guard_band: float
    diagnosis: list[Blame]
    lines: list[ResultLine]
    lost_motion: float | None
    departures: list[Prose]
    unused: list[Prose] = Field(default_factory=list)
    page: SavedPage | None = None
    motion: dict[str, float]
    events: list[RecordEvent]
    directions: list[Direction]
    wheels: list[WheelCurve]

    @classmethod
    def of(cls, assessment: Assessment) -> "Result":
        [standard], [test] = assessment.standards, assessment.tests
        lost = (i.value for i in assessment.indicators if (i.test, i.id) == (test.kind, "lost_motion"))
        return cls(
            **{key: getattr(assessment, key) for key in _SHARED},
            **{flat: getattr(standard, key) for key, flat in _OF_STANDARD.items()},
            **{flat: getattr(test, key) for key, flat in _OF_TEST.items()},
            lost_motion=next(lost, None),
        )

    @property
    def assessment(self) -> Assessment:
        standard: dict[str, Any] = {key: getattr(self, flat) for key, flat in _OF_STANDARD.items()}
        test: dict[str, Any] = {key: getattr(self, flat) for key, flat in _OF_TEST.items()}
        return Assessment(
            **{key: getattr(self, key) for key in _SHARED},
            standards=[StandardRecord(graded=bool(self.grades), **standard)],
            tests=[TestRecord(kind=Kinematic.name, title=Kinematic.title, **test)],
        )

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump()

    def document(self) -> Document:
        return self.assessment.document()
