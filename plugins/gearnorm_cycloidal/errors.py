"""The contacts of a cycloidal or an RV drive. Every pin's normal passes through the pitch point."""

import math
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from gearnorm import InputError, say
from gearnorm.mechanics import LINE, OUTPUT, Contacts, Mechanism, Surface, along
from gearnorm.predict import ContactModel, ErrorSource, LoadedMesh, Mechanics, harmonic
from gearnorm_contact.surfaces import line_surface
from gearnorm_cycloidal.discs import RV, Cycloidal
from gearnorm_spur.load import tooth_surface

Array = NDArray[Any]
MM_PER_UM = 1e-3
USUAL_CRANKS = 2
DISC_NAMES = (("pin", "output pin"), ("pin on the second disc", "output pin in the second disc"))


def _speeds(stage: Cycloidal | RV) -> tuple[Fraction, Fraction, Fraction]:
    """Of the eccentric, the pin ring and the disc, in one turn of the output."""
    speeds = stage.speeds()
    return speeds["crank" if isinstance(stage, RV) else "eccentric"], speeds["pin ring"], speeds["disc"]


class PinErrors(ContactModel[Cycloidal | RV]):
    def __init__(self, type_name: str) -> None:
        self.type_name = type_name

    def mechanics_keys(self, stage: Cycloidal | RV) -> Sequence[str]:
        if isinstance(stage, RV):
            return ["clearance_um", *["normal_backlash_um"] * bool(stage.module_mm)]
        return ["clearance_um", *["output_hole_clearance_um"] * bool(stage.output_pins)]

    def sources(self, stage: Cycloidal | RV) -> Iterator[ErrorSource]:
        circle, (eccentric, ring, disc) = stage.pin_circle_diameter_mm, _speeds(stage)
        # The output's own runout counts on the pin circle, as the book's (2.120) has it for a cage.
        runout = harmonic(1, 2 * MM_PER_UM / circle)
        yield ErrorSource(
            "output_eccentricity_um", "output shaft", "eccentricity", "eccentricity", runout, None, None, circle
        )
        on_ring, on_disc, discs = eccentric - ring, eccentric - disc, stage.discs or 1
        # A pin whose size is not given is taken to fill half of its pitch.
        pin = stage.pin_diameter_mm or stage.pin_gap_mm / 2
        rows: list[tuple[str, str, str, Literal["eccentricity", "form", "size"], float, int, Fraction]] = [
            ("input_shaft_offset_um", "input shaft", "offset from the axis", "eccentricity", circle, 1, eccentric),
            ("pin_ring_offset_um", "pin ring", "offset from the axis", "eccentricity", circle, 1, on_ring),
            ("disc_eccentricity_um", "disc", "eccentricity", "eccentricity", circle, discs, on_disc),
            ("pin_ring_ovality_um", "pin ring", "ovality", "form", circle, 1, 2 * on_ring),
            ("disc_ovality_um", "disc", "ovality", "form", circle, discs, 2 * on_disc),
            ("pin_diameter_um", "pins", "diameter", "size", pin, 1, stage.pins * on_ring),
            ("each_pin_diameter_um", "each pin", "diameter", "size", pin, stage.pins, on_ring),
            ("each_pin_radial_um", "each pin", "radial position", "size", circle, stage.pins, on_ring),
            ("each_pin_tangential_um", "each pin", "position along its circle", "size", circle, stage.pins, on_ring),
        ]
        needs = None if stage.eccentricity_mm else "eccentricity_mm"
        for key, part, fault, kind, size, parts, order in rows:
            yield ErrorSource(key, part, fault, kind, {}, needs, diameter_mm=size, parts=parts, orders=[order])
        if isinstance(stage, RV):
            needs = needs if stage.module_mm else "module_mm"
            for part, teeth, parts in (("sun", stage.sun_teeth, 1), ("planet", stage.planet_teeth, _cranks(stage))):
                own: dict[str, Any] = {"diameter_mm": teeth * (stage.module_mm or 1), "parts": parts}
                own["orders"] = [on_disc * stage.planet_teeth / teeth]
                yield ErrorSource(f"{part}_eccentricity_um", part, "eccentricity", "eccentricity", {}, needs, **own)

    def notes(self, stage: Cycloidal | RV, keys: Set[str], loaded: bool) -> Iterator[str]:
        if isinstance(stage, RV) and not stage.module_mm:
            yield "Without module_mm, the mesh of the sun and the planets counts as perfect."
        elif isinstance(stage, Cycloidal) and not stage.output_pins:
            yield "Without output_pins, the coupling that takes off the disc's turning counts as perfect."

    def mechanism(self, stage: Cycloidal | RV, mechanics: Mechanics) -> Mechanism | str:
        if not stage.eccentricity_mm:
            return "eccentricity_mm"
        eccentric, ring, disc = _speeds(stage)
        orders = [stage.pins * (eccentric - ring)]
        if isinstance(stage, Cycloidal) and stage.output_pins:
            orders.append(stage.output_pins * (eccentric - disc))
        lacks = ", ".join(key for key in ("pin_diameter_mm", "face_width_mm") if not getattr(stage, key))
        if not lacks and stage.geometry()["undercut"]:
            lacks = "pins that do not undercut the lobes"
        return Mechanism(
            _Discs(stage, mechanics, stage.eccentricity_mm, not lacks).contacts, orders, lacks=lacks or None
        )

    def under_load(self, stage: Cycloidal | RV, torque_nm: float, mechanics: Mechanics) -> LoadedMesh | str:
        if stage.face_width_mm and stage.geometry().get("undercut"):
            raise InputError("the pins undercut the lobes. Reduce pin_diameter_mm or eccentricity_mm.")
        return super().under_load(stage, torque_nm, mechanics)


def _cranks(stage: RV) -> int:
    return stage.cranks or USUAL_CRANKS


@dataclass(frozen=True)
class _Discs:
    """In the housing's frame. A second disc is the first one turned by half a turn."""

    stage: Cycloidal | RV
    mechanics: Mechanics
    throw_mm: float
    elastic: bool

    def contacts(self, angle: Array) -> list[Contacts]:
        stage, discs = self.stage, range(self.stage.discs or 1)
        found = [self._pins(angle, disc) for disc in discs]
        if isinstance(stage, RV):
            return found + (list(self._teeth(stage, angle)) if stage.module_mm else [])
        return found + [self._output_pins(stage, angle, disc) for disc in discs if stage.output_pins]

    def _row(self, disc: int) -> dict[str, float]:
        """The longest lever closes by E × (lobes × the disc's turn − pins × the ring's) ÷ (pins − lobes)."""
        stage, (_, ring, turning) = self.stage, _speeds(self.stage)
        throw = self.throw_mm / (stage.pins - stage.lobes)
        row = {OUTPUT: throw * float(stage.lobes * turning - stage.pins * ring)}
        if isinstance(stage, Cycloidal):
            return row | ({f"disc {disc}": throw * stage.lobes} if stage.output_pins else {})
        if stage.module_mm:
            return row | {"cranks": throw}
        # With the sun held, the cranks turn as the carrier takes up its play.
        return {OUTPUT: row[OUTPUT] + throw * float(turning) * (1 + stage.sun_teeth / stage.planet_teeth)}

    def _pins(self, angle: Array, disc: int) -> Contacts:
        stage, k = self.stage, self.stage.shortening_coefficient
        eccentric, ring, turned = (np.exp(1j * float(speed) * angle) for speed in _speeds(stage))
        eccentric, turned = (-1) ** disc * eccentric, (-1) ** disc * turned
        seats = np.exp(2j * np.pi * np.arange(stage.pins) / stage.pins)
        # In radii of the pin circle, the pitch point lies at the shortening coefficient.
        normal = np.sign(ring * seats - k * eccentric)
        outward = along(normal, ring * seats)
        # Ovality is the difference of two diameters, four times the radius's swing.
        oval = outward.real * seats.conj() ** 2 / 4
        gaps = {
            "input_shaft_offset_um": -along(normal),
            "pin_ring_offset_um": along(normal, ring),
            "disc_eccentricity_um": -along(normal, turned),
            "pin_ring_ovality_um": oval,
            "disc_ovality_um": -oval * (turned / ring) ** 2,
        }
        return Contacts(
            DISC_NAMES[disc][0],
            self._row(disc),
            along(eccentric, normal).imag,
            self.mechanics.clearance_um or 0,
            {**gaps, "pin_diameter_um": -0.5},
            {"each_pin_diameter_um": -0.5, "each_pin_radial_um": outward.real, "each_pin_tangential_um": -outward.imag},
            part=disc,
            surfaces=self._lobes(along(eccentric, ring * seats).real),
            power=LINE,
            on_input=normal,
            on_output=normal if stage.output == "ring" else 0,
        )

    def _lobes(self, cosine: Array) -> list[Surface]:
        """The curvature of the path of the pins' centres gives the reduced radius of a pin on its lobe."""
        stage, k = self.stage, self.stage.shortening_coefficient
        if not (self.elastic and stage.pin_diameter_mm and stage.face_width_mm):
            return []
        radius, turns = stage.pin_diameter_mm / 2, stage.pins / (stage.pins - stage.lobes)
        bend = (k * (turns + 1) * cosine - 1 - turns * k**2) / (1 + k**2 - 2 * k * cosine) ** 1.5
        reduced = radius * np.maximum(1 + radius * bend / (stage.pin_circle_diameter_mm / 2), 1e-6)
        return [line_surface("pin on lobe", stage.face_width_mm, reduced, self.mechanics)]

    def _output_pins(self, stage: Cycloidal, angle: Array, disc: int) -> Contacts:
        """Each touches its hole on the side away from the eccentric. The disc's freedom is its turn against them."""
        count, (eccentric, _, turning) = stage.output_pins or 0, _speeds(stage)
        normal = (-1) ** disc * np.exp(1j * float(eccentric) * angle)
        places = np.exp(1j * (float(turning) * angle + 2 * np.pi * np.arange(count) / count))
        width = stage.face_width_mm
        return Contacts(
            DISC_NAMES[disc][1],
            {f"disc {disc}": (stage.output_pin_circle_diameter_mm or 0) / 2},
            -along(normal, places).imag,
            (self.mechanics.output_hole_clearance_um or 0) / 2,
            {"input_shaft_offset_um": -along(normal)},
            opening=0.5,
            surfaces=[line_surface("output pin", width, None, self.mechanics)] if self.elastic and width else [],
            power=LINE,
            on_input=normal,
        )

    def _teeth(self, stage: RV, angle: Array) -> Iterator[Contacts]:
        """In the carrier's frame. The teeth are taken to be as wide as a disc, which matters little at the output."""
        pressure, speeds = math.radians(stage.pressure_angle_deg or 20), stage.speeds()
        sun, planet = (
            (stage.module_mm or 0) * z * math.cos(pressure) / 2 for z in (stage.sun_teeth, stage.planet_teeth)
        )
        sun_turn, planet_turn = (
            np.exp(1j * float(speeds[f"{member} relative to the carrier"]) * angle) for member in ("sun", "crank")
        )
        flanks, width = np.array([-1.0, 1.0]), stage.face_width_mm
        normal = math.sin(pressure) + 1j * flanks * math.cos(pressure)
        for crank in range(_cranks(stage)):
            place = np.exp(2j * np.pi * crank / _cranks(stage))
            yield Contacts(
                say("planet {number} on the sun", number=crank + 1),
                {OUTPUT: -(sun + planet) * float(speeds["carrier"]), "cranks": planet},
                flanks,
                (self.mechanics.normal_backlash_um or 0) / 2,
                {
                    "sun_eccentricity_um": -along(normal * place, sun_turn),
                    "planet_eccentricity_um": along(normal * place, planet_turn),
                },
                part=crank,
                opening=0.5,
                surfaces=[tooth_surface("teeth", width, self.mechanics)] if self.elastic and width else [],
            )
