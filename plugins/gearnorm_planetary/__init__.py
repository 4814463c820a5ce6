"""Planetary gears with involute teeth: 2K-H, 3K and K-H-V; their errors and their load sharing."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearnorm import Transmission, hookimpl
from gearnorm_planetary.compound import KHV, Eccentric, ThreeK
from gearnorm_planetary.simple import Planetary, Stepped

if TYPE_CHECKING:
    from gearnorm.calc import Calculator
    from gearnorm.predict import ErrorModel

__all__ = ["KHV", "Eccentric", "Planetary", "Stepped", "ThreeK"]

GEARNORM_API = 1


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [Planetary, Stepped, Eccentric, ThreeK, KHV]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml"), Path(__file__).parent / "sharing" / "ru.yaml"]


@hookimpl
def gearnorm_error_models() -> "list[ErrorModel[Any]]":
    from gearnorm_planetary.errors import PlanetaryErrors

    return [PlanetaryErrors(kind.type_name) for kind in gearnorm_transmissions()]


@hookimpl
def gearnorm_calculators() -> "list[Calculator[..., Any]]":
    from gearnorm_planetary.sharing import face, planets, rows, supports

    return [
        planets.load_sharing,
        planets.worst_sharing,
        planets.position_tolerance,
        planets.measured_sharing,
        supports.planet_support,
        supports.planet_bearing,
        supports.built_up_carrier,
        face.face_load,
        rows.two_row_planet,
        rows.multi_row,
    ]
