"""The record of a lot or a series. Its fields are the JSON's keys."""

from collections import Counter
from collections.abc import Iterator
from itertools import chain
from typing import Any, ClassVar, Literal

from pydantic import Field, SerializerFunctionWrapHandler, field_serializer
from pydantic_core import to_json

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError
from gearnorm.base.messages import Verbatim, say
from gearnorm.base.models import Format, Model, Prose
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import page
from gearnorm.base.sentences import SavedModel, SentenceTable, with_sentences
from gearnorm.compat.result import Result
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.details import Details
from gearnorm.conformity.indicator import EXIT_CODES, Indicator, restated
from gearnorm.conformity.traceability import InputFile, printable
from gearnorm.measure.measurand import KINEMATIC

BAD_INPUT = 2
NEARLY_FITS = "{name!s} was not read, since its name only nearly fits. Rename it."


class BadUnit(Model, InNotebook):
    """A unit whose file or row could not be used. Its page takes the place of an earlier report."""

    kind: ClassVar[str] = "unread unit"

    format: Format = 1
    verdict: Literal["error"] = "error"
    file: str | None
    serial: str | None
    error: Prose

    @classmethod
    def of(cls, error: Exception, file: str | None, serial: str | None) -> "BadUnit":
        text = error.message if isinstance(error, InputError) else f"unexpected {type(error).__name__}: {error}"
        return cls(file=file and printable(file), serial=serial, error=printable(text))

    def unread_by_serial(self) -> dict[str, "BadUnit"]:
        return {self.serial: self} if self.serial else {}

    def to_dict(self) -> dict[str, Any]:
        return self.model_dump()

    def document(self) -> Document:
        facts = [("Serial number", self.serial), ("File", self.file)]
        return Document(
            say("NO VERDICT: this unit's files could not be read, and its earlier report no longer holds."),
            [(label, Verbatim(text)) for label, text in facts if text],
            [],
            [Verbatim(self.error)],
        )


class LeftOut(Model):
    """A file or a folder that lies among a lot's files, and was not used.

    One that `nearly_fits` may be a record of a unit, and leaves the lot undecided. `serial` is that unit's, if known.
    """

    name: str
    nearly_fits: bool
    serial: str | None = None


class CauseCount(Model):
    cause: Prose
    units: int


class Spread(Model):
    """One indicator over the units. `capability` is its Ppk, which has an interval of 95 %.

    `trend` is its change from the first serial to the last, where that is more than chance.
    """

    id: str
    title: Prose
    order: int | float | None
    unit: str
    count: int
    mean: float
    standard_deviation: float | None
    minimum: float
    maximum: float
    limit: float | None
    capability: float | None
    lower_limit: float | None = None
    test: str = KINEMATIC
    standard: str | None = None
    advisory: bool = False
    trend: float | None = None
    capability_interval: list[float] | None = None

    def value_of(self, indicators: list[Indicator]) -> float | None:
        """This one's value among a unit's indicators, in this one's unit, which may be that of their limit."""
        alike = (one for one in indicators if (one.title, one.test) == (self.title, self.test) and not one.bound)
        in_own_unit = (one if one.unit == self.unit else one.as_stated() for one in alike)
        return next((one.value for one in in_own_unit if one.unit == self.unit), None)

    def indicator_in(self, indicators: list[Indicator]) -> Indicator | None:
        """The indicator of one unit that this one sums up."""
        key = self.title, self.test, self.standard, self.unit
        return next((one for one in indicators if (one.title, one.test, one.standard, one.unit) == key), None)


class OddUnit(Model):
    """`unit` is its place in the lot, from 1. Most units have `usual` or less at that order."""

    unit: int
    serial: str | None
    order: int | float
    amplitude: float
    usual: float
    angle_unit: str
    cause: Prose


class Repeated(Model):
    """One indicator's scatter between runs of one unit. Its share of the tolerance is that of twice the deviation."""

    id: str
    title: Prose
    order: int | float | None
    unit: str
    standard_deviation: float
    degrees_of_freedom: int
    share_of_tolerance: float | None


class Repeatability(Model):
    """`uncertainty` is as a stand file takes it."""

    indicators: list[Repeated]
    uncertainty: dict[str, str]


class Retest(Model):
    """The verdicts of one unit's attempts, oldest first."""

    serial: str
    verdicts: list[str | None]


class LotSummary(Model):
    """A `series` is a lot whose units were not all tested at one speed and load.

    Where there are several standards, the keys that name one list them all, and `grades` are those of the first.
    """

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
    odd_units: list[OddUnit] = Field(default_factory=list)
    repeatability: Repeatability | None = None
    standard: str
    standard_title: str
    standard_checksum: str
    standard_source: str
    rule: Literal["simple", "guarded"]
    guard_band: float
    report: Details
    inputs: list[InputFile]
    versions: dict[str, str]
    notes: list[Prose]
    left_out: list[LeftOut] = Field(default_factory=list)
    first_pass_yield: float | None = None
    retests: list[Retest] = Field(default_factory=list)

    @property
    def near_misses(self) -> list[LeftOut]:
        return [one for one in self.left_out if one.nearly_fits]


class Lot(SavedModel, InNotebook):
    """The `units` of a large lot are a sequence that keeps them packed."""

    kind: ClassVar[str] = "lot"

    format: Format = 1
    units: list[Result | Assessment | BadUnit]
    summary: LotSummary
    input_paths: list[str] = Field(default_factory=list, exclude=True)

    @field_serializer("units", mode="wrap")
    def _unpacked(self, units: Any, written: SerializerFunctionWrapHandler) -> Any:
        return written(list(units))

    @property
    def exit_code(self) -> int:
        """Bad input before a failure, before an undecided unit or a file that may be a unit's and was not read."""
        summary = self.summary
        if summary.error:
            return BAD_INPUT
        if summary.failed:
            return EXIT_CODES["fail"]
        return EXIT_CODES["undecided" if summary.undecided or summary.near_misses else "pass"]

    def assessments(self) -> list[Assessment]:
        """Those of the units that could be read."""
        return [unit.assessment for unit in self.units if not isinstance(unit, BadUnit)]

    def spreads_as_stated(self) -> list[Spread]:
        """Those of its summary as people are shown them: each in the unit that its limit was written in."""
        first = next((unit.indicators for unit in self.units if not isinstance(unit, BadUnit)), [])
        spreads = []
        for spread in self.summary.indicators:
            one = spread.indicator_in(first)
            changes = restated(vars(spread), one.stated_unit, one.stated_factor) if one else {}
            spreads.append(spread.model_copy(update=changes))
        return spreads

    def by_serial(self) -> dict[str, Result | Assessment]:
        """The units that have a serial and could be read. A serial's second run is ``SERIAL (2)``, and so on."""
        runs = Counter[str]()
        found = {}
        for unit in self.units:
            if not isinstance(unit, BadUnit) and (serial := unit.report.serial):
                runs[serial] += 1
                found[serial if runs[serial] == 1 else f"{serial} ({runs[serial]})"] = unit
        return found

    def unread_by_serial(self) -> dict[str, BadUnit]:
        """The units and runs that have a serial and could not be read. Such runs are numbered after the others."""
        runs = Counter[str | None]()
        unread = []
        for unit in self.units:
            if isinstance(unit, BadUnit):
                unread.append(unit)
            else:
                runs[unit.report.serial] += 1
        for file in self.summary.near_misses:
            if file.serial not in runs:
                error = say(NEARLY_FITS, name=file.name)
                unread.append(BadUnit(file=file.name, serial=file.serial, error=error))
        found = {}
        for unit in unread:
            if serial := unit.serial:
                runs[serial] += 1
                found[serial if runs[serial] == 1 else f"{serial} ({runs[serial]})"] = unit
        return found

    def json_parts(self) -> Iterator[bytes]:
        """Its JSON a unit at a time, so that a large lot's is never whole in memory."""

        def written(part: object, depth: int) -> bytes:
            if isinstance(part, Model):
                part.model_rebuild()  # one that was made unchecked has no serializer yet
            # Lists around it, which are cut off again, indent it as deep as it stands in the whole.
            text = to_json(
                [[part]] if depth > 1 else [part], indent=2, by_alias=True, ensure_ascii=True, inf_nan_mode="null"
            )
            return text[text.index(b"{") : text.rindex(b"}") + 1]

        yield b'{\n  "format": 1,\n  "units": ['
        sentences = SentenceTable()
        for place, unit in enumerate(self.units):
            yield (b",\n    " if place else b"\n    ") + written(unit, 2)
            sentences.add(unit)
        sentences.add(self.summary)
        yield b'\n  ],\n  "summary": ' + written(self.summary, 1)
        yield b',\n  "sentences": ' + written(sentences.to_dict(), 1) + b"\n}\n"

    def to_dict(self) -> dict[str, Any]:
        return with_sentences(self.model_dump(by_alias=True), chain(self.units, [self.summary]))

    def document(self) -> Document:
        return page("lot", self)
