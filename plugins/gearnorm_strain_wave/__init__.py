"""The strain-wave gear, with two or three waves."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearnorm import Transmission, hookimpl
from gearnorm_strain_wave.gear import StrainWave

if TYPE_CHECKING:
    from gearnorm.predict import ErrorModel

__all__ = ["StrainWave"]

GEARNORM_API = 1


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [StrainWave]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]


@hookimpl
def gearnorm_error_models() -> "list[ErrorModel[Any]]":
    from gearnorm_strain_wave.errors import StrainWaveErrors

    return [StrainWaveErrors()]
