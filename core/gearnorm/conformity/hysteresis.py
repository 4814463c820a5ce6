"""``hysteresis``: loops of torque against angle, with optional limits."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from gearnorm.base.errors import InputError
from gearnorm.base.units import radians_per
from gearnorm.conformity.single_test import TestResult, assess_test
from gearnorm.measure.hysteresis.evidence import LoopEvidence, figures
from gearnorm.measure.hysteresis.loops import Loop


@dataclass(frozen=True)
class HysteresisResult(TestResult):
    """Angles are in `unit` and stiffness in N·m per `unit`. The worst loop gives each figure."""

    kind: ClassVar[str] = "hysteresis"
    evidence: LoopEvidence

    @property
    def name(self) -> str:
        return self.assessment.tests[0].file or "the data"

    @property
    def unit(self) -> str:
        return self.assessment.unit

    @property
    def loops(self) -> dict[str, Loop]:
        return dict(self.evidence.loops)

    @property
    def lost_motion_nm(self) -> float | None:
        return self.evidence.lost_motion_nm

    @property
    def resolution(self) -> float:
        """The step of the angle column, in radians."""
        return self.evidence.resolution

    @property
    def limits(self) -> dict[str, float]:
        return {one["id"]: one["limit"] for one in self.indicators if one["limit"] is not None}

    @property
    def notes(self) -> list[str]:
        return [note for note in self.assessment.notes if note != self.assessment.coverage]

    @property
    def indicators(self) -> list[dict[str, Any]]:
        """Here ``limit`` is the least of a stiffness, and ``upper_limit`` is always the upper one."""
        return [
            one.model_dump()
            | {
                "limit": one.lower_limit if one.id == "stiffness" or one.limit is None else one.limit,
                "upper_limit": one.limit,
            }
            for one in self.assessment.indicators
        ]

    def to_dict(self) -> dict[str, Any]:
        scale = radians_per(self.unit)
        return super().to_dict() | {
            "kind": self.kind,
            "file": self.name,
            **{one.id: one.value for one in self.assessment.indicators},
            "lost_motion_torque_nm": self.lost_motion_nm,
            "indicators": self.indicators,
            "loops": [
                {"loop": name, "peak_torque_nm": loop.peak_torque_nm, **figures(loop, scale)}
                for name, loop in self.loops.items()
            ],
            "notes": self.notes,
        }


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
    `options` are those of `check` that say how to read the file, the `uncertainty` and the report's particulars.
    """
    own: dict[str, Any] = {
        "torque": torque,
        "angle": angle,
        "group": group,
        "loops": loops if isinstance(loops, str | None) else list(loops),
    }
    own |= {"rated_torque_nm": rated_torque_nm, "lost_motion_percent": lost_motion_percent}
    found = assess_test("hysteresis", data, limits=limits, unit=unit, **own, **options)
    assert isinstance(found.evidence, LoopEvidence)
    if found.evidence.lost_motion_nm is None and found.assessment.indicator("lost_motion").limited:
        raise InputError("a limit on lost motion needs the rated torque. Give --rated-torque NM.")
    return HysteresisResult(found.assessment, found.evidence)
