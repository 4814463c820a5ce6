"""Every indicator of every test against every standard, with one verdict. The fields are the JSON's keys."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import (
    BaseModel,
    Field,
    PlainSerializer,
    SerializationInfo,
    SerializerFunctionWrapHandler,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WrapValidator,
    field_serializer,
    field_validator,
    model_serializer,
)

from gearnorm.base.document import Document, as_data
from gearnorm.base.models import Format, Model, Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import page
from gearnorm.base.registry import installed
from gearnorm.base.sentences import SavedModel, with_sentences
from gearnorm.base.texts import texts_in, with_texts
from gearnorm.compat.kinematic_keys import KinematicKeys
from gearnorm.conformity.details import Details
from gearnorm.conformity.diagnosis import Blame
from gearnorm.conformity.indicator import EXIT_CODES, Indicator, Verdict
from gearnorm.conformity.standards.document_control import DocumentControl
from gearnorm.conformity.traceability import InputFile
from gearnorm.measure.instruments import Instrument
from gearnorm.reading.options import LayoutStatus

# Two orders that differ by less than this are one.
SAME_ORDER = 1e-6


def _kept(value: object, validate: ValidatorFunctionWrapHandler) -> object:
    """Validation makes plain text of a page's sentences, so each is given its template back."""
    if isinstance(value, Document):
        return value
    sentences = {text: text for text in texts_in(value) if type(text) is not str}
    return with_texts(validate(value), lambda text: sentences.get(text, text))


SavedPage = Annotated[Document, WrapValidator(_kept), PlainSerializer(as_data)]


class StandardRecord(Model):
    """One standard and how the unit stands by it. One that was not `chosen` applied only by default.

    `grade_lacks` has the titles of the indicators for want of which no grade is established.
    """

    id: str
    title: str
    checksum: str
    source: str
    graded: bool
    chosen: bool = True
    level: str | None = None
    size_interval: int | None = None
    grade_required: int | str | None = None
    grade_achieved: int | str | None = None
    grade_equivalent: float | None = None
    group_grades: dict[str, int | None] = Field(default_factory=dict)
    grade_lacks: list[Prose] = Field(default_factory=list)
    grades: list[int] = Field(default_factory=list)
    extrapolated_grades: list[int] = Field(default_factory=list)
    notes: list[Prose] = Field(default_factory=list)
    document: DocumentControl | None = None


class TestRecord(KinematicKeys):
    """One test: how it was made, and what it showed beside its indicators. `page` is its part of a report.

    `record` is an instance of its kind's `record_model`. Where a saved result is opened without that kind, it is the
    mapping that was saved.
    """

    __test__ = False  # for pytest, which would collect a class of this name

    kind: str
    title: Prose
    file: str | None = None
    missing: bool = False
    form: str = ""
    stand: str | None = None
    instruments: list[Instrument] = Field(default_factory=list)
    speed_rpm: float | None = None
    load_nm: float | None = None
    temperature_c: float | None = None
    rule: Literal["simple", "guarded"] = "simple"
    guard_band: float = 0
    departures: list[Prose] = Field(default_factory=list)
    unused: list[Prose] = Field(default_factory=list)
    layout: LayoutStatus | None = None
    page: SavedPage | None = None
    diagnosis: list[Blame] = Field(default_factory=list)
    record: Any = None

    @field_validator("record")
    @classmethod
    def _as_its_kind_declares(cls, record: Any, info: ValidationInfo) -> Any:
        if record is None or isinstance(record, BaseModel):
            return record
        if not isinstance(record, dict):
            raise ValueError("it should be a mapping")
        kind = installed().test_kinds.get(info.data.get("kind", ""))
        if kind is None or kind.record_model is None:
            return record
        return kind.record_model.model_validate(record)

    @field_serializer("record")
    def _as_data(self, record: Any, info: SerializationInfo) -> Any:
        return record.model_dump(mode=info.mode, by_alias=True) if isinstance(record, BaseModel) else record


class Judged(SavedModel):
    """What an Assessment and a Result share. Angles are in `unit`. The verdict is None if nothing was asked for."""

    format: Format = 1
    verdict: Verdict | None
    summary: Prose
    coverage: Prose | None
    decided_by: list[str]
    test: dict[str, int] | None
    name: str
    stages: list[dict[str, Any]]
    unit: str
    report: Details
    inputs: list[InputFile]
    versions: dict[str, str]
    indicators: list[Indicator]
    notes: list[Prose]
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    @property
    def exit_code(self) -> int:
        return EXIT_CODES[self.verdict]

    def by_serial(self) -> dict[str, Self]:
        return {self.report.serial: self} if self.report.serial else {}

    def indicator(self, key: str | float) -> Indicator:
        """The first indicator with this id or ``KIND.ID``, or the one at this order."""
        for one in self.indicators:
            if isinstance(key, str):
                matches = key in (one.id, f"{one.test}.{one.id}")
            else:
                matches = abs((one.order or 0) - key) < SAME_ORDER
            if matches:
                return one
        raise KeyError(key)


class Assessment(Judged, InNotebook):
    """A test that is run alone has no drive, and so no ratio and no size."""

    kind: ClassVar[str] = "assessment"

    ratio: int | float | None
    ratio_exact: str | None
    design_size_mm: float | None
    standards: list[StandardRecord]
    tests: list[TestRecord]

    @property
    def assessment(self) -> "Assessment":
        """What every signed report is made from. Each view of an assessment has this too."""
        return self

    @model_serializer(mode="wrap")
    def _with_kind_and_grades(self, fields: SerializerFunctionWrapHandler) -> dict[str, Any]:
        return {"format": 1, "kind": self.kind, "verdict": self.verdict, "grades": self.grades} | dict(fields(self))

    @property
    def grades(self) -> dict[str, int | str | None]:
        """The grade reached under each standard that has grades."""
        return {standard.id: standard.grade_achieved for standard in self.standards if standard.graded}

    def to_dict(self) -> dict[str, Any]:
        return with_sentences(self.model_dump(), [self])

    def document(self) -> Document:
        return page("assessment", self)
