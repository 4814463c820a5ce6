"""Many units checked against one drive. A bad file is a row in the summary, and does not stop the rest."""

import os
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor, as_completed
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
from gearnorm.reading.source import Progress

# Units go to a worker this many at a time, at most; and a worker is started only for this many bytes of files.
BATCH = 25
BYTES_PER_WORKER = 1_000_000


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
    if executor is None and (count := _worth_starting(workers, units)) > 1:
        with ProcessPoolExecutor(count) as pool:
            results = _spread(job, units, pool, progress)
    else:
        results = _spread(job, units, executor, progress)
    paths = [*(one.name for one in inputs), *(unit.file for unit in units if unit.file)]
    return Lot(
        units=[*results], summary=lot_summary(job, results, inputs, notes), input_paths=list(map(printable, paths))
    )


def _worth_starting(workers: int, units: Sequence[Unit]) -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    size = sum(os.path.getsize(unit.file) for unit in units if unit.file and os.path.isfile(unit.file))
    return min(workers or cores, len(units), size // BYTES_PER_WORKER, 60)  # Windows waits on no more than 61


def _spread(
    job: Job, units: Sequence[Unit], executor: Executor | None, progress: Progress | None
) -> list[Result | BadUnit]:
    size = max(1, min(BATCH, len(units) // 16))
    batches = [units[start : start + size] for start in range(0, len(units), size)]
    advance = progress or (lambda _: None)
    if executor is None:
        results = []
        for batch in batches:
            results += check_units(job, batch)
            advance(len(results) / len(units))
        return results
    futures = [executor.submit(check_units, job, batch) for batch in batches]
    try:
        for done, _ in enumerate(as_completed(futures), 1):
            advance(done / len(futures))
    finally:
        for future in futures:
            future.cancel()
    return [result for future in futures for result in future.result()]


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
