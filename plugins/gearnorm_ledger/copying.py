"""``backup``: copy a whole ledger into a new one, while stations go on using it."""

import os
from pathlib import Path

from sqlalchemy import Connection, Table, func, insert, select

from gearnorm import InputError, checked_keywords
from gearnorm_ledger.database import Ledger, LedgerName
from gearnorm_ledger.tables import attempts, files, metadata

ROWS_AT_A_TIME = 500
FILE_PARTS_AT_A_TIME = 10


@checked_keywords
def backup(ledger: LedgerName, to: LedgerName) -> int:
    """Copy a ledger, as it is at this moment, to a new SQLite file or to an empty PostgreSQL database.

    It gives the number of attempts. A file appears only once it is whole.
    """
    if "://" in os.fspath(to):
        return _copy(ledger, to)
    target = Path(to)
    if target.exists():
        raise InputError(
            f"{target} exists, and is left as it is. Give the backup a new name, such as one with its date."
        )
    if not target.parent.is_dir():
        raise InputError(f"{target}: the folder {target.parent} does not exist. Create it first.")
    draft = target.with_name(f".gearnorm-{os.urandom(6).hex()}.tmp")
    try:
        count = _copy(ledger, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)
    return count


def _copy(ledger: LedgerName, to: LedgerName) -> int:
    with (
        Ledger(ledger) as source,
        Ledger(to, create=True) as target,
        source.reading() as reading,
        target.writing() as writing,
    ):
        if writing.scalar(select(attempts.c.id).limit(1)) is not None:
            raise InputError(f"{target.name} already has attempts, and is left as it is. Name an empty database.")
        for table in metadata.sorted_tables:
            _copy_table(table, reading, writing)
        return int(writing.scalar(select(func.count()).select_from(attempts)) or 0)


def _copy_table(table: Table, reading: Connection, writing: Connection) -> None:
    query = select(table).execution_options(yield_per=FILE_PARTS_AT_A_TIME if table is files else ROWS_AT_A_TIME)
    for rows in reading.execute(query).mappings().partitions():
        writing.execute(insert(table), [dict(row) for row in rows])
