"""The drives in which a lobed disc rolls inside a ring of pins: cycloidal and RV."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from gearnorm import (
    Count,
    InputError,
    Line,
    Positive,
    Teeth,
    Transmission,
    input_lines,
    mesh_lines,
    output_lines,
    say,
    sidebands,
)
from gearnorm.geometry import Outline, circle, spaced

if TYPE_CHECKING:
    from gearnorm_cycloidal.profile import Disc

Lobes = Annotated[Count, Field(ge=2)]
LACKS_KEYS = "the disc's profile needs eccentricity_mm and pin_diameter_mm. Add them to the stage."


def check_lobes(pins: int, lobes: int) -> None:
    if pins - lobes not in (1, 2):
        raise ValueError(
            f"a disc of {lobes} lobes cannot roll in {pins} pins. "
            "It needs one lobe fewer than there are pins, or two fewer"
        )


def pin_lines(pins: int, lobes: int, ratio: Fraction, driver: str, lobed: str) -> Iterator[Line]:
    """The lines of one pin mesh whose eccentric or crank is the input."""
    turns, contacts = abs(ratio), Fraction(pins * lobes, pins - lobes)
    yield Line(pins, "pins", "position or size", "Az")
    yield Line(2 * pins, "pins and lobes", "lobe profile or pin size", "A2z")
    yield from input_lines(turns, driver)
    # The norm's z·u counts the contacts while the ring is held. When the ring turns, they are counted relative to it.
    for order in dict.fromkeys((pins * turns, contacts)):
        yield Line(order, "pins", "entering contact, clearances", "Azu")
    yield from sidebands(pins, 1, "pins", "mesh modulated by the output")
    yield from sidebands(turns, 1, driver, "runout modulated by the output")
    sides = [
        line
        for part, teeth in (("pin ring", pins), (lobed, lobes))
        for line in sidebands(contacts, contacts / teeth, part, "runout modulating the contact")
    ]
    yield from sides
    # The norm names z(u + 1) and u². They are among those while the ring is held and has one pin more than the lobes.
    for order in sorted({pins * (turns + 1), turns**2} - {line.order for line in sides}):
        yield Line(order, "pins", "contact modulated by the eccentric")


class _DiscDrive(Transmission):
    """The geometry of discs in a pin ring. Twin discs run half a turn of the eccentric apart."""

    coaxial = True

    pins: Annotated[Count, Field(ge=3)]
    pin_circle_diameter_mm: Positive
    eccentricity_mm: Positive | None = None
    pin_diameter_mm: Positive | None = None
    discs: Annotated[Count, Field(le=2)] | None = None

    @property
    @abstractmethod
    def lobe_count(self) -> int: ...

    @property
    def shortening_coefficient(self) -> float:
        """The radius of the ring's centrode over that of the pin circle."""
        centrode = (self.eccentricity_mm or 0) * self.pins / (self.pins - self.lobe_count)
        return 2 * centrode / self.pin_circle_diameter_mm

    @property
    def pin_gap_mm(self) -> float:
        return self.pin_circle_diameter_mm * math.sin(math.pi / self.pins) - (self.pin_diameter_mm or 0)

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        check_lobes(self.pins, self.lobe_count)
        if self.discs == 2 and self.pins % 2:
            raise ValueError(
                f"twin discs that are alike need an even number of pins, not {self.pins}. "
                "If yours differ, leave out 'discs'"
            )
        if self.eccentricity_mm and self.shortening_coefficient >= 1 - 1e-9:
            raise ValueError(
                f"an eccentricity of {self.eccentricity_mm:g} mm makes the pins' path loop. "
                f"It must be under {self.eccentricity_mm / self.shortening_coefficient:.4g} mm"
            )
        if self.pin_diameter_mm and self.pin_gap_mm <= 0:
            raise ValueError(
                f"{self.pins} pins of {self.pin_diameter_mm:g} mm do not fit on the pin circle. "
                f"They must be under {self.pin_gap_mm + self.pin_diameter_mm:.4g} mm"
            )
        return self

    def design_diameter_mm(self) -> float:
        return self.pin_circle_diameter_mm

    @property
    def disc(self) -> "Disc":
        from gearnorm_cycloidal.profile import Disc

        if self.eccentricity_mm is None:
            raise InputError(LACKS_KEYS)
        return Disc(self.pins, self.lobe_count, self.pin_circle_diameter_mm / 2, self.eccentricity_mm)

    @staticmethod
    def _roles(inner: str, output: str) -> dict[str, float | str]:
        return {"fixed": "pin ring", "output": inner} if output == inner else {"fixed": inner, "output": "pin ring"}

    def geometry(self) -> dict[str, float | str]:
        found: dict[str, float | str] = {"lobes": self.lobe_count, "twin_discs_possible": self.pins % 2 == 0}
        if self.pin_diameter_mm:
            found["pin_gap_mm"] = self.pin_gap_mm
        if self.eccentricity_mm:
            largest = self.disc.largest_pin_diameter_mm
            found |= {"shortening_coefficient": self.shortening_coefficient, "largest_pin_diameter_mm": largest}
            if self.pin_diameter_mm:
                middle = self.pin_circle_diameter_mm - self.pin_diameter_mm
                found["disc_root_diameter_mm"] = middle - 2 * self.eccentricity_mm
                found["undercut"] = self.pin_diameter_mm > largest
        return found

    def notes(self) -> Iterator[str]:
        if not (self.eccentricity_mm and self.pin_diameter_mm):
            yield "Add eccentricity_mm and pin_diameter_mm for the disc's profile."
        elif self.pin_diameter_mm > (largest := self.disc.largest_pin_diameter_mm):
            yield say(
                "Pins over {largest:.4g} mm undercut the disc, which then has corners and loses contact there.",
                largest=largest,
            )

    def profiles(self) -> Iterator[Outline]:
        if self.pin_diameter_mm is None:
            raise InputError(LACKS_KEYS)
        yield self.disc.wall(self.pin_diameter_mm).outline("disc")

    def drawing(self) -> Iterator[Outline]:
        diameter = self.pin_circle_diameter_mm
        yield circle("pin circle", diameter, reference=True)
        if self.pin_diameter_mm is None:
            yield from spaced(circle("places of the pins", self.pin_gap_mm / 8, diameter / 2), self.pins)
            return
        yield from spaced(circle("pins", self.pin_diameter_mm, diameter / 2), self.pins)
        if self.eccentricity_mm:
            first = next(self.profiles()).moved(self.eccentricity_mm)
            yield first
            if self.discs == 2:
                yield Outline("second disc", first.moved(turn=math.pi).points)


class Cycloidal(_DiscDrive):
    """A lobed disc on an eccentric, rolling inside a ring of pins.

    With ``output: disc`` the pin ring is held; with ``output: ring`` the disc is kept from turning.
    """

    type_name = "cycloidal"
    other_names: ClassVar = {"cyclo": "", "pinwheel": ""}
    examples = (
        {"pins": 12, "lobes": 11, "pin_circle_diameter_mm": 90},
        {
            "pins": 22,
            "lobes": 21,
            "pin_circle_diameter_mm": 120,
            "eccentricity_mm": 2,
            "pin_diameter_mm": 8,
            "discs": 2,
        },
        {"pins": 12, "lobes": 11, "pin_circle_diameter_mm": 90, "output": "ring"},
    )

    lobes: Lobes
    output: Literal["disc", "ring"] = "disc"
    output_pins: Annotated[Count, Field(ge=3)] | None = None
    output_pin_circle_diameter_mm: Positive | None = None

    @model_validator(mode="after")
    def _output_pins_fit(self) -> Self:
        if (self.output_pins is None) != (self.output_pin_circle_diameter_mm is None):
            raise ValueError("give output_pins and output_pin_circle_diameter_mm together, or neither")
        if (self.output_pin_circle_diameter_mm or 0) >= self.pin_circle_diameter_mm:
            raise ValueError("the output pins must lie inside the pin circle. Are the two diameters swapped?")
        return self

    @property
    def lobe_count(self) -> int:
        return self.lobes

    def exact_ratio(self) -> Fraction:
        return Fraction(-self.lobes if self.output == "disc" else self.pins, self.pins - self.lobes)

    def lines(self) -> Iterator[Line]:
        yield from output_lines("disc and output shaft" if self.output == "disc" else "pin ring")
        yield from pin_lines(self.pins, self.lobes, self.exact_ratio(), "input eccentric", "disc")
        speeds = self.speeds()
        for member in ("disc", "pin ring"):
            turns = abs(speeds["eccentric"] - speeds[member])
            yield Line(turns, member, "eccentricity")
            yield Line(2 * turns, member, "ovality")

    def speeds(self) -> dict[str, Fraction]:
        eccentric, disc = self.exact_ratio(), Fraction(self.output == "disc")
        return {
            "eccentric": eccentric,
            "disc": disc,
            "pin ring": 1 - disc,
            "disc relative to the eccentric": disc - eccentric,
        }

    def geometry(self) -> dict[str, float | str]:
        return self._roles("disc", self.output) | super().geometry()


class RV(_DiscDrive):
    """A sun turns planets on cranks, which roll discs in a ring of pins (the RV reducer).

    The discs have one lobe fewer than there are pins, and turn with the carrier of the cranks.
    """

    type_name = "rv"
    examples = (
        {"sun_teeth": 18, "planet_teeth": 36, "pins": 40, "pin_circle_diameter_mm": 128},
        {
            "sun_teeth": 14,
            "planet_teeth": 35,
            "pins": 40,
            "pin_circle_diameter_mm": 128,
            "eccentricity_mm": 1.3,
            "pin_diameter_mm": 6,
            "discs": 2,
            "output": "ring",
        },
    )

    sun_teeth: Teeth
    planet_teeth: Teeth
    output: Literal["carrier", "ring"] = "carrier"
    module_mm: Positive | None = None
    cranks: Annotated[Count, Field(ge=2, le=6)] | None = None

    @property
    def lobes(self) -> int:
        return self.pins - 1

    @property
    def lobe_count(self) -> int:
        return self.lobes

    def exact_ratio(self) -> Fraction:
        on_carrier = Fraction(self.planet_teeth, self.sun_teeth) * self.pins
        return 1 + on_carrier if self.output == "carrier" else -on_carrier

    def lines(self) -> Iterator[Line]:
        sun = abs(self.speeds()["sun relative to the carrier"])
        yield from output_lines("carrier and output flange" if self.output == "carrier" else "pin ring")
        yield from mesh_lines(self.pins, "pins", up_to=6)
        yield from mesh_lines(self.lobes, "lobes", up_to=6)
        yield from input_lines(self.exact_ratio(), "sun")
        yield Line(self.pins, "cranks and planets", "eccentricity")
        if self.output == "carrier":
            yield Line(sun, "sun, relative to the carrier", "eccentricity")
        yield Line(self.sun_teeth * sun, "sun and planet teeth", "profile or base-pitch error")
        yield Line(2 * self.sun_teeth * sun, "sun and planet teeth", "profile form error")
        yield Line(self.pins * self.lobes, "pins", "entering contact, clearances")

    def speeds(self) -> dict[str, Fraction]:
        carrier = Fraction(self.output == "carrier")
        sun = self.exact_ratio() - carrier
        crank = -sun * self.sun_teeth / self.planet_teeth
        return {
            "sun": sun + carrier,
            "crank": crank + carrier,
            "disc": carrier,
            "carrier": carrier,
            "pin ring": 1 - carrier,
            "sun relative to the carrier": sun,
            "crank relative to the carrier": crank,
            "disc relative to the crank": -crank,
        }

    def geometry(self) -> dict[str, float | str]:
        return self._roles("carrier", self.output) | super().geometry()
