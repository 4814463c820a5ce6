"""Pin drives: cycloidal, RV, mixed and precessing. Their kinematics follow Sirotkin and Protasenya."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from gearnorm import Transmission, hookimpl
from gearnorm_cycloidal.discs import RV, Cycloidal
from gearnorm_cycloidal.rims import MixedPin, Precessing

if TYPE_CHECKING:
    from gearnorm.predict import ErrorModel

__all__ = ["RV", "Cycloidal", "MixedPin", "Precessing"]

GEARNORM_API = 1


@hookimpl
def gearnorm_transmissions() -> list[type[Transmission]]:
    return [Cycloidal, RV, MixedPin, Precessing]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]


@hookimpl
def gearnorm_error_models() -> "list[ErrorModel[Any]]":
    from gearnorm_cycloidal.errors import PinErrors

    return [PinErrors(Cycloidal.type_name), PinErrors(RV.type_name)]
