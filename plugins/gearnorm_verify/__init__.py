"""``gearnorm verify``: run the reference cases on the installed copy, and write a validation record."""

from pathlib import Path
from typing import TYPE_CHECKING

from gearnorm import hookimpl

if TYPE_CHECKING:
    import click


@hookimpl
def gearnorm_commands() -> "list[click.Command]":
    from gearnorm_verify.command import verify_command

    return [verify_command]


@hookimpl
def gearnorm_translations() -> list[Path]:
    return [Path(__file__).with_name("ru.yaml")]
