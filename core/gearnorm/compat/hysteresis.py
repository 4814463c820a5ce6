"""What ``hysteresis`` gives: its assessment, with each loop's figures laid flat."""

from dataclasses import dataclass
from typing import Any, ClassVar

from gearnorm.base.units import radians_per
from gearnorm.compat.single_test import TestResult
from gearnorm.measure.hysteresis.evidence import LoopEvidence
from gearnorm.measure.hysteresis.loops import Loop
from gearnorm.measure.hysteresis.table_and_chart import figures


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
