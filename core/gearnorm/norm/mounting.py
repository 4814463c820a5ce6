"""Mounting errors: radial (6.10 to 6.13), of contact (6.32 to 6.34), and coaxiality's effect on F."""

import math
from collections.abc import Sequence
from typing import Literal

from gearnorm.drive.transmission import Transmission
from gearnorm.norm.basis import Basis
from gearnorm.norm.cells import NormCells

CONTACT = {"coaxiality": "Coaxiality", "axis_parallelism": "Axis parallelism", "axis_skew": "Axis skew"}


def radial_mounting_um(runouts_um: Sequence[float], pressure_angle: float, k: float | None = None) -> float:
    """A wheel's mounting error along its pitch circle: Σ runouts × tan α, or with `k`, k √(Σ runouts²) × tan α.

    >>> round(radial_mounting_um([3, 4], math.pi / 4, k=1.2), 9)
    6.0
    """
    return (sum(runouts_um) if k is None else k * math.hypot(*runouts_um)) * math.tan(pressure_angle)


def default_radial_mounting_um(
    standard: NormCells, member: Literal["pinion", "wheel"], level: str, design_size_mm: float
) -> float:
    """The standard's radial mounting error, for when the runouts are not known."""
    rule = standard.rules.budgets.radial_mounting
    size = round(design_size_mm, 9)
    steps = (size > rule.up_to_mm) - (size <= rule.over_mm)
    return (rule.pinion_um if member == "pinion" else rule.wheel_um)[level] * float(rule.step**steps)


def contact_mounting_um(deviations_um: Sequence[float], factor: float) -> float:
    """(6.32) to (6.34): k·kp √(Σ deviations²)."""
    return factor * math.hypot(*deviations_um)


def own_contact_mounting_um(basis: Basis, quantity: str) -> float | None:
    """The mounting error for a contact quantity, from the drive file's own deviations if it has them."""
    deviations = getattr(basis.drive.contact_mounting, f"{quantity}_um", None)
    if deviations is None:
        return None
    return contact_mounting_um(deviations, basis.standard.rules.budgets.contact_mounting_factor)


def contact_quantities(stage: Transmission) -> tuple[str, ...]:
    return ("coaxiality",) if stage.coaxial else ("axis_parallelism", "axis_skew")


def coaxiality_error_um(fx_um: float, fy_um: float, pressure_angle: float, ratio: float) -> float:
    """(6.37), (6.38): the kinematic error, as arc, that coaxiality adds: 2 √(fx² + fy²) tan α ÷ ratio."""
    return 2 * math.hypot(fx_um, fy_um) * math.tan(pressure_angle) / abs(ratio)
