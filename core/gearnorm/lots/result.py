"""The record of a lot or a series. Its fields are the JSON's keys."""

from typing import Any, ClassVar, Literal

from pydantic import Field

from gearnorm.base.document import Document
from gearnorm.base.models import Format, Model
from gearnorm.conformity.details import Details
from gearnorm.conformity.result import InputFile, Result


class BadUnit(Model):
    """A unit whose file or row could not be used."""

    format: Format = 1
    verdict: Literal["error"] = "error"
    file: str | None
    serial: str | None
    error: str


class CauseCount(Model):
    cause: str
    units: int


class Spread(Model):
    """One indicator over the units. `capability` is (limit − mean) ÷ 3 standard deviations."""

    id: str
    title: str
    order: int | float | None
    unit: str
    count: int
    mean: float
    standard_deviation: float | None
    minimum: float
    maximum: float
    limit: float | None
    capability: float | None


class LotSummary(Model):
    """A `series` is a lot whose units were not all tested at one speed and load."""

    name: str
    count: int
    passed: int = Field(alias="pass")
    failed: int = Field(alias="fail")
    undecided: int
    error: int
    yield_share: float | None = Field(alias="yield")
    series: bool
    grade_required: int | str | None
    grades: dict[str, int]
    causes: list[CauseCount]
    indicators: list[Spread]
    standard: str
    standard_title: str
    standard_checksum: str
    standard_source: str
    rule: Literal["simple", "guarded"]
    guard_band: float
    report: Details
    inputs: list[InputFile]
    versions: dict[str, str]
    notes: list[str]


class Lot(Model):
    kind: ClassVar[str] = "lot"

    format: Format = 1
    units: list[Result | BadUnit]
    summary: LotSummary
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    @property
    def exit_code(self) -> int:
        """Bad input before a failure, before an undecided unit."""
        summary = self.summary
        return 2 if summary.error else 1 if summary.failed else 3 if summary.undecided else 0

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump(mode="json", by_alias=True)

    def document(self) -> Document:
        from gearnorm.pages.lot import lot_document

        return lot_document(self)
