"""Two involute gears in mesh, cut by the usual basic rack: addendum 1 module, dedendum 1.25."""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from gearnorm.base.messages import say
from gearnorm.geometry.outline import MAX_DRAWN, Outline, circle
from gearnorm.geometry.wheel import Wheel

ADDENDUM, DEDENDUM = 1.0, 1.25
USUAL_PRESSURE_ANGLE_DEG = 20.0


def involute(angle: float) -> float:
    return math.tan(angle) - angle


@dataclass(frozen=True)
class Mesh:
    """The pinion is external; the wheel may be internal. Angles are in radians, in the transverse plane.

    >>> round(Mesh(Wheel(20, 1), Wheel(40, 1)).contact_ratio, 3)
    1.635
    """

    pinion: Wheel
    wheel: Wheel
    pressure_angle_deg: float | None = None

    @property
    def rack_angle(self) -> float:
        """In the normal plane."""
        return math.radians(self.pressure_angle_deg or USUAL_PRESSURE_ANGLE_DEG)

    @cached_property
    def transverse_angle(self) -> float:
        return math.atan(math.tan(self.rack_angle) / math.cos(math.radians(self.pinion.helix_deg)))

    @property
    def _sense(self) -> int:
        return -1 if self.wheel.internal else 1

    @property
    def _teeth(self) -> int:
        return self.wheel.teeth + self._sense * self.pinion.teeth

    @property
    def _shift(self) -> float:
        return self.wheel.shift + self._sense * self.pinion.shift

    @property
    def unshifted_distance_mm(self) -> float:
        return (self.wheel.diameter_mm + self._sense * self.pinion.diameter_mm) / 2

    @cached_property
    def working_angle(self) -> float:
        """Without backlash: inv αw = inv αt + 2 tan α · (x₂ ± x₁) / (z₂ ± z₁)."""
        if not self._shift:
            return self.transverse_angle
        wanted = involute(self.transverse_angle) + 2 * math.tan(self.rack_angle) * self._shift / self._teeth
        if wanted <= 0:
            raise ValueError("with these shifts the teeth do not touch at any centre distance. Check their signs")
        # Newton's steps fall steadily to the root from here. scipy would cost every command a second.
        angle = math.atan(wanted + math.pi / 2)
        for _ in range(60):
            angle -= (involute(angle) - wanted) / math.tan(angle) ** 2
        return angle

    @property
    def centre_distance_mm(self) -> float:
        return self.unshifted_distance_mm * math.cos(self.transverse_angle) / math.cos(self.working_angle)

    def fitted_to(self, centre_distance_mm: float) -> tuple[float, float]:
        """The working angle at another centre distance, and the shift x₂ ± x₁ that takes up the backlash there."""
        cosine = self.unshifted_distance_mm * math.cos(self.transverse_angle) / centre_distance_mm
        if cosine >= 1:
            raise ValueError(
                f"no profile shift takes a mesh from {self.unshifted_distance_mm:g} to {centre_distance_mm:g} mm. "
                "Check the teeth and the centre distance"
            )
        angle = math.acos(cosine)
        return angle, (involute(angle) - involute(self.transverse_angle)) * self._teeth / 2 / math.tan(self.rack_angle)

    @property
    def base_pitch_mm(self) -> float:
        return math.pi * self.base_diameter_mm(self.pinion) / self.pinion.teeth

    def base_diameter_mm(self, gear: Wheel) -> float:
        return gear.diameter_mm * math.cos(self.transverse_angle)

    def root_diameter_mm(self, gear: Wheel) -> float:
        return gear.diameter_mm + 2 * gear.module_mm * (gear.shift + (DEDENDUM if gear.internal else -DEDENDUM))

    def tip_diameter_mm(self, gear: Wheel) -> float:
        """An external pair's tips are shortened to keep the root clearance. A ring's stay outside its base circle."""
        if gear.internal:
            return max(gear.diameter_mm + 2 * gear.module_mm * (gear.shift - ADDENDUM), self.base_diameter_mm(gear))
        spread = (self.centre_distance_mm - self.unshifted_distance_mm) / gear.module_mm
        shortening = 0 if self.wheel.internal else self._shift - spread
        return gear.diameter_mm + 2 * gear.module_mm * (ADDENDUM + gear.shift - shortening)

    def least_shift(self, gear: Wheel) -> float:
        """Below this shift, a rack cutter undercuts an external gear."""
        return ADDENDUM - gear.diameter_mm / gear.module_mm * math.sin(self.transverse_angle) ** 2 / 2

    def _pressure_angle_at(self, gear: Wheel, diameter_mm: float) -> float:
        return math.acos(min(1, self.base_diameter_mm(gear) / diameter_mm))

    def _half_angle(self, gear: Wheel, diameter_mm: float) -> float:
        """Half the angle of an external tooth, or of an internal gear's space, on this diameter."""
        on_reference = (math.pi / 2 + 2 * gear.shift * math.tan(self.rack_angle)) / gear.teeth
        return on_reference + involute(self.transverse_angle) - involute(self._pressure_angle_at(gear, diameter_mm))

    def tip_thickness_mm(self, gear: Wheel) -> float:
        tip = self.tip_diameter_mm(gear)
        half = self._half_angle(gear, tip)
        return tip * (math.pi / gear.teeth - half if gear.internal else half)

    @cached_property
    def _contact_mm(self) -> tuple[float, float, float]:
        """From the pinion's base circle along the line of action: each tip circle, and the end of the involutes."""
        pinion, wheel = (
            self.base_diameter_mm(gear) / 2 * math.tan(self._pressure_angle_at(gear, self.tip_diameter_mm(gear)))
            for gear in (self.pinion, self.wheel)
        )
        between = self.centre_distance_mm * math.sin(self.working_angle)
        return self._sense * (between - wheel), pinion, math.inf if self.wheel.internal else between

    @property
    def contact_ratio(self) -> float:
        """Transverse: the path of contact, as far as both flanks are involutes, in base pitches."""
        start, end, limit = self._contact_mm
        return max(0, min(end, limit) - max(start, 0)) / self.base_pitch_mm

    @property
    def tips_clash(self) -> bool:
        """Whether the tips of an internal pair strike each other as they leave the mesh."""
        if not self.wheel.internal:
            return False
        inner, outer = (self.tip_diameter_mm(gear) / 2 for gear in (self.pinion, self.wheel))
        distance = self.centre_distance_mm
        cosine = (outer**2 - inner**2 - distance**2) / (2 * distance * inner)
        if abs(cosine) >= 1:
            return cosine < 0
        working = involute(self.working_angle)
        pinion = math.acos(cosine) + involute(self._pressure_angle_at(self.pinion, 2 * inner)) - working
        ring = cmath.phase(distance + cmath.rect(inner, math.acos(cosine)))
        ring += involute(self._pressure_angle_at(self.wheel, 2 * outer)) - working
        return pinion * self.pinion.teeth < ring * self.wheel.teeth

    def faults(self, pinion: str, wheel: str) -> Iterator[str]:
        """What is amiss with the pair, in sentences that use these names for its gears."""
        for name, gear in ((pinion, self.pinion), (wheel, self.wheel)):
            if not gear.internal and gear.shift < self.least_shift(gear):
                yield say(
                    "A rack cutter undercuts the {name}, unless its shift is {shift:.3f} or more.",
                    name=name,
                    shift=self.least_shift(gear),
                )
            if self.tip_thickness_mm(gear) <= 0:
                yield say("The teeth of the {name} come to a point below the tip circle.", name=name)
        if self.wheel.internal and self._contact_mm[0] < 0:
            yield say(
                "The tips of the {wheel} reach below the base circle of the {pinion}, and must be shortened.",
                wheel=wheel,
                pinion=pinion,
            )
        if self.tips_clash:
            yield say(
                "Teeth of full height on the {pinion} and the {wheel} strike each other at the tips.",
                pinion=pinion,
                wheel=wheel,
            )

    def outline(self, name: str, gear: Wheel) -> Outline:
        """For a drawing, without root fillets. A tooth, or a ring's space, is centred on the x axis."""
        if gear.teeth > MAX_DRAWN:
            return circle(name, gear.diameter_mm, reference=True)
        low, high = sorted((self.root_diameter_mm(gear), self.tip_diameter_mm(gear)))
        start = min(high, max(low, self.base_diameter_mm(gear)))
        diameters = dict.fromkeys([low, *(start + (high - start) * (n / 6) ** 1.5 for n in range(7))])
        flank = [cmath.rect(d / 2, min(max(0, self._half_angle(gear, d)), math.pi / gear.teeth)) for d in diameters]
        tooth = [point.conjugate() for point in flank] + flank[::-1]
        turns = (cmath.rect(1, math.tau * n / gear.teeth) for n in range(gear.teeth))
        return Outline(name, [point * turn for turn in turns for point in tooth])
