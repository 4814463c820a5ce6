"""One test that is run alone, with no drive: what ``hysteresis`` and ``wheel`` are made of."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, ClassVar

from gearnorm.base.document import Document
from gearnorm.base.errors import InputError, located, quoted, suggest
from gearnorm.base.keywords import refuse_unknown
from gearnorm.base.notebook import InNotebook
from gearnorm.base.output import PathLike
from gearnorm.base.registry import installed
from gearnorm.base.units import angle_unit, typed_limit
from gearnorm.base.yamlfile import UserData
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.details import Details, DetailsLike, taken_from
from gearnorm.conformity.engine import assessed
from gearnorm.conformity.indicator import Verdict
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.measuring import measured
from gearnorm.conformity.standards.limits import Stated
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.conformity.traceability import input_files
from gearnorm.measure.evidence import Evidence
from gearnorm.measure.kind import TestKind
from gearnorm.measure.options import StandLike


@dataclass(frozen=True)
class TestResult(InNotebook):
    """A view of an assessment. `keys` go into its JSON beside the assessment's. A saved one has no `evidence`."""

    __test__ = False  # for pytest, which would collect a class of this name
    kind: ClassVar[str] = "assessment"

    assessment: Assessment
    evidence: Evidence = field(default_factory=Evidence)
    keys: Mapping[str, Any] = field(default_factory=dict)

    @property
    def verdict(self) -> Verdict | None:
        return self.assessment.verdict

    @property
    def exit_code(self) -> int:
        return self.assessment.exit_code

    @property
    def input_paths(self) -> list[str]:
        return self.assessment.input_paths

    def to_dict(self) -> dict[str, Any]:
        return self.assessment.to_dict() | dict(self.keys)

    def document(self) -> Document:
        return self.assessment.document()


def installed_kinds() -> dict[str, TestKind]:
    """The kinds of test that a plan can name."""
    return dict(installed().test_kinds)


def kind_named(name: str) -> TestKind:
    kinds = installed().test_kinds
    if name not in kinds:
        raise InputError(f"there is no test kind {quoted(name)}. {suggest(name, kinds)}")
    return kinds[name]


def assess_test(
    kind: TestKind | str,
    data: Any,
    *,
    limits: Mapping[str, Any] | None = None,
    specification: Specification | None = None,
    read_from: Iterable[PathLike] = (),
    unit: str = "arcmin",
    stand: StandLike = None,
    details: DetailsLike = None,
    **options: Any,
) -> TestResult:
    """Judge one test by `limits` on its measurands, or by a `specification`. With neither, it only measures.

    `data` is a path, a table, or Evidence with the files that it was `read_from`. `options` are the kind's, and the
    report's particulars.
    """
    kind = kind_named(kind) if isinstance(kind, str) else kind
    known = [*kind.options.model_fields, *Details.model_fields, "limits", "unit", "stand", "details"]
    refuse_unknown(options, known)
    particulars = taken_from(options, details)
    setup = kind.options.load(stand, UserData(options, "option"))
    if specification is None:
        with located("--limit"):
            typed = {name: typed_limit(limit) for name, limit in (limits or {}).items()}
        stated = Stated(typed, UserData({}, "--limit"), origin="as given", test=kind.name)
        shown = [Requirement(one) for one in kind.declared(None) if one.listed]
        specification = Specification.of_own_limits(stated, None, shown)
    inputs = input_files(
        [("stand", stand), *setup.files(), ("details", details), *(("measurement", file) for file in read_from)]
    )
    job = Job([Test.of(kind, setup, [specification])], angle_unit(unit), particulars, inputs, "")
    run = measured(job.tests[0], data, job.unit)
    return TestResult(assessed(job, [run]), run.evidence)
