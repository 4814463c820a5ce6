"""``check``: a plan of one kinematic test, made from arguments."""

from collections.abc import Mapping
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.keywords import refuse_unknown
from gearnorm.base.option_names import Option
from gearnorm.base.registry import installed
from gearnorm.base.yamlfile import UserData
from gearnorm.compat.result import Result
from gearnorm.conformity.details import Details, DetailsLike, split_particulars
from gearnorm.conformity.engine import assess_runs
from gearnorm.conformity.job import SINGLE_TEST
from gearnorm.conformity.measuring import run_tests
from gearnorm.conformity.plan import Plan, PlannedTest, build_job
from gearnorm.conformity.standards.loading import StandardLike, specify
from gearnorm.conformity.typed import is_amplitude
from gearnorm.drive.conditions import Conditions
from gearnorm.drive.drive import DriveLike, load_drive
from gearnorm.measure.measurand import KINEMATIC
from gearnorm.measure.options import StandLike
from gearnorm.reading.source import Progress


def check(drive: DriveLike, data: Any = None, *, progress: Progress | None = None, **options: Any) -> Result:
    """Grade a measurement of a drive.

    `drive` is a drive file, a mapping with its keys, or a Drive. `data` is a path, a DataFrame, a mapping of
    columns, an array of rows, a Curve or a Spectrum; it may be left out if `values` are given.

    The options are the flags of ``gearnorm check``, with underscores: `grade`, `level`, `standard`,
    `speed_rpm`, `load_nm`, `unit`, `stand`, `values` (``{"kinematic_error": "0.57 deg"}``), the channels
    (``error="2:arcsec"``), `uncertainty`, `rule`, `detrend` and the rest of a stand file's keys, and the
    report's `details` (`serial`, `date`, …). Bad input raises InputError.
    """
    job = build_job(plan_check(drive, **options))
    if data is None and not job.tests[0].typed:
        raise InputError(
            "there is nothing to check. Give a measured file, or {value}.",
            value=Option("values", "kinematic_error=FIGURE"),
        )
    has_amplitudes = data is not None or any(is_amplitude(measurand) for measurand, _ in job.tests[0].typed)
    if options.get("amplitude_kind") not in (None, "peak") and not has_amplitudes:
        raise InputError(
            "{amplitude_kind} converts only the amplitudes of harmonics, and none is given. Leave it out, and give "
            "each indicator's own value.",
            amplitude_kind=Option("amplitude_kind"),
        )
    return Result.of(assess_runs(job, run_tests(job, [data], progress)))


def plan_check(
    drive: DriveLike,
    *,
    grade: int | str | None = None,
    level: str | None = None,
    standard: StandardLike = None,
    speed_rpm: float | None = None,
    load_nm: float | None = None,
    values: Mapping[str, object] | None = None,
    unit: str | None = None,
    stand: StandLike = None,
    details: DetailsLike = None,
    **options: Any,
) -> Plan:
    """The plan of one kinematic test that the options of `check` amount to."""
    kind = installed().first_test_kinds[KINEMATIC]
    refuse_unknown(options, [*kind.options.model_fields, *Details.model_fields, *(plan_check.__kwdefaults__ or ())])
    particulars, options = split_particulars(options)
    conditions = Conditions(speed_rpm, load_nm)
    typed = UserData(options | {"speed_rpm": speed_rpm, "load_nm": load_nm}, "option")
    loaded = load_drive(drive)
    return Plan(
        drive=loaded,
        specifications=[specify(loaded, grade, level, standard, conditions)],
        tests=[PlannedTest(kind, typed, stand, values=values or {})],
        scope=SINGLE_TEST,
        unit=unit,
        details=details,
        particulars=particulars,
    )
