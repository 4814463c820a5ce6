"""ISO 1328-1, of 2013 and of 1995: the class of a cylindrical gear, and of a pair by its single-flank test."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearnorm import hookimpl

if TYPE_CHECKING:
    import click

    from gearnorm import DriveKey, PartStandard, Scheme


@hookimpl
def gearnorm_part_standards() -> "list[PartStandard]":
    from gearnorm_iso1328.edition import EDITIONS

    return list(EDITIONS.values())


@hookimpl
def gearnorm_commands() -> "list[click.Command]":
    from gearnorm_iso1328.command import wheel_command

    return [wheel_command]


@hookimpl
def gearnorm_schemes() -> "list[type[Scheme]]":
    from gearnorm_iso1328.single_flank import SingleFlank

    return [SingleFlank]


@hookimpl
def gearnorm_drive_keys() -> "list[type[DriveKey]]":
    from gearnorm_iso1328.single_flank import SingleFlankData

    return [SingleFlankData]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
