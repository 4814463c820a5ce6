"""The type ``strain_wave``: its keys, ratio, lines, geometry and drawing."""

import cmath
import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from gearnorm import Count, Line, Positive, Transmission, input_lines, mesh_lines, output_lines
from gearnorm.geometry import Outline, circle


class StrainWave(Transmission):
    """A wave generator bends a flexspline into mesh with a circular spline.

    One spline is the output and the other is fixed. The pitch diameter is the flexspline's, unbent.
    """

    type_name = "strain_wave"
    other_names: ClassVar = {"harmonic": "", "wave": ""}
    coaxial = True
    examples = (
        {"flexspline_teeth": 100, "circular_spline_teeth": 102, "pitch_diameter_mm": 50},
        {"flexspline_teeth": 150, "circular_spline_teeth": 153, "pitch_diameter_mm": 75, "waves": 3},
        {"flexspline_teeth": 60, "circular_spline_teeth": 62, "pitch_diameter_mm": 60, "output": "circular_spline"},
    )

    flexspline_teeth: Count
    circular_spline_teeth: Count
    pitch_diameter_mm: Positive
    waves: Annotated[Count, Field(ge=2, le=3)] = 2
    output: Literal["flexspline", "circular_spline"] = "flexspline"

    @property
    def extra_teeth(self) -> int:
        return self.circular_spline_teeth - self.flexspline_teeth

    @model_validator(mode="after")
    def _every_wave_meshes(self) -> Self:
        if not 0 < self.extra_teeth < self.flexspline_teeth or self.extra_teeth % self.waves:
            raise ValueError(
                f"with {self.waves} waves the circular spline needs {self.waves} teeth more than the flexspline, "
                f"or a small multiple of that, not {self.extra_teeth}. Check the teeth and 'waves'"
            )
        return self

    def exact_ratio(self) -> Fraction:
        teeth = -self.flexspline_teeth if self.output == "flexspline" else self.circular_spline_teeth
        return Fraction(teeth, self.extra_teeth)

    def design_diameter_mm(self) -> float:
        teeth = self.flexspline_teeth if self.output == "flexspline" else self.circular_spline_teeth
        return self.pitch_diameter_mm * teeth / self.flexspline_teeth

    def lines(self) -> Iterator[Line]:
        yield from output_lines(self.output.replace("_", " "))
        yield from mesh_lines(self.flexspline_teeth, "flexspline teeth", up_to=4)
        yield from mesh_lines(self.circular_spline_teeth, "circular spline teeth", up_to=4)
        yield from input_lines(self.exact_ratio(), "wave generator")
        speeds = self.speeds()
        for spline in ("flexspline", "circular spline"):
            passes = self.waves * abs(speeds["wave generator"] - speeds[spline])
            yield Line(passes, spline, "runout or a fault, met by each wave")

    def speeds(self) -> dict[str, Fraction]:
        generator, flexspline = self.exact_ratio(), Fraction(self.output == "flexspline")
        return {
            "wave generator": generator,
            "flexspline": flexspline,
            "circular spline": 1 - flexspline,
            "flexspline relative to the wave generator": flexspline - generator,
        }

    @property
    def deflection_mm(self) -> float:
        """The radial bend that brings the two pitch circles together."""
        return self.pitch_diameter_mm * self.extra_teeth / self.flexspline_teeth / 2

    def geometry(self) -> dict[str, float | str]:
        return {
            "module_mm": self.pitch_diameter_mm / self.flexspline_teeth,
            "circular_spline_diameter_mm": self.pitch_diameter_mm + 2 * self.deflection_mm,
            "radial_deflection_mm": self.deflection_mm,
        }

    def drawing(self) -> Iterator[Outline]:
        """The pitch curves, with the bend taken as a cosine."""
        radius, angles = self.pitch_diameter_mm / 2, [math.tau * n / 180 for n in range(180)]
        yield circle("circular spline", 2 * (radius + self.deflection_mm))
        yield Outline(
            "flexspline", [cmath.rect(radius + self.deflection_mm * math.cos(self.waves * a), a) for a in angles]
        )
