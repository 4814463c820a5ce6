"""A thing that can be measured, and so can have a limit."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cached_property
from typing import Any

from gearnorm.base.messages import listed, say
from gearnorm.base.typed_limits import Span, conditions_in_words
from gearnorm.base.units import MICROMETRES, RADIANS, Figure
from gearnorm.drive.orders import DriveLine

# The id of a limit that binds every line, named or not.
ANY_ORDER = "any_order"
KINEMATIC, VALUES = "kinematic", "values"

# Radians, 0.5″. No drive has so little error, or twists so little in a loop.
LEAST_REAL_ANGLE = math.radians(0.5 / 3600)
# For what every real unit has some of. A figure of 0 is a cell that nobody filled in.
NEVER_ZERO = (math.ulp(0), math.inf)

AMPLITUDE = say("the amplitude of the line, zero to peak")

# The test kind, and then the id or, for a line, the order: one slot can hold at two orders.
Key = tuple[str, str | Fraction]


@dataclass(frozen=True)
class Measurand:
    """`dimension` is angle, length, percent, torque or stiffness, or else a unit of its own, such as ``dB``.

    A plain figure is the upper limit of a measurand, or the lower one if it is `least`. One that is
    `single_reading` is uncertain by one reading of the stand, and any other by the difference of two.
    `radians_per_um` lets an angle be given as a length. A `gap` goes both ways, and is shown as it was typed.
    A test that is run alone shows each one that is `listed`, limited or not. `parameters` are what a standard fixes of
    its definition. One that a standard defines itself has a `method`, which is given each test's Evidence and gives an
    Estimate, or None. `test` is filled in by the test kind that declares it. `needs` say what to record or to state
    for it, and are printed on a drive's sheet. No real unit lies outside the `plausible` range, in base units, so a
    typed figure that does cannot pass. An angle that is `or_length` is a length where the record is of a linear axis.

    `definition` says what the figure is, as a phrase for the report. A limit may bring the maker's `label` for it, and
    the conditions that it holds `at`.
    """

    id: str
    title: str
    dimension: str = "angle"
    least: bool = False
    single_reading: bool = False
    line: DriveLine | None = None
    radians_per_um: float | None = None
    gap: bool = False
    listed: bool = True
    parameters: Mapping[str, Any] = field(default_factory=dict, compare=False)
    method: Callable[[Any], Any] | None = field(default=None, compare=False)
    test: str = ""
    needs: Sequence[str] = field(default=(), compare=False)
    plausible: tuple[float, float] = field(default=(0, math.inf), compare=False)
    or_length: bool = False
    definition: str = field(default="", compare=False)
    label: str = field(default="", compare=False)
    at: Mapping[str, Span] = field(default_factory=dict, compare=False)

    @cached_property
    def name(self) -> str | Fraction:
        """What its test kind knows it by."""
        return self.line.order if self.line else self.id

    @cached_property
    def key(self) -> Key:
        return self.test, self.name

    def size(self, figure: Figure) -> float:
        """A typed figure in this measurand's base unit."""
        if self.radians_per_um and self.dimension == "angle" and figure.unit in MICROMETRES:
            return figure.to("length") * self.radians_per_um
        if self.radians_per_um and self.gap and self.dimension == "length" and figure.unit in RADIANS:
            return figure.to("angle") / self.radians_per_um
        return figure.to(self.dimension)

    def as_typed(self, figure: Figure) -> "Measurand":
        """The same in the dimension of a typed figure, where it may have either."""
        if self.or_length and figure.unit in MICROMETRES and not self.radians_per_um:
            return replace(self, dimension="length")
        return replace(self, dimension="angle") if self.gap and figure.unit in RADIANS else self

    @property
    def shown_title(self) -> str:
        """The maker's words, if a limit has brought them."""
        return say("{text!s}", text=self.label) if self.label else self.title

    def definition_in_full(self, as_measured: str | None = None) -> str | None:
        """With gearnorm's own name for it under a label, and with its conditions. A test may define it more closely."""
        parts = [self.title if self.label else "", as_measured or self.definition]
        if self.at:
            parts.append(say("at {conditions}", conditions=conditions_in_words(self.at)))
        given = [part for part in parts if part]
        return (given[0] if len(given) == 1 else listed(given, "; ")) if given else None


def line_measurand(line: DriveLine, design_size_mm: float, slot: str | None = None) -> Measurand:
    """A line's amplitude, zero to peak, under the name of its slot or else of its order."""
    order = float(line.order)
    title = say("{slot!s}, order {order:.6g}" if slot else "Order {order:.6g}", slot=slot, order=order)
    return Measurand(
        slot or f"order {order:.6g}",
        title,
        single_reading=True,
        line=line,
        radians_per_um=2e-3 / design_size_mm,
        test=KINEMATIC,
        definition=AMPLITUDE,
    )
