"""A toothed belt on two pulleys."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import ClassVar, Self

from pydantic import model_validator

from gearnorm import Count, Line, Positive, Teeth, Transmission, input_lines, mesh_lines, output_lines


class ToothedBelt(Transmission):
    """A toothed belt from a driving pulley to a driven one."""

    type_name = "toothed_belt"
    other_names: ClassVar = dict.fromkeys(("belt", "timing_belt", "synchronous_belt"), "")
    examples = ({"driving_teeth": 20, "driven_teeth": 72, "belt_teeth": 125, "pitch_mm": 5},)

    driving_teeth: Teeth
    driven_teeth: Teeth
    belt_teeth: Count
    pitch_mm: Positive

    @model_validator(mode="after")
    def _belt_goes_round(self) -> Self:
        if self.belt_teeth <= (least := self._length(self._touching)):
            raise ValueError(f"a belt needs over {least:.0f} teeth to go round these pulleys. Check belt_teeth")
        return self

    @property
    def _touching(self) -> float:
        """The centre distance, in pitches, at which the pitch circles touch."""
        return (self.driving_teeth + self.driven_teeth) / math.tau

    def _slant(self, distance: float) -> float:
        """The angle between a span and the line of centres."""
        return math.asin(abs(self.driven_teeth - self.driving_teeth) / math.tau / distance)

    def _length(self, distance: float) -> float:
        """Two spans and two arcs, in pitches."""
        slant, difference = self._slant(distance), abs(self.driven_teeth - self.driving_teeth)
        return 2 * distance * math.cos(slant) + math.pi * self._touching + difference * slant / math.pi

    def exact_ratio(self) -> Fraction:
        return Fraction(self.driven_teeth, self.driving_teeth)

    def design_diameter_mm(self) -> float:
        return self.driven_teeth * self.pitch_mm / math.pi

    def lines(self) -> Iterator[Line]:
        belt_turns = self.speeds()["belt"]
        yield from output_lines("driven pulley")
        yield from mesh_lines(self.driven_teeth, "teeth", up_to=3)
        yield from input_lines(self.exact_ratio(), "driving pulley")
        yield Line(belt_turns, "belt", "uneven pitch or cord height")
        yield Line(2 * belt_turns, "belt", "a flaw that passes both pulleys")

    def speeds(self) -> dict[str, Fraction]:
        belt = Fraction(self.driven_teeth, self.belt_teeth)
        return {"driving pulley": self.exact_ratio(), "driven pulley": Fraction(1), "belt": belt}

    def geometry(self) -> dict[str, float | str]:
        """Without an idler. The length is convex in the distance, so Newton's steps close in from above."""
        distance = self.belt_teeth / 2
        for _ in range(30):
            distance -= (self._length(distance) - self.belt_teeth) / (2 * math.cos(self._slant(distance)))
        wrap = 0.5 - self._slant(distance) / math.pi
        return {
            "driving_pulley_diameter_mm": self.driving_teeth * self.pitch_mm / math.pi,
            "driven_pulley_diameter_mm": self.design_diameter_mm(),
            "belt_length_mm": self.belt_teeth * self.pitch_mm,
            "centre_distance_mm": distance * self.pitch_mm,
            "teeth_in_mesh": wrap * min(self.driving_teeth, self.driven_teeth),
        }
