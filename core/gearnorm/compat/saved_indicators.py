"""Bring the indicators of a saved result up to today's keys."""

from typing import Any

from gearnorm.measure.measurand import VALUES
from gearnorm.measure.values import Values

# The first results had no key ``advisory``. These were advisory there, unless they were required.
ADVISORY_IN_FORMAT_1 = ("asymmetry", "mean_local_error", "lost_motion")


def migrate_indicator(row: Any) -> Any:
    """A saved indicator with the keys of today's. What is no mapping is left for validation to refuse."""
    if not isinstance(row, dict):
        return row
    if "test" not in row:
        if row.get("id") in [measurand.id for measurand in Values().measurands(None)]:
            return row | {"test": VALUES}
        return row | {"advisory": row.get("id") in ADVISORY_IN_FORMAT_1 and not row.get("required")}
    if "upper_limit" in row:
        # ``hysteresis`` saves a least value as ``limit``, and the upper limit under this key.
        rest = {key: value for key, value in row.items() if key != "upper_limit"}
        return rest | {"limit": row["upper_limit"]}
    return row
