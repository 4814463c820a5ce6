"""What a family of standards must supply, and one standard set against one drive."""

import hashlib
import json
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, ClassVar, Self

from pydantic import Field

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError, located
from gearnorm.base.messages import listed, say
from gearnorm.base.models import Format, Model, Number, TypedLimit, TypedLimits
from gearnorm.base.output import Reportable
from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.indicator import Indicator, coarsest
from gearnorm.conformity.standards.document_control import DocumentControl
from gearnorm.conformity.standards.limits import Stated, lay_over
from gearnorm.conformity.standards.own_figures import OwnFigure, own_measurands
from gearnorm.conformity.standards.requirement import Limit, Requirement
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import Drive
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.measurand import Measurand

OWN_LIMITS = "own limits"
OWN_TITLE = "Limits stated by the user"


class Scheme(Model):
    """The rules of a family of standards. A subclass declares the keys of their YAML files as fields.

    It names itself and supplies `requirements`; the rest is optional. Every standard may also state `limits` by name,
    and `scale` those of the standard that it `extends`.
    """

    scheme_name: ClassVar[str]
    graded: ClassVar[bool] = True

    format: Format = 1
    id: Annotated[str, Field(min_length=1, max_length=80)]
    extends: str | None = None
    title: str = ""
    source: str = ""
    status: str = ""
    limits: TypedLimits = Field(default_factory=dict)
    scale: Annotated[Number, Field(ge=1e-3, le=1e3)] = 1

    def requirements(self, specification: "Specification") -> Iterable[Requirement]:
        """For its drive, grade and conditions. A grade or a size that the standard lacks raises InputError."""
        return ()

    def notes(self, specification: "Specification") -> Iterable[str]:
        """What a reader of a result must know."""
        if not self.status:
            return []
        return [say("{id!s}: {status}", id=specification.standard.id, status=self.status)]

    def grade_reached(self, indicators: Sequence[Indicator]) -> int | str | None:
        """The grade of this standard's indicators, as it writes one."""
        return coarsest(indicators)

    def section(self, specification: "Specification", evidence: Evidence) -> Document | None:
        """The tables and charts that this standard makes of a test's evidence, for the report."""
        return None

    def learned(self, specification: "Specification", means: Mapping[str, float]) -> dict[str, Any]:
        """The keys of a standard that extends this one, in which each slot's mean, in radians, is the grade's limit."""
        raise InputError(f"{self.id} cannot be learned by grades. Leave out the grade, or name another standard.")

    def drawing_figures(
        self, specification: "Specification", unit: str
    ) -> tuple[list[dict[str, Any]], list[dict[str, Any]], list[str]]:
        """What a drive's sheet shows beside the limits: derived figures, budgets, and notes on them."""
        return [], [], []

    def issue(self, standard: "LoadedStandard", grades: str | None) -> Reportable:
        """The standard's tables, for ``gearnorm tables``."""
        raise InputError(f"{standard.id} has no tables. For a drive's limits, use: gearnorm tolerances DRIVE")

    def loaded(self, checksum: str, paths: tuple[Path, ...], file: UserData) -> "LoadedStandard":
        """The standard that a file of this scheme holds. A fault in it raises InputError."""
        return LoadedStandard(self.id, self, checksum, paths, file)


class Limits(Scheme):
    """A standard that only states its limits: one for each name, as a datasheet does, or one for each of `classes`.

    It may declare `figures` of its own, and limit them as it does any other.
    """

    scheme_name = "limits"

    classes: dict[str, dict[Annotated[int, Field(ge=0)], TypedLimit]] = Field(default_factory=dict)
    figures: Annotated[dict[str, OwnFigure], Field(max_length=200)] = Field(default_factory=dict)
    document: DocumentControl | None = None

    @property
    def graded(self) -> bool:  # type: ignore[override]
        return bool(self.classes)

    def requirements(self, specification: "Specification") -> Iterable[Requirement]:
        return self._by_class(specification.standard, specification.drive, specification.grade)

    def loaded(self, checksum: str, paths: tuple[Path, ...], file: UserData) -> "LoadedStandard":
        standard = super().loaded(checksum, paths, file)
        if not (self.limits or self.classes):
            raise InputError(f"{file.name}: it states no limit. Add 'limits' or 'classes'.")
        list(self._by_class(standard, None, None))
        return standard

    def _by_class(self, standard: "LoadedStandard", drive: Drive | None, asked: str | None) -> Iterator[Requirement]:
        numbers = sorted({number for row in self.classes.values() for number in row})
        grade = next((number for number in numbers if str(number) == asked), None)
        if grade is None and asked is not None:
            raise InputError(f"{standard.id} has no class {asked}. Choose from: {listed(numbers)}.")
        where = standard.file.where(("classes",))
        for name, row in self.classes.items():
            if not row or len(row) < len(numbers):
                raise InputError(f"{where}: '{name}' lacks a class. Give it a limit in every class.")

        columns = [self._of_class(number, standard, drive) for number in numbers]
        for across in zip(*columns, strict=True):
            measurand = across[0].measurand
            limits = {number: one.limit for number, one in zip(numbers, across, strict=True) if one.limit}
            if any(one.measurand.key == measurand.key for one in standard.stated.requirements([], drive)):
                raise InputError(f"{where}: {measurand.title} is under 'limits' too. Keep one of the two.")
            if any(one.measurand != measurand for one in across):
                raise InputError(f"{where}: {measurand.title} has both angles and lengths. Give every class one kind.")
            for finer, coarser in pairwise(limits.values()):
                if finer.is_looser_than(coarser) and not coarser.is_looser_than(finer):
                    raise InputError(
                        f"{where}: {measurand.title} is tighter in a higher class. Number the finest first."
                    )
            limit = None if grade is None else limits[grade]
            yield Requirement(measurand, limit, by_grade=limits, grade_required=grade, group="class")

    def _of_class(self, number: int, standard: "LoadedStandard", drive: Drive | None) -> list[Requirement]:
        limits = {name: row[number] for name, row in self.classes.items()}
        clause = say("class {number}", number=number)
        stated = Stated(limits, standard.file, clause, origin="", key="classes", declared=standard.own_figures)
        return lay_over([], [stated], drive)


def checksum_of(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def stamp(standard: str, checksum: str) -> str:
    """A standard's name and checksum, for the foot of every output."""
    return say("{standard!s}, checksum {checksum!s}", standard=standard, checksum=checksum[:16]) if checksum else ""


@dataclass(frozen=True, eq=False)
class LoadedStandard:
    """A validated standard. `checksum` is the SHA-256 of its content, however the file is laid out."""

    id: str
    rules: Scheme
    checksum: str
    paths: tuple[Path, ...] = ()
    file: UserData = field(default=UserData({}, "the standard"), repr=False)
    parent: "LoadedStandard | None" = field(default=None, repr=False)

    @property
    def title(self) -> str:
        return self.rules.title or self.id

    @property
    def stamp(self) -> str:
        return stamp(self.id, self.checksum)

    @cached_property
    def stated(self) -> Stated:
        return Stated(self.rules.limits, self.file, self.id, "", declared=self.own_figures)

    @cached_property
    def own_figures(self) -> list[Measurand]:
        """Those that its file declares."""
        with located(self.file.where(("figures",))):
            return own_measurands(self.rules.figures) if isinstance(self.rules, Limits) else []

    @property
    def control(self) -> DocumentControl | None:
        return self.rules.document if isinstance(self.rules, Limits) else None

    def record(self) -> dict[str, str]:
        """The keys that name the standard in every JSON output."""
        return {"standard": self.id, "standard_title": self.title, "standard_checksum": self.checksum}

    def specification(
        self, drive: Drive, grade: int | str | None, level: str | None, conditions: Conditions
    ) -> "Specification":
        """This standard set against a drive."""
        if level is not None:
            raise InputError(f"{self.id} has no levels. Leave out the level.")
        return Specification(self, drive, conditions, None if grade is None else str(grade))

    def cells(self) -> Mapping[Hashable, tuple[str, Limit]]:
        """Each limit that can be worked out with no drive, with its title."""
        return {r.measurand.key: (r.measurand.title, r.limit) for r in self.stated.requirements([], None) if r.limit}

    def warnings(self) -> list[str]:
        """Of the limits that are looser than those of the standard that this one extends."""
        if self.parent is None:
            return []
        own = self.cells()
        cells = self.parent.cells().items()
        return self.looser([title for key, (title, old) in cells if key in own and own[key][1].is_looser_than(old)])

    def looser(self, titles: Sequence[str]) -> list[str]:
        if not titles or self.parent is None:
            return []
        text = "Warning: {standard!s} is looser than {parent!s}, which it extends, for: {names}."
        said = say(text, standard=self.id, parent=self.parent.id, names=listed(dict.fromkeys(titles), "; ", 8))
        cure = say("To make every limit a share of the parent's, use 'scale' alone, as in 'scale: 0.8'.")
        return [said if "scale" in self.file.data else listed([said, cure], " ")]


@dataclass(frozen=True)
class Specification:
    """One standard set against one drive, at a grade and under the conditions of a test.

    `own` are limits of the user's that go with it. A standard that is not `chosen` applies only by default.
    """

    standard: LoadedStandard
    drive: Drive | None
    conditions: Conditions = field(default_factory=Conditions)
    grade: Any = None
    level: str | None = None
    interval: int | None = None
    own: Stated | None = None
    given: tuple[Requirement, ...] = ()
    chosen: bool = True
    remarks: tuple[str, ...] = ()

    @classmethod
    def of(
        cls,
        requirements: Iterable[Requirement],
        id: str,
        title: str,
        source: str = "",
        checksum: str = "",
        grade: int | str | None = None,
    ) -> Self:
        """Requirements that were worked out some other way, under the name of their standard."""
        standard = LoadedStandard(id, Scheme(id=id, title=title, source=source), checksum)
        return cls(standard, None, grade=grade, given=tuple(requirements))

    @classmethod
    def of_own_limits(cls, own: Stated, drive: Drive | None, given: Iterable[Requirement] = ()) -> Self:
        rules = Limits.model_construct(id=OWN_LIMITS, title=OWN_TITLE, limits={})
        return cls(LoadedStandard(OWN_LIMITS, rules, ""), drive, own=own, given=tuple(given))

    def worked_out(self) -> Iterable[Requirement]:
        return [*self.given, *self.standard.rules.requirements(self)]

    @cached_property
    def requirements(self) -> list[Requirement]:
        scale = self.standard.rules.scale
        scaled = [one if scale == 1 else one.scaled(scale) for one in self.worked_out()]
        own = self.own and replace(self.own, declared=self.standard.own_figures)
        every = lay_over(scaled, [self.standard.stated, *filter(None, [own])], self.drive)
        # A figure that is declared and has no limit is reported, if it is given.
        limited = {one.measurand.key for one in every}
        return every + [
            Requirement(one, on_request=True) for one in self.standard.own_figures if one.key not in limited
        ]

    @cached_property
    def asked(self) -> bool:
        """Whether there is anything to pass or fail."""
        return self.grade is not None or any(one.limit and not one.on_request for one in self.requirements)

    @property
    def grade_required(self) -> int | str | None:
        """For JSON."""
        grade: int | str | None = self.grade
        return grade

    @cached_property
    def grades(self) -> list[int]:
        """The grades that exist for this drive."""
        return sorted({grade for one in self.requirements for grade in one.by_grade})

    @property
    def extrapolated(self) -> list[int]:
        """The grades that go beyond what the standard prints."""
        return []

    @property
    def input_paths(self) -> list[Path]:
        return [*(self.drive.input_paths if self.drive else ()), *self.standard.paths]

    def under(self, conditions: Conditions) -> Self:
        return self if conditions == self.conditions else replace(self, conditions=conditions)

    def notes(self) -> Iterator[str]:
        yield from self.remarks
        yield from self._looser
        if self.own and self.drive:
            yield from (note for value in self.drive.added.values() for note in value.notes(self.drive))
        yield from self.standard.rules.notes(self)

    @cached_property
    def said(self) -> list[str]:
        """Its notes, made once for all the units of a lot."""
        return list(self.notes())

    def notes_on(self, grade_reached: int | str | None) -> Iterable[str]:
        return ()

    def drawing_figures(self, unit: str) -> tuple[list[dict[str, Any]], list[dict[str, Any]], list[str]]:
        """What a drive's sheet shows beside the limits: derived figures, budgets, and notes on them."""
        return self.standard.rules.drawing_figures(self, unit)

    @cached_property
    def _looser(self) -> list[str]:
        parent = self.standard.parent
        if parent is None or self.drive is None:
            return []
        try:
            before = parent.specification(self.drive, self.grade_required, self.level, self.conditions).requirements
        except InputError:
            return []  # the parent has no such grade or size
        now = replace(self, own=None).requirements

        def kept(old: Requirement, limit: Limit) -> bool:
            alike = [(one, one.limit) for one in now if one.measurand.key == old.measurand.key and one.limit]
            return any(
                one.measurand.dimension != old.measurand.dimension or not new.is_looser_than(limit)
                for one, new in alike
            )

        return self.standard.looser([old.measurand.title for old in before if old.limit and not kept(old, old.limit)])
