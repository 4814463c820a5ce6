"""``gearnorm compensate``."""

from typing import Any

import click

from gearnorm import curve_channels, curve_options, emit, file_options, output_options


@click.command("compensate")
@click.argument("drive")
@click.argument("file")
@click.option(
    "--over",
    type=click.Choice(["turn", "period", "input", "travel"]),
    help="What the table spans: an output turn, the drive's whole period, an input turn, or the travel recorded.  "
    "[default: turn, or travel for a rack]",
)
@click.option("--opposite-sign", is_flag=True, help="The file's error is nominal less output.")
@click.option("--points", type=int, metavar="N", help="Steps in the table.  [default: as many as its lines need]")
@click.option("--lines", is_flag=True, help="Write the lines' amplitudes and phases to the CSV, in place of the table.")
@click.option("--unit", help="Unit of the corrections.  [default: arcsec, or um for a rack]")
@click.option("--speed", "speed_rpm", type=float, metavar="RPM", help="Input speed, for an error against time.")
@curve_options
@file_options
@output_options()
def command(drive: str, file: str, form: str, outputs: tuple[str, ...], **options: Any) -> int:
    """Make a table that cancels the measured error: -o table.csv, or -o joint.comp for LinuxCNC.

    FILE is read as by check. An error column is taken as output less nominal.
    """
    from gearnorm_compensation.correction import compensate

    return emit(compensate(drive, file, **curve_channels(options)), form, outputs)
