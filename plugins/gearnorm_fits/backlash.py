"""The least and the greatest backlash of a cylindrical pair, from its fits."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import gearnorm
from gearnorm import Drive, DriveKey, InputError, Limit, Measurand, Positive, Requirement, Wheel, say
from gearnorm.geometry import Mesh
from gearnorm_fits.allowances import centre_distance_allowance_um, table, thickness_allowances_um

CLAUSE = "DIN 3967"


@dataclass(frozen=True)
class Play:
    """`circumferential_um` is jwt, least and greatest, on the working circles. The rest turn it into other forms."""

    working_angle: float
    from_centre_distance_um: float
    circumferential_um: tuple[float, float]
    to_normal: float  # jbn, the shortest gap between the flanks
    to_reference_normal: float  # jnw, which some programs print as the normal backlash
    radians_per_um: float  # of the wheel, with the pinion held


def play(
    pinion: Wheel, wheel: Wheel, fits: tuple[str, str], field: str, distance_mm: float, pressure_angle_deg: float | None
) -> Play:
    """The profile shifts are taken to give no backlash at this centre distance."""
    mesh, helix = Mesh(pinion, wheel, pressure_angle_deg), math.radians(pinion.helix_deg)
    try:
        working = mesh.fitted_to(distance_mm)[0]
    except ValueError as error:
        raise InputError(f"{error}.") from error
    allowances = [thickness_allowances_um(fit, one.diameter_mm) for fit, one in zip(fits, (pinion, wheel), strict=True)]
    upper, lower = map(sum, zip(*allowances, strict=True))
    to_working = math.cos(mesh.transverse_angle) / (math.cos(working) * math.cos(helix))
    spread = 2 * centre_distance_allowance_um(field, distance_mm) * math.tan(working)
    base_helix = math.asin(math.sin(helix) * math.cos(mesh.rack_angle))
    return Play(
        working,
        spread,
        (-upper * to_working - spread, -lower * to_working + spread),
        math.cos(working) * math.cos(base_helix),
        math.cos(mesh.rack_angle) * math.cos(helix),
        2e-3 / (wheel.diameter_mm * distance_mm / mesh.unshifted_distance_mm),
    )


class Fits(DriveKey):
    """The fits of the last stage, which is a pair of cylindrical gears. They set its backlash."""

    key = "fits"

    pinion: str
    wheel: str
    centre_distance: str
    centre_distance_mm: Positive | None = None

    def _pair(self, drive: Drive) -> tuple[Wheel, Wheel, float]:
        if (pair := drive.stages[-1].gear_pair()) is None:
            raise InputError("fits are for a last stage that is one pair of cylindrical gears. Leave them out.")
        return *pair, self.centre_distance_mm or Mesh(*pair, drive.stages[-1].pressure_angle_deg).centre_distance_mm

    def _play(self, drive: Drive) -> Play:
        pinion, wheel, distance = self._pair(drive)
        return play(
            pinion,
            wheel,
            (self.pinion, self.wheel),
            self.centre_distance,
            distance,
            drive.stages[-1].pressure_angle_deg,
        )

    def requirements(self, drive: Drive) -> Iterator[Requirement]:
        found = self._play(drive)
        least, most = (size * found.to_normal for size in found.circumferential_um)
        measurand = replace(
            gearnorm.measurand("backlash", drive), radians_per_um=found.radians_per_um / found.to_normal
        )
        working = say("{fits!s}", fits=f"{self.pinion}, {self.wheel}, {self.centre_distance}")
        yield Requirement(
            measurand, Limit(most, CLAUSE, working, lower=least if least > 0 else None), excused=("curve", "spectrum")
        )

    def figures(self, drive: Drive) -> Iterator[tuple[Measurand, float, str]]:
        (*pair, distance), found = self._pair(drive), self._play(drive)
        for member, fit, gear in zip(("pinion", "wheel"), (self.pinion, self.wheel), pair, strict=True):
            for end, size in zip(("upper", "lower"), thickness_allowances_um(fit, gear.diameter_mm), strict=True):
                title = say(
                    "{what}, {member}, {fit!s}",
                    what=f"{end.capitalize()} allowance of tooth thickness",
                    member=member,
                    fit=fit,
                )
                yield Measurand(f"thickness_{end}_{member}", title, "length"), size, CLAUSE
        title = say(
            "Allowance of centre distance, ±, {field!s} at {distance:.6g} mm",
            field=self.centre_distance,
            distance=distance,
        )
        yield (
            Measurand("centre_distance_allowance", title, "length"),
            centre_distance_allowance_um(self.centre_distance, distance),
            "ISO 286-1",
        )
        for id, name, dimension, factor in (
            ("circumferential_backlash", "Circumferential backlash", "length", 1),
            ("normal_backlash", "Normal backlash", "length", found.to_normal),
            ("angular_backlash", "Backlash as the wheel's angle", "angle", found.radians_per_um),
        ):
            for end, size in zip(("least", "greatest"), found.circumferential_um, strict=True):
                yield (
                    Measurand(f"{id}_{end}", say("{what}, {end}", what=name, end=end), dimension),
                    size * factor,
                    CLAUSE,
                )

    def notes(self, drive: Drive) -> Iterator[str]:
        if self._play(drive).circumferential_um[0] <= 0:
            yield say("Warning: with these fits the least backlash is not over zero, so the pair may jam.")
        for text in (table("din3967")["source"], *table("din3967")["rulings"]):
            yield say("{id!s}: {text}", id=CLAUSE, text=text)
