"""Tooth thickness and centre-distance fits, and the backlash that they give."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearnorm import hookimpl

if TYPE_CHECKING:
    from gearnorm import DriveKey, PartStandard


@hookimpl
def gearnorm_drive_keys() -> "list[type[DriveKey]]":
    from gearnorm_fits.backlash import Fits

    return [Fits]


@hookimpl
def gearnorm_part_standards() -> "list[PartStandard]":
    from gearnorm_fits.allowances import Din3967

    return [Din3967()]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
