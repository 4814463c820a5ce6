"""``check``: a drive and a measurement in, a Result out."""

import os
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from gearnorm.base.errors import InputError, located
from gearnorm.conformity.job import Job, input_file, prepare
from gearnorm.conformity.record import result_of
from gearnorm.conformity.result import Result
from gearnorm.drive.drive import DriveLike
from gearnorm.measure.kinematic.analysis import analyse_curve
from gearnorm.measure.kinematic.curve import Curve
from gearnorm.measure.kinematic.findings import Findings
from gearnorm.measure.kinematic.inputs import read_measurement
from gearnorm.measure.kinematic.spectrum import analyse_spectrum
from gearnorm.reading.source import HEAD_BYTES, Progress, source_for


def check(drive: DriveLike, data: Any = None, *, progress: Progress | None = None, **options: Any) -> Result:
    """Grade a measurement of a drive.

    `drive` is a drive file, a mapping with its keys, or a Drive. `data` is a path, a DataFrame, a mapping of
    columns, an array of rows, a Curve or a Spectrum; it may be left out if `values` are given.

    The options are the flags of ``gearnorm check``, with underscores: `grade`, `level`, `standard`,
    `speed_rpm`, `load_nm`, `unit`, `stand`, `values` (``{"kinematic_error": "0.57 deg"}``), the channels
    (``error="2:arcsec"``), `uncertainty`, `rule`, `detrend` and the rest of a stand file's keys, and the
    report's `details` (`serial`, `date`, …). Bad input raises InputError.
    """
    return run(prepare(drive, **options), data, progress)


def run(job: Job, data: Any, progress: Progress | None = None, whole: bool = True) -> Result:
    """A result that is not `whole` has no curves to draw and no diagnosis, as a unit of a lot."""
    if data is None:
        if not job.values:
            raise InputError("there is nothing to check. Give a measured file, or --value kinematic_error=30arcmin.")
        return result_of(job, Findings("values", {}), None, whole)
    if not isinstance(data, str | os.PathLike):
        return result_of(job, _findings(job, data, ""), None, whole)
    name = os.fspath(data)
    with source_for(name, job.stand, progress) as source:
        if len(source.head) < HEAD_BYTES:
            return result_of(
                job, _findings(job, source, source.name), input_file("measurement", name, source.path), whole
            )
        with ThreadPoolExecutor(1) as beside:
            file = beside.submit(input_file, "measurement", name, source.path)
            return result_of(job, _findings(job, source, source.name), file.result(), whole)


def _findings(job: Job, data: Any, name: str) -> Findings:
    basis = job.basis
    measurement = read_measurement(data, basis.drive, job.stand, basis.conditions.speed_rpm)
    with located(name):
        if isinstance(measurement, Curve):
            rule = basis.standard.rules.indicators.local_error
            return analyse_curve(measurement, job.lines, job.limited, rule, job.stand)
        return analyse_spectrum(measurement, job.lines, job.limited)
