"""The errors of a pair of gears, in the transverse plane.

Whatever moves a flank along the line of action turns the wheel by that much ÷ its base radius.
"""

import cmath
import math
from collections.abc import Callable, Iterator, Set
from fractions import Fraction
from typing import Any

import numpy as np

from gearnorm import InputError, Transmission
from gearnorm.predict import ErrorSource, Flanks, LoadedMesh, Mechanics, PairModel, harmonic
from gearnorm_spur.load import pairs_in_contact, sharpest_radius_mm, tooth_surface
from gearnorm_spur.pair import Spur

MM_PER_UM = 1e-3


def pair_sources(
    ratio: Fraction, teeth: int, wheel_mm: float, pinion_mm: float, base_mm: float, working_angle: float
) -> Iterator[ErrorSource]:
    """For a wheel of so many teeth and its pinion, by their diameters and the wheel's base diameter.

    An eccentricity meets the two lines of action at different moments. A pitch error moves both flanks of a tooth
    alike, and a profile error is material on both.
    """
    on_line, on_circle, mesh = 2 * MM_PER_UM / base_mm, 2 * MM_PER_UM / wheel_mm, Fraction(teeth)
    for part, turns, diameter, side in (("wheel", Fraction(1), wheel_mm, 1), ("pinion", ratio, pinion_mm, -1)):
        for key, fault, order, gain, reverse in (
            ("eccentricity", "eccentricity", turns, on_line, cmath.exp(2j * side * working_angle)),
            ("total_pitch", "accumulated pitch error", turns, on_circle / 2, 1),
            ("second_harmonic", "ovality", 2 * turns, on_circle, 1),
            ("third_harmonic", "three-lobed form error", 3 * turns, on_circle, 1),
            ("profile", "profile error", mesh, on_line / 2, -1),
            ("profile_form", "profile form error", 2 * mesh, on_line / 2, -1),
        ):
            yield ErrorSource(
                f"{part}_{key}_um",
                part,
                fault,
                "eccentricity" if key == "eccentricity" else "form",
                harmonic(order, gain),
                diameter_mm=diameter,
                reverse=reverse,
            )
    # Unequal base pitches make the error climb through each mesh cycle and fall back: a saw tooth.
    ramp = {k * mesh: 1j * on_line / (math.pi * k) for k in range(1, 5)}
    yield ErrorSource("base_pitch_um", "teeth", "base-pitch error", "size", ramp, diameter_mm=pinion_mm, reverse=-1)


class SpurErrors(PairModel[Spur]):
    type_name = "spur"

    def sources(self, stage: Spur) -> Iterator[ErrorSource]:
        mesh = stage.mesh
        sizes = mesh.wheel.diameter_mm, mesh.pinion.diameter_mm, mesh.base_diameter_mm(mesh.wheel)
        return pair_sources(stage.exact_ratio(), stage.wheel_teeth, *sizes, mesh.working_angle)

    def flanks(self, stage: Spur, mechanics: Mechanics) -> Flanks:
        """For unmodified teeth: tip relief and crowning are not modelled."""
        mesh = stage.mesh
        sizes = [(mesh.base_diameter_mm(gear), mesh.tip_diameter_mm(gear)) for gear in (mesh.pinion, mesh.wheel)]
        bases, tips = np.transpose(sizes) / 2
        signs, wheel = np.array([1, -1 if stage.internal else 1]), float(bases[1])
        slant = math.hypot(1, math.tan(math.radians(stage.helix_deg)) * 2 * wheel / mesh.wheel.diameter_mm)
        pairs = pairs_in_contact(mesh.contact_ratio, stage.overlap_ratio)
        if not (stage.face_width_mm and pairs.min()):
            return Flanks(
                wheel, "a contact ratio of 1 or more" if stage.face_width_mm else "face_width_mm", slant=slant
            )
        radius = sharpest_radius_mm(
            signs * bases * math.tan(mesh.working_angle),
            signs * np.sqrt(tips**2 - bases**2),
            2 * math.pi * wheel / stage.wheel_teeth,
        )
        surface = tooth_surface("pinion on wheel", stage.face_width_mm, mechanics, radius, pairs)
        return Flanks(wheel, surface, Fraction(stage.wheel_teeth), slant)

    def under_load(self, stage: Spur, torque_nm: float, mechanics: Mechanics) -> LoadedMesh | str:
        if stage.face_width_mm and not pairs_in_contact(stage.mesh.contact_ratio, stage.overlap_ratio).min():
            raise InputError("the teeth lose contact in each mesh cycle. Check the shifts.")
        return super().under_load(stage, torque_nm, mechanics)


class PlainPair(PairModel[Transmission]):
    """A pair that is known only by its ratio, its wheel's teeth and its size. The driving member is the pinion."""

    def __init__(self, type_name: str, sizes: Callable[[Any], tuple[int, float]]) -> None:
        """`sizes` gives a stage's teeth, and the diameter of its driving member."""
        self.type_name, self._sizes = type_name, sizes

    def sources(self, stage: Transmission) -> Iterator[ErrorSource]:
        (teeth, pinion_mm), angle = self._sizes(stage), math.radians(stage.pressure_angle_deg or 20)
        wheel_mm = stage.design_diameter_mm()
        return pair_sources(stage.exact_ratio(), teeth, wheel_mm, pinion_mm, wheel_mm * math.cos(angle), angle)

    def flanks(self, stage: Transmission, mechanics: Mechanics) -> Flanks:
        lever = stage.design_diameter_mm() / 2 * math.cos(math.radians(stage.pressure_angle_deg or 20))
        if not stage.face_width_mm:
            return Flanks(lever, "face_width_mm or stiffness_nm_per_arcmin")
        return Flanks(lever, tooth_surface("teeth", stage.face_width_mm, mechanics))

    def notes(self, stage: Transmission, keys: Set[str], loaded: bool) -> Iterator[str]:
        yield "The stage is taken as one pair of teeth in the plane of its wheel. Its driving member is the pinion."
