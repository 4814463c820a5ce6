"""What each step knows of the drive, the stand and what is wanted."""

from dataclasses import dataclass
from fractions import Fraction

from gearnorm.base.errors import InputError
from gearnorm.drive.drive import Drive
from gearnorm.drive.orders import DriveLine
from gearnorm.measure.kind import Request
from gearnorm.measure.kinematic.measurands import StepGrid
from gearnorm.measure.kinematic.stand import Stand
from gearnorm.measure.measurand import ANY_ORDER
from gearnorm.reading.columns import count_in


@dataclass(frozen=True)
class Context:
    """`lines` are the named lines by rising order: the drive's, and those that only a limit or a value names.

    A slot is a line that has a limit of its own, as the norm's A1 or Az has. The `slots` are the lines that this test
    must give a value for. `grid` gives the step of the local error.
    """

    request: Request
    drive: Drive
    stand: Stand
    lines: list[DriveLine]
    slots: dict[Fraction, DriveLine]
    grid: StepGrid

    @classmethod
    def of(cls, request: Request) -> "Context":
        drive = request.drive
        if drive is None:
            raise InputError("a kinematic test needs a drive. Use gearnorm.check.")
        slots = {one.line.order: one.line for one in request.wanted if one.line}
        if any(one.id == ANY_ORDER for one in request.wanted):
            slots |= {line.order: line for line in drive.lines if line.slots}
        by_order = slots | {line.order: line for line in drive.lines}
        lines = sorted(by_order.values(), key=lambda line: float(line.order))
        return cls(request, drive, request.options, lines, slots, StepGrid.of(request.wanted))

    @property
    def input_order(self) -> float:
        """The turns of the input in one of the output."""
        return abs(float(self.drive.ratio))

    @property
    def main_orders(self) -> list[float]:
        """Rising, of the lines that the type of drive gives a slot. Order 1 is always among them."""
        return sorted({1.0, *(float(line.order) for line in self.drive.lines if line.slots)})

    @property
    def shaft_orders(self) -> list[float]:
        return sorted({shaft.order for shaft in self.drive.shafts})

    @property
    def local_step(self) -> float:
        """In output turns."""
        return 1 / self.grid.points_per_turn

    @property
    def encoder_lines(self) -> list[float]:
        """The lines or counts in one turn of the output, of each encoder for which the user gave a number."""
        found = []
        for shaft, order in (("output", 1.0), ("input", self.input_order)):
            for signal in ("pulses", "edges", "angle"):
                channel = getattr(self.stand, f"{shaft}_{signal}") or ""
                if count := count_in(channel.partition(":")[2]):
                    found.append(count * order)
        return found
