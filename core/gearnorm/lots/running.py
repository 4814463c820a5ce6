"""Many units checked against one drive. A bad file is a row in the summary, and does not stop the rest."""

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache, partial
from typing import Any, TypeVar

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.output import PathLike
from gearnorm.compat.result import Result
from gearnorm.conformity.check import prepare
from gearnorm.conformity.engine import assessed
from gearnorm.conformity.job import Job
from gearnorm.conformity.measuring import Measured, measured
from gearnorm.conformity.traceability import InputFile, input_file
from gearnorm.drive.drive import DriveLike
from gearnorm.lots.folder import units_in
from gearnorm.lots.manifest import Unit, read_manifest
from gearnorm.lots.result import BadUnit, Lot
from gearnorm.lots.statistics import gathered
from gearnorm.lots.workers import spread
from gearnorm.reading.source import Progress

R = TypeVar("R")


def check_lot(
    drive: DriveLike,
    files: PathLike | Iterable[Any] = (),
    *,
    manifest: PathLike | None = None,
    executor: Executor | str | None = None,
    workers: int = 1,
    progress: Progress | None = None,
    **options: Any,
) -> Lot:
    """Check each unit as `check` does, with the same options.

    `files` are files, folders, Units, or DataFrames and whatever else `check` takes; or a mapping from serials to
    those. The work goes to any `executor`, or to the Dask cluster at that address, or else to up to `workers`
    processes, where 0 means all cores.
    """
    job = prepare(drive, **options)
    units, inputs, notes = listed_units(job, files, manifest)
    results = each_unit(_checked, job, units, executor, workers, progress)
    return gathered(job, results, [files_of(unit) for unit in units], inputs, notes)


def listed_units(job: Job, files: Any, manifest: PathLike | None) -> tuple[list[Unit], list[InputFile], list[str]]:
    """The units, the files that they share, and notes on what was left out."""
    if job.tests[0].figures or job.details.serial:
        raise InputError("--value and --serial are for one unit. For a lot, give them as columns of a --manifest.")
    inputs = [*job.inputs, *([input_file("manifest", os.fspath(manifest))] if manifest else [])]
    notes: list[str] = []
    units = [
        *units_in(_as_units(files), [one.name for one in inputs], notes),
        *(read_manifest(manifest, job.tests[0], notes) if manifest else ()),
    ]
    if not units:
        raise InputError("there is no measured file to check. Name files, a folder that holds some, or a --manifest.")
    return units, inputs, notes


def _as_units(files: Any) -> list[PathLike | Unit]:
    is_table = hasattr(files, "columns") or (isinstance(files, np.ndarray) and files.dtype.kind == "f")
    if isinstance(files, Mapping):
        is_table = any(np.ndim(one) == 1 and not isinstance(one, Mapping) for one in files.values())
    if is_table:
        raise InputError("a lot takes a table for each unit. Give a list of tables, or a mapping from serials to them.")
    if isinstance(files, Mapping):
        return [replace(one if isinstance(one, Unit) else Unit(one), serial=str(key)) for key, one in files.items()]
    given = [files] if isinstance(files, str | os.PathLike) else files
    return [one if isinstance(one, str | os.PathLike | Unit) else Unit(one) for one in given]


def files_of(unit: Unit) -> list[str]:
    return [os.fspath(unit.file)] if isinstance(unit.file, str | os.PathLike) else []


def each_unit(
    use: Callable[[Job, Measured], R],
    job: Job,
    units: Sequence[Unit],
    executor: Executor | str | None = None,
    workers: int = 1,
    progress: Progress | None = None,
    drawn: bool = False,
) -> Iterator[R | BadUnit]:
    """Measure each unit, and give what `use` makes of that."""
    files = [files_of(unit) for unit in units]
    return spread(partial(_measure_units, use, drawn), job, units, files, executor, workers, progress)


def _measure_units(
    use: Callable[[Job, Measured], R], drawn: bool, job: Job, units: Sequence[Unit]
) -> list[R | BadUnit]:
    under = cache(job.tests[0].under)

    def result_of(unit: Unit) -> R | BadUnit:
        try:
            if unit.fault:
                raise InputError(unit.fault)
            figures = {name: text for name, text in unit.values.items() if text != ""}
            if unit.file is None and not figures:
                raise InputError("there is nothing to check. Give a measured file or a figure.")
            test = under(unit.speed_rpm, unit.load_nm).with_values(figures, blank=unit.values.keys() - figures)
            result = use(job, measured(test, unit.file, job.unit, drawn))
            if unit.serial and isinstance(result, Result):
                result = result.model_copy(update={"report": job.details.model_copy(update={"serial": unit.serial})})
            return result
        except Exception as error:
            return BadUnit.of(error, next(iter(files_of(unit)), None), unit.serial)

    return [result_of(unit) for unit in units]


def _checked(job: Job, run: Measured) -> Result:
    """No unit keeps its curves, but one that fails keeps its diagnosis."""
    return Result.of(assessed(job, [run], drawn=False))
