"""``assess``: a plan in; one unit's assessment, or a lot's, out."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from pathlib import Path
from typing import Any

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.keywords import refuse_unknown
from gearnorm.base.messages import say
from gearnorm.base.output import SERIAL
from gearnorm.base.yamlfile import read_yaml
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.details import Details, DetailsLike
from gearnorm.conformity.engine import assessed
from gearnorm.conformity.job import Job, Test
from gearnorm.conformity.measuring import Measured, Missing, measured
from gearnorm.conformity.plan import Plan, PlanLike, load_plan
from gearnorm.conformity.traceability import input_file, printable
from gearnorm.lots.result import BadUnit
from gearnorm.lots.serials import files_by_serial
from gearnorm.lots.statistics import gathered
from gearnorm.lots.workers import spread
from gearnorm.measure.measurand import VALUES
from gearnorm.measure.options import as_keys
from gearnorm.reading.source import Progress

# A serial, and each test's data.
PlannedUnit = tuple[str, Sequence[Any]]


def assess(
    plan: PlanLike,
    *,
    serial: str | None = None,
    unit: str | None = None,
    details: DetailsLike = None,
    executor: Executor | str | None = None,
    workers: int = 1,
    progress: Progress | None = None,
    **particulars: Any,
) -> Any:
    """Hold a unit to every limit of every standard in a plan, from all of the plan's tests.

    `plan` is a plan file, or a mapping with its keys, in which a test's ``file`` may also be a table. It gives an
    Assessment. Where the files' names hold ``{serial}`` it gives a Lot of all serials, unless `serial` picks one.
    `particulars` are the keys of a details file; `executor` and `workers` are as for `check_lot`.
    """
    refuse_unknown(particulars, Details.model_fields)
    loaded = load_plan(plan, unit, details, particulars | {"serial": serial})
    if not loaded.patterns:
        return assess_unit(loaded.job, loaded.data, progress)
    units = _units(loaded)
    if serial is not None:
        if str(serial) not in units:
            raise InputError(f"there is no file for the serial {quoted(serial)}. {suggest(str(serial), units)}")
        return assess_unit(loaded.job, units[str(serial)], progress)
    job, files = loaded.job, [[one for one in data if isinstance(one, str)] for data in units.values()]
    results = spread(_assess_units, job, list(units.items()), files, executor, workers, progress)
    notes = [say("The figures that the plan gives were taken for every unit.")] * any(
        test.figures for test in job.tests
    )
    return gathered(job, results, files, job.inputs, notes)


def _units(plan: Plan) -> Mapping[str, list[Any]]:
    for place, data in enumerate(plan.data):
        if data is not None and place not in plan.patterns:
            raise InputError(f"the file of test {place + 1} would stand for every unit. Put {SERIAL} in its name too.")
    if not (found := files_by_serial(plan.patterns)):
        raise InputError(
            f"no file has a name like {' or '.join(plan.patterns.values())}. Check the names and the folder."
        )
    return {
        serial: [
            data and (files.get(place) or Missing(data.replace(SERIAL, serial))) for place, data in enumerate(plan.data)
        ]
        for serial, files in found.items()
    }


def assess_unit(job: Job, data: Sequence[Any], progress: Progress | None = None) -> Assessment:
    return assessed(job, [_run(test, one, job.unit, progress) for test, one in zip(job.tests, data, strict=True)])


def _run(test: Test, data: Any, unit: str, progress: Progress | None) -> Measured:
    """The file of a test of the kind ``values`` holds its figures, as ``ID: FIGURE`` lines."""
    if test.kind.name != VALUES or not isinstance(data, str):
        try:
            return measured(test, data, unit, progress=progress)
        except InputError as error:
            raise InputError(as_keys(str(error))) from error
    figures = read_yaml(Path(data), as_typed=True).data
    filled = test.with_values({name: text for name, text in figures.items() if text}, f"{data}: the value")
    return replace(measured(filled, None, unit), file=input_file("measurement", data))


def _assess_units(job: Job, units: Sequence[PlannedUnit]) -> list[Assessment | BadUnit]:
    results: list[Assessment | BadUnit] = []
    for serial, data in units:
        try:
            details = job.details.model_copy(update={"serial": printable(serial)})
            results.append(assess_unit(replace(job, details=details), data))
        except Exception as error:
            results.append(BadUnit.of(error, None, printable(serial)))
    return results
