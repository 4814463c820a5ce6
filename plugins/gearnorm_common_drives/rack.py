"""A rack and pinion."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from typing import Annotated, ClassVar

from pydantic import Field

from gearnorm import Line, Number, Positive, Teeth, Transmission, Wheel, mesh_lines, output_lines, sidebands


class Rack(Transmission):
    """A pinion driving a rack. The output is a travel, and its errors are lengths.

    An output turn is a turn of the pinion, which is thus both the input and the output member.
    """

    type_name = "rack"
    linear_output = True
    other_names: ClassVar = dict.fromkeys(("rack_and_pinion", "rack_pinion"), "")
    examples = ({"pinion_teeth": 30, "module_mm": 2}, {"pinion_teeth": 20, "module_mm": 3, "helix_deg": 19.5283})

    pinion_teeth: Teeth
    module_mm: Positive
    helix_deg: Annotated[Number, Field(ge=0, le=60)] = 0

    def exact_ratio(self) -> Fraction:
        return Fraction(1)

    def design_diameter_mm(self) -> float:
        """A pinion rolls on its reference circle, whatever its profile shift."""
        return Wheel(self.pinion_teeth, self.module_mm, self.helix_deg).diameter_mm

    def lines(self) -> Iterator[Line]:
        yield from (own := list(output_lines("pinion")))
        yield from mesh_lines(self.pinion_teeth, "teeth", up_to=4)
        yield from (replace(own[0], slot="Au"), replace(own[1], slot="A2u"))
        yield from sidebands(self.pinion_teeth, 1, "pinion", "runout modulating the mesh")

    def speeds(self) -> dict[str, Fraction]:
        return {"pinion": Fraction(1)}
