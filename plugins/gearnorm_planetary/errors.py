"""The contacts of every planetary gear, in the carrier's frame. Each planet meets each wheel with two flanks.

The input and the fixed member are held. The output turns, and the planets' spins, a carrier that is none of those
three, and a floating sun's two shifts are free.
"""

import math
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from gearnorm import InputError, say
from gearnorm.mechanics import OUTPUT, Contacts, Mechanism, Surface, along
from gearnorm.predict import ContactModel, ErrorSource, Mechanics, in_cycle
from gearnorm_planetary.epicyclic import Central, Epicyclic
from gearnorm_spur.load import pairs_in_contact, sharpest_radius_mm, tooth_surface

Array = NDArray[Any]
MOST_PLANETS = 24
SHIFTS = ("sun x", "sun y")


def _seen(stage: Epicyclic, member: str) -> Fraction:
    """A member's turns against the carrier, in one turn of the output."""
    speeds = stage.speeds()
    return speeds[member] - speeds["carrier"]


def _key(wheel: Central, error: str) -> str:
    return f"{wheel.name.replace(' ', '_')}_{error}_um"


def _has_sun(stage: Epicyclic) -> bool:
    return not stage.wheels()[0].internal


class PlanetaryErrors(ContactModel[Epicyclic]):
    def __init__(self, type_name: str) -> None:
        self.type_name = type_name

    def mechanics_keys(self, stage: Epicyclic) -> Sequence[str]:
        return ["normal_backlash_um", *["sun_support_n_per_um"] * _has_sun(stage)]

    def sources(self, stage: Epicyclic) -> Iterator[ErrorSource]:
        wheels, spin, circle = stage.wheels(), _seen(stage, "planet"), stage.planet_circle_mm
        planet, meshes = wheels[0].module_mm * wheels[0].planet_teeth, [w.planet_teeth * spin for w in wheels]
        rows: list[tuple[str, str, str, Literal["eccentricity", "form", "size"], float, list[Fraction]]] = [
            ("planet_eccentricity_um", "planet", "eccentricity", "eccentricity", planet, [spin]),
            (
                "carrier_offset_um",
                "carrier",
                "offset from the axis",
                "eccentricity",
                circle,
                [stage.speeds()["carrier"]],
            ),
            ("planet_profile_um", "planet", "profile error", "form", planet, meshes),
            ("planet_position_um", "planet", "position along its circle", "size", circle, []),
            ("planet_thickness_um", "planet", "tooth thickness", "size", planet, []),
        ]
        for wheel in wheels:
            size, turns = wheel.module_mm * wheel.teeth, _seen(stage, wheel.name)
            rows.append((_key(wheel, "eccentricity"), wheel.name, "eccentricity", "eccentricity", size, [turns]))
            rows.append((_key(wheel, "profile"), wheel.name, "profile error", "form", size, [wheel.teeth * turns]))
        for key, part, fault, kind, size, orders in rows:
            parts = stage.planet_count if part == "planet" else 1
            yield ErrorSource(key, part, fault, kind, {}, diameter_mm=size, parts=parts, orders=orders)

    def notes(self, stage: Epicyclic, keys: Set[str], loaded: bool) -> Iterator[str]:
        if keys and stage.planet_count > 1 and not (loaded and stage.face_width_mm):
            yield "The load factor K needs a load, and the stage's face_width_mm."

    def mechanism(self, stage: Epicyclic, mechanics: Mechanics) -> Mechanism:
        count, wheels, support = stage.planet_count, stage.wheels(), mechanics.sun_support_n_per_um
        if count > MOST_PLANETS:
            raise InputError(f"{count} planets are over the limit of {MOST_PLANETS}. Check the number.")
        if mechanics.floating_sun and support:
            raise InputError("a sun either floats or stands on a spring. Keep floating_sun or sun_support_n_per_um.")
        if mechanics.floating_sun and (count == 1 or not _has_sun(stage)):
            raise InputError("a floating sun needs two planets or more to hold it. Remove floating_sun.")
        each = 2 * len(wheels)
        return Mechanism(
            _Meshes(stage, mechanics).contacts,
            load_orders=[wheel.teeth * _seen(stage, wheel.name) for wheel in wheels],
            springs=dict.fromkeys(SHIFTS, support) if support else {},
            lacks=None if stage.face_width_mm else "face_width_mm",
            paths=[(each * n + each - 2, each * n + each - 1) for n in range(count)] if count > 1 else (),
        )


@dataclass(frozen=True)
class _Meshes:
    stage: Epicyclic
    mechanics: Mechanics

    def contacts(self, angle: Array) -> list[Contacts]:
        planets, wheels = range(self.stage.planet_count), self.stage.wheels()
        return [one for planet in planets for wheel in wheels for one in self._flanks(angle, planet, wheel)]

    def _base_mm(self, wheel: Central, teeth: int) -> float:
        return wheel.module_mm * teeth * math.cos(math.radians(self.stage.pressure_angle_deg or 20)) / 2

    def _turn(self, member: str, planet: int) -> dict[str, float]:
        """A member's turn against the carrier, by the freedoms."""
        roles = self.stage.roles()
        if member == "planet" and member not in roles:
            return {f"planet {planet}": 1}
        output = {OUTPUT: (member == roles[2]) - float(roles[2] == "carrier")}
        return output if "carrier" in roles else output | {"carrier": -1}

    def _flanks(self, angle: Array, planet: int, wheel: Central) -> Iterator[Contacts]:
        stage, side, working = self.stage, -1 if wheel.internal else 1, self.stage.working_angle(wheel)
        place = 2 * math.pi * planet / stage.planet_count
        turned, spun = (float(_seen(stage, member)) * angle for member in (wheel.name, "planet"))
        radial, mesh = np.exp(1j * place), wheel.teeth * (turned - place)
        row: dict[str, float] = {}
        for member, teeth in ((wheel.name, wheel.teeth), ("planet", side * wheel.planet_teeth)):
            for freedom, turn in self._turn(member, planet).items():
                row[freedom] = row.get(freedom, 0) + turn * self._base_mm(wheel, teeth)
        shifts = {
            _key(wheel, "eccentricity"): -np.exp(1j * turned),
            "planet_eccentricity_um": radial * np.exp(1j * spun),
            "carrier_offset_um": np.exp(-1j * float(stage.speeds()["carrier"]) * angle),
            "planet_position_um": 1j * radial,
        }
        # A profile error is given peak to peak.
        material = {
            _key(wheel, "profile"): -np.exp(1j * mesh) / 2,
            "planet_profile_um": -np.exp(1j * wheel.planet_teeth * spun) / 2,
            "planet_thickness_um": -math.cos(working) / 2,
        }
        shifting = not wheel.internal and (self.mechanics.floating_sun or self.mechanics.sun_support_n_per_um)
        for flank in (-1, 1):
            normal = radial * complex(side * math.sin(working), flank * math.cos(working))
            floating = dict(zip(SHIFTS, (normal.real, normal.imag), strict=True)) if shifting else {}
            yield Contacts(
                say("planet {number} on the {wheel}", number=planet + 1, wheel=wheel.name),
                {freedom: flank * lever for freedom, lever in row.items()} | floating,
                np.ones(1),
                (self.mechanics.normal_backlash_um or 0) / 2,
                {key: along(normal, shift) for key, shift in shifts.items()} | material,
                part=planet,
                opening=0.5,
                surfaces=[in_cycle(self._surfaces[wheel], mesh)] if stage.face_width_mm else [],
                on_input=normal if stage.roles()[0] in (wheel.name, "carrier") else 0,
                on_output=normal if stage.roles()[2] in (wheel.name, "carrier", "planet") else 0,
            )

    @cached_property
    def _surfaces(self) -> dict[Central, Surface]:
        found = {}
        for wheel in self.stage.wheels():
            # Each flank's radius of curvature at the pitch point, and at its tip; the ring's are negative.
            counts, working = np.array([wheel.planet_teeth, -wheel.signed_teeth]), self.stage.working_angle(wheel)
            bases, pitch = self._base_mm(wheel, 1) * counts, 2 * math.pi * self._base_mm(wheel, 1)
            flanks, pitch_radii = bases * math.tan(working), bases / math.cos(working)
            tips = np.sign(counts) * np.sqrt(np.maximum((pitch_radii + wheel.module_mm) ** 2 - bases**2, 0))
            pairs = pairs_in_contact(max(float((tips - flanks).sum()) / pitch, 1))
            name, radius = f"planet on {wheel.name}", sharpest_radius_mm(flanks, tips, pitch)
            found[wheel] = tooth_surface(name, self.stage.face_width_mm or 0, self.mechanics, radius, pairs)
        return found
