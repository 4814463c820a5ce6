"""``assess``: a plan in; one unit's assessment, or a lot's, out."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.keywords import refuse_unknown
from gearnorm.base.messages import say
from gearnorm.base.option_names import Option
from gearnorm.base.output import SERIAL
from gearnorm.base.words import natural
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.details import Details, DetailsLike
from gearnorm.conformity.engine import assess_runs
from gearnorm.conformity.job import Job
from gearnorm.conformity.measuring import Missing, UnreadFile, run_tests
from gearnorm.conformity.plan import build_job
from gearnorm.conformity.plan_file import PlanLike, load_plan
from gearnorm.lots.earlier_reports import UnreadUnit
from gearnorm.lots.figure_table import FigureTable, is_figure_table
from gearnorm.lots.left_out import beside_patterns, left_out_notes, other_record
from gearnorm.lots.result import NEARLY_FITS
from gearnorm.lots.running import Listing, LotUnit, held_to_second_records, run_lot
from gearnorm.lots.second_records import second_records
from gearnorm.lots.serials import files_by_serial
from gearnorm.lots.workers import Workers
from gearnorm.reading.source import Progress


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
    Assessment. Where the files' names hold ``{serial}``, or all figures come from tables with a row for each serial,
    it gives a Lot of all serials, unless `serial` picks one.
    `particulars` are the keys of a details file; `executor` and `workers` are as for `check_lot`.
    """
    refuse_unknown(particulars, Details.model_fields)
    loaded = load_plan(plan, unit, details, particulars | {"serial": serial})
    job = build_job(loaded)
    data = [test.data for test in loaded.tests]
    patterns = {place: name for place, name in enumerate(data) if isinstance(name, str) and SERIAL in name}
    tables = {
        place: FigureTable(data[place], test)
        for place, test in enumerate(job.tests)
        if is_figure_table(test, data[place])
    }
    has_one_units_files = any(given is not None and place not in tables for place, given in enumerate(data))
    if not patterns and (has_one_units_files or job.details.serial or not tables):
        return _assess_one_unit(job, data, tables, progress)

    data_by_serial = _data_by_serial(data, patterns, tables)
    used = [file for own in data_by_serial.values() for file in own if isinstance(file, str)]
    shared_inputs = [*job.inputs, *(table.file for table in tables.values())]
    used += [file.name for file in shared_inputs]
    left_out = beside_patterns(patterns.values(), data_by_serial, used)
    used += [file.name for file in left_out if file.nearly_fits]
    doubts: dict[str | None, list[str]] = {}
    for file in left_out:
        doubts.setdefault(file.serial, []).append(other_record(file))
    units = [LotUnit(own, serial=name, doubts=doubts.get(name, ())) for name, own in data_by_serial.items()]
    if serial is not None:
        serial = str(serial)
        if serial not in data_by_serial and serial not in doubts:
            raise InputError(f"there is no file for the serial {quoted(serial)}. {suggest(serial, data_by_serial)}")
        if serial not in data_by_serial:
            name = next(file.name for file in left_out if file.serial == serial)
            raise UnreadUnit(say(NEARLY_FITS, name=name), name, used, serial)
        place = list(data_by_serial).index(serial)
        second = {place: second_records([one.known_as for one in units]).get(place, [])}
        job = replace(job, doubts=held_to_second_records(job, units, second, Workers(None, 1))[place].doubts)
        try:
            runs = run_tests(job, data_by_serial[serial], progress)
        except UnreadFile as error:
            raise UnreadUnit(error.message, error.file, used, serial) from error
        return assess_runs(job, runs)

    notes = list(left_out_notes(left_out))
    if any(test.figures for test in job.tests):
        notes.append(say("The figures that the plan gives were taken for every unit."))
    return run_lot(job, Listing(units, shared_inputs, notes, left_out), Workers(executor, workers), progress)


def _assess_one_unit(
    job: Job, data: Sequence[Any], tables: Mapping[int, FigureTable], progress: Progress | None
) -> Assessment:
    """From a table it takes the row of its serial. Without a serial, the table must have just one row."""
    own = list(data)
    for place, table in tables.items():
        if job.details.serial is None and len(table.rows) == 1:
            job = replace(job, details=job.details.model_copy(update={"serial": next(iter(table.rows))}))
        if job.details.serial is None:
            raise InputError(
                "{file!s} has a row for each serial. Say which unit this is, with {serial}.",
                file=table.file.name,
                serial=Option("serial"),
            )
        own[place] = table.row_of(job.details.serial)
    return assess_runs(job, run_tests(job, own, progress))


def _data_by_serial(
    data: Sequence[Any], patterns: Mapping[int, str], tables: Mapping[int, FigureTable]
) -> dict[str, list[Any]]:
    """Each serial's data for each test. `patterns` are the file names that hold ``{serial}``, by place.

    A serial that has a row in one of the `tables` is a unit of the lot, even if it has no file.
    """
    for place, given in enumerate(data):
        if given is not None and place not in patterns and place not in tables:
            raise InputError(f"the file of test {place + 1} would stand for every unit. Put {SERIAL} in its name too.")
    found = files_by_serial(patterns)
    if patterns and not found:
        raise InputError(f"no file has a name like {' or '.join(patterns.values())}. Check the names and the folder.")
    for table in tables.values():
        found |= {serial: {} for serial in table.serials_besides(found)}
    by_serial = {}
    for serial in sorted(found, key=natural):
        own = list(data)
        for place, pattern in patterns.items():
            own[place] = found[serial].get(place) or Missing(pattern.replace(SERIAL, serial))
        for place, table in tables.items():
            own[place] = table.row_of(serial, found)
        by_serial[serial] = own
    return by_serial
