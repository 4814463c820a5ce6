"""What ``check`` gives: an assessment of one kinematic test by one standard, laid flat."""

from collections.abc import Mapping
from typing import Any, ClassVar, Literal, Self

from pydantic import Field, PrivateAttr

from gearnorm.base.document import Document
from gearnorm.base.models import Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.sentences import with_sentences
from gearnorm.conformity.assessment import Assessment, Judged, SavedPage, StandardRecord, TestRecord
from gearnorm.conformity.diagnosis import Blame
from gearnorm.conformity.standards.document_control import DocumentControl
from gearnorm.measure.instruments import Instrument
from gearnorm.measure.kinematic.kind import Kinematic
from gearnorm.measure.kinematic.records import Direction, KinematicRecord, RecordEvent, ResultLine, WheelCurve
from gearnorm.reading.options import LayoutStatus

# The fields that a Result shares with its assessment.
_SHARED = (*Judged.model_fields, "ratio", "ratio_exact", "design_size_mm")
# The fields of its one standard and its one test, each with its name in a Result.
_OF_STANDARD = {key: key for key in StandardRecord.model_fields if key != "graded"} | {
    "id": "standard",
    "title": "standard_title",
    "checksum": "standard_checksum",
    "source": "standard_source",
    "chosen": "standard_chosen",
    "document": "standard_document",
    "notes": "standard_notes",
}
_OF_TEST = {
    key: key
    for key in (*TestRecord.model_fields, *KinematicRecord.model_fields)
    if key not in ("kind", "title", "missing", "record")
} | {"form": "input_kind"}


class Result(Judged, InNotebook):
    """Its fields are the JSON's keys. `standard_notes` are the notes that concern a standard which was not chosen."""

    kind: ClassVar[str] = "result"

    standard: str
    standard_title: str
    standard_checksum: str
    standard_source: str
    standard_chosen: bool = True
    standard_document: DocumentControl | None = None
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
    grade_lacks: list[Prose] = Field(default_factory=list)
    grades: list[int]
    extrapolated_grades: list[int]
    file: str | None
    input_kind: Literal["curve", "spectrum", "values"]
    speed_rpm: float | None
    load_nm: float | None
    temperature_c: float | None = None
    stand: str | None
    instruments: list[Instrument] = Field(default_factory=list)
    rule: Literal["simple", "guarded"]
    guard_band: float
    diagnosis: list[Blame]
    lines: list[ResultLine]
    lost_motion: float | None
    departures: list[Prose]
    unused: list[Prose] = Field(default_factory=list)
    layout: LayoutStatus | None = None
    page: SavedPage | None = None
    motion: dict[str, float]
    events: list[RecordEvent]
    directions: list[Direction]
    wheels: list[WheelCurve]

    _made_from: Assessment | None = PrivateAttr(None)

    @classmethod
    def of(cls, assessment: Assessment) -> "Result":
        [standard] = assessment.standards
        [test] = assessment.tests
        lost_motions = (one.value for one in assessment.indicators if (one.test, one.id) == (test.kind, "lost_motion"))
        result = cls(
            **{key: getattr(assessment, key) for key in _SHARED},
            **{flat: getattr(standard, key) for key, flat in _OF_STANDARD.items()},
            **{flat: getattr(test, key) for key, flat in _OF_TEST.items()},
            lost_motion=next(lost_motions, None),
        )
        result._made_from = assessment
        return result

    @property
    def assessment(self) -> Assessment:
        """The one that this is a view of. That of a saved or an altered Result is built from its fields."""
        if self._made_from is not None:
            return self._made_from
        standard: dict[str, Any] = {key: getattr(self, flat) for key, flat in _OF_STANDARD.items()}
        test: dict[str, Any] = {key: getattr(self, flat) for key, flat in _OF_TEST.items()}
        return Assessment(
            **{key: getattr(self, key) for key in _SHARED},
            standards=[StandardRecord(graded=bool(self.grades), **standard)],
            tests=[TestRecord(kind=Kinematic.name, title=Kinematic.title, **test)],
        )

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        copy = super().model_copy(update=update, deep=deep)
        if update:
            copy._made_from = None
        return copy

    def __eq__(self, other: object) -> bool:
        """By the fields alone, so that a saved Result can equal the one that was saved."""
        return isinstance(other, Result) and dict(self) == dict(other)

    def to_dict(self) -> dict[str, Any]:
        return with_sentences(self.model_dump(), [self])

    def document(self) -> Document:
        return self.assessment.document()
