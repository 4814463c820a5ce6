"""The ``positioning`` command."""

from typing import Any

import click

from gearnorm import assignments, emit, file_options, judging_options, output_options


@click.command("positioning")
@click.argument("file")
@click.option("--target", metavar="CHANNEL", help="The position that was commanded: COLUMN[:UNIT].")
@click.option("--direction", metavar="COLUMN", help="The side of approach, as + and - or in words.")
@click.option("--run", metavar="COLUMN", help="The number of each run.")
@click.option("--deviation", metavar="CHANNEL", help="The position reached, less the target.")
@click.option("--actual", metavar="CHANNEL", help="The position reached, where there is no deviation.")
@click.option(
    "--limit", "limits", multiple=True, metavar="ID=FIGURE", help="Such as A=30arcsec or R_up=5arcsec. Repeatable."
)
@click.option(
    "--unit", default="arcmin", show_default=True, help="Unit of the angles reported: arcmin, arcsec, urad, …"
)
@click.option("--stand", metavar="FILE", help="A stand file that holds these flags as keys.")
@judging_options
@file_options
@output_options()
def positioning_command(file: str, limits: tuple[str, ...], form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """Accuracy and repeatability of a rotary axis, by ISO 230-2. Exit codes are those of check."""
    from gearnorm_positioning.kind import positioning

    return emit(positioning(file, limits=assignments(limits, "--limit"), **options), form, outputs)
