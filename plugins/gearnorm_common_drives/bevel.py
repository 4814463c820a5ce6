"""A pair of bevel gears, straight or spiral, whose axes meet."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, ClassVar

from pydantic import Field

from gearnorm import Line, Number, Positive, Teeth, Transmission, input_lines, mesh_lines, output_lines, sidebands


class Bevel(Transmission):
    """A bevel pinion driving a wheel, on axes that meet.

    The module is the outer transverse one. Neither way of turning is "the same", so the ratio is given as positive.
    """

    type_name = "bevel"
    other_names: ClassVar = dict.fromkeys(("spiral_bevel", "straight_bevel", "mitre", "miter"), "")
    examples = (
        {"pinion_teeth": 20, "wheel_teeth": 45, "module_mm": 3},
        {"pinion_teeth": 17, "wheel_teeth": 43, "module_mm": 4, "shaft_angle_deg": 75},
    )

    pinion_teeth: Teeth
    wheel_teeth: Teeth
    module_mm: Positive
    shaft_angle_deg: Annotated[Number, Field(ge=1, le=179)] = 90

    def exact_ratio(self) -> Fraction:
        return Fraction(self.wheel_teeth, self.pinion_teeth)

    def design_diameter_mm(self) -> float:
        return self.module_mm * self.wheel_teeth

    def lines(self) -> Iterator[Line]:
        yield from output_lines("wheel")
        yield from mesh_lines(self.wheel_teeth, "teeth", up_to=4)
        yield from input_lines(self.exact_ratio(), "pinion")
        yield from sidebands(self.wheel_teeth, 1, "wheel", "runout modulating the mesh")
        yield from sidebands(self.wheel_teeth, self.exact_ratio(), "pinion", "runout modulating the mesh")

    def speeds(self) -> dict[str, Fraction]:
        return {"pinion": self.exact_ratio(), "wheel": Fraction(1)}

    def geometry(self) -> dict[str, float | str]:
        """The pitch cones share their apex and roll on each other, so their sines are as the teeth."""
        shafts, diameter = math.radians(self.shaft_angle_deg), self.module_mm * self.pinion_teeth
        cone = math.atan2(math.sin(shafts), self.exact_ratio() + math.cos(shafts))
        return {
            "pinion_diameter_mm": diameter,
            "wheel_diameter_mm": self.design_diameter_mm(),
            "pinion_cone_angle_deg": math.degrees(cone),
            "wheel_cone_angle_deg": math.degrees(shafts - cone),
            "outer_cone_distance_mm": diameter / 2 / math.sin(cone),
        }
