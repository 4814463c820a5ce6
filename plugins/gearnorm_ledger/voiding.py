"""``void``: take an attempt back, with a reason. It stays in the ledger."""

import time

from sqlalchemy import insert

from gearnorm import InputError, Option, checked_keywords, local_time, say
from gearnorm_ledger.attempts import numbered, of_unit, stands
from gearnorm_ledger.database import Ledger, LedgerName
from gearnorm_ledger.holds import hold_pass
from gearnorm_ledger.objections import UNMET
from gearnorm_ledger.precedence import still_unmet
from gearnorm_ledger.tables import voids
from gearnorm_ledger.unit_history import History, history

LONGEST_REASON = 2000


@checked_keywords
def void(
    ledger: LedgerName,
    *,
    serial: str,
    attempt: int,
    reason: str,
    by: str | None = None,
    judge_again: bool = False,
    drive: str | None = None,
) -> History:
    """Void an attempt, so that it counts in no yield or trend, and give the unit's history.

    Its files are not recorded again, unless `judge_again` asks for that, as after a plan was mended.
    """
    if not 0 < len(reason.strip()) <= LONGEST_REASON:
        raise InputError("an attempt is voided only for a reason. Give a short {reason}.", reason=Option("reason"))
    with Ledger(ledger) as opened, opened.writing() as connection:
        row = numbered(of_unit(connection, str(serial), drive), attempt)
        if not stands(row):
            raise InputError(f"attempt {attempt} was voided on {row.voided_at[:10]}. Check its number.")
        fields = {"voided_at": local_time(time.time()), "voided_by": by, "judge_again": judge_again}
        connection.execute(insert(voids).values(attempt_id=row.id, reason=reason.strip(), **fields))
        left = filter(stands, of_unit(connection, row.serial, row.drive))
        if unmet := still_unmet([one.requirements for one in left]):
            hold_pass(connection, row.serial, row.drive, say(UNMET, name=min(unmet)), unmet)
    return history(ledger, serial=serial, drive=drive)
