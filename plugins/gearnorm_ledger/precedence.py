"""Which of a unit's attempts has the last word. A fail gives way only to a later test of what it failed.

An attempt **counts at** the time of its test. It counts later than that, after those recorded before it, in two cases:
its time is only a date, on which the unit has other attempts; or it fails what no later attempt has shown.
"""

from collections.abc import Mapping, Sequence

from gearnorm import Assessment, Indicator
from gearnorm_ledger.attempts import Recorded


def counts_at(tested_at: str, requirements: Mapping[str, bool], standing: Sequence[Recorded]) -> str:
    """`standing` are the unit's other attempts."""
    time = max([tested_at, *(row.counts_at for row in standing if row.counts_at[:10] == tested_at)])
    later = [row for row in standing if row.counts_at > time]
    shown_later = {name for row in later for name in row.requirements}
    if any(failed and name not in shown_later for name, failed in requirements.items()):
        return max([time, *(row.counts_at for row in later)])
    return time


def still_failed(standing: Sequence[Recorded]) -> set[str]:
    """The requirements that were failed by the last of these attempts to show each."""
    failed: dict[str, bool] = {}
    for row in standing:
        failed |= row.requirements
    return {name for name, has_failed in failed.items() if has_failed}


def requirements_of(result: Assessment) -> dict[str, bool]:
    """For each that the result shows, whether the unit failed it."""
    failed: dict[str, bool] = {}
    for one in result.indicators:
        if one.limited and not one.advisory and one.value is not None:
            name = _name(one, result)
            failed[name] = failed.get(name, False) or one.verdict == "fail"
    return failed


def _name(indicator: Indicator, result: Assessment) -> str:
    """With the speeds and loads that the plan states for its kind of test. Those of a row of figures may scatter."""
    tests = [test for test in result.tests if test.kind == indicator.test != "values"]
    conditions = {f"{test.speed_rpm:g} rpm" for test in tests if test.speed_rpm}
    conditions |= {f"{test.load_nm:g} Nm" for test in tests if test.load_nm}
    return f"{indicator.test}.{indicator.id}" + (f" ({', '.join(sorted(conditions))})" if conditions else "")
