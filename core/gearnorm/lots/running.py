"""Many units checked against one drive. A bad file is a row in the summary, and does not stop the rest."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from functools import cache
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.output import PathLike
from gearnorm.conformity.check import prepare, run
from gearnorm.conformity.job import Job
from gearnorm.conformity.result import Result
from gearnorm.conformity.traceability import input_file, printable
from gearnorm.drive.drive import DriveLike
from gearnorm.lots.folder import units_in
from gearnorm.lots.manifest import Unit, read_manifest
from gearnorm.lots.result import BadUnit, Lot
from gearnorm.lots.statistics import lot_summary
from gearnorm.lots.workers import spread
from gearnorm.reading.source import Progress


def check_lot(
    drive: DriveLike,
    files: PathLike | Iterable[PathLike | Unit] = (),
    *,
    manifest: PathLike | None = None,
    executor: Executor | None = None,
    workers: int = 1,
    progress: Progress | None = None,
    **options: Any,
) -> Lot:
    """Check each unit as `check` does, with the same options.

    `files` are files, folders or Units. The work goes
    to any `executor` (``dask.distributed.Client().get_executor()`` for a cluster), or else to up to `workers`
    processes, where 0 means all cores.
    """
    job = prepare(drive, **options)
    if job.tests[0].figures or job.details.serial:
        raise InputError("--value and --serial are for one unit. For a lot, give them as columns of a --manifest.")
    inputs = [*job.inputs, *([input_file("manifest", os.fspath(manifest))] if manifest else [])]
    notes: list[str] = []
    names = [files] if isinstance(files, str | os.PathLike) else files
    units = [
        *units_in(names, [one.name for one in inputs], notes),
        *(read_manifest(manifest, job.tests[0]) if manifest else ()),
    ]
    if not units:
        raise InputError("there is no measured file to check. Name files, a folder that holds some, or a --manifest.")
    own_files = [[unit.file] if unit.file else [] for unit in units]
    results = spread(check_units, job, units, own_files, executor, workers, progress)
    paths = [*(one.name for one in inputs), *(unit.file for unit in units if unit.file)]
    return Lot(
        units=[*results], summary=lot_summary(job, results, inputs, notes), input_paths=list(map(printable, paths))
    )


def check_units(job: Job, units: Sequence[Unit]) -> list[Result | BadUnit]:
    under = cache(job.tests[0].under)
    results: list[Result | BadUnit] = []
    for unit in units:
        try:
            if unit.fault:
                raise InputError(unit.fault)
            figures = {name: text for name, text in unit.values.items() if text != ""}
            test = under(unit.speed_rpm, unit.load_nm).with_values(figures, blank=unit.values.keys() - figures)
            result = run(job, test, unit.file, drawn=False)
        except Exception as error:
            results.append(BadUnit.of(error, unit.file, unit.serial))
        else:
            details = result.report.model_copy(update={"serial": unit.serial})
            results.append(result.model_copy(update={"report": details}) if unit.serial else result)
    return results
