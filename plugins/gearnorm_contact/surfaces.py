"""Hertz's and Palmgren's contacts, as surfaces for the contact solver."""

from typing import Any

from gearnorm.mechanics import Surface
from gearnorm.predict import Mechanics
from gearnorm_contact.hertz import Material, line_contact, point_contact


def line_surface(name: str, width_mm: float, radius_mm: Any, mechanics: Mechanics, share: Any = 1) -> Surface:
    """Without a reduced radius it has no stress. Palmgren's approach needs none."""
    material = Material(mechanics.modulus_mpa, mechanics.poisson)
    unit = line_contact(1.0, width_mm, 1.0 if radius_mm is None else radius_mm, material)
    return Surface(name, 1e3 * unit.approach_mm, None if radius_mm is None else unit.stress_mpa, share)


def point_surface(name: str, radius_mm: float, mechanics: Mechanics, share: Any = 1) -> Surface:
    unit = point_contact(1.0, radius_mm, Material(mechanics.modulus_mpa, mechanics.poisson))
    return Surface(name, 1e3 * unit.approach_mm, unit.stress_mpa, share)
