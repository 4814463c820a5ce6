"""``check``: a drive and a measurement in, a Result out."""

from collections.abc import Mapping
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.keywords import refuse_unknown
from gearnorm.base.registry import installed
from gearnorm.base.yamlfile import UserData
from gearnorm.compat.result import Result
from gearnorm.conformity.details import Details, DetailsLike, taken_from
from gearnorm.conformity.engine import assessed
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.measuring import measured
from gearnorm.conformity.standards.loading import StandardLike, specify
from gearnorm.conformity.traceability import input_files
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
    job = prepare(drive, **options)
    return run(job, job.tests[0], data, progress)


def run(job: Job, test: Test, data: Any, progress: Progress | None = None, drawn: bool = True) -> Result:
    if data is None and not any(figure for _, figure in test.figures.values()):
        raise InputError("there is nothing to check. Give a measured file, or --value kinematic_error=30arcmin.")
    return Result.of(assessed(job, [measured(test, data, job.unit, drawn, progress)], drawn))


def prepare(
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
) -> Job:
    particulars, kind = taken_from(options, details), installed().first_test_kinds[KINEMATIC]
    refuse_unknown(options, [*kind.options.model_fields, *Details.model_fields, *(prepare.__kwdefaults__ or ())])
    Conditions(speed_rpm, load_nm)
    setup = kind.options.load(stand, UserData(options | {"speed_rpm": speed_rpm, "load_nm": load_nm}, "option"))
    loaded = load_drive(drive)
    specification = specify(loaded, grade, level, standard, Conditions(setup.speed_rpm, setup.load_nm))
    test = Test.of(kind, setup, [specification]).with_values(values or {})
    paths = [("drive", loaded.path), *(("standard", path) for path in specification.standard.paths), ("stand", stand)]
    inputs = input_files([*paths, *setup.files(), ("details", details)])
    return Job([test], loaded.error_unit(unit), particulars, inputs, loaded.name)
