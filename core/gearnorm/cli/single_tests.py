"""The commands that judge one test by itself, with no drive."""

from typing import Any

import click

from gearnorm.cli.options import assignments, emit, file_options, judging_options, output_options, unit_option

Names = tuple[str, ...]


@click.command()
@click.argument("file")
@click.option("--torque", metavar="CHANNEL", help="The torque: COLUMN[:Nm].")
@click.option("--angle", "--output-angle", metavar="CHANNEL", help="The angle: COLUMN[:UNIT].")
@click.option("--rated-torque", "rated_torque_nm", type=float, metavar="NM", help="Needed for lost motion.")
@click.option(
    "--lost-motion-percent",
    type=float,
    help="Lost motion is between ± this share of rated torque.  [default: 3]",
)
@click.option("--group", metavar="COLUMN", help="A column that numbers the loops. Else they are found from the torque.")
@click.option("--loops", metavar="N-M", help="The loops to use, such as 2-5.")
@click.option(
    "--limit",
    "limits",
    multiple=True,
    metavar="ID=FIGURE",
    help="width=1arcmin, lost_motion=1arcmin or a least stiffness=25Nm/arcmin. Repeatable.",
)
@unit_option
@click.option("--stand", metavar="FILE", help="A stand file that holds these flags as keys.")
@judging_options
@file_options
@output_options()
def hysteresis(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Torque against angle: the loop's width, lost motion and stiffness. Exit codes are those of check."""
    from gearnorm.conformity.hysteresis import hysteresis as analyse

    return emit(analyse(file, limits=assignments(limits, "--limit"), **options), form, outputs)


@click.command()
@click.argument("file")
@click.option("--angle", "--output-angle", metavar="CHANNEL", help="The output's angle: COLUMN[:UNIT].")
@click.option(
    "--target", "--input-angle", metavar="COLUMN", help="The commanded angle. Without it, the shaft was rocked."
)
@click.option("--limit", "limits", multiple=True, metavar="ID=FIGURE", help="Such as backlash=10arcmin.")
@unit_option
@click.option("--stand", metavar="FILE", help="A stand file that holds these flags as keys.")
@judging_options
@file_options
@output_options()
def play(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Backlash from a shaft that is rocked, or sent to a target from both sides. Exit codes are those of check."""
    from gearnorm.conformity.play import play as analyse

    return emit(analyse(file, limits=assignments(limits, "--limit"), **options), form, outputs)


COMMANDS: list[click.Command] = [hysteresis, play]
