"""``hysteresis``: loops of torque against angle, with optional limits."""

from collections.abc import Iterable, Mapping
from typing import Any

from gearnorm.base.errors import InputError
from gearnorm.base.option_names import Option
from gearnorm.compat.hysteresis import HysteresisResult
from gearnorm.conformity.single_test import assess_test
from gearnorm.measure.hysteresis.evidence import LoopEvidence


def hysteresis(
    data: Any,
    *,
    torque: str | None = None,
    angle: str | None = None,
    group: str | None = None,
    loops: str | Iterable[int] | None = None,
    rated_torque_nm: float | None = None,
    lost_motion_percent: float | None = None,
    limits: Mapping[str, Any] | None = None,
    unit: str = "arcmin",
    **options: Any,
) -> HysteresisResult:
    """The width at zero torque, the lost motion and the stiffness of each loop in a record.

    `group` is a column that numbers the loops; without it they are found from the torque and numbered from 1.
    `loops` chooses among them. `limits` may have ``width``, ``lost_motion`` and a least ``stiffness``
    (``"25 Nm/arcmin"``). Lost motion is taken at 3 % of rated torque unless `lost_motion_percent` is given.
    `options` are the stand's (`input_angle` with `ratio`, `lever_mm` and `fixture_stiffness`), those of `check` that
    say how to read the file, the `uncertainty` and the report's particulars.
    """
    found = assess_test(
        "hysteresis",
        data,
        limits=limits,
        unit=unit,
        torque=torque,
        angle=angle,
        group=group,
        loops=loops if isinstance(loops, str | None) else list(loops),
        rated_torque_nm=rated_torque_nm,
        lost_motion_percent=lost_motion_percent,
        **options,
    )
    assert isinstance(found.evidence, LoopEvidence)
    if found.evidence.lost_motion_nm is None and found.assessment.indicator("lost_motion").limited:
        raise InputError(
            "a limit on lost motion needs the rated torque. Give {rated_torque}.",
            rated_torque=Option("rated_torque_nm", "NM"),
        )
    return HysteresisResult(found.assessment, found.evidence)
