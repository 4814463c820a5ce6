"""A plan says what a unit is held to and which tests are to show it. Every job is built from one.

``assess`` reads a plan from a file. ``check`` and the single tests make a plan of one test from their arguments.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from gearnorm.base.errors import located
from gearnorm.base.messages import say
from gearnorm.base.output import PathLike
from gearnorm.base.units import angle_unit
from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.details import DetailsLike, load_details
from gearnorm.conformity.job import VALUE_OPTION, Job, Scope, Test
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.conformity.traceability import input_files, versions
from gearnorm.drive.describe import stage_record
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import plain_number
from gearnorm.measure.evidence import Doubt
from gearnorm.measure.kind import TestKind
from gearnorm.measure.options import StandLike


@dataclass(frozen=True)
class PlannedTest:
    """A test as the user gave it. `options` are the kind's, and are laid over the `stand`.

    `data` is its file, whose name may hold ``{serial}``, or its table, or None. `values` are single figures. An error
    about the test starts with `where`, and one about a figure with `values_where`.
    """

    kind: TestKind
    options: UserData
    stand: StandLike = None
    data: Any = None
    values: Mapping[str, object] = field(default_factory=dict)
    where: str = ""
    values_where: str = VALUE_OPTION


@dataclass(frozen=True, kw_only=True)
class Plan:
    """A test that is run alone has no `drive`. `particulars` are laid over the report's `details`.

    `path` is the plan's own file. `read_from` are the files of evidence that is handed in ready.
    `written` are its keys as the user gave them. With `partial_retests`, a retest keeps the tests that it lacks.
    """

    drive: Drive | None
    specifications: Sequence[Specification]
    tests: Sequence[PlannedTest]
    scope: Scope
    unit: str | None
    details: DetailsLike
    particulars: Mapping[str, Any]
    path: Path | None = None
    read_from: Sequence[PathLike] = ()
    notes: Sequence[str] = ()
    written: Mapping[str, Any] = field(default_factory=dict)
    manifest: str | None = None
    partial_retests: bool = False

    @property
    def folder(self) -> Path:
        """Where the paths among its tests' options start."""
        return self.path.parent if self.path else Path()


def build_job(plan: Plan) -> Job:
    """Validate a plan's options and figures, and take the checksums of its files. No measurement is read."""
    tests = [_build_test(planned, plan) for planned in plan.tests]
    return Job(
        tests=tests,
        scope=plan.scope,
        unit=plan.drive.error_unit(plan.unit) if plan.drive else angle_unit(plan.unit or "arcmin"),
        details=load_details(plan.details, plan.particulars),
        inputs=input_files(_files(plan, tests)),
        about_the_drive=_about(tests[0].drive) | {"name": plan.drive.name if plan.drive else ""},
        notes=plan.notes,
        versions=versions(),
    )


def _build_test(planned: PlannedTest, plan: Plan) -> Test:
    with plan.scope.wording_errors(), located(planned.where, unless=planned.options.name):
        options = planned.kind.options.load(planned.stand, planned.options, plan.folder)
        test = _held_to_rated_torque(Test.of(planned.kind, options, plan.specifications), planned)
        return test.with_values(planned.values, planned.values_where)


def _held_to_rated_torque(test: Test, planned: PlannedTest) -> Test:
    """A test may state another rated torque than its drive. A stand serves many drives, so its own may be left over."""
    used = getattr(test.options, "rated_torque_nm", None)
    rated = test.drive.rated_torque_nm if test.drive else None
    if not (used and rated) or math.isclose(used, rated):
        return test
    if planned.options.data.get("rated_torque_nm") is not None:
        note = say(
            "The test takes {used:g} N·m as the rated torque, and not the drive's {rated:g}.", used=used, rated=rated
        )
        return replace(test, notes=[note])
    reason = say(
        "the stand's rated torque is {used:g} N·m and the drive's is {rated:g}; remove the stand's, or give "
        "'rated_torque_nm' in the test itself",
        used=used,
        rated=rated,
    )
    return replace(test, doubts=[Doubt(math.inf, reason)])


def _files(plan: Plan, tests: Sequence[Test]) -> Iterator[tuple[str, object]]:
    """The role and the path of all that may be a file."""
    yield "plan", plan.path
    if plan.drive and plan.drive.path != plan.path:
        yield "drive", plan.drive.path
    for specification in plan.specifications:
        for path in specification.standard.paths:
            yield "standard", path
    for planned, test in zip(plan.tests, tests, strict=True):
        yield "stand", planned.stand
        yield from test.options.files()
    yield "details", plan.details
    for file in plan.read_from:
        yield "measurement", file


def _about(drive: Drive | None) -> dict[str, Any]:
    if drive is None:
        return {"stages": [], "ratio": None, "ratio_exact": None, "design_size_mm": None}
    return {
        "stages": [stage_record(stage) for stage in drive.stages],
        "ratio": plain_number(drive.ratio),
        "ratio_exact": str(drive.ratio),
        "design_size_mm": drive.design_size_mm,
    }
