"""The contacts of a ball or roller drive. A body's three contacts are in series, and count as one along its slot."""

from collections.abc import Iterator, Mapping, Sequence, Set
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray

from gearnorm.mechanics import LINE, OUTPUT, POINT, Contacts, Mechanism, Surface, along
from gearnorm.predict import Budget, ContactModel, ErrorSource, LoadedMesh, Mechanics, harmonic
from gearnorm_contact.hertz import reduced_radius_mm
from gearnorm_contact.surfaces import line_surface, point_surface
from gearnorm_rolling.book import MM_PER_UM, OneBody, mesh_efficiency, tilt_arm_mm
from gearnorm_rolling.drives import Roller, RollingBodyDrive
from gearnorm_rolling.machining import TrackMachining

Array = NDArray[Any]


class RollingErrors(ContactModel[RollingBodyDrive]):
    budgets: ClassVar[Mapping[str, type[Budget]]] = {"track_machining": TrackMachining}

    def __init__(self, type_name: str) -> None:
        self.type_name = type_name
        self.book = OneBody(self)

    def mechanics_keys(self, stage: RollingBodyDrive) -> Sequence[str]:
        return "clearance_um", "slot_clearance_um"

    def sources(self, stage: RollingBodyDrive) -> Iterator[ErrorSource]:
        yield from _placings(stage)
        bodies, circle = stage.track_periods + 1, stage.track_diameter_mm
        # A body whose size is not given is taken to fill about a third of its pitch.
        body, needs = stage.body_diameter_mm or circle / bodies, None if stage.amplitude_mm else "amplitude_mm"
        for key, part, fault, size, parts in (
            ("eccentric_radius_um", "input eccentric", "mean radius", circle, 1),
            ("eccentric_amplitude_um", "input eccentric", "throw", circle, 1),
            ("track_radius_um", "track", "mean radius", circle, 1),
            ("track_amplitude_um", "track", "amplitude", circle, 1),
            ("body_diameter_um", stage.bodies, "diameter", body, 1),
            ("each_body_diameter_um", "each body", "diameter", body, bodies),
            ("each_slot_position_um", "each slot", "position along its circle", circle, bodies),
        ):
            orders = [Fraction(stage.track_periods)] * (parts > 1)
            yield ErrorSource(key, part, fault, "size", {}, needs, diameter_mm=size, parts=parts, orders=orders)

    def notes(self, stage: RollingBodyDrive, keys: Set[str], loaded: bool) -> Iterator[str]:
        if loaded and stage.geometry().get("undercut"):
            yield "The bodies undercut the track. On its corners the stress is higher than this model gives."
        if keys and not stage.amplitude_mm:
            yield "Without amplitude_mm, an offset gives only its main line, so the error is understated."

    def mechanism(self, stage: RollingBodyDrive, mechanics: Mechanics) -> Mechanism | str:
        if not stage.amplitude_mm:
            return "amplitude_mm"
        keys = ["body_diameter_mm", *["face_width_mm"] * isinstance(stage, Roller)]
        lacks = ", ".join(key for key in keys if not getattr(stage, key)) or None
        handovers = Fraction(stage.track_periods * (stage.track_periods + 1))
        return Mechanism(partial(_bodies, stage, mechanics, not lacks), [handovers], lacks=lacks)

    def under_load(self, stage: RollingBodyDrive, torque_nm: float, mechanics: Mechanics) -> LoadedMesh | str:
        mesh = super().under_load(stage, torque_nm, mechanics)
        if isinstance(mesh, str) or mechanics.friction is None:
            return mesh
        return replace(mesh, efficiency=mesh_efficiency(stage.centre_path, mechanics.friction))


def _placings(stage: RollingBodyDrive) -> Iterator[ErrorSource]:
    """The bodies that drive go round with the eccentric: u times a turn in the housing, and z times in the cage."""
    periods, ratio, arm = stage.track_periods, stage.track_periods + 1, tilt_arm_mm(stage)
    for key, part, order in (
        ("track", "track", ratio),
        ("cage", "cage", periods),
        ("output_shaft", "output shaft", ratio),
        ("track_wheel", "track wheel", ratio),
        ("eccentric", "input eccentric", periods * ratio),
        ("input_shaft", "input shaft", ratio),
    ):
        fault = "offset on its wheel" if key == "track" else "offset from the axis"
        source = ErrorSource(f"{key}_offset_um", part, fault, "eccentricity", {}, orders=[Fraction(order)])
        if not stage.amplitude_mm and key in ("eccentric", "input_shaft"):
            source = replace(source, needs="amplitude_mm")
        elif not stage.amplitude_mm:
            # Without the slopes, only the shift across the slots is known. A track's yield needs more.
            effect = harmonic(order, 2 * MM_PER_UM / stage.track_diameter_mm)
            source = replace(source, effect=effect, second="amplitude_mm" if "track" in key else None)
        yield replace(source, diameter_mm=stage.track_diameter_mm)
        if key != "track":
            tilted = {order: gain * arm for order, gain in source.effect.items()}
            needs = source.needs if arm else "face_width_mm or body_diameter_mm"
            yield replace(source, key=f"{key}_tilt_mrad", fault="tilt", effect=tilted, needs=needs)


def _bodies(stage: RollingBodyDrive, mechanics: Mechanics, elastic: bool, angle: Array) -> list[Contacts]:
    track, periods, ratio = stage.centre_path, stage.track_periods, stage.track_periods + 1
    place = angle + 2 * np.pi * np.arange(ratio) / ratio
    radius, slope, _ = track.shape(place)
    # The tangent of the eccentric's lift angle. That of the track is z times as large.
    lift, radial = slope / radius / periods, np.exp(1j * place)
    # Each normal, at the length at which its radial part is 1; and that of the slot, for the same force.
    cam, wall, slot = radial * (1 + 1j * lift), radial * (1 - 1j * periods * lift), 1j * radial * ratio * lift
    shares = np.abs([cam, wall, slot])
    offsets = {
        "track": along(wall),
        "track_wheel": along(wall),
        "output_shaft": along(slot),
        "cage": along(slot, np.exp(1j * angle)),
        "input_shaft": -along(cam),
        "eccentric": -along(cam, np.exp(1j * ratio * angle)),
    }
    by_radius, by_amplitude = track.growth(place)
    gaps = {f"{part}_offset_um": gap for part, gap in offsets.items()}
    gaps |= {f"{part}_tilt_mrad": gap * tilt_arm_mm(stage) for part, gap in offsets.items()}
    gaps |= {"track_radius_um": by_radius, "track_amplitude_um": by_amplitude, "body_diameter_um": -shares.sum(0) / 2}
    gaps |= {"eccentric_radius_um": -by_radius, "eccentric_amplitude_um": -by_amplitude}
    bodies = Contacts(
        "body",
        {OUTPUT: ratio * track.amplitude_mm},
        -slope / periods / track.amplitude_mm,
        (mechanics.clearance_um or 0) * shares[1] + (mechanics.slot_clearance_um or 0) / 2 * shares[2],
        gaps,
        {"each_body_diameter_um": gaps["body_diameter_um"], "each_slot_position_um": ratio * lift},
        opening=shares[1],
        surfaces=list(_surfaces(stage, mechanics, shares)) if elastic else [],
        power=LINE if isinstance(stage, Roller) else POINT,
        on_input=cam,
        on_output=slot,
    )
    return [bodies]


def _surfaces(stage: RollingBodyDrive, mechanics: Mechanics, shares: Array) -> Iterator[Surface]:
    """The book takes the track as flat; so is the cage's slot here."""
    body = stage.body_radius_mm
    radii = reduced_radius_mm(body, stage.track_diameter_mm / 2 - body), body, body
    for name, radius, share in zip(("body on eccentric", "body on track", "body on cage"), radii, shares, strict=True):
        if isinstance(stage, Roller):
            yield line_surface(name, stage.face_width_mm or 0, radius, mechanics, share)
        else:
            yield point_surface(name, radius, mechanics, share)
