"""What the analysis of a curve or a spectrum knows of the drive, the stand and what is wanted."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from gearnorm.base.errors import InputError
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kind import Request
from gearnorm.measure.kinematic.findings import Findings
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.shafts import Shaft, shafts_of
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.measure.measurand import ANY_ORDER, Measurand
from gearnorm.reading.columns import count_in


def _lines(own: Sequence[DriveLine], wanted: Sequence[Measurand]) -> tuple[list[DriveLine], dict[Fraction, DriveLine]]:
    limited = {one.line.order: one.line for one in wanted if one.line}
    if any(one.id == ANY_ORDER for one in wanted):
        limited |= {line.order: line for line in own if line.slots}
    every = limited | {line.order: line for line in own}
    return [every[order] for order in sorted(every, key=float)], limited


@dataclass(frozen=True)
class Context:
    """`lines` are the drive's and those that only a limit or a value names. Those in `limited` need a value."""

    request: Request
    drive: Drive
    stand: Stand
    lines: list[DriveLine]
    limited: dict[Fraction, DriveLine]
    grid: StepGrid

    @classmethod
    def of(cls, request: Request) -> "Context":
        if request.drive is None:
            raise InputError("a kinematic test needs a drive. Use gearnorm.check.")
        drive, wanted = request.drive, tuple(request.wanted)
        return cls(request, drive, request.options, *_lines(drive.lines, wanted), StepGrid.of(wanted))

    @cached_property
    def shafts(self) -> list[Shaft]:
        return shafts_of(self.drive)

    @property
    def encoders(self) -> list[float]:
        """Each encoder's lines or counts in one turn of the output."""
        return [
            count * (1 if shaft == "output" else abs(float(self.drive.ratio)))
            for shaft in ("output", "input")
            for kind in ("pulses", "edges", "angle")
            if (count := count_in((getattr(self.stand, f"{shaft}_{kind}") or "").partition(":")[2]))
        ]

    def scale_was_typed(self, findings: Findings) -> bool:
        """Whether the orders rest on a number that the user gave, and not on the file's own unit."""
        if findings.kind == "spectrum":
            return self.request.conditions.speed_rpm is not None
        return bool(findings.angle_was_typed or self.encoders)

    def speed_factor(self, findings: Findings) -> float | None:
        """The input speed that the record shows, over the one given."""
        stated, measured = self.request.conditions.speed_rpm, findings.motion.get("output_speed_rpm")
        return measured * abs(float(self.drive.ratio)) / stated if stated and measured else None
