"""A pair of cylindrical gears: spur or helical, external or internal, with or without profile shift."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearnorm import Transmission, hookimpl
from gearnorm_spur.pair import Spur

if TYPE_CHECKING:
    from gearnorm.predict import ErrorModel

__all__ = ["Spur"]

GEARNORM_API = 1


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [Spur]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]


@hookimpl
def gearnorm_error_models() -> "list[ErrorModel[Any]]":
    from gearnorm_spur.errors import SpurErrors

    return [SpurErrors()]
