"""Positioning of a rotary or a linear axis, by ISO 230-2."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearnorm import hookimpl

if TYPE_CHECKING:
    import click

    from gearnorm import Scheme, TestKind


@hookimpl
def gearnorm_test_kinds() -> "list[TestKind]":
    from gearnorm_positioning.kind import Positioning

    return [Positioning()]


@hookimpl
def gearnorm_schemes() -> "list[type[Scheme]]":
    from gearnorm_positioning.method import Method

    return [Method]


@hookimpl
def gearnorm_commands() -> "list[click.Command]":
    from gearnorm_positioning.command import positioning_command

    return [positioning_command]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
