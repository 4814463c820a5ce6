"""The commands that judge one test by itself, with no drive."""

from collections.abc import Callable
from typing import Any

import click

from gearnorm.cli.options import F, assignments, emit, file_options, judging_options, output_options, unit_option

Names = tuple[str, ...]


def _limit(example: str) -> Callable[[F], F]:
    return click.option("--limit", "limits", multiple=True, metavar="ID=FIGURE", help=f"{example} Repeatable.")


@click.command()
@click.argument("file")
@click.option("--torque", metavar="CHANNEL", help="The torque's column and unit, as in 1:Nm.")
@click.option("--angle", "--output-angle", metavar="CHANNEL", help="The angle's column and unit, as in 2:arcmin.")
@click.option(
    "--rated-torque", "rated_torque_nm", type=float, metavar="NM", help="Rated torque, needed for lost motion."
)
@click.option("--lost-motion-percent", type=float, help="Take lost motion at ± this % of rated torque.  [default: 3]")
@click.option("--group", metavar="COLUMN", help="A column that numbers the loops, which are otherwise found by torque.")
@click.option("--loops", metavar="N-M", help="The loops to use, such as 2-5.")
@_limit("A limit, such as width=1arcmin, lost_motion=1arcmin or stiffness=25Nm/arcmin (the least allowed).")
@unit_option
@click.option("--stand", metavar="FILE", help="A stand file that holds these flags as keys.")
@judging_options
@file_options
@output_options()
def hysteresis(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Measure width, lost motion and stiffness from loops of torque and angle. Exit codes are those of check."""
    from gearnorm.conformity.hysteresis import hysteresis as analyse

    return emit(analyse(file, limits=assignments(limits, "--limit"), **options), form, outputs)


@click.command()
@click.argument("file")
@click.option(
    "--angle", "--output-angle", metavar="CHANNEL", help="The output angle's column and unit, as in 2:arcmin."
)
@click.option(
    "--target", "--input-angle", metavar="COLUMN", help="The commanded angle. Leave it out for a rocked shaft."
)
@_limit("A limit, such as backlash=10arcmin.")
@unit_option
@click.option("--stand", metavar="FILE", help="A stand file that holds these flags as keys.")
@judging_options
@file_options
@output_options()
def play(file: str, limits: Names, form: str, outputs: Names, **options: Any) -> int:
    """Measure the backlash of a shaft rocked, or sent to a target from both sides. Exit codes are those of check."""
    from gearnorm.conformity.play import play as analyse

    return emit(analyse(file, limits=assignments(limits, "--limit"), **options), form, outputs)
