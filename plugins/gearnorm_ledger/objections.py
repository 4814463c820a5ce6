"""What the ledger knows against an attempt's pass, which its own files cannot show."""

from collections.abc import Collection, Iterator, Sequence

from sqlalchemy import Connection, select

from gearnorm import Assessment, say
from gearnorm_ledger.attempts import Recorded, stands, unit_key
from gearnorm_ledger.tables import attempts, readings, voids


def objections(
    connection: Connection, result: Assessment, checksums: Collection[str], earlier: Sequence[Recorded]
) -> Iterator[str]:
    """`checksums` are those of its readings, and `earlier` the unit's attempts so far."""
    query = (
        select(attempts.c.serial)
        .join(readings, readings.c.attempt_id == attempts.c.id)
        .outerjoin(voids, voids.c.attempt_id == attempts.c.id)
        .where(readings.c.checksum.in_(list(checksums)), voids.c.attempt_id.is_(None))
        .where(attempts.c.unit != unit_key(result.report.serial or ""))
        .order_by(attempts.c.id)
    )
    if (other := connection.scalar(query.limit(1))) is not None:
        yield say("its readings are the same as those of {serial!s}; test this unit itself", serial=other)

    still_failed: dict[str, bool] = {}
    for row in filter(stands, earlier):
        still_failed |= row.kinds_failed
    for kind in sorted(still_failed.keys() - kinds_failed(result).keys()):
        if still_failed[kind]:
            yield say("it has failed a {kind!s} test, which this plan lacks; make that test again", kind=kind)


def kinds_failed(result: Assessment) -> dict[str, bool]:
    """For each kind of test whose limits were shown, whether the unit failed one."""
    judged = [one for one in result.indicators if one.limited and not one.advisory]
    failed = {one.test for one in judged if one.verdict == "fail"}
    return {one.test: one.test in failed for one in judged if one.value is not None}
