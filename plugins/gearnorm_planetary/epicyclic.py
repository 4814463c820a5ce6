"""What every planetary gear shares: Willis's equation, its lines, and the conditions for building it."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Self

from pydantic import model_validator

from gearnorm import Line, Transmission, Wheel, input_lines, mesh_lines, output_lines, say, sidebands
from gearnorm.geometry import Mesh, Outline, circle, spaced

# Profile shift moves a mesh's centre distance by about a module at most.
MAX_SHIFT_MODULES = 1.5
MESHES = ("{a} mesh", "{a} and {b} mesh")


@dataclass(frozen=True)
class Central:
    """A sun or a ring, with the row of the planet that it meshes with."""

    name: str
    teeth: int
    planet_teeth: int
    module_mm: float

    @property
    def internal(self) -> bool:
        return self.name != "sun"

    @property
    def signed_teeth(self) -> int:
        return self.teeth if self.internal else -self.teeth

    def mesh(self, pressure_angle_deg: float | None = None) -> Mesh:
        planet = Wheel(self.planet_teeth, self.module_mm)
        return Mesh(planet, Wheel(self.teeth, self.module_mm, internal=self.internal), pressure_angle_deg)


class Epicyclic(Transmission):
    """Central wheels in mesh with planets on a carrier."""

    coaxial = True

    if TYPE_CHECKING:
        centre_distance_mm: float | None

    @abstractmethod
    def wheels(self) -> list[Central]:
        """The first one sets the centre distance, unless that is given."""

    @abstractmethod
    def roles(self) -> tuple[str, str, str]:
        """The input, the fixed member and the output."""

    @property
    def planet_count(self) -> int:
        return int(getattr(self, "planets", 1))

    @property
    def planet_circle_mm(self) -> float:
        return 2 * (self.centre_distance_mm or self.wheels()[0].mesh().unshifted_distance_mm)

    @property
    def planet_gap_mm(self) -> float:
        """Between the tips of neighbouring planets."""
        tips = max(wheel.module_mm * (wheel.planet_teeth + 2) for wheel in self.wheels())
        return self.planet_circle_mm * math.sin(math.pi / self.planet_count) - tips

    @property
    def evenly_spaced(self) -> bool:
        """Whether some turn of a planet about its own axis lets it mesh with every wheel at the next place."""
        count, wheels = self.planet_count, self.wheels()
        first = wheels[0]
        # In units of 1 / (count × planet teeth) of a turn, these are the turns at which it meshes with the first.
        turns = range(first.signed_teeth % count, count * first.planet_teeth, count)
        return any(
            all((w.planet_teeth * turn - w.signed_teeth * first.planet_teeth) % turns.stop == 0 for w in wheels)
            for turn in turns
        )

    @model_validator(mode="after")
    def _can_be_built(self) -> Self:
        _, fixed, output = self.roles()
        if fixed == output:
            raise ValueError(f"the {fixed} cannot be both fixed and the output. Change one of them")
        self._check_coaxiality()
        if self._on_carrier()[fixed] == self._on_carrier()[output]:
            raise ValueError(f"with these teeth the {output} never turns. Change the teeth of a ring or a planet")
        wheels, count = self.wheels(), self.planet_count
        if len({wheel.planet_teeth for wheel in wheels}) == 1 and not self.evenly_spaced:
            totals = [
                f"{a.name} {'−' if a.internal else '+'} {b.name} teeth ({abs(a.signed_teeth - b.signed_teeth)})"
                for a, b in pairwise(wheels)
            ]
            raise ValueError(
                f"{count} planets cannot be spaced evenly: {' and '.join(totals)} "
                "must be a multiple of the number of planets"
            )
        if count > 1 and self.planet_gap_mm <= 1e-9:
            raise ValueError(
                f"{count} planets do not fit side by side: their tips overlap by {abs(self.planet_gap_mm):.4g} mm. "
                "Use fewer planets"
            )
        return self

    def _check_coaxiality(self) -> None:
        distance = self.planet_circle_mm / 2
        for wheel in self.wheels():
            if wheel.internal and wheel.teeth <= wheel.planet_teeth:
                raise ValueError(f"the {wheel.name} needs more teeth than the planet inside it. Are the two swapped?")
            mesh = wheel.mesh(self.pressure_angle_deg)
            unshifted = mesh.unshifted_distance_mm
            if self.centre_distance_mm is None and not math.isclose(unshifted, distance):
                raise ValueError(
                    f"the planets do not fit between {self.wheels()[0].name} and {wheel.name}: the {wheel.name} needs "
                    f"{wheel.planet_teeth + 2 * distance / wheel.module_mm:g} teeth, not {wheel.teeth}. "
                    "For profile-shifted gears, add centre_distance_mm"
                )
            if abs(distance - unshifted) > MAX_SHIFT_MODULES * wheel.module_mm:
                raise ValueError(
                    f"the planets do not fit: no profile shift takes a mesh from {unshifted:g} "
                    f"to {distance:g} mm. Check the teeth and the centre distance"
                )
            mesh.fitted_to(distance)

    def _on_carrier(self) -> dict[str, Fraction]:
        """Turns of each member, seen from the carrier, while a planet makes one."""
        wheels = {wheel.name: Fraction(wheel.planet_teeth, wheel.signed_teeth) for wheel in self.wheels()}
        return wheels | {"carrier": Fraction(0), "planet": Fraction(1)}

    def speeds(self) -> dict[str, Fraction]:
        """By Willis: stop the carrier, then turn the whole gear back until the fixed member is at rest."""
        _, fixed, output = self.roles()
        seen = self._on_carrier()
        scale = seen[output] - seen[fixed]
        relative = {
            say("{member} relative to the carrier", member=member): turns / scale
            for member, turns in seen.items()
            if turns
        }
        return {member: (turns - seen[fixed]) / scale for member, turns in seen.items()} | relative

    def exact_ratio(self) -> Fraction:
        return self.speeds()[self.roles()[0]]

    def design_diameter_mm(self) -> float:
        first = self.wheels()[0]
        sizes = {"carrier": self.planet_circle_mm, "planet": first.module_mm * first.planet_teeth}
        return (sizes | {wheel.name: wheel.module_mm * wheel.teeth for wheel in self.wheels()})[self.roles()[2]]

    def _turns(self, member: str) -> Fraction:
        """Relative to the carrier, per output turn, without the sign."""
        return abs(self.speeds()[say("{member} relative to the carrier", member=member)])

    def _passing_sidebands(self, ring: Central) -> list[Fraction]:
        """A point of the ring sees only multiples of the planets' passing: these two are next to the mesh order."""
        count = self.planet_count
        multiples = ((ring.teeth - 1) // count, ring.teeth // count + 1)
        return [multiple * count * self._turns(ring.name) for multiple in multiples if multiple]

    def lines(self) -> Iterator[Line]:
        driving, _, output = self.roles()
        speeds, wheels, planet = self.speeds(), self.wheels(), self._turns("planet")
        yield from output_lines(output)
        for teeth in dict.fromkeys(wheel.planet_teeth for wheel in wheels):
            names = [wheel.name for wheel in wheels if wheel.planet_teeth == teeth]
            part = (
                "teeth"
                if len(names) == len(wheels)
                else say(MESHES[len(names) - 1], **dict(zip("ab", names, strict=False)))
            )
            yield from mesh_lines(teeth * planet, part, up_to=3)
            yield from sidebands(teeth * planet, planet, "planet", "runout modulating the mesh")
        yield from input_lines(self.exact_ratio(), driving)
        yield Line(planet, "planet", "eccentricity")
        yield Line(2 * planet, "planet", "ovality, or a damaged tooth")
        if speeds["carrier"] and "carrier" not in (driving, output):
            yield Line(abs(speeds["carrier"]), "carrier", "offset from the axis")
        for wheel in wheels:
            turns, seen = self._turns(wheel.name), say("{name}, relative to the carrier", name=wheel.name)
            if turns != abs(speeds[wheel.name]):
                yield from input_lines(turns, seen) if wheel.name == driving else [Line(turns, seen, "eccentricity")]
            yield from sidebands(wheel.teeth * turns, turns, wheel.name, "runout modulating the mesh")
            if self.planet_count > 1:
                yield Line(
                    self.planet_count * turns, "planets", say("passing a fault of the {wheel}", wheel=wheel.name)
                )
                for order in self._passing_sidebands(wheel) if wheel.internal else ():
                    yield Line(order, "planets", "passing modulating the mesh")

    def working_angle(self, wheel: Central) -> float:
        """Of this wheel's mesh, in radians."""
        return wheel.mesh(self.pressure_angle_deg).fitted_to(self.planet_circle_mm / 2)[0]

    def _shifted(self, wheel: Central) -> bool:
        return not math.isclose(wheel.mesh().unshifted_distance_mm, self.planet_circle_mm / 2)

    def geometry(self) -> dict[str, float | str]:
        count, wheels = self.planet_count, self.wheels()
        found: dict[str, float | str] = dict(zip(("input", "fixed", "output"), self.roles(), strict=True))
        found |= {
            "planet_circle_diameter_mm": self.planet_circle_mm,
            "coaxiality_condition": "met by profile shift" if any(map(self._shifted, wheels)) else "met",
        }
        if count > 1:
            found |= {
                "assembly_condition": "met" if self.evenly_spaced else "not met",
                "neighbour_gap_mm": self.planet_gap_mm,
            }
        for wheel in wheels:
            mesh, name = wheel.mesh(self.pressure_angle_deg), wheel.name.replace(" ", "_")
            angle, shift = mesh.fitted_to(self.planet_circle_mm / 2)
            found[f"{name}_diameter_mm"] = mesh.wheel.diameter_mm
            found[f"{name}_working_angle_deg"] = math.degrees(angle)
            if self._shifted(wheel):
                found[f"{name}_mesh_shift"] = shift
            else:
                found[f"{name}_contact_ratio"] = mesh.contact_ratio
            if count > 1:
                # Each planet meshes this share of a tooth after the one before it.
                step = Fraction(wheel.teeth % count, count)
                found[f"{name}_mesh_phasing"] = {1: "in phase", 2: "counter-phased"}.get(step.denominator, "sequential")
                found[f"{name}_phase_step_deg"] = float(360 * step)
                found[f"{name}_first_uncancelled_harmonic"] = step.denominator
                if wheel.internal:
                    sides = zip(("upper", "lower"), reversed(self._passing_sidebands(wheel)), strict=False)
                    found |= {f"{name}_{side}_sideband_order": float(order) for side, order in sides}
        return found

    def notes(self) -> Iterator[str]:
        if not self.evenly_spaced:
            yield "Identical planets cannot be spaced evenly, so the rows of each must be timed for its own place."
        if not any(map(self._shifted, self.wheels())):
            meshes = ((wheel.mesh(self.pressure_angle_deg), wheel.name) for wheel in self.wheels())
            yield from dict.fromkeys(fault for mesh, name in meshes for fault in mesh.faults("planet", name))

    def drawing(self) -> Iterator[Outline]:
        """The working pitch circles."""
        distance = self.planet_circle_mm / 2
        scales = {wheel: wheel.module_mm * distance / wheel.mesh().unshifted_distance_mm for wheel in self.wheels()}
        for wheel, scale in scales.items():
            yield circle(wheel.name, wheel.teeth * scale)
        for wheel, scale in scales.items():
            yield from spaced(circle("planet", wheel.planet_teeth * scale, distance), self.planet_count)
        yield circle("carrier", 2 * distance, reference=True)
