"""``assess``: a plan in; one unit's assessment, or a lot's, out."""

import os
from concurrent.futures import Executor
from typing import Any

from gearnorm.base.errors import InputError, quoted, suggest
from gearnorm.base.keywords import refuse_unknown
from gearnorm.base.messages import say
from gearnorm.base.output import PathLike
from gearnorm.base.registry import installed
from gearnorm.conformity.assessment import Assessment
from gearnorm.conformity.details import Details, DetailsLike
from gearnorm.conformity.engine import assess_runs
from gearnorm.conformity.measuring import UnreadFile, run_tests
from gearnorm.conformity.plan_file import PlanLike
from gearnorm.lots.earlier_reports import UnreadUnit
from gearnorm.lots.result import NEARLY_FITS, BadUnit
from gearnorm.lots.running import job_of, sum_up
from gearnorm.lots.workers import Workers
from gearnorm.lots.worklist import Attempt, Worklist
from gearnorm.reading.source import Progress


def assess(
    plan: PlanLike,
    *,
    serial: str | None = None,
    unit: str | None = None,
    details: DetailsLike = None,
    ledger: PathLike | None = None,
    executor: Executor | str | None = None,
    workers: int = 1,
    progress: Progress | None = None,
    **particulars: Any,
) -> Any:
    """Hold a unit to every limit of every standard in a plan, from all of the plan's tests.

    `plan` is a plan file, or a mapping with its keys, in which a test's ``file`` may also be a table. It gives an
    Assessment. Where the files' names hold ``{serial}``, or all figures come from tables with a row for each serial,
    it gives a Lot of all serials, unless `serial` picks one. A unit that was retested counts by its last attempt.
    With a `ledger`, each new attempt is recorded there, and one that it already has keeps its recorded result.
    `particulars` are the keys of a details file; `executor` and `workers` are as for `check_lot`.
    """
    refuse_unknown(particulars, Details.model_fields)
    worklist = Worklist(plan, unit, details, **particulars, serial=serial)
    worklist.refuse_if_empty()
    if worklist.is_of_one_unit or serial is not None:
        return _assess_one_unit(worklist, serial, ledger, progress)

    at_work = Workers(executor, workers)
    attempts = worklist.held_to_neighbours(worklist.attempts, at_work)
    if ledger is None:
        return sum_up(worklist.job, worklist.listing(), worklist.judge(attempts, at_work, progress))
    results = installed().keeper(ledger, worklist, attempts, at_work, progress)
    return sum_up(worklist.job, worklist.listing(also_read=[os.fspath(ledger)]), results)


def _assess_one_unit(
    worklist: Worklist, serial: str | None, ledger: PathLike | None, progress: Progress | None
) -> Assessment:
    """A fault in its files is raised, where a lot would list it."""
    attempts = worklist.attempts if worklist.is_of_one_unit else _attempts_of(worklist, str(serial))
    if ledger is not None:
        *_, result = installed().keeper(ledger, worklist, attempts, Workers(), progress)
        if isinstance(result, BadUnit):
            raise InputError(result.error)
        assert isinstance(result, Assessment)
        return result.model_copy(update={"input_paths": worklist.listing([os.fspath(ledger)]).input_paths})
    job = job_of(worklist.job, attempts[-1])
    try:
        return assess_runs(job, run_tests(job, attempts[-1].data, progress))
    except UnreadFile as error:
        if worklist.is_of_one_unit:
            raise
        raise UnreadUnit(error.message, error.file, worklist.listing().input_paths, serial) from error


def _attempts_of(worklist: Worklist, serial: str) -> list[Attempt]:
    if own := [attempt for attempt in worklist.attempts if attempt.serial == serial]:
        return worklist.held_to_neighbours(own)
    for file in worklist.left_out:
        if file.serial == serial:
            raise UnreadUnit(say(NEARLY_FITS, name=file.name), file.name, worklist.listing().input_paths, serial)
    known = [attempt.serial or "" for attempt in worklist.attempts]
    raise InputError(f"there is no file for the serial {quoted(serial)}. {suggest(serial, known)}")
