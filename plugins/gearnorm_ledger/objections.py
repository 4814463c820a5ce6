"""What the ledger knows against an attempt's pass, which its own files cannot show."""

import datetime
from collections.abc import Collection, Iterator, Mapping, Sequence

from sqlalchemy import Connection

from gearnorm import Assessment, plain_serial, say, serials_in
from gearnorm_ledger.attempts import Recorded, of_serial, recorded, stands
from gearnorm_ledger.contents import Record, parts_of, records_in
from gearnorm_ledger.precedence import requirements_of, still_unmet
from gearnorm_ledger.tables import attempts, readings

COPIED = "its readings are the same as those of {serial!s}; test this unit itself"
UNMET = "it has not met {name!s}, which this attempt does not show; make that test again"
# A date that is less far ahead may come from a clock that is wrong, and is let stand unless it would clear a fail.
FURTHEST_AHEAD = datetime.timedelta(days=366)


def objections(
    connection: Connection,
    result: Assessment,
    records: Sequence[Record],
    checksums: Mapping[int, str],
    rows: Sequence[Recorded],
) -> Iterator[str]:
    """`checksums` are those of its readings, by their records' places. `rows` are the unit's other attempts."""
    earlier = list(filter(stands, rows))
    unit = plain_serial(result.report.serial or "")
    for row in with_readings(connection, checksums.values()):
        if row.unit != unit:
            yield say(COPIED, serial=row.serial)
            break

    known = {part for row in earlier for part in parts_of(records_in(row))}
    of_new_files = [checksums[place] for place in checksums if not records[place].parts <= known]
    if {row.id for row in with_readings(connection, of_new_files)} & {row.id for row in earlier[:-1]}:
        yield say("its readings are those of an earlier attempt, saved again; test the unit again")

    voided = {part for row in rows if not (stands(row) or row.judge_again) for part in parts_of(records_in(row))}
    for record in (one for one in records if not one.may_recur and one.parts <= voided - known):
        yield say("{name!s} is of an attempt that was voided; make that test again", name=record.name)

    stated = serials_in([text for test in result.tests for text in test.unused])
    if unit not in map(plain_serial, stated):
        for serial in (one for one in stated if of_serial(connection, one)):
            yield say("its file states the serial of another unit, {serial!s}; test this unit itself", serial=serial)

    unmet = still_unmet([row.requirements for row in earlier])
    for name in sorted(unmet - requirements_of(result).keys())[:1]:
        yield say(UNMET, name=name)

    today = datetime.date.today()
    would_clear = unmet and all(row.tested_at[:10] <= today.isoformat() for row in earlier)
    last_day = today + (datetime.timedelta(days=1) if would_clear else FURTHEST_AHEAD)
    if (day := (result.report.tested_on or "")[-10:]) > last_day.isoformat():
        yield say("its date of test, {day!s}, lies far ahead; void the attempt, and mend the date", day=day)


def with_readings(connection: Connection, checksums: Collection[str]) -> list[Recorded]:
    """The attempts that stand, and have any of these."""
    query = recorded(*(attempts.c[name] for name in ("unit", "serial", "drive", "tested_at", "verdict")))
    query = query.join(readings, readings.c.attempt_id == attempts.c.id).where(readings.c.checksum.in_(list(checksums)))
    return list(filter(stands, connection.execute(query)))
