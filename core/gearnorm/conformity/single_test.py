"""One test that is run alone, with no drive: what ``hysteresis`` and ``wheel`` are made of."""

from collections.abc import Iterable, Mapping
from typing import Any

from gearnorm.base.errors import located
from gearnorm.base.keywords import refuse_unknown
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike
from gearnorm.base.typed_limits import typed_limit
from gearnorm.base.yamlfile import UserData
from gearnorm.compat.single_test import TestResult
from gearnorm.conformity.details import Details, DetailsLike, split_particulars
from gearnorm.conformity.engine import assess_runs
from gearnorm.conformity.job import SINGLE_TEST
from gearnorm.conformity.measuring import run_tests
from gearnorm.conformity.plan import Plan, PlannedTest, build_job
from gearnorm.conformity.standards.limits import Stated
from gearnorm.conformity.standards.requirement import Requirement
from gearnorm.conformity.standards.scheme import Specification
from gearnorm.measure.kind import TestKind
from gearnorm.measure.names import kind_named
from gearnorm.measure.options import StandLike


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
    refuse_unknown(options, [*kind.options.model_fields, *Details.model_fields, "limits", "unit", "stand", "details"])
    particulars, options = split_particulars(options)
    plan = Plan(
        drive=None,
        specifications=[specification or _own_limits(kind, limits or {})],
        tests=[PlannedTest(kind, UserData(options, "option"), stand)],
        scope=SINGLE_TEST,
        unit=unit,
        details=details,
        particulars=particulars,
        read_from=list(read_from),
    )
    job = build_job(plan)
    [run] = run_tests(job, [data])
    return TestResult(assess_runs(job, [run]), run.evidence)


def _own_limits(kind: TestKind, limits: Mapping[str, Any]) -> Specification:
    """The typed limits, beside the measurands that the kind lists even without one."""
    with located(Option("limits")):
        typed = {name: typed_limit(limit) for name, limit in limits.items()}
    stated = Stated(typed, UserData({}, Option("limits")), origin="as given", test=kind.name)
    listed = [Requirement(measurand) for measurand in kind.declared(None) if measurand.listed]
    return Specification.of_own_limits(stated, None, listed)
