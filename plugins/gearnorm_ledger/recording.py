"""Judge each attempt that the ledger lacks, and record it once.

Judging takes long, so it is done outside the ledger's lock. Whether the attempt is new is asked again under the lock.
"""

import os
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from typing import Any

from sqlalchemy import Connection, insert

from gearnorm import (
    Assessment,
    Attempt,
    BadUnit,
    GivenFigures,
    InputError,
    Option,
    Workers,
    Worklist,
    causes_of,
    listed,
    local_time,
    plain_serial,
    say,
    to_json,
)
from gearnorm_ledger.attempts import (
    ERROR,
    Recorded,
    of_serial,
    of_unit,
    result_in,
    stands,
    unjudged,
)
from gearnorm_ledger.contents import Record, StoredPlan, checksums_of_readings, records_of
from gearnorm_ledger.database import Ledger, LedgerName, Unavailable, next_id
from gearnorm_ledger.figures import figures_of
from gearnorm_ledger.holds import hold_pass
from gearnorm_ledger.identity import is_completed_by, is_saved_again, same_attempt
from gearnorm_ledger.objections import COPIED, objections, with_readings
from gearnorm_ledger.precedence import counts_at, requirements_of
from gearnorm_ledger.stored_files import Changed, checksum_of_file, store_file, store_text
from gearnorm_ledger.tables import attempts, readings, voids

Progress = Callable[[float], None]


@dataclass
class Entry:
    """An attempt on its way into the ledger. It ends with its `row` there, or else with a BadUnit for its `result`.

    One that the ledger already had is not `is_new`, and has no result here.
    """

    attempt: Attempt
    records: list[Record] = field(default_factory=list)
    row: Recorded | None = None
    result: Assessment | BadUnit | None = None
    is_new: bool = False


class Recorder:
    """Records the attempts of one plan."""

    def __init__(self, ledger: Ledger, worklist: Worklist) -> None:
        self.ledger = ledger
        self.worklist = worklist
        self.plan = StoredPlan.of(worklist)

    def record(
        self, given: Sequence[Attempt], workers: Workers | None = None, progress: Progress | None = None
    ) -> Iterator[Entry]:
        """An entry for each attempt, in turn. Each is in the ledger by the time that it is given."""
        entries = list(map(self._looked_up, given))
        new = [entry.attempt for entry in entries if not (entry.row or entry.result)]
        with closing(self.worklist.judge(new, workers, progress)) as results:
            for entry in entries:
                done = entry if entry.row or entry.result else self._entered(entry, next(results))
                self._hold_any_pass(done)
                yield done

    def _hold_any_pass(self, entry: Entry) -> None:
        """Where the unit's last attempt cannot be judged, or a file has turned up that may be a later record of it."""
        reasons = [entry.result.error] if isinstance(entry.result, BadUnit) else entry.attempt.doubts
        if reasons and not (entry.is_new or entry.attempt.is_retested):
            with self.ledger.writing() as connection:
                hold_pass(connection, entry.attempt.serial or "", self.worklist.job.name, reasons[0])

    def _looked_up(self, attempt: Attempt) -> Entry:
        if not attempt.serial:
            raise InputError("a ledger needs the unit's serial. Give {serial}.", serial=Option("serial"))
        try:
            entry = Entry(replace(attempt, saved_at=_saved_at(attempt)), records_of(self.worklist, attempt))
        except (InputError, OSError) as error:
            return Entry(attempt, result=attempt.as_bad(error))
        if not attempt.fault and not any(isinstance(one, GivenFigures) and one.fault for one in attempt.data):
            with self.ledger.reading() as connection:
                entry.row = same_attempt(entry.attempt, entry.records, of_serial(connection, attempt.serial))
        return entry

    def _entered(self, entry: Entry, result: Assessment | BadUnit) -> Entry:
        """Where the ledger has objections, the attempt is judged once more with them."""
        entry = replace(entry)  # the caller's list is not to hold every result
        try:
            checksums = checksums_of_readings(self.worklist, entry.attempt) if isinstance(result, Assessment) else {}
            while isinstance(result, Assessment):
                self._refuse_changed_files(entry)
                with self.ledger.writing() as connection:
                    doubts = self._add(connection, entry, result, checksums)
                if entry.row:
                    return replace(entry, result=result if entry.is_new else None)
                entry.attempt = replace(entry.attempt, doubts=[*doubts, *entry.attempt.doubts])
                [result] = self.worklist.judge([entry.attempt])
        except Unavailable:
            raise
        except InputError as error:
            result = entry.attempt.as_bad(error)
        return replace(entry, result=result)

    def _refuse_changed_files(self, entry: Entry) -> None:
        for name, record in zip(entry.attempt.data, entry.records, strict=False):
            if record.checksum and checksum_of_file(name) != record.checksum:
                raise Changed(name)

    def _add(self, connection: Connection, entry: Entry, result: Assessment, checksums: dict[int, str]) -> list[str]:
        """Give the entry its row, or else give the objections that its result has yet to allow for."""
        serial = entry.attempt.serial or ""
        rows = of_serial(connection, serial)
        entry.row = same_attempt(entry.attempt, entry.records, rows)
        if entry.row:
            return []  # another station was quicker
        own = [row for row in rows if row.drive == result.name]
        entry.row = _same_but_saved_again(connection, entry, result, checksums, own)
        if entry.row:
            return []
        requirements = requirements_of(result)
        completed = [row for row in filter(stands, own) if _takes_the_place_of(row, entry, requirements)]
        others = [row for row in own if row not in completed]
        doubts = objections(connection, result, entry.records, checksums, others)
        if new_doubts := [doubt for doubt in doubts if doubt not in entry.attempt.doubts]:
            return new_doubts

        self._store_files(connection, entry)
        id, now = next_id(connection, attempts), local_time(time.time())
        columns = self._columns(connection, entry, result)
        standing = list(filter(stands, others))
        columns["counts_at"] = counts_at(columns["tested_at"], now, entry.records, requirements, standing)
        connection.execute(insert(attempts).values(id=id, recorded_at=now, **columns))
        for row in completed:
            void = {"voided_at": now, "reason": "more of its data came", "judge_again": False, "completed_by": id}
            connection.execute(insert(voids).values(attempt_id=row.id, **void))
        entry.row = next(row for row in of_serial(connection, serial) if row.id == id)
        entry.is_new = True
        _add_readings(connection, entry.row, set(checksums.values()))
        return []

    def _store_files(self, connection: Connection, entry: Entry) -> None:
        for file in (one for one in self.worklist.job.inputs if one.sha256 in self.plan.files.values()):
            store_file(connection, file.name, file.sha256)
        for name, record in zip(entry.attempt.data, entry.records, strict=False):
            if record.checksum:
                store_file(connection, name, record.checksum)

    def _columns(self, connection: Connection, entry: Entry, result: Assessment) -> dict[str, Any]:
        details = result.report
        stands_used = ", ".join(dict.fromkeys(test.stand for test in result.tests if test.stand))
        return {
            "drive": result.name,
            "unit": plain_serial(details.serial or ""),
            "serial": details.serial,
            "tested_at": details.tested_at or (details.tested_on or "").rpartition("/")[2],
            "stand": details.test_stand or stands_used or None,
            "operator": details.tested_by,
            "batch": details.batch,
            "verdict": result.verdict,
            "standards": [
                one.model_dump(mode="json", include={"id", "checksum", "document"}) for one in result.standards
            ],
            "result": store_text(connection, to_json(result)),
            "plan": store_text(connection, self.plan.model_dump_json()),
            "limits_checksum": self.plan.limits_checksum,
            "records": [record.model_dump(exclude_defaults=True) for record in entry.records],
            "doubts": list(entry.attempt.doubts),
            "requirements": requirements_of(result),
            "figures": figures_of(result),
            "causes": causes_of(result) if result.verdict == "fail" else [],
        }


def _add_readings(connection: Connection, row: Recorded, checksums: set[str]) -> None:
    """Another unit that has them, and was tested later, is the copy, though it was recorded first."""
    for other in with_readings(connection, checksums):
        if other.unit != row.unit and other.tested_at > row.tested_at:
            hold_pass(connection, other.serial, other.drive, say(COPIED, serial=row.serial))
    for checksum in checksums:
        connection.execute(insert(readings).values(checksum=checksum, attempt_id=row.id))


def _takes_the_place_of(row: Recorded, entry: Entry, requirements: dict[str, bool]) -> bool:
    if row.verdict == ERROR:
        return bool(row.requirements.keys() <= requirements.keys())
    return is_completed_by(row, entry.attempt, entry.records)


def _same_but_saved_again(
    connection: Connection, entry: Entry, result: Assessment, checksums: dict[int, str], rows: Sequence[Recorded]
) -> Recorded | None:
    """The unit's last attempt, if only the form of its files has changed, and not its verdict."""
    last = next(filter(stands, reversed(rows)), None)
    if last is None or last.verdict != result.verdict:
        return None
    same = [n for n, one in checksums.items() if last.id in (row.id for row in with_readings(connection, [one]))]
    return last if same and is_saved_again(last, entry.records, same) else None


def _saved_at(attempt: Attempt) -> str:
    """When its newest file was written. For figures alone, it is now."""
    files = [attempt.data[place] for place in attempt.own] or attempt.files
    return local_time(max(map(os.path.getmtime, filter(os.path.exists, files)), default=time.time()))


def keep(
    name: LedgerName, worklist: Worklist, given: Sequence[Attempt], workers: Workers, progress: Progress | None
) -> Generator[Assessment | BadUnit, None, None]:
    """What ``assess --ledger`` does: record each new attempt, and give every attempt's result."""
    with Ledger(name, create=True) as ledger:
        recorder = Recorder(ledger, worklist)
        for entry in recorder.record(given, workers, progress):
            result = entry.result or _result_of_known(recorder, entry)
            if entry.row and not entry.attempt.is_retested:
                result = _last_word(recorder, entry.row, result)
            yield result


def _last_word(recorder: Recorder, row: Recorded, result: Assessment | BadUnit) -> Assessment | BadUnit:
    """The ledger's last attempt of the unit overrules a pass, and stands in for an attempt that was voided.

    Its files may be another station's, or may have gone.
    """
    with recorder.ledger.reading() as connection:
        last = next(filter(stands, reversed(of_unit(connection, row.serial, row.drive))), row)
    stands_in = not stands(row) and stands(last) and last.limits_checksum == recorder.plan.limits_checksum
    if not (stands_in or (result.verdict == "pass" and last.verdict != "pass")):
        return result
    return BadUnit.of(unjudged(last), None, last.serial) if last.verdict == ERROR else result_in(recorder.ledger, last)


def _result_of_known(recorder: Recorder, entry: Entry) -> Assessment | BadUnit:
    """The recorded one. But an attempt shows as a pass only while it stands, and meets today's limits too."""
    row = entry.row
    assert row is not None
    has_other_limits = row.limits_checksum != recorder.plan.limits_checksum
    doubts = list(entry.attempt.doubts)
    if not stands(row):
        doubts.insert(0, say("the attempt was voided ({reason!s}); test the unit again", reason=row.reason))
    if stands(row) and not (row.verdict == "pass" and (has_other_limits or doubts)):
        result: Assessment | BadUnit = result_in(recorder.ledger, row)
    else:
        [result] = recorder.worklist.judge([replace(entry.attempt, doubts=doubts)])
    if isinstance(result, BadUnit) or not has_other_limits:
        return result
    note = say("The ledger has this attempt under other limits, as: {verdict}.", verdict=row.verdict or "no verdict")
    return result.model_copy(update={"summary": listed([result.summary, note], " "), "notes": [note, *result.notes]})
