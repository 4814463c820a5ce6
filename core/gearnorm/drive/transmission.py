"""What a transmission type must supply."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, get_args

from pydantic import Field

from gearnorm.base.messages import say
from gearnorm.base.models import Model, Number, Positive
from gearnorm.drive.parts import Parts
from gearnorm.geometry.wheel import Wheel

if TYPE_CHECKING:
    from gearnorm.geometry import Outline

Slot = Literal["A1", "A2", "A3", "A4", "Az", "A2z", "Au", "A2u", "Azu"]
STAGE_SLOTS: tuple[Slot, ...] = get_args(Slot)


@dataclass(frozen=True)
class Line:
    """A harmonic that a stage can make, in cycles per revolution of the stage's own output.

    A line with a slot has an allowance in the norm; one without is only named.
    """

    order: Fraction | int
    part: str
    fault: str
    slot: Slot | None = None


class Transmission(Model):
    """One stage. A subclass declares its parameters as fields, and refuses impossible ones in a validator.

    It must give its ratio, design size and lines; the rest is optional. `examples` holds the parameters of a few
    sound stages, on which `gearnorm.testing` tries it. `other_names` are those that a user may try for this type, each
    with the keys that it takes for that, if any. They are not accepted, but the error points here.

    A type with a `linear_output`, such as a rack or a lead screw, ends a drive. Its output "turn" is a travel of
    π × the design size, so a screw gives its lead ÷ π as that size. Ratios and orders are per such turn.
    """

    type_name: ClassVar[str]
    coaxial: ClassVar[bool] = False
    linear_output: ClassVar[bool] = False
    other_names: ClassVar[Mapping[str, str]] = {}
    examples: ClassVar[Sequence[Mapping[str, Any]]] = ()

    face_width_mm: Positive | None = None
    pressure_angle_deg: Annotated[Number, Field(gt=0, lt=80)] | None = None
    parts: Parts | None = None
    errors: dict[str, Any] | None = None
    tolerances: dict[str, Any] | None = None
    mechanics: dict[str, Any] | None = None

    @abstractmethod
    def exact_ratio(self) -> Fraction:
        """Input turns per output turn; negative if the shafts turn opposite ways."""

    @abstractmethod
    def design_diameter_mm(self) -> float:
        """The design size: the diameter on which the output member is driven."""

    @abstractmethod
    def lines(self) -> Iterable[Line]:
        """Every harmonic that the stage is known to make."""

    def geometry(self) -> dict[str, float | str]:
        """Further figures for ``describe``, each with its unit in its name."""
        return {}

    def speeds(self) -> Mapping[str, Fraction]:
        """Signed turns of each member per output turn. A name may also be "A relative to the B"."""
        return {"input": Fraction(self.exact_ratio()), "output": Fraction(1)}

    def notes(self) -> Iterable[str]:
        """What ``describe`` should say of this design, such as an undercut, in whole sentences."""
        return ()

    def drawing(self) -> "Iterable[Outline]":
        """The parts as assembled, seen along the axes."""
        return ()

    def profiles(self) -> "Iterable[Outline]":
        """Working surfaces to export, each about its own axis. Raises InputError if that needs more keys."""
        return ()

    def gear_pair(self) -> tuple[Wheel, Wheel] | None:
        """The driving and the driven wheel, if the stage is one pair of cylindrical gears."""
        return None


def output_lines(part: str) -> Iterator[Line]:
    """A1 to A4, which every type has: the eccentricity and form of its output member."""
    yield Line(1, part, "eccentricity or accumulated pitch error", "A1")
    yield Line(2, part, "ovality or tilt", "A2")
    yield Line(3, part, "three-lobed form error", "A3")
    yield Line(4, part, "four-lobed form error", "A4")


def input_lines(order: Fraction | int, part: str) -> Iterator[Line]:
    """Au and A2u: the eccentricity and form of an input member that turns `order` times per output turn."""
    turns = abs(Fraction(order))
    yield Line(turns, part, "eccentricity", "Au")
    yield Line(2 * turns, part, "ovality", "A2u")


def mesh_lines(order: Fraction | int, part: str, up_to: int = 2) -> Iterator[Line]:
    """Az and A2z, the form of the teeth, and the mesh's further multiples, which have no limit."""
    yield Line(order, part, "profile or base-pitch error", "Az")
    yield Line(2 * order, part, "profile form error", "A2z")
    for multiple in range(3, up_to + 1):
        yield Line(multiple * order, part, say("profile waviness, {multiple} × mesh", multiple=multiple))


def sidebands(order: Fraction | int, spacing: Fraction | int, part: str, fault: str) -> Iterator[Line]:
    """The lines on either side of `order` that a modulation at `spacing` makes."""
    for side in (abs(Fraction(order - spacing)), order + spacing):
        if side and spacing:
            yield Line(side, part, fault)
