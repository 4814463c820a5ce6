"""The type ``spur``: its keys, ratio, lines, geometry and drawing."""

import math
from collections.abc import Iterator
from fractions import Fraction
from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from gearnorm import (
    Line,
    Number,
    Positive,
    Teeth,
    Transmission,
    Wheel,
    input_lines,
    mesh_lines,
    output_lines,
    sidebands,
)
from gearnorm.geometry import Mesh, Outline, circle

Shift = Annotated[Number, Field(ge=-3, le=3)]


class Spur(Transmission):
    """A pinion driving a wheel, on parallel axes."""

    type_name = "spur"
    other_names: ClassVar = {
        "cylindrical": "",
        "helical": "helix_deg",
        "herringbone": "helix_deg",
        "double_helical": "helix_deg",
        "internal": "internal: true",
    }
    examples = (
        {"pinion_teeth": 25, "wheel_teeth": 90, "module_mm": 2},
        {"pinion_teeth": 12, "wheel_teeth": 24, "module_mm": 3, "pinion_shift": 0.6, "wheel_shift": 0.36},
        {"pinion_teeth": 19, "wheel_teeth": 58, "module_mm": 2, "helix_deg": 15, "face_width_mm": 30},
        {"pinion_teeth": 24, "wheel_teeth": 70, "module_mm": 2, "internal": True},
    )

    pinion_teeth: Teeth
    wheel_teeth: Teeth
    module_mm: Positive
    helix_deg: Annotated[Number, Field(ge=0, le=60)] = 0
    internal: bool = False
    pinion_shift: Shift = 0
    wheel_shift: Shift = 0

    @model_validator(mode="after")
    def _can_mesh(self) -> Self:
        if self.internal and self.wheel_teeth <= self.pinion_teeth:
            raise ValueError("an internal wheel needs more teeth than its pinion. Are the two swapped?")
        mesh = self.mesh
        for name, gear in self._gears().items():
            if mesh.root_diameter_mm(gear) <= 0 or mesh.tip_diameter_mm(gear) < mesh.base_diameter_mm(gear):
                raise ValueError(f"these shifts leave the {name} no involute flank. Give them in modules, not in mm")
        return self

    def exact_ratio(self) -> Fraction:
        return Fraction(self.wheel_teeth if self.internal else -self.wheel_teeth, self.pinion_teeth)

    def design_diameter_mm(self) -> float:
        return self.gear_pair()[1].diameter_mm

    def lines(self) -> Iterator[Line]:
        pinion_turns = abs(self.exact_ratio())
        yield from output_lines("wheel")
        yield from mesh_lines(self.wheel_teeth, "teeth", up_to=4)
        yield from input_lines(pinion_turns, "pinion")
        yield Line(3 * pinion_turns, "pinion", "three-lobed form error")
        yield from sidebands(self.wheel_teeth, 1, "wheel", "runout modulating the mesh")
        yield from sidebands(self.wheel_teeth, pinion_turns, "pinion", "runout modulating the mesh")

    def speeds(self) -> dict[str, Fraction]:
        return {"pinion": self.exact_ratio(), "wheel": Fraction(1)}

    def gear_pair(self) -> tuple[Wheel, Wheel]:
        return (
            Wheel(self.pinion_teeth, self.module_mm, self.helix_deg, self.pinion_shift),
            Wheel(self.wheel_teeth, self.module_mm, self.helix_deg, self.wheel_shift, self.internal),
        )

    @property
    def mesh(self) -> Mesh:
        return Mesh(*self.gear_pair(), self.pressure_angle_deg)

    @property
    def overlap_ratio(self) -> float:
        return (self.face_width_mm or 0) * math.sin(math.radians(self.helix_deg)) / (math.pi * self.module_mm)

    def _gears(self) -> dict[str, Wheel]:
        return dict(zip(("pinion", "wheel"), self.gear_pair(), strict=True))

    def geometry(self) -> dict[str, float | str]:
        mesh = self.mesh
        found: dict[str, float | str] = {}
        for name, gear in self._gears().items():
            found |= {
                f"{name}_diameter_mm": gear.diameter_mm,
                f"{name}_base_diameter_mm": mesh.base_diameter_mm(gear),
                f"{name}_tip_diameter_mm": mesh.tip_diameter_mm(gear),
                f"{name}_root_diameter_mm": mesh.root_diameter_mm(gear),
                f"{name}_tip_thickness_mm": mesh.tip_thickness_mm(gear),
            }
            if not gear.internal:
                found[f"{name}_undercut"] = gear.shift < mesh.least_shift(gear)
        found |= {
            "centre_distance_mm": mesh.centre_distance_mm,
            "working_angle_deg": math.degrees(mesh.working_angle),
            "contact_ratio": mesh.contact_ratio,
        }
        if self.overlap_ratio:
            found["overlap_ratio"] = self.overlap_ratio
        # The same two teeth meet again after this many turns.
        turns = abs(self.exact_ratio())
        return found | {"hunting_pinion_turns": turns.numerator, "hunting_wheel_turns": turns.denominator}

    def notes(self) -> Iterator[str]:
        yield from self.mesh.faults("pinion", "wheel")
        if self.helix_deg and not self.face_width_mm:
            yield "Add face_width_mm for the overlap ratio."
        elif self.mesh.contact_ratio + self.overlap_ratio < 1:
            yield "The contact ratio is under 1, so one pair of teeth leaves before the next one meets."

    def drawing(self) -> Iterator[Outline]:
        mesh = self.mesh
        centre, teeth = mesh.centre_distance_mm, self.pinion_teeth
        yield mesh.outline("wheel", mesh.wheel)
        yield mesh.outline("pinion", mesh.pinion).moved(centre, 0 if self.internal else math.pi + math.pi / teeth)
        for gear, axis in ((mesh.wheel, 0), (mesh.pinion, centre)):
            yield circle("pitch circles", gear.diameter_mm * centre / mesh.unshifted_distance_mm, axis, reference=True)
