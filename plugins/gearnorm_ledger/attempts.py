"""Look up a unit's attempts. One that is not voided **stands**, and a unit's verdict is that of its last such."""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import ColumnElement, Connection, Row, Select, exists, select, tuple_

from gearnorm import Assessment, InputError, Option, plain_serial, quoted, result_of
from gearnorm_ledger.database import Ledger
from gearnorm_ledger.stored_files import stored_json
from gearnorm_ledger.tables import attempts, voids

# An attempt's row, with the columns of its voiding, which are None while it stands.
Recorded = Row[Any]
PAGE_ROWS = 2000
OLDEST_FIRST = (attempts.c.counts_at, attempts.c.id)
# The verdict of an attempt that only puts a pass on hold: see `holds.py`.
ERROR = "error"


def recorded(*columns: ColumnElement[Any]) -> Select[Any]:
    """These columns, or all, oldest first. An attempt that later files completed is left out: those stand for it."""
    query = select(*dict.fromkeys([*OLDEST_FIRST, *(columns or attempts.c)]), *voids.c).select_from(attempts)
    query = query.outerjoin(voids, voids.c.attempt_id == attempts.c.id)
    return query.where(voids.c.completed_by.is_(None)).order_by(*OLDEST_FIRST)


def stands(row: Recorded) -> bool:
    return row.voided_at is None


def of_serial(connection: Connection, serial: str) -> Sequence[Recorded]:
    """Under any drive."""
    return connection.execute(recorded().where(attempts.c.unit == plain_serial(serial))).all()


def of_unit(connection: Connection, serial: str, drive: str | None) -> list[Recorded]:
    """The attempts of the one unit that has this serial. The `drive` is needed only where two have."""
    rows = [row for row in of_serial(connection, serial) if drive in (None, row.drive)]
    if not rows:
        raise InputError(f"the ledger has no unit with the serial {quoted(serial)}. Check it in: gearnorm history")
    refuse_several_drives([row.drive for row in rows])
    return rows


def refuse_several_drives(drives: Sequence[str]) -> None:
    if len(names := sorted(set(drives))) > 1:
        raise InputError(
            "this could be {names!s}. Say which, with {drive}.",
            names=" or ".join(map(quoted, names[:4])),
            drive=Option("drive", "NAME"),
        )


def numbered(rows: Sequence[Recorded], number: int | None) -> Recorded:
    """One of a unit's attempts, from 1, or else its last that stands. A voided attempt keeps its number."""
    if number is None:
        if standing := list(filter(stands, rows)):
            return standing[-1]
        raise InputError(f"every attempt of {quoted(rows[0].serial)} was voided. Test it again.")
    if not 1 <= number <= len(rows):
        raise InputError(f"{quoted(rows[0].serial)} has no attempt {number}. Give one from 1 to {len(rows)}.")
    return rows[number - 1]


def one_for_each_unit(which: str, drive: str | None, *columns: ColumnElement[Any]) -> Select[Any]:
    """Each unit's "first" or "last" attempt of those that stand."""
    other, its_void = attempts.alias(), voids.alias()
    own_time, other_time = tuple_(*OLDEST_FIRST), tuple_(other.c.counts_at, other.c.id)
    rival = exists().where(
        other.c.unit == attempts.c.unit,
        other.c.drive == attempts.c.drive,
        other_time < own_time if which == "first" else other_time > own_time,
        ~exists().where(its_void.c.attempt_id == other.c.id),
    )
    query = recorded(*columns).where(voids.c.attempt_id.is_(None), ~rival)
    return query if drive is None else query.where(attempts.c.drive == drive)


def in_pages(ledger: Ledger, query: Select[Any]) -> Iterator[Sequence[Recorded]]:
    """The rows of a query from `recorded`. Stations can record between two pages."""
    page = query.limit(PAGE_ROWS)
    while True:
        with ledger.reading() as connection:
            rows = connection.execute(page).all()
        if not rows:
            return
        yield rows
        page = query.where(tuple_(*OLDEST_FIRST) > tuple_(rows[-1].counts_at, rows[-1].id)).limit(PAGE_ROWS)


def refuse_unknown_drive(ledger: Ledger, drive: str | None) -> None:
    if drive is None:
        return
    with ledger.reading() as connection:
        known = connection.scalars(select(attempts.c.drive).distinct()).all()
    if drive not in known:
        raise InputError(f"the ledger has no drive {quoted(drive)}. It has {', '.join(map(quoted, known[:6]))}.")


def result_in(ledger: Ledger, row: Recorded) -> Assessment:
    """An attempt that could not be judged has none, and raises its error."""
    if row.verdict == ERROR:
        raise unjudged(row)
    with ledger.reading() as connection:
        data = stored_json(connection, row.result)
    result: Assessment = result_of(data, ledger.name)
    return result


def unjudged(row: Recorded) -> InputError:
    return InputError(
        f"the pass of {row.serial} is on hold ({row.doubts[0].rstrip('.')}). Settle that with a new attempt, or void "
        "the hold, which is its last attempt."
    )
