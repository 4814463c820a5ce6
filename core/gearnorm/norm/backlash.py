"""Backlash and lost motion, (6.48) to (6.54)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from gearnorm.base.messages import say
from gearnorm.norm.basis import Basis
from gearnorm.norm.cells import Tolerance


def error_allowance_um(
    centre_distance_deviation_um: float,
    base_pitch_um: Sequence[float],
    helix_um: Sequence[float],
    along_x_um: Sequence[float],
    along_y_um: Sequence[float],
    pressure_angle: float,
) -> float:
    """kj (6.48): the backlash that errors of making and mounting take up.

    `along_x_um` is the parallelism fx and its mounting error; `along_y_um` the skew fy and its.
    """
    sin, cos = math.sin(pressure_angle), math.cos(pressure_angle)
    return math.hypot(
        centre_distance_deviation_um * 2 * sin,
        *base_pitch_um,
        *helix_um,
        *(value * sin for value in along_x_um),
        *(value * cos for value in along_y_um),
    )


def least_rack_shift_um(guaranteed_um: float, allowance_um: float, pressure_angle: float) -> float:
    """EHi (6.49), for each wheel of a pair: (Jmin + kj) ÷ (4 sin α)."""
    return (guaranteed_um + allowance_um) / (4 * math.sin(pressure_angle))


def rack_shift_tolerance_um(runout_um: float, mounting_um: float, k: float) -> float:
    """THi (6.51), for one wheel: k √(Fr² + EΣM²). The pair's (6.50) is the sum of both."""
    return k * math.hypot(runout_um, mounting_um)


def greatest_backlash_um(
    guaranteed_um: float, pair_tolerance_um: float, centre_distance_deviation_um: float, pressure_angle: float
) -> float:
    """Jmax (6.52): Jmin + (TH + 2 fa) · 2 sin α."""
    return guaranteed_um + (pair_tolerance_um + 2 * centre_distance_deviation_um) * 2 * math.sin(pressure_angle)


def lost_motion(backlash_um: float, diameter_mm: float, pressure_angle: float) -> float:
    """(6.53), (6.54): the angle in radians through which a wheel turns freely, 2 J ÷ (d cos α)."""
    return 2 * backlash_um * 1e-3 / (diameter_mm * math.cos(pressure_angle))


def radians_per_um(basis: Basis) -> float:
    """Lost motion of the drive's output for each micrometre of backlash in its last stage."""
    return lost_motion(1, basis.drive.design_size_mm, basis.pressure_angle(basis.drive.stages[-1]))


@dataclass(frozen=True)
class WheelShift:
    member: str
    diameter_mm: float
    least: Tolerance
    tolerance: Tolerance


def wheel_shifts(basis: Basis) -> list[WheelShift] | str:
    """The rack shifts of the last stage's two members, or the reason why the standard gives none."""
    standard, grade = basis.standard, basis.grade
    if grade is None:
        return "its limit needs a grade, such as 8-7-7-B"
    if not {"rack_shift", "rack_shift_tolerance"} <= standard.table_of.keys():
        return say("{id} has no table for it", id=standard.id)
    pair = basis.drive.stages[-1].gear_pair()
    diameters = [wheel.diameter_mm for wheel in pair] if pair else [basis.drive.design_size_mm] * 2
    shifts = []
    for member, diameter in zip(("pinion", "wheel"), diameters, strict=True):
        if not standard.covers("diameter", diameter):
            return say(
                "a pitch diameter of {diameter:g} mm is outside the backlash tables of {id}",
                diameter=diameter,
                id=standard.id,
            )
        interval = standard.interval("diameter", diameter)
        least, tolerance = (
            standard.unscaled(name, grade.grades[standard.group(name)], interval, basis.level, basis.mating)
            for name in ("rack_shift", "rack_shift_tolerance")
        )
        if least.value is None or tolerance.value is None:
            return say("{id} does not define it at this grade", id=standard.id)
        shifts.append(WheelShift(member, diameter, least, tolerance))
    return shifts


@dataclass(frozen=True)
class BacklashRange:
    least_um: float
    greatest_um: float
    working: str
    extrapolated: bool


def backlash_range(basis: Basis) -> BacklashRange | str:
    """The least and greatest backlash of the last stage, or what they lack."""
    given = basis.drive.backlash
    if given is None:
        return say(
            "its limit needs the guaranteed backlash and the centre-distance deviation in the drive file: {keys!s}",
            keys="backlash: {guaranteed_um: …, centre_distance_deviation_um: …}",
        )
    shifts = wheel_shifts(basis)
    if isinstance(shifts, str):
        return shifts
    pinion, wheel = (float(shift.tolerance.value or 0) for shift in shifts)
    angle = basis.pressure_angle(basis.drive.stages[-1])
    least, deviation = given.guaranteed_um, given.centre_distance_deviation_um
    greatest = greatest_backlash_um(least, pinion + wheel, deviation, angle)
    terms = f"{least:g} + ({pinion:g} + {wheel:g} + 2 × {deviation:g}) × 2 sin {math.degrees(angle):g}°"
    working = say(
        "{sum} = {gap:.5g} {unit}, mating type {name!s}", sum=terms, gap=greatest, unit="um", name=basis.mating
    )
    return BacklashRange(least, greatest, working, shifts[0].tolerance.extrapolated)
