"""The test kind ``positioning``."""

from __future__ import annotations

from typing import Any

import gearnorm
from gearnorm import Measurand, TestKind, checked_keywords
from gearnorm_positioning.channels import ROLES, Channels
from gearnorm_positioning.method import MEASURANDS, STANDARD, TEST_KIND


class Positioning(TestKind):
    """An axis that is sent to each of several targets, several times from each side."""

    name = TEST_KIND
    title = "Positioning test"
    options = Channels
    channels = ROLES

    def measurands(self, drive: gearnorm.Drive | None) -> list[Measurand]:
        return list(MEASURANDS)

    def columns_to_read(self, recording: gearnorm.Recording, options: Channels) -> dict[str, Any]:
        from gearnorm_positioning.readings import chosen_columns

        return chosen_columns(recording, options)

    def measure(self, recording: gearnorm.Recording, request: gearnorm.Request) -> gearnorm.Evidence:
        from gearnorm_positioning.evidence import evidence_of

        return evidence_of(recording, request, gearnorm.load_standard(STANDARD).rules)


@checked_keywords
def positioning(data: Any, **options: Any) -> gearnorm.TestResult:
    """A, B, R, E and M of a rotary or a linear axis. Those of a linear one are in µm.

    `options` are the channels, `limits` such as ``{"A": "30 arcsec"}``, and those of `gearnorm.assess_test`.
    """
    return gearnorm.assess_test(Positioning.name, data, **options)
