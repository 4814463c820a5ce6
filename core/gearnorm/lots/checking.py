"""``check_lot``: the plan of `check`, run on files, folders, tables or the rows of a manifest."""

import os
from collections.abc import Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike
from gearnorm.compat.result import Result
from gearnorm.conformity.check import plan_check
from gearnorm.conformity.job import Job
from gearnorm.conformity.plan import build_job
from gearnorm.conformity.traceability import input_file
from gearnorm.drive.drive import DriveLike
from gearnorm.lots.folder import units_in
from gearnorm.lots.left_out import beside_manifest, left_out_notes, other_record
from gearnorm.lots.manifest import read_manifest
from gearnorm.lots.result import Lot
from gearnorm.lots.running import Listing, LotUnit, run_lot
from gearnorm.lots.unit import Unit
from gearnorm.lots.workers import Workers
from gearnorm.reading.source import Progress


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
    job = replace(build_job(plan_check(drive, **options)), drawn=False)
    return run_lot(job, list_units(job, files, manifest), Workers(executor, workers), progress, view=Result.of)


def list_units(job: Job, files: Any, manifest: PathLike | None) -> Listing:
    """The units of a job of one test."""
    [test] = job.tests
    if test.figures or job.details.serial:
        raise InputError(
            "{value} and {serial} are for one unit. For a lot, give them as columns of a {manifest}.",
            value=Option("values"),
            serial=Option("serial"),
            manifest=Option("manifest"),
        )
    inputs = list(job.inputs)
    if manifest:
        inputs.append(input_file("manifest", os.fspath(manifest)))
    notes: list[str] = []
    used = [file.name for file in inputs]
    units, left_out = units_in(_as_units(files), used)
    doubts: dict[str, list[str]] = {}
    if manifest:
        used += [one.name for one in left_out] + [unit.file for unit in units if isinstance(unit.file, str)]
        rows = read_manifest(manifest, test, notes)
        units += rows
        for other, namesake in beside_manifest([row.file for row in rows if row.file], used):
            left_out.append(other)
            if namesake:
                doubts.setdefault(namesake, []).append(other_record(other))
    if not units:
        raise InputError(
            "there is no measured file to check. Name files, a folder that holds some, or a {manifest}.",
            manifest=Option("manifest"),
        )
    return Listing([_lot_unit(unit, doubts) for unit in units], inputs, [*left_out_notes(left_out), *notes], left_out)


def _as_units(files: Any) -> list[PathLike | Unit]:
    if _is_one_table(files):
        raise InputError("a lot takes a table for each unit. Give a list of tables, or a mapping from serials to them.")
    if isinstance(files, Mapping):
        return [replace(one if isinstance(one, Unit) else Unit(one), serial=str(key)) for key, one in files.items()]
    given = [files] if isinstance(files, str | os.PathLike) else files
    return [one if isinstance(one, str | os.PathLike | Unit) else Unit(one) for one in given]


def _is_one_table(files: Any) -> bool:
    if isinstance(files, Mapping):
        return any(np.ndim(column) == 1 and not isinstance(column, Mapping) for column in files.values())
    return hasattr(files, "columns") or (isinstance(files, np.ndarray) and files.dtype.kind == "f")


def _lot_unit(unit: Unit, doubts: Mapping[str, list[str]]) -> LotUnit:
    """`doubts` are by the file that they concern."""
    file = os.fspath(unit.file) if isinstance(unit.file, str | os.PathLike) else None
    fault = unit.fault
    if not fault and unit.file is None and all(text == "" for text in unit.values.values()):
        fault = "there is nothing to check. Give a measured file or a figure."
    return LotUnit(
        data=[unit.file],
        serial=unit.serial,
        speed_rpm=unit.speed_rpm,
        load_nm=unit.load_nm,
        values=unit.values,
        in_peak=unit.in_peak,
        temperature_c=unit.temperature_c,
        particulars=unit.particulars,
        fault=fault,
        named_by=file,
        doubts=doubts.get(file, ()) if file else (),
    )
