"""Everything about an assessment but the measurements, settled once so that a lot can share it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from gearnorm.base.errors import InputError, located, quoted
from gearnorm.base.units import Figure
from gearnorm.conformity.decision import Rule
from gearnorm.conformity.details import Details
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.conformity.traceability import InputFile, versions
from gearnorm.conformity.uncertainty import Uncertainties, uncertainties
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.describe import stage_record
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import plain_number
from gearnorm.measure.kind import TestKind
from gearnorm.measure.measurand import VALUES, Key, Measurand
from gearnorm.measure.names import named
from gearnorm.measure.options import Options


@dataclass(frozen=True)
class Test:
    """One test, with the standards as they stand under its conditions.

    `figures` are values that were typed. One that is None was due, and left blank.
    """

    __test__ = False  # for pytest, which would collect a class of this name

    kind: TestKind
    options: Options
    specifications: Sequence[Specification]
    figures: Mapping[Key, tuple[Measurand, Figure | None]] = field(default_factory=dict)

    @classmethod
    def of(cls, kind: TestKind, options: Options, specifications: Iterable[Specification]) -> "Test":
        conditions = Conditions(options.speed_rpm, options.load_nm)
        test = cls(kind, options, [one.under(conditions) for one in specifications])
        test.rule, test.uncertainties  # noqa: B018 - a bad limit or figure is refused before any file is read
        return test

    @property
    def drive(self) -> Drive | None:
        return self.specifications[0].drive

    @property
    def conditions(self) -> Conditions:
        return self.specifications[0].conditions

    @cached_property
    def rule(self) -> Rule:
        return Rule.chosen(self.options.rule, self.options.guard_band, bool(self.options.uncertainty))

    @cached_property
    def requirements(self) -> list[Requirement]:
        return [one for specification in self.specifications for one in specification.requirements]

    @cached_property
    def measurands(self) -> list[Measurand]:
        return [*(one.measurand for one in self.requirements), *(one for one, _ in self.figures.values())]

    @cached_property
    def declared(self) -> list[Measurand]:
        return self.kind.declared(self.drive)

    @cached_property
    def wanted(self) -> list[Measurand]:
        """Those that are for this kind of test to show."""
        return [one for one in self.measurands if one.test == self.kind.name]

    @cached_property
    def plan(self) -> dict[str, int]:
        return self.kind.plan(self.wanted)

    @cached_property
    def uncertainties(self) -> Uncertainties:
        return uncertainties(self.options.uncertainty, self.kind, self.measurands, self.drive)

    def under(self, speed_rpm: float | None, load_nm: float | None) -> "Test":
        """The test at other conditions, where they are given."""
        usual = self.conditions
        conditions = Conditions(
            usual.speed_rpm if speed_rpm is None else speed_rpm, usual.load_nm if load_nm is None else load_nm
        )
        if conditions == usual:
            return self
        return replace(self, specifications=[one.under(conditions) for one in self.specifications])

    def with_values(self, values: Mapping[str, object], where: str = "--value", blank: Iterable[str] = ()) -> "Test":
        figures = dict(self.figures)
        for name, text in values.items():
            with located(f"{where} {quoted(name)[1:-1]}"):
                measurand = self._one(name, [*self.measurands, *(one for one, _ in figures.values())])
                if measurand.key in figures:
                    raise InputError(f"{measurand.title} is given twice. Keep one.")
                figures[measurand.key] = measurand, Figure.parse(text, any_unit=measurand.test != VALUES)
                measurand.size(Figure.parse(text, any_unit=True))
        for name in blank:
            figures = {one.key: (one, None) for one in named(name, self.measurands, self.drive)} | figures
        return replace(self, figures=figures) if figures else self

    def _one(self, name: str, known: Sequence[Measurand]) -> Measurand:
        measurand, *others = named(name, known, self.drive)
        if others:
            orders = " or ".join(f"'order {float(one.name):.6g}'" for one in (measurand, *others))
            raise InputError(f"this drive has that harmonic at more than one order. Write {orders}.")
        own = [(s, r) for s in self.specifications for r in s.requirements if r.measurand.key == measurand.key]
        if own and all(r.lacks and s.grade is not None for s, r in own) and self.kind.name != VALUES:
            raise InputError(f"it cannot be judged: {own[0][1].lacks}.")
        return measurand


@dataclass(frozen=True)
class Job:
    """A `strict` job must show every requirement. Any other is a single check, which may leave some untested."""

    tests: Sequence[Test]
    unit: str
    details: Details
    inputs: list[InputFile]
    name: str
    strict: bool = False
    notes: Sequence[str] = ()
    versions: dict[str, str] = field(default_factory=versions)

    @property
    def drive(self) -> Drive | None:
        return self.tests[0].drive

    @cached_property
    def about_the_drive(self) -> dict[str, Any]:
        """The fields of an assessment that say what was tested."""
        drive = self.drive
        return {
            "name": self.name,
            "stages": [stage_record(stage) for stage in drive.stages] if drive else [],
            "ratio": drive and plain_number(drive.ratio),
            "ratio_exact": drive and str(drive.ratio),
            "design_size_mm": drive and drive.design_size_mm,
        }
