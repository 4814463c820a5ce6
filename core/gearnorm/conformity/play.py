"""``play``: backlash from angles alone, with an optional limit."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from gearnorm.compat.single_test import TestResult
from gearnorm.conformity.single_test import assess_test


def play(
    data: Any,
    *,
    angle: str | None = None,
    target: str | None = None,
    limits: Mapping[str, Any] | None = None,
    unit: str = "arcmin",
    **options: Any,
) -> TestResult:
    """The backlash of a shaft that is rocked, or that is sent to the same `target` from both sides.

    `limits` may have ``backlash``. `options` are those of `check` that say how to read the file, the `uncertainty`
    and the report's particulars.
    """
    found = assess_test("play", data, limits=limits, unit=unit, angle=angle, target=target, **options)
    return replace(found, keys={"backlash": found.assessment.indicator("backlash").value})
