"""The ball and the roller reducer, by Kapitonov and Pashkevich."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING, Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from gearnorm import Count, InputError, Line, Positive, Transmission, input_lines, output_lines, say, sidebands
from gearnorm.geometry import Outline, circle, spaced

if TYPE_CHECKING:
    from gearnorm_rolling.tracks import Track

SIDES = {"outer": 1, "inner": -1}
WALLS = {"outer": "outer wall", "inner": "inner wall"}
LACKS_KEYS = "the track's profile needs amplitude_mm and body_diameter_mm. Add them to the stage."


class RollingBodyDrive(Transmission):
    """The eccentric is the input, the track is fixed, and the cage of z + 1 bodies is the output.

    An open track is a ring with an outer wall only; a closed one is a groove, with two.
    """

    coaxial = True
    bodies: ClassVar[str]
    contact: ClassVar[str]

    track_periods: Annotated[Count, Field(ge=2)]
    track_diameter_mm: Positive
    amplitude_mm: Positive | None = None
    body_diameter_mm: Positive | None = None
    track_curve: Literal["offset_circle", "sinusoid", "cycloid", "archimedes_spiral"] = "offset_circle"
    track_form: Literal["open", "closed"] = "open"

    @model_validator(mode="after")
    def _leaves_room_for_the_eccentric(self) -> Self:
        if 2 * (self.amplitude_mm or 0) + (self.body_diameter_mm or 0) >= self.track_diameter_mm:
            raise ValueError(
                "the bodies would reach the axis: 2 × amplitude_mm + body_diameter_mm must be under track_diameter_mm"
            )
        return self

    def exact_ratio(self) -> Fraction:
        return Fraction(self.track_periods + 1)

    def design_diameter_mm(self) -> float:
        return self.track_diameter_mm

    def lines(self) -> Iterator[Line]:
        periods, ratio = self.track_periods, self.track_periods + 1
        yield from output_lines("cage and output shaft")
        yield Line(periods, "track", "form of its periods", "Az")
        yield Line(
            2 * periods,
            say("track and {bodies}", bodies=self.bodies),
            say("track profile or size of the {bodies}", bodies=self.bodies),
            "A2z",
        )
        yield from input_lines(ratio, "input eccentric")
        yield Line(periods * ratio, self.bodies, "entering contact, clearances", "Azu")
        # The other two sidebands, z + 1 and u − 1, are Au and Az themselves.
        yield Line(periods - 1, "track", "offset modulating its periods")
        yield Line(ratio + 1, "input eccentric", "runout modulated by the cage")
        # The bodies that drive go z times round the cage, and u times round the housing with the eccentric.
        yield from sidebands(periods * ratio, periods, self.bodies, "contact modulated by the cage")
        yield from sidebands(periods * ratio, ratio, self.bodies, "contact modulated by the eccentric")
        yield Line(1, "track", "offset from the axis")
        yield Line(periods, say("{bodies} and eccentric", bodies=self.bodies), "size")
        yield Line(2 * periods, "input eccentric", "throw")
        # Where the model of all the bodies puts these two; see errors.py.
        yield Line(ratio, "track or shaft bearings", "offset in the housing")
        yield Line(periods, "cage", "runout on its shaft")
        yield Line(3 * periods, "track", "form of its periods")

    def speeds(self) -> dict[str, Fraction]:
        ratio = self.exact_ratio()
        return {
            "eccentric": ratio,
            "cage": Fraction(1),
            "track": Fraction(0),
            "eccentric relative to the cage": ratio - 1,
        }

    @property
    def walls(self) -> tuple[str, ...]:
        return ("outer", "inner") if self.track_form == "closed" else ("outer",)

    @property
    def centre_path(self) -> "Track":
        from gearnorm_rolling.tracks import Track

        if self.amplitude_mm is None:
            raise InputError(LACKS_KEYS)
        return Track(self.track_periods, self.track_diameter_mm / 2, self.amplitude_mm, self.track_curve)

    @property
    def body_radius_mm(self) -> float:
        if self.body_diameter_mm is None:
            raise InputError(LACKS_KEYS)
        return self.body_diameter_mm / 2

    def geometry(self) -> dict[str, float | str]:
        found: dict[str, float | str] = {self.bodies: self.track_periods + 1, "contact": self.contact}
        if self.amplitude_mm is None:
            return found
        path = self.centre_path
        largest = min(path.largest_body_diameter_mm(SIDES[wall]) for wall in self.walls)
        found |= {
            "largest_lift_angle_deg": math.degrees(path.largest_lift_angle()),
            "largest_body_diameter_mm": largest,
        }
        if self.body_diameter_mm:
            found |= {
                "undercut": self.body_diameter_mm > largest,
                "body_gap_mm": path.least_spacing_mm() - self.body_diameter_mm,
            }
            if self.track_curve == "offset_circle":
                found["eccentric_diameter_mm"] = self.track_diameter_mm - self.body_diameter_mm
        return found

    def notes(self) -> Iterator[str]:
        if not (self.amplitude_mm and self.body_diameter_mm):
            yield "Add amplitude_mm and body_diameter_mm for the track's profile."
            return
        path = self.centre_path
        for wall in self.walls:
            if not (largest := path.largest_body_diameter_mm(SIDES[wall])):
                yield say("This curve has corners, so a body of any size undercuts the {wall}.", wall=WALLS[wall])
            elif self.body_diameter_mm > largest:
                yield say(
                    "Bodies over {largest:.4g} mm undercut the {wall}, which then has corners.",
                    largest=largest,
                    wall=WALLS[wall],
                )
        if self.body_diameter_mm >= (spacing := path.least_spacing_mm()):
            yield say(
                "Neighbouring bodies come within {spacing:.4g} mm, centre to centre, so a full set does not fit.",
                spacing=spacing,
            )

    def profiles(self) -> Iterator[Outline]:
        path, radius = self.centre_path, self.body_radius_mm
        for wall in self.walls:
            yield path.wall(SIDES[wall] * radius).outline(WALLS[wall])
        yield path.wall(0).outline("centre path", reference=True)
        yield path.cam().wall(-radius).outline("cam")

    def drawing(self) -> Iterator[Outline]:
        count, diameter = self.track_periods + 1, self.track_diameter_mm
        if not (self.amplitude_mm and self.body_diameter_mm):
            yield circle("mean circle", diameter, reference=True)
            yield from spaced(circle("places of the bodies", diameter / count / 4, diameter / 2), count)
            return
        yield from self.profiles()
        for n, body in enumerate(spaced(circle(self.bodies, self.body_diameter_mm), count)):
            yield body.moved(complex(self.centre_path.points(math.tau * n / count)))


class Ball(RollingBodyDrive):
    """A ball reducer with a fixed periodic track."""

    type_name = "ball"
    bodies = "balls"
    contact = "at a point"
    examples = (
        {"track_periods": 6, "track_diameter_mm": 83},
        {"track_periods": 6, "track_diameter_mm": 83, "amplitude_mm": 3.75, "body_diameter_mm": 15},
    )


class Roller(RollingBodyDrive):
    """A roller reducer with a fixed periodic track."""

    type_name = "roller"
    bodies = "rollers"
    contact = "along a line"
    examples = (
        {"track_periods": 13, "track_diameter_mm": 100},
        {"track_periods": 10, "track_diameter_mm": 120, "amplitude_mm": 4, "body_diameter_mm": 8},
    )

    track_form: Literal["open", "closed"] = "closed"
