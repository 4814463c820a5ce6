"""The ``positioning`` command."""

from typing import Any

import click

from gearnorm import Option, assignments, emit, file_options, flags_for, judging_options, output_options, stand_option
from gearnorm_positioning.channels import Channels


@click.command("positioning")
@click.argument("file")
@flags_for(Channels)
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="ID=FIGURE",
    help="Such as A=30arcsec or R_up=5arcsec, or A=8um for a linear axis. Repeatable.",
)
@click.option(
    "--unit", default="arcmin", show_default=True, help="Unit of the angles reported: arcmin, arcsec, urad, …"
)
@stand_option
@judging_options
@file_options
@output_options()
def positioning_command(file: str, limits: tuple[str, ...], form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """Accuracy and repeatability of a rotary or a linear axis, by ISO 230-2. Exit codes are those of check."""
    from gearnorm_positioning.kind import positioning

    return emit(positioning(file, limits=assignments(limits, Option("limits")), **options), form, outputs)
