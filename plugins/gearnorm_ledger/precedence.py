"""Which of a unit's attempts has the last word. What it did not meet gives way only to a later test of the same.

An attempt **counts at** the time of its test. But clocks and names can be wrong, so it counts after any attempt that
was recorded before it and:

- is of the same day, where its own time is only a date;
- had a file of the same name, which has since been overwritten;
- is dated in the future, where it is not.

If it does not meet a requirement that no later attempt has shown, it counts after them all.
"""

from collections.abc import Mapping, Sequence

from gearnorm import Assessment, Indicator
from gearnorm_ledger.attempts import Recorded
from gearnorm_ledger.contents import Record, records_in


def counts_at(
    tested_at: str, now: str, records: Sequence[Record], unmet: Mapping[str, bool], standing: Sequence[Recorded]
) -> str:
    """`standing` are the unit's other attempts."""
    checksums = {record.name: record.checksum for record in records if record.checksum}

    def came_before(row: Recorded) -> bool:
        was_overwritten = any(checksums.get(one.name, one.checksum) != one.checksum for one in records_in(row))
        return bool(
            row.counts_at[:10] == tested_at or was_overwritten or row.counts_at[:10] > now[:10] >= tested_at[:10]
        )

    time = max([tested_at, *(row.counts_at for row in standing if came_before(row))])
    later = [row for row in standing if row.counts_at > time]
    if still_unmet([unmet]) - {name for row in later for name in row.requirements}:
        return max([time, *(row.counts_at for row in later)])
    return time


def still_unmet(of_attempts: Sequence[Mapping[str, bool]]) -> set[str]:
    """The requirements that were not met by the last of these attempts to show each."""
    latest = {name: is_unmet for unmet in of_attempts for name, is_unmet in unmet.items()}
    return {name for name, is_unmet in latest.items() if is_unmet}


def requirements_of(result: Assessment) -> dict[str, bool]:
    """For each that the result has a value for, whether it is not shown to be met."""
    unmet: dict[str, bool] = {}
    for one in result.indicators:
        if one.limited and not one.advisory and one.value is not None:
            name = _name(one, result)
            is_unmet = one.verdict == "fail" or (one.required and one.verdict != "pass")
            unmet[name] = unmet.get(name, False) or is_unmet
    return unmet


def _name(indicator: Indicator, result: Assessment) -> str:
    """With the speeds and loads that the plan states for its kind of test. Those of a row of figures may scatter."""
    tests = [test for test in result.tests if test.kind == indicator.test != "values"]
    conditions = {f"{test.speed_rpm:g} rpm" for test in tests if test.speed_rpm}
    conditions |= {f"{test.load_nm:g} Nm" for test in tests if test.load_nm}
    return f"{indicator.test}.{indicator.id}" + (f" ({', '.join(sorted(conditions))})" if conditions else "")
