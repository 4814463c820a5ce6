"""Put a unit's pass on hold, with an attempt whose verdict is "error". No certificate is issued until it is settled.

That is done where a unit that has passed has a later record which cannot be judged, where its own turns out to be a
copy, or where the retest that cleared a fail is voided. A new attempt settles it, and so does voiding.
"""

import time
from collections.abc import Collection

from sqlalchemy import Connection, insert

from gearnorm import BadUnit, local_time, to_json
from gearnorm_ledger.attempts import ERROR, of_serial, stands
from gearnorm_ledger.database import next_id
from gearnorm_ledger.stored_files import store_text
from gearnorm_ledger.tables import attempts

_TAKEN_OVER = ("drive", "unit", "serial", "batch", "standards", "plan", "limits_checksum")


def hold_pass(connection: Connection, serial: str, drive: str, reason: str, due: Collection[str] = ()) -> None:
    """Only if the unit's last attempt passed, and that pass has not been held for this reason before.

    The attempt that settles it must show the requirements that are `due`, or else all those of the pass.
    """
    rows = [row for row in of_serial(connection, serial) if row.drive == drive]
    last = next(filter(stands, reversed(rows)), None)
    if last is None or last.verdict != "pass" or any(row.id > last.id and row.doubts == [reason] for row in rows):
        return
    now = local_time(time.time())
    columns = {name: getattr(last, name) for name in _TAKEN_OVER}
    columns |= {"tested_at": now, "recorded_at": now, "counts_at": last.counts_at, "verdict": ERROR, "doubts": [reason]}
    columns |= {
        "records": [],
        "requirements": dict.fromkeys(due or last.requirements, True),
        "figures": [],
        "causes": [],
    }
    result = store_text(connection, to_json(BadUnit(file=None, serial=serial, error=reason)))
    connection.execute(insert(attempts).values(id=next_id(connection, attempts), result=result, **columns))
